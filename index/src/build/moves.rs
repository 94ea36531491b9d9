//! Lets a document follow its file.
//!
//! A document has moved if its file is gone and a new file has its bytes. Such pairs also show
//! which folder has moved: from `texts/a.xml` and `corpus/a.xml` it follows that `texts/b.xml` is
//! now `corpus/b.xml`, even if that has been edited.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use super::discover::FoundFile;
use super::input::read_file;
use super::metadata::document_names;
use crate::folder::manifest::{DocumentEntry, Manifest};
use crate::folder::naming::{Naming, absolute, endings};
use crate::folder::spelling::real_path;
use crate::segment::Sources;
use crate::store::BlockCache;

/// The new name of each document that has one, by its old name.
pub(super) type Moves = BTreeMap<String, String>;

/// Pairs the documents whose files are gone with new files.
pub(super) fn find(
    index_folder: &Path,
    manifest: &Manifest,
    gone: &[&DocumentEntry],
    new: &BTreeMap<&str, &FoundFile>,
) -> Moves {
    let mut moves = Moves::new();
    if gone.is_empty() || new.is_empty() {
        return moves;
    }
    for (old, new) in alike(index_folder, manifest, gone, new).into_values() {
        pair(&old, &new, &mut moves);
    }
    let mut taken: HashSet<String> = moves.values().cloned().collect();
    for (shift, unedited) in shifts(&moves) {
        let left = gone.iter().map(|entry| &entry.name).filter(|old| !moves.contains_key(*old));
        let edited: Vec<(String, String)> = left
            .filter_map(|old| Some((old.clone(), shift.apply(old)?)))
            .filter(|(_, name)| new.contains_key(name.as_str()) && !taken.contains(name))
            .collect();
        // Two corpora may number their files alike, and have a few in common.
        if edited.len() <= unedited {
            taken.extend(edited.iter().map(|(_, name)| name.clone()));
            moves.extend(edited);
        }
    }
    moves
}

/// The old and the new names of each content, by its hash.
fn alike<'a>(
    index_folder: &Path,
    manifest: &Manifest,
    gone: &[&'a DocumentEntry],
    new: &BTreeMap<&'a str, &FoundFile>,
) -> HashMap<u64, (Vec<&'a str>, Vec<&'a str>)> {
    let hasher = RandomState::new();
    let mut groups: HashMap<u64, (Vec<&str>, Vec<&str>)> = HashMap::new();
    let new_sizes: HashSet<u64> = new.values().map(|file| file.stamp.size).collect();
    let mut old_sizes = HashSet::new();
    for &id in &manifest.contents.segments {
        let mut own = Vec::from_iter(gone.iter().filter(|entry| entry.segment == id.number));
        own.sort_by_key(|entry| entry.number);
        // Damage costs only the pairing, and `verify` reports it.
        let opened = own.first().and_then(|_| Sources::open_in(index_folder, id).ok());
        let (Some(sources), mut cache) = (opened, BlockCache::default()) else { continue };
        for entry in own {
            let Ok(stored) = sources.entry(entry.number) else { continue };
            // The size on disk differs from the stored one for a gzipped file.
            let on_disk = manifest.ledger.files.get(&entry.name).map(|record| record.stamp.size);
            let sizes = [stored.bytes.len() as u64, on_disk.unwrap_or_default()];
            if sizes.iter().any(|size| new_sizes.contains(size))
                && let Ok(bytes) = sources.read(&stored.bytes, &mut cache)
            {
                old_sizes.extend(sizes);
                groups.entry(hasher.hash_one(bytes)).or_default().0.push(&entry.name);
            }
        }
    }
    for (name, file) in new {
        // A pipe can be read only once.
        if old_sizes.contains(&file.stamp.size)
            && file.path.is_file()
            && let Ok(bytes) = read_file(&file.path)
        {
            groups.entry(hasher.hash_one(bytes)).or_default().1.push(name);
        }
    }
    groups
}

/// Pairs files of one content, those whose names end most alike first.
fn pair(old: &[&str], new: &[&str], moves: &mut Moves) {
    let deepest = old.iter().map(|name| endings(name).count()).max().unwrap_or(0);
    let mut free: BTreeSet<&str> = new.iter().copied().collect();
    for steps in (0..=deepest).rev() {
        let ending = |name: &str| Vec::from_iter(name.rsplit('/').take(steps)).join("/");
        let mut by_ending: HashMap<String, Vec<&str>> = HashMap::new();
        for name in free.iter().rev() {
            by_ending.entry(ending(name)).or_default().push(name);
        }
        for name in old {
            if !moves.contains_key(*name)
                && let Some(found) = by_ending.get_mut(&ending(name)).and_then(Vec::pop)
            {
                free.remove(found);
                moves.insert((*name).to_owned(), found.to_owned());
            }
        }
    }
}

/// A folder's old name and its new one.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Shift {
    pub from: String,
    pub to: String,
}

impl Shift {
    /// What is left of two names without the steps in which they end alike, if there are any.
    fn between(old: &str, new: &str) -> Option<Self> {
        let pairs = old.rsplit('/').zip(new.rsplit('/'));
        let shared = pairs.take_while(|(old, new)| old == new).count();
        let start = |name: &str| name.rsplitn(shared + 1, '/').nth(shared).unwrap_or("").to_owned();
        (shared > 0).then(|| Shift { from: start(old), to: start(new) })
    }

    /// The new name of the folder, or of something in it.
    pub fn apply(&self, name: &str) -> Option<String> {
        let rest = match self.from.as_str() {
            "" => Some(name).filter(|name| Path::new(name).is_relative())?,
            from if from == name => "",
            from => name.strip_prefix(from)?.strip_prefix('/')?,
        };
        let separator = if self.to.is_empty() || rest.is_empty() { "" } else { "/" };
        Some(format!("{}{separator}{rest}", self.to))
    }
}

/// The moves of folders that these moves of files suggest, each with the number that do.
fn shifts(moves: &Moves) -> BTreeMap<Shift, usize> {
    let mut shifts = BTreeMap::new();
    for shift in moves.iter().filter_map(|(old, new)| Shift::between(old, new)) {
        *shifts.entry(shift).or_default() += 1;
    }
    shifts
}

/// Renames documents, and drops their records so that their files are read again. Until then, and
/// if that fails, they keep their stored text. Returns where the files that they had read now lie.
pub(super) fn carry_out(moves: &Moves, manifest: &mut Manifest, naming: &Naming) -> Vec<PathBuf> {
    if moves.is_empty() {
        return Vec::new();
    }
    if let Some(mut table) = manifest.table.take() {
        table.follow(&document_names(manifest), moves);
        manifest.table = Some(table);
    }
    let Manifest { contents, ledger, .. } = manifest;
    let mut needed = BTreeSet::new();
    for (old, new) in moves {
        let shift = Shift::between(old, new);
        let asked = ledger.files.remove(old).into_iter().flat_map(|record| record.dependencies);
        for file in asked.filter(|file| file.stamp.is_some() && !file.refused) {
            needed.extend(shift.as_ref().and_then(|shift| shift.apply(&file.path)));
            needed.insert(file.path);
        }
        ledger.files.remove(new);
        if let Some(uses) = ledger.parts.uses.remove(old) {
            ledger.parts.uses.insert(new.clone(), uses);
        }
    }
    for entry in &mut contents.documents {
        if let Some(new) = moves.get(&entry.name) {
            entry.name.clone_from(new);
        }
    }
    contents.documents.sort_by(|a, b| a.name.cmp(&b.name));
    contents.documents.dedup_by(|a, b| a.name == b.name);

    let shifts = shifts(moves);
    let is_there = |name: &String| naming.path(name).is_dir();
    for folder in ledger.dtd_folders.iter_mut().filter(|folder| !is_there(folder)) {
        if let Some(moved) = shifts.keys().filter_map(|shift| shift.apply(folder)).find(is_there) {
            *folder = moved;
        }
    }
    let resolve = |name: &String| real_path(&absolute(&naming.path(name)).ok()?).ok();
    needed.iter().filter_map(resolve).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_moved_file_shows_where_its_neighbours_went() {
        let moved = |old, new, other| Shift::between(old, new).unwrap().apply(other);
        assert_eq!(moved("t/x/a.xml", "c/x/a.xml", "t/b.xml").unwrap(), "c/b.xml");
        assert_eq!(moved("t/a.xml", "/p/t/a.xml", "dtd/e.dtd").unwrap(), "/p/dtd/e.dtd");
        assert_eq!(moved("t/a.xml", "a.xml", "t/b.xml").unwrap(), "b.xml");
        assert_eq!(moved("t/a.xml", "c/a.xml", "tales/b.xml"), None);
    }

    #[test]
    fn copies_are_paired_by_their_names() {
        let mut moves = Moves::new();
        pair(&["t/b.xml", "t/c.xml", "t/d.xml"], &["u/a.xml", "u/b.xml"], &mut moves);
        let pairs = Vec::from_iter(moves.iter().map(|(old, new)| (old.as_str(), new.as_str())));
        assert_eq!(pairs, [("t/b.xml", "u/b.xml"), ("t/c.xml", "u/a.xml")]);
    }
}
