//! Appends elements and text to a [`Tree`], and records where they came from.

use std::ops::Range;

use super::fault::Flaw;
use super::limits::MAX_CONTENT_BYTES;
use super::positions::{CharCounter, line_starts};
use super::start_tag::StartTag;
use super::tree::{Element, Origin, Tree};

/// Its methods take byte offsets, in the order of the document.
pub(super) struct Builder<'t> {
    pub tree: Tree,
    counter: CharCounter<'t>,
    /// The source of the outermost reference being expanded. While it is set, offsets are not the document's.
    reference: Option<Range<u32>>,
    /// The innermost open element.
    current: u32,
}

impl<'t> Builder<'t> {
    pub fn new(document: &'t str) -> Self {
        let content = String::with_capacity(document.len().min(MAX_CONTENT_BYTES));
        let tree = Tree { content, line_starts: line_starts(document), ..Tree::default() };
        Self { tree, counter: CharCounter::new(document), reference: None, current: 0 }
    }

    pub fn begin_reference(&mut self, span: Range<usize>) {
        self.reference = Some(self.counter.position(span.start)..self.counter.position(span.end));
    }

    pub fn end_reference(&mut self) {
        self.reference = None;
    }

    pub fn open_element(&mut self, tag: &StartTag, offset: usize) {
        let source = self
            .reference
            .as_ref()
            .map_or_else(|| self.counter.position(offset), |span| span.start);
        let content = self.tree.content.len() as u32;
        let number = self.tree.elements.len() as u32;
        self.tree.elements.push(Element {
            name: tag.name,
            parent: self.current,
            subtree_end: number + 1,
            content: content..content,
            attributes: tag.attributes.clone(),
            source: source..source,
        });
        self.current = number;
    }

    pub fn close_element(&mut self, offset: usize) {
        let subtree_end = self.tree.elements.len() as u32;
        let element = &mut self.tree.elements[self.current as usize];
        element.subtree_end = subtree_end;
        element.content.end = self.tree.content.len() as u32;
        element.source.end =
            self.reference.as_ref().map_or_else(|| self.counter.position(offset), |span| span.end);
        self.current = element.parent;
    }

    pub fn push_text(&mut self, text: &str, offset: usize) -> Result<(), Flaw> {
        if text.is_empty() {
            return Ok(());
        }
        if self.tree.content.len() + text.len() >= MAX_CONTENT_BYTES {
            return Err(Flaw::new(
                offset,
                format!("the text is over the limit of {} MiB", MAX_CONTENT_BYTES >> 20),
            ));
        }
        match &self.reference {
            Some(span) => {
                if self.tree.origins.last().is_none_or(|origin| origin.source != span.start) {
                    self.push_origin(span.start, span.end - span.start);
                }
                self.tree.content.push_str(text);
            }
            None => self.push_document_text(text, offset),
        }
        Ok(())
    }

    /// A CR becomes `\n` in its place. The LF of a CRLF is dropped, so a new run starts after it.
    fn push_document_text(&mut self, text: &str, offset: usize) {
        self.start_run(offset);
        let mut done = 0;
        while let Some(len) = memchr::memchr(b'\r', &text.as_bytes()[done..]) {
            self.tree.content.push_str(&text[done..done + len]);
            self.tree.content.push('\n');
            done += len + 1;
            if text[done..].starts_with('\n') {
                done += 1;
                if done < text.len() {
                    self.start_run(offset + done);
                }
            }
        }
        self.tree.content.push_str(&text[done..]);
    }

    fn start_run(&mut self, offset: usize) {
        let source = self.counter.position(offset);
        self.push_origin(source, 0);
    }

    fn push_origin(&mut self, source: u32, reference_len: u32) {
        self.tree.origins.push(Origin {
            content: self.tree.content.len() as u32,
            source,
            reference_len,
        });
    }
}
