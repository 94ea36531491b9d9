//! Resolves entity references within the limits, and carries faults out to the reference.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};

use super::ChooseText;
use super::dtd::model::{Entity, EntitySource, ExternalId};
use super::external::{ExternalFiles, Replacement, Unreadable};
use super::fault::{Fault, Flaw, Warning};
use super::files::{Share, UsedFile};
use super::limits::{EXPANSION_OVERHEAD_BYTES, MAX_ENTITY_DEPTH, expansion_limit};
use super::member::is_member_entity;
use super::positions::Locator;
use super::standard_entities::{predefined, standard};

/// Stands for text that cannot be had. Being no letter, it keeps the words around it apart.
const UNKNOWN_TEXT: &str = "\u{FFFD}";

pub(super) enum Resolved {
    /// Never read as markup, and counted against no limit.
    Characters(&'static str),
    Text(Replacement),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Within {
    Content,
    AttributeValue,
}

/// Why a flaw is noted, although the reading goes on.
enum Remark {
    /// With the key of [`Warning::once`].
    Warning(Option<String>),
    /// It breaks a validity constraint.
    Breach,
}

/// An entity being read. Hand it back to [`Expander::leave`].
#[must_use]
pub(super) struct Entered<'r> {
    replacement: &'r Replacement,
    reference_offset: usize,
    first_warning: usize,
}

pub(super) struct Expander<'f> {
    pub general: BTreeMap<String, Entity>,
    pub standalone: bool,
    /// With an external subset or a parameter entity, an undeclared entity is merely invalid.
    pub dtd_has_other_parts: bool,
    pub is_validating: bool,
    pub choose_text: Option<ChooseText<'f>>,
    pub used: Vec<UsedFile>,
    files: &'f mut dyn ExternalFiles,
    loaded: HashMap<ExternalId, Result<Replacement, Unreadable>>,
    paths_read: HashSet<PathBuf>,
    /// The references being expanded, as written, are the first `depth`. The rest are kept for their buffers.
    open: Vec<String>,
    depth: usize,
    pub bytes_read: usize,
    bytes_expanded: usize,
    warnings: Vec<(Flaw, Remark)>,
    warned: HashSet<String>,
}

impl<'f> Expander<'f> {
    pub fn new(files: &'f mut dyn ExternalFiles, document_len: usize) -> Self {
        Self {
            general: BTreeMap::new(),
            standalone: false,
            dtd_has_other_parts: false,
            is_validating: false,
            choose_text: None,
            used: Vec::new(),
            files,
            loaded: HashMap::default(),
            paths_read: HashSet::default(),
            open: Vec::new(),
            depth: 0,
            bytes_read: document_len,
            bytes_expanded: 0,
            warnings: Vec::new(),
            warned: HashSet::default(),
        }
    }

    /// The warnings, and the breaches of validity.
    pub fn finish(self, locator: &mut Locator) -> (Vec<Warning>, Vec<Fault>) {
        let (mut warnings, mut breaches) = (Vec::new(), Vec::new());
        for (flaw, remark) in self.warnings {
            let fault = flaw.locate(locator);
            match remark {
                Remark::Warning(once) => warnings.push(Warning { fault, once }),
                Remark::Breach => breaches.push(fault),
            }
        }
        (warnings, breaches)
    }

    pub fn lacks_files(&self) -> bool {
        self.loaded.values().any(Result::is_err)
    }

    /// Whether the external subset or a parameter entity is being read.
    pub fn in_external_markup(&self) -> bool {
        self.open[..self.depth].first().is_some_and(|outermost| !outermost.starts_with('&'))
    }

    /// Only the document's own text still has its line ends as written.
    pub fn in_document(&self) -> bool {
        self.depth == 0
    }

    pub fn warn(&mut self, flaw: Flaw, once: Option<&str>) {
        if once.is_none_or(|key| self.warned.insert(key.to_owned())) {
            self.warnings.push((flaw, Remark::Warning(once.map(str::to_owned))));
        }
    }

    /// Notes that a validity constraint is broken, if that is being asked.
    pub fn breach(&mut self, offset: usize, message: impl Into<String>) {
        if self.is_validating {
            self.warnings.push((Flaw::new(offset, message), Remark::Breach));
        }
    }

    /// For a fault that one edit mends everywhere.
    pub fn breach_once(&mut self, offset: usize, message: String) {
        if self.is_validating && self.warned.insert(format!("breach {message}")) {
            self.breach(offset, message);
        }
    }

    /// `need` completes the message "only an external declaration says ...".
    pub fn breach_of_standalone(&mut self, offset: usize, need: &str) {
        let message = format!(
            "the document says it is standalone, but only an external declaration says {need}"
        );
        self.breach_once(offset, message);
    }

    pub fn resolve(&mut self, name: &str, offset: usize, within: Within) -> Result<Resolved, Flaw> {
        if let Some(characters) = predefined(name) {
            return Ok(Resolved::Characters(characters));
        }
        let Some(entity) = self.general.get(name).cloned() else {
            return Ok(Resolved::Characters(self.resolve_undeclared(name, offset)));
        };
        if self.standalone && entity.declared_externally && !self.in_external_markup() {
            self.breach_of_standalone(offset, &format!("what `&{name};` stands for"));
            let message = format!(
                "`&{name};` is declared in another file or a parameter entity, yet the document says it is standalone"
            );
            self.warn(Flaw::new(offset, message), Some(&format!("standalone {name}")));
        }
        match &entity.source {
            EntitySource::Internal(text) => Ok(Resolved::Text(Replacement::internal(text))),
            EntitySource::Unparsed { notation } => Err(Flaw::new(
                offset,
                format!("`&{name};` stands for {notation} data, not for text"),
            )),
            EntitySource::External(_) if within == Within::AttributeValue => Err(Flaw::new(
                offset,
                format!("`&{name};` stands for a file, which an attribute value cannot hold"),
            )),
            EntitySource::External(id) => self.resolve_external(name, id, offset),
        }
    }

    /// Whether an entity that stands in a corpus is a whole text, which is then not read in.
    pub fn set_apart(&mut self, name: &str) -> bool {
        let source = self.general.get(name).map(|entity| &entity.source);
        let Some(EntitySource::External(id)) = source.filter(|_| !self.is_validating) else {
            return false;
        };
        let Some(path) = self.files.member(&id.system_id, &id.base, &is_member_entity) else {
            return false;
        };
        self.used.retain(|file| file.path != path || file.share != Share::Declarations);
        self.used.push(UsedFile { path, share: Share::Member });
        true
    }

    fn resolve_external(
        &mut self,
        name: &str,
        id: &ExternalId,
        offset: usize,
    ) -> Result<Resolved, Flaw> {
        let cause = match self.load(id, offset)? {
            Ok(replacement) => return Ok(Resolved::Text(replacement)),
            Err(cause) => cause,
        };
        // No key for the caller: every document that lacks some of its text should say so.
        if self.warned.insert(format!("unread {name}")) {
            let message = format!(
                "the text of `&{name};` is left out, as `{}` was not read: {cause}",
                id.system_id
            );
            self.warn(Flaw::new(offset, message).mended_by(cause.remedy()), None);
        }
        Ok(Resolved::Characters(UNKNOWN_TEXT))
    }

    fn resolve_undeclared(&mut self, name: &str, offset: usize) -> &'static str {
        if self.is_validating {
            self.breach_once(offset, format!("the entity `&{name};` is not declared"));
        }
        let Some(characters) = standard(name) else {
            if !self.warned.contains(name) {
                let message =
                    format!("the entity `&{name};` is neither declared nor a standard one");
                self.warn(Flaw::new(offset, message), Some(name));
            }
            return UNKNOWN_TEXT;
        };
        if (self.standalone || !self.dtd_has_other_parts) && !self.warned.contains(name) {
            let message = format!(
                "the entity `&{name};` is not declared; its standard meaning is `{characters}`"
            );
            self.warn(Flaw::new(offset, message), Some(name));
        }
        characters
    }

    /// A file that is out of reach is the caller's to judge; one that is malformed is a flaw.
    pub fn load(
        &mut self,
        id: &ExternalId,
        offset: usize,
    ) -> Result<Result<Replacement, Unreadable>, Flaw> {
        if let Some(known) = self.loaded.get(id) {
            return Ok(known.clone());
        }
        let outcome = match self.files.read(&id.system_id, &id.base) {
            Ok((path, bytes)) => Ok(self.accept_file(&path, &bytes, offset)?),
            Err(cause) => Err(cause),
        };
        self.loaded.insert(id.clone(), outcome.clone());
        Ok(outcome)
    }

    fn accept_file(
        &mut self,
        path: &Path,
        bytes: &[u8],
        offset: usize,
    ) -> Result<Replacement, Flaw> {
        let (replacement, doubts) = Replacement::of_file(path, bytes)
            .map_err(|fault| Flaw::in_file(offset, path, &fault))?;
        if self.paths_read.insert(path.to_owned()) {
            self.used.push(UsedFile { path: path.to_owned(), share: Share::Declarations });
            self.bytes_read = self.bytes_read.saturating_add(bytes.len());
            for doubt in doubts {
                let key = format!("{} {}", path.display(), doubt.message);
                self.warn(Flaw::in_file(offset, path, &doubt), Some(&key));
            }
        }
        Ok(replacement)
    }

    /// Accounts for text that the DTD adds to the document.
    pub fn charge(&mut self, len: usize, offset: usize) -> Result<(), Flaw> {
        let limit = expansion_limit(self.bytes_read);
        self.bytes_expanded = self.bytes_expanded.saturating_add(len + EXPANSION_OVERHEAD_BYTES);
        if self.bytes_expanded <= limit {
            return Ok(());
        }
        let mebibytes = limit >> 20;
        let message = format!(
            "entities and defaults expand to over {mebibytes} MiB, the limit for a file of this size"
        );
        Err(Flaw::new(offset, message))
    }

    /// `reference` is as written, so that `&a;` and `%a;` differ.
    pub fn enter<'r>(
        &mut self,
        reference: &str,
        offset: usize,
        replacement: &'r Replacement,
    ) -> Result<Entered<'r>, Flaw> {
        if self.open[..self.depth].iter().any(|open| open == reference) {
            return Err(Flaw::new(offset, format!("`{reference}` is defined in terms of itself")));
        }
        if self.depth == MAX_ENTITY_DEPTH {
            return Err(Flaw::new(
                offset,
                format!("entities are nested deeper than the limit of {MAX_ENTITY_DEPTH}"),
            ));
        }
        self.charge(replacement.text.len(), offset)?;
        match self.open.get_mut(self.depth) {
            Some(buffer) => reference.clone_into(buffer),
            None => self.open.push(reference.to_owned()),
        }
        self.depth += 1;
        Ok(Entered { replacement, reference_offset: offset, first_warning: self.warnings.len() })
    }

    /// Moves the flaw and the warnings that arose in the entity to its reference.
    pub fn leave<T>(&mut self, entered: Entered, mut outcome: Result<T, Flaw>) -> Result<T, Flaw> {
        self.depth -= 1;
        let mut locator = Locator::new(&entered.replacement.text);
        let warnings = self.warnings[entered.first_warning..].iter_mut().map(|(flaw, _)| flaw);
        for flaw in warnings.chain(outcome.as_mut().err()) {
            match &entered.replacement.file {
                Some(file) => flaw.name_file(file, locator.line(flaw.offset)),
                None => flaw.name_entity(&self.open[self.depth]),
            }
            flaw.offset = entered.reference_offset;
        }
        outcome
    }

    pub fn warning_count(&self) -> usize {
        self.warnings.len()
    }

    /// For warnings that arose in a text pieced together from several, whose offsets mean nothing outside.
    pub fn move_warnings(&mut self, first: usize, offset: usize) {
        for (flaw, _) in &mut self.warnings[first..] {
            flaw.offset = offset;
        }
    }
}
