//! An element's markup and text, in the order of the source.

use std::ops::Range;

use super::{Element, Reader};
use crate::Error;
use crate::offset::ContentOffset;
use crate::xml::widen;

/// One step of [`Reader::walk`]. Comments and processing instructions are not among them.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Event<'i, 't> {
    /// A start tag.
    Start(Element<'i>),
    /// Text as parsed; never empty.
    Text(&'t str),
    /// An end tag.
    End(Element<'i>),
}

impl<'i> Reader<'i> {
    /// The element's own text, exactly as parsed: what stands before each child, and after the last.
    pub fn text_around_children(&mut self, element: &Element<'i>) -> Result<Vec<String>, Error> {
        let Range { mut start, end } = element.content();
        let children =
            element.children().map(|child| child.content()).chain(std::iter::once(end..end));
        children
            .map(|child| {
                self.written_content(
                    element.document(),
                    std::mem::replace(&mut start, child.end)..child.start,
                )
            })
            .collect()
    }

    /// Hands over the element's tags and text, its own tags included, until `visit` fails.
    pub fn walk<E: From<Error>>(
        &mut self,
        element: &Element<'i>,
        mut visit: impl FnMut(Event<'i, '_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let (document, content) = (element.document(), element.content());
        let mut values = document.segment().attribute_texts.within(&content).into_iter().peekable();
        let (base, text) = (content.start, self.content(document, content)?);
        let mut done = base;
        let mut tag = |at: ContentOffset, event: Event<'i, 'static>| {
            // Text from an attribute stands just after its start tag, and is not the element's.
            if let Some(value) = values.next_if(|value| value.start < at) {
                done = done.max(value.end);
            }
            let run: Range<u32> = done - base..at - base;
            done = done.max(at);
            if let Some(run) = text.get(widen(&run)).filter(|run| !run.is_empty()) {
                visit(Event::Text(run))?;
            }
            visit(event)
        };
        let mut open: Vec<Element> = Vec::new();
        for next in std::iter::once(*element).chain(element.descendants()) {
            while let Some(closed) = open.pop_if(|last| !last.is_ancestor_of(&next)) {
                tag(closed.content().end, Event::End(closed))?;
            }
            tag(next.content().start, Event::Start(next))?;
            open.push(next);
        }
        open.into_iter().rev().try_for_each(|closed| tag(closed.content().end, Event::End(closed)))
    }
}
