//! Walks a lexicon with a test that reads folded characters, and leaves a branch as soon as the test fails.

use std::ops::Range;

use crate::stop;
use crate::text::Folding;
use crate::text_index::Haystack;

/// The states after so many characters of a form are kept for the next, which mostly starts alike.
const KEPT_STATES: usize = 64;

pub(crate) trait WordTest {
    type State: Clone;

    fn start(&self) -> Self::State;
    /// `None` if no word that goes on like this can pass.
    fn step(&self, state: &Self::State, unit: char) -> Option<Self::State>;
    fn passes(&self, state: &Self::State) -> bool;

    /// Whether a word passes however it goes on.
    fn is_settled(&self, _state: &Self::State) -> bool {
        false
    }

    fn accepts(&self, mut units: impl Iterator<Item = char>) -> bool {
        units
            .try_fold(self.start(), |state, unit| self.step(&state, unit))
            .is_some_and(|state| self.passes(&state))
    }
}

/// Hands over each word that passes, as it is spelled, with its frequency. That is zero for one
/// which stands only outside the haystack.
pub(crate) fn walk<'s, T: WordTest>(
    haystack: Haystack<'s>,
    folding: &Folding,
    test: &T,
    mut visit: impl FnMut(&'s str, u64),
) {
    let lexicon = haystack.lexicon();
    // The state after so many bytes of the last form.
    let (mut states, mut last) = (vec![(0, test.start())], "");
    let Range { start: mut form, end } = lexicon.forms();
    while form < end {
        stop::step();
        if lexicon.words_in(form) > 1 {
            form += 1;
            continue;
        }
        let spelling = lexicon.spelling(form);
        let shared =
            last.bytes().zip(spelling.bytes()).take_while(|(one, other)| one == other).count();
        states.truncate(states.partition_point(|(read, _)| *read <= shared));
        last = spelling;
        match read_on(spelling, folding, test, &mut states) {
            Ok(true) => visit(spelling, haystack.word_count(form)),
            // Forms that differ only in case are mingled, so a test that tells them apart can skip none.
            Err(read) if !folding.case_sensitive => {
                form = haystack.letter_suffixes.form_after_all_with(form, &spelling[..read]);
                continue;
            }
            _ => {}
        }
        form += 1;
    }
}

/// Whether a word passes; or after how many of its bytes no word can.
fn read_on<T: WordTest>(
    spelling: &str,
    folding: &Folding,
    test: &T,
    states: &mut Vec<(usize, T::State)>,
) -> Result<bool, usize> {
    let (mut read, mut state) = states[states.len() - 1].clone();
    for c in spelling[read..].chars() {
        if test.is_settled(&state) {
            break;
        }
        read += c.len_utf8();
        let next = folding.fold(c).iter().try_fold(state, |state, &unit| test.step(&state, unit));
        state = next.ok_or(read)?;
        if states.len() < KEPT_STATES {
            states.push((read, state.clone()));
        }
    }
    Ok(test.passes(&state))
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

    fn is_settled(&self, read: &usize) -> bool {
        self.passes(read)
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
