//! Walks a word list with a test that reads folded characters, and leaves a branch as soon as the test fails.

use std::ops::Range;

use fst::{Automaton, IntoStreamer, Streamer};

use crate::Result;
use crate::segment::Haystack;
use crate::stop;
use crate::text::Folding;

pub(crate) trait WordTest {
    type State: Clone;

    fn start(&self) -> Self::State;
    /// `None` if no word that goes on like this can pass.
    fn step(&self, state: &Self::State, unit: char) -> Option<Self::State>;
    fn passes(&self, state: &Self::State) -> bool;

    fn accepts(&self, mut units: impl Iterator<Item = char>) -> bool {
        units
            .try_fold(self.start(), |state, unit| self.step(&state, unit))
            .is_some_and(|state| self.passes(&state))
    }
}

/// Hands over each form that passes, as it is spelled, with its frequency. That is zero for one
/// which stands only outside the haystack.
pub(crate) fn walk(
    haystack: Haystack,
    folding: &Folding,
    test: &impl WordTest,
    mut visit: impl FnMut(&str, u64),
) -> Result<()> {
    let mut forms = haystack.vocabulary.get()?.search(Decoder { folding, test }).into_stream();
    while let Some((form, number)) = forms.next() {
        let count = haystack.vocabulary.count(number, haystack.paratext);
        visit(std::str::from_utf8(form).unwrap_or_default(), count);
    }
    Ok(())
}

/// Puts the list's bytes together into characters.
struct Decoder<'a, T> {
    folding: &'a Folding,
    test: &'a T,
}

#[derive(Clone)]
struct Decoded<S> {
    state: S,
    code: u32,
    missing_bytes: u32,
}

impl<T: WordTest> Automaton for Decoder<'_, T> {
    type State = Option<Decoded<T::State>>;

    fn start(&self) -> Self::State {
        Some(Decoded { state: self.test.start(), code: 0, missing_bytes: 0 })
    }

    fn is_match(&self, state: &Self::State) -> bool {
        state
            .as_ref()
            .is_some_and(|decoded| decoded.missing_bytes == 0 && self.test.passes(&decoded.state))
    }

    fn can_match(&self, state: &Self::State) -> bool {
        state.is_some()
    }

    fn accept(&self, state: &Self::State, byte: u8) -> Self::State {
        stop::step();
        let Decoded { state, code, missing_bytes } = state.as_ref()?;
        let (code, missing_bytes) = match missing_bytes.checked_sub(1) {
            Some(missing) => (code << 6 | u32::from(byte & 0x3F), missing),
            None => (
                u32::from(byte) & (0x7F >> byte.leading_ones()),
                byte.leading_ones().saturating_sub(1),
            ),
        };
        let state = match (
            missing_bytes,
            char::from_u32(code).filter(|_| missing_bytes == 0).map(|c| self.folding.fold(c)),
        ) {
            (0, units) => units?
                .iter()
                .try_fold(state.clone(), |state, &unit| self.test.step(&state, unit))?,
            _ => state.clone(),
        };
        Some(Decoded { state, code, missing_bytes })
    }
}

/// Words that start with these units.
pub(crate) struct Prefix(pub Vec<char>);

impl WordTest for Prefix {
    type State = usize;

    fn start(&self) -> usize {
        0
    }

    fn step(&self, read: &usize, unit: char) -> Option<usize> {
        self.0.get(*read).is_none_or(|&wanted| wanted == unit).then_some(read + 1)
    }

    fn passes(&self, read: &usize) -> bool {
        *read >= self.0.len()
    }
}

/// Exactly these words. A state is how much has been read, and the words that start so.
pub(crate) struct AnyOf(Vec<Vec<char>>);

impl AnyOf {
    pub fn new(words: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut words: Vec<Vec<char>> =
            words.into_iter().map(|word| word.as_ref().chars().collect()).collect();
        words.sort_unstable_by(stop::stepping(Ord::cmp));
        AnyOf(words)
    }
}

impl WordTest for AnyOf {
    type State = (usize, Range<usize>);

    fn start(&self) -> Self::State {
        (0, 0..self.0.len())
    }

    fn step(&self, (read, range): &Self::State, unit: char) -> Option<Self::State> {
        let words = &self.0[range.clone()];
        let start = words.partition_point(|word| word.get(*read) < Some(&unit));
        let len = words[start..].partition_point(|word| word[*read] == unit);
        (len > 0).then(|| (read + 1, range.start + start..range.start + start + len))
    }

    fn passes(&self, (read, range): &Self::State) -> bool {
        self.0[range.clone()].first().is_some_and(|word| word.len() == *read)
    }
}

/// Words within a Levenshtein distance of one word.
pub(crate) struct Edits {
    word: Vec<char>,
    most: u8,
}

impl Edits {
    pub const MOST: u8 = 3;
    const REACH: usize = Self::MOST as usize;

    pub fn new(word: Vec<char>, most: u8) -> Self {
        Edits { word, most }
    }

    /// How much of the word a cell of the band stands for, after so many units of the other.
    fn taken(&self, read: usize, cell: usize) -> Option<usize> {
        (read + cell).checked_sub(Self::REACH).filter(|&taken| taken <= self.word.len())
    }
}

impl WordTest for Edits {
    /// How many units have been read, and the part of the last row of the distance matrix around its diagonal.
    type State = (usize, [u8; 2 * Self::REACH + 1]);

    fn start(&self) -> Self::State {
        (0, std::array::from_fn(|cell| self.taken(0, cell).map_or(u8::MAX, |taken| taken as u8)))
    }

    fn step(&self, (read, above): &Self::State, unit: char) -> Option<Self::State> {
        let (mut row, mut left) = ([u8::MAX; 2 * Self::REACH + 1], u8::MAX);
        for (cell, taken) in
            (0..above.len()).filter_map(|cell| Some((cell, self.taken(read + 1, cell)?)))
        {
            let differs = taken == 0 || self.word[taken - 1] != unit;
            let skipped =
                above.get(cell + 1).map_or(left, |&above| above.min(left)).saturating_add(1);
            left = skipped.min(above[cell].saturating_add(differs.into()));
            row[cell] = left;
        }
        row.iter().any(|&distance| distance <= self.most).then_some((read + 1, row))
    }

    fn passes(&self, (read, row): &Self::State) -> bool {
        (self.word.len() + Self::REACH)
            .checked_sub(*read)
            .and_then(|cell| row.get(cell))
            .is_some_and(|&distance| distance <= self.most)
    }
}
