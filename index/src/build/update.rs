//! Brings the index up to date with some paths.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::change::Change;
use super::discover::discover;
use super::externals::Permitted;
use super::metadata::{self, Metadata};
use super::plan::Survey;
use super::{Indexer, Report, parts};
use crate::error::IoContext;
use crate::folder::files;
use crate::folder::manifest::{self, Manifest, has_moved_on};
use crate::folder::naming::{Naming, Root, absolute};
use crate::folder::parts::Parts;
use crate::segment::Segment;
use crate::{Error, Notice, Result};

impl Indexer {
    /// Creates the index, or brings it up to date with the new, edited and deleted files under these
    /// paths. With nothing changed, it writes nothing.
    pub fn update(&self, paths: &[PathBuf]) -> Result<Report> {
        files::check_not_foreign(&self.folder)?;
        let naming = Naming::new(&self.folder)?;
        let roots = paths.iter().map(|path| naming.root(path)).collect::<Result<Vec<_>>>()?;
        let discovery = discover(&roots, &self.globs, &naming)?;
        self.upgrade()?;
        let mut lock = None;
        // The first look takes no lock, so that searches which find nothing changed never wait for one another.
        loop {
            let stored = self.stored_manifest()?;
            let is_new = stored.is_none();
            let manifest = stored.unwrap_or_default();
            let permitted = self.permitted(&roots, &manifest)?;
            let dtd_folders: Vec<String> = permitted
                .dtd_folders
                .iter()
                .map(|folder| folder.to_string_lossy().into_owned())
                .collect();
            let dtd_folders_changed = dtd_folders != manifest.ledger.dtd_folders;
            let survey = Survey {
                roots: &roots,
                naming: &naming,
                discovery: &discovery,
                permitted: &permitted,
                strict: self.strict,
            };
            let plan = survey.plan(&manifest, dtd_folders_changed);
            if is_new && paths.is_empty() && self.metadata != Metadata::Kept {
                return Err(Error::NoIndex(self.folder.clone()));
            } else if is_new && plan.read.is_empty() && discovery.unreadable.is_empty() {
                return Err(Error::NoFiles(
                    paths
                        .iter()
                        .map(|path| path.display().to_string())
                        .collect::<Vec<_>>()
                        .join(", "),
                ));
            }
            let (table, doubt) = self.metadata.table(&manifest, &plan)?;
            let stored_profile = manifest.contents.profile()?;
            let profile = self.profile.clone().unwrap_or_else(|| stored_profile.clone());
            let profile_changed = !is_new && profile != stored_profile;
            let is_idle = plan.read.is_empty()
                && plan.remove.is_empty()
                && !is_new
                && !profile_changed
                && !dtd_folders_changed
                && table == manifest.table;

            let mut parts = manifest.ledger.parts.clone();
            let mut report = match &lock {
                _ if is_idle => {
                    self.sweep_if_free(&manifest, lock)?;
                    Report { total: manifest.contents.documents.len(), ..Report::default() }
                }
                None => {
                    lock = Some(files::lock(&self.folder)?);
                    continue;
                }
                Some(lock) => {
                    let change = Change {
                        read: plan.read,
                        remove: plan.remove,
                        rebuild: profile_changed,
                        profile,
                        permitted,
                        table,
                    };
                    let report = self.apply(manifest, change, lock)?;
                    parts = Parts::read(&manifest::open(&self.folder)?)?;
                    Report { profile_changed, ..report }
                }
            };
            // A part that has just become a document again has been read, and so is listed already.
            let mut seen: HashSet<_> =
                report.skipped.iter().map(|it| it.document.clone()).collect();
            report.skipped.extend(
                plan.still_skipped
                    .into_iter()
                    .chain(discovery.unreadable)
                    .filter(|notice| !parts.hosts.contains_key(&notice.document))
                    .filter(|notice: &Notice| seen.insert(notice.document.clone())),
            );
            report.skipped.sort();
            report.warnings.extend(discovery.warnings.into_iter().chain(doubt));
            if matches!(self.metadata, Metadata::From(_)) || report.added > 0 {
                report.warnings.extend(metadata::mismatches(&Manifest::read(&self.folder)?));
            }
            report.warnings.extend(parts::strays(&parts, &roots));
            return Ok(report);
        }
    }

    fn stored_manifest(&self) -> Result<Option<Manifest>> {
        loop {
            let manifest = match Manifest::read(&self.folder) {
                Err(Error::NoIndex(_)) => return Ok(None),
                read => read?,
            };
            // An index that cannot be searched is not up to date, whatever its files say.
            let mut segments = manifest.contents.segments.iter();
            match segments.try_for_each(|&id| Segment::open(&self.folder, id).map(drop)) {
                Err(_) if has_moved_on(&self.folder, manifest.contents.generation) => {}
                opened => return opened.map(|()| Some(manifest)),
            }
        }
    }

    /// Removes what an interrupted run left, unless another writer is at work.
    fn sweep_if_free(&self, manifest: &Manifest, lock: Option<files::WriteLock>) -> Result<()> {
        if files::debris(&self.folder, &manifest.contents)?.is_empty() {
            return Ok(());
        }
        match lock.or_else(|| files::lock(&self.folder).ok()) {
            Some(lock) => {
                files::sweep(&self.folder, &Manifest::read(&self.folder)?.contents, &lock)
            }
            None => Ok(()),
        }
    }

    pub(super) fn permitted(&self, roots: &[Root], manifest: &Manifest) -> Result<Permitted> {
        let folder_of = |root: &Root| {
            if root.path.is_dir() {
                Some(root.path.clone())
            } else {
                root.path.parent().map(Path::to_owned)
            }
        };
        let indexed =
            roots.iter().filter_map(|root| folder_of(root)?.canonicalize().ok()).collect();
        let mut dtd_folders = Permitted::remembered(manifest).dtd_folders;
        for folder in &self.dtd_folders {
            let real = folder.read_dir().and_then(|_| folder.canonicalize());
            let real = real.during("read the folder", folder)?;
            if !dtd_folders.contains(&real) {
                dtd_folders.push(real);
            }
        }
        let (naming, mut files) = (Naming::new(&self.folder)?, HashSet::new());
        for (host, uses) in &manifest.ledger.parts.uses {
            files.extend(uses.iter().map(|used| naming.path(&used.real_name)));
            let asked = manifest.ledger.files.get(host).into_iter().flat_map(|it| &it.dependencies);
            let got = asked.filter(|file| file.stamp.is_some() && !file.refused);
            files.extend(got.filter_map(|file| absolute(Path::new(&file.path)).ok()));
        }
        Ok(Permitted { indexed, dtd_folders, files })
    }
}
