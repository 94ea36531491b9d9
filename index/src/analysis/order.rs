//! Sorts matches by their words, as a dictionary would: without regard to case or accents.

use std::cell::Cell;
use std::iter::successors;
use std::ops::Range;

use foldhash::HashMap;

use crate::offset::Slot;
use crate::stop;
use crate::text::words::{byte_at, char_at, previous_word, word_end};
use crate::text::{Folded, Folding, SEPARATOR, TERMINATOR};
use crate::text_index::{Excerpt, Stream};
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
    excerpt: Excerpt,
}

impl<'i> Search<'i> {
    /// The first `needed` of its matches in an order.
    pub fn sorted(&self, order: Order, needed: usize) -> Vec<Hit<'i>> {
        let hits: Vec<Hit> = self.hits().collect();
        let folding = self.pattern.case_blind.ignoring_accents();
        let mut keys = Keys {
            order,
            folding,
            folded: HashMap::default(),
            key: Vec::new(),
            excerpt: Excerpt::default(),
        };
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
        let in_reading = hit.via().and_then(|_| hit.in_readings(KEY_LEN).next());
        let (len, mut excerpt) = (depth + CHUNK, std::mem::take(&mut self.excerpt));
        let (text, matched) = match &in_reading {
            Some(own) => (&own.text.bytes, own.range.clone()),
            None => {
                let stream = &hit.document.segment().main.stream;
                let slots = stream.slots_at(&hit.text);
                stream.read(&self.with_enough(stream, slots, len), &mut excerpt);
                (&excerpt.bytes, excerpt.local(&hit.text))
            }
        };
        let (start, end) = (matched.start.index(), matched.end.index());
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
        self.excerpt = excerpt;
        self.key.resize(len, 0);
        self.key[depth..].try_into().map_or(0, u128::from_be_bytes)
    }

    /// Some slots, and on the side that is compared as many more as make a key so long.
    fn with_enough(&self, stream: &Stream, slots: Range<Slot>, len: usize) -> Range<Slot> {
        // Only ASCII is sure to fill the key with as many bytes as it has.
        let filled = Cell::new(0);
        let is_enough = |form| {
            filled.set(
                filled.get()
                    + 1
                    + stream.lexicon.bytes(form).iter().filter(|byte| byte.is_ascii()).count(),
            );
            filled.get() > len
        };
        stream.widened(slots, if self.order == Order::Left { [1, 0] } else { [0, 1] }, is_enough)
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
