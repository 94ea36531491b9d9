//! Where an index is kept, and who hears of long work on it.

use std::fmt;
use std::path::{Path, PathBuf};

use tequyla_index::{Index, Indexer, Progress, Upgrade};

use crate::Result;

/// The folder of an index, which need not exist yet. It makes, changes and opens that index.
#[derive(Clone)]
pub struct IndexFolder {
    pub(super) path: PathBuf,
    /// It carries the observers. The options of a request go on a copy of it.
    pub(super) indexer: Indexer,
}

impl IndexFolder {
    /// Reads and writes nothing yet.
    pub fn new(path: impl AsRef<Path>) -> Self {
        IndexFolder { path: path.as_ref().to_owned(), indexer: Indexer::new(path) }
    }

    /// Calls this, from any thread, as a build or an upgrade advances.
    pub fn on_progress(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        IndexFolder { indexer: self.indexer.on_progress(observer), ..self }
    }

    /// Calls this once, before an index from an older release is upgraded.
    pub fn on_upgrade(self, observer: impl Fn(&Upgrade) + Send + Sync + 'static) -> Self {
        IndexFolder { indexer: self.indexer.on_upgrade(observer), ..self }
    }

    pub(super) fn open_index(&self) -> Result<Index> {
        Ok(self.indexer.open()?)
    }
}

impl fmt::Debug for IndexFolder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("IndexFolder").field(&self.path).finish()
    }
}
