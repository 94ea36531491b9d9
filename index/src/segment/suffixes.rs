//! The suffix array of a segment's text.
//!
//! Suffixes are sorted by their *sort keys*, the text with case folded, so that the usual case-blind
//! search is one binary search. Only suffixes that start with a word character are kept. They form two
//! sorted runs, those that start a word and then the others, so a search for words reads only the first.
//! The paratext has two runs of its own after those, so leaving it out costs nothing. Variants have none.

use std::cmp::Ordering;
use std::fmt::Display;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use bytes::Bytes;
use libsais::SuffixArrayConstruction;

use super::spellings::KnownSpellings;
use super::{Paratext, Spellings};
use crate::layout::Zone;
use crate::store::{
    BitWriter, Container, ContainerWriter, Packed, columns, partition_point, scratch,
};
use crate::text::chars::{fold_case, is_mark};
use crate::text::words::{byte_at, char_at, is_continuation, is_gap};
use crate::text::{Folding, WordStarts};
use crate::{Error, Result};

/// The first bytes of every so many suffixes stand in a table, which spares a search most of its page faults.
const SAMPLE_STEP: u32 = 256;
const SAMPLE_LEN: usize = 8;

columns!(
    "suffixes",
    AlphabetWriter,
    Alphabet {
        /// The characters beyond ASCII that the text holds, in order.
        characters,
        /// The key of each. Stored, so that the order never depends on a reader's version of Unicode.
        keys,
    }
);

/// A character's key has its length in UTF-8, so that offsets are the same in the text and in its keys.
fn key_of(c: char) -> char {
    let folded = fold_case(c);
    if folded.len_utf8() == c.len_utf8() && !is_mark(c) { folded } else { c }
}

fn offset_width(text: &[u8]) -> u32 {
    usize::BITS - text.len().leading_zeros()
}

pub(super) fn write(
    text: &str,
    starts: &WordStarts,
    zone_at: impl Fn(usize) -> Zone,
    out: &mut ContainerWriter,
) -> Result<()> {
    let unsorted =
        |cause: &dyn Display| Error::Limit(format!("the text could not be sorted ({cause})"));
    let [keys, order] = [1, size_of::<i32>()]
        .map(|size| scratch(text.len() * size).map_err(|cause| unsorted(&cause)));
    let (mut keys, mut order) = (keys?, order?);
    let (alphabet, order) =
        (write_keys(text, &mut keys), bytemuck::cast_slice_mut::<u8, i32>(&mut order));
    let sorting = SuffixArrayConstruction::for_text(&keys[..]).in_borrowed_buffer(order);
    sorting.single_threaded().run().map_err(|cause| unsorted(&cause))?;

    // The first byte decides which suffixes are kept, so they lie in two stretches of the order.
    let stretch = |is_before: fn(u8) -> bool, is_within: fn(u8) -> bool| {
        let place = |test: fn(u8) -> bool| order.partition_point(|&at| test(keys[at as usize]));
        place(is_before)..place(is_within)
    };
    let kept = [
        stretch(is_gap, |byte| byte.is_ascii()),
        stretch(|byte| byte.is_ascii() || is_continuation(byte), |_| true),
    ];
    // Each offset is written to both runs and kept in one, since a branch here is unpredictable.
    let (mut first_run, mut first_len, mut second_len) = (vec![0; starts.count() + 1], 0, 0);
    let (mut paratext_starts, mut paratext_others) = (Vec::new(), Vec::new());
    for place in kept.into_iter().flatten() {
        let at = order[place];
        let starts_word = starts.has(at as usize);
        let zone = zone_at(at as usize);
        if zone != Zone::Body {
            let run = if starts_word { &mut paratext_starts } else { &mut paratext_others };
            run.extend((zone == Zone::Paratext).then_some(at));
            continue;
        }
        (first_run[first_len], order[second_len]) = (at, at);
        first_len += usize::from(starts_word);
        second_len += usize::from(!starts_word);
    }

    let runs = [&first_run[..first_len], &order[..second_len], &paratext_starts, &paratext_others];
    let (width, len) = (offset_width(&keys), runs.iter().map(|run| run.len()).sum::<usize>());
    let all = || runs.into_iter().flatten();
    let sample = |&at: &i32| (at as usize..).take(SAMPLE_LEN).map(|at| byte_at(&keys, at));
    let samples: Vec<u8> = all().step_by(SAMPLE_STEP as usize).flat_map(sample).collect();
    drop(keys);
    let mut offsets = BitWriter::with_capacity(len * width as usize);
    all().for_each(|&at| offsets.push(at as u32, width));
    out.counted("suffixes", &offsets.finish(), len as u32)?;
    out.bytes("suffixes.samples", &samples)?;
    out.meta("suffixes.runs", &runs.map(|run| run.len() as u32))?;
    alphabet.write(out)
}

fn write_keys(text: &str, keys: &mut [u8]) -> AlphabetWriter {
    keys.iter_mut().zip(text.bytes()).for_each(|(key, byte)| *key = byte.to_ascii_lowercase());
    let mut seen = foldhash::HashMap::default();
    let mut at = 0;
    while at < text.len() {
        if keys[at..].first_chunk::<16>().is_some_and(|chunk| chunk.is_ascii()) {
            at += 16;
            continue;
        }
        let (c, next) = char_at(text.as_bytes(), at);
        if !c.is_ascii() {
            seen.entry(c).or_insert_with(|| key_of(c)).encode_utf8(&mut keys[at..]);
        }
        at = next;
    }
    let mut seen: Vec<(u32, u32)> =
        seen.into_iter().map(|(c, key)| (c.into(), key.into())).collect();
    seen.sort_unstable();
    let (characters, their_keys) = seen.into_iter().unzip();
    AlphabetWriter { characters, keys: their_keys }
}

/// The suffixes of one zone: those that start a word, and the others.
pub(crate) struct Runs {
    pub word_starts: Range<u32>,
    pub others: Range<u32>,
}

pub(crate) struct Suffixes {
    text: Bytes,
    offsets: Packed,
    samples: Bytes,
    runs: [Runs; 2],
    alphabet: Alphabet,
    /// The characters beyond ASCII that differ from their keys.
    folded: OnceLock<Vec<(char, char)>>,
    spellings: KnownSpellings,
}

impl Suffixes {
    pub(super) fn open(file: &Container, text: Bytes) -> Result<Self> {
        let (bytes, len) = file.counted("suffixes")?;
        let mut end = 0u32;
        let [word_starts, others, paratext_starts, paratext_others] =
            file.meta::<[u32; 4]>("suffixes.runs")?.map(|run_len| {
                let start = end;
                end = end.saturating_add(run_len).min(len);
                start..end
            });
        Ok(Suffixes {
            offsets: Packed { bytes, width: offset_width(&text) },
            samples: file.bytes("suffixes.samples")?,
            runs: [
                Runs { word_starts, others },
                Runs { word_starts: paratext_starts, others: paratext_others },
            ],
            alphabet: Alphabet::open(file)?,
            folded: OnceLock::new(),
            spellings: Default::default(),
            text,
        })
    }

    pub fn runs(&self, paratext: Paratext) -> &[Runs] {
        if paratext == Paratext::With { &self.runs } else { &self.runs[..1] }
    }

    pub fn spellings(&self, case_blind: &Folding) -> Arc<Spellings> {
        let make = || Spellings::new(self.alphabet().map(|(_, key)| key), case_blind);
        self.spellings.get_or_make(case_blind, make)
    }

    /// The characters beyond ASCII that the text holds, each with its key.
    fn alphabet(&self) -> impl Iterator<Item = (char, char)> {
        let Alphabet { characters, keys } = &self.alphabet;
        (0..characters.len())
            .filter_map(|i| char::from_u32(characters.get(i)).zip(char::from_u32(keys.get(i))))
    }

    #[inline]
    fn key(&self, c: char) -> char {
        if c.is_ascii() {
            return c.to_ascii_lowercase();
        }
        let folded =
            self.folded.get_or_init(|| self.alphabet().filter(|(c, key)| c != key).collect());
        folded.binary_search_by_key(&c, |&(c, _)| c).map_or(c, |place| folded[place].1)
    }

    /// Compares the keys of a suffix, from byte `depth` on, with as many keys as are given.
    fn compare(&self, suffix: u32, depth: usize, keys: &str) -> Ordering {
        let mut at = self.offsets.get(suffix) as usize + depth;
        for key in keys.chars() {
            let (c, next) = char_at(&self.text, at);
            match self.key(c).cmp(&key) {
                Ordering::Equal => at = next,
                unequal => return unequal,
            }
        }
        Ordering::Equal
    }

    /// The part of `range` in which the first suffix must lie whose sample fails `holds`.
    fn bracket(
        &self,
        range: &Range<u32>,
        keys: &str,
        holds: impl Fn(Ordering) -> bool,
    ) -> Range<u32> {
        // As numbers, a sample and the keys are compared without a call.
        let (mut prefix, mut mask, len) =
            ([0; SAMPLE_LEN], [0; SAMPLE_LEN], keys.len().min(SAMPLE_LEN));
        prefix[..len].copy_from_slice(&keys.as_bytes()[..len]);
        mask[..len].fill(u8::MAX);
        let (prefix, mask) = (u64::from_be_bytes(prefix), u64::from_be_bytes(mask));
        let (all, _) = self.samples.as_chunks::<SAMPLE_LEN>();
        let sample = |index: u32| {
            all.get(index as usize).map_or(0, |&bytes| u64::from_be_bytes(bytes) & mask)
        };
        let samples = range.start.div_ceil(SAMPLE_STEP)..range.end.div_ceil(SAMPLE_STEP);
        let first = partition_point(samples, |index| holds(sample(index).cmp(&prefix)));
        (first.saturating_sub(1) * SAMPLE_STEP).max(range.start)
            ..first.saturating_mul(SAMPLE_STEP).min(range.end)
    }

    /// Of suffixes that share the first `depth` bytes of `keys`, the first whose order against them fails `holds`.
    fn first_failing(
        &self,
        range: Range<u32>,
        keys: &str,
        depth: usize,
        holds: impl Fn(Ordering) -> bool,
    ) -> u32 {
        let within = if depth >= SAMPLE_LEN {
            range
        } else if keys.len() <= SAMPLE_LEN {
            self.bracket(&range, keys, &holds)
        } else {
            // The samples cannot tell apart the suffixes that share all of their bytes.
            self.bracket(&range, keys, Ordering::is_lt).start
                ..self.bracket(&range, keys, Ordering::is_le).end
        };
        let rest = &keys[depth..];
        partition_point(within, |suffix| holds(self.compare(suffix, depth, rest)))
    }

    /// Of suffixes that share the first `depth` bytes of `keys`, those that start with all of it.
    pub fn narrow(&self, range: Range<u32>, keys: &str, depth: usize) -> Range<u32> {
        let start = self.first_failing(range.clone(), keys, depth, Ordering::is_lt);
        if start >= range.end || self.compare(start, depth, &keys[depth..]).is_ne() {
            return start..start;
        }
        start..self.end_of(start..range.end, keys, depth)
    }

    /// Where [`Suffixes::narrow`] would end, at half its cost.
    pub fn end_of(&self, range: Range<u32>, keys: &str, depth: usize) -> u32 {
        self.first_failing(range, keys, depth, Ordering::is_le)
    }

    /// Of suffixes that share `depth` bytes, the first whose next key is at least `key`.
    pub fn first_from(&self, range: Range<u32>, depth: usize, key: char) -> u32 {
        let mut buffer = [0; 4];
        let key = key.encode_utf8(&mut buffer);
        partition_point(range, |suffix| self.compare(suffix, depth, key).is_lt())
    }

    /// The text offset of each suffix.
    pub fn offsets(&self, range: &Range<u32>) -> impl Iterator<Item = u32> {
        range.clone().map(|suffix| self.offsets.get(suffix))
    }
}
