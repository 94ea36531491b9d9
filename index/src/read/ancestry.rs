//! The elements around a rising series of places in one document.

use std::ops::{ControlFlow, Range};

use super::{Document, Name};
use crate::offset::ContentOffset;
use crate::store::gallop;

pub(crate) struct Ancestry<'i, 'n> {
    document: Document<'i>,
    /// The name, and the part of `by_name` that lists the document's elements of that name.
    named: Option<(&'n Name, Range<u32>)>,
    /// The first of those that opens after the last place.
    next: u32,
    /// The last place whose elements were all visited.
    finished: Option<ContentOffset>,
}

impl<'i, 'n> Ancestry<'i, 'n> {
    /// Among the elements of one local name, or any.
    pub fn new(document: Document<'i>, name: Option<&'n Name>) -> Self {
        let named = name.map(|name| (name, document.places_named(name, document.elements())));
        let next = named.as_ref().map_or(0, |(_, places)| places.start);
        Ancestry { document, named, next, finished: None }
    }

    /// How many elements it chooses among.
    pub fn candidates(&self) -> usize {
        self.named.as_ref().map_or(self.document.elements().len(), |(_, places)| places.len())
    }

    fn last_opened(&mut self, offset: ContentOffset) -> Option<u32> {
        let columns = &self.document.segment().structure.columns;
        let Some((_, places)) = &self.named else {
            return Some(columns.content_start.floor(offset));
        };
        self.next = gallop(self.next..places.end, |place| {
            columns.content_start.get(columns.by_name.get(place)) <= offset
        });
        (self.next > places.start).then(|| columns.by_name.get(self.next - 1))
    }

    /// Visits the number and content of each element that holds a byte of content, from the inside
    /// out. It leaves out those that an earlier climb to the top has visited.
    #[inline]
    pub fn climb(
        &mut self,
        offset: ContentOffset,
        mut visit: impl FnMut(u32, Range<ContentOffset>) -> ControlFlow<()>,
    ) {
        let structure = &self.document.segment().structure;
        // Whatever holds the byte is the last element to open before it, or lies around that one.
        let last = self.last_opened(offset);
        let mut at = last;
        while let Some(number) = at {
            let content = structure.content(number);
            if content.contains(&offset) {
                if self.finished.is_some_and(|finished| content.start <= finished) {
                    break;
                }
                let has_name =
                    |(name, _): &(&Name, _)| self.document.element(number).is_named(name);
                if (at == last || self.named.as_ref().is_none_or(has_name))
                    && visit(number, content).is_break()
                {
                    return;
                }
            }
            at = structure.parent(number);
        }
        self.finished = Some(offset);
    }
}
