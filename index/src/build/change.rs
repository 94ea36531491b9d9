//! Carries out one change to the index, as one commit.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::discover::FoundFile;
use super::externals::Permitted;
use super::job::{Job, Outcome};
use super::workers::{Built, Workshop};
use super::{Indexer, Report, merge};
use crate::folder::files::{self, WriteLock};
use crate::folder::manifest::{Contents, DocumentEntry, Manifest, Verdict};
use crate::segment::{SegmentId, Sources};
use crate::{Error, Profile, Result};

pub(super) struct Change {
    pub read: Vec<(String, FoundFile)>,
    pub remove: BTreeSet<String>,
    /// Index every document again, from its stored source where its file is not read.
    pub rebuild: bool,
    pub profile: Profile,
    pub permitted: Permitted,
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
        Ok(merge::due(&contents.segments, &live, self.shape().1)
            .iter()
            .filter_map(|id| open(id).ok())
            .collect())
    }

    fn build_and_commit(&self, mut manifest: Manifest, change: Change) -> Result<Report> {
        let Change { read, remove, rebuild, profile, permitted } = change;
        let rebuild = rebuild || manifest.outdated.is_some();
        let mut report = Report::default();
        let committed = (!rebuild && manifest.contents.generation > 0).then(|| manifest.clone());
        let before = manifest.contents.documents.len();
        manifest.contents.documents.retain(|entry| !remove.contains(&entry.name));
        manifest.ledger.files.retain(|name, _| !remove.contains(name));
        report.removed = before - manifest.contents.documents.len();

        let mut jobs: BTreeMap<String, Job> = read
            .into_iter()
            .map(|(name, file)| (name.clone(), Job::from_file(name, file)))
            .collect();
        let stored = self.sources_to_rewrite(&manifest.contents, &jobs, rebuild)?;
        for entry in
            manifest.contents.documents.iter().filter(|entry| stored.contains_key(&entry.segment))
        {
            jobs.entry(entry.name.clone())
                .or_insert_with(|| Job::from_store(entry))
                .fall_back_on(entry);
        }

        let next_segment =
            manifest.ledger.next_segment.max(files::unused_number(&self.folder)?).into();
        let workshop = Workshop {
            indexer: self,
            profile: &profile,
            permitted: &permitted,
            stored: &stored,
            merging: !rebuild && !stored.is_empty(),
            next_segment,
        };
        let Built { segments, documents, outcomes, warnings } =
            workshop.build(&jobs.into_values().collect::<Vec<_>>())?;
        report.warnings = warnings;
        record(outcomes, &mut manifest, &mut report);

        let Manifest { contents, ledger, .. } = &mut manifest;
        contents.segments.extend(segments);
        replace_documents(contents, documents);
        contents.profile = profile.as_written().map(str::to_owned);
        ledger.next_segment = workshop.next_segment.into_inner();
        ledger.dtd_folders = permitted
            .dtd_folders
            .iter()
            .map(|folder| folder.to_string_lossy().into_owned())
            .collect();
        report.total = contents.documents.len();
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

/// Enters what came of each file in the ledger and the report.
fn record(outcomes: Vec<Outcome>, manifest: &mut Manifest, report: &mut Report) {
    let mut said = HashSet::new();
    for Outcome { name, mut record, skipped, warnings } in outcomes {
        let was_indexed = manifest.contents.find(&name).is_some();
        match skipped {
            Some(mut notice) => {
                if was_indexed {
                    notice.message.push_str("; its last good version stays in the index");
                }
                if let Some(Verdict::Malformed(kept) | Verdict::Doubted(kept)) =
                    record.as_mut().map(|record| &mut record.verdict)
                {
                    kept.clone_from(&notice);
                }
                report.skipped.push(notice);
            }
            None if was_indexed => report.updated += 1,
            None => report.added += 1,
        }
        let fresh = warnings
            .into_iter()
            .filter(|warning| warning.once.as_ref().is_none_or(|key| said.insert(key.clone())));
        report.warnings.extend(fresh.map(|warning| warning.fault.in_document(&name)));
        match record {
            Some(record) => manifest.ledger.files.insert(name, record),
            None => manifest.ledger.files.remove(&name),
        };
    }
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
