//! What a search needs to tell that a document's files have changed.
//!
//! The ledger has all of this, but with many files it takes longer to decode than a search takes.

use std::collections::{BTreeSet, HashMap};

use serde::{Deserialize, Serialize};

use super::manifest::{Manifest, Stamp};

pub(crate) const SECTION: &str = "watch";

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Watch {
    /// For each document, in order, the digest of its files and its place in `dependencies`.
    pub documents: Vec<Option<(u32, u32)>>,
    /// The other files that documents asked for. Many share one list.
    pub dependencies: Vec<Vec<String>>,
    /// The files that are known, but are no documents.
    pub others: BTreeSet<String>,
}

impl Watch {
    pub fn of(Manifest { contents, ledger, .. }: &Manifest) -> Self {
        let (mut watch, mut lists) = (Watch::default(), HashMap::new());
        for entry in &contents.documents {
            let state = ledger.files.get(&entry.name).map(|record| {
                let paths = Vec::from_iter(record.dependencies.iter().map(|file| &file.path));
                let list = *lists.entry(paths).or_insert_with_key(|paths| {
                    watch.dependencies.push(paths.iter().copied().cloned().collect());
                    watch.dependencies.len() as u32 - 1
                });
                (digest(record.stamp, record.dependencies.iter().map(|file| file.stamp)), list)
            });
            watch.documents.push(state);
        }
        let known = ledger.files.keys().chain(ledger.places.aliases.keys());
        let others = known.chain(&ledger.places.removed).filter(|it| contents.find(it).is_none());
        watch.others = others.cloned().collect();
        watch
    }
}

/// Of a document's file and of its dependencies.
pub(crate) fn digest(file: Stamp, dependencies: impl Iterator<Item = Option<Stamp>>) -> u32 {
    let mut digest = crc32fast::Hasher::new();
    for stamp in std::iter::once(Some(file)).chain(dependencies) {
        let (size, modified) = stamp.map_or((u64::MAX, 0), Stamp::of_content);
        digest.update(&size.to_le_bytes());
        digest.update(&modified.to_le_bytes());
    }
    digest.finalize()
}
