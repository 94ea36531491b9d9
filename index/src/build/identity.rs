//! Tells which names are one file.
//!
//! Links give a file several names, and so does a disk that ignores case or the composition of
//! accents. Asking the disk which file a name leads to settles all of these at once.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use file_id::FileId;

use super::discover::FoundFile;
use crate::folder::manifest::Stamp;
use crate::folder::naming::Naming;
use crate::folder::spelling::real_path;

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Numbered((u64, u128)),
    /// Where the disk does not number its files. This misses only hard links.
    Resolved(PathBuf),
}

fn identity(path: &Path) -> Option<Identity> {
    numbers_at(path)
        .map(Identity::Numbered)
        .or_else(|| real_path(path).ok().map(Identity::Resolved))
}

/// The numbers of the disk and of the file on it.
fn numbers(id: FileId) -> Option<(u64, u128)> {
    let (disk, file) = match id {
        FileId::Inode { device_id, inode_number } => (device_id, inode_number.into()),
        FileId::LowRes { volume_serial_number: disk, file_index } => {
            (disk.into(), file_index.into())
        }
        FileId::HighRes { volume_serial_number, file_id } => (volume_serial_number, file_id),
    };
    // Some network drives give every file the number 0, or that with all bits set.
    (![0, u64::MAX.into(), u128::MAX].contains(&file)).then_some((disk, file))
}

pub(super) fn numbers_at(path: &Path) -> Option<(u64, u128)> {
    file_id::get_file_id(path).ok().and_then(numbers)
}

/// For each further name of a file, the one that it goes by: a name with no link in it if there is
/// one, and else the first. The choice thus does not depend on which was indexed first.
pub(super) fn aliases<'f>(
    files: impl Iterator<Item = (&'f String, &'f FoundFile)>,
    naming: &Naming,
) -> BTreeMap<String, String> {
    // One file has one stamp, so most need no further question.
    let mut by_stamp: HashMap<Stamp, Vec<(&String, &Path)>> = HashMap::new();
    for (name, file) in files {
        by_stamp.entry(file.stamp).or_default().push((name, &file.path));
    }
    let mut by_file: HashMap<(Stamp, Identity), Vec<(&String, &Path)>> = HashMap::new();
    for (stamp, names) in by_stamp.into_iter().filter(|(_, names)| names.len() > 1) {
        for (name, path) in names {
            if let Some(identity) = identity(path) {
                by_file.entry((stamp, identity)).or_default().push((name, path));
            }
        }
    }
    let mut aliases = BTreeMap::new();
    for mut names in by_file.into_values().filter(|names| names.len() > 1) {
        let real_name = |path: &Path| real_path(path).ok().map(|real| naming.name(&real));
        names.sort_by_cached_key(|&(name, path)| (real_name(path).as_ref() != Some(name), name));
        aliases.extend(names[1..].iter().map(|(alias, _)| ((*alias).clone(), names[0].0.clone())));
    }
    aliases
}

/// What a folder keeps when it is renamed. A disk gives a deleted folder's number to a new one, so
/// the number counts only with the time of creation.
pub(super) fn mark(folder: &Path) -> Option<String> {
    let created = folder.metadata().ok()?.created().ok()?.duration_since(UNIX_EPOCH).ok()?;
    let (disk, number) = numbers_at(folder)?;
    (!created.is_zero()).then(|| format!("{disk}:{number}:{}", created.as_nanos()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_numbers_that_mean_no_number_are_not_trusted() {
        assert_eq!(numbers(FileId::new_low_res(7, 12)), Some((7, 12)));
        assert_eq!(numbers(FileId::new_low_res(7, 0)), None);
        assert_eq!(numbers(FileId::new_low_res(7, u64::MAX)), None);
        assert_eq!(numbers(FileId::new_high_res(7, u128::MAX)), None);
    }
}
