//! Walks a word list with a test that reads folded characters, and leaves a branch as soon as the test fails.

use fst::{Automaton, IntoStreamer, Streamer};

use crate::Result;
use crate::segment::Segment;
use crate::text::Folding;

pub(crate) trait WordTest {
    type State: Clone;

    fn start(&self) -> Self::State;
    /// `None` if no word that goes on like this can pass.
    fn step(&self, state: &Self::State, unit: char) -> Option<Self::State>;
    fn passes(&self, state: &Self::State) -> bool;
}

/// Hands over each form that passes, as it is spelled, with its frequency.
pub(crate) fn walk(
    segment: &Segment,
    folding: &Folding,
    test: &impl WordTest,
    mut visit: impl FnMut(&str, u64),
) -> Result<()> {
    let mut forms =
        segment.vocabulary.get(&segment.file)?.search(Decoder { folding, test }).into_stream();
    while let Some((form, count)) = forms.next() {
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
