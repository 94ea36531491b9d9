//! Reads the text around some slots, for the patterns that no look-up can settle.

use std::ops::Range;

use crate::offset::sorted;
use crate::offset::{Slot, TextOffset};
use crate::stop;
use crate::text::Folding;
use crate::text_index::{Excerpt, Form, Haystack, Lexicon, Stream, WHOLE_CONTEXT};

/// With a candidate every so many slots, it is quicker to read everything.
const DENSE: u64 = 4;
/// Everything is read in excerpts of about so many slots.
const SLOTS_AT_ONCE: u32 = 1 << 14;

/// Whether a form is nothing but disregarded accents, so that the separators around it count as one.
pub(super) fn is_silent(lexicon: &Lexicon, form: Form, folding: &Folding) -> bool {
    folding.ignore_accents && lexicon.spelling(form).chars().all(|c| folding.disregards(c))
}

pub(super) fn is_dense(haystack: Haystack, candidates: u64) -> bool {
    candidates * DENSE > haystack.stream.len().into()
}

/// All that a match can cover if it touches some slots and has at most so many separators.
pub(super) fn within_reach(
    stream: &Stream,
    slots: Range<Slot>,
    separators: [usize; 2],
    folding: &Folding,
) -> Range<Slot> {
    stream.widened(slots, separators, |form| !is_silent(&stream.lexicon, form, folding))
}

/// The matches that have at most so many separators and touch an anchor, and maybe others.
/// `scan` gives all those of an excerpt, in order.
pub(super) fn scan_around(
    haystack: Haystack,
    anchors: Vec<Slot>,
    separators: usize,
    folding: &Folding,
    scan: impl FnMut(&Excerpt) -> Vec<Range<u32>>,
) -> Vec<Range<TextOffset>> {
    if anchors.is_empty() {
        return Vec::new();
    }
    let (stream, mut runs) = (&haystack.stream, Vec::<Range<Slot>>::new());
    for anchor in sorted(anchors, stream.len()) {
        stop::step();
        if separators == WHOLE_CONTEXT && runs.last().is_some_and(|last| last.contains(&anchor)) {
            continue;
        }
        let run = within_reach(stream, anchor..anchor + 1, [separators; 2], folding);
        match runs.last_mut().filter(|last| run.start <= last.end) {
            Some(last) => last.end = last.end.max(run.end),
            None => runs.push(run),
        }
    }
    scan_each(stream, runs, scan)
}

/// The same for all of a haystack.
pub(super) fn scan_all(
    haystack: Haystack,
    scan: impl FnMut(&Excerpt) -> Vec<Range<u32>>,
) -> Vec<Range<TextOffset>> {
    let (stream, mut runs) = (&haystack.stream, Vec::new());
    for stretch in haystack.stretches() {
        let [mut start, end] = [stretch.start, stretch.end].map(|offset| stream.slot_from(offset));
        while start < end {
            let beyond = (start + SLOTS_AT_ONCE).min(end - 1);
            let cut = stream.slots_of_context(stream.context_at(beyond - 1, &mut 0)).end;
            runs.push(start..cut.clamp(start + 1, end));
            start = cut.max(start) + 1;
        }
    }
    scan_each(stream, runs, scan)
}

fn scan_each(
    stream: &Stream,
    runs: Vec<Range<Slot>>,
    mut scan: impl FnMut(&Excerpt) -> Vec<Range<u32>>,
) -> Vec<Range<TextOffset>> {
    let (mut excerpt, mut spans) = (Excerpt::default(), Vec::new());
    for run in runs {
        stream.read(&run, &mut excerpt);
        let found = scan(&excerpt).into_iter();
        spans.extend(found.map(|local| excerpt.stored(local.start)..excerpt.stored(local.end)));
    }
    spans
}
