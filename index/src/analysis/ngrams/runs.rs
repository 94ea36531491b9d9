//! Reads the runs of a text, each with a hash that is the same for all its spellings.
//!
//! Different runs may share a hash. That costs time, and never changes a count.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashSet;
use foldhash::quality::FixedState;

use super::NgramOptions;
use super::passages::Batch;
use crate::analysis::word_key::Word;
use crate::offset::{Slot, Span, TextOffset};
use crate::stop;
use crate::text::words::str_at;
use crate::text::{Folding, SEPARATOR};
use crate::text_index::Stream;

/// An odd number with evenly mixed bits.
const BASE: u64 = 0x94D0_49BB_1331_11EB;
/// So many of the latest words are remembered.
const RING: usize = (NgramOptions::MAX_LENGTH + 1).next_power_of_two();
/// In place of a word's hash: a stop word or the end of a context, which no run crosses.
const BREAK: u32 = 0;

pub(super) struct RunReader<'a> {
    length: usize,
    folding: &'a Folding,
    stop_words: &'a HashSet<&'a str>,
    /// For each segment, the hash of each form.
    hashes: Vec<OnceLock<Vec<u32>>>,
}

/// Where a run stands.
pub(super) enum Run {
    Forms(Range<Slot>),
    Text(Range<TextOffset>),
}

impl Run {
    /// Makes `text` its normalised text.
    pub fn spell(&self, stream: &Stream, text: &mut Vec<u8>) {
        text.clear();
        match self {
            Run::Text(range) => stream.append_text(range, text),
            Run::Forms(slots) => {
                for slot in slots.numbers() {
                    text.extend_from_slice(stream.lexicon.bytes(stream.form(Slot(slot))));
                    text.push(SEPARATOR);
                }
                text.pop();
            }
        }
    }
}

impl<'a> RunReader<'a> {
    pub fn new(
        length: usize,
        folding: &'a Folding,
        stop_words: &'a HashSet<&'a str>,
        segments: usize,
    ) -> Self {
        RunReader { length, folding, stop_words, hashes: vec![OnceLock::new(); segments] }
    }

    fn hash_of(&self, spelling: &str) -> u32 {
        stop::step();
        let folded = Word::new(spelling).folded(self.folding);
        if spelling.is_empty()
            || (!self.stop_words.is_empty() && self.stop_words.contains(folded.as_ref()))
        {
            return BREAK;
        }
        FixedState::default().hash_one(folded) as u32 | 1
    }

    /// Hands over the hash and the place of each run that has no stop word.
    #[inline]
    pub fn read(&self, batch: &Batch, mut visit: impl FnMut(u64, Run)) {
        let (stream, lexicon) = (batch.stream, &batch.stream.lexicon);
        let of_forms = self.hashes[batch.segment].get_or_init(|| {
            (0..lexicon.forms().end).map(|form| self.hash_of(lexicon.spelling(form))).collect()
        });
        let of_form = |form: u32| of_forms.get(form as usize).copied().unwrap_or(BREAK);
        for passage in &batch.passages {
            if let Some(slots) = stream.slots_of_words(passage) {
                let hashes = slots.numbers().map(|slot| of_form(stream.form(Slot(slot))));
                let slot = |word: usize| slots.start + word as u32;
                self.roll(hashes, |hash, words| {
                    visit(hash, Run::Forms(slot(words.start)..slot(words.end)))
                });
                continue;
            }
            let mut all = Vec::new();
            stream.for_each_word(passage, |word| {
                all.extend(word.opens_context.then_some((BREAK, word.start..word.start)));
                let hash = word.form.map_or_else(
                    || self.hash_of(str_at(&lexicon.text, word.spelling.clone())),
                    of_form,
                );
                all.push((hash, word.start..word.start + word.spelling.len() as u32));
            });
            self.roll(all.iter().map(|(hash, _)| *hash), |hash, words| {
                visit(hash, Run::Text(all[words.start].1.start..all[words.end - 1].1.end));
            });
        }
    }

    /// The words' hashes are the digits of one long number, and a run's hash is its last few.
    #[inline]
    fn roll(
        &self,
        hashes: impl ExactSizeIterator<Item = u32>,
        mut visit: impl FnMut(u64, Range<usize>),
    ) {
        stop::steps(hashes.len());
        let (length, shift) = (self.length, BASE.wrapping_pow(self.length as u32));
        let (mut number, mut unbroken, mut ring) = (0u64, 0, [0u64; RING]);
        for (word, hash) in hashes.enumerate() {
            unbroken = if hash == BREAK { 0 } else { unbroken + 1 };
            ring[word % RING] = number;
            number = number.wrapping_add(hash.into()).wrapping_mul(BASE);
            if unbroken >= length {
                let first = word + 1 - length;
                visit(number.wrapping_sub(ring[first % RING].wrapping_mul(shift)), first..word + 1);
            }
        }
    }
}
