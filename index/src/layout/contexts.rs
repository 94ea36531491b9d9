//! Divides a document's content into search contexts, by the classes of its elements.

use crate::offset::{ContentOffset, Span};
use crate::profile::{Class, Classes};
use crate::text::Piece;
use crate::text::chars::is_blank;
use crate::xml::Tree;

const HYPHENS: [char; 4] = ['-', '‐', '¬', '⸗'];

#[derive(Debug)]
pub(crate) struct Context {
    /// The offset in the content at which it opens.
    pub start: ContentOffset,
    pub pieces: Vec<Piece>,
    /// The `jump` element that it lies in, and the context that jumps over that element.
    pub aside: Option<(u32, usize)>,
}

/// A context that can still take text.
#[derive(Clone, Copy)]
struct Open {
    context: usize,
    spaced: bool,
    joining: bool,
}

struct Divider<'a> {
    content: &'a str,
    contexts: Vec<Context>,
    current: Open,
    /// The contexts that wait for a `jump` element to end.
    suspended: Vec<Open>,
    /// The content before this offset has been dealt with.
    done: ContentOffset,
}

/// The contexts in the order in which they begin. Some have no word in them.
pub(crate) fn divide(tree: &Tree, classes: &Classes) -> Vec<Context> {
    let mut divider = Divider {
        content: &tree.content,
        contexts: vec![Context { start: ContentOffset(0), pieces: Vec::new(), aside: None }],
        current: Open { context: 0, spaced: false, joining: false },
        suspended: Vec::new(),
        done: ContentOffset(0),
    };
    let mut open: Vec<u32> = Vec::new();
    let mut next = 0;
    loop {
        let parent = open.last().map(|&index| (index as usize, &tree.elements[index as usize]));
        let trims = parent.is_some_and(|(index, _)| classes.trims[index]);
        if let Some((index, element)) = parent.filter(|(_, element)| element.subtree_end == next) {
            divider.text_until(element.content.end.into(), trims);
            divider.end_tag(classes.of[index]);
            open.pop();
        } else if let Some(element) = tree.elements.get(next as usize) {
            divider.text_until(element.content.start.into(), trims);
            if classes.of[next as usize] == Class::Skip {
                divider.done = element.content.end.into();
                next = element.subtree_end;
            } else {
                divider.start_tag(classes.of[next as usize], next);
                open.push(next);
                next += 1;
            }
        } else {
            return divider.contexts;
        }
    }
}

impl Divider<'_> {
    fn start_tag(&mut self, class: Class, element: u32) {
        match class {
            Class::Jump => {
                self.suspended.push(self.current);
                self.begin(Some((element, self.current.context)));
            }
            Class::Join => {
                self.strip_line_end();
                self.current.spaced = false;
                self.end_tag(class);
            }
            _ => self.end_tag(class),
        }
    }

    fn end_tag(&mut self, class: Class) {
        match class {
            Class::Hard => self.close(),
            Class::Jump => self.current = self.suspended.pop().unwrap_or(self.current),
            Class::Space => self.current.spaced |= !self.current.joining,
            Class::Join => self.current.joining = true,
            Class::Soft | Class::Skip => {}
        }
    }

    fn begin(&mut self, aside: Option<(u32, usize)>) {
        self.current = Open { context: self.contexts.len(), spaced: false, joining: false };
        self.contexts.push(Context { start: self.done, pieces: Vec::new(), aside });
    }

    fn close(&mut self) {
        let aside = self.contexts[self.current.context].aside;
        if self.current.context + 1 == self.contexts.len()
            && self.contexts[self.current.context].pieces.is_empty()
        {
            self.contexts.pop();
        }
        self.begin(aside);
    }

    fn text_until(&mut self, end: ContentOffset, trims: bool) {
        let mut text = &self.content[(self.done..end).indexes()];
        self.done = end;
        let pieces = &mut self.contexts[self.current.context].pieces;
        if self.current.joining || pieces.is_empty() {
            text = text.trim_start();
        }
        if text.is_empty() || (trims && is_blank(text)) {
            return;
        }
        let start = end - text.len() as u32;
        // Where the content has white space of its own, the piece can simply go on.
        let spaced = self.current.spaced
            && !text.starts_with(char::is_whitespace)
            && pieces.last().is_some_and(|last| {
                !self.content[last.content.indexes()].ends_with(char::is_whitespace)
            });
        match pieces.last_mut() {
            Some(last) if last.content.end == start && !spaced => last.content.end = end,
            _ => pieces.push(Piece { content: start..end, spaced }),
        }
        (self.current.spaced, self.current.joining) = (false, false);
    }

    /// Removes the white space at the end of the context, and one hyphen before it.
    fn strip_line_end(&mut self) {
        let pieces = &mut self.contexts[self.current.context].pieces;
        while let Some(last) = pieces.last_mut() {
            let text = self.content[last.content.indexes()].trim_end();
            if !text.is_empty() {
                last.content.end =
                    last.content.start + text.strip_suffix(HYPHENS).unwrap_or(text).len() as u32;
                return;
            }
            pieces.pop();
        }
    }
}
