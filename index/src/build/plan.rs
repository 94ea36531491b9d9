//! Compares the files on disk with the manifest, and decides what must be read and dropped.

use std::collections::BTreeSet;
use std::io::ErrorKind;
use std::path::Path;

use super::discover::{Discovery, FoundFile};
use super::externals::Permitted;
use super::parts::{hosts_beyond, members};
use crate::Notice;
use crate::folder::manifest::{Dependency, FileRecord, Manifest, Stamp, Verdict};
use crate::folder::naming::{Naming, Root};

#[derive(Default)]
pub(super) struct Plan {
    pub read: Vec<(String, FoundFile)>,
    pub remove: BTreeSet<String>,
    /// Files that were skipped before, and have not changed.
    pub still_skipped: Vec<Notice>,
}

pub(super) struct Survey<'a> {
    pub roots: &'a [Root],
    pub naming: &'a Naming,
    pub discovery: &'a Discovery,
    pub permitted: &'a Permitted,
    pub strict: bool,
}

impl Survey<'_> {
    pub fn plan(&self, manifest: &Manifest, dtd_folders_changed: bool) -> Plan {
        let mut plan = Plan::default();
        let mut files = self.discovery.files.clone();
        let hosts = hosts_beyond(&manifest.ledger.parts, self.roots);
        let members = members(&manifest.ledger, self.roots);
        let known = manifest
            .ledger
            .files
            .keys()
            .chain(manifest.contents.documents.iter().map(|entry| &entry.name))
            .chain(members.iter().copied());
        for name in known.filter(|name| !self.discovery.files.contains_key(*name)) {
            let is_tied = hosts.contains(name.as_str()) || members.contains(name);
            if !is_tied && !self.roots.iter().any(|root| root.holds(name)) {
                continue;
            }
            // The walk passes over a file with another ending, but it was once named outright.
            let path = self.naming.path(name);
            match path.metadata() {
                Ok(file) if file.is_file() => {
                    drop(files.insert(name.clone(), FoundFile { stamp: Stamp::of(&file), path }))
                }
                Err(cause)
                    if !matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {}
                _ => drop(plan.remove.insert(name.clone())),
            }
        }
        for (name, file) in files {
            let unchanged = |record: &&FileRecord| {
                self.is_unchanged(record, &file) && !(dtd_folders_changed && record.wanted_more)
            };
            let record = manifest.ledger.files.get(&name).filter(unchanged);
            match record.map(|record| &record.verdict) {
                Some(Verdict::Clean) => {}
                Some(Verdict::Warned) if !self.strict => {}
                // A stored notice lacks its remedy, which one about a missing file needs.
                Some(Verdict::Doubted(notice))
                    if self.strict && !record.is_some_and(|record| record.wanted_more) =>
                {
                    plan.still_skipped.push(notice.clone())
                }
                Some(Verdict::Malformed(notice)) => plan.still_skipped.push(notice.clone()),
                _ => plan.read.push((name, file)),
            }
        }
        plan
    }

    fn is_unchanged(&self, record: &FileRecord, file: &FoundFile) -> bool {
        let holds = |dependency: &Dependency| {
            let path = Path::new(&dependency.path);
            Stamp::at(path) == dependency.stamp
                && !(dependency.refused && self.permitted.admits(path))
        };
        record.stamp == file.stamp && record.dependencies.iter().all(holds)
    }
}
