//! The suffix array of a lexicon's letters.
//!
//! Suffixes are sorted by their sort keys, and only those that start with a word character are kept.
//! They form three sorted runs, so that a search for whole words reads only the first:
//! those that start a form, those that start another word of a compound, and the others. The first
//! run is the lexicon's own order. It is not stored, and a suffix in it has its form's number.
//!
//! A suffix stands for every occurrence of its form. Running totals of those make a count quick
//! however many forms have the text that is sought.

use std::cmp::Ordering;
use std::fmt::Display;
use std::ops::Range;
use std::sync::Arc;

use bytes::Bytes;
use libsais::SuffixArrayConstruction;

use super::Spellings;
use super::frequencies::Totals;
use super::keys::Keys;
use super::lexicon::{Form, Lexicon, LexiconWriter};
use crate::store::{Column, Container, ContainerWriter, Packed, gallop, partition_point, scratch};
use crate::text::Folding;
use crate::text::words::{byte_at, char_at, is_continuation, is_gap, starts_word};
use crate::{Error, Result, stop};

/// The first bytes of every so many suffixes stand in a table, which spares a search most of its page faults.
const SAMPLE_STEP: u32 = 64;
const SAMPLE_LEN: usize = 8;
/// The occurrences are summed up to every so many suffixes.
const WEIGHT_STEP: u32 = 32;
const WEIGHTS: [&str; 2] = ["letter_suffixes.body", "letter_suffixes.paratext"];

pub(super) fn write(
    lexicon: &LexiconWriter,
    totals: &Totals,
    out: &mut ContainerWriter,
) -> Result<()> {
    let unsorted =
        |cause: &dyn Display| Error::Limit(format!("the words could not be sorted ({cause})"));
    let keys = &lexicon.keys[..];
    let mut order = scratch(keys.len() * size_of::<i32>()).map_err(|cause| unsorted(&cause))?;
    let sorting = SuffixArrayConstruction::for_text(keys)
        .in_borrowed_buffer(bytemuck::cast_slice_mut::<u8, i32>(&mut order));
    sorting.single_threaded().run().map_err(|cause| unsorted(&cause))?;

    let order: &mut [u32] = bytemuck::cast_slice_mut(&mut order);
    let (mut inner_starts, mut kept) = (Vec::new(), 0);
    let has_compounds = !lexicon.further_words.is_empty();
    for place in 0..order.len() {
        let at = order[place] as usize;
        if is_gap(keys[at]) || is_continuation(keys[at]) || is_gap(keys[at - 1]) {
            continue;
        } else if has_compounds && starts_word(&lexicon.text, at) {
            inner_starts.push(at as u32);
        } else {
            order[kept] = at as u32;
            kept += 1;
        }
    }
    let stored = || inner_starts.iter().chain(&order[..kept]).copied();
    let all = lexicon.starts[..lexicon.len()].iter().copied().chain(stored());
    let sample = |at: u32| (at as usize..).take(SAMPLE_LEN).map(|at| byte_at(keys, at));
    let samples = Vec::from_iter(all.step_by(SAMPLE_STEP as usize).flat_map(sample));
    out.packed("letter_suffixes", stored(), keys.len() as u32)?;
    out.counted("letter_suffixes.samples", &samples, inner_starts.len() as u32)?;
    let weights = weights(lexicon, totals, stored());
    WEIGHTS.iter().zip(weights).try_for_each(|(name, sums)| out.column(name, &sums))
}

/// For each zone, the occurrences of the suffixes before every [`WEIGHT_STEP`]th.
fn weights(
    lexicon: &LexiconWriter,
    totals: &Totals,
    offsets: impl Iterator<Item = u32>,
) -> [Vec<u32>; 2] {
    /// About the length of a form, so that the one at an offset is seldom more than a step away.
    const NEAR: usize = 4;
    let near = lexicon.form_at_every(NEAR);
    let (mut all, mut sums) = ([vec![0], vec![0]], [0, 0]);
    for (done, at) in (1u32..).zip(offsets) {
        let mut form = near[at as usize / NEAR] as usize;
        while lexicon.starts[form + 1] <= at {
            form += 1;
        }
        for (sum, totals) in sums.iter_mut().zip(totals) {
            *sum += totals[form + 1] - totals[form];
        }
        if done % WEIGHT_STEP == 0 {
            all.iter_mut().zip(sums).for_each(|(all, sum)| all.push(sum));
        }
    }
    all
}

pub(crate) struct LetterSuffixes {
    text: Bytes,
    form_starts: Packed,
    /// Of the second and third runs.
    offsets: Packed,
    samples: Bytes,
    weights: [Column; 2],
    keys: Keys,
    /// The three runs.
    pub forms: Range<u32>,
    pub inner_words: Range<u32>,
    pub others: Range<u32>,
}

impl LetterSuffixes {
    pub(super) fn open(file: &Container, lexicon: &Lexicon) -> Result<Self> {
        let offsets = file.packed("letter_suffixes", lexicon.text.len() as u32)?;
        let ((samples, inner_len), forms) =
            (file.counted("letter_suffixes.samples")?, lexicon.forms());
        let [inner_end, end] =
            [inner_len.min(offsets.len), offsets.len].map(|len| forms.end.saturating_add(len));
        Ok(LetterSuffixes {
            text: lexicon.text.clone(),
            form_starts: lexicon.starts.clone(),
            weights: [file.column(WEIGHTS[0])?, file.column(WEIGHTS[1])?],
            keys: Keys::open(file)?,
            inner_words: forms.end..inner_end,
            others: inner_end..end,
            forms,
            offsets,
            samples,
        })
    }

    pub fn spellings(&self, case_blind: &Folding) -> Arc<Spellings> {
        self.keys.spellings(case_blind)
    }

    /// Where a suffix starts in the lexicon's text.
    #[inline]
    fn offset(&self, suffix: u32) -> u32 {
        match suffix.checked_sub(self.forms.end) {
            None => self.form_starts.get(suffix),
            Some(stored) => self.offsets.get(stored),
        }
    }

    /// Compares the keys of a suffix, from byte `depth` on, with as many keys as are given.
    #[inline]
    fn compare(&self, suffix: u32, depth: usize, keys: &str) -> Ordering {
        let mut at = self.offset(suffix) as usize + depth;
        // Most text is ASCII, whose bytes are its characters.
        let mut done = 0;
        for (&key, &byte) in keys.as_bytes().iter().zip(self.text.get(at..).unwrap_or_default()) {
            match byte.to_ascii_lowercase().cmp(&key) {
                _ if !(byte | key).is_ascii() => break,
                Ordering::Equal => done += 1,
                unequal => return unequal,
            }
        }
        at += done;
        for key in keys[done..].chars() {
            let (c, next) = char_at(&self.text, at);
            match self.keys.of(c).cmp(&key) {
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

    /// Where [`LetterSuffixes::narrow`] would end, at half its cost.
    pub fn end_of(&self, range: Range<u32>, keys: &str, depth: usize) -> u32 {
        self.first_failing(range, keys, depth, Ordering::is_le)
    }

    /// Of suffixes that share `depth` bytes, the first whose next key is at least `key`.
    pub fn first_from(&self, range: Range<u32>, depth: usize, key: char) -> u32 {
        let mut buffer = [0; 4];
        let key = key.encode_utf8(&mut buffer);
        partition_point(range, |suffix| self.compare(suffix, depth, key).is_lt())
    }

    /// Those that start with the same keys as a text.
    pub(super) fn forms_starting_like(&self, start: &str) -> Range<Form> {
        self.narrow(self.forms.clone(), &self.keys_of(start), 0)
    }

    fn keys_of(&self, text: &str) -> String {
        text.chars().map(|c| self.keys.of(c)).collect()
    }

    /// The first form after this one that does not start with the same keys as `start`.
    pub fn form_after_all_with(&self, form: Form, start: &str) -> Form {
        let keys = self.keys_of(start);
        gallop(form + 1..self.forms.end, |later| self.compare(later, 0, &keys).is_eq())
    }

    /// The offset of each suffix in the lexicon's text.
    pub fn offsets(&self, range: &Range<u32>) -> impl Iterator<Item = u32> {
        stop::steps(range.len());
        range.clone().map(|suffix| self.offset(suffix))
    }

    /// The occurrences in one zone of some suffixes of one run. `count` gives those of some forms.
    pub(super) fn weight(
        &self,
        suffixes: Range<u32>,
        zone: usize,
        lexicon: &Lexicon,
        count: impl Fn(Range<Form>) -> u32,
    ) -> u32 {
        let Some(start) = suffixes.start.checked_sub(self.forms.end) else {
            return count(suffixes);
        };
        let end = start + suffixes.len() as u32;
        let one_by_one = |stored: Range<u32>| {
            let forms = stored.map(|stored| lexicon.form_at(self.offsets.get(stored)));
            forms.map(|form| count(form..form + 1)).fold(0, u32::wrapping_add)
        };
        let (first, last) = (start.div_ceil(WEIGHT_STEP), end / WEIGHT_STEP);
        if first >= last {
            return one_by_one(start..end);
        }
        let summed = self.weights[zone].get(last).wrapping_sub(self.weights[zone].get(first));
        summed
            .wrapping_add(one_by_one(start..first * WEIGHT_STEP))
            .wrapping_add(one_by_one(last * WEIGHT_STEP..end))
    }
}
