//! Puts a stretch of a reading together from the main text and the reading's differences.
//!
//! A [`Route`] starts at one difference and follows the main text to either side, taking each
//! further difference of the same reading on the way:
//!
//! ```text
//! main text    flumen altum nocte transit rex
//! witness C           latum       intrat
//! route        Main(flumen) Difference(latum) Main(nocte) Difference(intrat) Main(rex)
//! ```
//!
//! From a route come the normalised text that patterns are matched on, and the pieces of content
//! that a concordance shows.

mod text;

use std::ops::Range;

pub(crate) use text::ReadingText;

use crate::layout::Kind;
use crate::offset::{ContentOffset, Span, TextOffset};
use crate::segment::Segment;
use crate::text::Piece;
use crate::text_index::{Place, WHOLE_CONTEXT};

#[derive(Debug, Clone, PartialEq, Eq)]
enum Step {
    Main(Range<TextOffset>),
    Difference(u32),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Route(Vec<Step>);

impl Route {
    /// A difference in one of its readings, with at least `reach` tokens on each side where the context has them.
    pub fn around(segment: &Segment, difference: u32, reading: u32, reach: usize) -> Self {
        let differences = &segment.differences;
        let combines = differences.kind(difference) == Kind::Shared;
        let mut steps = Vec::with_capacity(5);

        let (mut leaves, mut left) = (differences.leaves(difference), reach);
        while let Some(end) = leaves.filter(|_| left > 0) {
            let far = reach_back(segment, end, left);
            let earlier = differences.last_rejoining(reading, &(far..end)).filter(|_| combines);
            let start = earlier.and_then(|earlier| differences.rejoins(earlier)).unwrap_or(far);
            steps.push(Step::Main(start..end));
            steps.extend(earlier.map(Step::Difference));
            left = less_tokens(left, segment, &(start..end));
            leaves =
                earlier.and_then(|earlier| differences.leaves(earlier)).filter(|&next| next < end);
        }
        steps.reverse();
        steps.push(Step::Difference(difference));

        let (mut rejoins, mut left) = (differences.rejoins(difference), reach);
        while let Some(start) = rejoins.filter(|_| left > 0) {
            let far = reach_on(segment, start, left);
            let later = differences.first_leaving(reading, &(start..far)).filter(|_| combines);
            let end = later.and_then(|later| differences.leaves(later)).unwrap_or(far);
            steps.push(Step::Main(start..end));
            steps.extend(later.map(Step::Difference));
            left = less_tokens(left, segment, &(start..end));
            rejoins =
                later.and_then(|later| differences.rejoins(later)).filter(|&next| next > start);
        }
        Route(steps)
    }

    /// The main text around a place within a token.
    pub fn in_main(segment: &Segment, at: TextOffset, reach: usize) -> Self {
        let reach = reach.saturating_add(1);
        Route(vec![Step::Main(reach_back(segment, at, reach)..reach_on(segment, at, reach))])
    }

    pub fn differences(&self) -> impl Iterator<Item = u32> {
        self.0.iter().filter_map(|step| {
            if let Step::Difference(number) = step { Some(*number) } else { None }
        })
    }

    /// The content of a route over its whole context.
    pub fn pieces(&self, segment: &Segment) -> Vec<Piece> {
        let gap_of = |place: Option<usize>| match place.and_then(|place| self.0.get(place)) {
            Some(Step::Difference(number)) => Some(segment.differences.gap(*number)),
            _ => None,
        };
        let mut pieces: Vec<Piece> = Vec::new();
        let mut push = |mut piece: Piece| {
            // An empty piece only hands on its space.
            piece.spaced |=
                pieces.pop_if(|last| last.content.is_empty()).is_some_and(|last| last.spaced);
            pieces.push(piece);
        };
        for (place, step) in self.0.iter().enumerate() {
            match step {
                Step::Difference(number) => segment.differences.pieces(*number).for_each(&mut push),
                Step::Main(text) => {
                    let start = gap_of(place.checked_sub(1)).map(|gap| gap.end);
                    let end =
                        gap_of(Some(place + 1)).map_or(ContentOffset(u32::MAX), |gap| gap.start);
                    let contexts = &segment.contexts;
                    let context = contexts.at(text.start, &mut 0);
                    for piece in contexts
                        .pieces_from(context, start.unwrap_or_default())
                        .take_while(|piece| piece.content.start < end)
                    {
                        let spaced =
                            piece.spaced && start.is_none_or(|start| start < piece.content.start);
                        push(Piece::new(
                            piece.content.start.max(start.unwrap_or_default())
                                ..piece.content.end.min(end),
                            spaced,
                        ));
                    }
                }
            }
        }
        pieces
    }
}

/// The start of the main text that has so many tokens before an offset, or of its context. The token
/// in which the offset lies is one of them.
fn reach_back(segment: &Segment, from: TextOffset, tokens: usize) -> TextOffset {
    let stream = &segment.main.stream;
    let slots = stream.widened(stream.slots_at(&(from..from)), [others(tokens), 0], |_| true);
    stream.offset_of(slots.start, &mut Place::default())
}

/// The same for the end of the text after it.
fn reach_on(segment: &Segment, from: TextOffset, tokens: usize) -> TextOffset {
    let stream = &segment.main.stream;
    let slots = stream.widened(stream.slots_at(&(from..from)), [0, others(tokens)], |_| true);
    stream.offset_of(slots.end, &mut Place::default()) - 1
}

fn others(tokens: usize) -> usize {
    if tokens == WHOLE_CONTEXT { tokens } else { tokens.saturating_sub(1) }
}

/// How many tokens are still wanted after a stretch of the main text.
fn less_tokens(wanted: usize, segment: &Segment, stretch: &Range<TextOffset>) -> usize {
    if wanted == WHOLE_CONTEXT {
        return wanted;
    }
    wanted.saturating_sub(segment.main.stream.slots_at(stretch).len().max(1) as usize)
}
