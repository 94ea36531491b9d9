//! Matches in text that no index holds, such as an attribute's value.

use std::ops::Range;
use std::sync::Arc;

use super::Search;
use crate::Unit;
use crate::offset::{Span, TextOffset, span};
use crate::text::words::count_words;
use crate::text::{Normaliser, TERMINATOR};

/// A match in a string, from [`Search::scan`].
#[derive(Debug, Clone)]
pub struct Occurrence {
    normalised: Arc<str>,
    text: Range<TextOffset>,
    bytes: Range<usize>,
    word: u32,
}

impl Occurrence {
    /// The bytes of the string that match.
    pub fn bytes(&self) -> Range<usize> {
        self.bytes.clone()
    }

    /// The number, from one, of the word in which it starts.
    pub fn word(&self) -> u32 {
        self.word
    }

    /// The distance to another match in the same string. Neighbours are at distance one.
    pub fn distance(&self, other: &Occurrence, unit: Unit) -> u32 {
        unit.between(self.normalised.as_bytes(), &self.text, &other.text)
    }
}

impl Search<'_> {
    /// The matches in a string, which is read as one context.
    pub fn scan(&self, string: &str) -> Vec<Occurrence> {
        let mut normaliser = Normaliser::new(self.index.profile.letters());
        normaliser.text.push(TERMINATOR as char);
        let whole = crate::text::Piece::new(span(&(0..string.len() as u32)), false);
        normaliser.context(string, &[whole], 0);
        let (normalised, anchors): (Arc<str>, _) = (normaliser.text.into(), normaliser.anchors);
        let origin = |at: TextOffset| {
            anchors[anchors.partition_point(|anchor| anchor.text <= at) - 1].origin(at)
        };
        let (mut word, mut counted) = (0, 1);
        let found = self
            .pattern
            .scan(normalised.as_bytes(), TextOffset(1)..TextOffset::at(normalised.len()))
            .into_iter()
            .map(|text| {
                word += count_words(normalised.as_bytes(), counted..text.start.index() + 1);
                counted = text.start.index() + 1;
                let bytes = (origin(text.start).start..origin(text.end - 1).end).indexes();
                Occurrence { normalised: normalised.clone(), text, bytes, word }
            });
        found.collect()
    }
}
