//! Carries out one change to the index, as one commit.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::discover::FoundFile;
use super::externals::Permitted;
use super::job::{Job, Outcome};
use super::rounds::{self, Findings};
use super::workers::Workshop;
use super::{Indexer, Report, merge, parts};
use crate::catalogue::table::Table;
use crate::folder::files::{self, WriteLock};
use crate::folder::manifest::{Contents, Manifest};
use crate::folder::naming::Naming;
use crate::segment::{SegmentId, Sources};
use crate::{Error, Notice, Profile, Result};

/// More documents than this that have no word share one warning.
const MAX_NAMED: usize = 5;

pub(super) struct Change {
    pub read: Vec<(String, FoundFile)>,
    pub remove: BTreeSet<String>,
    /// Index every document again, from its stored source where its file is not read.
    pub rebuild: bool,
    pub profile: Profile,
    pub permitted: Permitted,
    pub table: Option<Table>,
    /// The manifest already differs from the one that is stored.
    pub is_amended: bool,
}

impl Indexer {
    pub(super) fn apply(
        &self,
        manifest: Manifest,
        change: Change,
        lock: &WriteLock,
    ) -> Result<Report> {
        files::sweep(&self.folder, &manifest.contents, lock)?;
        let is_first = manifest.contents.generation == 0 && manifest.contents.segments.is_empty();
        let announced = if is_first { Manifest::announce(&self.folder) } else { Ok(()) };
        let outcome = announced.and_then(|()| self.build_and_commit(manifest, change));
        // Whichever manifest is in place now says what to keep.
        match Manifest::read(&self.folder) {
            Ok(current) => files::sweep(&self.folder, &current.contents, lock)?,
            Err(crate::Error::NoIndex(_)) => {
                files::sweep(&self.folder, &Contents::default(), lock)?
            }
            Err(_) => {}
        }
        outcome
    }

    /// All the segments for a rebuild, and otherwise those that are due to be merged, by number.
    fn sources_to_rewrite(
        &self,
        contents: &Contents,
        jobs: &BTreeMap<String, Job>,
        rebuild: bool,
    ) -> Result<BTreeMap<u64, Sources>> {
        let open = |id: &SegmentId| {
            let sources = Sources::open_in(&self.folder, *id)?;
            sources.file.verify().map(|()| (id.number, sources))
        };
        if rebuild {
            let is_used =
                |id: &&SegmentId| contents.documents.iter().any(|entry| entry.segment == id.number);
            let opened = contents
                .segments
                .iter()
                .filter(is_used)
                .map(|id| open(id).map_err(|cause| lost(cause, contents, id.number)));
            return opened.collect();
        }
        let mut live = BTreeMap::new();
        for entry in contents.documents.iter().filter(|entry| !jobs.contains_key(&entry.name)) {
            *live.entry(entry.segment).or_default() += entry.size;
        }
        // A merge can wait, so damage does not stop the change; `verify` reports it.
        Ok(merge::due(
            &contents.segments,
            &live,
            self.shape(contents.documents.len(), jobs.len()).1,
        )
        .iter()
        .filter_map(|id| open(id).ok())
        .collect())
    }

    fn build_and_commit(&self, mut manifest: Manifest, change: Change) -> Result<Report> {
        let Change { read, remove, rebuild, profile, permitted, table, is_amended } = change;
        let rebuild = rebuild || manifest.outdated.is_some();
        let may_be_idle = !rebuild && !is_amended && manifest.contents.generation > 0;
        let committed = may_be_idle.then(|| manifest.clone());
        let before = manifest.contents.clone();
        manifest.table = table;
        if manifest.outdated.is_some() {
            manifest.ledger.doubt_clean_files();
        }
        manifest.contents.documents.retain(|entry| !remove.contains(&entry.name));
        manifest.ledger.files.retain(|name, _| !remove.contains(name));
        manifest.ledger.parts.uses.retain(|name, _| !remove.contains(name));

        let mut jobs: BTreeMap<String, Job> = read
            .into_iter()
            .map(|(name, file)| (name.clone(), Job::from_file(name, file)))
            .collect();
        let stored = self.sources_to_rewrite(&manifest.contents, &jobs, rebuild)?;
        let naming = Naming::new(&self.folder)?;
        let next_segment =
            manifest.ledger.next_segment.max(files::unused_number(&self.folder)?).into();
        let workshop = Workshop {
            indexer: self,
            profile: &profile,
            permitted: &permitted,
            merging: !rebuild && !stored.is_empty(),
            stored,
            naming: &naming,
            expected_parts: None,
            next_segment,
        };
        workshop.add_stored_jobs(&manifest.contents, &mut jobs);
        let mut findings = rounds::build(workshop, jobs, &mut manifest)?;
        // A merge indexes documents again, but nothing about them is news.
        findings.wordless.retain(|name| rebuild || findings.outcomes.contains_key(name));
        let mut report = report(findings, &before, &manifest.contents);
        report.warnings.extend(parts::fragments(&manifest.ledger, &naming));

        let Manifest { contents, ledger, .. } = &mut manifest;
        contents.profile = profile.as_written().map(str::to_owned);
        // Until an update has worked out where an older index lay, its paths must stay as they are.
        if ledger.places.base.is_some() {
            ledger.name_paths(&naming);
        }
        // An unreadable file is tried on every run, and mostly changes nothing.
        if committed.as_ref() != Some(&manifest) {
            manifest.contents.generation += 1;
            manifest.commit(&self.folder)?;
        }
        Ok(report)
    }
}

/// Says which documents a damaged sources file held, and how to go on.
fn lost(cause: Error, contents: &Contents, segment: u64) -> Error {
    let Error::Damaged { path, cause } = cause else { return cause };
    let names = contents
        .documents
        .iter()
        .filter(|entry| entry.segment == segment)
        .map(|entry| entry.name.clone());
    Error::LostSources { path, cause, documents: names.collect() }
}

fn report(findings: Findings, before: &Contents, after: &Contents) -> Report {
    let gone = before.documents.iter().filter(|entry| after.find(&entry.name).is_none());
    let mut report = Report {
        removed: gone.count(),
        total: after.documents.len(),
        warnings: findings.warnings,
        advice: findings.evidence.unwrap_or_default().advice(),
        ..Report::default()
    };
    let mut said = HashSet::new();
    for Outcome { name, skipped, warnings, .. } in findings.outcomes.into_values() {
        match skipped {
            Some(notice) => report.skipped.push(notice),
            None if before.find(&name).is_some() => report.updated += 1,
            None => report.added += 1,
        }
        let fresh = warnings
            .into_iter()
            .filter(|warning| warning.once.as_ref().is_none_or(|key| said.insert(key.clone())));
        report.warnings.extend(fresh.map(|warning| warning.fault.in_document(&name)));
    }
    report.warnings.extend(wordless_warnings(Vec::from_iter(findings.wordless)));
    report
}

fn wordless_warnings(names: Vec<String>) -> Vec<Notice> {
    const WORDLESS: &str = "it has no searchable word";
    if names.len() <= MAX_NAMED {
        return names.iter().map(|name| Notice::about(name, WORDLESS)).collect();
    }
    let (others, more) = (names[1..MAX_NAMED].join(", "), names.len() - MAX_NAMED);
    vec![Notice::about(&names[0], format!("{WORDLESS}, and nor have {others} and {more} more"))]
}
