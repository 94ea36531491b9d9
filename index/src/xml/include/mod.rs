//! XInclude 1.0.
//!
//! An included file is a document with its own prolog, encoding, DTD and namespaces, and a pointer
//! may select an element anywhere in it, so it cannot be read as an entity is. Each file is
//! therefore parsed alone, and the whole is then copied together from their trees.
//!
//! Positions count in the *assembly*: the document's file, with the source of what each include
//! selects put in just after the include. If `b.xml` is `<?xml version="1.0"?><p>otter</p>`:
//!
//! | | |
//! | --- | --- |
//! | file | `<div><xi:include href="b.xml"/></div>` |
//! | assembly | `<div><xi:include href="b.xml"/><p>otter</p></div>` |
//! | tree | `<div><p>otter</p></div>` |

mod output;
mod pointer;
mod request;
mod shelf;
mod unit;

use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use foldhash::HashSet;

pub(crate) use output::Assembly;
use output::{Output, Reading};
pub(super) use request::has_includes;
use request::{Form, Request, attribute, fallback_of, is_include};
use shelf::{Failure, Shelf};
use unit::Unit;

use super::ChooseText;
use super::limits::{
    EXPANSION_OVERHEAD_BYTES, MAX_CONTENT_BYTES, MAX_ELEMENT_DEPTH, MAX_ENTITY_DEPTH,
    expansion_limit,
};
use super::{ExternalFiles, Fault, Parsed, Warning, member};
use crate::offset::SourceOffset;

/// Replaces the includes of a document that was read from `text`.
pub(super) fn assemble(
    document: Parsed,
    text: String,
    location: &Path,
    files: &mut dyn ExternalFiles,
    choose_text: Option<ChooseText>,
) -> Result<(Parsed, Assembly), Fault> {
    let Parsed { tree, dtd, warnings, breaches, lacks_files, mut used, entity_bytes, .. } =
        document;
    let end = SourceOffset(text.chars().count() as u32);
    let unit = Rc::new(Unit::new(location.to_owned(), text, tree, dtd.clone()));
    let mut assembler = Assembler {
        shelf: Shelf::new(&unit, files, choose_text),
        out: Output::new(&unit),
        sites: Vec::new(),
        bytes_copied: 0,
        warned: HashSet::default(),
        warnings,
    };
    let root = &unit.tree.elements[0];
    let mut reading = Reading { unit: Rc::clone(&unit), from: SourceOffset(0), reference: None };
    assembler.copy(&mut reading, 0..root.subtree_end, root.content.clone())?;
    assembler.out.end_stretch(&mut reading, end);

    let Assembler { shelf, out, warnings, .. } = assembler;
    used.extend(shelf.used_files().into_iter().filter(|file| file.path != location));
    let whole = Parsed {
        tree: out.tree,
        dtd,
        warnings,
        breaches,
        lacks_files,
        used,
        entity_bytes,
        has_includes: true,
    };
    Ok((whole, out.assembly))
}

/// What an include stands for.
enum Target {
    Element(Rc<Unit>, u32),
    Text(Rc<Unit>),
    /// A text of a corpus, which is a document of its own.
    Member,
}

struct Assembler<'f> {
    shelf: Shelf<'f>,
    out: Output,
    /// The includes being followed, the outermost first.
    sites: Vec<(Rc<Unit>, u32)>,
    bytes_copied: usize,
    /// An include in a file that is included many times is warned about once.
    warned: HashSet<(*const Unit, u32)>,
    warnings: Vec<Warning>,
}

impl Assembler<'_> {
    /// Copies some siblings with their descendants, and the content in which they lie.
    fn copy(
        &mut self,
        reading: &mut Reading,
        elements: Range<u32>,
        content: Range<u32>,
    ) -> Result<(), Fault> {
        let unit = Rc::clone(&reading.unit);
        let all = &unit.tree.elements;
        let (mut next, mut done) = (elements.start, content.start);
        let mut open: Vec<u32> = Vec::new();
        loop {
            while let Some(closed) = open.pop_if(|last| all[*last as usize].subtree_end <= next) {
                let end = all[closed as usize].content.end;
                self.copy_text(reading, done..end)?;
                self.out.close_element(reading, closed);
                done = end;
            }
            if next == elements.end {
                return self.copy_text(reading, done..content.end);
            }
            let element = &all[next as usize];
            self.copy_text(reading, done..element.content.start)?;
            if is_include(&unit.tree, next) && self.include(reading, next)? {
                (next, done) = (element.subtree_end, element.content.end);
                continue;
            }
            let values = self.out.tree.values.len();
            self.out.open_element(reading, next);
            // An element that a pointer selects leaves its ancestors behind, but a fallback does not.
            let is_site = |site: &(Rc<Unit>, u32)| {
                Rc::ptr_eq(&site.0, &unit) && site.1 == all[element.parent as usize].parent
            };
            if open.is_empty() && !self.sites.last().is_some_and(is_site) {
                for ancestor in unit.lineage(next).skip(1) {
                    self.out.inherit(&unit.tree, ancestor);
                    self.charge(0)?;
                }
            }
            let attributes = element.attributes.len() * EXPANSION_OVERHEAD_BYTES;
            self.charge(attributes + self.out.tree.values.len() - values)?;
            open.push(next);
            (next, done) = (next + 1, element.content.start);
        }
    }

    fn copy_text(&mut self, reading: &Reading, content: Range<u32>) -> Result<(), Fault> {
        self.out.push_text(reading, content);
        self.check_size()
    }

    /// Returns whether the element has been dealt with. If not, it stays as it is written.
    fn include(&mut self, reading: &mut Reading, element: u32) -> Result<bool, Fault> {
        self.sites.push((Rc::clone(&reading.unit), element));
        if self.sites.len() > MAX_ENTITY_DEPTH {
            let limit = MAX_ENTITY_DEPTH;
            return Err(self.fault(format!("includes are nested deeper than the limit of {limit}")));
        }
        self.charge(0)?;
        let target = self.resolve(&reading.unit, element);
        self.pass_on_warnings();
        let is_done = match target {
            Ok(Target::Member) => {
                self.out.open_element(reading, element);
                self.out.close_element(reading, element);
                true
            }
            Ok(Target::Element(unit, selected)) => {
                self.splice(reading, element, unit, Some(selected)).map(|()| true)?
            }
            Ok(Target::Text(unit)) => self.splice(reading, element, unit, None).map(|()| true)?,
            Err(failure) => self.fall_back(reading, element, failure)?,
        };
        self.sites.pop();
        Ok(is_done)
    }

    fn resolve(&mut self, host: &Rc<Unit>, element: u32) -> Result<Target, Failure> {
        let base = host.path_of(element);
        let in_file = host.lineage(element).take_while(|&outer| host.path_of(outer) == base);
        let bases = in_file.filter_map(|outer| attribute(&host.tree, outer, "xml:base"));
        let request = Request::of(&host.tree, element, bases)?;
        let is_own = request.address.is_empty();
        let parent = self.out.parent_name();
        if !is_own && parent.is_some_and(member::is_corpus) && self.shelf.set_apart(&request, base)
        {
            return Ok(Target::Member);
        }
        let pointer = match request.form {
            Form::Xml { pointer } => pointer,
            Form::Text { .. } if parent.is_none() => {
                return Err("text cannot be the root of a document".to_owned().into());
            }
            Form::Text { .. } => {
                let own_name = base.file_name().unwrap_or_default().to_string_lossy();
                let address = if is_own { &*own_name } else { &request.address };
                return self.shelf.fetch(address, base, &request.form).map(Target::Text);
            }
        };
        let unit = match is_own {
            true => Rc::clone(host),
            false => self.shelf.fetch(&request.address, base, &request.form)?,
        };
        let selected = pointer.map_or(Ok(0), |pointer| unit.select(pointer))?;
        let within = selected..unit.tree.elements[selected as usize].subtree_end;
        if self.sites.iter().any(|site| Rc::ptr_eq(&site.0, &unit) && within.contains(&site.1)) {
            return Err("it would include itself, in a loop".to_owned().into());
        }
        Ok(Target::Element(unit, selected))
    }

    /// Puts an element of a unit, or else all its text, in the place of an include.
    fn splice(
        &mut self,
        host: &mut Reading,
        include: u32,
        unit: Rc<Unit>,
        selected: Option<u32>,
    ) -> Result<(), Fault> {
        let (elements, content, source) = match selected {
            Some(number) => {
                let element = &unit.tree.elements[number as usize];
                (number..element.subtree_end, element.content.clone(), element.source.clone())
            }
            None => (0..0, 0..unit.tree.content.len() as u32, 0..unit.text.chars().count() as u32),
        };
        self.charge(source.len().max(content.len()))?;
        self.shelf.note_taken(&unit, content.clone());

        let site = host.unit.tree.elements[include as usize].source.clone();
        let is_in_reference = host.reference.is_some() || host.unit.is_from_entity(include);
        let reference = is_in_reference.then(|| self.out.span(host, &site));
        if !is_in_reference {
            self.out.end_stretch(host, site.end.into());
        }
        let mut reading = Reading { unit, from: source.start.into(), reference };
        self.copy(&mut reading, elements, content)?;
        self.out.end_stretch(&mut reading, source.end.into());
        Ok(())
    }

    fn fall_back(
        &mut self,
        reading: &mut Reading,
        include: u32,
        Failure { cause, remedy }: Failure,
    ) -> Result<bool, Fault> {
        let unit = Rc::clone(&reading.unit);
        // A fallback need not be one element, as a root must.
        let fallback = fallback_of(&unit.tree, include).filter(|_| !self.out.open.is_empty());
        if self.warned.insert((Rc::as_ptr(&unit), include)) {
            let what = match attribute(&unit.tree, include, "href") {
                None | Some("") => "a part of the same file".to_owned(),
                Some(href) => format!("`{href}`"),
            };
            let outcome =
                if fallback.is_some() { "its fallback is read" } else { "it is left out" };
            let mut message = format!("{what} cannot be included, so {outcome}: {cause}");
            // With a fallback the document is as its author allowed, so once is enough for a corpus.
            let once = fallback.map(|_| message.clone());
            if self.sites.len() > 1 && !Rc::ptr_eq(&unit, &self.sites[0].0) {
                let line = unit.tree.place_of(include).0;
                message = format!("in {}, line {line}: {message}", unit.path().display());
            }
            self.warnings.push(Warning { fault: Fault { remedy, ..self.fault(message) }, once });
        }
        let Some(number) = fallback else { return Ok(false) };
        let fallback = &unit.tree.elements[number as usize];
        self.copy(reading, number + 1..fallback.subtree_end, fallback.content.clone())?;
        Ok(true)
    }

    fn pass_on_warnings(&mut self) {
        for (path, Warning { fault, once }) in std::mem::take(&mut self.shelf.warnings) {
            let message = format!("in {}, line {}: {}", path.display(), fault.line, fault.message);
            let once = once.or_else(|| Some(message.clone()));
            let fault = Fault { remedy: fault.remedy, ..self.fault(message) };
            self.warnings.push(Warning { fault, once });
        }
    }

    /// Accounts for what includes add to the document.
    fn charge(&mut self, len: usize) -> Result<(), Fault> {
        if self.sites.is_empty() {
            return self.check_size();
        }
        self.bytes_copied += len + EXPANSION_OVERHEAD_BYTES;
        let limit = expansion_limit(self.shelf.bytes_read);
        if self.bytes_copied.max(self.shelf.bytes_held) > limit {
            let mebibytes = limit >> 20;
            return Err(self.fault(format!(
                "includes expand to over {mebibytes} MiB, the limit for files of this size"
            )));
        }
        self.check_size()
    }

    fn check_size(&self) -> Result<(), Fault> {
        let tree = &self.out.tree;
        if self.out.open.len() > MAX_ELEMENT_DEPTH {
            let limit = MAX_ELEMENT_DEPTH;
            Err(self.fault(format!("elements are nested deeper than the limit of {limit}")))
        } else if tree.content.len().max(tree.values.len()) >= MAX_CONTENT_BYTES {
            let limit = MAX_CONTENT_BYTES >> 20;
            Err(self.fault(format!("with its includes, it is over the limit of {limit} MiB")))
        } else {
            Ok(())
        }
    }

    /// Placed at the include in the document's own file that led here.
    fn fault(&self, message: String) -> Fault {
        let (line, column) =
            self.sites.first().map_or((1, 1), |(unit, element)| unit.tree.place_of(*element));
        Fault { line, column, message, remedy: None }
    }
}
