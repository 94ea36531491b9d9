//! How far apart two matches of one context are.

use std::ops::Range;

use crate::offset::{Span, TextOffset};
use crate::segment::count_chars;
use crate::text::words::count_words;
use crate::text_index::Stream;

/// What a distance is counted in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// Words.
    Words,
    /// Characters of the normalised text, a separator counting as one.
    Characters,
}

impl Unit {
    /// From the last unit of the earlier match to the first of the later; zero where they overlap.
    pub(crate) fn between(
        self,
        text: &[u8],
        one: &Range<TextOffset>,
        other: &Range<TextOffset>,
    ) -> u32 {
        let gap = (one.end.min(other.end)..one.start.max(other.start)).indexes();
        match (self, text.get(gap.clone())) {
            (_, None) => 0,
            (Unit::Words, Some(_)) => count_words(text, gap.start..gap.end + 1),
            (Unit::Characters, Some(between)) => count_chars(between) + 1,
        }
    }

    /// The same in a stored text.
    pub(crate) fn between_stored(
        self,
        stream: &Stream,
        one: &Range<TextOffset>,
        other: &Range<TextOffset>,
    ) -> u32 {
        let gap = one.end.min(other.end)..one.start.max(other.start);
        match self {
            _ if gap.start > gap.end => 0,
            Unit::Words => {
                stream.words_before(gap.end + 1).saturating_sub(stream.words_before(gap.start))
            }
            Unit::Characters => count_chars(stream.text(&gap).as_bytes()) + 1,
        }
    }
}
