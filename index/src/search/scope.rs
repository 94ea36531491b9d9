//! Sets of elements as ranges of content, against which hits are tested as sorted integers.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use crate::layout::Zone;
use crate::offset::{ContentOffset, without};
use crate::read::Ancestry;
use crate::stop;
use crate::{Document, Element, Hit, Index, Name};

/// The elements that a search keeps to, or keeps out of.
#[derive(Debug, Clone)]
pub struct Scope(Kind);

#[derive(Debug, Clone)]
enum Kind {
    Named(String),
    Resolved(Name),
    /// Each with its document's place, in order.
    Ranges(Arc<[(u32, Member)]>),
}

/// One element of a scope.
#[derive(Debug, Clone)]
struct Member {
    content: Range<ContentOffset>,
    in_paratext: bool,
    in_variant: bool,
}

impl Member {
    fn of(element: &Element) -> Self {
        Member {
            content: element.content(),
            in_paratext: element.is_in_paratext(),
            in_variant: element.is_in_variant(),
        }
    }
}

/// To name an element that is paratext or a variant, or lies in one, is to ask for that text.
fn asks_for(zone: Zone, in_paratext: impl Fn() -> bool, in_variant: impl Fn() -> bool) -> bool {
    match zone {
        Zone::Body => true,
        Zone::Paratext => in_paratext(),
        Zone::Variant => in_variant(),
    }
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
            .map(|element| (element.document().place, Member::of(&element)))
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

    /// If it is all the elements of one name.
    pub(super) fn name(&self) -> Option<&Name> {
        if let Kind::Resolved(name) = &self.0 { Some(name) } else { None }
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

    /// Adds the content of those of its elements that ask for a zone.
    fn add_ranges(&self, document: Document, zone: Zone, ranges: &mut Vec<Range<ContentOffset>>) {
        match &self.0 {
            Kind::Named(_) => {
                self.clone().resolved(document.index).add_ranges(document, zone, ranges)
            }
            Kind::Resolved(name) => {
                for element in document.elements_named(name) {
                    stop::step();
                    if asks_for(zone, || element.is_in_paratext(), || element.is_in_variant()) {
                        ranges.push(element.content());
                    }
                }
            }
            Kind::Ranges(all) => {
                let own = &all[all.partition_point(|(place, _)| *place < document.place)..];
                for (_, member) in own.iter().take_while(|(place, _)| *place == document.place) {
                    if asks_for(zone, || member.in_paratext, || member.in_variant) {
                        ranges.push(member.content.clone());
                    }
                }
            }
        }
    }
}

/// The content that lies inside some scopes, or anywhere if there are none, and outside others.
/// Of the first, only the elements count that ask for `zone`.
pub(super) fn difference(
    inside: &[Scope],
    outside: &[Scope],
    zone: Zone,
    document: Document,
) -> Vec<Range<ContentOffset>> {
    let kept = if inside.is_empty() {
        vec![document.root().content()]
    } else {
        Cover::new(inside, zone, document).0
    };
    without(&kept, &Cover::new(outside, Zone::Body, document).0)
}

/// The part of some content that lies inside each of the scopes.
pub(super) fn intersection(
    mut content: Vec<Range<ContentOffset>>,
    scopes: &[Scope],
    document: Document,
) -> Vec<Range<ContentOffset>> {
    for scope in scopes {
        let cover = Cover::new(std::slice::from_ref(scope), Zone::Body, document);
        content = without(&content, &without(&[document.root().content()], &cover.0));
    }
    content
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
        None => Cover::new(scopes, Zone::Body, document),
    };
    hits.retain(|hit| cover.holds(&hit.content) == inside);
}

/// Drops the hits of a zone, except those inside an element of the scopes that asks for it.
pub(super) fn retain_asked_for(
    hits: &mut Vec<Hit>,
    scopes: &[Scope],
    zone: Zone,
    document: Document,
) {
    let (mut cover, mut hint) = (None, 0);
    hits.retain(|hit| {
        hit.zone(&mut hint) != zone
            || cover.get_or_insert_with(|| Cover::new(scopes, zone, document)).holds(&hit.content)
    });
}

/// The outermost elements of some scopes in one document.
struct Cover(Vec<Range<ContentOffset>>);

impl Cover {
    pub fn new(scopes: &[Scope], zone: Zone, document: Document) -> Self {
        let mut ranges = Vec::new();
        scopes.iter().for_each(|scope| scope.add_ranges(document, zone, &mut ranges));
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
