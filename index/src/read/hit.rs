//! One match, before anything has been read for it.

use std::ops::Range;

use super::document::identified_by;
use crate::offset::{ContentOffset, Span, TextOffset};
use crate::text::words::str_at;

use crate::{Document, Element, Unit};

/// A match. A [`Reader`](crate::Reader) gives its match point and its text. Hits are in document order.
#[derive(Clone)]
pub struct Hit<'i> {
    pub(crate) document: Document<'i>,
    pub(crate) text: Range<TextOffset>,
    pub(crate) content: Range<ContentOffset>,
    /// The text of the match that it had to be near; empty if there is none.
    pub(crate) near: Range<TextOffset>,
}

identified_by!(Hit, |hit| (hit.document.place, hit.content.start, hit.text.start, hit.text.end));

impl<'i> Hit<'i> {
    #[inline]
    pub(crate) fn new(document: Document<'i>, text: Range<TextOffset>) -> Self {
        Self::next(document, text, &mut 0)
    }

    /// One of a series, which shares `hint`.
    #[inline]
    pub(crate) fn next(document: Document<'i>, text: Range<TextOffset>, hint: &mut u32) -> Self {
        Hit {
            document,
            content: document.segment().positions.content_of(&text, hint),
            text,
            near: Range::default(),
        }
    }

    /// The document that it is in.
    pub fn document(&self) -> Document<'i> {
        self.document
    }

    /// The match that it was found near, in a search by [`Search::near`](crate::Search::near).
    pub fn companion(&self) -> Option<Hit<'i>> {
        (!self.near.is_empty()).then(|| Hit::new(self.document, self.near.clone()))
    }

    /// The element in which it starts.
    pub fn element(&self) -> Element<'i> {
        self.element_near(&mut 0)
    }

    pub(crate) fn element_near(&self, hint: &mut u32) -> Element<'i> {
        self.document
            .element(self.document.segment().structure.element_at(self.content.start, hint))
    }

    /// The number, from one, of the word in which it starts.
    pub fn word(&self) -> u32 {
        self.document.words_before(self.text.start + 1)
    }

    /// The title, then the division, line and page that the markup gives.
    pub fn citation(&self) -> String {
        self.document.citation(self.content.start, &mut 0)
    }

    /// Its normalised text.
    pub fn textof(&self) -> &'i str {
        str_at(&self.document.segment().text, self.text.indexes())
    }

    /// The distance to another match, if they share a context. Neighbours are at distance one.
    pub fn distance(&self, other: &Hit, unit: Unit) -> Option<u32> {
        (self.document.place == other.document.place && self.context() == other.context())
            .then(|| unit.between(&self.document.segment().text, &self.text, &other.text))
    }

    pub(crate) fn context(&self) -> u32 {
        self.document.segment().contexts.at(self.text.start, &mut 0)
    }
}
