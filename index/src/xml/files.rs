//! Which file each run of a document's content was written in, where that is not always its own.

use std::ops::Range;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::tree::{Origin, Tree};
use crate::offset::{ContentOffset, SourceOffset};

/// The number of the document's own file in [`Tree::files`].
pub(crate) const OWN_FILE: u32 = 0;

#[derive(Debug, Clone)]
pub(crate) struct SourceFile {
    pub path: PathBuf,
    /// As documents are named. The reader leaves it empty for its caller to fill.
    pub name: String,
    pub line_starts: Vec<u32>,
}

/// A run of content and its place in the file in which it was written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct FileOrigin {
    pub content: ContentOffset,
    pub file: u32,
    pub position: SourceOffset,
    /// If not, all of the run came from the reference at `position`.
    pub is_verbatim: bool,
}

/// The elements that one entity reference gave, and the file that holds them or the reference.
#[derive(Debug, Clone)]
pub(crate) struct Expansion {
    pub elements: Range<u32>,
    pub file: u32,
}

/// Another file that a document is made of, or that it lists.
#[derive(Debug, Clone)]
pub(crate) struct UsedFile {
    pub path: PathBuf,
    pub share: Share,
}

/// How much of a file a document holds, from the most to the least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Share {
    Whole,
    /// Some of its words are left out.
    Fragment,
    /// It is a piece of the DTD.
    Declarations,
    /// None: it is a member of a corpus, and a document of its own.
    Member,
}

impl SourceFile {
    pub(super) fn new(path: PathBuf, line_starts: Vec<u32>) -> Self {
        SourceFile { path, name: String::new(), line_starts }
    }

    /// Both count from one.
    pub fn line_and_column(&self, position: SourceOffset) -> (u32, u32) {
        let line = self.line_starts.partition_point(|&start| start <= position.0);
        (line as u32, position.0 - self.line_starts[line - 1] + 1)
    }
}

impl FileOrigin {
    pub(super) fn in_own_file(origin: &Origin) -> Self {
        FileOrigin {
            content: origin.content.into(),
            file: OWN_FILE,
            position: origin.source.into(),
            is_verbatim: origin.reference_len == 0,
        }
    }
}

impl Tree {
    /// Starts the tables of files, which a document of one file does without.
    pub(super) fn track_files(&mut self) {
        if self.files.is_empty() {
            self.files.push(SourceFile::new(PathBuf::new(), self.line_starts.clone()));
            self.file_origins = self.origins.iter().map(FileOrigin::in_own_file).collect();
        }
    }
}
