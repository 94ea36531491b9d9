//! Making an index and keeping it up to date.
//!
//! `review` works out what an update must do: `sites` knows the folders that were indexed,
//! `discover` walks them, and `plan` compares the files with the manifest, with the help of
//! `identity`, `moves` and `absence`. Then `workers` turn what changed into new segments, `parts`
//! tells documents from the files that they include, and `change` commits.

mod absence;
mod change;
mod discover;
mod externals;
mod identity;
mod input;
mod job;
mod memory;
mod merge;
mod metadata;
mod moves;
mod parts;
mod plan;
mod report;
mod review;
mod rounds;
mod sites;
#[cfg(test)]
mod tests;
mod update;
mod upgrade;
mod upkeep;
mod workers;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use discover::{Target, discover_while};
pub use report::{Progress, Report};
pub use upgrade::Upgrade;

use crate::Profile;
use metadata::Metadata;

const DEFAULT_MEMORY: u64 = 2 << 30;
/// Larger segments sort more slowly and need wider offsets; smaller ones make more look-ups.
const DEFAULT_SEGMENT_SIZE: u64 = 32 << 20;

/// Builds and changes the index in one folder.
#[derive(Clone)]
pub struct Indexer {
    pub(crate) folder: PathBuf,
    profile: Option<Profile>,
    memory: u64,
    threads: usize,
    segment_size: u64,
    globs: Vec<String>,
    dtd_folders: Vec<PathBuf>,
    strict: bool,
    metadata: Metadata,
    on_progress: Arc<dyn Fn(Progress) + Send + Sync>,
    on_upgrade: Arc<dyn Fn(&Upgrade) + Send + Sync>,
}

impl Indexer {
    /// For the index in this folder, which need not exist yet.
    pub fn new(folder: impl AsRef<Path>) -> Self {
        Indexer {
            folder: folder.as_ref().to_owned(),
            profile: None,
            memory: DEFAULT_MEMORY,
            threads: std::thread::available_parallelism().map_or(1, usize::from),
            segment_size: DEFAULT_SEGMENT_SIZE,
            globs: Vec::new(),
            dtd_folders: Vec::new(),
            strict: false,
            metadata: Metadata::Kept,
            on_progress: Arc::new(|_| {}),
            on_upgrade: Arc::new(|_| {}),
        }
    }

    /// Indexes with this profile, and rebuilds if the index has another. Without one, it keeps its own.
    pub fn profile(self, profile: Profile) -> Self {
        Indexer { profile: Some(profile), ..self }
    }

    /// Keeps the build within so many bytes, 2 GiB by default. One file is never divided, so a huge one can need more.
    pub fn memory(self, bytes: u64) -> Self {
        Indexer { memory: bytes, ..self }
    }

    /// Uses at most so many threads; by default, one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Indexer { threads: threads.max(1), ..self }
    }

    /// Puts about so many bytes of XML, at most, in one segment.
    pub fn segment_size(self, bytes: u64) -> Self {
        Indexer { segment_size: bytes.clamp(1, 256 << 20), ..self }
    }

    /// Walks folders for the files that this glob or another one given matches, instead of the usual endings.
    pub fn glob(mut self, glob: &str) -> Self {
        self.globs.push(glob.to_owned());
        self
    }

    /// Lets DTDs, entities and included files be read from this folder too. The index remembers it.
    pub fn dtd_folder(mut self, folder: impl AsRef<Path>) -> Self {
        self.dtd_folders.push(folder.as_ref().to_owned());
        self
    }

    /// Gives the texts the fields in this CSV or TSV file, in place of any earlier table. The index keeps a copy.
    pub fn metadata(self, table: impl AsRef<Path>) -> Self {
        Indexer { metadata: Metadata::From(table.as_ref().to_owned()), ..self }
    }

    /// Drops the table that the index has.
    pub fn without_metadata(self) -> Self {
        Indexer { metadata: Metadata::Dropped, ..self }
    }

    /// Skips a file where the default would warn and go on.
    pub fn strict(self, strict: bool) -> Self {
        Indexer { strict, ..self }
    }

    /// Calls this before an index from an earlier release is upgraded.
    pub fn on_upgrade(self, observer: impl Fn(&Upgrade) + Send + Sync + 'static) -> Self {
        Indexer { on_upgrade: Arc::new(observer), ..self }
    }

    /// Calls this, from any thread, as the build advances.
    pub fn on_progress(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Indexer { on_progress: Arc::new(observer), ..self }
    }
}
