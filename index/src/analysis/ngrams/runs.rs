//! Reads the runs of a text, each with a hash that is the same for all its spellings.
//!
//! Different runs may share a hash. That costs time, and never changes a count.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::NgramOptions;
use super::passages::Batch;
use crate::analysis::word_key::{EACH_BYTE, Word, pack, packed};
use crate::offset::TextOffset;
use crate::text::{Folding, SEPARATOR};
use crate::text_index::{Lexicon, StoredWord};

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

/// One of the latest words.
struct Latest {
    start: TextOffset,
    /// In the lexicon's text.
    spelling: Range<usize>,
    number_before: u64,
}

/// The words that were read last.
pub(super) struct Run<'r> {
    ring: &'r [Latest; RING],
    words: Range<usize>,
    lexicon: &'r Lexicon,
}

impl Run<'_> {
    /// Makes `text` its normalised text.
    pub fn spell(&self, text: &mut Vec<u8>) {
        text.clear();
        let mut end = None;
        for word in self.words.clone().map(|number| &self.ring[number % RING]) {
            text.extend(end.filter(|&end| end < word.start).map(|_| SEPARATOR));
            text.extend_from_slice(
                self.lexicon.text.get(word.spelling.clone()).unwrap_or_default(),
            );
            end = Some(word.start + word.spelling.len() as u32);
        }
    }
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

    /// Hands over the hash and the words of each run that has no stop word.
    #[inline]
    pub fn read(&mut self, batch: &Batch, mut visit: impl FnMut(u64, Run)) {
        // The words' hashes are the digits of one long number, and a run's hash is its last few.
        let (lexicon, length) = (&batch.stream.lexicon, self.length);
        let shift = BASE.wrapping_pow(length as u32);
        let (mut number, mut read) = (0u64, 0usize);
        let mut ring =
            [const { Latest { start: TextOffset(0), spelling: 0..0, number_before: 0 } }; RING];
        for passage in &batch.passages {
            let mut unbroken = 0;
            batch.stream.for_each_word(passage, |word| {
                let (hash, is_stop_word) = self.look_up(lexicon, &word);
                if word.opens_context {
                    unbroken = 0;
                }
                unbroken = if is_stop_word { 0 } else { unbroken + 1 };
                ring[read % RING] =
                    Latest { start: word.start, spelling: word.spelling, number_before: number };
                number = number.wrapping_mul(BASE).wrapping_add(hash);
                read += 1;
                if unbroken >= length {
                    let before = ring[(read - length) % RING].number_before;
                    let run = Run { ring: &ring, words: read - length..read, lexicon };
                    visit(number.wrapping_sub(before.wrapping_mul(shift)), run);
                }
            });
        }
    }

    #[inline]
    fn look_up(&mut self, lexicon: &Lexicon, word: &StoredWord) -> (u64, bool) {
        let is_ascii = |packed: &u128| packed & (EACH_BYTE * 0x80) == 0;
        if let Some(packed) =
            packed(lexicon, word).filter(|packed| self.hashes_ascii && is_ascii(packed))
        {
            let hash = hash_of(packed);
            if self.stop_words.is_empty() || !self.may_stop[filter_place(hash)] {
                return (hash, false);
            }
        }
        self.look_up_folded(Word::of(lexicon, word))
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
