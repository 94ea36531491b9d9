//! Works out what an update has to do, without writing anything.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::discover::{Discovery, Target, discover};
use super::externals::Permitted;
use super::metadata::Metadata;
use super::moves::{self, Shift};
use super::plan::{Plan, Survey};
use super::{Indexer, sites};
use crate::error::IoContext;
use crate::folder::manifest::Manifest;
use crate::folder::naming::{Naming, Root};
use crate::folder::places::{Site, Wanted, is_vacant};
use crate::folder::wildcards::fixed_part;
use crate::{Error, Result};

pub(super) struct Review {
    /// The roots of the paths that were named.
    pub named: Vec<Root>,
    /// Its files have gone to the plan.
    pub discovery: Discovery,
    pub plan: Plan,
    pub permitted: Permitted,
    /// The new names of the documents that have moved.
    pub moved: BTreeSet<String>,
    pub dtd_folders_changed: bool,
}

impl Indexer {
    /// Also amends the manifest: it renames what has moved, and notes the paths.
    pub(super) fn review(&self, paths: &[PathBuf], manifest: &mut Manifest) -> Result<Review> {
        let naming = &Naming::new(&self.folder)?;
        if manifest.ledger.places.base.is_none() {
            sites::adopt(&self.folder, manifest, naming)?;
        }
        let old_dtd_folders = manifest.ledger.dtd_folders.clone();
        let (paths, named): (Vec<_>, Vec<_>) = naming.roots(paths)?.into_iter().unzip();

        let mut shifts = sites::left_behind(manifest, naming);
        let folder_moves = sites::shift(&shifts, manifest, naming);
        let mut needed = moves::carry_out(&folder_moves, manifest, naming);
        let renamed = sites::renamed(&manifest.ledger.places, &named, naming);
        let renamings = sites::shift(&renamed, manifest, naming);
        needed.extend(moves::carry_out(&renamings, manifest, naming));
        shifts.extend(renamed);

        for (path, root) in paths.iter().zip(&named) {
            check_exists(path, root, manifest, naming)?;
        }
        self.add_dtd_folders(manifest, naming)?;
        let targets = self.targets(&named, &shifts, manifest, naming);
        let mut discovery = discover(&targets, naming)?;
        let places = &mut manifest.ledger.places;
        for mount in std::mem::take(&mut discovery.mounts) {
            places.sites.entry(mount).or_default();
        }
        places.removed.retain(|name| !named.iter().any(|root| root.holds(name)));
        let mut found = std::mem::take(&mut discovery.files);
        found.retain(|name, _| !places.removed.contains(name));

        let roots = Vec::from_iter(targets.into_iter().map(|target| target.root));
        let mut permitted = Permitted::of(&named, manifest, naming);
        let dtd_folders_changed = manifest.ledger.dtd_folders != old_dtd_folders;
        let survey = Survey {
            index_folder: &self.folder,
            manifest,
            roots: &roots,
            naming,
            permitted: &permitted,
            strict: self.strict,
            dtd_folders_changed,
        };
        let mut plan = survey.plan(found);
        if let Some((place, documents)) = plan.emptied
            && let Some(path) = paths.get(place)
        {
            return Err(Error::Absent { path: path.clone(), documents });
        }
        if !plan.moves.is_empty() {
            needed.extend(moves::carry_out(&plan.moves, manifest, naming));
            permitted = Permitted::of(&named, manifest, naming);
        }
        permitted.files.extend(needed);

        // An empty mount point must not pass for the folder that is away.
        let notices = plan.still_skipped.iter();
        let away: BTreeSet<&str> = notices.map(|notice| notice.document.as_str()).collect();
        let is_current = |site: &str| !away.contains(site) && roots.iter().any(|it| it.holds(site));
        sites::note_marks(&mut manifest.ledger.places, is_current, naming);
        let all_moves = [folder_moves, renamings, std::mem::take(&mut plan.moves)];
        let moved = all_moves.into_iter().flat_map(|moves| moves.into_values()).collect();
        Ok(Review { named, discovery, plan, permitted, moved, dtd_folders_changed })
    }

    fn add_dtd_folders(&self, manifest: &mut Manifest, naming: &Naming) -> Result<()> {
        for folder in &self.dtd_folders {
            folder.read_dir().during("read the folder", folder)?;
            let name = naming.root(folder)?.name;
            if !manifest.ledger.dtd_folders.contains(&name) {
                manifest.ledger.dtd_folders.push(name);
            }
        }
        Ok(())
    }

    /// The paths that were named, in order, and then the sites that have moved. With no path, all sites.
    fn targets(
        &self,
        named: &[Root],
        shifts: &[Shift],
        manifest: &mut Manifest,
        naming: &Naming,
    ) -> Vec<Target> {
        let (places, wanted) = (&mut manifest.ledger.places, Wanted::by(&self.globs));
        let as_named = |root: &Root| Target { root: root.clone(), wanted: wanted.clone() };
        let mut targets = Vec::from_iter(named.iter().map(as_named));
        sites::remember(&targets, places, naming);

        let is_for_all = named.is_empty() && self.metadata == Metadata::Kept;
        let moved = Vec::from_iter(shifts.iter().map(|shift| naming.root_named(&shift.to)));
        for (name, Site { wanted: own, .. }) in &mut places.sites {
            if is_for_all && !own.is_nothing() {
                own.globs.extend(wanted.globs.iter().cloned());
            }
            if is_for_all || moved.iter().any(|root| root.holds(name)) {
                targets.push(Target { root: naming.root_named(name), wanted: own.clone() });
            }
        }
        targets
    }
}

/// A missing path is a mistake, unless it had documents. The plan then finds out whether they have moved.
fn check_exists(path: &Path, root: &Root, manifest: &Manifest, naming: &Naming) -> Result<()> {
    let Err(cause) = root.path.metadata() else { return Ok(()) };
    let documents = &manifest.contents.documents;
    let count = |root: &Root| documents.iter().filter(|entry| root.holds(&entry.name)).count();
    if count(root) > 0 {
        return Ok(());
    }
    let folder = fixed_part(path);
    match count(&naming.root(&folder)?) {
        documents if documents > 0 && is_vacant(&folder) => {
            Err(Error::Absent { path: folder, documents })
        }
        _ => Err(cause).during("read", path),
    }
}
