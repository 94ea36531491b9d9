//! Sets of elements as ranges of content, against which hits are tested as sorted integers.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use crate::offset::ContentOffset;
use crate::read::Ancestry;
use crate::{Document, Element, Hit, Index, Name};

/// The elements that a search keeps to, or keeps out of.
#[derive(Debug, Clone)]
pub struct Scope(Kind);

#[derive(Debug, Clone)]
enum Kind {
    Named(String),
    Resolved(Name),
    /// Each with its document's place, in order.
    Ranges(Arc<[(u32, Range<ContentOffset>)]>),
}

impl Scope {
    /// The elements of this local name.
    pub fn named(local: &str) -> Self {
        Scope(Kind::Named(local.to_owned()))
    }

    /// These elements, which belong to the index that is searched.
    pub fn of<'i>(elements: impl IntoIterator<Item = Element<'i>>) -> Self {
        let mut ranges: Vec<_> = elements
            .into_iter()
            .map(|element| (element.document().place, element.content()))
            .collect();
        ranges.sort_by_key(|(place, _)| *place);
        Scope(Kind::Ranges(ranges.into()))
    }

    pub(super) fn resolved(self, index: &Index) -> Self {
        match self.0 {
            Kind::Named(local) => Scope(Kind::Resolved(index.name(&local))),
            _ => self,
        }
    }

    pub(super) fn occurs_in(&self, document: Document) -> bool {
        match &self.0 {
            Kind::Named(_) => true,
            Kind::Resolved(name) => document.elements_named(name).len() > 0,
            Kind::Ranges(all) => {
                all.binary_search_by_key(&document.place, |(place, _)| *place).is_ok()
            }
        }
    }

    fn add_ranges(&self, document: Document, ranges: &mut Vec<Range<ContentOffset>>) {
        match &self.0 {
            Kind::Named(_) => self.clone().resolved(document.index).add_ranges(document, ranges),
            Kind::Resolved(name) => {
                ranges.extend(document.elements_named(name).map(|element| element.content()))
            }
            Kind::Ranges(all) => {
                let own = &all[all.partition_point(|(place, _)| *place < document.place)..];
                ranges.extend(
                    own.iter()
                        .take_while(|(place, _)| *place == document.place)
                        .map(|(_, range)| range.clone()),
                );
            }
        }
    }
}

/// The content that lies inside some scopes, or anywhere if there are none, and outside others.
pub(super) fn difference(
    inside: &[Scope],
    outside: &[Scope],
    document: Document,
) -> Vec<Range<ContentOffset>> {
    let kept = if inside.is_empty() {
        vec![document.root().content()]
    } else {
        Cover::new(inside, document).0
    };
    let holes = Cover::new(outside, document).0;
    let mut parts = Vec::new();
    for Range { mut start, end } in kept {
        for hole in holes[holes.partition_point(|hole| hole.end <= start)..]
            .iter()
            .take_while(|hole| hole.start < end)
        {
            parts.push(start..hole.start);
            start = hole.end;
        }
        parts.push(start..end);
    }
    parts.retain(|part| !part.is_empty());
    parts
}

/// Keeps the hits that lie inside some scopes, or those that do not.
pub(super) fn retain(hits: &mut Vec<Hit>, scopes: &[Scope], inside: bool, document: Document) {
    let named = match scopes {
        [Scope(Kind::Resolved(name))] => Some(Ancestry::new(document, Some(name))),
        _ => None,
    };
    // Only the elements around the hits matter, and those may be found sooner than all are listed.
    let cover = match named.filter(|named| named.candidates() > hits.len()) {
        Some(named) => Cover::around(hits, named),
        None => Cover::new(scopes, document),
    };
    hits.retain(|hit| cover.holds(&hit.content) == inside);
}

/// The outermost elements of some scopes in one document.
struct Cover(Vec<Range<ContentOffset>>);

impl Cover {
    pub fn new(scopes: &[Scope], document: Document) -> Self {
        let mut ranges = Vec::new();
        scopes.iter().for_each(|scope| scope.add_ranges(document, &mut ranges));
        Cover::of(ranges)
    }

    /// As much as decides which of these hits it holds.
    fn around(hits: &[Hit], mut ancestry: Ancestry) -> Self {
        let mut contents = Vec::from_iter(hits.iter().map(|hit| hit.content.clone()));
        contents.sort_by_key(|content| content.start);
        let mut ranges = Vec::with_capacity(hits.len());
        for hit in contents {
            ancestry.climb(hit.start, |_, content| {
                let holds = hit.end <= content.end;
                ranges.push(content);
                if holds { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        }
        Cover::of(ranges)
    }

    fn of(mut ranges: Vec<Range<ContentOffset>>) -> Self {
        ranges.sort_unstable_by_key(|range| (range.start, std::cmp::Reverse(range.end)));
        // Neighbours stay apart: a match that runs from one into the next is inside neither.
        ranges.dedup_by(|inner, outer| inner.end <= outer.end);
        Cover(ranges)
    }

    pub fn holds(&self, content: &Range<ContentOffset>) -> bool {
        let before = &self.0[..self.0.partition_point(|range| range.start <= content.start)];
        before.last().is_some_and(|range| content.end <= range.end)
    }
}
