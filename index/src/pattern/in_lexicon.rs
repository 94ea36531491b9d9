//! Finds a pattern that cannot cross a separator. It is sought in the lexicon alone, and a match
//! there stands for every occurrence of its form.

use std::ops::Range;

use super::fragment::{Edge, Fragment, is_plain};
use super::lookup::{Candidates, look_up};
use super::matcher::Matcher;
use super::wildcards::Token;
use crate::offset::sorted;
use crate::stop;
use crate::text_index::{Form, Haystack, Spellings};

/// A search of one lexicon, with the candidates for the literal from which it is best sought.
pub(super) struct InLexicon<'a> {
    fragment: Fragment<'a>,
    haystack: Haystack<'a>,
    /// `None` if the pattern is all wildcards.
    candidates: Option<Candidates>,
    /// Whether a match starts where that literal does.
    starts_with_literal: bool,
}

impl<'a> InLexicon<'a> {
    pub fn new(fragment: Fragment<'a>, haystack: Haystack<'a>, spellings: &Spellings) -> Self {
        let looked_up = fragment.literals().map(|(tokens_before, literal)| {
            (look_up(&haystack.letter_suffixes, spellings, &literal), tokens_before == 0)
        });
        let (candidates, starts_with_literal) =
            looked_up.min_by_key(|(candidates, _)| candidates.len()).unzip();
        InLexicon {
            fragment,
            haystack,
            candidates,
            starts_with_literal: starts_with_literal == Some(true),
        }
    }

    /// The same for a count. A word such as `*orum` is then sought without its `*`, since each match
    /// of one belongs to one match of the other where no words meet without a separator.
    pub fn for_count(
        fragment: Fragment<'a>,
        haystack: Haystack<'a>,
        spellings: &Spellings,
    ) -> Self {
        match fragment.tokens {
            [Token::Many, ending @ ..] if fragment.start == Edge::Gap && is_plain(ending) => {
                Self::new(fragment.with(ending, Edge::Open, fragment.end), haystack, spellings)
            }
            _ => Self::new(fragment, haystack, spellings),
        }
    }

    /// How many places in the lexicon it has to consider.
    pub fn len(&self) -> u64 {
        self.candidates.as_ref().map_or(self.haystack.lexicon().text.len() as u64, Candidates::len)
    }

    /// How many of them the matcher must try for a count.
    pub fn doubts(&self) -> u64 {
        self.len() - self.sure().iter().map(|range| range.len() as u64).sum::<u64>()
    }

    /// The occurrences of its literal: quick, and about the number of matches.
    pub fn estimate(&self) -> u64 {
        let Some(candidates) = &self.candidates else { return self.haystack.stream.len().into() };
        candidates.all().map(|range| self.haystack.count_letter_suffixes(range.clone())).sum()
    }

    pub fn count(&self) -> u64 {
        let (haystack, mut count) = (self.haystack, 0);
        self.check(self.sure().is_empty(), |found| {
            let form = haystack.lexicon().form_at(found.start);
            count += haystack.count(form..form + 1);
        });
        let sure = self.sure().iter().map(|range| haystack.count_letter_suffixes(range.clone()));
        count + sure.sum::<u64>()
    }

    /// The matches in the lexicon's text, in order.
    pub fn matches(&self) -> Vec<Range<u32>> {
        let mut matches = Vec::new();
        self.check(true, |found| matches.push(found));
        matches
    }

    /// The forms that have a match, in order.
    pub fn forms(&self) -> Vec<Form> {
        let (suffixes, lexicon) = (&self.haystack.letter_suffixes, self.haystack.lexicon());
        let sure = self.sure().iter().flat_map(|range| suffixes.offsets(range));
        let mut forms = Vec::from_iter(sure.map(|at| lexicon.form_at(at)));
        self.check(self.sure().is_empty(), |found| forms.push(lexicon.form_at(found.start)));
        sorted(forms, lexicon.forms().end)
    }

    /// Ranges of whole case groups that hold every form with a match, and no other unless case is told
    /// apart. Only for a literal or a prefix that starts at a gap, whose suffixes are forms themselves.
    pub fn ranges_of_forms(&self) -> Vec<Range<Form>> {
        let (lexicon, mut ranges) = (self.haystack.lexicon(), Vec::new());
        self.check(false, |found| ranges.push(lexicon.case_group(lexicon.form_at(found.start))));
        ranges.dedup();
        ranges.extend(self.candidates.iter().flat_map(|candidates| candidates.sure.clone()));
        ranges.retain(|range| !range.is_empty());
        ranges
    }

    /// The letter suffixes at each of which a match starts.
    fn sure(&self) -> &[Range<u32>] {
        let is_decided =
            !self.fragment.folding.case_sensitive && self.fragment.is_literal_or_prefix();
        self.candidates.as_ref().filter(|_| is_decided).map_or(&[], |candidates| &candidates.sure)
    }

    /// Lets the matcher try the unsure candidates, and the others too if they are wanted.
    fn check(&self, with_sure: bool, mut found: impl FnMut(Range<u32>)) {
        let (suffixes, lexicon) = (&self.haystack.letter_suffixes, self.haystack.lexicon());
        let mut matcher = Matcher::new(self.fragment, &lexicon.text);
        let mut attempt = |starts: Range<u32>| {
            // Only the start of a form follows a gap.
            let most = if self.fragment.start == Edge::Gap { 1 } else { usize::MAX };
            for start in starts.take(most) {
                matcher.match_at(start).into_iter().for_each(|end| found(start..end));
            }
        };
        let Some(Candidates { sure, unsure }) = &self.candidates else {
            return lexicon.forms().for_each(|form| attempt(lexicon.place(form)));
        };
        let ranges = unsure.iter().chain(if with_sure { &sure[..] } else { &[] });
        let offsets = Vec::from_iter(ranges.flat_map(|range| suffixes.offsets(range)));
        let mut tried = 0;
        for at in sorted(offsets, lexicon.text.len() as u32) {
            stop::step();
            let earliest = if self.starts_with_literal {
                at
            } else {
                lexicon.place(lexicon.form_at(at)).start
            };
            attempt(earliest.max(tried)..at.saturating_add(1));
            tried = at.saturating_add(1);
        }
    }
}
