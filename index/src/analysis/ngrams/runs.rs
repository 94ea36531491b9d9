//! Reads the runs of a text, each with a hash that is the same for all its spellings.
//!
//! Different runs may share a hash. That costs time, and never changes a count.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::NgramOptions;
use super::passages::Batch;
use crate::analysis::scan::{EACH_BYTE, Token, Word, for_each_token, pack};
use crate::offset::TextOffset;
use crate::text::words::byte_at;
use crate::text::{Folding, SEPARATOR, TERMINATOR};

/// Odd numbers with evenly mixed bits.
const MIXERS: [u64; 2] = [0x9E37_79B9_7F4A_7C15, 0xBF58_476D_1CE4_E5B9];
const BASE: u64 = 0x94D0_49BB_1331_11EB;
/// So many of the latest words are remembered.
const RING: usize = (NgramOptions::MAX_LENGTH + 1).next_power_of_two();
/// So many top bits of a hash tell that most words are no stop words.
const FILTER_BITS: u32 = 15;

#[derive(Clone)]
pub(super) struct RunReader<'a> {
    length: usize,
    folding: &'a Folding,
    /// Whether an ASCII word has the hash of its folded form as it stands.
    hashes_ascii: bool,
    stop_words: &'a HashSet<&'a str>,
    may_stop: Vec<bool>,
    /// For the spellings that had to be folded, the hash and whether it is a stop word.
    known: HashMap<Word, (u64, bool)>,
}

/// Makes ASCII capitals small, and changes some other bytes too.
#[inline]
fn without_case(packed: u128) -> u128 {
    packed | (packed & (EACH_BYTE * 0x40)) >> 1
}

#[inline]
fn hash_of(packed: u128) -> u64 {
    let packed = without_case(packed);
    let product =
        u128::from(packed as u64 ^ MIXERS[0]) * u128::from((packed >> 64) as u64 ^ MIXERS[1]);
    (product as u64 ^ (product >> 64) as u64).wrapping_mul(BASE)
}

#[inline]
fn filter_place(hash: u64) -> usize {
    (hash >> (u64::BITS - FILTER_BITS)) as usize
}

impl<'a> RunReader<'a> {
    pub fn new(length: usize, folding: &'a Folding, stop_words: &'a HashSet<&'a str>) -> Self {
        let hashes_ascii = (SEPARATOR..=b'~').all(|byte| {
            let folded = folding.fold_ascii(byte);
            folded.is_ascii() && without_case(byte.into()) == without_case(folded.into())
        });
        let mut may_stop = vec![false; 1 << FILTER_BITS];
        for word in stop_words {
            may_stop[filter_place(hash_of(pack(word)))] = true;
        }
        RunReader { length, folding, hashes_ascii, stop_words, may_stop, known: HashMap::default() }
    }

    /// Hands over the hash and the place of each run that has no stop word.
    #[inline]
    pub fn read(&mut self, batch: &Batch, mut visit: impl FnMut(u64, Range<TextOffset>)) {
        // The words' hashes are the digits of one long number, and a run's hash is its last few.
        let (text, length) = (batch.text, self.length);
        let shift = BASE.wrapping_pow(length as u32);
        let (mut number, mut read) = (0u64, 0usize);
        let mut ring = [(TextOffset(0), 0u64); RING];
        for passage in &batch.passages {
            let mut unbroken = 0;
            for_each_token(text, passage, |token| {
                let (hash, is_stop_word) = self.look_up(text, &token);
                if byte_at(text, (token.range.start - 1).index()) == TERMINATOR {
                    unbroken = 0;
                }
                unbroken = if is_stop_word { 0 } else { unbroken + 1 };
                ring[read % RING] = (token.range.start, number);
                number = number.wrapping_mul(BASE).wrapping_add(hash);
                read += 1;
                if unbroken >= length {
                    let (start, before) = ring[(read - length) % RING];
                    visit(number.wrapping_sub(before.wrapping_mul(shift)), start..token.range.end);
                }
            });
        }
    }

    #[inline]
    fn look_up(&mut self, text: &[u8], token: &Token) -> (u64, bool) {
        if let Some(packed) = token.packed.filter(|_| self.hashes_ascii) {
            let hash = hash_of(packed);
            if self.stop_words.is_empty() || !self.may_stop[filter_place(hash)] {
                return (hash, false);
            }
        }
        self.look_up_folded(Word::of(text, token))
    }

    fn look_up_folded(&mut self, spelling: Word) -> (u64, bool) {
        if let Some(&known) = self.known.get(&spelling) {
            return known;
        }
        let folded = spelling.folded(self.folding);
        let found = (hash_of(pack(folded.as_ref())), self.stop_words.contains(folded.as_ref()));
        self.known.insert(spelling, found);
        found
    }
}
