//! The matches of a search, one document at a time.

use std::ops::{Range, RangeInclusive};

use super::{Search, scope};
use crate::offset::TextOffset;
use crate::pattern::Found;
use crate::{Document, Hit, Unit};

/// The matches of a [`Search`] in document order. It holds those of one segment at a time.
#[derive(Debug)]
pub struct Hits<'i> {
    search: Search<'i>,
    /// For each segment that is being read.
    found: Vec<Option<Found>>,
    /// Those of the search that matches must be near.
    companions: Option<Box<Hits<'i>>>,
    next_place: u32,
    current: std::vec::IntoIter<Hit<'i>>,
}

impl<'i> Hits<'i> {
    pub(super) fn new(search: Search<'i>) -> Self {
        Hits {
            found: vec![None; search.index.segments.len()],
            companions: search.near.as_ref().map(|near| Box::new(near.0.hits())),
            next_place: 0,
            current: Vec::new().into_iter(),
            search,
        }
    }

    pub(super) fn release(&mut self, segment: usize) {
        self.found[segment] = None;
        self.companions.iter_mut().for_each(|companions| companions.release(segment));
    }

    fn places(&mut self, document: Document<'i>, text: Range<TextOffset>) -> Range<usize> {
        self.found[document.entry().segment as usize]
            .get_or_insert_with(|| self.search.pattern.find(document.segment()))
            .within(text)
    }

    /// Whatever narrows the search.
    fn at_places(
        &mut self,
        document: Document<'i>,
        places: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = Hit<'i>> {
        let mut hint = 0;
        let found = self.found[document.entry().segment as usize].get_or_insert_default();
        self.search
            .pattern
            .spans(found, places, &document.segment().text)
            .map(move |span| Hit::next(document, span, &mut hint))
    }

    /// In the order of the text, where a note comes after the context around it.
    pub(crate) fn unsorted_in(&mut self, document: Document<'i>) -> Vec<Hit<'i>> {
        let search = &self.search;
        let lacks_scope = || {
            !search.inside.is_empty()
                && !search.inside.iter().any(|scope| scope.occurs_in(document))
        };
        // Once a segment's matches are known, they rule a document out sooner than its elements do.
        let lacks_match = self.found[document.entry().segment as usize]
            .as_ref()
            .is_some_and(|found| search.only.is_none() && found.within(document.text()).is_empty());
        if !search.covers(document.place) || lacks_match || lacks_scope() {
            return Vec::new();
        }
        let mut hits: Vec<Hit> = match &search.only {
            Some(only) => document.root().hits_starting_inside(only).to_vec(),
            None => {
                let places = self.places(document, document.text());
                let mut hits = Vec::with_capacity(places.len());
                hits.extend(self.at_places(document, places));
                hits
            }
        };
        for (scopes, wanted) in [(&self.search.inside, true), (&self.search.outside, false)] {
            if !scopes.is_empty() && !hits.is_empty() {
                scope::retain(&mut hits, scopes, wanted, document);
            }
        }
        if let (Some(companions), Some(near)) = (&mut self.companions, &self.search.near) {
            hits.retain_mut(|hit| {
                let sides = [false, true]
                    .map(|after| companions.neighbour(hit, after, Unit::Words, &near.1, |_| true));
                let nearest = sides
                    .into_iter()
                    .flatten()
                    .min_by_key(|other| hit.distance(other, Unit::Words));
                nearest.map(|other| hit.near = other.text).is_some()
            });
        }
        hits
    }

    /// The matches in any one document, in order. This does not advance the iterator.
    pub fn in_document(&mut self, document: Document<'i>) -> Vec<Hit<'i>> {
        let mut hits = self.unsorted_in(document);
        hits.sort_by_key(|hit| hit.content.start);
        hits
    }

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
        let context = hit.document.segment().contexts.text(hit.context());
        let text = &hit.document.segment().text;
        let places = self.places(
            hit.document,
            if after { hit.text.end..context.end } else { context.start..hit.text.start },
        );
        let mut side = self.at_places(hit.document, places);
        let nearest_first = std::iter::from_fn(|| {
            if after { side.next() } else { side.rfind(|other| other.text.end <= hit.text.start) }
        });
        let measured = nearest_first
            .map(|other| (u64::from(unit.between(text, &hit.text, &other.text)), other));
        let mut in_reach = measured.take_while(|(between, _)| between <= distance.end());
        in_reach
            .find(|(between, other)| distance.contains(between) && accept(other))
            .map(|(_, other)| other)
    }

    /// The number of matches in any one document.
    pub fn count_in(&mut self, document: Document<'i>) -> u64 {
        if self.search.is_filtered() || !self.search.covers(document.place) {
            self.unsorted_in(document).len() as u64
        } else {
            self.places(document, document.text()).len() as u64
        }
    }

    /// The next document, unless the search is over. What has been passed is forgotten.
    pub(crate) fn next_document(&mut self) -> Option<Document<'i>> {
        let index = self.search.index;
        if let Some(place) = self.next_place.checked_sub(1) {
            let segment = index.entries[place as usize].segment as usize;
            if index.last_places[segment] == place {
                self.release(segment);
            }
        }
        if self.next_place as usize == index.entries.len() || self.search.is_interrupted() {
            return None;
        }
        self.next_place += 1;
        Some(index.document_at(self.next_place - 1))
    }
}

impl<'i> Iterator for Hits<'i> {
    type Item = Hit<'i>;

    fn next(&mut self) -> Option<Hit<'i>> {
        self.nth(0)
    }

    /// Passes over whole documents by their counts, which makes a late page as quick as the first.
    fn nth(&mut self, mut skip: usize) -> Option<Hit<'i>> {
        while skip >= self.current.len() {
            skip -= std::mem::take(&mut self.current).len();
            let document = self.next_document()?;
            let known =
                (skip > 0 && !self.search.is_filtered()).then(|| self.count_in(document) as usize);
            match known.filter(|&count| count <= skip) {
                Some(count) => skip -= count,
                None => self.current = self.in_document(document).into_iter(),
            }
        }
        self.current.nth(skip)
    }
}
