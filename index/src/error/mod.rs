//! What can go wrong, in words that name the place and the cause.

mod notice;
#[cfg(test)]
pub(crate) mod sabotage;

use std::io;
use std::path::{Path, PathBuf};

pub use notice::Notice;

/// The result of any fallible call in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    #[error("cannot {action} {}: {cause}", path.display())]
    Io { action: &'static str, path: PathBuf, cause: io::Error },
    #[error("there is no index in {}", .0.display())]
    NoIndex(PathBuf),
    #[error("found no file to index in {0}; folders are walked for .xml, .tei, .xhtml and .nxml")]
    NoFiles(String),
    #[error(
        "the files of {} are not there, as when a drive is not mounted. Nothing was changed, and the index keeps {documents} {} from there",
        path.display(),
        if *documents == 1 { "document" } else { "documents" }
    )]
    Absent { path: PathBuf, documents: usize },
    #[error("the index file {} is damaged: {cause}", path.display())]
    Damaged { path: PathBuf, cause: String },
    #[error(
        "the index file {} is damaged: {cause}. It held the stored sources of these documents; remove them, and index their files again:\n{}",
        path.display(),
        documents.join("\n")
    )]
    LostSources { path: PathBuf, cause: String, documents: Vec<String> },
    #[error("{} has format {version}, which this version of Tequyla does not know; use a later one", path.display())]
    UnknownFormat { path: PathBuf, version: u32 },
    #[error(
        "the index in {} was made by Tequyla {release}, a later version than this one; use that version",
        folder.display()
    )]
    LaterRelease { folder: PathBuf, release: String },
    #[error("another process is writing to the index in {}; try again when it has finished", .0.display())]
    Locked(PathBuf),
    #[error("{} is not an index and holds other things, such as {example}; name a new or empty folder", folder.display())]
    ForeignFolder { folder: PathBuf, example: String },
    #[error("bad profile: {0}")]
    Profile(String),
    #[error("{0}")]
    Pattern(String),
    #[error("no document has a reading named `{name}`; the readings are {}", known.join(", "))]
    Reading { name: String, known: Vec<String> },
    #[error("the table {} cannot be used, and nothing was changed: {cause}", path.display())]
    Table { path: PathBuf, cause: String },
    #[error("{0}")]
    Field(String),
    #[error("bad glob: {0}")]
    Glob(String),
    #[error("{0}")]
    Document(String),
    #[error("{0}")]
    Limit(String),
    #[error("{0}")]
    Text(String),
}

/// What a user can do about an [`Error`] or a [`Notice`]. Each caller words it in its own way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Remedy {
    /// Index some files first.
    MakeIndex,
    /// Make the index again from its stored sources.
    Rebuild,
    /// Give a glob that matches the files.
    Glob,
    /// Name the folder in which the file lies as one from which DTDs may be read.
    DtdFolder,
    /// Remove the documents of that path from the index, if their files are gone for good.
    Remove,
}

impl Error {
    /// What would mend it, where that is an option or a job of this crate.
    pub fn remedy(&self) -> Option<Remedy> {
        match self {
            Error::NoIndex(_) => Some(Remedy::MakeIndex),
            Error::NoFiles(_) => Some(Remedy::Glob),
            Error::Absent { .. } => Some(Remedy::Remove),
            Error::Damaged { .. } => Some(Remedy::Rebuild),
            _ => None,
        }
    }

    pub(crate) fn damaged(path: &Path, cause: impl Into<String>) -> Self {
        Error::Damaged { path: path.to_owned(), cause: cause.into() }
    }
}

/// Adds the file and the action to an I/O error.
pub(crate) trait IoContext<T> {
    fn during(self, action: &'static str, path: &Path) -> Result<T>;
}

impl<T> IoContext<T> for io::Result<T> {
    fn during(self, action: &'static str, path: &Path) -> Result<T> {
        let outcome = self;
        #[cfg(test)]
        let outcome = outcome.and_then(|value| sabotage::strike(path).map(|()| value));
        outcome.map_err(|cause| Error::Io { action, path: path.to_owned(), cause })
    }
}
