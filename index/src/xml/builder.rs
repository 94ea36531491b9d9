//! Appends elements and text to a [`Tree`], and records where they came from.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use foldhash::HashMap;

use super::external::Replacement;
use super::fault::Flaw;
use super::files::{Expansion, FileOrigin, OWN_FILE, SourceFile};
use super::limits::MAX_CONTENT_BYTES;
use super::positions::{CharCounter, line_starts};
use super::start_tag::StartTag;
use super::tree::{Element, Origin, Tree};
use crate::offset::{ContentOffset, SourceOffset};

/// Its methods take byte offsets, in the order of the document.
pub(super) struct Builder<'t> {
    pub tree: Tree,
    counter: CharCounter<'t>,
    /// The source of the outermost reference being expanded. While it is set, offsets are not the document's.
    reference: Option<Range<u32>>,
    /// The innermost open element.
    current: u32,
    /// The innermost entity being read that is a file.
    file: Option<EntityFile>,
    file_numbers: HashMap<Arc<Path>, u32>,
}

struct EntityFile {
    number: u32,
    text: Arc<str>,
    /// A byte offset that has been passed, and its position.
    counted: (usize, SourceOffset),
    /// Set while one of its references is expanded, and offsets are not its own.
    reference: Option<SourceOffset>,
}

impl EntityFile {
    fn position(&mut self, offset: usize) -> SourceOffset {
        if let Some(reference) = self.reference {
            return reference;
        }
        let passed = self.text[self.counted.0..offset].chars().count();
        self.counted = (offset, self.counted.1 + passed as u32);
        self.counted.1
    }
}

/// What a reference is written in.
pub(super) enum Level {
    Document,
    File,
    InternalEntity,
}

/// The state before an entity was entered.
pub(super) struct Outer {
    first_element: u32,
    /// `None` if the entity is not a file, and so changed nothing.
    file: Option<Option<EntityFile>>,
}

impl<'t> Builder<'t> {
    pub fn new(document: &'t str) -> Self {
        let content = String::with_capacity(document.len().min(MAX_CONTENT_BYTES));
        let tree = Tree { content, line_starts: line_starts(document), ..Tree::default() };
        let (counter, file_numbers) = (CharCounter::new(document), HashMap::default());
        Self { tree, counter, reference: None, current: 0, file: None, file_numbers }
    }

    pub fn begin_reference(&mut self, span: Range<usize>) -> Level {
        if self.reference.is_none() {
            self.reference =
                Some(self.counter.position(span.start)..self.counter.position(span.end));
            return Level::Document;
        }
        match &mut self.file {
            Some(file) if file.reference.is_none() => {
                file.reference = Some(file.position(span.start));
                Level::File
            }
            _ => Level::InternalEntity,
        }
    }

    pub fn end_reference(&mut self, level: Level) {
        match (level, &mut self.file) {
            (Level::Document, _) => self.reference = None,
            (Level::File, Some(file)) => file.reference = None,
            _ => {}
        }
    }

    pub fn enter_entity(&mut self, entity: &Replacement) -> Outer {
        let first_element = self.tree.elements.len() as u32;
        let Some(path) = &entity.file else { return Outer { first_element, file: None } };
        self.tree.track_files();
        let number = *self.file_numbers.entry(Arc::clone(path)).or_insert_with(|| {
            self.tree.files.push(SourceFile::new(path.to_path_buf(), line_starts(&entity.text)));
            self.tree.files.len() as u32 - 1
        });
        let (text, counted) = (Arc::clone(&entity.text), (0, SourceOffset(0)));
        let file = EntityFile { number, text, counted, reference: None };
        Outer { first_element, file: Some(self.file.replace(file)) }
    }

    pub fn leave_entity(&mut self, outer: Outer) {
        let elements = outer.first_element..self.tree.elements.len() as u32;
        if !elements.is_empty() {
            let file = self.file.as_ref().map_or(OWN_FILE, |file| file.number);
            self.tree.expansions.push(Expansion { elements, file });
        }
        if let Some(file) = outer.file {
            self.file = file;
        }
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
                let span_start = span.start;
                if self.tree.origins.last().is_none_or(|origin| origin.source != span.start) {
                    self.push_origin(span.start, span.end - span.start);
                }
                if !self.tree.files.is_empty() {
                    self.push_file_origin(span_start.into(), offset);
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
        if !self.tree.files.is_empty() {
            self.tree.file_origins.extend(self.tree.origins.last().map(FileOrigin::in_own_file));
        }
    }

    /// For text within the document's reference at `reference`.
    fn push_file_origin(&mut self, reference: SourceOffset, offset: usize) {
        let (file, position, is_verbatim) = match &mut self.file {
            Some(file) => (file.number, file.position(offset), file.reference.is_none()),
            None => (OWN_FILE, reference, false),
        };
        let content = ContentOffset(self.tree.content.len() as u32);
        let origin = FileOrigin { content, file, position, is_verbatim };
        let last = self.tree.file_origins.last();
        if is_verbatim || last.is_none_or(|&last| FileOrigin { content, ..last } != origin) {
            self.tree.file_origins.push(origin);
        }
    }

    fn push_origin(&mut self, source: u32, reference_len: u32) {
        self.tree.origins.push(Origin {
            content: self.tree.content.len() as u32,
            source,
            reference_len,
        });
    }
}
