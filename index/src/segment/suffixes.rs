//! The suffix array of a segment's text.
//!
//! Suffixes are sorted by their *keys*, the text with case folded, so that the usual case-blind
//! search is one binary search. Only suffixes that start with a word character are kept, and one bit
//! for each says whether it starts a word.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::OnceLock;

use bytes::Bytes;
use libsais::SuffixArrayConstruction;

use crate::store::{
    BitWriter, Container, ContainerWriter, Packed, RankedBits, columns, partition_point,
};
use crate::text::chars::{fold_case, is_mark};
use crate::text::words::{byte_at, char_at, is_letter_start, starts_word};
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

pub(super) fn write(text: &str, out: &mut ContainerWriter) -> Result<()> {
    let (keys, alphabet) = keys_of(text);
    let order =
        SuffixArrayConstruction::for_text(&keys).in_owned_buffer32().single_threaded().run();
    let order = order
        .map_err(|cause| Error::Limit(format!("the text could not be sorted ({cause})")))?
        .into_vec();

    // Two bits for each offset stay in the cache, where the text itself would not.
    let text = text.as_bytes();
    let kind =
        |at: usize| if is_letter_start(text, at) { 1 + u8::from(starts_word(text, at)) } else { 0 };
    let kinds: Vec<u8> = (0..text.len())
        .step_by(4)
        .map(|at| (0..4).map(|i| kind(at + i) << (2 * i)).sum())
        .collect();

    let width = offset_width(text);
    let mut offsets = BitWriter::with_capacity(text.len() * width as usize);
    let mut word_starts = BitWriter::with_capacity(text.len());
    let mut samples = Vec::new();
    let mut len = 0u32;
    for at in order.into_iter().map(|at| at as usize) {
        let kind = kinds[at / 4] >> (at % 4 * 2) & 3;
        if kind != 0 {
            if len.is_multiple_of(SAMPLE_STEP) {
                samples.extend((at..at + SAMPLE_LEN).map(|at| byte_at(&keys, at)));
            }
            offsets.push(at as u32, width);
            word_starts.push(u32::from(kind >> 1), 1);
            len += 1;
        }
    }
    let mut word_starts = word_starts.finish();
    word_starts.resize(word_starts.len().next_multiple_of(8), 0);
    out.counted("suffixes", &offsets.finish(), len)?;
    out.bytes("suffixes.samples", &samples)?;
    out.bytes("suffixes.word_starts", &word_starts)?;
    out.column("suffixes.word_ranks", &RankedBits::ranks_of(&word_starts))?;
    alphabet.write(out)
}

fn keys_of(text: &str) -> (Vec<u8>, AlphabetWriter) {
    let mut keys = text.as_bytes().to_ascii_lowercase();
    let mut seen = foldhash::HashMap::default();
    for (at, c) in text.char_indices().filter(|(_, c)| !c.is_ascii()) {
        seen.entry(c).or_insert_with(|| key_of(c)).encode_utf8(&mut keys[at..]);
    }
    let mut seen: Vec<(u32, u32)> =
        seen.into_iter().map(|(c, key)| (c.into(), key.into())).collect();
    seen.sort_unstable();
    let (characters, their_keys) = seen.into_iter().unzip();
    (keys, AlphabetWriter { characters, keys: their_keys })
}

pub(crate) struct Suffixes {
    text: Bytes,
    len: u32,
    offsets: Packed,
    samples: Bytes,
    word_starts: RankedBits,
    alphabet: Alphabet,
    /// The characters beyond ASCII that differ from their keys.
    folded: OnceLock<Vec<(char, char)>>,
}

impl Suffixes {
    pub(super) fn open(file: &Container, text: Bytes) -> Result<Self> {
        let (bytes, len) = file.counted("suffixes")?;
        Ok(Suffixes {
            len,
            offsets: Packed { bytes, width: offset_width(&text) },
            samples: file.bytes("suffixes.samples")?,
            word_starts: RankedBits {
                bits: file.bytes("suffixes.word_starts")?,
                ranks: file.column("suffixes.word_ranks")?,
            },
            alphabet: Alphabet::open(file)?,
            folded: OnceLock::new(),
            text,
        })
    }

    pub fn all(&self) -> Range<u32> {
        0..self.len
    }

    /// The characters beyond ASCII that the text holds, each with its key.
    pub fn alphabet(&self) -> impl Iterator<Item = (char, char)> {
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
        prefix: &[u8],
        holds: impl Fn(Ordering) -> bool,
    ) -> Range<u32> {
        let samples = range.start.div_ceil(SAMPLE_STEP)..range.end.div_ceil(SAMPLE_STEP);
        let sample = |index: u32| {
            self.samples.get(index as usize * SAMPLE_LEN..).and_then(|s| s.get(..prefix.len()))
        };
        let first =
            partition_point(samples, |index| holds(sample(index).unwrap_or_default().cmp(prefix)));
        (first.saturating_sub(1) * SAMPLE_STEP).max(range.start)
            ..first.saturating_mul(SAMPLE_STEP).min(range.end)
    }

    /// Of suffixes that share the first `depth` bytes of `keys`, those that start with all of it.
    pub fn narrow(&self, range: Range<u32>, keys: &str, depth: usize) -> Range<u32> {
        let prefix = &keys.as_bytes()[..keys.len().min(SAMPLE_LEN)];
        let (mut starts, mut ends) = (range.clone(), range.clone());
        if depth < SAMPLE_LEN {
            (starts, ends) = (
                self.bracket(&range, prefix, Ordering::is_lt),
                self.bracket(&range, prefix, Ordering::is_le),
            );
            if keys.len() > SAMPLE_LEN {
                (starts.end, ends.start) = (ends.end, starts.start);
            }
        }
        let start =
            partition_point(starts, |suffix| self.compare(suffix, depth, &keys[depth..]).is_lt());
        ends.start = ends.start.max(start);
        start..partition_point(ends, |suffix| self.compare(suffix, depth, &keys[depth..]).is_le())
    }

    /// Of suffixes that share `depth` bytes, the first whose next key is at least `key`.
    pub fn first_from(&self, range: Range<u32>, depth: usize, key: char) -> u32 {
        let mut buffer = [0; 4];
        let key = key.encode_utf8(&mut buffer);
        partition_point(range, |suffix| self.compare(suffix, depth, key).is_lt())
    }

    pub fn count(&self, range: &Range<u32>, word_starts_only: bool) -> u32 {
        if word_starts_only { self.word_starts.count(range) } else { range.len() as u32 }
    }

    /// Hands over the text offset of each suffix.
    pub fn for_each(&self, range: &Range<u32>, word_starts_only: bool, mut visit: impl FnMut(u32)) {
        if word_starts_only {
            self.word_starts.for_each_one(range, |suffix| visit(self.offsets.get(suffix)));
        } else {
            range.clone().for_each(|suffix| visit(self.offsets.get(suffix)));
        }
    }
}
