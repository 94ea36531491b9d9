//! The nearest match of one search to a hit of another. The two always lie in one reading.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::Hits;
use crate::pattern::IndirectMatch;
use crate::stop;
use crate::{Hit, Unit};

/// What makes a match a neighbour.
struct Wanted<'a, 'i> {
    after: bool,
    unit: Unit,
    distance: &'a RangeInclusive<u64>,
    accept: &'a dyn Fn(&Hit<'i>) -> bool,
}

/// A neighbour and its distance.
type Measured<'i> = (u64, Hit<'i>);

impl<'i> Hits<'i> {
    /// The nearest match after a hit in its context, or before it, that is at such a distance and is
    /// accepted. What narrows the search has no effect here.
    pub fn neighbour(
        &mut self,
        hit: &Hit<'i>,
        after: bool,
        unit: Unit,
        distance: &RangeInclusive<u64>,
        accept: impl Fn(&Hit<'i>) -> bool,
    ) -> Option<Hit<'i>> {
        let wanted = Wanted { after, unit, distance, accept: &accept };
        let mut found = Vec::new();
        if hit.via().is_some() {
            self.in_readings_of(hit, &wanted, &mut found);
        } else {
            let direct = self.in_main_text(hit, &wanted);
            self.indirect_beside(hit, &wanted, &mut found);
            if found.is_empty() {
                return direct.map(|(_, other)| other);
            }
            found.splice(..0, direct);
        }
        found.into_iter().min_by_key(|(between, _)| *between).map(|(_, other)| other)
    }

    fn in_main_text(&mut self, hit: &Hit<'i>, wanted: &Wanted<'_, 'i>) -> Option<Measured<'i>> {
        let context = hit.document.segment().contexts.text(hit.context());
        let stream = &hit.document.segment().main.stream;
        let side =
            if wanted.after { hit.text.end..context.end } else { context.start..hit.text.start };
        let places = self.places(hit.document, side);
        let mut side = self.at_places(hit.document, places);
        loop {
            stop::step();
            let other = if wanted.after {
                side.next()
            } else {
                side.rfind(|other| other.text.end <= hit.text.start)
            }?;
            let between = u64::from(wanted.unit.between_stored(stream, &hit.text, &other.text));
            if between > *wanted.distance.end() {
                return None;
            } else if wanted.distance.contains(&between) && (wanted.accept)(&other) {
                return Some((between, other));
            }
        }
    }

    /// For a hit of the main text, the matches in those other readings that have the hit too.
    fn indirect_beside(
        &self,
        hit: &Hit<'i>,
        wanted: &Wanted<'_, 'i>,
        found: &mut Vec<Measured<'i>>,
    ) {
        let all = self.search.indirect_in(hit.document);
        if all.is_empty() {
            return;
        }
        let (context, place) =
            (hit.context(), all.partition_point(|other| other.content.start < hit.content.end));
        let whole = hit.document.segment().contexts.content(context);
        let (mut earlier, mut later) = (all[..place].iter().rev(), all[place..].iter());
        while let Some(other) = if wanted.after { later.next() } else { earlier.next() } {
            stop::step();
            let other = Hit::indirect(hit.document, other.clone());
            // A variant can stand before the first word of its context, or after the last.
            if !whole.contains(&other.content.start) && other.context() != context {
                return;
            }
            let is_clear = wanted.after || other.content.end <= hit.content.start;
            let between = hit
                .distance(&other, wanted.unit)
                .map(u64::from)
                .filter(|between| wanted.distance.contains(between));
            if let Some(between) = between.filter(|_| is_clear && (wanted.accept)(&other)) {
                found.push((between, other));
            }
        }
    }

    /// For a hit of another reading, the matches in that reading's text around it.
    fn in_readings_of(
        &self,
        hit: &Hit<'i>,
        wanted: &Wanted<'_, 'i>,
        found: &mut Vec<Measured<'i>>,
    ) {
        let (pattern, segment) = (&self.search.pattern, hit.document.segment());
        let reach = usize::try_from(*wanted.distance.end())
            .unwrap_or(usize::MAX)
            .saturating_add(pattern.reach());
        for own in hit.in_readings(reach) {
            for range in pattern.scan(&own.text.bytes, own.text.whole()) {
                let is_on_side = if wanted.after {
                    own.range.end <= range.start
                } else {
                    range.end <= own.range.start
                };
                if !is_on_side {
                    continue;
                }
                let between = u64::from(wanted.unit.between(&own.text.bytes, &own.range, &range));
                if !wanted.distance.contains(&between) {
                    continue;
                }
                let other = match own.text.as_main(&range) {
                    Some(text) => Hit::new(hit.document, text),
                    None => Hit::indirect(
                        hit.document,
                        Arc::new(IndirectMatch::in_text(segment, &own.text, &range, Some(own.via))),
                    ),
                };
                if (wanted.accept)(&other) {
                    found.push((between, other));
                }
            }
        }
    }
}
