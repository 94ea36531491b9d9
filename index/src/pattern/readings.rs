//! Finds the matches that the main text's index cannot: those in another reading, and those
//! that spell the two parts of a hyphenated word apart.
//!
//! A pattern of one token is simply sought in the windows of the differences. A longer match may
//! run out of its window, and through further differences. But if it takes in a difference, two of
//! its neighbouring words lie in that window. So the pattern's seams are looked up there, and around
//! each window that has one the reading is put together and scanned:
//!
//! ```text
//! pattern   latum nocte intrat
//! window    flumen latum nocte                 has the seam `latum nocte`; witnesses B and C
//! B reads   flumen latum nocte transit rex     no match
//! C reads   flumen latum nocte intrat rex      a match
//! ```
//!
//! Where a wildcard can stand for a separator there are no seams to go by, and every difference is tried.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;

use super::Compiled;
use super::fragment::Edge;
use super::lookup::Literal;
use crate::layout::{Kind, Zone};
use crate::offset::{ContentOffset, Span, TextOffset};
use crate::reading::{ReadingText, Route};
use crate::segment::{Segment, Spot, Window};
use crate::stop;
use crate::text::words::str_at;
use crate::text_index::{Paratext, WHOLE_CONTEXT};
use crate::tokens::TokenSpan;

/// The readings that a search looks in.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) enum Among {
    #[default]
    All,
    Main,
    One(Arc<str>),
}

/// A match that is no plain stretch of the main text.
#[derive(Debug, Clone)]
pub(crate) struct IndirectMatch {
    pub content: Range<ContentOffset>,
    /// Its first and its last byte.
    pub first: Spot,
    pub last: Spot,
    pub normalised: String,
    /// `None` for a match of the main text that has a hyphenated word in two parts.
    pub via: Option<Via>,
    /// The readings in which it takes in a place that differs from the main text.
    pub readings: Vec<u32>,
    pub zone: Zone,
    /// For a match of a token query, which may have punctuation and run through several contexts.
    pub tokens: Option<Box<TokenSpan>>,
}

/// A route on which a match lies.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Via {
    pub difference: u32,
    pub reading: u32,
}

impl IndirectMatch {
    pub fn of_tokens(mut span: TokenSpan) -> Self {
        let text = span.parts.first().map(|part| part.text.clone()).unwrap_or_default();
        IndirectMatch {
            content: span.content.clone(),
            first: Spot::Main(text.start),
            last: Spot::Main(text.end - 1),
            normalised: std::mem::take(&mut span.words),
            via: None,
            readings: Vec::new(),
            zone: span.zone,
            tokens: Some(Box::new(span)),
        }
    }

    /// A match in the text of a route. Its `readings` are left to the caller.
    pub fn in_text(
        segment: &Segment,
        text: &ReadingText,
        range: &Range<TextOffset>,
        via: Option<Via>,
    ) -> Self {
        let (first, last) = (text.spot(range.start), text.spot(range.end - 1));
        Self::new(segment, first, last, str_at(&text.bytes, range.indexes()), via)
    }

    fn new(segment: &Segment, first: Spot, last: Spot, normalised: &str, via: Option<Via>) -> Self {
        let differences = &segment.differences;
        let zone = match via {
            Some(via) if differences.kind(via.difference) == Kind::Echo => Zone::Variant,
            Some(via) if differences.is_in_paratext(via.difference) => Zone::Paratext,
            Some(_) => Zone::Body,
            None => segment.main.zones.at(first.offset(), &mut 0),
        };
        let content = segment.origin(first).start..segment.origin(last).end;
        IndirectMatch {
            content,
            first,
            last,
            normalised: normalised.to_owned(),
            via,
            readings: Vec::new(),
            zone,
            tokens: None,
        }
    }
}

struct Hunt<'a> {
    pattern: &'a Compiled,
    segment: &'a Segment,
    /// The hyphenated words whose two parts the pattern has, in order.
    joins: Vec<Spot>,
    found: Vec<IndirectMatch>,
}

impl Compiled {
    /// The indirect matches in a segment, in the order of their content, one for each span.
    ///
    /// Within one reading they are all the matches in the contexts that it alters. Otherwise they
    /// are those that the main text does not have.
    pub fn indirect_matches(&self, segment: &Segment, among: &Among) -> Vec<Arc<IndirectMatch>> {
        if segment.differences.is_empty() || self.token_query().is_some() {
            return Vec::new();
        }
        let mut hunt = Hunt { pattern: self, segment, joins: Vec::new(), found: Vec::new() };
        let with_seams = hunt.look_up_seams(false);
        let reading =
            if let Among::One(name) = among { segment.differences.number_of(name) } else { None };
        hunt.in_main_text(reading);
        if *among == Among::All {
            match self.shape.most_separators {
                Some(0) => hunt.in_windows(),
                _ if !self.shape.has_every_seam => hunt.around(segment.differences.all()),
                _ if hunt.joins.is_empty() => hunt.around(with_seams),
                _ => {
                    // A word of the pattern may now be the second part of a word in the window.
                    let mut differences = hunt.look_up_seams(true);
                    differences.extend(hunt.differences_with_joins());
                    hunt.around(differences);
                }
            }
        }
        let mut found = std::mem::take(&mut hunt.found);
        found.retain(|found| !self.has_in_main(segment, found));
        if let Some(reading) = reading {
            hunt.throughout(reading);
            found.append(&mut hunt.found);
        }
        one_for_each_span(segment, found)
    }

    /// How many tokens on each side of a place decide the matches that take it in.
    pub fn reach(&self) -> usize {
        // A word that is only disregarded accents adds a separator that the pattern does not count.
        let factor = 1 + usize::from(self.folding.ignore_accents);
        self.shape
            .most_separators
            .map_or(WHOLE_CONTEXT, |most| most.saturating_mul(factor).saturating_add(1))
    }

    /// Whether the main text has a match of the same span.
    fn has_in_main(&self, segment: &Segment, found: &IndirectMatch) -> bool {
        let start = match found.first {
            Spot::Main(start) => Some(start),
            Spot::Core(_) => segment.text_of(found.content.start),
        };
        start.filter(|&start| segment.main.zones.at(start, &mut 0) != Zone::Variant).is_some_and(
            |start| {
                let in_main = self.scan_stored(&segment.main.stream, start..start + 1);
                in_main
                    .iter()
                    .any(|text| segment.positions.content_of(text, &mut 0) == found.content)
            },
        )
    }
}

impl Hunt<'_> {
    /// Finds the joins that the pattern spells, and returns the differences that have one of its seams.
    fn look_up_seams(&mut self, within_words: bool) -> Vec<u32> {
        let (differences, case_blind) = (&self.segment.differences, &self.pattern.case_blind);
        let windows = differences.windows.haystack(Paratext::With);
        let mut with_seams = Vec::new();
        for seam in &self.pattern.shape.seams {
            let loose = within_words.then(|| Literal { start: Edge::Open, ..seam.literal.clone() });
            let literal = loose.as_ref().unwrap_or(&seam.literal);
            let found = literal.as_pattern(case_blind, |pattern| pattern.find(windows));
            for span in found.into_spans(&windows.stream) {
                stop::step();
                match differences.window_at(span.start, &mut 0) {
                    (Window::Difference(number), _) => with_seams.push(number),
                    (Window::Join(join), parts) => {
                        let parts = windows.stream.text(&parts);
                        if seam.is_pair
                            && case_blind.fold_all(&parts).eq(seam.literal.folded.iter().copied())
                        {
                            self.joins.push(join);
                        }
                    }
                }
            }
        }
        self.joins.sort_unstable();
        self.joins.dedup();
        with_seams.sort_unstable();
        with_seams.dedup();
        with_seams
    }

    fn differences_with_joins(&self) -> Vec<u32> {
        let mut differences = Vec::new();
        for &join in &self.joins {
            if let Spot::Core(at) = join
                && let (Window::Difference(number), _) =
                    self.segment.differences.window_at(at, &mut 0)
            {
                differences.push(number);
            }
        }
        differences
    }

    /// The matches on a route with its words joined, and those that span the hyphens which the pattern spells.
    fn scan(&self, route: &Route, via: Option<Via>) -> Vec<IndirectMatch> {
        let mut found = Vec::new();
        let mut add = |text: &ReadingText, is_wanted: &dyn Fn(&Range<TextOffset>) -> bool| {
            let matches =
                self.pattern.scan(&text.bytes, text.whole()).into_iter().filter(is_wanted);
            found.extend(
                matches.map(|range| IndirectMatch::in_text(self.segment, text, &range, via)),
            );
        };
        if via.is_some() {
            add(&route.text(self.segment, &[]), &|_| true);
        }
        let joins = if self.joins.is_empty() {
            Vec::new()
        } else {
            route.text(self.segment, &self.joins).split_joins()
        };
        for apart in selections(&joins) {
            stop::step();
            let text = route.text(self.segment, &apart);
            // Neither part is a word, so a match must run across each place that was opened.
            add(&text, &|range| text.splits.iter().all(|split| range.contains(split)));
        }
        found
    }

    /// The main text around the joins, where `reading` has that as it stands.
    fn in_main_text(&mut self, reading: Option<u32>) {
        let Segment { contexts, differences, .. } = self.segment;
        for &join in &self.joins {
            let Spot::Main(at) = join else { continue };
            let context = contexts.text(contexts.at(at, &mut 0));
            if reading.is_some_and(|reading| differences.alters(reading, context.start)) {
                continue;
            }
            let mut found =
                self.scan(&Route::in_main(self.segment, at, self.pattern.reach()), None);
            found.retain(|found| found.first < join && join <= found.last);
            self.found.append(&mut found);
        }
    }

    fn in_windows(&mut self) {
        let differences = &self.segment.differences;
        let windows = differences.windows.haystack(Paratext::With);
        let mut hint = 0;
        for range in self.pattern.find(windows).into_spans(&windows.stream) {
            stop::step();
            let (Window::Difference(difference), _) = differences.window_at(range.start, &mut hint)
            else {
                break;
            };
            if !differences.core(difference).contains(&range.start) {
                continue;
            }
            let readings = Vec::from_iter(differences.readings(difference));
            let via = readings.first().map(|&reading| Via { difference, reading });
            let (first, last) = (Spot::Core(range.start), Spot::Core(range.end - 1));
            let found =
                IndirectMatch::new(self.segment, first, last, &windows.stream.text(&range), via);
            if differences.is_taken_in(difference, &found.content) {
                self.found.push(IndirectMatch { readings, ..found });
            }
        }
    }

    /// The matches that take in one of some differences, in each reading that has it.
    fn around(&mut self, candidates: impl IntoIterator<Item = u32>) {
        let (differences, reach) = (&self.segment.differences, self.pattern.reach());
        let mut done = HashSet::default();
        for difference in candidates {
            stop::step();
            // Witnesses mostly agree around a difference that they share, and are then scanned once.
            let mut routes: Vec<(Route, Vec<u32>)> = Vec::new();
            for reading in differences
                .readings(difference)
                .filter(|&reading| !done.contains(&(difference, reading)))
            {
                let route = Route::around(self.segment, difference, reading, reach);
                match routes.iter_mut().find(|(known, _)| *known == route) {
                    Some((_, readings)) => readings.push(reading),
                    None => routes.push((route, vec![reading])),
                }
            }
            for (route, readings) in routes {
                // A route over the whole context settles every difference on it.
                let mut settled = vec![difference];
                if reach == WHOLE_CONTEXT {
                    settled = route.differences().collect();
                    for &reading in &readings {
                        done.extend(settled.iter().map(|&difference| (difference, reading)));
                    }
                }
                for found in self.scan(&route, Some(Via { difference, reading: readings[0] })) {
                    if let Some(difference) = self.taken_in(&settled, &found) {
                        let via = Some(Via { difference, reading: readings[0] });
                        self.found.push(IndirectMatch { via, readings: readings.clone(), ..found });
                    }
                }
            }
        }
    }

    /// Every match in the contexts that a reading alters.
    fn throughout(&mut self, reading: u32) {
        let differences = &self.segment.differences;
        let mut done = HashSet::default();
        for difference in differences.all() {
            stop::step();
            if differences.kind(difference) == Kind::Lone
                || !differences.is_in_reading(difference, reading)
                || done.contains(&difference)
            {
                continue;
            }
            let route = Route::around(self.segment, difference, reading, WHOLE_CONTEXT);
            let on_route = Vec::from_iter(route.differences());
            for mut found in self.scan(&route, Some(Via { difference, reading })) {
                found.readings.extend(self.taken_in(&on_route, &found).map(|_| reading));
                self.found.push(found);
            }
            done.extend(on_route);
        }
    }

    /// The first of the differences on a route that a match takes in.
    fn taken_in(&self, on_route: &[u32], found: &IndirectMatch) -> Option<u32> {
        let differences = &self.segment.differences;
        let passed =
            on_route.partition_point(|&number| differences.gap(number).end < found.content.start);
        let mut near = on_route[passed..]
            .iter()
            .copied()
            .take_while(|&number| differences.gap(number).start <= found.content.end);
        near.find(|&number| differences.is_taken_in(number, &found.content))
    }
}

/// The ways to set some of a route's joined words apart. A pattern may have one such word in two
/// parts and the next in one.
fn selections(joins: &[Spot]) -> Vec<Vec<Spot>> {
    /// No phrase is typed with more hyphenated words than this that all stand at a line's end.
    const MOST_IN_A_MATCH: usize = 6;
    let mut selections = Vec::new();
    for (place, &first) in joins.iter().enumerate() {
        let start = selections.len();
        selections.push(vec![first]);
        for &later in joins[place + 1..].iter().take(MOST_IN_A_MATCH - 1) {
            for without in start..selections.len() {
                selections.push([&selections[without][..], &[later]].concat());
            }
        }
    }
    for selection in &mut selections {
        selection.sort_unstable();
    }
    selections
}

/// Of matches with one span, the main text's is kept, or else one that has words around it to show.
fn one_for_each_span(segment: &Segment, mut found: Vec<IndirectMatch>) -> Vec<Arc<IndirectMatch>> {
    let differences = &segment.differences;
    let stands_alone = |via: Via| {
        differences.leaves(via.difference).or(differences.rejoins(via.difference)).is_none()
    };
    found
        .sort_by_key(|found| (found.content.start, found.content.end, found.via.map(stands_alone)));
    found.dedup_by(|other, kept| {
        let is_same = other.content == kept.content;
        if is_same && kept.via.is_some() {
            kept.readings.append(&mut other.readings);
            kept.readings.sort_by_key(|&reading| differences.name(reading));
            kept.readings.dedup();
        }
        is_same
    });
    found.into_iter().map(Arc::new).collect()
}
