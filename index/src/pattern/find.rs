//! Chooses how a pattern of text and wildcards is found in one text.

use std::ops::Range;

use super::found::Found;
use super::fragment::Fragment;
use super::in_lexicon::InLexicon;
use super::lookup::Literal;
use super::matcher::Matcher;
use super::phrase::Phrase;
use super::surroundings::{is_dense, scan_all, scan_around};
use super::wildcards::{SPACE, Token};
use crate::offset::Slot;
use crate::text_index::{Excerpt, Haystack, Spellings, WHOLE_CONTEXT};

/// Roughly how many places are tried around each candidate, with a `*` that crosses words and without.
const CONTEXT_REACH: u64 = 100;
const NEAR_REACH: u64 = 10;

enum Kind {
    InOneForm,
    Phrase,
    /// A wildcard may stand for a separator, so the text around its rarest literal is read.
    Loose,
}

impl<'a> Fragment<'a> {
    fn kind(&self) -> Kind {
        if !self.is_plain && !self.is_word_based() {
            Kind::Loose
        } else if self.tokens.contains(&Token::Char(SPACE)) {
            Kind::Phrase
        } else {
            Kind::InOneForm
        }
    }

    /// Does something with it as it is best sought in one text.
    fn suited_to<T>(&self, haystack: Haystack, work: impl FnOnce(Self, &Spellings) -> T) -> T {
        let suited =
            if haystack.lexicon().has_compounds() { *self } else { self.without_compounds() };
        work(suited, &haystack.letter_suffixes.spellings(self.case_blind))
    }

    /// The most separators that a match can hold; `None` if there is no bound.
    pub fn most_separators(&self) -> Option<usize> {
        let count = |wanted: Token| self.tokens.iter().filter(|&&token| token == wanted).count();
        let separators = count(Token::Char(SPACE));
        match (self.is_word_based(), count(Token::Many)) {
            (true, _) => Some(separators),
            (false, 0) => Some(separators + count(Token::One)),
            (false, _) => None,
        }
    }

    /// The number of matches. For most patterns it is a sum of range lengths.
    pub fn count(&self, haystack: Haystack) -> u64 {
        self.suited_to(haystack, |suited, spellings| match self.kind() {
            Kind::InOneForm => InLexicon::for_count(suited, haystack, spellings).count(),
            Kind::Phrase => Phrase::new(suited, haystack, spellings).count(),
            Kind::Loose => self.find(haystack).len() as u64,
        })
    }

    /// Quick, and about the number of matches; zero only if there is none.
    pub fn estimate(&self, haystack: Haystack) -> u64 {
        self.suited_to(haystack, |suited, spellings| match self.kind() {
            Kind::InOneForm => InLexicon::new(suited, haystack, spellings).estimate(),
            Kind::Phrase => Phrase::new(suited, haystack, spellings).estimate(),
            Kind::Loose => {
                self.rarest_literal(haystack).map_or(haystack.stream.text_len().0.into(), |it| it.0)
            }
        })
    }

    /// About how many places a count tries one by one, if it must look at `each_match` or need not.
    pub fn places_to_try(&self, haystack: Haystack, each_match: bool) -> u64 {
        let matches = if each_match { self.estimate(haystack) } else { 0 };
        self.suited_to(haystack, |suited, spellings| match self.kind() {
            Kind::InOneForm => {
                InLexicon::for_count(suited, haystack, spellings).doubts().max(matches)
            }
            Kind::Phrase => Phrase::new(suited, haystack, spellings).cost().max(matches),
            Kind::Loose if self.most_separators().is_none() => {
                self.estimate(haystack) * CONTEXT_REACH
            }
            Kind::Loose => self.estimate(haystack) * NEAR_REACH,
        })
    }

    pub fn find(&self, haystack: Haystack) -> Found {
        self.suited_to(haystack, |suited, spellings| match self.kind() {
            Kind::InOneForm => {
                Found::of_lexicon(haystack, &InLexicon::new(suited, haystack, spellings).matches())
            }
            Kind::Phrase => Phrase::new(suited, haystack, spellings).find(),
            Kind::Loose => self.find_loosely(haystack),
        })
    }

    /// A slot of each match, in no order. A few more may be among them.
    pub fn slots(&self, haystack: Haystack) -> Vec<Slot> {
        self.suited_to(haystack, |suited, spellings| match self.kind() {
            Kind::InOneForm => {
                haystack.slots_of(&InLexicon::new(suited, haystack, spellings).forms())
            }
            Kind::Phrase => Phrase::new(suited, haystack, spellings).slots(),
            Kind::Loose => {
                let spans = self.find(haystack).into_spans(&haystack.stream).into_iter();
                spans.map(|span| haystack.stream.place_at(span.start).slot).collect()
            }
        })
    }

    /// The matches that start in a range of any normalised text, by trying every place.
    pub fn scan(
        &self,
        text: &'a [u8],
        starts: Range<u32>,
    ) -> impl Iterator<Item = Range<u32>> + use<'a> {
        let mut matcher = Matcher::new(*self, text);
        starts.filter_map(move |start| Some(start..matcher.match_at(start)?))
    }

    fn rarest_literal(&self, haystack: Haystack) -> Option<(u64, Literal)> {
        let estimated = self.literals().map(|(_, literal)| {
            (literal.as_pattern(self.case_blind, |pattern| pattern.estimate(haystack)), literal)
        });
        estimated.min_by_key(|&(estimate, _)| estimate)
    }

    fn find_loosely(&self, haystack: Haystack) -> Found {
        let scan = |excerpt: &Excerpt| Vec::from_iter(self.scan(&excerpt.bytes, excerpt.inner()));
        let rarest = self.rarest_literal(haystack).filter(|(count, _)| !is_dense(haystack, *count));
        let Some((_, literal)) = rarest else { return Found::Spans(scan_all(haystack, scan)) };
        let anchors = literal.as_pattern(self.case_blind, |pattern| pattern.slots(haystack));
        let separators = self.most_separators().unwrap_or(WHOLE_CONTEXT);
        Found::Spans(scan_around(haystack, anchors, separators, self.folding, scan))
    }
}
