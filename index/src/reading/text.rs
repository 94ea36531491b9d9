//! The normalised text of a route, and the way from each of its bytes back to where that is stored.

use std::ops::Range;

use super::{Route, Step};
use crate::offset::{Span, TextOffset};
use crate::segment::{Segment, Spot};
use crate::text::{SEPARATOR, TERMINATOR};
use crate::text_index::Stream;

/// One context, between two terminators.
pub(crate) struct ReadingText {
    pub bytes: Vec<u8>,
    /// What was copied, in order, with a separator between each two.
    runs: Vec<Run>,
    /// The separators that stand for a hyphen.
    pub splits: Vec<TextOffset>,
}

struct Run {
    text: Range<TextOffset>,
    from: Spot,
}

impl Route {
    /// Those of the sorted `joins` that lie on the route get their parts set apart again.
    pub fn text(&self, segment: &Segment, joins: &[Spot]) -> ReadingText {
        /// Enough for a few words, which is what most routes are.
        const USUAL_LEN: usize = 128;
        let mut text = ReadingText {
            bytes: Vec::with_capacity(USUAL_LEN),
            runs: Vec::with_capacity(self.0.len()),
            splits: Vec::new(),
        };
        text.bytes.push(TERMINATOR);
        for step in &self.0 {
            let (stored, mut rest, spot): (_, _, fn(TextOffset) -> Spot) = match step {
                Step::Main(range) => (&segment.main.stream, range.clone(), Spot::Main),
                Step::Difference(number) => (
                    &segment.differences.windows.stream,
                    segment.differences.core(*number),
                    Spot::Core,
                ),
            };
            let (after, before) = (spot(rest.start), spot(rest.end));
            for join in joins[joins.partition_point(|&join| join <= after)..]
                .iter()
                .take_while(|&&join| join < before)
            {
                text.push(stored, rest.start..join.offset(), spot);
                text.splits.push(TextOffset::at(text.bytes.len()));
                rest.start = join.offset();
            }
            text.push(stored, rest, spot);
        }
        text.bytes.push(TERMINATOR);
        text
    }
}

impl ReadingText {
    fn push(&mut self, stored: &Stream, range: Range<TextOffset>, spot: fn(TextOffset) -> Spot) {
        if range.is_empty() {
            return;
        }
        if !self.runs.is_empty() {
            self.bytes.push(SEPARATOR);
        }
        let start = TextOffset::at(self.bytes.len());
        stored.append_text(&range, &mut self.bytes);
        self.runs
            .push(Run { text: start..TextOffset::at(self.bytes.len()), from: spot(range.start) });
    }

    pub fn whole(&self) -> Range<TextOffset> {
        TextOffset(1)..TextOffset::at(self.bytes.len() - 1)
    }

    /// The joins that were set apart, in the order of the text.
    pub fn split_joins(&self) -> Vec<Spot> {
        self.splits.iter().map(|&split| self.spot(split + 1)).collect()
    }

    fn run_at(&self, at: TextOffset) -> Option<&Run> {
        self.runs[..self.runs.partition_point(|run| run.text.start <= at)].last()
    }

    /// Where a byte of a word is stored.
    pub fn spot(&self, at: TextOffset) -> Spot {
        self.run_at(at).map_or(Spot::Main(at), |run| run.from + (at - run.text.start))
    }

    /// Where a stored byte stands here, if the reading has it.
    pub fn find(&self, spot: Spot) -> Option<TextOffset> {
        let run =
            self.runs.iter().find(|run| run.from <= spot && spot < run.from + run.text.len())?;
        Some(run.text.start + (spot.offset() - run.from.offset()))
    }

    /// The main text that a range was copied from, if it is all one stretch of that.
    pub fn as_main(&self, range: &Range<TextOffset>) -> Option<Range<TextOffset>> {
        match (self.spot(range.start), self.run_at(range.start)) {
            (Spot::Main(start), Some(run)) if range.end <= run.text.end => {
                Some(start..start + range.len())
            }
            _ => None,
        }
    }
}
