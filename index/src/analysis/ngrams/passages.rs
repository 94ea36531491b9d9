//! The text in which runs are counted.
//!
//! A run counts if all its words start in one passage. Passages around matches may overlap, but by
//! less than a run, so that none is counted twice.

use std::iter::successors;
use std::ops::Range;

use super::NgramOptions;
use crate::analysis::frequencies::count;
use crate::offset::{Span, TextOffset};
use crate::stop;
use crate::text::words::{byte_at, is_gap, next_word, previous_word, word_end, word_start};
use crate::text_index::{Excerpt, Stream};
use crate::{Document, Hit, Search};

/// A thread reads about so many bytes before it asks for more, and whether its time is up.
const BATCH_BYTES: u32 = 1 << 20;

/// Some passages of one segment's text.
pub(super) struct Batch<'i> {
    pub segment: usize,
    pub stream: &'i Stream,
    pub passages: Vec<Range<TextOffset>>,
}

/// Where the runs lie that hold a match.
struct Surroundings {
    /// The first letters of their words.
    passage: Range<TextOffset>,
    /// None of them starts later.
    last_start: TextOffset,
}

impl<'i> Search<'i> {
    /// Also gives the number of words searched.
    pub(super) fn batches(&self, options: &NgramOptions) -> (Vec<Batch<'i>>, u64) {
        // A segment's matches are found once, by the thread that takes its documents.
        let mut documents = Vec::from_iter(self.index.documents());
        documents.sort_by_key(|document| document.entry().segment);
        let segments = documents.chunk_by(|one, next| one.entry().segment == next.entry().segment);
        let start = || (Vec::new(), 0);
        let found = self.in_parallel(&Vec::from_iter(segments), start, |state, documents| {
            let ((batches, words), mut hits) = (state, self.hits());
            for &document in documents.iter().take_while(|_| !self.is_interrupted()) {
                let stream = &document.segment().main.stream;
                let mut passages = joined(stream, self.text_in(document));
                *words += count(document, passages.iter().cloned());
                if options.with_match && !passages.is_empty() {
                    let around = around_all(document, &hits.unsorted_in(document), options.length);
                    passages = common_parts(&around, &passages);
                }
                add_batches(document, passages, batches);
            }
        });
        let words = found.iter().map(|(_, words)| words).sum();
        (found.into_iter().flat_map(|(batches, _)| batches).collect(), words)
    }
}

/// Joins the ranges with no word between them, such as those on both sides of a note that is left out.
fn joined(stream: &Stream, mut ranges: Vec<Range<TextOffset>>) -> Vec<Range<TextOffset>> {
    ranges.dedup_by(|next, last| {
        let is_joined = next.start <= last.end
            || stream.words_before(last.end) == stream.words_before(next.start);
        if is_joined {
            last.end = last.end.max(next.end);
        }
        is_joined
    });
    ranges
}

fn around_all(document: Document, hits: &[Hit], length: usize) -> Vec<Range<TextOffset>> {
    let (mut all, mut excerpt) = (Vec::new(), Excerpt::default());
    for hit in hits.iter().filter(|hit| hit.via().is_none()) {
        let matched =
            document.segment().main.stream.read_around(&hit.text, [length; 2], &mut excerpt);
        all.extend(around(&excerpt, &matched, length));
    }
    all.sort_unstable_by_key(|around| around.passage.start);
    all.dedup_by(|next, last| {
        let shares_a_run = next.passage.start <= last.last_start;
        if shares_a_run {
            last.passage.end = last.passage.end.max(next.passage.end);
            last.last_start = last.last_start.max(next.last_start);
        }
        shares_a_run
    });
    all.into_iter().map(|around| around.passage).collect()
}

/// `None` if the match has more words than a run.
fn around(excerpt: &Excerpt, matched: &Range<TextOffset>, length: usize) -> Option<Surroundings> {
    let (text, stored) = (&excerpt.bytes[..], |at: usize| excerpt.stored(at as u32));
    stop::step();
    let first_letter = matched.indexes().find(|&at| !is_gap(byte_at(text, at)))?;
    let first = word_start(text, first_letter);
    let onward = successors(Some(first..word_end(text, first)), |word| next_word(text, word.end));
    let (mut last, mut matched_words) = (first, 0);
    for (place, word) in onward.take(length + 1).enumerate() {
        matched_words += usize::from(word.start < matched.end.index());
        if place < length {
            last = word.start;
        }
    }
    let spare = length.checked_sub(matched_words)?;
    let earliest = successors(Some(first), |&at| previous_word(text, at)).take(spare + 1).last()?;
    Some(Surroundings { passage: stored(earliest)..stored(last + 1), last_start: stored(first) })
}

/// What each of some ranges has in common with others, which are in order and have no overlaps.
fn common_parts(
    ranges: &[Range<TextOffset>],
    others: &[Range<TextOffset>],
) -> Vec<Range<TextOffset>> {
    let mut parts = Vec::new();
    for range in ranges {
        let later = &others[others.partition_point(|other| other.end <= range.start)..];
        for other in later.iter().take_while(|other| other.start < range.end) {
            parts.push(range.start.max(other.start)..range.end.min(other.end));
        }
    }
    parts
}

fn add_batches<'i>(
    document: Document<'i>,
    passages: Vec<Range<TextOffset>>,
    batches: &mut Vec<Batch<'i>>,
) {
    let (segment, stream) = (document.entry().segment as usize, &document.segment().main.stream);
    let mut room = 0;
    for Range { mut start, end } in passages {
        while start < end {
            // No run crosses the end of a context, so a long passage can be cut there.
            let beyond = start + BATCH_BYTES;
            let cut =
                if beyond < end { stream.end_of_context(beyond).clamp(beyond, end) } else { end };
            if room == 0 {
                batches.push(Batch { segment, stream, passages: Vec::new() });
                room = BATCH_BYTES;
            }
            if let Some(batch) = batches.last_mut() {
                batch.passages.push(start..cut);
            }
            room = room.saturating_sub(cut - start);
            start = cut;
        }
    }
}
