//! What is wrong with a document, and where.

use std::path::Path;

use super::positions::Locator;
use crate::{Notice, Remedy};

/// Line and column are 1-based and count characters of the document. A fault inside an entity or
/// a DTD file is placed at the reference, and its message names the file and the line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Fault {
    pub line: u32,
    pub column: u32,
    pub message: String,
    pub remedy: Option<Remedy>,
}

impl Fault {
    pub fn in_document(self, document: &str) -> Notice {
        Notice {
            position: Some((self.line, self.column)),
            remedy: self.remedy,
            ..Notice::about(document, self.message)
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Warning {
    pub fault: Fault,
    /// Warnings with the same key say the same thing, and are worth showing only once.
    pub once: Option<String>,
}

/// A fault on its way out: lines are counted only for what gets reported.
#[derive(Debug)]
pub(super) struct Flaw {
    /// In bytes of the text being read, which may be an entity's.
    pub offset: usize,
    message: String,
    names: Named,
    remedy: Option<Remedy>,
}

/// Only the innermost entity and file are named; the whole chain would bury the cause.
#[derive(Debug, PartialEq)]
enum Named {
    Nothing,
    Entity,
    File,
}

impl Flaw {
    #[cold]
    pub fn new(offset: usize, message: impl Into<String>) -> Self {
        Self { offset, message: message.into(), names: Named::Nothing, remedy: None }
    }

    pub fn mended_by(self, remedy: Option<Remedy>) -> Self {
        Self { remedy, ..self }
    }

    pub fn in_file(offset: usize, file: &Path, fault: &Fault) -> Self {
        let mut flaw = Self::new(offset, fault.message.as_str());
        flaw.name_file(file, fault.line);
        flaw
    }

    pub fn name_entity(&mut self, reference: &str) {
        if self.names == Named::Nothing {
            self.message = format!("{} (in the entity `{reference}`)", self.message);
            self.names = Named::Entity;
        }
    }

    pub fn name_file(&mut self, file: &Path, line: u32) {
        if self.names != Named::File {
            self.message = format!("in {}, line {line}: {}", file.display(), self.message);
            self.names = Named::File;
        }
    }

    pub fn locate(self, locator: &mut Locator) -> Fault {
        let (line, column) = locator.line_and_column(self.offset);
        Fault { line, column, message: self.message, remedy: self.remedy }
    }
}
