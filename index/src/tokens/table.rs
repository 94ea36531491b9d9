//! A sequence of tokens to search: those that a segment's documents mark, or some of the words of the others.

use std::ops::Range;

use super::words::WordTable;
use crate::offset::ContentOffset;
use crate::segment::{MarkedTokens, Passages, Segment, WORD};
use crate::store::Packed;

#[derive(Clone, Copy)]
pub(super) enum Table<'s> {
    Marked(&'s Segment, &'s MarkedTokens),
    Words(&'s Segment, &'s WordTable),
}

impl<'s> Table<'s> {
    pub fn segment(self) -> &'s Segment {
        let (Table::Marked(segment, _) | Table::Words(segment, _)) = self;
        segment
    }

    pub fn len(self) -> u32 {
        match self {
            Table::Marked(_, marked) => marked.len(),
            Table::Words(_, words) => words.forms.len,
        }
    }

    pub fn passages(self) -> &'s Passages {
        match self {
            Table::Marked(_, marked) => &marked.passages,
            Table::Words(_, words) => &words.passages,
        }
    }

    /// The tokens of some passages in a row.
    pub fn in_passages(self, passages: Range<u32>) -> Range<u32> {
        let Range { start, end } = self.passages().tokens(passages);
        start.min(self.len())..end.min(self.len())
    }

    /// For each attribute, by its place, the number of each token's value. `None` for one that is not listed.
    pub fn ids(self) -> Vec<Option<&'s Packed>> {
        match self {
            Table::Marked(_, marked) => marked
                .attributes
                .iter()
                .map(|(_, listed)| listed.as_ref().map(|it| &it.ids))
                .collect(),
            Table::Words(_, words) => vec![Some(&words.forms)],
        }
    }

    pub fn value(self, token: u32, attribute: &str) -> &'s str {
        match self {
            Table::Marked(segment, _) => segment.token_value(token, attribute),
            Table::Words(segment, words) if attribute == WORD => {
                segment.main.lexicon().spelling(words.forms.get(token))
            }
            Table::Words(..) => "",
        }
    }

    /// `hint` is shared by a series of rising tokens.
    #[inline]
    pub fn start(self, token: u32, hint: &mut u32) -> ContentOffset {
        match self {
            Table::Marked(_, marked) => marked.start(token),
            Table::Words(..) => self.content(token, hint).start,
        }
    }

    pub fn content(self, token: u32, hint: &mut u32) -> Range<ContentOffset> {
        match self {
            Table::Marked(_, marked) => marked.content(token),
            Table::Words(segment, words) => {
                segment.positions.content_of(&words.text(segment, token), hint)
            }
        }
    }
}
