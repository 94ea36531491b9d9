//! Whole contexts as a reader sees them, found by their place in the source.

use std::ops::Range;

use super::pieces::Pieces;
use super::{Document, Reader};
use crate::Result;
use crate::offset::{ContentOffset, SourceOffset, Span};
use crate::store::partition_point;

/// One search context, such as a paragraph, a speech or a note, around a marked part of it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Passage<'i> {
    /// The citation of the marked part, or else of the passage's start.
    pub citation: String,
    /// The local name of the `jump` element that it is in.
    pub note: Option<&'i str>,
    /// Its text, with white space collapsed.
    pub text: String,
    /// The bytes of `text` that are marked; may be empty.
    pub marked: Range<usize>,
}

impl<'i> Reader<'i> {
    /// All the passages of a document, in the order in which they begin.
    pub fn passages(
        &mut self,
        document: Document<'i>,
    ) -> impl Iterator<Item = Result<Passage<'i>>> {
        contexts_of(document).map(move |context| self.passage(document, context, Range::default()))
    }

    /// The passages that have text from source position `start` to `end`, with that text marked.
    /// Where there is only markup, the nearest passage, unmarked.
    pub fn passages_at(
        &mut self,
        document: Document<'i>,
        start: u32,
        end: u32,
    ) -> Result<Vec<Passage<'i>>> {
        let marked = self.content_between(document, start, end)?;
        let contexts = &document.segment().contexts;
        let overlaps = |&context: &u32| {
            let mut pieces = contexts.pieces(context).map(|piece| contexts.piece(piece).content);
            pieces.any(|piece| piece.start.max(marked.start) < piece.end.min(marked.end))
        };
        let mut found: Vec<u32> = contexts.touching(&marked).filter(overlaps).collect();
        if found.is_empty() {
            let all = contexts_of(document);
            found.extend(
                all.clone()
                    .find(|&context| contexts.content(context).end > marked.start)
                    .or(all.last()),
            );
        }
        found.into_iter().map(|context| self.passage(document, context, marked.clone())).collect()
    }

    /// The content that comes from source position `start` to `end`.
    pub(super) fn content_between(
        &mut self,
        document: Document<'i>,
        start: u32,
        end: u32,
    ) -> Result<Range<ContentOffset>> {
        Ok(self.content_from(document, |source| source.end.0 < start)?
            ..self.content_from(document, |source| source.start.0 < end)?)
    }

    /// The first content offset of the document whose source fails `before`.
    fn content_from(
        &mut self,
        document: Document<'i>,
        before: impl Fn(Range<SourceOffset>) -> bool,
    ) -> Result<ContentOffset> {
        let mut failure = Ok(());
        let offset = partition_point(document.root().content().numbers(), |content| {
            self.source_of(document, content.into())
                .map_err(|error| failure = Err(error))
                .is_ok_and(&before)
        });
        failure.map(|()| offset.into())
    }

    fn passage(
        &mut self,
        document: Document<'i>,
        context: u32,
        marked: Range<ContentOffset>,
    ) -> Result<Passage<'i>> {
        let pieces = Pieces::of_context(document, context);
        let whole = pieces.content();
        let within = |offset: ContentOffset| offset.min(whole.end).max(whole.start);
        let (start, end) = (within(marked.start), within(marked.end));
        let mut text = self.shown_text(&pieces, whole.clone(), false)?;
        text.truncate(text.trim_end().len());
        let first = self.shown_text(&pieces, whole.start..start, true)?.len().min(text.len());
        let last =
            self.shown_text(&pieces, whole.start..end, false)?.len().clamp(first, text.len());
        let marked = if text.get(first..last).is_some() { first..last } else { 0..0 };
        Ok(Passage { citation: document.citation(start), note: pieces.jump_around(), text, marked })
    }
}

pub(crate) fn contexts_of(document: Document) -> Range<u32> {
    document.segment().contexts_of(document.entry().number)
}
