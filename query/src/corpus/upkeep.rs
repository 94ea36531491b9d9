//! Making, changing and checking an index.
//!
//! These are methods of [`IndexFolder`], since there may be no index yet, or none that opens.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use tequyla_index::{Index, Indexer, Profile, Report};

use super::folder::IndexFolder;
use crate::{Diagnostic, Result};

/// How to build. It is a part of an [`Update`], and the whole request of a rebuild.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Build {
    /// A built-in profile's name, `auto`, or a TOML file. By default the index keeps its own.
    pub profile: Option<String>,
    /// The most memory to use, in bytes; 2 GiB by default.
    pub memory: Option<u64>,
    /// The most threads to use; by default, one for each core.
    pub threads: Option<usize>,
}

/// Asks to make the index, or to bring it up to date with some files and folders.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Update {
    /// The files and folders. With none, all that were ever indexed, unless only the table changes.
    pub paths: Vec<PathBuf>,
    /// How to build.
    #[serde(flatten)]
    pub build: Build,
    /// Walks folders for the files that any of these matches, instead of the usual endings.
    pub glob: Vec<String>,
    /// Also reads DTDs and entity files from these folders. The index remembers them.
    pub dtd_dir: Vec<PathBuf>,
    /// Skips a file where the default would warn and go on.
    pub strict: bool,
    /// A CSV or TSV file with fields for the texts, in place of any earlier one. The index keeps a copy.
    pub metadata: Option<PathBuf>,
    /// Drops the table that the index has.
    pub no_metadata: bool,
}

impl Update {
    /// A request with every option off.
    pub fn new(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Update { paths: paths.into_iter().map(Into::into).collect(), ..Self::default() }
    }
}

/// Asks to drop documents from the index. Their files are left alone.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Remove {
    /// Their names, unique endings of them, or folders that hold them.
    pub documents: Vec<String>,
}

/// Asks whether the index is sound.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Verify {}

/// What a check of the index found.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// A sentence for each fault; none if the index is sound.
    pub faults: Vec<String>,
}

impl IndexFolder {
    /// Indexes the files that are new or changed, and drops those that are gone, in one commit.
    pub fn update(&self, request: &Update) -> Result<Report> {
        let mut indexer = self.indexer_for(&request.build)?.strict(request.strict);
        for glob in &request.glob {
            indexer = indexer.glob(glob);
        }
        for folder in &request.dtd_dir {
            indexer = indexer.dtd_folder(folder);
        }
        match (&request.metadata, request.no_metadata) {
            (Some(_), true) => return Err(Diagnostic::conflict("metadata", "no-metadata").into()),
            (Some(table), false) => indexer = indexer.metadata(table),
            (None, true) => indexer = indexer.without_metadata(),
            (None, false) => {}
        }
        Ok(indexer.update(&request.paths)?)
    }

    /// Drops documents, in one commit.
    pub fn remove(&self, request: &Remove) -> Result<Report> {
        Ok(self.indexer.remove(&request.documents)?)
    }

    /// Makes the index again from the sources that it stores.
    pub fn rebuild(&self, request: &Build) -> Result<Report> {
        Ok(self.indexer_for(request)?.rebuild()?)
    }

    /// Checks every byte of the index against its checksums.
    pub fn verify(&self, _request: &Verify) -> Result<Verification> {
        let faults = Index::verify(&self.path)?;
        Ok(Verification { faults: faults.iter().map(ToString::to_string).collect() })
    }

    fn indexer_for(&self, build: &Build) -> Result<Indexer> {
        let mut indexer = self.indexer.clone();
        if let Some(profile) = &build.profile {
            indexer = indexer.profile(Profile::load(profile)?);
        }
        if let Some(bytes) = build.memory {
            indexer = indexer.memory(bytes);
        }
        if let Some(threads) = build.threads {
            indexer = indexer.threads(threads);
        }
        Ok(indexer)
    }
}
