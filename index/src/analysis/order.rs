//! Sorts matches by their words, as a dictionary would: without regard to case or accents.

use std::iter::successors;
use std::ops::Range;

use foldhash::HashMap;

use crate::offset::{Span, TextOffset};
use crate::stop;
use crate::text::words::{byte_at, char_at, previous, previous_word, word_end};
use crate::text::{Folded, Folding, SEPARATOR, TERMINATOR};
use crate::text_index::Stream;
use crate::{Hit, Search};

/// Matches are compared by so many bytes of text, and then by their places.
const KEY_LEN: usize = 64;
const CHUNK: usize = size_of::<u128>();

/// An order of matches.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// By document name and position.
    #[default]
    Document,
    /// By the word before, then the one before that, and so on.
    Left,
    /// By the text that follows.
    Right,
    /// By the match, and then by the text that follows.
    Match,
}

struct Keys {
    order: Order,
    folding: Folding,
    /// Taking accents off is slow.
    folded: HashMap<char, Folded>,
    key: Vec<u8>,
    text: Vec<u8>,
}

impl<'i> Search<'i> {
    /// The first `needed` of its matches in an order.
    pub fn sorted(&self, order: Order, needed: usize) -> Vec<Hit<'i>> {
        let hits: Vec<Hit> = self.hits().collect();
        let folding = self.pattern.case_blind.ignoring_accents();
        let mut keys =
            Keys { order, folding, folded: HashMap::default(), key: Vec::new(), text: Vec::new() };
        let mut places: Vec<(u128, usize)> = (0..hits.len()).map(|place| (0, place)).collect();
        keys.sort(&mut places, &hits, 0, needed);
        places
            .into_iter()
            .take(needed)
            .inspect(|_| stop::step())
            .map(|(_, place)| hits[place].clone())
            .collect()
    }
}

impl Keys {
    /// Sorts by one chunk of the keys, and each run of equals by the next.
    fn sort(&mut self, places: &mut [(u128, usize)], hits: &[Hit], depth: usize, needed: usize) {
        places.iter_mut().for_each(|(chunk, place)| *chunk = self.chunk(&hits[*place], depth));
        places.sort_unstable_by(stop::stepping(Ord::cmp));
        let mut done = 0;
        for run in places.chunk_by_mut(|one, next| one.0 == next.0) {
            let may_differ = run.len() > 1 && run[0].0 as u8 != 0 && depth + CHUNK < KEY_LEN;
            if may_differ && done < needed {
                self.sort(run, hits, depth + CHUNK, needed - done);
            }
            done += run.len();
        }
    }

    fn chunk(&mut self, hit: &Hit, depth: usize) -> u128 {
        stop::step();
        let len = depth + CHUNK;
        match hit.via().and_then(|_| hit.in_readings(KEY_LEN).next()) {
            Some(own) => self.make(&own.text.bytes, own.range.indexes(), len),
            None => self.make_of_stored(&hit.document.segment().main.stream, &hit.text, len),
        }
        self.key.resize(len, 0);
        self.key[depth..].try_into().map_or(0, u128::from_be_bytes)
    }

    /// How much text fills a key is not known beforehand, so more is read until it does.
    fn make_of_stored(&mut self, stream: &Stream, matched: &Range<TextOffset>, len: usize) {
        /// Whether a word ends at the match depends on its first character.
        const ONE_CHARACTER: u32 = 4;
        let (mut text, mut reach) = (std::mem::take(&mut self.text), len as u32 + len as u32 / 2);
        loop {
            let range = match self.order {
                Order::Left => matched.start - reach..matched.start + ONE_CHARACTER,
                Order::Right => matched.end..matched.end + reach,
                _ => matched.start..matched.end + reach,
            };
            text.clear();
            stream.append_text(&range, &mut text);
            // The last character may be cut.
            if self.order != Order::Left && text.last().is_some_and(|byte| !byte.is_ascii()) {
                text.truncate(previous(&text, text.len()));
            }
            let own = (matched.start - range.start) as usize..(matched.end - range.start) as usize;
            self.make(&text, own.clone(), len);
            let side =
                if self.order == Order::Left { text.get(..own.start) } else { text.get(own.end..) };
            let has_all = || side.is_some_and(|side| side.contains(&TERMINATOR));
            if self.key.len() >= len || has_all() || reach >= stream.text_len().0 {
                self.text = text;
                return;
            }
            reach = reach.saturating_mul(4);
        }
    }

    /// Makes the key, until it is `len` long.
    fn make(&mut self, text: &[u8], Range { start, end }: Range<usize>, len: usize) {
        self.key.clear();
        match self.order {
            Order::Document => {}
            Order::Right => self.push(text, end, usize::MAX, len),
            Order::Match => {
                self.push(text, start, end, len);
                // Below a separator, so that equal matches stay together.
                self.key.push(1);
                self.push(text, end, usize::MAX, len);
            }
            Order::Left => {
                for word in successors(previous_word(text, start), |&at| previous_word(text, at)) {
                    self.push(text, word, word_end(text, word).min(start), len);
                    self.key.push(SEPARATOR);
                    if self.key.len() >= len {
                        break;
                    }
                }
            }
        }
    }

    /// Adds folded text up to `end` or the end of the context, until the key is `len` long.
    fn push(&mut self, text: &[u8], mut at: usize, end: usize, len: usize) {
        while at < end && self.key.len() < len && byte_at(text, at) != TERMINATOR {
            let (c, next) = char_at(text, at);
            let units = if c.is_ascii() {
                self.folding.fold(c)
            } else {
                *self.folded.entry(c).or_insert_with(|| self.folding.fold(c))
            };
            for &unit in units.iter() {
                if unit.is_ascii() {
                    self.key.push(unit as u8)
                } else {
                    self.key.extend(unit.encode_utf8(&mut [0; 4]).bytes())
                }
            }
            at = next;
        }
    }
}
