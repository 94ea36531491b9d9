//! Where the documents came from, so that an update can look there again.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::naming::Root;
use super::wildcards::is_hidden;
use crate::Result;
use crate::store::Container;

pub(super) const SECTION: &str = "places";

/// Every path but `base` is written as a document's name is.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Places {
    /// The folder that held the index folder at the last update; `None` if none has recorded places.
    pub base: Option<String>,
    pub sites: BTreeMap<String, Site>,
    /// For each further name of a file, the name under which it is indexed.
    pub aliases: BTreeMap<String, String>,
    /// What the user removed, which stays out until a path that holds it is named.
    pub removed: BTreeSet<String>,
}

/// A folder that was indexed, or that holds a file which was named outright.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Site {
    pub wanted: Wanted,
    /// Tells this folder from all others under any name, if the disk allows that.
    pub mark: Option<String>,
}

/// The files that a walk takes. By default it takes none.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Wanted {
    pub usual: Reach,
    pub globs: BTreeSet<String>,
}

/// Where the files with the usual endings are taken.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Reach {
    #[default]
    Nowhere,
    FolderItself,
    Subfolders,
}

impl Wanted {
    /// What a request with these globs asks for.
    pub fn by(globs: &[String]) -> Self {
        let usual = if globs.is_empty() { Reach::Subfolders } else { Reach::Nowhere };
        Wanted { usual, globs: globs.iter().cloned().collect() }
    }

    pub fn is_nothing(&self) -> bool {
        *self == Wanted::default()
    }

    pub fn add(&mut self, other: &Wanted) {
        self.usual = self.usual.max(other.usual);
        self.globs.extend(other.globs.iter().cloned());
    }

    /// How many levels of folders a walk must list.
    pub fn depth(&self) -> usize {
        if self.usual == Reach::Subfolders || !self.globs.is_empty() {
            usize::MAX
        } else {
            usize::from(self.usual == Reach::FolderItself)
        }
    }
}

impl Places {
    /// A manifest of format 1 has none.
    pub fn read(manifest: &Container) -> Result<Self> {
        let is_stored = manifest.section_sizes().any(|(name, _)| name == SECTION);
        if is_stored { manifest.meta(SECTION) } else { Ok(Places::default()) }
    }

    /// The documents that have a further name under some roots.
    pub fn linked_from(&self, roots: &[Root]) -> BTreeSet<&str> {
        let held = self.aliases.iter().filter(|(alias, _)| roots.iter().any(|it| it.holds(alias)));
        held.map(|(_, name)| name.as_str()).collect()
    }
}

/// Whether a folder is missing or shows nothing, as where a drive is not mounted.
pub(crate) fn is_vacant(folder: &Path) -> bool {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name()).all(|name| is_hidden(&name))
}
