//! The slots of the stream, sorted by the words that start at each, without regard to case.
//!
//! The body's come first and then the paratext's, so leaving that out costs nothing. The order looks
//! only [`SORTED_DEPTH`] words ahead. So few places share that many that a longer phrase is checked
//! at once in the stream, and the sort is three passes that compare nothing.

use std::ops::Range;

use super::frequencies::Totals;
use super::last_letters::{self, LastLetters};
use super::lexicon::Form;
use super::numbering::Numbered;
use super::{INDEXED_ZONES, Stream};
use crate::offset::Slot;
use crate::store::{Container, ContainerWriter, Packed, partition_point, scratch};
use crate::{Error, Result, stop};

pub(crate) const SORTED_DEPTH: usize = 3;

/// So many slots have their forms fetched before any is dealt, so that the processor waits for them together.
const AT_ONCE: usize = 256;

/// It uses up the stream.
pub(super) fn write(
    numbered: &mut Numbered,
    totals: &Totals,
    out: &mut ContainerWriter,
) -> Result<()> {
    let allocate = |len: usize| {
        scratch(len * size_of::<u32>())
            .map_err(|cause| Error::Limit(format!("the words could not be sorted ({cause})")))
    };
    // The first form of each case group stands for all of it.
    let mut groups = allocate(numbered.stream.len())?;
    let groups: &mut [Form] = bytemuck::cast_slice_mut(&mut groups);
    for (group, form) in groups.iter_mut().zip(std::mem::take(&mut numbered.stream)) {
        *group = form - numbered.lexicon.case_rank[form as usize];
    }

    let len = totals[1].last().copied().unwrap_or_default() as usize;
    let (mut sorted, mut spare) = (allocate(len)?, allocate(len)?);
    for depth in 0..SORTED_DEPTH {
        std::mem::swap(&mut sorted, &mut spare);
        let earlier = (depth > 0).then(|| bytemuck::cast_slice(&spare));
        deal(numbered, groups, totals, earlier, bytemuck::cast_slice_mut(&mut sorted));
    }
    drop(spare);
    let sorted: &[u32] = bytemuck::cast_slice(&sorted);
    out.packed("word_suffixes", sorted.iter().copied(), groups.len() as u32)?;
    last_letters::write(&numbered.lexicon, groups, totals, sorted, out)
}

/// Deals the slots out by their groups. They are taken in the order of what follows them, which is
/// that of `earlier`, so the result is sorted one word deeper.
fn deal(
    numbered: &Numbered,
    groups: &[Form],
    totals: &Totals,
    earlier: Option<&[u32]>,
    sorted: &mut [u32],
) {
    for (zone, totals) in INDEXED_ZONES.into_iter().zip(totals) {
        let mut next_free = totals.clone();
        let mut put = |slot: usize, group: Form| {
            sorted[next_free[group as usize] as usize] = slot as u32;
            next_free[group as usize] += 1;
        };
        let Some(earlier) = earlier else {
            numbered
                .contexts_in(zone)
                .for_each(|slots| slots.for_each(|slot| put(slot, groups[slot])));
            continue;
        };
        // The end of a context sorts before every word.
        numbered.contexts_in(zone).for_each(|slots| put(slots.end - 1, groups[slots.end - 1]));
        let own = totals[0] as usize..totals[totals.len() - 1] as usize;
        let mut fetched = [0; AT_ONCE];
        for following in earlier[own].chunks(AT_ONCE) {
            let slots = following.iter().map(|&slot| slot as usize - 1);
            fetched.iter_mut().zip(slots.clone()).for_each(|(group, slot)| *group = groups[slot]);
            slots
                .zip(fetched)
                .filter(|&(_, group)| group != 0)
                .for_each(|(slot, group)| put(slot, group));
        }
    }
}

pub(crate) struct WordSuffixes {
    slots: Packed,
    pub last_letters: LastLetters,
}

impl WordSuffixes {
    pub(super) fn open(file: &Container, stream_len: u32) -> Result<Self> {
        let slots = file.packed("word_suffixes", stream_len)?;
        Ok(WordSuffixes { slots, last_letters: LastLetters::open(file)? })
    }

    /// Damage cannot make a range longer than the array.
    pub(super) fn clamped(&self, suffixes: Range<u32>) -> Range<u32> {
        suffixes.start..suffixes.end.min(self.slots.len)
    }

    #[inline]
    pub fn slot(&self, suffix: u32) -> Slot {
        Slot(self.slots.get(suffix))
    }

    pub fn slots(&self, suffixes: Range<u32>) -> impl Iterator<Item = Slot> {
        stop::steps(suffixes.len());
        suffixes.map(|suffix| self.slot(suffix))
    }

    /// Of suffixes that share their first `depth` words, those that go on with one of some forms.
    /// These must be whole case groups, and `depth` less than [`SORTED_DEPTH`].
    pub fn narrow(
        &self,
        suffixes: Range<u32>,
        depth: u32,
        forms: &Range<Form>,
        stream: &Stream,
    ) -> Range<u32> {
        let form = |suffix| stream.form(self.slot(suffix) + depth);
        let start = partition_point(suffixes.clone(), |suffix| form(suffix) < forms.start);
        if start == suffixes.end || form(start) >= forms.end {
            return start..start;
        }
        start..partition_point(start..suffixes.end, |suffix| form(suffix) < forms.end)
    }
}
