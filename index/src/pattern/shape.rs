//! What every kind of pattern can say of its matches, by which they are sought in other readings.

use super::fragment::Edge;
use super::lookup::Literal;
use super::wildcards::SPACE;

#[derive(Debug)]
pub(super) struct Shape {
    /// The most separators that a match can hold; `None` if there is no bound.
    pub most_separators: Option<usize>,
    pub seams: Vec<Seam>,
    /// Each separator of a match is that of one of the seams.
    pub has_every_seam: bool,
}

/// A separator that a pattern spells out, with the letters that it spells on either side: `or not`.
#[derive(Debug, PartialEq)]
pub(super) struct Seam {
    pub literal: Literal,
    /// It has letters on both sides, so it can name the two parts of a hyphenated word.
    pub is_pair: bool,
}

impl Seam {
    /// The letters are folded without regard to case. `None` if there are none.
    pub fn new(before: &str, after: &str, starts_word: bool) -> Option<Self> {
        let folded = Vec::from_iter(format!("{before}{SPACE}{after}").trim_matches(SPACE).chars());
        let literal = Literal {
            folded,
            start: Edge::word_if(starts_word || before.is_empty()),
            end: Edge::Open,
        };
        let is_pair = !before.is_empty() && !after.is_empty();
        (!literal.folded.is_empty()).then_some(Seam { literal, is_pair })
    }
}
