//! Matches that are handed over while they are found, from a search or from a query.

use std::io::Write;
use std::ops::ControlFlow;

use tequyla_index::{Hit, Order, stop};

use super::freshness::Shown;
use super::handle::Corpus;
use crate::prepared::{Alternative, Item, PreparedQuery, PreparedSearch, hand_over};
use crate::record::{
    Columns, Encoder, Format, Layout, Match, MatchReader, RecordWriter, Rows, batches, no_records,
};
use crate::{Diagnostic, Error, Result, data};

/// So many hits of a query are gathered before they are read on all cores.
const HITS_PER_ROUND: usize = 1 << 16;

/// Which results are wanted.
#[derive(Debug, Clone, Copy)]
pub(super) struct Window {
    pub offset: usize,
    pub limit: Option<usize>,
}

impl Window {
    pub fn new(offset: usize, limit: Option<usize>) -> Self {
        Window { offset, limit }
    }

    /// The place of the first result after it.
    pub fn end(&self) -> usize {
        self.offset.saturating_add(self.limit.unwrap_or(usize::MAX))
    }

    /// Hands over the items in the window. The query stops at its end, or when `receive` fails.
    /// The limits can stop `receive` too, so it reaches a caller's code through [`hand_over`].
    pub fn run<'i, E: From<Error>>(
        &self,
        query: &PreparedQuery<'i>,
        corpus: &'i Corpus,
        mut receive: impl FnMut(Item<'i>) -> Result<(), E>,
    ) -> Result<Streamed, E> {
        let (mut seen, mut count, mut received) = (0, 0, Ok(()));
        let mut shown = Shown::default();
        let mut warnings = query.run_throughout(&corpus.limits, |item| {
            if (self.offset..self.end()).contains(&seen) {
                shown.add_item(&item);
                received = receive(item);
                count += 1;
            }
            seen += 1;
            if received.is_ok() && seen < self.end() {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        })?;
        received?;
        warnings.extend(corpus.staleness(shown));
        Ok(Streamed { count, warnings })
    }
}

/// What yields matches.
#[derive(Debug)]
pub(super) enum Source<'c> {
    Search(Box<PreparedSearch<'c>>),
    Query(Box<PreparedQuery<'c>>),
}

impl Source<'_> {
    pub fn is_of_tokens(&self) -> bool {
        match self {
            Source::Search(search) => search.stated.matching.is_of_tokens(),
            Source::Query(query) => query.has_token_query(),
        }
    }
}

/// Matches that have been asked for and not yet found. They can be gone through many times.
#[derive(Debug)]
pub struct MatchStream<'c> {
    corpus: &'c Corpus,
    source: Source<'c>,
    window: Window,
    layout: Layout<'c>,
}

/// How a stream ended.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Streamed {
    /// How many results were handed over.
    pub count: u64,
    /// The warnings that the data gave rise to on the way.
    pub warnings: Vec<Diagnostic>,
}

impl<'c> MatchStream<'c> {
    pub(super) fn new(
        corpus: &'c Corpus,
        source: Source<'c>,
        window: Window,
        layout: Layout<'c>,
    ) -> Self {
        MatchStream { corpus, source, window, layout }
    }

    /// What looks like a mistake in the request, but does not stop it.
    pub fn warnings(&self) -> &[Diagnostic] {
        match &self.source {
            Source::Search(search) => search.warnings(),
            Source::Query(query) => query.warnings(),
        }
    }

    /// How a token query is sought; `None` for anything else. This text is for people, and may change.
    pub fn token_plan(&self) -> Result<Option<String>> {
        match &self.source {
            Source::Search(prepared) => {
                Ok(prepared.deadline.enforce(|| prepared.search.token_plan())?)
            }
            Source::Query(_) => Ok(None),
        }
    }

    /// The number of all the matches, whatever the offset and the limit. A query is run to tell.
    pub fn total(&self) -> Result<u64> {
        match &self.source {
            Source::Search(search) => search.count(),
            Source::Query(query) => {
                let all = Window::new(0, None);
                Ok(all.run(query, self.corpus, |item| hit_of(&item).map(drop))?.count)
            }
        }
    }

    /// For a caller that gives only the [`total`](Self::total): a warning if files have changed since
    /// they were indexed. Going through the matches ends with such a warning of its own.
    pub fn staleness(&self, total: u64) -> Option<Diagnostic> {
        let mut shown = Shown::default();
        shown.add_total(total);
        self.corpus.staleness(shown)
    }

    /// For a search that found nothing: the looser ones that find something.
    pub fn alternatives(&self) -> Vec<Alternative> {
        match &self.source {
            Source::Search(search) => search.alternatives(),
            Source::Query(_) => Vec::new(),
        }
    }

    /// The looser searches that find clearly more, among those that take next to no time to count.
    pub fn hints(&self) -> Vec<Alternative> {
        match &self.source {
            Source::Search(search) => search.hints(),
            Source::Query(_) => Vec::new(),
        }
    }

    /// Hands over each match in order, on this thread, until `receive` fails.
    pub fn for_each<E: From<Error>>(
        &self,
        mut receive: impl FnMut(Match) -> Result<(), E>,
    ) -> Result<Streamed, E> {
        match &self.source {
            Source::Search(search) => {
                let take = |batch: Vec<Match>| batch.into_iter().try_for_each(&mut receive);
                self.in_batches(search, MatchReader::read_all, take)
            }
            Source::Query(query) => {
                let mut reader = MatchReader::new(&self.corpus.index, &self.layout);
                self.window.run(query, self.corpus, |item| {
                    let found = reader.read(hit_of(&item)?)?;
                    hand_over(|| receive(found))
                })
            }
        }
    }

    /// Gathers the matches into batches on all cores, and hands these over in order, on this thread,
    /// until `receive` fails. That is quicker than [`for_each`](Self::for_each) for very many.
    pub fn for_each_batch<B: Default + Send, E: From<Error>>(
        &self,
        add: impl Fn(&mut B, &Match) + Sync,
        mut receive: impl FnMut(B) -> Result<(), E>,
    ) -> Result<Streamed, E> {
        let gather = |reader: &mut MatchReader<'c>, hits: &[Hit<'c>]| {
            let mut batch = B::default();
            reader.read_each(hits, |found| {
                stop::exempt(|| add(&mut batch, &found));
                Ok(())
            })?;
            Ok(batch)
        };
        let query = match &self.source {
            Source::Search(search) => return self.in_batches(search, gather, receive),
            Source::Query(query) => query,
        };
        // A query cannot be asked for its next hit, so it waits while those that it gave are read.
        let (index, deadline) = (self.corpus.index(), self.corpus.limits.start());
        let read = |reader: &mut MatchReader<'c>, hits: &[Hit<'c>]| {
            deadline.enforce(|| gather(reader, hits))?
        };
        let mut read_all = |hits: Vec<Hit<'c>>| {
            let hits = hits.into_iter().map(Ok);
            batches::read_in_order(index, hits, Order::Document, &self.layout, read, &mut receive)
        };
        let mut waiting = Vec::new();
        let streamed = self.window.run(query, self.corpus, |item| -> Result<(), E> {
            waiting.push(hit_of(&item)?.clone());
            if waiting.len() == HITS_PER_ROUND {
                hand_over(|| read_all(std::mem::take(&mut waiting)))?;
            }
            Ok(())
        })?;
        read_all(waiting)?;
        Ok(streamed)
    }

    /// Writes every match as a record. Those of a search are encoded on all cores.
    ///
    /// A query may instead yield elements of one name. As CSV or JSON lines they are written as rows,
    /// with their attributes and children for columns.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> Result<Streamed> {
        let encoder = Encoder { format, columns: self.columns(format)? };
        let mut writer = RecordWriter::new(&mut *out, encoder.clone());
        let streamed = match &self.source {
            Source::Search(search) => {
                let encode = |reader: &mut MatchReader<'c>, hits: &[Hit<'c>]| {
                    let mut bytes = Vec::new();
                    reader.read_each(hits, |found| encoder.encode(&found, &mut bytes))?;
                    Ok(bytes)
                };
                self.in_batches(search, encode, |bytes| writer.write_encoded(&bytes))?
            }
            Source::Query(_) if format == Format::Xml => {
                self.for_each(|found| writer.write(&found))?
            }
            Source::Query(query) => {
                let (streamed, rows) = self.matches_or_rows(query, |found| writer.write(&found))?;
                if !rows.is_empty() {
                    return self
                        .corpus
                        .limits
                        .enforce(|| rows.write(format, out))
                        .map(|()| streamed);
                }
                streamed
            }
        };
        writer.finish()?;
        Ok(streamed)
    }

    /// The first item decides whether matches are handed over or rows are gathered.
    fn matches_or_rows(
        &self,
        query: &PreparedQuery<'c>,
        mut receive: impl FnMut(Match) -> Result<()>,
    ) -> Result<(Streamed, Rows<'c>)> {
        let mut reader = MatchReader::new(&self.corpus.index, &self.layout);
        let mut rows = Rows::new(&self.corpus.index, self.corpus.limits.items);
        let mut has_matches = None;
        let streamed = self.window.run(query, self.corpus, |item| {
            if *has_matches.get_or_insert(matches!(item.0.original(), data::Item::Point(_))) {
                let found = reader.read(hit_of(&item)?)?;
                return hand_over(|| receive(found));
            }
            rows.add(&item.0)?;
            if self.layout.fields.is_empty() && self.layout.columns.is_empty() {
                return Ok(());
            }
            let refusal = Diagnostic::new("fields can be added only to match points");
            Err(refusal.hint("give the rows a child such as `author[field(x, \"author\")]`").into())
        })?;
        Ok((streamed, rows))
    }

    fn columns(&self, format: Format) -> Result<Columns> {
        // Only CSV has columns, and finding those that it needs means a look at every document.
        if format != Format::Csv {
            return Ok(Columns::with(&[], &self.layout));
        }
        let mut needed = self.layout.columns.clone();
        if self.corpus.index.has_included_files() {
            needed.push("file");
        }
        if let Source::Search(prepared) = &self.source
            && prepared.deadline.enforce(|| prepared.search.has_other_readings())?
        {
            needed.push("reading");
        }
        Ok(Columns::with(&needed, &self.layout))
    }

    fn in_batches<R: Send, E: From<Error>>(
        &self,
        search: &PreparedSearch<'c>,
        read: impl Fn(&mut MatchReader<'c>, &[Hit<'c>]) -> Result<R> + Sync,
        take: impl FnMut(R) -> Result<(), E>,
    ) -> Result<Streamed, E> {
        let Window { offset, limit } = self.window;
        let (index, mut shown) = (self.corpus.index(), Shown::default());
        let hits = search.page(offset, limit);
        let hits = hits.inspect(|hit| hit.iter().for_each(|hit| shown.add(hit.document())));
        let read = |reader: &mut MatchReader<'c>, hits: &[Hit<'c>]| {
            search.deadline.enforce(|| read(reader, hits))?
        };
        let count =
            batches::read_in_order(index, hits, search.stated.sort, &self.layout, read, take)?;
        Ok(Streamed { count, warnings: Vec::from_iter(self.corpus.staleness(shown)) })
    }
}

fn hit_of<'a, 'i>(item: &'a Item<'i>) -> Result<&'a Hit<'i>> {
    item.as_hit().ok_or_else(|| no_records().into())
}
