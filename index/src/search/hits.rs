//! The matches of a search, one document at a time.

use std::ops::Range;

use super::scope::Cover;
use super::{Hit, Search};
use crate::Document;
use crate::pattern::Matcher;

/// The matches of a [`Search`] in document order. It holds those of one segment at a time.
#[derive(Debug)]
pub struct Hits<'i> {
    search: Search<'i>,
    /// For each segment that is being read, the text offsets at which matches start.
    starts: Vec<Option<Vec<u32>>>,
    /// For each segment, the place of its last document.
    last_places: Vec<Option<u32>>,
    next_place: u32,
    current: std::vec::IntoIter<Hit<'i>>,
}

impl<'i> Hits<'i> {
    pub(super) fn new(search: Search<'i>) -> Self {
        let last_places: Vec<_> = search
            .index
            .places
            .iter()
            .map(|places| places.iter().flatten().max().copied())
            .collect();
        Hits {
            starts: vec![None; last_places.len()],
            last_places,
            next_place: 0,
            current: Vec::new().into_iter(),
            search,
        }
    }

    fn starts_in(&mut self, document: Document<'i>) -> &[u32] {
        if !self.search.covers(document.place) {
            return &[];
        }
        let starts = self.starts[document.entry().segment as usize]
            .get_or_insert_with(|| self.search.pattern.starts(document.segment()));
        within(starts, document.text())
    }

    pub(super) fn release(&mut self, segment: usize) {
        self.starts[segment] = None;
    }

    /// In the order of the text, where a note comes after the context around it.
    fn unsorted_in(&mut self, document: Document<'i>) -> Vec<Hit<'i>> {
        let pattern = self.search.pattern.clone();
        if self.starts_in(document).is_empty() {
            return Vec::new();
        }
        let inside =
            (!self.search.inside.is_empty()).then(|| Cover::new(&self.search.inside, document));
        if inside.as_ref().is_some_and(Cover::is_empty) {
            return Vec::new();
        }
        let outside = Cover::new(&self.search.outside, document);
        let mut matcher = Matcher::new(&pattern, &document.segment().text);
        let hits = self
            .starts_in(document)
            .iter()
            .filter_map(|&start| Some(Hit::new(document, start..matcher.match_at(start)?)));
        hits.filter(|hit| {
            inside.as_ref().is_none_or(|inside| inside.holds(&hit.content))
                && !outside.holds(&hit.content)
        })
        .collect()
    }

    /// The matches in any one document, in order. This does not advance the iterator.
    pub fn in_document(&mut self, document: Document<'i>) -> Vec<Hit<'i>> {
        let mut hits = self.unsorted_in(document);
        hits.sort_by_key(|hit| hit.content.start);
        hits
    }

    /// The matches that come after a hit in its context, nearest first.
    pub fn following(&mut self, hit: &Hit<'i>) -> impl Iterator<Item = Hit<'i>> {
        let context = hit.document.segment().contexts.text(hit.context());
        self.starting_in(hit.document, hit.text.end..context.end)
    }

    /// The matches that come before a hit in its context, nearest first.
    pub fn preceding(&mut self, hit: &Hit<'i>) -> impl Iterator<Item = Hit<'i>> {
        let (context, start) =
            (hit.document.segment().contexts.text(hit.context()), hit.text.start);
        self.starting_in(hit.document, context.start..start)
            .rev()
            .filter(move |earlier| earlier.text.end <= start)
    }

    /// Whatever the search's scopes.
    fn starting_in(
        &mut self,
        document: Document<'i>,
        text: Range<u32>,
    ) -> impl DoubleEndedIterator<Item = Hit<'i>> {
        let pattern = &*self.search.pattern;
        let starts = self.starts[document.entry().segment as usize]
            .get_or_insert_with(|| pattern.starts(document.segment()));
        let mut matcher = Matcher::new(pattern, &document.segment().text);
        within(starts, text)
            .iter()
            .filter_map(move |&start| Some(Hit::new(document, start..matcher.match_at(start)?)))
    }

    /// The number of matches in any one document.
    pub fn count_in(&mut self, document: Document<'i>) -> u64 {
        if self.search.is_scoped() {
            self.unsorted_in(document).len() as u64
        } else {
            self.starts_in(document).len() as u64
        }
    }
}

fn within(offsets: &[u32], range: Range<u32>) -> &[u32] {
    let rest = &offsets[offsets.partition_point(|&at| at < range.start)..];
    &rest[..rest.partition_point(|&at| at < range.end)]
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
            if self.next_place as usize == self.search.index.entries.len()
                || self.search.is_interrupted()
            {
                return None;
            }
            let document = self.search.index.document_at(self.next_place);
            self.next_place += 1;
            let known =
                (skip > 0 && !self.search.is_scoped()).then(|| self.count_in(document) as usize);
            match known.filter(|&count| count <= skip) {
                Some(count) => skip -= count,
                None => self.current = self.in_document(document).into_iter(),
            }
            let segment = document.entry().segment as usize;
            if self.last_places[segment] == Some(document.place) {
                self.release(segment);
            }
        }
        self.current.nth(skip)
    }
}
