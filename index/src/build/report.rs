//! What a build tells its caller.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::xml::Fault;

/// Something wrong with a file, and where.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Notice {
    /// The name that the file has, or would have, in the index.
    pub document: String,
    /// The line and the column, from one; `None` if it concerns the whole file.
    pub position: Option<(u32, u32)>,
    /// The cause.
    pub message: String,
}

impl Notice {
    pub(crate) fn at(document: &str, fault: Fault) -> Self {
        Notice {
            document: document.to_owned(),
            position: Some((fault.line, fault.column)),
            message: fault.message,
        }
    }

    pub(crate) fn about(document: &str, message: impl Into<String>) -> Self {
        Notice { document: document.to_owned(), position: None, message: message.into() }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position {
            Some((line, column)) => {
                write!(f, "{}:{line}:{column}: {}", self.document, self.message)
            }
            None => write!(f, "{}: {}", self.document, self.message),
        }
    }
}

/// How far a build has come.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress {
    /// The work done, in bytes of XML.
    pub done: u64,
    /// All the work.
    pub total: u64,
}

/// What a change to the index did.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Report {
    /// Documents that are new.
    pub added: usize,
    /// Documents that were read again.
    pub updated: usize,
    /// Documents that were dropped.
    pub removed: usize,
    /// The documents that the index has now.
    pub total: usize,
    /// Whether every document was indexed again because the profile changed.
    pub profile_changed: bool,
    /// The files that could not be indexed, each with the cause.
    pub skipped: Vec<Notice>,
    /// What was wrong in files that were indexed all the same.
    pub warnings: Vec<Notice>,
}
