//! One match, before anything has been read for it.

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use super::document::identified_by;
use crate::layout::Zone;
use crate::offset::{ContentOffset, Span, TextOffset};
use crate::pattern::{IndirectMatch, Via};
use crate::reading::{ReadingText, Route};
use crate::segment::Spot;
use crate::text_index::WHOLE_CONTEXT;
use crate::tokens::TokenSpan;
use crate::{Document, Element, Unit};

/// A match. A [`Reader`](crate::Reader) gives its match point and its text. Hits are in document order.
#[derive(Clone)]
pub struct Hit<'i> {
    pub(crate) document: Document<'i>,
    /// For a match in another reading, an empty range in the stored context that it belongs to.
    pub(crate) text: Range<TextOffset>,
    pub(crate) content: Range<ContentOffset>,
    pub(crate) indirect: Option<Arc<IndirectMatch>>,
    /// The match that it had to be near.
    pub(crate) near: Option<Box<Hit<'i>>>,
}

identified_by!(Hit, |hit| (
    hit.document.place,
    hit.content.start,
    hit.content.end,
    hit.text.start,
    hit.text.end
));

/// A hit in the text of one of its readings.
pub(crate) struct InReading {
    pub via: Via,
    route: Route,
    pub text: ReadingText,
    pub range: Range<TextOffset>,
}

impl<'i> Hit<'i> {
    #[inline]
    pub(crate) fn new(document: Document<'i>, text: Range<TextOffset>) -> Self {
        Self::next(document, text, &mut 0)
    }

    /// One of a series, which shares `hint`.
    #[inline]
    pub(crate) fn next(document: Document<'i>, text: Range<TextOffset>, hint: &mut u32) -> Self {
        let content = document.segment().positions.content_of(&text, hint);
        Hit { document, content, text, indirect: None, near: None }
    }

    pub(crate) fn indirect(document: Document<'i>, found: Arc<IndirectMatch>) -> Self {
        let text = match found.via {
            Some(via) => {
                let home = document.segment().differences.home(via.difference);
                home..home
            }
            None => found.first.offset()..found.last.offset() + 1,
        };
        Hit { document, text, content: found.content.clone(), indirect: Some(found), near: None }
    }

    /// The document that it is in.
    pub fn document(&self) -> Document<'i> {
        self.document
    }

    /// The match that it was found near, in a search by [`Search::near`](crate::Search::near).
    pub fn companion(&self) -> Option<Hit<'i>> {
        self.near.as_deref().cloned()
    }

    /// The element in which it starts.
    pub fn element(&self) -> Element<'i> {
        self.element_near(&mut 0)
    }

    pub(crate) fn element_near(&self, hint: &mut u32) -> Element<'i> {
        self.document
            .element(self.document.segment().structure.element_at(self.content.start, hint))
    }

    /// The number, from one, of the word in which it starts.
    pub fn word(&self) -> u32 {
        let stored = self.via().and_then(|_| self.document.segment().text_of(self.content.start));
        self.document.words_before(stored.unwrap_or(self.text.start) + 1)
    }

    /// The title, then the division, line and page that the markup gives.
    pub fn citation(&self) -> String {
        self.document.citation(self.content.start)
    }

    /// The readings that have it where the main text has not, in order: `source`, a level of
    /// transcription, or sigla. There is none for a match of the main text.
    pub fn readings(&self) -> impl Iterator<Item = &'i str> {
        let differences = &self.document.segment().differences;
        self.indirect
            .iter()
            .flat_map(|found| &found.readings)
            .map(|&reading| differences.name(reading))
    }

    /// Its normalised text.
    pub fn normalised(&self) -> Cow<'i, str> {
        match &self.indirect {
            Some(found) => Cow::Owned(found.normalised.clone()),
            None => self.document.segment().main.stream.text(&self.text),
        }
    }

    /// As [`Hit::normalised`]. A text of several words is stored nowhere in one piece, so the index
    /// keeps a copy of it for as long as it is open.
    pub fn textof(&self) -> &'i str {
        self.document.index.lend(self.normalised())
    }

    /// The distance to another match, if they share a context in some reading. Neighbours are at distance one.
    pub fn distance(&self, other: &Hit, unit: Unit) -> Option<u32> {
        if self.document.place != other.document.place {
            return None;
        }
        match (self.via(), other.via()) {
            (None, None) => (self.context() == other.context()).then(|| {
                unit.between_stored(&self.document.segment().main.stream, &self.text, &other.text)
            }),
            (None, Some(_)) => other.distance(self, unit),
            (Some(_), _) => self
                .in_readings(WHOLE_CONTEXT)
                .filter_map(|own| {
                    Some(unit.between(
                        &own.text.bytes,
                        &own.range,
                        &other.range_in(&own.route, &own.text)?,
                    ))
                })
                .min(),
        }
    }

    /// A number that it shares with the matches of its document that stand in the same context, and
    /// the numbers of its first and last words. `None` for a match in another reading than the main one.
    pub fn place_in_main_text(&self) -> Option<(u32, RangeInclusive<u32>)> {
        let words = |offset| self.document.words_before(offset);
        let place = || (self.context(), words(self.text.start + 1)..=words(self.text.end));
        self.via().is_none().then(place)
    }

    pub(crate) fn token_span(&self) -> Option<&TokenSpan> {
        self.indirect.as_ref()?.tokens.as_deref()
    }

    pub(crate) fn context(&self) -> u32 {
        self.document.segment().contexts.at(self.text.start, &mut 0)
    }

    /// `hint` is shared by a series of hits.
    pub(crate) fn zone(&self, hint: &mut u32) -> Zone {
        match &self.indirect {
            Some(found) => found.zone,
            None => self.document.segment().main.zones.at(self.text.start, hint),
        }
    }

    /// Whether it lies in a variant that only repeats the main text, and so counts only inside that variant.
    pub(crate) fn is_echo(&self) -> bool {
        self.indirect.as_ref().is_some_and(|found| found.zone == Zone::Variant)
    }

    /// `None` for a match of the main text.
    pub(crate) fn via(&self) -> Option<Via> {
        self.indirect.as_ref()?.via
    }

    /// For each other reading that has it, that reading's text with at least `reach` tokens on each side.
    pub(crate) fn in_readings(&self, reach: usize) -> impl Iterator<Item = InReading> {
        let segment = self.document.segment();
        let routes = self.indirect.iter().flat_map(move |found| {
            let others = found
                .readings
                .iter()
                .copied()
                .filter(|&reading| found.via.is_some_and(|via| via.reading != reading));
            let readings = found.via.map(|via| via.reading).into_iter().chain(others);
            readings.filter_map(move |reading| {
                let difference = found.via?.difference;
                // A match of common text, in a search of one reading, may lie anywhere in the context.
                let reach = match found.readings.is_empty() {
                    true => WHOLE_CONTEXT,
                    false => reach.saturating_add(found.normalised.split(' ').count()),
                };
                let has_it = segment.differences.is_in_reading(difference, reading);
                has_it.then(|| {
                    (
                        Via { difference, reading },
                        Route::around(segment, difference, reading, reach),
                    )
                })
            })
        });
        routes.filter_map(|(via, route)| {
            let text = route.text(segment, &[]);
            Some(InReading { range: self.range_in(&route, &text)?, via, route, text })
        })
    }

    /// Where it stands in the text of a route, if that reading has it.
    fn range_in(&self, route: &Route, text: &ReadingText) -> Option<Range<TextOffset>> {
        let (Some(via), Some(found)) = (self.via(), &self.indirect) else {
            let start = text.find(Spot::Main(self.text.start))?;
            let range = start..start + self.text.len();
            return text.as_main(&range).map(|_| range);
        };
        route.differences().find(|&difference| difference == via.difference)?;
        Some(text.find(found.first)?..text.find(found.last)? + 1)
    }
}
