//! The tree of the whole document, to which pieces of its files' trees are appended.

use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use foldhash::HashMap;

use super::unit::Unit;
use crate::offset::{ContentOffset, SourceOffset, Span};
use crate::xml::files::FileOrigin;
use crate::xml::{Attribute, Element, Name, Origin, Tree, declared_prefix, widen};

/// The text in which the positions of a document with includes count, as stretches of its files.
#[derive(Default)]
pub(crate) struct Assembly {
    stretches: Vec<(Rc<Unit>, Range<SourceOffset>)>,
    len: SourceOffset,
}

impl Assembly {
    pub fn text(&self) -> String {
        let mut characters: HashMap<*const Unit, Vec<char>> = HashMap::default();
        let mut text = String::new();
        for (unit, range) in &self.stretches {
            let all = characters.entry(Rc::as_ptr(unit));
            let all = all.or_insert_with(|| unit.text.chars().collect());
            text.extend(all.get(range.indexes()).unwrap_or_default());
        }
        text
    }
}

/// A unit that is being copied, and how its positions become those of the whole.
pub(super) struct Reading {
    pub unit: Rc<Unit>,
    /// Where the stretch starts that is yet to be added to the assembly.
    pub from: SourceOffset,
    /// The entity reference within which it was included. All of it then has that span.
    pub reference: Option<Range<SourceOffset>>,
}

#[derive(Default)]
pub(super) struct Output {
    pub tree: Tree,
    pub assembly: Assembly,
    /// The open elements.
    pub open: Vec<u32>,
    names: HashMap<Name, u32>,
    files: HashMap<PathBuf, u32>,
}

impl Output {
    pub fn new(document: &Unit) -> Self {
        let mut output = Output::default();
        output.tree.line_starts.clone_from(&document.tree.line_starts);
        output.file(document, 0);
        output
    }

    /// The span in the whole of a span that lies in the current stretch.
    pub fn span(&self, reading: &Reading, own: &Range<u32>) -> Range<SourceOffset> {
        let place = |own: u32| self.assembly.len + (SourceOffset(own) - reading.from);
        reading.reference.clone().unwrap_or_else(|| place(own.start)..place(own.end))
    }

    pub fn end_stretch(&mut self, reading: &mut Reading, end: SourceOffset) {
        if reading.reference.is_none() {
            self.assembly.stretches.push((Rc::clone(&reading.unit), reading.from..end));
            self.assembly.len = self.assembly.len + (end - reading.from);
            reading.from = end;
        }
    }

    pub fn parent_name(&self) -> Option<&str> {
        let parent = *self.open.last()?;
        Some(self.tree.local_name(self.tree.elements[parent as usize].name))
    }

    pub fn open_element(&mut self, reading: &Reading, number: u32) {
        let from = &reading.unit.tree;
        let element = &from.elements[number as usize];
        let (content, first) = (self.tree.content.len() as u32, self.tree.attributes.len() as u32);
        let (name, start) = (self.name(from, element.name), self.span(reading, &element.source));
        let number = self.tree.elements.len() as u32;
        self.tree.elements.push(Element {
            name,
            parent: self.open.last().copied().unwrap_or(number),
            subtree_end: number + 1,
            content: content..content,
            attributes: first..first,
            source: start.numbers(),
        });
        self.open.push(number);
        for attribute in &from.attributes[widen(&element.attributes)] {
            self.push_attribute(from, attribute);
        }
    }

    /// Gives the element just opened the namespaces and the language that an ancestor, which is
    /// not copied, gave it in its file.
    pub fn inherit(&mut self, from: &Tree, ancestor: u32) {
        for attribute in &from.attributes[widen(&from.elements[ancestor as usize].attributes)] {
            let name = &from.names[attribute.name as usize].qualified;
            if name != "xml:lang" && declared_prefix(name).is_none() {
                continue;
            }
            let name = self.name(from, attribute.name);
            let own = self.tree.elements.last().map_or(0..0, |last| widen(&last.attributes));
            if self.tree.attributes[own].iter().all(|own| own.name != name) {
                self.push_attribute(from, attribute);
            }
        }
    }

    fn push_attribute(&mut self, from: &Tree, attribute: &Attribute) {
        let (name, start) = (self.name(from, attribute.name), self.tree.values.len() as u32);
        self.tree.values.push_str(&from.values[widen(&attribute.value)]);
        self.tree.attributes.push(Attribute { name, value: start..self.tree.values.len() as u32 });
        if let Some(element) = self.tree.elements.last_mut() {
            element.attributes.end += 1;
        }
    }

    pub fn close_element(&mut self, reading: &Reading, number: u32) {
        let end = self.span(reading, &reading.unit.tree.elements[number as usize].source).end;
        let subtree_end = self.tree.elements.len() as u32;
        if let Some(open) = self.open.pop() {
            let element = &mut self.tree.elements[open as usize];
            element.subtree_end = subtree_end;
            element.content.end = self.tree.content.len() as u32;
            element.source.end = end.0;
        }
    }

    /// The range is one between two tags, so no verbatim run crosses its start.
    pub fn push_text(&mut self, reading: &Reading, range: Range<u32>) {
        if range.is_empty() {
            return;
        }
        let (from, base) = (&reading.unit.tree, self.tree.content.len() as u32);
        let moved = |content: u32| base + content.saturating_sub(range.start);
        self.tree.content.push_str(&from.content[widen(&range)]);

        for origin in runs_in(&from.origins, &range, |origin| origin.content) {
            let span = self.span(reading, &(origin.source..origin.source + origin.reference_len));
            let (source, reference_len) = (span.start.0, span.len());
            self.tree.origins.push(Origin {
                content: moved(origin.content),
                source,
                reference_len,
            });
        }
        for origin in runs_in(&from.file_origins, &range, |origin| origin.content.0) {
            let file = self.file(&reading.unit, origin.file);
            let content = ContentOffset(moved(origin.content.0));
            self.tree.file_origins.push(FileOrigin { content, file, ..*origin });
        }
    }

    fn name(&mut self, from: &Tree, name: u32) -> u32 {
        let name = &from.names[name as usize];
        if let Some(&number) = self.names.get(name) {
            return number;
        }
        let number = self.tree.names.len() as u32;
        self.tree.names.push(name.clone());
        self.names.insert(name.clone(), number);
        number
    }

    fn file(&mut self, unit: &Unit, file: u32) -> u32 {
        let file = &unit.tree.files[file as usize];
        if let Some(&number) = self.files.get(&file.path) {
            return number;
        }
        let number = self.tree.files.len() as u32;
        self.tree.files.push(file.clone());
        self.files.insert(file.path.clone(), number);
        number
    }
}

/// The runs that have content in a range, each of which holds until the next.
fn runs_in<'r, R>(runs: &'r [R], range: &Range<u32>, start: impl Fn(&R) -> u32) -> &'r [R] {
    let first = runs.partition_point(|run| start(run) <= range.start).saturating_sub(1);
    &runs[first..runs.partition_point(|run| start(run) < range.end)]
}
