//! Finds a run of literal text among the letter suffixes of a lexicon.
//!
//! The suffixes that start with some text are one range of the array, which a binary search finds.
//! But a search may take several texts for the same: with accents ignored, `cafe` is also `café`.
//! So the look-up walks the literal one folded character at a time, and branches on each
//! [`Spelling`] of it that the segment has:
//!
//! ```text
//! c ── a ── f ─┬─ e    the suffixes that start with `cafe`
//!              └─ é    those that start with `café`
//! ```
//!
//! A branch whose range is empty ends there. One that reaches the literal's end is *sure*: all of
//! its suffixes are occurrences, and counting them is a subtraction. Where the range alone cannot
//! tell, it is *unsure*, and the matcher tries its suffixes one by one. That happens around *solo*
//! letters (Han and kana, each a word by itself, so that a word can end without a separator), and
//! around accents that the search disregards.

use std::ops::Range;

use super::fragment::Edge;
use super::wildcards::SPACE;
use crate::stop;
use crate::text::chars::{FIRST_SOLO, is_mark, is_solo};
use crate::text_index::{LetterSuffixes, Spelling, Spellings};

/// Branching further on so few suffixes costs more than trying each.
const FEW_SUFFIXES: usize = 16;

/// Text with no wildcard in it, and no separator at either end.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Literal {
    pub folded: Vec<char>,
    pub start: Edge,
    pub end: Edge,
}

/// Disjoint ranges of the suffix array that hold every occurrence of a literal.
#[derive(Default)]
pub(super) struct Candidates {
    pub sure: Vec<Range<u32>>,
    pub unsure: Vec<Range<u32>>,
}

impl Candidates {
    pub fn all(&self) -> impl Iterator<Item = &Range<u32>> {
        self.sure.iter().chain(&self.unsure)
    }

    pub fn len(&self) -> u64 {
        self.all().map(|range| range.len() as u64).sum()
    }
}

/// The suffixes that start with `keys`, which fold to the first `done` characters of the literal.
struct Branch {
    range: Range<u32>,
    keys: String,
    done: usize,
}

struct Walk<'a> {
    suffixes: &'a LetterSuffixes,
    spellings: &'a Spellings,
    literal: &'a Literal,
    /// Those that are still to be followed.
    branches: Vec<Branch>,
    found: Candidates,
}

/// The literal has no separator.
pub(super) fn look_up(
    suffixes: &LetterSuffixes,
    spellings: &Spellings,
    literal: &Literal,
) -> Candidates {
    let found = Candidates::default();
    let mut walk = Walk { suffixes, spellings, literal, branches: Vec::new(), found };
    walk.start(suffixes.forms.clone());
    if literal.start != Edge::Gap {
        walk.start(suffixes.inner_words.clone());
    }
    if literal.start == Edge::Open {
        walk.start(suffixes.others.clone());
    }
    while let Some(branch) = walk.branches.pop() {
        stop::step();
        if branch.done == literal.folded.len() {
            walk.end(&branch);
        } else if branch.range.len() <= FEW_SUFFIXES {
            walk.found.unsure.push(branch.range);
        } else {
            walk.step(&branch);
        }
    }
    walk.found
}

impl Walk<'_> {
    fn start(&mut self, range: Range<u32>) {
        if range.is_empty() {
            return;
        }
        let root = Branch { range, keys: String::new(), done: 0 };
        let (first, start_edge) = (self.literal.folded[0], self.literal.start != Edge::Open);
        // A match may start at the second `s` of `ß`.
        let may_start_within =
            |spelling: &Spelling| !start_edge && spelling.folded[1..].contains(&first);
        for spelling in &self.spellings.long {
            if may_start_within(spelling) {
                self.doubt(&root, spelling.key);
            }
        }
        if start_edge {
            // A word may open with a stray accent.
            for spelling in self.spellings.silent() {
                self.doubt(&root, spelling.key);
            }
        }
        for spelling in self.spellings.starting_with(first) {
            if !may_start_within(spelling) {
                self.follow(&root, spelling);
            }
        }
    }

    fn step(&mut self, branch: &Branch) {
        for spelling in self.spellings.starting_with(self.literal.folded[branch.done]) {
            self.follow(branch, spelling);
        }
        for spelling in self.spellings.silent() {
            self.follow(branch, spelling);
        }
    }

    fn follow(&mut self, branch: &Branch, spelling: &Spelling) {
        let rest = &self.literal.folded[branch.done..];
        let ends_within = self.literal.end == Edge::Open && spelling.folded.starts_with(rest);
        if !rest.starts_with(&spelling.folded) && !ends_within {
            return;
        }
        let mut keys = extended(&branch.keys, spelling.key);
        let mut done = branch.done + spelling.folded.len().min(rest.len());
        // While there is only one way on, one binary search does for all the steps.
        while done < self.literal.folded.len() && self.spellings.silent().is_empty() {
            match self.spellings.starting_with(self.literal.folded[done]) {
                [] => return,
                [only] if only.folded.len() == 1 => keys.push(only.key),
                _ => break,
            }
            done += 1;
        }
        let range = self.suffixes.narrow(branch.range.clone(), &keys, branch.keys.len());
        if !range.is_empty() {
            self.branches.push(Branch { range, keys, done });
        }
    }

    /// The suffixes of a branch that go on with a sort key.
    fn child(&self, branch: &Branch, key: char) -> Range<u32> {
        self.suffixes.narrow(branch.range.clone(), &extended(&branch.keys, key), branch.keys.len())
    }

    fn doubt(&mut self, branch: &Branch, key: char) {
        self.found.unsure.push(self.child(branch, key));
    }

    /// The branch holds the whole literal. What is left to decide is whether a word ends there.
    fn end(&mut self, branch: &Branch) {
        let Range { start, end } = branch.range;
        let ends_in_solo = branch.keys.trim_end_matches(is_mark).ends_with(is_solo);
        let at_word_edge = self.literal.end == Edge::Word;
        if self.literal.end == Edge::Open || (at_word_edge && ends_in_solo) {
            return self.found.sure.push(start..end);
        }
        let has_solo = at_word_edge && self.spellings.has_solo;
        if has_solo && branch.keys.chars().all(is_mark) {
            return self.found.unsure.push(start..end);
        }
        // The terminator after a form sorts before a space, and every word character after it.
        let gaps_end =
            self.suffixes.end_of(start..end, &extended(&branch.keys, SPACE), branch.keys.len());
        self.found.sure.push(start..gaps_end);

        if has_solo {
            let solos = self.suffixes.first_from(gaps_end..end, branch.keys.len(), FIRST_SOLO);
            self.found.unsure.push(solos..end);
        }
        for spelling in self.spellings.silent() {
            if spelling.key < FIRST_SOLO || !has_solo {
                self.doubt(branch, spelling.key);
            }
        }
    }
}

fn extended(keys: &str, key: char) -> String {
    /// Room for the rest of most words, which spares growing.
    const SPARE: usize = 24;
    let mut longer = String::with_capacity(keys.len() + SPARE);
    longer.push_str(keys);
    longer.push(key);
    longer
}
