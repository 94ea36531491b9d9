//! Compares the files on disk with the manifest, and decides what must be read, renamed and dropped.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::io::{self, ErrorKind};
use std::path::Path;

use super::absence::{self, Absences, AbsentDtds};
use super::discover::FoundFile;
use super::externals::Permitted;
use super::identity;
use super::moves::{self, Moves};
use super::parts::{hosts_beyond, members};
use crate::Notice;
use crate::folder::manifest::{Dependency, FileRecord, Manifest, Stamp, Verdict};
use crate::folder::naming::{Naming, Root};

#[derive(Default)]
pub(super) struct Plan {
    pub read: Vec<(String, FoundFile)>,
    pub remove: BTreeSet<String>,
    pub moves: Moves,
    /// All that the index will have.
    pub aliases: BTreeMap<String, String>,
    /// Files that were skipped before and have not changed, and places that are away.
    pub still_skipped: Vec<Notice>,
    /// Places that are away, and that this update is not about.
    pub away_elsewhere: Vec<Notice>,
    /// The first root that had documents and has no file now, with the number of those.
    pub emptied: Option<(usize, usize)>,
}

pub(super) struct Survey<'a> {
    pub index_folder: &'a Path,
    pub manifest: &'a Manifest,
    pub roots: &'a [Root],
    pub naming: &'a Naming,
    pub permitted: &'a Permitted,
    pub strict: bool,
    pub dtd_folders_changed: bool,
}

/// What has become of some names. One that cannot be looked at is in neither list.
#[derive(Default)]
struct Sighting {
    files: BTreeMap<String, FoundFile>,
    missing: BTreeSet<String>,
}

impl Survey<'_> {
    /// `found` is what the walks of the roots found.
    pub fn plan(&self, found: BTreeMap<String, FoundFile>) -> Plan {
        let mut here = self.look_under_roots(found);
        let mut elsewhere = Sighting::default();
        // Only a file that is new, changed or gone can be another's link, or have moved.
        if !here.missing.is_empty() || here.files.iter().any(|file| self.is_news(file, &here)) {
            for name in self.known().filter(|name| !here.has(name)) {
                elsewhere.look_at(name, self.naming);
            }
        }
        let mut plan = Plan::default();
        self.merge_aliases(&mut here, &mut elsewhere, &mut plan);
        self.follow_moves(&mut here, &mut elsewhere, &mut plan);
        self.drop_deleted(&here, &elsewhere, &mut plan);
        self.choose_reading(here.files, &mut plan);
        plan
    }

    fn known(&self) -> impl Iterator<Item = &String> {
        let Manifest { contents, ledger, .. } = self.manifest;
        let documents = contents.documents.iter().map(|entry| &entry.name);
        ledger.files.keys().chain(documents).chain(ledger.places.aliases.keys())
    }

    /// Adds the known files that a walk passes over: those once named outright, and those that are
    /// kept up with the roots wherever they lie.
    fn look_under_roots(&self, found: BTreeMap<String, FoundFile>) -> Sighting {
        let ledger = &self.manifest.ledger;
        let mut here = Sighting { files: found, ..Sighting::default() };
        let hosts = hosts_beyond(&ledger.parts, self.roots);
        let is_held = |name: &str| self.roots.iter().any(|root| root.holds(name));
        for name in self.known() {
            if !here.has(name) && (hosts.contains(name.as_str()) || is_held(name)) {
                here.look_at(name, self.naming);
            }
        }
        for name in members(ledger, self.roots) {
            here.look_at(name, self.naming);
        }
        // All the names of a file are judged together.
        let aliases = &ledger.places.aliases;
        let linked = aliases.iter().filter(|(alias, name)| here.has(alias) || here.has(name));
        let linked: HashSet<&String> = linked.map(|(_, name)| name).collect();
        for (alias, name) in aliases.iter().filter(|(_, name)| linked.contains(name)) {
            here.look_at(alias, self.naming);
            here.look_at(name, self.naming);
        }
        here
    }

    fn is_news(&self, (name, file): (&String, &FoundFile), here: &Sighting) -> bool {
        let ledger = &self.manifest.ledger;
        let expected = match ledger.places.aliases.get(name) {
            Some(name) => here.files.get(name).map(|file| file.stamp),
            None => ledger.files.get(name).map(|record| record.stamp),
        };
        expected != Some(file.stamp)
    }

    /// Leaves one name for each file.
    fn merge_aliases(&self, here: &mut Sighting, elsewhere: &mut Sighting, plan: &mut Plan) {
        let Manifest { contents, ledger, .. } = self.manifest;
        let mut found = identity::aliases(here.files.iter().chain(&elsewhere.files), self.naming);
        let concerned = found.iter().filter(|(alias, name)| here.has(alias) || here.has(name));
        let concerned: HashSet<String> = concerned.map(|(_, name)| name.clone()).collect();
        found.retain(|_, name| concerned.contains(name));
        here.files.extend(elsewhere.files.extract_if(.., |name, _| concerned.contains(name)));

        plan.aliases = ledger.places.aliases.clone();
        plan.aliases.retain(|alias, _| !here.has(alias));
        let mut renamed = HashSet::new();
        for (alias, name) in &found {
            here.files.remove(alias);
            elsewhere.files.remove(alias);
            let is_document = contents.find(alias).is_some();
            if is_document && contents.find(name).is_none() && renamed.insert(name) {
                plan.moves.insert(alias.clone(), name.clone());
            } else if is_document || ledger.files.contains_key(alias) {
                plan.remove.insert(alias.clone());
            }
        }
        plan.aliases.extend(found);
    }

    fn follow_moves(&self, here: &mut Sighting, elsewhere: &mut Sighting, plan: &mut Plan) {
        let Manifest { contents, ledger, .. } = self.manifest;
        let missing = here.missing.iter().chain(&elsewhere.missing);
        let gone = Vec::from_iter(missing.filter_map(|name| contents.find(name)));
        if gone.is_empty() {
            return;
        }
        let taken: HashSet<&String> = plan.moves.values().collect();
        let is_new = |name: &String| {
            !ledger.files.contains_key(name)
                && contents.find(name).is_none()
                && !taken.contains(name)
        };
        let new = here.files.iter().filter(|(name, _)| is_new(name));
        let new = new.map(|(name, file)| (name.as_str(), file)).collect();
        for (old, new) in moves::find(self.index_folder, self.manifest, &gone, &new) {
            here.missing.remove(&old);
            elsewhere.missing.remove(&old);
            plan.moves.insert(old, new);
        }
    }

    fn drop_deleted(&self, here: &Sighting, elsewhere: &Sighting, plan: &mut Plan) {
        if here.missing.is_empty() && elsewhere.missing.is_empty() {
            return;
        }
        let Manifest { contents, ledger, .. } = self.manifest;
        let is_document = |name: &&String| contents.find(name).is_some();
        let present = here.files.keys().chain(elsewhere.files.keys()).chain(plan.aliases.keys());
        let present = Vec::from_iter(present.map(String::as_str));
        plan.emptied = self.roots.iter().enumerate().find_map(|(place, root)| {
            let had =
                here.missing.iter().filter(|name| root.holds(name)).filter(is_document).count();
            (had > 0 && !present.iter().any(|name| root.holds(name))).then_some((place, had))
        });

        let mut absences = Absences::new(&ledger.places, self.naming, present);
        let mut kept = HashSet::new();
        for (place, names) in absences.group(here.missing.iter()) {
            let documents = names.iter().copied().filter(is_document).count();
            if documents > 0 {
                plan.still_skipped.push(absence::notice(&place, documents));
                kept.extend(names);
            }
        }
        for (place, names) in absences.group(elsewhere.missing.iter().filter(is_document)) {
            plan.away_elsewhere.push(absence::notice(&place, names.len()));
        }
        let is_recorded = |name: &&String| is_document(name) || ledger.files.contains_key(*name);
        let deleted = here.missing.iter().filter(|name| !kept.contains(name));
        plan.remove.extend(deleted.filter(is_recorded).cloned());
    }

    fn choose_reading(&self, files: BTreeMap<String, FoundFile>, plan: &mut Plan) {
        let absent_dtds = AbsentDtds::new(self.manifest, self.naming);
        let moved: HashSet<&String> = plan.moves.values().collect();
        for (name, file) in files {
            let last = self.manifest.ledger.files.get(&name).filter(|_| !moved.contains(&name));
            let record = last.filter(|record| self.is_unchanged(record, &file));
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
                _ => match last.and_then(|record| absent_dtds.hindrance(&name, record)) {
                    Some(notice) => plan.still_skipped.push(notice),
                    None => plan.read.push((name, file)),
                },
            }
        }
    }

    fn is_unchanged(&self, record: &FileRecord, file: &FoundFile) -> bool {
        let holds = |dependency: &Dependency| {
            let path = self.naming.path(&dependency.path);
            Stamp::at(&path) == dependency.stamp
                && !(dependency.refused && self.permitted.admits(&path))
        };
        record.stamp == file.stamp
            && !(self.dtd_folders_changed && record.wanted_more)
            && record.dependencies.iter().all(holds)
    }
}

impl Sighting {
    fn has(&self, name: &str) -> bool {
        self.files.contains_key(name) || self.missing.contains(name)
    }

    fn look_at(&mut self, name: &str, naming: &Naming) {
        if self.has(name) {
            return;
        }
        let path = naming.path(name);
        match path.metadata() {
            Ok(file) if file.is_file() => {
                self.files.insert(name.to_owned(), FoundFile { stamp: Stamp::of(&file), path });
            }
            Err(cause) if !leads_nowhere(&path, &cause) => {}
            _ => drop(self.missing.insert(name.to_owned())),
        }
    }
}

/// Whether there is surely no file, and not only no way to look. Links in a loop lead to none.
fn leads_nowhere(path: &Path, cause: &io::Error) -> bool {
    match cause.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => true,
        ErrorKind::PermissionDenied => false,
        _ => path.ancestors().any(|step| step.is_symlink() && !step.exists()),
    }
}
