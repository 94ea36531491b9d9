//! Finds a run of literal text in a suffix array, branching on the variants that the segment contains.

use std::ops::Range;

use super::wildcards::SPACE;
use crate::segment::{Segment, Suffixes};
use crate::text::chars::{FIRST_SOLO, is_mark, is_solo};
use crate::text::{Folding, Units};

/// Branching further on so few suffixes costs more than trying each.
const FEW: usize = 16;

/// Folded text with no wildcard in it, and no separator at either end.
#[derive(Debug)]
pub(super) struct Literal {
    pub units: Vec<char>,
    pub start_edge: bool,
    pub end_edge: bool,
}

/// Disjoint ranges of the suffix array that hold every occurrence of a literal.
#[derive(Default)]
pub(super) struct Candidates {
    pub sure: Vec<Range<u32>>,
    /// Irregular cases, which the matcher must try one by one.
    pub unsure: Vec<Range<u32>>,
    /// For each sure range that ends at a gap, the bytes of text in its occurrences.
    pub lengths: Vec<u32>,
}

impl Candidates {
    pub fn count(&self) -> u64 {
        self.sure.iter().chain(&self.unsure).map(|range| range.len() as u64).sum()
    }
}

/// The keys that a segment's text can hold, sorted by what they read as.
pub(crate) struct Readings {
    keys: Vec<(Units, char)>,
    pub(super) has_solo: bool,
}

impl Readings {
    pub(super) fn of<'s>(segment: &'s Segment, case_blind: &Folding) -> &'s Self {
        segment.readings[usize::from(case_blind.ignore_accents)]
            .get_or_init(|| Readings::new(&segment.suffixes, case_blind))
    }

    fn new(suffixes: &Suffixes, folding: &Folding) -> Self {
        let ascii = (SPACE..='~').filter(|c| !c.is_ascii_uppercase());
        let mut keys: Vec<_> = ascii
            .chain(suffixes.alphabet().map(|(_, key)| key))
            .map(|key| (folding.fold(key), key))
            .collect();
        keys.sort_unstable_by(|a, b| (&*a.0, a.1).cmp(&(&*b.0, b.1)));
        keys.dedup();
        Readings { has_solo: keys.iter().any(|&(_, key)| is_solo(key)), keys }
    }

    /// The keys whose reading starts with this unit; with `None`, those that read as nothing.
    fn starting_with(&self, unit: Option<&char>) -> &[(Units, char)] {
        let start = self.keys.partition_point(|(units, _)| units.first() < unit);
        &self.keys[start..self.keys.partition_point(|(units, _)| units.first() <= unit)]
    }
}

/// Suffixes that all start with `keys`, which read as the first `done` units of the literal.
struct Branch {
    range: Range<u32>,
    keys: String,
    done: usize,
}

struct Walk<'a> {
    suffixes: &'a Suffixes,
    readings: &'a Readings,
    literal: &'a Literal,
    branches: Vec<Branch>,
    found: Candidates,
}

pub(super) fn look_up(suffixes: &Suffixes, readings: &Readings, literal: &Literal) -> Candidates {
    let found = Candidates::default();
    let mut walk = Walk { suffixes, readings, literal, branches: Vec::new(), found };
    let [word_starts, others] = suffixes.runs();
    walk.start(word_starts);
    if !literal.start_edge {
        walk.start(others);
    }
    while let Some(branch) = walk.branches.pop() {
        if branch.done == literal.units.len() {
            walk.end(&branch);
        } else if branch.range.len() <= FEW {
            walk.found.unsure.push(branch.range);
        } else {
            walk.step(&branch);
        }
    }
    walk.found
}

impl Walk<'_> {
    fn start(&mut self, range: Range<u32>) {
        let root = Branch { range, keys: String::new(), done: 0 };
        let first = self.literal.units[0];
        let edge = self.literal.start_edge;
        // A match may start within `ß`, or at a word that opens with a stray accent.
        let irregular = |units: &Units| {
            if edge { units.is_empty() } else { units.len() > 1 && units[1..].contains(&first) }
        };
        for (units, key) in &self.readings.keys {
            if irregular(units) {
                self.doubt(&root, *key);
            } else if units.first() == Some(&first) {
                self.follow(&root, units, *key);
            }
        }
    }

    fn step(&mut self, branch: &Branch) {
        for (units, key) in self.readings.starting_with(self.literal.units.get(branch.done)) {
            self.follow(branch, units, *key);
        }
        for (units, key) in self.readings.starting_with(None) {
            if branch.keys.ends_with(SPACE) {
                self.doubt(branch, *key);
            } else {
                self.follow(branch, units, *key);
            }
        }
    }

    fn follow(&mut self, branch: &Branch, units: &Units, key: char) {
        let rest = &self.literal.units[branch.done..];
        let ends_within = !self.literal.end_edge && units.starts_with(rest);
        if !rest.starts_with(units) && !ends_within {
            return;
        }
        let mut keys = format!("{}{key}", branch.keys);
        let mut done = branch.done + units.len().min(rest.len());
        // While there is only one way on, one binary search does for all the steps.
        while let (Some(unit), []) =
            (self.literal.units.get(done), self.readings.starting_with(None))
        {
            match self.readings.starting_with(Some(unit)) {
                [] => return,
                [(units, key)] if units.len() == 1 => keys.push(*key),
                _ => break,
            }
            done += 1;
        }
        let range = self.suffixes.narrow(branch.range.clone(), &keys, branch.keys.len());
        if !range.is_empty() {
            self.branches.push(Branch { range, keys, done });
        }
    }

    fn child(&self, branch: &Branch, key: char) -> Range<u32> {
        self.suffixes.narrow(
            branch.range.clone(),
            &format!("{}{key}", branch.keys),
            branch.keys.len(),
        )
    }

    fn doubt(&mut self, branch: &Branch, key: char) {
        self.found.unsure.push(self.child(branch, key));
    }

    fn end(&mut self, branch: &Branch) {
        let Range { start, end } = branch.range;
        if !self.literal.end_edge || branch.keys.trim_end_matches(is_mark).ends_with(is_solo) {
            return self.found.sure.push(start..end);
        }
        if self.readings.has_solo && branch.keys.chars().all(is_mark) {
            return self.found.unsure.push(start..end);
        }
        // Terminators and separators sort before every word character.
        let gaps_end = self.child(branch, SPACE).end;
        self.found.sure.push(start..gaps_end);
        self.found.lengths.push(branch.keys.len() as u32);
        let solos = if self.readings.has_solo {
            self.suffixes.first_from(gaps_end..end, branch.keys.len(), FIRST_SOLO)
        } else {
            end
        };
        self.found.unsure.push(solos..end);
        for (_, key) in self.readings.starting_with(None) {
            if *key < FIRST_SOLO || !self.readings.has_solo {
                self.doubt(branch, *key);
            }
        }
    }
}
