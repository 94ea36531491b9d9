//! Every public item of `tequyla-index` 0.1.0, with one module for each type. Never edit this file.

use serde::Deserialize;
use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::ops::Range;
use std::ops::RangeInclusive;
use std::panic::RefUnwindSafe;
use std::panic::UnwindSafe;
use std::path::Path;
use std::path::PathBuf;
use std::sync::Arc;

use tequyla_index as index;

use crate::is;

mod attribute {
    use super::*;

    implements!(
        index::Attribute<'i>: Clone + Copy + Debug + Eq + Hash + Ord + PartialEq + PartialOrd +
        Send + Sync + Unpin
    );
    fn element<'i>(this: &index::Attribute<'i>) -> index::Element<'i> {
        index::Attribute::element(this)
    }
    fn qualified_name<'i>(this: &index::Attribute<'i>) -> &'i str {
        index::Attribute::qualified_name(this)
    }
    fn local_name<'i>(this: &index::Attribute<'i>) -> &'i str {
        index::Attribute::local_name(this)
    }
    fn namespace<'i>(this: &index::Attribute<'i>) -> &'i str {
        index::Attribute::namespace(this)
    }
    fn value<'i>(this: &index::Attribute<'i>) -> &'i str {
        index::Attribute::value(this)
    }
    fn is_named<'i>(this: &index::Attribute<'i>, name: &index::Name) -> bool {
        index::Attribute::is_named(this, name)
    }
}

mod attribute_outline {
    use super::*;

    implements!(
        index::AttributeOutline<'i>: Clone + Debug + RefUnwindSafe + Send + Serialize + Sync +
        Unpin + UnwindSafe
    );
    fn its_fields<'i>(this: index::AttributeOutline<'i>) {
        let index::AttributeOutline { name, count, distinct, values, .. } = this;
        is::<&'i str>(name);
        is::<u64>(count);
        is::<u64>(distinct);
        is::<Vec<(&'i str, u64)>>(values);
    }
}

mod attribute_type {
    use super::*;

    implements!(
        index::AttributeType: Clone + Debug + Display + Eq + Hash + PartialEq + RefUnwindSafe +
        Send + Serialize + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>
    );
    fn name<'s>(this: &'s index::AttributeType) -> &'s str {
        index::AttributeType::name(this)
    }
    fn is_always_present(this: &index::AttributeType) -> bool {
        index::AttributeType::is_always_present(this)
    }
}

mod class {
    use super::*;

    implements!(
        index::Class: Clone + Copy + Debug + Display + Eq + Hash + Ord + PartialEq + PartialOrd
        + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe + for<'de>
        Deserialize<'de>
    );
    fn its_variants(this: index::Class) {
        match this {
            index::Class::Hard => {}
            index::Class::Soft => {}
            index::Class::Jump => {}
            index::Class::Space => {}
            index::Class::Join => {}
            index::Class::Skip => {}
            _ => {}
        }
    }
    fn name(this: index::Class) -> &'static str {
        index::Class::name(this)
    }
    fn is_inline(this: index::Class) -> bool {
        index::Class::is_inline(this)
    }
}

mod collocate {
    use super::*;

    implements!(
        index::Collocate: Clone + Debug + PartialEq + RefUnwindSafe + Send + Serialize + Sync +
        Unpin + UnwindSafe
    );
    fn its_fields(this: index::Collocate) {
        let index::Collocate {
            word,
            frequency,
            corpus_frequency,
            log_likelihood,
            mutual_information,
            log_dice,
            ..
        } = this;
        is::<String>(word);
        is::<u64>(frequency);
        is::<u64>(corpus_frequency);
        is::<f64>(log_likelihood);
        is::<f64>(mutual_information);
        is::<f64>(log_dice);
    }
}

mod content_model {
    use super::*;

    implements!(
        index::ContentModel<String>: Clone + Debug + Display + Eq + Hash + PartialEq +
        RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>
    );
    fn its_variants(this: index::ContentModel<String>) {
        match this {
            index::ContentModel::Empty => {}
            index::ContentModel::Any => {}
            index::ContentModel::Mixed(first) => {
                is::<Vec<String>>(first);
            }
            index::ContentModel::Children(first) => {
                is::<index::Particle<String>>(first);
            }
        }
    }
    fn map<M>(
        this: &index::ContentModel<String>,
        convert: &mut impl FnMut(&String) -> M,
    ) -> index::ContentModel<M> {
        index::ContentModel::map(this, convert)
    }
}

mod document {
    use super::*;

    implements!(
        index::Document<'i>: Clone + Copy + Debug + Eq + Hash + Ord + PartialEq + PartialOrd +
        Send + Sync + Unpin
    );
    fn name<'i>(this: &index::Document<'i>) -> &'i str {
        index::Document::name(this)
    }
    fn position<'i>(this: &index::Document<'i>) -> usize {
        index::Document::position(this)
    }
    fn title<'i>(this: &index::Document<'i>) -> &'i str {
        index::Document::title(this)
    }
    fn author<'i>(this: &index::Document<'i>) -> Option<&'i str> {
        index::Document::author(this)
    }
    fn date<'i>(this: &index::Document<'i>) -> Option<&'i str> {
        index::Document::date(this)
    }
    fn word_count<'i>(this: &index::Document<'i>) -> u32 {
        index::Document::word_count(this)
    }
    fn sections<'i>(
        this: &index::Document<'i>,
    ) -> impl Iterator<Item = index::Section<'i>> + use<'i> {
        index::Document::sections(this)
    }
    fn root<'i>(this: &index::Document<'i>) -> index::Element<'i> {
        index::Document::root(this)
    }
    fn elements_named<'i>(
        this: &index::Document<'i>,
        name: &index::Name,
    ) -> impl ExactSizeIterator<Item = index::Element<'i>> + use<'i> {
        index::Document::elements_named(this, name)
    }
    fn elements_around<'i>(
        this: &index::Document<'i>,
        name: Option<&index::Name>,
        hits: &[index::Hit<'_>],
    ) -> Vec<index::Element<'i>> {
        index::Document::elements_around(this, name, hits)
    }
    fn elements_with<'i>(
        this: &index::Document<'i>,
        attribute: &index::Name,
        value: &str,
    ) -> impl ExactSizeIterator<Item = index::Element<'i>> + use<'i> {
        index::Document::elements_with(this, attribute, value)
    }
    fn source<'i>(this: &index::Document<'i>) -> index::Result<Vec<u8>> {
        index::Document::source(this)
    }
    fn decoded_source<'i>(this: &index::Document<'i>) -> index::Result<String> {
        index::Document::decoded_source(this)
    }
    fn part_count<'i>(this: &index::Document<'i>) -> u32 {
        index::Document::part_count(this)
    }
    fn has_references<'i>(this: &index::Document<'i>) -> bool {
        index::Document::has_references(this)
    }
    fn element_with_id<'i>(this: &index::Document<'i>, id: &str) -> Option<index::Element<'i>> {
        index::Document::element_with_id(this, id)
    }
    fn validate<'i>(this: &index::Document<'i>) -> index::Result<index::Validity> {
        index::Document::validate(this)
    }
}

mod element {
    use super::*;

    implements!(
        index::Element<'i>: Clone + Copy + Debug + Eq + Hash + Ord + PartialEq + PartialOrd +
        Send + Sync + Unpin
    );
    fn document<'i>(this: &index::Element<'i>) -> index::Document<'i> {
        index::Element::document(this)
    }
    fn qualified_name<'i>(this: &index::Element<'i>) -> &'i str {
        index::Element::qualified_name(this)
    }
    fn local_name<'i>(this: &index::Element<'i>) -> &'i str {
        index::Element::local_name(this)
    }
    fn namespace<'i>(this: &index::Element<'i>) -> &'i str {
        index::Element::namespace(this)
    }
    fn is_named<'i>(this: &index::Element<'i>, name: &index::Name) -> bool {
        index::Element::is_named(this, name)
    }
    fn class<'i>(this: &index::Element<'i>) -> index::Class {
        index::Element::class(this)
    }
    fn parent<'i>(this: &index::Element<'i>) -> Option<index::Element<'i>> {
        index::Element::parent(this)
    }
    fn ancestors<'i>(
        this: &index::Element<'i>,
    ) -> impl Iterator<Item = index::Element<'i>> + use<'i> {
        index::Element::ancestors(this)
    }
    fn children<'i>(
        this: &index::Element<'i>,
    ) -> impl Iterator<Item = index::Element<'i>> + use<'i> {
        index::Element::children(this)
    }
    fn descendants<'i>(
        this: &index::Element<'i>,
    ) -> impl ExactSizeIterator<Item = index::Element<'i>> + use<'i> {
        index::Element::descendants(this)
    }
    fn descendants_named<'i>(
        this: &index::Element<'i>,
        name: &index::Name,
    ) -> impl ExactSizeIterator<Item = index::Element<'i>> + use<'i> {
        index::Element::descendants_named(this, name)
    }
    fn is_ancestor_of<'i>(this: &index::Element<'i>, other: &index::Element<'_>) -> bool {
        index::Element::is_ancestor_of(this, other)
    }
    fn holds<'i>(this: &index::Element<'i>, hit: &index::Hit<'_>) -> bool {
        index::Element::holds(this, hit)
    }
    fn holds_start<'i>(this: &index::Element<'i>, hit: &index::Hit<'_>) -> bool {
        index::Element::holds_start(this, hit)
    }
    fn source_span<'i>(this: &index::Element<'i>) -> (u32, u32) {
        index::Element::source_span(this)
    }
    fn attributes<'i>(
        this: &index::Element<'i>,
    ) -> impl Iterator<Item = index::Attribute<'i>> + use<'i> {
        index::Element::attributes(this)
    }
    fn attributes_named<'i>(
        this: &index::Element<'i>,
        name: &index::Name,
    ) -> impl Iterator<Item = index::Attribute<'i>> {
        index::Element::attributes_named(this, name)
    }
    fn attribute<'i>(this: &index::Element<'i>, local: &str) -> Option<&'i str> {
        index::Element::attribute(this, local)
    }
    fn path<'i>(this: &index::Element<'i>) -> String {
        index::Element::path(this)
    }
    fn textof<'i>(this: &index::Element<'i>) -> impl Iterator<Item = &'i str> + use<'i> {
        index::Element::textof(this)
    }
    fn text_len<'i>(this: &index::Element<'i>) -> usize {
        index::Element::text_len(this)
    }
    fn hits_starting_inside<'i, 'h>(
        this: &index::Element<'i>,
        hits: &'h [index::Hit<'i>],
    ) -> &'h [index::Hit<'i>] {
        index::Element::hits_starting_inside(this, hits)
    }
    fn references<'i>(
        this: &index::Element<'i>,
    ) -> impl Iterator<Item = index::Attribute<'i>> + use<'i> {
        index::Element::references(this)
    }
}

mod element_count {
    use super::*;

    implements!(
        index::ElementCount<'i>: Clone + Debug + RefUnwindSafe + Send + Serialize + Sync + Unpin
        + UnwindSafe
    );
    fn its_fields<'i>(this: index::ElementCount<'i>) {
        let index::ElementCount { name, class, count, .. } = this;
        is::<&'i str>(name);
        is::<index::Class>(class);
        is::<u64>(count);
    }
}

mod element_outline {
    use super::*;

    implements!(
        index::ElementOutline<'i>: Clone + Debug + RefUnwindSafe + Send + Serialize + Sync +
        Unpin + UnwindSafe
    );
    fn its_fields<'i>(this: index::ElementOutline<'i>) {
        let index::ElementOutline { name, count, classes, children, attributes, .. } = this;
        is::<&'i str>(name);
        is::<u64>(count);
        is::<Vec<(index::Class, u64)>>(classes);
        is::<Vec<(&'i str, u64)>>(children);
        is::<Vec<index::AttributeOutline<'i>>>(attributes);
    }
}

mod error {
    use super::*;

    implements!(index::Error: Debug + Display + Send + Sync + Unpin + std::error::Error);
    fn its_variants(this: index::Error) {
        match this {
            index::Error::Io { action, path, cause } => {
                is::<&'static str>(action);
                is::<PathBuf>(path);
                is::<std::io::Error>(cause);
            }
            index::Error::NoIndex(first) => {
                is::<PathBuf>(first);
            }
            index::Error::NoFiles(first) => {
                is::<String>(first);
            }
            index::Error::Damaged { path, cause } => {
                is::<PathBuf>(path);
                is::<String>(cause);
            }
            index::Error::LostSources { path, cause, documents } => {
                is::<PathBuf>(path);
                is::<String>(cause);
                is::<Vec<String>>(documents);
            }
            index::Error::UnknownFormat { path, version } => {
                is::<PathBuf>(path);
                is::<u32>(version);
            }
            index::Error::Locked(first) => {
                is::<PathBuf>(first);
            }
            index::Error::ForeignFolder { folder, example } => {
                is::<PathBuf>(folder);
                is::<String>(example);
            }
            index::Error::Profile(first) => {
                is::<String>(first);
            }
            index::Error::Pattern(first) => {
                is::<String>(first);
            }
            index::Error::Glob(first) => {
                is::<String>(first);
            }
            index::Error::Document(first) => {
                is::<String>(first);
            }
            index::Error::Limit(first) => {
                is::<String>(first);
            }
            _ => {}
        }
    }
}

mod event {
    use super::*;

    implements!(index::Event<'i, 't>: Clone + Copy + Debug + Send + Sync + Unpin);
    fn its_variants<'i, 't>(this: index::Event<'i, 't>) {
        match this {
            index::Event::Start(first) => {
                is::<index::Element<'i>>(first);
            }
            index::Event::Text(first) => {
                is::<&'t str>(first);
            }
            index::Event::End(first) => {
                is::<index::Element<'i>>(first);
            }
            _ => {}
        }
    }
}

mod form_count {
    use super::*;

    implements!(
        index::FormCount: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Serialize +
        Sync + Unpin + UnwindSafe
    );
    fn its_fields(this: index::FormCount) {
        let index::FormCount { form, count, .. } = this;
        is::<String>(form);
        is::<u64>(count);
    }
}

mod grammar {
    use super::*;

    implements!(
        index::Grammar: Clone + Debug + PartialEq + RefUnwindSafe + Send + Serialize + Sync +
        Unpin + UnwindSafe + for<'de> Deserialize<'de>
    );
    fn is_from_dtd(this: &index::Grammar) -> bool {
        index::Grammar::is_from_dtd(this)
    }
    fn root(this: &index::Grammar) -> u32 {
        index::Grammar::root(this)
    }
    fn elements(this: &index::Grammar) -> impl Iterator<Item = u32> {
        index::Grammar::elements(this)
    }
    fn find(this: &index::Grammar, name: &str) -> Option<u32> {
        index::Grammar::find(this, name)
    }
    fn name<'s>(this: &'s index::Grammar, element: u32) -> &'s str {
        index::Grammar::name(this, element)
    }
    fn content<'s>(this: &'s index::Grammar, element: u32) -> Option<&'s index::ContentModel<u32>> {
        index::Grammar::content(this, element)
    }
    fn children<'s>(this: &'s index::Grammar, element: u32) -> &'s [u32] {
        index::Grammar::children(this, element)
    }
    fn attributes<'s>(
        this: &'s index::Grammar,
        element: u32,
    ) -> impl Iterator<Item = &'s index::AttributeType> {
        index::Grammar::attributes(this, element)
    }
}

mod hit {
    use super::*;

    implements!(
        index::Hit<'i>: Clone + Debug + Eq + Hash + Ord + PartialEq + PartialOrd + Send + Sync +
        Unpin
    );
    fn document<'i>(this: &index::Hit<'i>) -> index::Document<'i> {
        index::Hit::document(this)
    }
    fn companion<'i>(this: &index::Hit<'i>) -> Option<index::Hit<'i>> {
        index::Hit::companion(this)
    }
    fn element<'i>(this: &index::Hit<'i>) -> index::Element<'i> {
        index::Hit::element(this)
    }
    fn word<'i>(this: &index::Hit<'i>) -> u32 {
        index::Hit::word(this)
    }
    fn citation<'i>(this: &index::Hit<'i>) -> String {
        index::Hit::citation(this)
    }
    fn textof<'i>(this: &index::Hit<'i>) -> &'i str {
        index::Hit::textof(this)
    }
    fn distance<'i>(
        this: &index::Hit<'i>,
        other: &index::Hit<'_>,
        unit: index::Unit,
    ) -> Option<u32> {
        index::Hit::distance(this, other, unit)
    }
}

mod hits {
    use super::*;

    implements!(index::Hits<'i>: Debug + Iterator<Item = index::Hit<'i>> + Send + Sync + Unpin);
    fn in_document<'i>(
        this: &mut index::Hits<'i>,
        document: index::Document<'i>,
    ) -> Vec<index::Hit<'i>> {
        index::Hits::in_document(this, document)
    }
    fn neighbour<'i>(
        this: &mut index::Hits<'i>,
        hit: &index::Hit<'i>,
        after: bool,
        unit: index::Unit,
        distance: &RangeInclusive<u64>,
        accept: impl Fn(&index::Hit<'i>) -> bool,
    ) -> Option<index::Hit<'i>> {
        index::Hits::neighbour(this, hit, after, unit, distance, accept)
    }
    fn count_in<'i>(this: &mut index::Hits<'i>, document: index::Document<'i>) -> u64 {
        index::Hits::count_in(this, document)
    }
}

mod index_type {
    use super::*;

    implements!(index::Index: Debug + Send + Sync + Unpin);
    fn rank<'i>(
        this: &'i index::Index,
        words: &[index::Search<'i>],
        most: usize,
    ) -> index::Result<(Vec<index::Ranked<'i>>, usize)> {
        index::Index::rank(this, words, most)
    }
    fn open(folder: impl AsRef<Path>) -> index::Result<index::Index> {
        index::Index::open(folder)
    }
    fn is_current(this: &index::Index) -> bool {
        index::Index::is_current(this)
    }
    fn folder<'s>(this: &'s index::Index) -> &'s Path {
        index::Index::folder(this)
    }
    fn profile<'s>(this: &'s index::Index) -> &'s index::Profile {
        index::Index::profile(this)
    }
    fn reader<'s>(this: &'s index::Index) -> index::Reader<'s> {
        index::Index::reader(this)
    }
    fn documents<'s>(
        this: &'s index::Index,
    ) -> impl ExactSizeIterator<Item = index::Document<'s>> + Clone {
        index::Index::documents(this)
    }
    fn document<'s>(this: &'s index::Index, name: &str) -> index::Result<index::Document<'s>> {
        index::Index::document(this, name)
    }
    fn document_among<'i>(
        this: &index::Index,
        name: &str,
        among: &[index::Document<'i>],
    ) -> index::Result<index::Document<'i>> {
        index::Index::document_among(this, name, among)
    }
    fn documents_matching<'s>(
        this: &'s index::Index,
        glob: &str,
    ) -> index::Result<Vec<index::Document<'s>>> {
        index::Index::documents_matching(this, glob)
    }
    fn documents_under<'s>(
        this: &'s index::Index,
        paths: &[PathBuf],
    ) -> index::Result<Vec<index::Document<'s>>> {
        index::Index::documents_under(this, paths)
    }
    fn name(this: &index::Index, local: &str) -> index::Name {
        index::Index::name(this, local)
    }
    fn element_names<'s>(this: &'s index::Index) -> Vec<&'s str> {
        index::Index::element_names(this)
    }
    fn has_element(this: &index::Index, local: &str) -> bool {
        index::Index::has_element(this, local)
    }
    fn estimate_elements(this: &index::Index, name: Option<&index::Name>) -> u64 {
        index::Index::estimate_elements(this, name)
    }
    fn estimate_attributes(this: &index::Index, name: &index::Name, value: &str) -> u64 {
        index::Index::estimate_attributes(this, name, value)
    }
    fn namespaces_of<'s>(this: &'s index::Index, prefix: &str) -> Vec<&'s str> {
        index::Index::namespaces_of(this, prefix)
    }
    fn normalise(this: &index::Index, text: &str) -> String {
        index::Index::normalise(this, text)
    }
    fn words_of(this: &index::Index, text: &str) -> Vec<String> {
        index::Index::words_of(this, text)
    }
    fn attribute_values<'s>(
        this: &'s index::Index,
        local: &str,
        text: &str,
    ) -> Option<Vec<&'s str>> {
        index::Index::attribute_values(this, local, text)
    }
    fn stats<'s>(this: &'s index::Index) -> index::Stats<'s> {
        index::Index::stats(this)
    }
    fn form_count(this: &index::Index) -> index::Result<u64> {
        index::Index::form_count(this)
    }
    fn verify(folder: impl AsRef<Path>) -> index::Result<Vec<index::Error>> {
        index::Index::verify(folder)
    }
    fn schema<'i>(
        this: &'i index::Index,
        documents: impl IntoIterator<Item = index::Document<'i>>,
    ) -> index::Result<index::Schema<'i>> {
        index::Index::schema(this, documents)
    }
    fn completions(
        this: &index::Index,
        start: &str,
        ignore_accents: bool,
        most: usize,
    ) -> index::Result<Vec<String>> {
        index::Index::completions(this, start, ignore_accents, most)
    }
}

mod indexer {
    use super::*;

    implements!(index::Indexer: Clone + Send + Sync + Unpin);
    fn update(this: &index::Indexer, paths: &[PathBuf]) -> index::Result<index::Report> {
        index::Indexer::update(this, paths)
    }
    fn remove(this: &index::Indexer, names: &[String]) -> index::Result<index::Report> {
        index::Indexer::remove(this, names)
    }
    fn rebuild(this: &index::Indexer) -> index::Result<index::Report> {
        index::Indexer::rebuild(this)
    }
    fn new(folder: impl AsRef<Path>) -> index::Indexer {
        index::Indexer::new(folder)
    }
    fn profile(this: index::Indexer, profile: index::Profile) -> index::Indexer {
        index::Indexer::profile(this, profile)
    }
    fn memory(this: index::Indexer, bytes: u64) -> index::Indexer {
        index::Indexer::memory(this, bytes)
    }
    fn threads(this: index::Indexer, threads: usize) -> index::Indexer {
        index::Indexer::threads(this, threads)
    }
    fn segment_size(this: index::Indexer, bytes: u64) -> index::Indexer {
        index::Indexer::segment_size(this, bytes)
    }
    fn glob(this: index::Indexer, glob: &str) -> index::Indexer {
        index::Indexer::glob(this, glob)
    }
    fn dtd_folder(this: index::Indexer, folder: impl AsRef<Path>) -> index::Indexer {
        index::Indexer::dtd_folder(this, folder)
    }
    fn strict(this: index::Indexer, strict: bool) -> index::Indexer {
        index::Indexer::strict(this, strict)
    }
    fn on_progress(
        this: index::Indexer,
        observer: impl Fn(index::Progress) + Send + Sync + 'static,
    ) -> index::Indexer {
        index::Indexer::on_progress(this, observer)
    }
}

mod line {
    use super::*;

    implements!(
        index::Line<'i>: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Serialize +
        Sync + Unpin + UnwindSafe
    );
    fn its_fields<'i>(this: index::Line<'i>) {
        let index::Line { point, path, citation, title, left, matched, right, note, near, .. } =
            this;
        is::<index::MatchPoint<'i>>(point);
        is::<String>(path);
        is::<String>(citation);
        is::<&'i str>(title);
        is::<String>(left);
        is::<String>(matched);
        is::<String>(right);
        is::<Option<&'i str>>(note);
        is::<Option<index::Near>>(near);
    }
}

mod mark {
    use super::*;

    implements!(index::Mark: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);
    fn of(id: usize, hit: &index::Hit<'_>) -> index::Mark {
        index::Mark::of(id, hit)
    }
}

mod markup {
    use super::*;

    implements!(
        index::Markup<'i>: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Serialize +
        Sync + Unpin + UnwindSafe
    );
    fn its_variants<'i>(this: index::Markup<'i>) {
        match this {
            index::Markup::Start { name, class, attributes, start, continued, .. } => {
                is::<&'i str>(name);
                is::<index::Class>(class);
                is::<BTreeMap<&'i str, &'i str>>(attributes);
                is::<u32>(start);
                is::<bool>(continued);
            }
            index::Markup::Text { text, marks, .. } => {
                is::<String>(text);
                is::<Vec<usize>>(marks);
            }
            index::Markup::End => {}
            _ => {}
        }
    }
}

mod match_point {
    use super::*;

    implements!(
        index::MatchPoint<'i>: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send +
        Serialize + Sync + Unpin + UnwindSafe
    );
    fn its_fields<'i>(this: index::MatchPoint<'i>) {
        let index::MatchPoint { document, start, end, word, line, column, .. } = this;
        is::<&'i str>(document);
        is::<u32>(start);
        is::<u32>(end);
        is::<u32>(word);
        is::<u32>(line);
        is::<u32>(column);
    }
}

mod measure {
    use super::*;

    implements!(
        index::Measure: Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send +
        Sync + Unpin + UnwindSafe
    );
    fn its_variants(this: index::Measure) {
        match this {
            index::Measure::LogLikelihood => {}
            index::Measure::MutualInformation => {}
            index::Measure::LogDice => {}
            index::Measure::Frequency => {}
            _ => {}
        }
    }
}

mod name {
    use super::*;

    implements!(index::Name: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);
}

mod near {
    use super::*;

    implements!(
        index::Near: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Serialize + Sync +
        Unpin + UnwindSafe
    );
    fn its_fields(this: index::Near) {
        let index::Near { side, characters, start, end, .. } = this;
        is::<index::Side>(side);
        is::<Range<usize>>(characters);
        is::<u32>(start);
        is::<u32>(end);
    }
}

mod notice {
    use super::*;

    implements!(
        index::Notice: Clone + Debug + Display + Eq + Ord + PartialEq + PartialOrd +
        RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>
    );
    fn its_fields(this: index::Notice) {
        let index::Notice { document, position, message, .. } = this;
        is::<String>(document);
        is::<Option<(u32, u32)>>(position);
        is::<String>(message);
    }
}

mod occurrence {
    use super::*;

    implements!(
        index::Occurrence: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe
    );
    fn bytes(this: &index::Occurrence) -> Range<usize> {
        index::Occurrence::bytes(this)
    }
    fn word(this: &index::Occurrence) -> u32 {
        index::Occurrence::word(this)
    }
    fn distance(this: &index::Occurrence, other: &index::Occurrence, unit: index::Unit) -> u32 {
        index::Occurrence::distance(this, other, unit)
    }
}

mod order {
    use super::*;

    implements!(
        index::Order: Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send +
        Sync + Unpin + UnwindSafe
    );
    fn its_variants(this: index::Order) {
        match this {
            index::Order::Document => {}
            index::Order::Left => {}
            index::Order::Right => {}
            index::Order::Match => {}
            _ => {}
        }
    }
}

mod part {
    use super::*;

    implements!(index::Part<'i>: Clone + Debug + Send + Sync + Unpin);
    fn number<'i>(this: &index::Part<'i>) -> u32 {
        index::Part::number(this)
    }
    fn start<'i>(this: &index::Part<'i>) -> u32 {
        index::Part::start(this)
    }
    fn hits_within<'i>(this: &index::Part<'i>, hits: &[index::Hit<'_>]) -> Range<usize> {
        index::Part::hits_within(this, hits)
    }
    fn hits_touching<'i>(
        this: &index::Part<'i>,
        hits: &[index::Hit<'_>],
    ) -> impl Iterator<Item = usize> {
        index::Part::hits_touching(this, hits)
    }
}

mod particle {
    use super::*;

    implements!(
        index::Particle<String>: Clone + Debug + Display + Eq + Hash + PartialEq + RefUnwindSafe
        + Send + Serialize + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>
    );
    fn its_fields(this: index::Particle<String>) {
        let index::Particle { term, repetition } = this;
        is::<index::Term<String>>(term);
        is::<index::Repetition>(repetition);
    }
}

mod passage {
    use super::*;

    implements!(
        index::Passage<'i>: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin
        + UnwindSafe
    );
    fn its_fields<'i>(this: index::Passage<'i>) {
        let index::Passage { citation, note, text, marked, .. } = this;
        is::<String>(citation);
        is::<Option<&'i str>>(note);
        is::<String>(text);
        is::<Range<usize>>(marked);
    }
}

mod pattern {
    use super::*;

    implements!(
        index::Pattern: Clone + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync +
        Unpin + UnwindSafe
    );
    fn parse(text: &str, options: index::PatternOptions) -> index::Result<index::Pattern> {
        index::Pattern::parse(text, options)
    }
    fn regex(text: &str, options: index::PatternOptions) -> index::Result<index::Pattern> {
        index::Pattern::regex(text, options)
    }
    fn fuzzy(
        text: &str,
        edits: u32,
        options: index::PatternOptions,
    ) -> index::Result<index::Pattern> {
        index::Pattern::fuzzy(text, edits, options)
    }
    fn stem(
        text: &str,
        language: &str,
        options: index::PatternOptions,
    ) -> index::Result<index::Pattern> {
        index::Pattern::stem(text, language, options)
    }
    fn from_parts(
        parts: Vec<index::PatternPart>,
        options: index::PatternOptions,
    ) -> index::Result<index::Pattern> {
        index::Pattern::from_parts(parts, options)
    }
}

mod pattern_options {
    use super::*;

    implements!(
        index::PatternOptions: Clone + Copy + Debug + Default + Eq + Hash + PartialEq +
        RefUnwindSafe + Send + Sync + Unpin + UnwindSafe
    );
    fn word(this: index::PatternOptions, word: bool) -> index::PatternOptions {
        index::PatternOptions::word(this, word)
    }
    fn case_sensitive(this: index::PatternOptions, case_sensitive: bool) -> index::PatternOptions {
        index::PatternOptions::case_sensitive(this, case_sensitive)
    }
    fn ignore_accents(this: index::PatternOptions, ignore_accents: bool) -> index::PatternOptions {
        index::PatternOptions::ignore_accents(this, ignore_accents)
    }
    fn literal(this: index::PatternOptions, literal: bool) -> index::PatternOptions {
        index::PatternOptions::literal(this, literal)
    }
}

mod pattern_part {
    use super::*;

    implements!(
        index::PatternPart: Clone + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync
        + Unpin + UnwindSafe
    );
    fn its_variants(this: index::PatternPart) {
        match this {
            index::PatternPart::Text(first) => {
                is::<String>(first);
            }
            index::PatternPart::One => {}
            index::PatternPart::Many => {}
            _ => {}
        }
    }
}

mod profile {
    use super::*;

    implements!(
        index::Profile: Clone + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync +
        Unpin + UnwindSafe
    );
    fn from_toml(text: &str) -> index::Result<index::Profile> {
        index::Profile::from_toml(text)
    }
    fn load(name_or_path: &str) -> index::Result<index::Profile> {
        index::Profile::load(name_or_path)
    }
    fn built_in_toml(name: &str) -> Option<&'static str> {
        index::Profile::built_in_toml(name)
    }
    fn to_toml(this: &index::Profile) -> Option<String> {
        index::Profile::to_toml(this)
    }
}

mod progress {
    use super::*;

    implements!(
        index::Progress: Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe
    );
    fn its_fields(this: index::Progress) {
        let index::Progress { done, total, .. } = this;
        is::<u64>(done);
        is::<u64>(total);
    }
}

mod ranked {
    use super::*;

    implements!(index::Ranked<'i>: Clone + Debug + Send + Sync + Unpin);
    fn its_fields<'i>(this: index::Ranked<'i>) {
        let index::Ranked { score, hits, .. } = this;
        is::<f32>(score);
        is::<Vec<index::Hit<'i>>>(hits);
    }
}

mod reader {
    use super::*;

    implements!(index::Reader<'i>: Send + Sync + Unpin);
    fn mark<'i>(
        this: &mut index::Reader<'i>,
        id: usize,
        document: index::Document<'i>,
        start: u32,
        end: u32,
    ) -> index::Result<index::Mark> {
        index::Reader::mark(this, id, document, start, end)
    }
    fn part_at<'i>(
        this: &mut index::Reader<'i>,
        document: index::Document<'i>,
        position: u32,
    ) -> index::Result<index::Part<'i>> {
        index::Reader::part_at(this, document, position)
    }
    fn part<'i>(
        this: &mut index::Reader<'i>,
        document: index::Document<'i>,
        number: u32,
    ) -> index::Result<index::Part<'i>> {
        index::Reader::part(this, document, number)
    }
    fn markup<'i>(
        this: &mut index::Reader<'i>,
        part: &index::Part<'i>,
        marks: &[index::Mark],
    ) -> index::Result<Vec<index::Markup<'i>>> {
        index::Reader::markup(this, part, marks)
    }
    fn marked_source<'i>(
        this: &mut index::Reader<'i>,
        part: &index::Part<'i>,
        marks: &[index::Mark],
    ) -> index::Result<Vec<index::Markup<'i>>> {
        index::Reader::marked_source(this, part, marks)
    }
    fn line<'i>(
        this: &mut index::Reader<'i>,
        hit: &index::Hit<'i>,
        width: usize,
    ) -> index::Result<index::Line<'i>> {
        index::Reader::line(this, hit, width)
    }
    fn lines<'i>(
        this: &mut index::Reader<'i>,
        hits: &[index::Hit<'i>],
        width: usize,
    ) -> index::Result<Vec<index::Line<'i>>> {
        index::Reader::lines(this, hits, width)
    }
    fn text<'i>(this: &mut index::Reader<'i>, hit: &index::Hit<'i>) -> index::Result<String> {
        index::Reader::text(this, hit)
    }
    fn passages<'i>(
        this: &mut index::Reader<'i>,
        document: index::Document<'i>,
    ) -> impl Iterator<Item = index::Result<index::Passage<'i>>> {
        index::Reader::passages(this, document)
    }
    fn passages_at<'i>(
        this: &mut index::Reader<'i>,
        document: index::Document<'i>,
        start: u32,
        end: u32,
    ) -> index::Result<Vec<index::Passage<'i>>> {
        index::Reader::passages_at(this, document, start, end)
    }
    fn value<'i>(
        this: &mut index::Reader<'i>,
        element: &index::Element<'i>,
    ) -> index::Result<String> {
        index::Reader::value(this, element)
    }
    fn match_point<'i>(
        this: &mut index::Reader<'i>,
        hit: &index::Hit<'i>,
    ) -> index::Result<index::MatchPoint<'i>> {
        index::Reader::match_point(this, hit)
    }
    fn snippet<'i>(
        this: &mut index::Reader<'i>,
        hits: &[index::Hit<'i>],
    ) -> index::Result<Option<index::Snippet<'i>>> {
        index::Reader::snippet(this, hits)
    }
    fn text_around_children<'i>(
        this: &mut index::Reader<'i>,
        element: &index::Element<'i>,
    ) -> Result<Vec<String>, index::Error> {
        index::Reader::text_around_children(this, element)
    }
    fn walk<'i, E: From<index::Error>>(
        this: &mut index::Reader<'i>,
        element: &index::Element<'i>,
        visit: impl FnMut(index::Event<'i, '_>) -> Result<(), E>,
    ) -> Result<(), E> {
        index::Reader::walk(this, element, visit)
    }
}

mod repetition {
    use super::*;

    implements!(
        index::Repetition: Clone + Copy + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send +
        Serialize + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>
    );
    fn its_variants(this: index::Repetition) {
        match this {
            index::Repetition::Once => {}
            index::Repetition::Optional => {}
            index::Repetition::ZeroOrMore => {}
            index::Repetition::OneOrMore => {}
        }
    }
    fn new(may_lack: bool, may_repeat: bool) -> index::Repetition {
        index::Repetition::new(may_lack, may_repeat)
    }
    fn may_lack(this: index::Repetition) -> bool {
        index::Repetition::may_lack(this)
    }
    fn may_repeat(this: index::Repetition) -> bool {
        index::Repetition::may_repeat(this)
    }
}

mod report {
    use super::*;

    implements!(
        index::Report: Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin +
        UnwindSafe
    );
    fn its_fields(this: index::Report) {
        let index::Report {
            added,
            updated,
            removed,
            total,
            profile_changed,
            skipped,
            warnings,
            ..
        } = this;
        is::<usize>(added);
        is::<usize>(updated);
        is::<usize>(removed);
        is::<usize>(total);
        is::<bool>(profile_changed);
        is::<Vec<index::Notice>>(skipped);
        is::<Vec<index::Notice>>(warnings);
    }
}

fn result(this: Result<u8, index::Error>) -> index::Result<u8> {
    this
}

fn result_with_another_error(this: Result<u8, ()>) -> index::Result<u8, ()> {
    this
}

mod schema {
    use super::*;

    implements!(index::Schema<'i>: Clone + Debug + Send + Sync + Unpin);
    fn outline<'i>(
        this: &index::Schema<'i>,
        local: Option<&str>,
    ) -> Vec<index::ElementOutline<'i>> {
        index::Schema::outline(this, local)
    }
    fn grammars<'s, 'i>(this: &'s index::Schema<'i>) -> &'s [Arc<index::Grammar>] {
        index::Schema::grammars(this)
    }
    fn declarations<'i>(
        this: &index::Schema<'i>,
        roots: Option<&[&str]>,
    ) -> index::Result<BTreeMap<String, String>> {
        index::Schema::declarations(this, roots)
    }
}

mod scope {
    use super::*;

    implements!(index::Scope: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);
    fn named(local: &str) -> index::Scope {
        index::Scope::named(local)
    }
    fn of<'i>(elements: impl IntoIterator<Item = index::Element<'i>>) -> index::Scope {
        index::Scope::of(elements)
    }
}

mod search {
    use super::*;

    implements!(index::Search<'i>: Clone + Debug + Send + Sync + Unpin);
    fn collocates<'i>(
        this: &index::Search<'i>,
        window: usize,
        measure: index::Measure,
        least: u64,
        most: usize,
    ) -> index::Result<Vec<index::Collocate>> {
        index::Search::collocates(this, window, measure, least, most)
    }
    fn fold<'i>(this: &index::Search<'i>, text: &str) -> String {
        index::Search::fold(this, text)
    }
    fn forms<'i>(this: &index::Search<'i>) -> Vec<index::FormCount> {
        index::Search::forms(this)
    }
    fn word_list<'i>(this: &index::Search<'i>) -> index::Result<Vec<index::FormCount>> {
        index::Search::word_list(this)
    }
    fn words_in<'i>(this: &index::Search<'i>, document: index::Document<'i>) -> u64 {
        index::Search::words_in(this, document)
    }
    fn words_in_each<'i>(this: &index::Search<'i>, elements: &[index::Element<'i>]) -> Vec<u64> {
        index::Search::words_in_each(this, elements)
    }
    fn sorted<'i>(
        this: &index::Search<'i>,
        order: index::Order,
        needed: usize,
    ) -> Vec<index::Hit<'i>> {
        index::Search::sorted(this, order, needed)
    }
    fn scan<'i>(this: &index::Search<'i>, string: &str) -> Vec<index::Occurrence> {
        index::Search::scan(this, string)
    }
    fn new<'i>(
        index: &'i index::Index,
        pattern: &index::Pattern,
    ) -> index::Result<index::Search<'i>> {
        index::Search::new(index, pattern)
    }
    fn inside<'i>(this: index::Search<'i>, scope: index::Scope) -> index::Search<'i> {
        index::Search::inside(this, scope)
    }
    fn outside<'i>(this: index::Search<'i>, scope: index::Scope) -> index::Search<'i> {
        index::Search::outside(this, scope)
    }
    fn documents<'i>(
        this: index::Search<'i>,
        documents: impl IntoIterator<Item = index::Document<'i>>,
    ) -> index::Search<'i> {
        index::Search::documents(this, documents)
    }
    fn near<'i>(
        this: index::Search<'i>,
        other: index::Search<'i>,
        distance: RangeInclusive<u64>,
    ) -> index::Search<'i> {
        index::Search::near(this, other, distance)
    }
    fn only<'i>(
        this: index::Search<'i>,
        hits: impl IntoIterator<Item = index::Hit<'i>>,
    ) -> index::Search<'i> {
        index::Search::only(this, hits)
    }
    fn interruptible<'i>(
        this: index::Search<'i>,
        is_interrupted: impl Fn() -> bool + Send + Sync + 'static,
    ) -> index::Search<'i> {
        index::Search::interruptible(this, is_interrupted)
    }
    fn count<'i>(this: &index::Search<'i>) -> u64 {
        index::Search::count(this)
    }
    fn estimate<'i>(this: &index::Search<'i>) -> u64 {
        index::Search::estimate(this)
    }
    fn scan_element<'i>(
        this: &index::Search<'i>,
        element: &index::Element<'i>,
    ) -> Vec<index::Hit<'i>> {
        index::Search::scan_element(this, element)
    }
    fn hits<'i>(this: &index::Search<'i>) -> index::Hits<'i> {
        index::Search::hits(this)
    }
}

mod section {
    use super::*;

    implements!(
        index::Section<'i>: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Serialize +
        Sync + Unpin + UnwindSafe
    );
    fn its_fields<'i>(this: index::Section<'i>) {
        let index::Section { label, depth, start, .. } = this;
        is::<&'i str>(label);
        is::<u32>(depth);
        is::<u32>(start);
    }
}

mod side {
    use super::*;

    implements!(
        index::Side: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Serialize +
        Sync + Unpin + UnwindSafe
    );
    fn its_variants(this: index::Side) {
        match this {
            index::Side::Left => {}
            index::Side::Right => {}
        }
    }
}

mod snippet {
    use super::*;

    implements!(
        index::Snippet<'i>: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Serialize +
        Sync + Unpin + UnwindSafe
    );
    fn its_fields<'i>(this: index::Snippet<'i>) {
        let index::Snippet { document, citation, note, text, highlights, matches, .. } = this;
        is::<&'i str>(document);
        is::<String>(citation);
        is::<Option<&'i str>>(note);
        is::<String>(text);
        is::<Vec<Range<usize>>>(highlights);
        is::<Vec<index::MatchPoint<'i>>>(matches);
    }
}

mod stats {
    use super::*;

    implements!(
        index::Stats<'i>: Clone + Debug + Default + RefUnwindSafe + Send + Serialize + Sync +
        Unpin + UnwindSafe
    );
    fn its_fields<'i>(this: index::Stats<'i>) {
        let index::Stats {
            documents,
            source_bytes,
            contexts,
            words,
            segments,
            parts,
            elements,
            ..
        } = this;
        is::<u64>(documents);
        is::<u64>(source_bytes);
        is::<u64>(contexts);
        is::<u64>(words);
        is::<u64>(segments);
        is::<BTreeMap<&'i str, u64>>(parts);
        is::<Vec<index::ElementCount<'i>>>(elements);
    }
}

mod term {
    use super::*;

    implements!(
        index::Term<String>: Clone + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send +
        Serialize + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>
    );
    fn its_variants(this: index::Term<String>) {
        match this {
            index::Term::Name(first) => {
                is::<String>(first);
            }
            index::Term::Sequence(first) => {
                is::<Vec<index::Particle<String>>>(first);
            }
            index::Term::Choice(first) => {
                is::<Vec<index::Particle<String>>>(first);
            }
        }
    }
}

mod unit {
    use super::*;

    implements!(
        index::Unit: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin
        + UnwindSafe
    );
    fn its_variants(this: index::Unit) {
        match this {
            index::Unit::Words => {}
            index::Unit::Characters => {}
            _ => {}
        }
    }
}

mod validity {
    use super::*;

    implements!(
        index::Validity: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin +
        UnwindSafe
    );
    fn its_variants(this: index::Validity) {
        match this {
            index::Validity::Valid => {}
            index::Validity::Invalid(first) => {
                is::<Vec<index::Notice>>(first);
            }
            index::Validity::NoDtd => {}
            index::Validity::UnreadableDtd => {}
            _ => {}
        }
    }
}
