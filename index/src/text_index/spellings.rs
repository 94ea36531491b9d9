//! The ways in which a segment's text can spell a folded character.
//!
//! Suffixes are sorted by *sort keys*, which fold case and nothing else. A search may fold more:
//! with accents ignored, `e`, `é` and `ê` are three sort keys that all fold to `e`, `ß` folds to
//! `ss`, and a combining accent folds to nothing. This table leads from a pattern's folded
//! characters back to the sort keys that the segment really has.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::text::chars::is_solo;
use crate::text::{Folded, Folding, SEPARATOR};

/// So many tables are kept for searches that bring their own groups of letters.
const MAX_ADAPTED: usize = 8;

/// A sort key, and what it folds to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Spelling {
    pub folded: Folded,
    pub key: char,
}

pub(crate) struct Spellings {
    /// Sorted by what they fold to.
    all: Vec<Spelling>,
    /// For each ASCII character and the one after them, where those that start with it begin.
    ascii_starts: Vec<usize>,
    /// Those that fold to nothing, which come first.
    silent: usize,
    /// Those that fold to several characters.
    pub long: Vec<Spelling>,
    /// Whether the text has a letter that is a word by itself.
    pub has_solo: bool,
}

impl Spellings {
    /// `keys` are the text's sort keys beyond ASCII.
    pub(super) fn new(keys: impl Iterator<Item = char>, case_blind: &Folding) -> Self {
        let ascii = (SEPARATOR as char..='~').filter(|c| !c.is_ascii_uppercase());
        let mut all = Vec::new();
        for key in ascii.chain(keys) {
            all.push(Spelling { folded: case_blind.fold(key), key });
        }
        all.sort_unstable_by(|a, b| (&*a.folded, a.key).cmp(&(&*b.folded, b.key)));
        all.dedup();
        Spellings {
            ascii_starts: ('\0'..='\u{80}').map(|first| start_of(&all, first)).collect(),
            silent: all.partition_point(|spelling| spelling.folded.is_empty()),
            long: all.iter().copied().filter(|spelling| spelling.folded.len() > 1).collect(),
            has_solo: all.iter().any(|spelling| is_solo(spelling.key)),
            all,
        }
    }

    /// Those whose folded form starts with this character.
    pub fn starting_with(&self, first: char) -> &[Spelling] {
        if first.is_ascii() {
            return &self.all
                [self.ascii_starts[first as usize]..self.ascii_starts[first as usize + 1]];
        }
        let rest = &self.all[start_of(&self.all, first)..];
        &rest[..rest.iter().take_while(|spelling| spelling.folded[0] == first).count()]
    }

    /// Those whose folded form ends with this character.
    pub fn ending_with(&self, last: char) -> impl Iterator<Item = &Spelling> {
        let single = self.starting_with(last).iter().filter(|spelling| spelling.folded.len() == 1);
        single.chain(self.long.iter().filter(move |spelling| spelling.folded.last() == Some(&last)))
    }

    /// Those that the search disregards.
    pub fn silent(&self) -> &[Spelling] {
        &self.all[..self.silent]
    }
}

fn start_of(sorted: &[Spelling], first: char) -> usize {
    sorted.partition_point(|spelling| spelling.folded.first() < Some(&first))
}

/// A segment's tables, each made at the first search that needs it.
#[derive(Default)]
pub(super) struct KnownSpellings {
    /// For the profile's letters, with accents respected and ignored.
    usual: [OnceLock<Arc<Spellings>>; 2],
    /// The latest last.
    adapted: Mutex<Vec<(Folding, Arc<Spellings>)>>,
}

impl KnownSpellings {
    pub fn get_or_make(
        &self,
        case_blind: &Folding,
        make: impl FnOnce() -> Spellings,
    ) -> Arc<Spellings> {
        if !case_blind.is_adapted {
            let usual = &self.usual[usize::from(case_blind.ignore_accents)];
            return usual.get_or_init(|| Arc::new(make())).clone();
        }
        let mut adapted = self.adapted.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = adapted.iter().find(|(folding, _)| folding == case_blind) {
            return known.clone();
        }
        if adapted.len() == MAX_ADAPTED {
            adapted.remove(0);
        }
        let made = Arc::new(make());
        adapted.push((case_blind.clone(), made.clone()));
        made
    }
}
