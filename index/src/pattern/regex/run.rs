//! Runs an automaton from every start at once, so that each character is read once.
//!
//! Of two starts that reach one state only the earlier goes on: any later match of the other would lie within its own.

use std::ops::Range;

use regex_automata::Anchored;
use regex_automata::dfa::Automaton;
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;

use super::Regex;
use crate::stop;
use crate::text::chars::is_mark;
use crate::text::words::{byte_at, char_at, is_gap, previous, skip_while, starts_word};
use crate::text::{SEPARATOR, TERMINATOR};

pub(super) struct Run<'a> {
    regex: &'a Regex,
    /// At the start of a context, after a separator, and within a word.
    first_states: [Option<StateID>; 3],
    /// Each with where it started, the earliest first.
    threads: Vec<(StateID, usize)>,
    /// For each state, the last step that reached it.
    reached: Vec<u64>,
    step: u64,
    /// In order, and none within another.
    pub found: Vec<Range<u32>>,
}

impl<'a> Run<'a> {
    pub fn new(regex: &'a Regex) -> Self {
        let first_state = |before| {
            regex
                .dfa
                .start_state(&start::Config::new().anchored(Anchored::Yes).look_behind(before))
                .ok()
        };
        let first_states = [None, Some(SEPARATOR), Some(b'a')].map(first_state);
        Run {
            regex,
            first_states,
            threads: Vec::new(),
            reached: Vec::new(),
            step: 0,
            found: Vec::new(),
        }
    }

    /// Ranges of one text come in order, unless `found` is emptied between them.
    pub fn read(&mut self, text: &[u8], window: Range<usize>) {
        let whole_words = self.regex.whole_words;
        let (mut at, mut before) = (window.start, byte_at(text, window.start.wrapping_sub(1)));
        // The automaton reports a match one character late.
        while at <= window.end {
            stop::steps(1 + self.threads.len());
            let (c, next) = char_at(text, at);
            if c == TERMINATOR as char {
                self.end_context(text, at);
                before = TERMINATOR;
            } else if c != SEPARATOR as char || before != SEPARATOR {
                for (place, &unit) in self.regex.folding.fold(c).iter().enumerate() {
                    if at < window.end
                        && (!whole_words
                            || (place == 0
                                && unit != ' '
                                && (is_gap(before) || starts_word(text, at))))
                    {
                        let kind = usize::from(before != TERMINATOR) + usize::from(!is_gap(before));
                        self.threads.extend(self.first_states[kind].map(|state| (state, at)));
                    }
                    if let Some(start) = self.advance(unit).filter(|_| place == 0 || !whole_words) {
                        self.record(text, start, if place == 0 { at } else { next });
                    }
                    before = if unit == ' ' { SEPARATOR } else { b'a' };
                }
            }
            at = next;
        }
        self.threads.clear();
    }

    /// Returns the earliest start of a match that ended before this unit.
    #[inline]
    fn advance(&mut self, unit: char) -> Option<usize> {
        let (dfa, mut buffer, mut matched) = (&self.regex.dfa, [0; 4], None);
        let bytes = unit.encode_utf8(&mut buffer).as_bytes();
        self.step += 1;
        self.threads.retain_mut(|(state, start)| {
            *state = dfa.next_state(*state, bytes[0]);
            matched = matched.or(dfa.is_match_state(*state).then_some(*start));
            *state = bytes[1..].iter().fold(*state, |state, &byte| dfa.next_state(state, byte));
            if dfa.is_dead_state(*state) {
                return false;
            }
            let number = state.as_usize() >> dfa.stride2();
            if number >= self.reached.len() {
                self.reached.resize(number + 1, 0);
            }
            std::mem::replace(&mut self.reached[number], self.step) != self.step
        });
        matched
    }

    fn end_context(&mut self, text: &[u8], at: usize) {
        let dfa = &self.regex.dfa;
        let matched = self
            .threads
            .drain(..)
            .find(|(state, _)| dfa.is_match_state(dfa.next_eoi_state(*state)));
        if let Some((_, start)) = matched {
            self.record(text, start, at);
        }
    }

    /// The automaton never sees the disregarded letters with which a word such as `ʿAli` starts.
    fn with_half_rings(&self, text: &[u8], mut start: usize) -> usize {
        while !starts_word(text, start) {
            let before = previous(text, start);
            let (c, _) = char_at(text, before);
            if is_mark(c) || !self.regex.folding.disregards(c) {
                break;
            }
            start = before;
        }
        start
    }

    fn record(&mut self, text: &[u8], start: usize, end: usize) {
        let start = start + usize::from(byte_at(text, start) == SEPARATOR);
        let end = end.saturating_sub(usize::from(byte_at(text, end.wrapping_sub(1)) == SEPARATOR));
        if start >= end
            || (self.regex.whole_words && !is_gap(byte_at(text, end)) && !starts_word(text, end))
        {
            return;
        }
        let start = if self.regex.whole_words { self.with_half_rings(text, start) } else { start };
        let span = start as u32..skip_while(text, end, is_mark) as u32;
        while self.found.pop_if(|last| span.start <= last.start && last.end <= span.end).is_some() {
        }
        if self.found.last().is_none_or(|last| last.end < span.end) {
            self.found.push(span);
        }
    }
}
