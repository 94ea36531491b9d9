//! For each word suffix, the letter with which the word before it ends, in four bits.
//!
//! The substring `s a` starts at the end of any of a hundred thousand forms, so it cannot be looked up
//! from there. But the suffixes that start with `a` are one range, and this column says of sixteen
//! at a time which follow an `s`.

use std::cmp::Reverse;
use std::ops::Range;

use bytes::Bytes;
use foldhash::HashMap;

use super::frequencies::Totals;
use super::lexicon::{Form, LexiconWriter};
use crate::store::{Container, ContainerWriter, columns};
use crate::text::words::{char_at, previous};
use crate::{Result, stop};

/// Code 0 says that no word stands before. So many after it each stand for one of the text's commonest last letters.
const OWN_CODES: usize = 14;
const ANY_OTHER: LetterCode = LetterCode(OWN_CODES as u8 + 1);
const CODES_PER_WORD: u32 = u64::BITS / 4;
/// Times a code, this has that code in every place.
const EACH_CODE: u64 = u64::MAX / 0xF;

columns!(
    "word_suffixes",
    ColumnsWriter,
    Columns {
        /// For each code from 1 on, its sort key; the last code has none.
        last_letter,
        /// For each code from 1 on, how many words end with it.
        last_letter_count,
    }
);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LetterCode(u8);

impl LetterCode {
    /// Whether it stands for one letter alone.
    pub fn is_exact(self) -> bool {
        self != ANY_OTHER
    }
}

pub(super) fn write(
    lexicon: &LexiconWriter,
    stream: &[Form],
    totals: &Totals,
    sorted: &[u32],
    out: &mut ContainerWriter,
) -> Result<()> {
    let letters = Vec::from_iter((1..lexicon.len()).map(|form| {
        let keys = lexicon.keys_of(form);
        char_at(keys, previous(keys, keys.len())).0
    }));
    let mut counts = HashMap::<char, u32>::default();
    for (form, &letter) in (1..).zip(&letters) {
        let count = totals.iter().map(|totals| totals[form + 1] - totals[form]).sum::<u32>();
        *counts.entry(letter).or_default() += count;
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_unstable_by_key(|&(letter, count)| (Reverse(count), letter));
    let others = counts.split_off(counts.len().min(OWN_CODES));

    let code_of = |letter: &char| {
        counts.iter().position(|(own, _)| own == letter).map_or(ANY_OTHER.0, |at| at as u8 + 1)
    };
    let codes = Vec::from_iter([0].into_iter().chain(letters.iter().map(code_of)));
    // As bytes in the order of the stream, they are few enough to stay in the cache.
    let by_slot = Vec::from_iter(stream.iter().map(|&form| codes[form as usize]));
    let before = |&slot: &u32| by_slot[slot as usize - 1];
    let pair = |two: &[u32]| before(&two[0]) | two.get(1).map_or(0, before) << 4;
    let mut packed = Vec::from_iter(sorted.chunks(2).map(pair));
    packed.resize(packed.len().next_multiple_of(size_of::<u64>()), 0);
    out.bytes("word_suffixes.before", &packed)?;

    let (last_letter, mut last_letter_count): (Vec<u32>, Vec<u32>) =
        counts.iter().map(|&(letter, count)| (letter as u32, count)).unzip();
    last_letter_count.resize(OWN_CODES, 0);
    last_letter_count.push(others.iter().map(|(_, count)| count).sum());
    ColumnsWriter { last_letter, last_letter_count }.write(out)
}

pub(crate) struct LastLetters {
    codes: Bytes,
    columns: Columns,
}

impl LastLetters {
    pub(super) fn open(file: &Container) -> Result<Self> {
        Ok(LastLetters {
            codes: file.bytes("word_suffixes.before")?,
            columns: Columns::open(file)?,
        })
    }

    pub fn code_of(&self, key: char) -> LetterCode {
        let letters = &self.columns.last_letter;
        let own =
            (0..letters.len().min(OWN_CODES as u32)).find(|&at| letters.get(at) == key as u32);
        own.map_or(ANY_OTHER, |at| LetterCode(at as u8 + 1))
    }

    /// How many words end with it.
    pub fn frequency(&self, code: LetterCode) -> u64 {
        self.columns.last_letter_count.get(u32::from(code.0) - 1).into()
    }

    /// For every sixteen suffixes, the number of the first, and the lowest bit of each code that is the wanted one.
    #[inline]
    fn marks(&self, suffixes: &Range<u32>, code: LetterCode) -> impl Iterator<Item = (u32, u64)> {
        let (all, _) = self.codes.as_chunks::<{ size_of::<u64>() }>();
        let words = suffixes.start / CODES_PER_WORD..suffixes.end.div_ceil(CODES_PER_WORD);
        let own = all.get(words.start as usize..words.end as usize).unwrap_or_default();
        stop::steps(own.len());
        words.zip(own).map(move |(word, &bytes)| {
            let differences = u64::from_le_bytes(bytes) ^ (EACH_CODE * u64::from(code.0));
            let differences = differences | differences >> 2;
            (word * CODES_PER_WORD, !(differences | differences >> 1) & EACH_CODE)
        })
    }

    /// How many of some suffixes follow a word that ends with a code.
    pub fn count(&self, suffixes: &Range<u32>, code: LetterCode) -> u64 {
        let start = (suffixes.start.div_ceil(CODES_PER_WORD) * CODES_PER_WORD).min(suffixes.end);
        let end = (suffixes.end - suffixes.end % CODES_PER_WORD).max(start);
        let mut count = 0;
        if start < end {
            count = self
                .marks(&(start..end), code)
                .map(|(_, marks)| u64::from(marks.count_ones()))
                .sum();
        }
        for ragged in [suffixes.start..start, end..suffixes.end] {
            self.for_each(&ragged, code, |_| count += 1);
        }
        count
    }

    /// Hands over those suffixes.
    #[inline]
    pub fn for_each(&self, suffixes: &Range<u32>, code: LetterCode, mut visit: impl FnMut(u32)) {
        for (first, mut marks) in self.marks(suffixes, code) {
            while marks != 0 {
                let suffix = first + marks.trailing_zeros() / 4;
                if suffixes.contains(&suffix) {
                    visit(suffix);
                }
                marks &= marks - 1;
            }
        }
    }
}
