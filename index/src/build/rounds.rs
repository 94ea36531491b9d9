//! Builds the segments of one change.
//!
//! Most changes take one round. But reading a file can show that another is a part, is a part no
//! longer, or is a member of a corpus that no path named. A further round then reads the files that
//! have become documents, and rewrites the new segments that hold a part.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::discover::FoundFile;
use super::job::{Job, Outcome};
use super::memory::Budget;
use super::parts;
use super::workers::{Built, Workshop};
use crate::advice::Evidence;
use crate::folder::manifest::{Contents, DocumentEntry, FileRecord, Manifest, Stamp, Verdict};
use crate::segment::Sources;
use crate::{Notice, Result};

const STAYS: &str = "; its last good version stays in the index";

/// What the rounds found, about documents only.
#[derive(Default)]
pub(super) struct Findings {
    /// For each file that was read, the last outcome. Its record has gone to the ledger.
    pub outcomes: BTreeMap<String, Outcome>,
    pub wordless: BTreeSet<String>,
    pub warnings: Vec<Notice>,
    /// Of the first round, since the others mostly read the same text again.
    pub evidence: Option<Evidence>,
}

pub(super) fn build(
    mut workshop: Workshop,
    mut jobs: BTreeMap<String, Job>,
    manifest: &mut Manifest,
) -> Result<Findings> {
    let mut findings = Findings::default();
    let old_segments: HashSet<u64> =
        manifest.contents.segments.iter().map(|id| id.number).collect();
    // The files that are not in a segment only because they were taken for parts.
    let mut waiting: BTreeSet<String> = manifest.ledger.parts.hosts.keys().cloned().collect();
    workshop.expected_parts = Some(waiting.iter().cloned().collect::<HashSet<_>>().into());
    let known = &manifest.ledger.files;
    let replaced = jobs.keys().filter(|name| known.contains_key(*name)).count();
    let files = known.len() + jobs.len() - replaced;
    let budget = Budget { limit: workshop.indexer.memory, files, replaced };
    if let Some(message) = budget.too_many_files() {
        findings.warnings.push(Notice::about(&workshop.indexer.folder.to_string_lossy(), message));
    }
    loop {
        let Built { segments, documents, mut outcomes, warnings, wordless, composite, evidence } =
            workshop.build(&jobs.into_values().collect::<Vec<_>>(), budget)?;
        findings.evidence.get_or_insert(evidence);
        findings.warnings.extend(warnings);
        findings.wordless.extend(wordless);
        let mut records = Vec::new();
        for outcome in &mut outcomes {
            records.extend(record(outcome, manifest).map(|record| (outcome.name.clone(), record)));
            if outcome.is_withheld {
                waiting.insert(outcome.name.clone());
            }
        }
        // A map that is made all at once takes half the memory of one that is filled in order.
        manifest
            .ledger
            .files
            .append(&mut records.into_iter().map(|(name, it)| (name, *it)).collect());
        findings
            .outcomes
            .append(&mut outcomes.into_iter().map(|it| (it.name.clone(), it)).collect());
        // A release that did not read includes stored these, so the next update must read their files.
        for name in composite.iter().filter(|name| !manifest.ledger.parts.uses.contains_key(*name))
        {
            manifest.ledger.files.remove(name);
        }
        manifest.contents.segments.extend(segments);
        replace_documents(&mut manifest.contents, documents);

        let hosts = parts::settle(manifest, workshop.naming);
        let is_part = |entry: &mut DocumentEntry| hosts.contains_key(&entry.name);
        let dropped: Vec<_> = manifest.contents.documents.extract_if(.., is_part).collect();
        waiting.extend(dropped.iter().map(|entry| entry.name.clone()));
        replace_documents(&mut manifest.contents, Vec::new());

        let mut due: Vec<String> =
            waiting.extract_if(.., |name| !hosts.contains_key(name)).collect();
        due.retain(|name| manifest.ledger.files.contains_key(name));
        manifest.ledger.parts.hosts = hosts;
        jobs = file_jobs(due, &findings, manifest, &workshop);

        let spoiled: HashSet<u64> = dropped.iter().map(|entry| entry.segment).collect();
        workshop.stored.clear();
        for &id in &manifest.contents.segments {
            if spoiled.contains(&id.number) && !old_segments.contains(&id.number) {
                workshop.stored.insert(id.number, Sources::open_in(&workshop.indexer.folder, id)?);
            }
        }
        workshop.add_stored_jobs(&manifest.contents, &mut jobs);
        if jobs.is_empty() {
            break;
        }
        workshop.expected_parts = None;
    }
    manifest.ledger.next_segment = workshop.next_segment.into_inner();
    let hosts = &manifest.ledger.parts.hosts;
    findings.outcomes.retain(|name, _| !hosts.contains_key(name));
    findings.wordless.retain(|name| !hosts.contains_key(name));
    findings.warnings.retain(|notice| !hosts.contains_key(&notice.document));
    findings.warnings.dedup();
    Ok(findings)
}

/// Jobs for the files that are due, and for the new and changed members of the corpora just read.
fn file_jobs(
    mut due: Vec<String>,
    findings: &Findings,
    manifest: &Manifest,
    workshop: &Workshop,
) -> BTreeMap<String, Job> {
    let (files, naming) = (&manifest.ledger.files, workshop.naming);
    let was_read = |name: &String| findings.outcomes.contains_key(name);
    let read = manifest.ledger.parts.uses.iter().filter(|(name, _)| was_read(name));
    for name in read.flat_map(|(_, uses)| parts::members_among(uses, &manifest.ledger)) {
        let stamp = files.get(name).map(|record| record.stamp);
        if !was_read(name) && stamp != Stamp::at(&naming.path(name)) {
            due.push(name.clone());
        }
    }
    let mut jobs = BTreeMap::new();
    for name in due {
        let path = naming.path(&name);
        if let Some(stamp) = Stamp::at(&path) {
            jobs.insert(name.clone(), Job::from_file(name, FoundFile { path, stamp }));
        }
    }
    jobs
}

/// Enters what came of a file in the ledger, and returns the record that is to replace its old one.
fn record(outcome: &mut Outcome, manifest: &mut Manifest) -> Option<Box<FileRecord>> {
    let (name, mut record) = (&outcome.name, outcome.record.take());
    let Manifest { contents, ledger, .. } = manifest;
    match (&mut outcome.skipped, outcome.uses.take()) {
        (Some(notice), _) if contents.find(name).is_some() => {
            notice.message.push_str(STAYS);
            if let Some(Verdict::Malformed(kept) | Verdict::Doubted(kept)) =
                record.as_mut().map(|record| &mut record.verdict)
            {
                kept.clone_from(notice);
            }
        }
        (_, Some(uses)) => drop(ledger.parts.uses.insert(name.clone(), uses)),
        (_, None) => drop(ledger.parts.uses.remove(name)),
    }
    ledger.files.remove(name);
    record
}

/// Puts new documents in place of those of the same names, and drops the segments that this empties.
fn replace_documents(contents: &mut Contents, mut documents: Vec<DocumentEntry>) {
    documents.append(&mut contents.documents);
    documents.sort_by(|a, b| a.name.cmp(&b.name));
    documents.dedup_by(|old, new| old.name == new.name);
    let used: HashSet<u64> = documents.iter().map(|entry| entry.segment).collect();
    contents.segments.retain(|id| used.contains(&id.number));
    contents.segments.sort_by_key(|id| id.number);
    contents.documents = documents;
}
