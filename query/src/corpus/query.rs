//! The result of a query: a page of its items, or all as a stream.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use serde::{Deserialize, Serialize};
use tequyla_index::stop::Deadline;
use tequyla_index::{Index, Reader};

use super::choice;
use super::freshness::Shown;
use super::handle::Corpus;
use super::search::titles;
use super::stream::{MatchStream, Source, Streamed, Window};
use crate::prepared::{self, PreparedQuery, QueryRequest, hand_over};
use crate::record::{Layout, Match, MatchReader};
use crate::{Diagnostic, Error, Language, Result};

/// So many items are counted beyond a page.
const MAX_COUNTED: usize = 100_000;
/// The XML of one page, in bytes. Each item may take half of what is left.
const PAGE_BYTES: usize = 2 << 20;
/// An item may take this much even when the page is full.
const MIN_ITEM_BYTES: usize = 2 << 10;

/// Asks for the result of a query.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Query {
    /// The query.
    pub q: String,
    /// The language that it is written in.
    #[serde(with = "choice")]
    pub lang: Language,
    /// Runs it even if its types show that a path cannot match.
    pub unchecked: bool,
    /// Keeps to the documents that any of these globs matches.
    pub docs: Vec<String>,
    /// Keeps to the documents with a text that meets these conditions: `FIELD=VALUE` or `FIELD=FROM..TO`.
    #[serde(rename = "where")]
    pub conditions: Vec<String>,
    /// Gives at most so many items.
    pub limit: Option<usize>,
    /// Passes over so many first.
    pub offset: usize,
    /// Characters of context on each side of a match point; 40 by default.
    pub context: Option<usize>,
    /// Adds these fields of the catalogue to each match: names with commas between them.
    pub fields: Vec<String>,
}

impl Query {
    /// A query in Tequyla-TX, with every option off.
    pub fn new(text: impl Into<String>) -> Self {
        Query { q: text.into(), ..Self::default() }
    }
}

/// One item of a result.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a box would cost every match an allocation")]
pub enum Item {
    /// A match point in a document.
    Match(Match),
    /// An element of a document, or one that the query made.
    #[non_exhaustive]
    Element {
        /// The element, written out.
        xml: String,
        /// Whether `xml` was cut short to fit a page.
        truncated: bool,
        /// The document that it is in, if any.
        #[serde(skip_serializing_if = "Option::is_none")]
        document: Option<String>,
        /// Its source position there.
        #[serde(skip_serializing_if = "Option::is_none")]
        start: Option<u32>,
    },
    /// A string, a number or an attribute.
    #[non_exhaustive]
    Value {
        /// The value, written out.
        text: String,
        /// Whether `text` was cut short to fit a page.
        truncated: bool,
        /// The value, if it is a number. It is not serialised.
        #[serde(skip)]
        number: Option<f64>,
    },
}

/// Some of the items of a result.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ItemPage {
    /// The number of all the items, or of those that were counted if `complete` is false.
    pub total: usize,
    /// False if counting stopped beyond the page, at 100,000 more items or at the time limit.
    pub complete: bool,
    /// Those that were asked for.
    pub items: Vec<Item>,
    /// The title with which the citations of each document start.
    pub titles: BTreeMap<Arc<str>, Arc<str>>,
    /// The [version](super::reading::Part::version) of each of those documents.
    pub versions: BTreeMap<String, String>,
    /// See [`ItemStream::result_type`].
    #[serde(rename = "type")]
    pub result_type: String,
    /// See [`ItemStream::plan`].
    pub plan: String,
    /// What looks like a mistake, but did not stop the query.
    pub warnings: Vec<Diagnostic>,
}

/// A query that has been checked and planned, and not yet run. It can be run many times.
#[derive(Debug)]
pub struct ItemStream<'c> {
    corpus: &'c Corpus,
    query: PreparedQuery<'c>,
    window: Window,
    layout: Layout<'c>,
}

impl Corpus {
    /// A page to look at, with about 2 MiB of XML at most. [`Corpus::items`] cuts nothing short.
    pub fn query(&self, request: &Query) -> Result<ItemPage> {
        let started = Instant::now();
        let (ItemStream { mut query, window, layout, .. }, result_type, plan) =
            self.limits.enforce(|| {
                let stream = self.items(request)?;
                let (result_type, plan) = (stream.query.result_type()?, stream.query.explain());
                Ok((stream, result_type, plan))
            })?;
        query.spent = started.elapsed();
        let enough = window.end().saturating_add(MAX_COUNTED);
        let mut reader = ItemReader::new(&self.index, &layout, Some(PAGE_BYTES));
        let (mut items, mut total) = (Vec::new(), 0);
        let (mut received, mut shown) = (Ok(()), Shown::default());
        let outcome = query.run_throughout(&self.limits, |item| {
            if (window.offset..window.end()).contains(&total) {
                shown.add_item(&item);
                received = reader.read(&item).map(|item| items.push(item));
            }
            total += 1;
            if received.is_ok() && total < enough {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        received?;
        let (later_warnings, complete) = match outcome {
            // The page is whole, and only the counting was cut short.
            Err(Error::TimedOut(_)) if total >= window.end() => (Vec::new(), false),
            outcome => (outcome?, total < enough),
        };
        let matches = items.iter().filter_map(|item| match item {
            Item::Match(found) => Some(found),
            _ => None,
        });
        Ok(ItemPage {
            total,
            complete,
            titles: titles(matches),
            versions: shown.versions(),
            items,
            result_type,
            plan,
            warnings: [query.warnings(), &later_warnings, self.staleness(shown).as_slice()]
                .concat(),
        })
    }

    /// The result as a stream. Fails, with the place and the cause, if the query has a mistake.
    pub fn items(&self, request: &Query) -> Result<ItemStream<'_>> {
        let window = Window::new(request.offset, request.limit);
        let layout = Layout::new(&self.index, request.context, &request.fields)?;
        let query = self.prepare_query(request)?;
        let layout = layout.with_tokens(&self.index, query.has_token_query(), &[])?;
        Ok(ItemStream { corpus: self, query, window, layout })
    }

    pub(super) fn prepare_query(&self, request: &Query) -> Result<PreparedQuery<'_>> {
        let stated = QueryRequest {
            language: request.lang,
            unchecked: request.unchecked,
            documents: request.docs.clone(),
            conditions: request.conditions.clone(),
            paths: self.paths.to_vec(),
            ..QueryRequest::new(&request.q)
        };
        let started = Instant::now();
        let mut query = self.limits.enforce(|| stated.prepare(&self.index))?;
        query.spent = started.elapsed();
        Ok(query)
    }
}

impl<'c> ItemStream<'c> {
    /// What looks like a mistake, but does not stop the query.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.query.warnings()
    }

    /// The type of the result: DTD declarations, or equations where a DTD cannot express it.
    pub fn result_type(&self) -> Result<String> {
        self.deadline().enforce(|| self.query.result_type())?
    }

    /// The plan as it is first made, and then the plan that runs. This text is for people, and may change.
    pub fn plan(&self) -> String {
        self.query.explain()
    }

    /// The same as [`ItemStream::plan`], within the corpus's limits. Its estimates ask the index.
    pub fn plan_within_limits(&self) -> Result<String> {
        Ok(self.deadline().enforce(|| self.plan())?)
    }

    fn deadline(&self) -> Deadline {
        self.corpus.limits.start().having_spent(self.query.spent)
    }

    /// Hands over each item as it is found, until `receive` fails.
    pub fn for_each<E: From<Error>>(
        &self,
        mut receive: impl FnMut(Item) -> Result<(), E>,
    ) -> Result<Streamed, E> {
        let mut reader = ItemReader::new(&self.corpus.index, &self.layout, None);
        self.window.run(&self.query, self.corpus, |item| {
            let item = reader.read(&item)?;
            hand_over(|| receive(item))
        })
    }

    /// Writes each item as XML, and a line break after it. A string or a number is written bare.
    pub fn write(&self, indent: bool, out: &mut dyn Write) -> Result<Streamed> {
        let mut reader = self.corpus.index.reader();
        self.window.run(&self.query, self.corpus, |item| {
            item.write(&mut reader, indent, out)?;
            out.write_all(b"\n").map_err(Error::Output)
        })
    }

    /// The same result as match records. That stream fails at an item that is no match point.
    pub fn into_matches(self) -> MatchStream<'c> {
        MatchStream::new(self.corpus, Source::Query(Box::new(self.query)), self.window, self.layout)
    }
}

/// Makes owned items of those that point into the index.
struct ItemReader<'i> {
    matches: MatchReader<'i>,
    text: Reader<'i>,
    /// The bytes left for the XML of a page; `None` if there is no bound.
    room: Option<usize>,
}

impl<'i> ItemReader<'i> {
    fn new(index: &'i Index, layout: &Layout<'i>, room: Option<usize>) -> Self {
        ItemReader { matches: MatchReader::new(index, layout), text: index.reader(), room }
    }

    fn read(&mut self, item: &prepared::Item<'i>) -> Result<Item> {
        if let Some(hit) = item.as_hit() {
            return Ok(Item::Match(self.matches.read(hit)?));
        }
        let (text, truncated) = self.written(item)?;
        if !item.is_element() {
            return Ok(Item::Value { text, truncated, number: item.as_number() });
        }
        let element = item.as_element();
        Ok(Item::Element {
            xml: text,
            truncated,
            document: element.map(|element| element.document().name().to_owned()),
            start: element.map(|element| element.source_span().0),
        })
    }

    /// The item's XML, and whether it was cut short.
    fn written(&mut self, item: &prepared::Item<'i>) -> Result<(String, bool)> {
        let Some(room) = &mut self.room else { return Ok((item.to_xml(&mut self.text)?, false)) };
        let mut out = Capped { bytes: Vec::new(), most: (*room / 2).max(MIN_ITEM_BYTES) };
        let truncated = match item.write(&mut self.text, false, &mut out) {
            Ok(()) => false,
            Err(Error::Output(_)) => true,
            Err(other) => return Err(other),
        };
        let text = String::from_utf8_lossy(&out.bytes).into_owned();
        *room = room.saturating_sub(text.len());
        Ok((text, truncated))
    }
}

/// A buffer that makes the writing fail, and so stop, when it is full.
struct Capped {
    bytes: Vec<u8>,
    most: usize,
}

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = bytes.len().min(self.most - self.bytes.len());
        self.bytes.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
