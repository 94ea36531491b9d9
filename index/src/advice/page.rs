//! One document, as it is examined.

use std::cell::OnceCell;
use std::ops::Range;

use super::{Advice, Misreading};
use crate::layout::{Context, Zone};
use crate::offset::{ContentOffset, Span};
use crate::profile::{Classes, Setting};
use crate::text::chars::collapse_space;
use crate::xml::Tree;

/// The characters of an example on each side of its place.
const EXAMPLE_REACH: usize = 20;

pub(super) struct Page<'a> {
    name: &'a str,
    pub tree: &'a Tree,
    pub classes: &'a Classes,
    contexts: &'a [Context],
    /// The pieces of the body's contexts, in order. Most documents never need them.
    pieces: OnceCell<Vec<Range<ContentOffset>>>,
}

/// The places of one kind in a document.
#[derive(Clone, Copy)]
pub(super) struct Places {
    pub first: ContentOffset,
    pub count: u64,
}

impl<'a> Page<'a> {
    pub fn new(
        name: &'a str,
        tree: &'a Tree,
        classes: &'a Classes,
        contexts: &'a [Context],
    ) -> Self {
        Page { name, tree, classes, contexts, pieces: OnceCell::new() }
    }

    pub fn text(&self, content: Range<ContentOffset>) -> &'a str {
        &self.tree.content[content.indexes()]
    }

    pub fn content_of(&self, element: u32) -> Range<ContentOffset> {
        let content = &self.tree.elements[element as usize].content;
        content.start.into()..content.end.into()
    }

    pub fn next_sibling(&self, element: u32) -> Option<u32> {
        let this = &self.tree.elements[element as usize];
        let next = self.tree.elements.get(this.subtree_end as usize)?;
        (next.parent == this.parent).then_some(this.subtree_end)
    }

    pub fn name_of(&self, element: u32) -> u32 {
        self.tree.elements[element as usize].name
    }

    /// The piece of searched text that has this byte.
    pub fn piece_at(&self, at: ContentOffset) -> Option<&Range<ContentOffset>> {
        let pieces = self.pieces.get_or_init(|| {
            let mut pieces = Vec::new();
            for context in self.contexts.iter().filter(|it| it.zone(self.classes) == Zone::Body) {
                pieces.extend(context.pieces.iter().map(|piece| piece.content.clone()));
            }
            pieces.sort_by_key(|piece| piece.start);
            pieces
        });
        pieces[..pieces.partition_point(|piece| piece.start <= at)]
            .last()
            .filter(|piece| at < piece.end)
    }

    pub fn advice(
        &self,
        misreading: Misreading,
        element: &str,
        places: Places,
        settings: Vec<Setting>,
    ) -> Advice {
        let (before, after) = self.tree.content.split_at(places.first.0 as usize);
        let start = before
            .trim_end()
            .char_indices()
            .rev()
            .take(EXAMPLE_REACH)
            .last()
            .map_or(0, |(at, _)| at);
        let blank = after.len() - after.trim_start().len();
        let after = String::from_iter(after.chars().take(blank + EXAMPLE_REACH));
        Advice {
            misreading,
            element: element.to_owned(),
            count: places.count,
            document: self.name.to_owned(),
            example: collapse_space(&format!("{}|{after}", &before[start..])),
            settings,
        }
    }
}
