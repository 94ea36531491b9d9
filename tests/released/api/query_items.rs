//! Every public item of `tequyla-query` 0.1.0, with one module for each type. Never edit this file.

use serde::Serialize;
use std::fmt::Debug;
use std::fmt::Display;
use std::io::Write;
use std::ops::ControlFlow;
use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::panic::UnwindSafe;
use std::path::Path;
use std::path::PathBuf;
use std::time::Duration;

use tequyla_index as index;
use tequyla_query as query;

use crate::is;

mod alternative {
    use super::*;

    implements!(
        query::Alternative: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Serialize +
        Sync + Unpin + UnwindSafe
    );
    fn its_fields(this: query::Alternative) {
        let query::Alternative { option, description, total, .. } = this;
        is::<&'static str>(option);
        is::<&'static str>(description);
        is::<u64>(total);
    }
}

mod cancellation {
    use super::*;

    implements!(
        query::Cancellation: Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin +
        UnwindSafe
    );
    fn cancel(this: &query::Cancellation) {
        query::Cancellation::cancel(this)
    }
}

mod diagnostic {
    use super::*;

    implements!(
        query::Diagnostic: Clone + Debug + Display + Eq + PartialEq + RefUnwindSafe + Send +
        Serialize + Sync + Unpin + UnwindSafe
    );
    fn its_fields(this: query::Diagnostic) {
        let query::Diagnostic { message, source, span, hints, .. } = this;
        is::<String>(message);
        is::<Option<String>>(source);
        is::<Option<Range<usize>>>(span);
        is::<Vec<String>>(hints);
    }
    fn new(message: impl Into<String>) -> query::Diagnostic {
        query::Diagnostic::new(message)
    }
}

mod dispersion {
    use super::*;

    implements!(
        query::Dispersion<'i>: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Serialize
        + Sync + Unpin + UnwindSafe
    );
    fn its_fields<'i>(this: query::Dispersion<'i>) {
        let query::Dispersion { document, title, count, bins, .. } = this;
        is::<&'i str>(document);
        is::<&'i str>(title);
        is::<u64>(count);
        is::<Vec<u32>>(bins);
    }
}

mod element_description {
    use super::*;

    implements!(
        query::ElementDescription<'i>: Clone + Debug + RefUnwindSafe + Send + Serialize + Sync +
        Unpin + UnwindSafe
    );
    fn its_fields<'i>(this: query::ElementDescription<'i>) {
        let query::ElementDescription { name, declarations, outline, .. } = this;
        is::<String>(name);
        is::<String>(declarations);
        is::<Option<index::ElementOutline<'i>>>(outline);
    }
}

mod error {
    use super::*;

    implements!(
        query::Error: Debug + Display + From<index::Error> + From<query::Diagnostic> + Send +
        Sync + Unpin + std::error::Error
    );
    fn its_variants(this: query::Error) {
        match this {
            query::Error::Rejected(first) => {
                is::<Box<query::Diagnostic>>(first);
            }
            query::Error::Index(first) => {
                is::<index::Error>(first);
            }
            query::Error::Cancelled => {}
            query::Error::TimedOut(first) => {
                is::<Duration>(first);
            }
            query::Error::Output(first) => {
                is::<std::io::Error>(first);
            }
            _ => {}
        }
    }
}

mod frequency {
    use super::*;

    implements!(
        query::Frequency: Clone + Debug + PartialEq + RefUnwindSafe + Send + Serialize + Sync +
        Unpin + UnwindSafe
    );
    fn its_fields(this: query::Frequency) {
        let query::Frequency { key, count, per_million, words, .. } = this;
        is::<String>(key);
        is::<u64>(count);
        is::<f64>(per_million);
        is::<u64>(words);
    }
}

mod highlights {
    use super::*;

    implements!(query::Highlights<'a, 'i>: Clone + Copy + Debug + Unpin);
    fn its_variants<'a, 'i>(this: query::Highlights<'a, 'i>) {
        match this {
            query::Highlights::None => {}
            query::Highlights::Searches(first) => {
                is::<&'a [query::PreparedSearch<'i>]>(first);
            }
            query::Highlights::Query(first, second) => {
                is::<&'a query::PreparedQuery<'i>>(first);
                is::<&'a query::Limits>(second);
            }
            _ => {}
        }
    }
}

mod item {
    use super::*;

    implements!(query::Item<'i>: Clone + Debug + Unpin);
    fn as_hit<'s, 'i>(this: &'s query::Item<'i>) -> Option<&'s index::Hit<'i>> {
        query::Item::as_hit(this)
    }
    fn as_element<'i>(this: &query::Item<'i>) -> Option<index::Element<'i>> {
        query::Item::as_element(this)
    }
    fn as_number<'i>(this: &query::Item<'i>) -> Option<f64> {
        query::Item::as_number(this)
    }
    fn is_element<'i>(this: &query::Item<'i>) -> bool {
        query::Item::is_element(this)
    }
    fn write<'i>(
        this: &query::Item<'i>,
        reader: &mut index::Reader<'i>,
        indent: bool,
        out: &mut dyn Write,
    ) -> query::Result<()> {
        query::Item::write(this, reader, indent, out)
    }
    fn to_xml<'i>(this: &query::Item<'i>, reader: &mut index::Reader<'i>) -> query::Result<String> {
        query::Item::to_xml(this, reader)
    }
}

mod language {
    use super::*;

    implements!(
        query::Language: Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send
        + Sync + Unpin + UnwindSafe
    );
    fn its_variants(this: query::Language) {
        match this {
            query::Language::Tequyla => {}
            query::Language::Xcerpt => {}
            query::Language::Xmas => {}
            _ => {}
        }
    }
    fn of_file(path: &Path) -> query::Language {
        query::Language::of_file(path)
    }
}

mod limits {
    use super::*;

    implements!(
        query::Limits: Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin +
        UnwindSafe
    );
    fn its_fields(this: query::Limits) {
        let query::Limits { time, items, cancellation, .. } = this;
        is::<Option<Duration>>(time);
        is::<usize>(items);
        is::<query::Cancellation>(cancellation);
    }
}

mod place {
    use super::*;

    implements!(
        query::Place<'i>: Debug + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe
    );
    fn its_fields<'i>(this: query::Place<'i>) {
        let query::Place { number, document, start, end, citation, .. } = this;
        is::<usize>(number);
        is::<&'i str>(document);
        is::<u32>(start);
        is::<u32>(end);
        is::<String>(citation);
    }
}

mod prepared_query {
    use super::*;

    implements!(query::PreparedQuery<'i>: Debug + Unpin);
    fn warnings<'s, 'i>(this: &'s query::PreparedQuery<'i>) -> &'s [query::Diagnostic] {
        query::PreparedQuery::warnings(this)
    }
    fn explain<'i>(this: &query::PreparedQuery<'i>) -> String {
        query::PreparedQuery::explain(this)
    }
    fn result_type<'i>(this: &query::PreparedQuery<'i>) -> query::Result<String> {
        query::PreparedQuery::result_type(this)
    }
    fn run<'i>(
        this: &query::PreparedQuery<'i>,
        limits: &query::Limits,
        receive: impl FnMut(query::Item<'i>) -> ControlFlow<()>,
    ) -> query::Result<Vec<query::Diagnostic>> {
        query::PreparedQuery::run(this, limits, receive)
    }
    fn items<'i>(this: &query::PreparedQuery<'i>) -> query::Result<Vec<query::Item<'i>>> {
        query::PreparedQuery::items(this)
    }
}

mod prepared_search {
    use super::*;

    implements!(query::PreparedSearch<'i>: Debug + Send + Sync + Unpin);
    fn warnings<'s, 'i>(this: &'s query::PreparedSearch<'i>) -> &'s [query::Diagnostic] {
        query::PreparedSearch::warnings(this)
    }
    fn count<'i>(this: &query::PreparedSearch<'i>) -> query::Result<u64> {
        query::PreparedSearch::count(this)
    }
    fn page<'i>(
        this: &query::PreparedSearch<'i>,
        offset: usize,
        limit: Option<usize>,
    ) -> impl Iterator<Item = query::Result<index::Hit<'i>>> + use<'i> {
        query::PreparedSearch::page(this, offset, limit)
    }
    fn alternatives<'i>(this: &query::PreparedSearch<'i>) -> Vec<query::Alternative> {
        query::PreparedSearch::alternatives(this)
    }
}

mod query_request {
    use super::*;

    implements!(
        query::QueryRequest: Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin +
        UnwindSafe
    );
    fn its_fields(this: query::QueryRequest) {
        let query::QueryRequest {
            text, language, documents, paths, unchecked, unoptimised, ..
        } = this;
        is::<String>(text);
        is::<query::Language>(language);
        is::<Vec<String>>(documents);
        is::<Vec<PathBuf>>(paths);
        is::<bool>(unchecked);
        is::<bool>(unoptimised);
    }
    fn new(text: impl Into<String>) -> query::QueryRequest {
        query::QueryRequest::new(text)
    }
    fn prepare<'i>(
        this: &query::QueryRequest,
        index: &'i index::Index,
    ) -> query::Result<query::PreparedQuery<'i>> {
        query::QueryRequest::prepare(this, index)
    }
}

mod reading {
    use super::*;

    implements!(
        query::Reading<'i>: Debug + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe
    );
    fn its_fields<'i>(this: query::Reading<'i>) {
        let query::Reading {
            document,
            title,
            author,
            part,
            parts,
            start,
            markup,
            matches,
            total,
            previous,
            next,
            ..
        } = this;
        is::<&'i str>(document);
        is::<&'i str>(title);
        is::<Option<&'i str>>(author);
        is::<u32>(part);
        is::<u32>(parts);
        is::<u32>(start);
        is::<Vec<index::Markup<'i>>>(markup);
        is::<Vec<query::Place<'i>>>(matches);
        is::<usize>(total);
        is::<Option<query::Place<'i>>>(previous);
        is::<Option<query::Place<'i>>>(next);
    }
}

mod reading_request {
    use super::*;

    implements!(
        query::ReadingRequest: Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin +
        UnwindSafe
    );
    fn its_fields(this: query::ReadingRequest) {
        let query::ReadingRequest { document, start, end, part, source, .. } = this;
        is::<String>(document);
        is::<u32>(start);
        is::<Option<u32>>(end);
        is::<Option<u32>>(part);
        is::<bool>(source);
    }
    fn read<'i>(
        this: &query::ReadingRequest,
        index: &'i index::Index,
        highlights: query::Highlights<'_, 'i>,
    ) -> query::Result<query::Reading<'i>> {
        query::ReadingRequest::read(this, index, highlights)
    }
}

fn result(this: Result<u8, query::Error>) -> query::Result<u8> {
    this
}

fn result_with_another_error(this: Result<u8, ()>) -> query::Result<u8, ()> {
    this
}

mod schema_request {
    use super::*;

    implements!(
        query::SchemaRequest: Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin +
        UnwindSafe
    );
    fn its_fields(this: query::SchemaRequest) {
        let query::SchemaRequest { element, documents, paths, uncounted, .. } = this;
        is::<Option<String>>(element);
        is::<Vec<String>>(documents);
        is::<Vec<PathBuf>>(paths);
        is::<bool>(uncounted);
    }
    fn describe<'i>(
        this: &query::SchemaRequest,
        index: &'i index::Index,
    ) -> query::Result<Vec<query::ElementDescription<'i>>> {
        query::SchemaRequest::describe(this, index)
    }
}

mod scored_passage {
    use super::*;

    implements!(
        query::ScoredPassage<'i>: Clone + Debug + PartialEq + RefUnwindSafe + Send + Serialize +
        Sync + Unpin + UnwindSafe
    );
    fn its_fields<'i>(this: query::ScoredPassage<'i>) {
        let query::ScoredPassage { score, snippet, .. } = this;
        is::<f32>(score);
        is::<index::Snippet<'i>>(snippet);
    }
}

mod search_request {
    use super::*;

    implements!(
        query::SearchRequest: Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin +
        UnwindSafe
    );
    fn its_fields(this: query::SearchRequest) {
        let query::SearchRequest {
            pattern,
            word,
            case_sensitive,
            ignore_accents,
            literal,
            regex,
            fuzzy,
            stem,
            near,
            distance,
            not_forms,
            having,
            sample,
            seed,
            sort,
            inside,
            outside,
            documents,
            paths,
            limits,
            ..
        } = this;
        is::<String>(pattern);
        is::<bool>(word);
        is::<bool>(case_sensitive);
        is::<bool>(ignore_accents);
        is::<bool>(literal);
        is::<bool>(regex);
        is::<Option<u32>>(fuzzy);
        is::<Option<String>>(stem);
        is::<Option<String>>(near);
        is::<Option<String>>(distance);
        is::<Vec<String>>(not_forms);
        is::<Option<(String, String)>>(having);
        is::<Option<usize>>(sample);
        is::<u64>(seed);
        is::<index::Order>(sort);
        is::<Vec<String>>(inside);
        is::<Vec<String>>(outside);
        is::<Vec<String>>(documents);
        is::<Vec<PathBuf>>(paths);
        is::<query::Limits>(limits);
    }
    fn frequencies(
        this: &query::SearchRequest,
        index: &index::Index,
        key: &str,
    ) -> query::Result<query::Table<query::Frequency>> {
        query::SearchRequest::frequencies(this, index, key)
    }
    fn dispersion<'i>(
        this: &query::SearchRequest,
        index: &'i index::Index,
        bins: usize,
    ) -> query::Result<query::Table<query::Dispersion<'i>>> {
        query::SearchRequest::dispersion(this, index, bins)
    }
    fn collocates(
        this: &query::SearchRequest,
        index: &index::Index,
        window: usize,
        measure: index::Measure,
        least: u64,
        most: usize,
    ) -> query::Result<query::Table<index::Collocate>> {
        query::SearchRequest::collocates(this, index, window, measure, least, most)
    }
    fn prepare_words<'i>(
        this: &query::SearchRequest,
        index: &'i index::Index,
    ) -> query::Result<Vec<query::PreparedSearch<'i>>> {
        query::SearchRequest::prepare_words(this, index)
    }
    fn rank<'i>(
        this: &query::SearchRequest,
        index: &'i index::Index,
        offset: usize,
        limit: usize,
    ) -> query::Result<query::Table<query::ScoredPassage<'i>>> {
        query::SearchRequest::rank(this, index, offset, limit)
    }
    fn new(pattern: impl Into<String>) -> query::SearchRequest {
        query::SearchRequest::new(pattern)
    }
    fn prepare<'i>(
        this: &query::SearchRequest,
        index: &'i index::Index,
    ) -> query::Result<query::PreparedSearch<'i>> {
        query::SearchRequest::prepare(this, index)
    }
}

mod table {
    use super::*;

    implements!(
        query::Table<String>: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe
    );
    fn its_fields(this: query::Table<String>) {
        let query::Table { rows, total, warnings, .. } = this;
        is::<Vec<String>>(rows);
        is::<u64>(total);
        is::<Vec<query::Diagnostic>>(warnings);
    }
}
