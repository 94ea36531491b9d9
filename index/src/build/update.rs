//! Brings the index up to date with some paths.

use std::collections::HashSet;
use std::path::PathBuf;

use super::change::Change;
use super::metadata::{self, Metadata};
use super::review::Review;
use super::{Indexer, Report, parts};
use crate::error::IoContext;
use crate::folder::files;
use crate::folder::manifest::{self, Manifest, has_moved_on};
use crate::folder::parts::Parts;
use crate::segment::Segment;
use crate::{Error, Notice, Result};

struct Pass {
    report: Report,
    /// Reading found members of a corpus, which may be files that a walk reached by a link.
    has_new_members: bool,
}

impl Indexer {
    /// Creates the index, or brings it up to date with the new, edited, moved and deleted files under
    /// these paths. With no path it does so for all that was ever indexed, unless it only has to
    /// change the table of metadata. With nothing changed, it writes nothing.
    pub fn update(&self, paths: &[PathBuf]) -> Result<Report> {
        files::check_not_foreign(&self.folder)?;
        self.upgrade()?;
        let mut lock = None;
        // The first look takes no lock, so that searches which find nothing changed never wait for one another.
        let Pass { mut report, has_new_members } = loop {
            if let Some(pass) = self.try_update(paths, &mut lock)? {
                break pass;
            }
        };
        if has_new_members && let Some(second) = self.try_update(paths, &mut lock)? {
            report.added = report.added.saturating_sub(second.report.removed);
            report.total = second.report.total;
        }
        Ok(report)
    }

    /// `None` if another writer committed before this one got the lock.
    fn try_update(
        &self,
        paths: &[PathBuf],
        lock: &mut Option<files::WriteLock>,
    ) -> Result<Option<Pass>> {
        let stored = self.stored_manifest()?;
        let is_new = stored.is_none();
        if is_new && paths.is_empty() {
            return Err(Error::NoIndex(self.folder.clone()));
        }
        let mut manifest = stored.unwrap_or_default();
        let old_members = manifest.ledger.parts.members();
        let old_places = manifest.ledger.places.clone();
        let Review { named, discovery, plan, permitted, moved, dtd_folders_changed } =
            self.review(paths, &mut manifest)?;
        if is_new && plan.read.is_empty() && discovery.unreadable.is_empty() {
            let paths = Vec::from_iter(paths.iter().map(|path| path.display().to_string()));
            return Err(Error::NoFiles(paths.join(", ")));
        }
        let (table, doubt) = self.metadata.table(&manifest, &plan)?;
        let stored_profile = manifest.contents.profile()?;
        let profile = self.profile.clone().unwrap_or_else(|| stored_profile.clone());
        let profile_changed = !is_new && profile != stored_profile;
        manifest.ledger.places.aliases = plan.aliases;
        let is_amended =
            manifest.ledger.places != old_places || dtd_folders_changed || !moved.is_empty();
        let has_work = !plan.read.is_empty()
            || !plan.remove.is_empty()
            || !moved.is_empty()
            || is_new
            || profile_changed
            || dtd_folders_changed
            || table != manifest.table
            || manifest.ledger.places.aliases != old_places.aliases;

        if lock.is_none() && (has_work || is_amended) {
            // Only to note a path is not worth an error, where the index is busy or cannot be written.
            *lock = match self.lock_for_update(has_work) {
                Err(_) if !has_work => None,
                taken => Some(taken?),
            };
            if lock.is_some() && has_moved_on(&self.folder, manifest.contents.generation) {
                return Ok(None);
            }
        }
        let (mut report, parts) = match lock.as_ref().filter(|_| has_work || is_amended) {
            None => {
                self.sweep_if_free(&manifest, lock.take())?;
                let total = manifest.contents.documents.len();
                (Report { total, ..Report::default() }, manifest.ledger.parts)
            }
            Some(lock) => {
                let moved = plan.read.iter().filter(|(name, _)| moved.contains(name)).count();
                let change = Change {
                    read: plan.read,
                    remove: plan.remove,
                    rebuild: profile_changed,
                    profile,
                    permitted,
                    table,
                    is_amended,
                };
                let report = self.apply(manifest, change, lock)?;
                let report = Report { profile_changed, moved: moved.min(report.updated), ..report };
                (report, Parts::read(&manifest::open(&self.folder)?)?)
            }
        };
        // A part that has just become a document again has been read, and so is listed already.
        let mut seen: HashSet<_> = report.skipped.iter().map(|it| it.document.clone()).collect();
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
        // What was added may be those documents, moved and edited beyond recognition.
        if report.added > 0 {
            report.warnings.extend(plan.away_elsewhere);
        }
        report.warnings.extend(parts::strays(&parts, &named));
        Ok(Some(Pass { report, has_new_members: !parts.members().is_subset(&old_members) }))
    }

    fn lock_for_update(&self, has_work: bool) -> Result<files::WriteLock> {
        let lock = files::lock(&self.folder)?;
        if !has_work {
            tempfile::tempfile_in(&self.folder).during("write", &self.folder)?;
        }
        Ok(lock)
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
}
