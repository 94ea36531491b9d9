//! The elements before and after an element or a character.
//!
//! Elements are numbered in document order, so those after `x` are a range of numbers, and those of
//! one name among them are a slice of that name's list. The nearest is found by a binary search.

use std::ops::Range;

use super::document::identified_by;
use super::{Document, Element, Hit, Name, Reader};
use crate::Result;
use crate::offset::ContentOffset;

/// Which elements beside a node are meant. None of them holds the node or lies in it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Beside {
    /// All that start after it.
    Following,
    /// All that end before it.
    Preceding,
    /// The later children of its parent.
    FollowingSiblings,
    /// The earlier children of its parent.
    PrecedingSiblings,
}

impl Beside {
    /// Whether it leads towards the start of the document.
    pub fn is_backward(self) -> bool {
        matches!(self, Beside::Preceding | Beside::PrecedingSiblings)
    }

    /// Whether it keeps to the children of one parent.
    pub fn is_among_siblings(self) -> bool {
        matches!(self, Beside::FollowingSiblings | Beside::PrecedingSiblings)
    }
}

/// One character of a document's text. Characters are in document order.
#[derive(Clone, Copy)]
pub struct Character<'i> {
    document: Document<'i>,
    offset: ContentOffset,
}

identified_by!(Character, |character| (character.document.place, character.offset));

impl<'i> Character<'i> {
    /// The innermost element that holds it.
    pub fn element(&self) -> Element<'i> {
        self.document.element(self.document.segment().structure.element_at(self.offset, &mut 0))
    }

    /// As [`Hit::citation`].
    pub fn citation(&self) -> String {
        self.document.citation(self.offset)
    }

    /// The element whose start tag is the last before it.
    pub fn last_opened(&self) -> Element<'i> {
        let starts = &self.document.segment().structure.columns.content_start;
        self.document.element(starts.floor_near(&mut 0, self.offset))
    }

    /// The elements beside it, of one local name or any, the nearest first.
    pub fn beside<'n>(
        &self,
        side: Beside,
        name: Option<&'n Name>,
    ) -> impl DoubleEndedIterator<Item = Element<'i>> + use<'i, 'n> {
        let next = self.last_opened().number.saturating_add(1);
        Neighbours::new(self.document, Some(self.element().number), next..next, side, name)
    }
}

impl<'i> Hit<'i> {
    /// Where it starts.
    pub fn first_character(&self) -> Character<'i> {
        Character { document: self.document, offset: self.content.start }
    }
}

impl<'i> Element<'i> {
    /// The elements beside it, of one local name or any, the nearest first.
    pub fn beside<'n>(
        &self,
        side: Beside,
        name: Option<&'n Name>,
    ) -> impl DoubleEndedIterator<Item = Element<'i>> + use<'i, 'n> {
        let (document, number) = (self.document(), self.number);
        let structure = &document.segment().structure;
        let own = number..structure.subtree_end(number);
        Neighbours::new(document, structure.parent(number), own, side, name)
    }
}

impl<'i> Reader<'i> {
    /// As [`Reader::text_around_children`], without the empty runs, and each with its first character.
    pub fn text_runs(&mut self, element: &Element<'i>) -> Result<Vec<(Character<'i>, String)>> {
        let ends = element.children().map(|child| child.content().end);
        let starts = std::iter::once(element.content().start).chain(ends);
        let starts = starts.map(|offset| Character { document: element.document(), offset });
        let runs = starts.zip(self.text_around_children(element)?);
        Ok(runs.filter(|(_, text)| !text.is_empty()).collect())
    }
}

struct Neighbours<'i, 'n> {
    document: Document<'i>,
    parent: u32,
    /// The elements that have not been passed yet.
    left: Range<u32>,
    side: Beside,
    name: Option<&'n Name>,
}

impl<'i, 'n> Neighbours<'i, 'n> {
    /// `own` are the elements that the starting node consists of.
    fn new(
        document: Document<'i>,
        parent: Option<u32>,
        own: Range<u32>,
        side: Beside,
        name: Option<&'n Name>,
    ) -> Self {
        let left = parent.map_or(0..0, |parent| {
            let all = match side.is_among_siblings() {
                true => parent.saturating_add(1)..document.segment().structure.subtree_end(parent),
                false => document.elements(),
            };
            if side.is_backward() { all.start..own.start } else { own.end..all.end }
        });
        Neighbours { document, parent: parent.unwrap_or(0), left, side, name }
    }

    /// The first or last element that is left and has the name, at any depth.
    fn outermost(&self, from_end: bool) -> Option<u32> {
        let end = |mut all: Range<u32>| if from_end { all.next_back() } else { all.next() };
        let any = end(self.left.clone())?;
        let Some(name) = self.name else { return Some(any) };
        let place = end(self.document.places_named(name, self.left.clone()))?;
        let named = self.document.segment().structure.columns.by_name.get(place);
        self.left.contains(&named).then_some(named)
    }

    fn advance(&mut self, from_end: bool) -> Option<Element<'i>> {
        let structure = &self.document.segment().structure;
        loop {
            let named = self.outermost(from_end)?;
            let (mut found, mut end) = (named, named + 1);
            if self.side.is_among_siblings() {
                // What lies deeper is passed together with the sibling that holds it.
                while let Some(above) = structure.parent(found).filter(|&above| above > self.parent)
                {
                    found = above;
                }
                end = end.max(structure.subtree_end(found));
            }
            if from_end {
                self.left.end = found;
            } else {
                self.left.start = end;
            }
            let is_ancestor = found <= self.parent && self.parent < structure.subtree_end(found);
            let element = self.document.element(found);
            let has_name = found == named || self.name.is_none_or(|name| element.is_named(name));
            if has_name && !is_ancestor {
                return Some(element);
            }
        }
    }
}

impl<'i> Iterator for Neighbours<'i, '_> {
    type Item = Element<'i>;

    fn next(&mut self) -> Option<Element<'i>> {
        self.advance(self.side.is_backward())
    }
}

impl DoubleEndedIterator for Neighbours<'_, '_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.advance(!self.side.is_backward())
    }
}
