//! Citations of a text whose markup gives whole references, as a Bible does: `Ruth.2.7` is `Ruth 2.7`.

use crate::offset::ContentOffset;
use crate::profile::{Class, Classes, Lookup, Selector, Source, meaning};
use crate::xml::Tree;

/// A longer value identifies rather than cites.
const MAX_REFERENCE: usize = 40;

pub(super) struct References<'a> {
    /// The reference from each offset on, in order. It is empty outside every book.
    changes: Vec<(ContentOffset, &'a str)>,
}

impl<'a> References<'a> {
    /// `None` if the document has no reference. `ends` are the milestones that close one.
    pub fn of(
        tree: &'a Tree,
        classes: &Classes,
        sources: &[Source],
        ends: &[Selector],
    ) -> Option<Self> {
        if sources.is_empty() {
            return None;
        }
        let carriers = Vec::from_iter(sources.iter().filter_map(|source| {
            let lookup = Lookup::new(tree, meaning([&source.selector], ()));
            Some((lookup, source.attribute.as_deref()?))
        }));
        let ends = Lookup::new(tree, meaning(ends, ()));
        let mut changes: Vec<(ContentOffset, &str)> = Vec::new();
        // The open containers, and the milestone that is in force.
        let mut open: Vec<(u32, &str)> = Vec::new();
        let mut milestone = "";
        let mut index = 0;
        loop {
            let has_ended = |(container, _): &mut (u32, &str)| {
                tree.elements[*container as usize].subtree_end <= index
            };
            while let Some((container, reference)) = open.pop_if(has_ended) {
                let end = tree.elements[container as usize].content.end;
                changes.push((end.into(), wider(reference)));
            }
            let Some(element) = tree.elements.get(index as usize) else { break };
            if matches!(classes.of[index as usize], Class::Jump | Class::Skip) {
                index = element.subtree_end;
                continue;
            }
            let value = carriers.iter().find_map(|(lookup, attribute)| {
                lookup.get(index).and_then(|()| reference_in(tree.attribute(index, attribute)?))
            });
            if ends.has(index) {
                milestone = wider(milestone);
                changes.push((element.content.start.into(), milestone));
            } else if let Some(reference) = value {
                changes.push((element.content.start.into(), reference));
                milestone = reference;
                if !element.content.is_empty() {
                    open.push((index, reference));
                }
            }
            index += 1;
        }
        changes.iter().any(|(_, reference)| !reference.is_empty()).then_some(References { changes })
    }

    /// The book, if the document has only one. It then serves as the title.
    pub fn only_book(&self) -> Option<&'a str> {
        let books = self.changes.iter().map(|(_, reference)| split(reference).0);
        let mut books = books.filter(|book| !book.is_empty());
        books.next().filter(|first| books.all(|book| book == *first))
    }

    /// Gives each offset at which the citation changes, and what follows the title from there on.
    pub fn mark(&self, mut mark: impl FnMut(ContentOffset, &str)) {
        let is_title = self.only_book().is_some();
        mark(ContentOffset(0), "");
        for &(offset, reference) in &self.changes {
            let (book, numbers) = split(reference);
            let mut label = String::new();
            if !is_title && !book.is_empty() {
                label.extend([", ", book]);
            }
            if !numbers.is_empty() {
                label.extend([" ", numbers]);
            }
            mark(offset, &label);
        }
    }
}

/// The first of a list, without the name of its work: `KJV:Gen.1.1 KJV:Gen.1.2` gives `Gen.1.1`.
fn reference_in(value: &str) -> Option<&str> {
    let first = value.split_whitespace().next()?;
    Some(first.split_once(':').map_or(first, |(_, rest)| rest))
        .filter(|reference| reference.len() <= MAX_REFERENCE)
}

/// The book and the numbers.
fn split(reference: &str) -> (&str, &str) {
    reference.split_once('.').unwrap_or((reference, ""))
}

/// What a reference lies in: the chapter of a verse, the book of a chapter.
fn wider(reference: &str) -> &str {
    reference.rsplit_once('.').map_or("", |(wider, _)| wider)
}
