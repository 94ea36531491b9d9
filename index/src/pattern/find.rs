//! Finds where a pattern's matches start in one segment.

use std::ops::Range;

use super::lookup::{Candidates, Literal, look_up};
use super::matcher::Matcher;
use super::wildcards::{SPACE, Token, Wildcards};
use crate::offset::Span;
use crate::segment::Haystack;
use crate::stop;
use crate::text::words::{byte_at, char_at, previous};
use crate::text::{SEPARATOR, TERMINATOR};

/// Roughly how many places a `*` that crosses words has to be tried at, for each candidate.
const CONTEXT_REACH: u64 = 100;

/// The candidates for the literal part from which a pattern is best sought.
struct Hold {
    candidates: Candidates,
    /// The number of tokens before that part.
    offset: usize,
}

impl Wildcards {
    /// The number of matches. For most patterns it is a sum of range lengths.
    pub fn count(&self, haystack: Haystack) -> u64 {
        if let Some(ending) = self.word_ending(haystack) {
            return ending.count(haystack);
        }
        let mut count = 0;
        let sure = self.visit(haystack, |_| count += 1);
        count + sure.count()
    }

    /// For a word such as `*orum`, the pattern without its `*`. Each match of one belongs to one match of
    /// the other, unless words can meet without a separator.
    fn word_ending(&self, haystack: Haystack) -> Option<Wildcards> {
        let [Token::Many, ending @ ..] = &self.tokens[..] else { return None };
        let is_plain = ending.iter().all(|token| matches!(token, Token::Char(_)))
            && ending.first() != Some(&Token::Char(SPACE));
        (is_plain
            && self.is_word_based()
            && !haystack.suffixes.spellings(&self.case_blind).has_solo)
            .then(|| Wildcards {
                tokens: ending.to_vec(),
                is_plain,
                start_edge: false,
                ..self.clone()
            })
    }

    /// The occurrences of the pattern's rarest literal part: quick, and about the number of matches.
    pub fn estimate(&self, haystack: Haystack) -> u64 {
        self.hold(haystack).map_or(haystack.text.len() as u64, |hold| hold.candidates.count())
    }

    /// About how many places a count tries one by one, if it must look at `each_match` or need not.
    pub fn places_to_try(&self, haystack: Haystack, each_match: bool) -> u64 {
        let Some(Hold { candidates, .. }) = self.hold(haystack) else {
            return haystack.text.len() as u64;
        };
        if self.is_decided_by_its_literal() && !each_match {
            return candidates.unsure.iter().map(|range| range.len() as u64).sum();
        }
        let crosses_words = !self.is_word_based() && self.tokens.contains(&Token::Many);
        candidates.count() * if crosses_words { CONTEXT_REACH } else { 1 }
    }

    /// The matches that start in a range of any normalised text, by trying every place.
    pub fn scan<'a>(
        &'a self,
        text: &'a [u8],
        starts: Range<u32>,
    ) -> impl Iterator<Item = Range<u32>> {
        let mut matcher = Matcher::new(self, text);
        starts.filter_map(move |start| Some(start..matcher.match_at(start)?))
    }

    /// The text offsets at which matches start, in order, and their length if the look-up shows that all have one.
    pub fn starts(&self, haystack: Haystack) -> (Vec<u32>, Option<u32>) {
        let mut starts = Vec::new();
        let sure = self.visit(haystack, |start| starts.push(start));
        let is_known = self.is_plain && starts.is_empty() && sure.lengths.len() == sure.sure.len();
        let len = sure
            .lengths
            .first()
            .copied()
            .filter(|len| is_known && sure.lengths.iter().all(|other| other == len));
        (sorted_offsets(haystack, &sure.sure, starts), len)
    }

    /// Returns the matches that the suffix array vouches for, and hands over the others one by one.
    fn visit(&self, haystack: Haystack, mut found: impl FnMut(u32)) -> Candidates {
        let mut matcher = Matcher::new(self, &haystack.text);
        let mut attempt = |start: u32| {
            if matcher.match_at(start).is_some() {
                found(start);
            }
        };
        let Some(Hold { mut candidates, offset }) = self.hold(haystack) else {
            haystack.stretches().flat_map(|stretch| stretch.numbers()).for_each(attempt);
            return Candidates::default();
        };
        let mut unsure = std::mem::take(&mut candidates.unsure);
        if !self.is_decided_by_its_literal() {
            unsure.append(&mut candidates.sure);
        }
        let mut tried = 0;
        for at in sorted_offsets(haystack, &unsure, Vec::new()) {
            (self.earliest_start(&haystack.text, at, offset, tried)..=at).for_each(&mut attempt);
            tried = at.saturating_add(1);
        }
        candidates
    }

    /// Whether each occurrence of the pattern's one literal part is a match, as for `love` and the word `lov*`.
    fn is_decided_by_its_literal(&self) -> bool {
        let literal = match self.tokens.as_slice() {
            [.., Token::Char(SPACE), Token::Many] => return false,
            [literal @ .., Token::Many] => literal,
            all => all,
        };
        !self.folding.case_sensitive && literal.iter().all(|token| matches!(token, Token::Char(_)))
    }

    fn hold(&self, haystack: Haystack) -> Option<Hold> {
        let spellings = haystack.suffixes.spellings(&self.case_blind);
        let holds = self.literals().map(|(offset, literal)| Hold {
            candidates: look_up(haystack, &spellings, &literal),
            offset,
        });
        holds.min_by_key(|hold| {
            // Roughly how many places must be tried for each candidate.
            let reach = match (hold.offset, self.tokens[..hold.offset].contains(&Token::Many)) {
                (0, _) => 1,
                (_, true) if !self.is_word_based() => CONTEXT_REACH,
                _ => 3,
            };
            hold.candidates.count() * reach
        })
    }

    /// The runs of text between wildcards, each with the number of tokens before it.
    fn literals(&self) -> impl Iterator<Item = (usize, Literal)> {
        let mut next = 0;
        self.tokens.split(|token| !matches!(token, Token::Char(_))).filter_map(move |run| {
            let (offset, end) = (next, next + run.len());
            next = end + 1;
            let text: String = run
                .iter()
                .filter_map(|token| if let Token::Char(unit) = token { Some(unit) } else { None })
                .collect();
            let inner = text.trim_matches(SPACE);
            let literal = Literal {
                folded: if self.folding.case_sensitive {
                    self.case_blind.fold_all(inner).collect()
                } else {
                    inner.chars().collect()
                },
                start_edge: text.starts_with(SPACE) || (offset == 0 && self.start_edge),
                end_edge: text.ends_with(SPACE) || (end == self.tokens.len() && self.end_edge),
            };
            (!literal.folded.is_empty())
                .then_some((offset + usize::from(text.starts_with(SPACE)), literal))
        })
    }

    /// The earliest offset from `floor` on at which a match can start, if its token `offset` stands at `at`.
    fn earliest_start(&self, text: &[u8], at: u32, offset: usize, floor: u32) -> u32 {
        if offset == 0 {
            return at;
        }
        let before = &self.tokens[..offset];
        let bounded = !before.contains(&Token::Many);
        let mut separators = before.iter().filter(|&&token| token == Token::Char(SPACE)).count();
        let (mut start, mut units, mut in_word) = (at as usize, 0, true);
        while start > floor as usize && !(bounded && units > offset) {
            let previous = previous(text, start);
            match byte_at(text, previous) {
                TERMINATOR => break,
                SEPARATOR if !in_word => {}
                SEPARATOR if self.is_word_based() && separators == 0 => break,
                SEPARATOR => {
                    (separators, units, in_word) = (separators.saturating_sub(1), units + 1, false)
                }
                _ if self.folding.disregards(char_at(text, previous).0) => {}
                _ => (units, in_word) = (units + 1, true),
            }
            start = previous;
        }
        (start as u32).max(floor)
    }
}

/// Adds the text offsets of some suffixes to `offsets`, and sorts them all.
pub(super) fn sorted_offsets<'r>(
    haystack: Haystack,
    ranges: impl IntoIterator<Item = &'r Range<u32>>,
    mut offsets: Vec<u32>,
) -> Vec<u32> {
    for range in ranges {
        stop::steps(range.len());
        offsets.extend(haystack.suffixes.offsets(range));
    }
    if offsets.len() < haystack.text.len() / 512 {
        offsets.sort_unstable();
        return offsets;
    }
    // So many are sorted faster by marking each in a bitmap of the text.
    let mut bitmap = vec![0u64; haystack.text.len() / 64 + 1];
    for offset in offsets.drain(..) {
        if let Some(word) = bitmap.get_mut(offset as usize / 64) {
            *word |= 1 << (offset % 64);
        }
    }
    for (index, mut word) in (0..).zip(bitmap) {
        while word != 0 {
            offsets.push(index * 64 + word.trailing_zeros());
            word &= word - 1;
        }
    }
    offsets
}
