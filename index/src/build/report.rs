//! What a build tells its caller.

use crate::{Advice, Notice};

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
    /// Those of `updated` that have a new name, because their files or the index have moved.
    pub moved: usize,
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
    /// What the profile probably misreads in the documents that were read; the most frequent first.
    pub advice: Vec<Advice>,
}
