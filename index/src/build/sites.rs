//! Keeps the list of the folders that were indexed true, as they and the index move.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::discover::{Target, discover};
use super::identity::mark;
use super::moves::{Moves, Shift};
use crate::Result;
use crate::folder::manifest::Manifest;
use crate::folder::naming::{Naming, Root};
use crate::folder::places::{Places, Reach, Site, Wanted};
use crate::folder::spelling::real_path;
use crate::folder::wildcards::is_hidden;
use crate::segment::Sources;

/// Works out the places of an index that has recorded none: one of format 1, or one whose manifest
/// was lost. Each folder with a document is a site. It is walked from now on, unless it holds a
/// file that was passed over, which shows that its files were chosen one by one.
pub(super) fn adopt(index_folder: &Path, manifest: &mut Manifest, naming: &Naming) -> Result<()> {
    let then = naming_when_read(index_folder, manifest);
    let then = then.as_ref().unwrap_or(naming);
    let Manifest { contents, ledger, .. } = manifest;
    ledger.places.base = Some(then.base());
    ledger.name_paths(then);

    let latest = ledger.files.values().map(|record| record.stamp.last_touched()).max();
    let paths = contents.documents.iter().map(|entry| naming.path(&entry.name));
    let folders: BTreeSet<String> =
        paths.filter_map(|it| Some(naming.name(it.parent()?))).collect();
    for folder in folders {
        let wanted = Wanted { usual: Reach::FolderItself, ..Wanted::default() };
        let target = Target { root: naming.root_named(&folder), wanted: wanted.clone() };
        let is_whole = discover(&[target], naming)?.files.iter().all(|(name, file)| {
            ledger.files.contains_key(name)
                || contents.find(name).is_some()
                || ledger.places.removed.contains(name)
                || latest.is_some_and(|latest| file.stamp.last_touched() > latest)
        });
        let wanted = if is_whole { wanted } else { Wanted::default() };
        ledger.places.sites.insert(folder, Site { wanted, mark: None });
    }
    Ok(())
}

/// The stored sources have each file's path as it was, and so tell where the index lay.
fn naming_when_read(index_folder: &Path, manifest: &Manifest) -> Option<Naming> {
    let contents = &manifest.contents;
    let relative = contents.documents.iter().filter(|it| Path::new(&it.name).is_relative());
    let entry = relative.max_by_key(|entry| entry.segment)?;
    let id = contents.segments.iter().find(|id| id.number == entry.segment)?;
    let sources = Sources::open_in(index_folder, *id).ok()?;
    Naming::of_document(&entry.name, Path::new(&sources.entry(entry.number).ok()?.path))
}

/// The sites that have a new name, because the index has moved without them. The same for the
/// DTD folders, which are renamed at once.
pub(super) fn left_behind(manifest: &mut Manifest, naming: &Naming) -> Vec<Shift> {
    let Manifest { contents, ledger, .. } = manifest;
    let old_base = ledger.places.base.replace(naming.base());
    let Some(then) = old_base.filter(|old| *old != naming.base()).map(Naming::from_base) else {
        return Vec::new();
    };
    for folder in &mut ledger.dtd_folders {
        if !naming.path(folder).is_dir() && then.path(folder).is_dir() {
            *folder = naming.name(&then.path(folder));
        }
    }
    let mut shifts = Vec::new();
    for site in ledger.places.sites.keys() {
        let root = then.root_named(site);
        let names = contents.documents.iter().map(|it| &it.name).filter(|name| root.holds(name));
        let has_any = |naming: &Naming| names.clone().any(|name| naming.path(name).exists());
        let shift = Shift { from: site.clone(), to: naming.name(&root.path) };
        let has_stayed = Path::new(site).is_absolute() || (!has_any(naming) && has_any(&then));
        if has_stayed && shift.from != shift.to {
            shifts.push(shift);
        }
    }
    shifts
}

/// The sites that turn up under another name, as one of the roots or above one.
pub(super) fn renamed(places: &Places, roots: &[Root], naming: &Naming) -> Vec<Shift> {
    let mut lost = BTreeMap::new();
    for (name, site) in &places.sites {
        if let Some(old) = &site.mark
            && mark(&naming.path(name)).as_ref() != Some(old)
        {
            lost.insert(old, name);
        }
    }
    if lost.is_empty() {
        return Vec::new();
    }
    let folders: BTreeSet<&Path> = roots.iter().flat_map(|root| root.path.ancestors()).collect();
    let shift = |folder: &Path| {
        Some(Shift { from: lost.remove(&mark(folder)?)?.clone(), to: naming.name(folder) })
    };
    folders.into_iter().filter_map(shift).collect()
}

/// Renames what the places have in the folders that moved. Returns the moves of their documents.
pub(super) fn shift(shifts: &[Shift], manifest: &mut Manifest, naming: &Naming) -> Moves {
    if shifts.is_empty() {
        return Moves::new();
    }
    // A folder above the index may have moved to lie beside it, and its names with it.
    let new_name = |name: &String| {
        let shifted = shifts.iter().rev().find_map(|shift| shift.apply(name))?;
        Some(naming.name(&naming.path(&shifted))).filter(|new| new != name)
    };
    let rename = |name: String| new_name(&name).unwrap_or(name);
    let Manifest { contents, ledger, .. } = manifest;
    let Places { sites, aliases, removed, .. } = &mut ledger.places;
    for (name, site) in std::mem::take(sites) {
        sites.entry(rename(name)).or_default().wanted.add(&site.wanted);
    }
    *aliases = std::mem::take(aliases).into_iter().map(|(a, b)| (rename(a), rename(b))).collect();
    aliases.retain(|alias, name| alias != name);
    *removed = std::mem::take(removed).into_iter().map(rename).collect();
    ledger.dtd_folders = std::mem::take(&mut ledger.dtd_folders).into_iter().map(rename).collect();
    // Parts and skipped files are found again under their new names.
    let stays = |name: &String| contents.find(name).is_some() || new_name(name).is_none();
    ledger.files.retain(|name, _| stays(name));
    ledger.parts.uses.retain(|name, _| stays(name));
    let names = contents.documents.iter().map(|entry| &entry.name);
    names.filter_map(|name| Some((name.clone(), new_name(name)?))).collect()
}

/// Enters the paths that were named, unless the walk of a site above them takes in as much.
pub(super) fn remember(named: &[Target], places: &mut Places, naming: &Naming) {
    let nothing = Wanted::default();
    let mut folders = BTreeMap::new();
    for Target { root, wanted } in named {
        if root.path.is_dir() {
            folders.insert(root.path.as_path(), wanted);
        } else if let Some(folder) = root.path.parent().filter(|_| root.path.is_file()) {
            folders.entry(folder).or_insert(&nothing);
        }
    }
    for (folder, wanted) in folders {
        let name = naming.name(folder);
        if places.sites.contains_key(&name) || !is_covered(folder, wanted, places, naming) {
            places.sites.entry(name).or_default().wanted.add(wanted);
        }
    }
}

fn is_covered(folder: &Path, wanted: &Wanted, places: &Places, naming: &Naming) -> bool {
    let covers = |above: &Path| {
        let Some(site) = places.sites.get(&naming.name(above)) else { return false };
        let steps = folder.strip_prefix(above).unwrap_or(folder);
        // A walk passes over hidden folders, and a link may lead out of what the site permits.
        site.wanted.usual == Reach::Subfolders
            && !steps.iter().any(is_hidden)
            && real_path(folder).ok() == real_path(above).ok().map(|real| real.join(steps))
    };
    wanted.globs.is_empty() && folder.ancestors().skip(1).any(covers)
}

/// Notes which folder some sites are now. One that is missing keeps its mark.
pub(super) fn note_marks(places: &mut Places, is_current: impl Fn(&str) -> bool, naming: &Naming) {
    for (name, site) in places.sites.iter_mut().filter(|(name, _)| is_current(name)) {
        site.mark = mark(&naming.path(name)).or(site.mark.take());
    }
}
