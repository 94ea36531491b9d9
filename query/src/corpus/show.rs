//! A stored document or a span of it, as passages or as source.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use tequyla_index::{Document, Reader};

use super::handle::Corpus;
use crate::{Diagnostic, Result};

/// The characters of a passage that are kept on each side of a cited place. A whole book of an epic
/// may be one passage.
const AROUND_CITED: usize = 300;

/// Asks for a document, or for the passages around a span of it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Show {
    /// The document's name, or a unique ending of it.
    pub document: String,
    /// The source position, from one, at which the span starts. Without it, the whole is shown.
    pub start: Option<u32>,
    /// The position of its last character; by default, `start`.
    pub end: Option<u32>,
    /// A citation instead of a span, such as `3.1.64`, `Hamlet 3.1` or `3.1.64-70`.
    pub at: Option<String>,
    /// Gives the source instead of the text.
    pub source: bool,
}

impl Show {
    /// All the passages of a document.
    pub fn new(document: impl Into<String>) -> Self {
        Show { document: document.into(), ..Self::default() }
    }

    fn span(&self) -> Result<Option<(u32, u32)>> {
        let (start, end) = match (self.start, self.end) {
            (None, None) => return Ok(None),
            (None, Some(_)) => return Err(Diagnostic::needs("end", "start").into()),
            (Some(start), end) => (start, end.unwrap_or(start)),
        };
        if start == 0 || end < start {
            return Err(Diagnostic::new(
                "a span starts at 1 or later, and does not end before that",
            )
            .into());
        }
        Ok(Some((start, end)))
    }
}

/// A document or a span of it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Shown {
    /// The text, in the order in which the passages begin.
    Passages(Vec<Passage>),
    /// The whole file, in its own encoding.
    File(Vec<u8>),
    /// The source characters of a span.
    Source(String),
}

/// One search context, such as a paragraph, a speech or a note.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Passage {
    /// The citation of the marked part, or else of the passage's start.
    pub citation: String,
    /// The local name of the `jump` element that it is in.
    pub note: Option<String>,
    /// Its text, with white space collapsed.
    pub text: String,
    /// The characters of `text`, from zero, that lie in the span; may be empty.
    pub marked: Range<usize>,
}

impl Corpus {
    /// Fails if the span goes beyond the file, or the citation names no place or several.
    pub fn show(&self, request: &Show) -> Result<Shown> {
        self.limits.enforce(|| {
            let span = request.span()?;
            let (document, mut reader) = (self.member(&request.document)?, self.index.reader());
            if let Some(citation) = &request.at {
                if span.is_some() {
                    return Err(Diagnostic::conflict("at", "start").into());
                }
                return show_cited(document, &mut reader, citation, request.source);
            }
            let passages = match (span, request.source) {
                (None, true) => return Ok(Shown::File(document.source()?)),
                (Some((start, end)), true) => {
                    return cut_source(document, start, end).map(Shown::Source);
                }
                (None, false) => reader.passages(document).collect::<Result<_, _>>()?,
                (Some((start, end)), false) => {
                    // Only a span that leaves the root element can be beyond the file.
                    if end > document.root().source_span().1 {
                        cut_source(document, start, end)?;
                    }
                    reader.passages_at(document, start, end)?
                }
            };
            Ok(Shown::Passages(passages.into_iter().map(owned_passage).collect()))
        })
    }
}

fn show_cited<'i>(
    document: Document<'i>,
    reader: &mut Reader<'i>,
    citation: &str,
    as_source: bool,
) -> Result<Shown> {
    let spans = reader.cited(document, citation)?;
    if let (true, Some(&(start, _)), Some(&(_, end))) = (as_source, spans.first(), spans.last()) {
        return cut_source(document, start, end).map(Shown::Source);
    }
    let mut passages = Vec::new();
    for (start, end) in spans {
        for passage in reader.passages_at(document, start, end)? {
            passages.push(shortened(owned_passage(passage)));
        }
    }
    Ok(Shown::Passages(passages))
}

/// Cuts what lies far from the marked part, between words if it can.
fn shortened(passage: Passage) -> Passage {
    let (text, marked) = (Vec::from_iter(passage.text.chars()), &passage.marked);
    let mut start = marked.start.saturating_sub(AROUND_CITED);
    let mut end = text.len().min(marked.end + AROUND_CITED);
    let (mut before, mut after) = ("", "");
    if start > 0 {
        start = (start..marked.start).find(|&at| text[at] == ' ').unwrap_or(start);
        before = "…";
    }
    if end < text.len() {
        end = (marked.end..end).rfind(|&at| text[at] == ' ').map_or(end, |space| space + 1);
        after = "…";
    }
    let moved = |at: usize| at - start + before.chars().count();
    Passage {
        marked: moved(marked.start)..moved(marked.end),
        text: format!("{before}{}{after}", String::from_iter(&text[start..end])),
        ..passage
    }
}

fn cut_source(document: Document, start: u32, end: u32) -> Result<String> {
    let source = document.decoded_source()?;
    let len = source.chars().count();
    if end as usize > len {
        let name = document.name();
        let message = format!("{name} has {len} characters, so there is no position {end}");
        return Err(Diagnostic::new(message).into());
    }
    Ok(source.chars().take(end as usize).skip(start as usize - 1).collect())
}

fn owned_passage(passage: tequyla_index::Passage) -> Passage {
    let characters_before = |byte: usize| passage.text[..byte].chars().count();
    Passage {
        marked: characters_before(passage.marked.start)..characters_before(passage.marked.end),
        citation: passage.citation,
        note: passage.note.map(str::to_owned),
        text: passage.text,
    }
}
