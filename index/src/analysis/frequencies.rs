//! Counts of matched forms, and of the words among which a search looks. A word is in a scope if its first letter is.

use std::ops::Range;

use crate::offset::TextOffset;
use crate::stop;
use crate::words::{FormCount, Tally};
use crate::{Document, Element, Search};

impl<'i> Search<'i> {
    /// What is the same for two texts that the search does not tell apart.
    pub fn fold(&self, text: &str) -> String {
        self.pattern.folding.fold_all(text).collect()
    }

    /// The normalised text of its matches, the most frequent first.
    pub fn forms(&self) -> Vec<FormCount> {
        let mut tally = Tally::new();
        self.hits().for_each(|hit| tally.add(hit.normalised(), 1));
        tally.folded(&self.pattern.folding).into_iter().map(|(_, form)| form).collect()
    }

    /// How many words its documents and scopes leave to search in a document.
    pub fn words_in(&self, document: Document<'i>) -> u64 {
        stop::step();
        if !self.is_scoped() && self.covers(document.place) {
            return document.extent(self.paratext).words.into();
        }
        count(document, self.text_in(document))
    }

    /// The same for each of some elements of one document.
    pub fn words_in_each(&self, elements: &[Element<'i>]) -> Vec<u64> {
        let searched =
            elements.first().map(|first| self.text_in(first.document())).unwrap_or_default();
        let shared = |own: Range<TextOffset>| {
            let overlapping = searched[searched.partition_point(|range| range.end <= own.start)..]
                .iter()
                .take_while(move |range| range.start < own.end);
            overlapping.map(move |range| range.start.max(own.start)..range.end.min(own.end))
        };
        elements
            .iter()
            .map(|element| count(element.document(), element.text_ranges().flat_map(shared)))
            .collect()
    }
}

pub(super) fn per_million(count: u64, words: u64) -> f64 {
    count as f64 * 1e6 / words.max(1) as f64
}

/// How many words start in some ranges of a document.
pub(super) fn count(document: Document, text: impl IntoIterator<Item = Range<TextOffset>>) -> u64 {
    text.into_iter()
        .map(|range| {
            u64::from(
                document.words_before(range.end).saturating_sub(document.words_before(range.start)),
            )
        })
        .sum()
}
