//! Turns documents into segments, on several threads and within the memory allowed.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::Indexer;
use super::externals::Permitted;
use super::input::MAX_FILE_SIZE;
use super::job::{Job, Outcome};
use super::memory::{Allowance, Budget, Loan, MEMORY_PER_PARSED_BYTE, MEMORY_PER_XML_BYTE};
use super::parts::{size_with_parts, uses_of};
use crate::advice::Evidence;
use crate::folder::manifest::{Contents, DocumentEntry};
use crate::folder::naming::Naming;
use crate::segment::{Parsed, SegmentId, SegmentWriter, Sources};
use crate::store::BlockCache;
use crate::xml::Share;
use crate::{Notice, Profile, Progress, Result};

/// Below this, more segments would cost searches more than threads save the build.
const MIN_SHARED_SIZE: u64 = 2 << 20;
/// The part of a document's work that is done once it is read; indexing its words is the rest.
const READING_SHARE: u64 = 2;
/// Entities and content models are read by recursion.
const STACK_SIZE: usize = 8 << 20;

#[derive(Default)]
pub(super) struct Built {
    pub segments: Vec<SegmentId>,
    pub documents: Vec<DocumentEntry>,
    pub outcomes: Vec<Outcome>,
    pub warnings: Vec<Notice>,
    /// The documents that have no searchable word.
    pub wordless: Vec<String>,
    /// The documents read from the store that are made of several files.
    pub composite: Vec<String>,
    pub evidence: Evidence,
}

pub(super) struct Workshop<'a> {
    pub indexer: &'a Indexer,
    pub profile: &'a Profile,
    pub permitted: &'a Permitted,
    /// The stored sources that jobs read, by segment number.
    pub stored: BTreeMap<u64, Sources>,
    pub naming: &'a Naming,
    /// The files that look like parts so far, which it would be a waste to put in a segment.
    /// `None` once every job is known to be a document.
    pub expected_parts: Option<Mutex<HashSet<String>>>,
    /// Its work is not divided for the sake of threads, which would undo the merge.
    pub merging: bool,
    pub next_segment: AtomicU64,
}

/// What the threads of one build share.
struct Shift<'a> {
    batches: Vec<&'a [Job]>,
    next_batch: AtomicUsize,
    failed: AtomicBool,
    segment_size: u64,
    done: AtomicU64,
    total: u64,
    budget: Budget,
    memory: Allowance,
}

/// The segment that one thread is filling.
struct Draft<'p, 'm> {
    writer: SegmentWriter<'p>,
    documents: Vec<DocumentEntry>,
    /// Their bytes of XML, with entities and includes.
    size: u64,
    loan: Loan<'m>,
}

impl Indexer {
    /// The threads that memory allows for an index of so many files, and the size of their segments.
    pub(super) fn shape(&self, files: usize, replaced: usize) -> (usize, u64) {
        let at_once =
            Budget { limit: self.memory, files, replaced }.for_segments() / MEMORY_PER_XML_BYTE;
        let threads =
            (at_once / self.segment_size.min(2 * MIN_SHARED_SIZE)).clamp(1, self.threads as u64);
        (threads as usize, self.segment_size.min(at_once / threads).max(1))
    }
}

impl<'a> Workshop<'a> {
    /// The jobs are in the order of their names.
    pub fn build(&self, jobs: &[Job], budget: Budget) -> Result<Built> {
        let (threads, segment_size) = self.indexer.shape(budget.files, budget.replaced);
        let shift = Shift {
            batches: divide(jobs, segment_size, if self.merging { 1 } else { threads as u64 }),
            next_batch: AtomicUsize::new(0),
            failed: AtomicBool::new(false),
            segment_size,
            done: AtomicU64::new(0),
            total: size_of(jobs),
            budget,
            memory: Allowance::new(budget.for_segments()),
        };
        let parts: Vec<Result<Built>> = std::thread::scope(|scope| {
            let spawn = |_| {
                std::thread::Builder::new()
                    .stack_size(STACK_SIZE)
                    .spawn_scoped(scope, || self.work(&shift))
                    .ok()
            };
            let workers: Vec<_> = (0..threads.min(shift.batches.len())).map_while(spawn).collect();
            let mut parts: Vec<_> = workers
                .into_iter()
                .map(|worker| {
                    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                })
                .collect();
            // Where the system gave no thread, the work is all still to do.
            parts.push(self.work(&shift));
            parts
        });
        // The others are added to the first, which spares a copy of its lists.
        let mut parts = parts.into_iter();
        let mut all = parts.next().transpose()?.unwrap_or_default();
        for part in parts {
            let part = part?;
            all.segments.extend(part.segments);
            all.documents.extend(part.documents);
            all.outcomes.extend(part.outcomes);
            all.warnings.extend(part.warnings);
            all.wordless.extend(part.wordless);
            all.composite.extend(part.composite);
            all.evidence.add(part.evidence);
        }
        all.outcomes.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        Ok(all)
    }

    fn work(&self, shift: &Shift) -> Result<Built> {
        let mut built = Built::default();
        while let Some(batch) = shift
            .batches
            .get(shift.next_batch.fetch_add(1, Relaxed))
            .filter(|_| !shift.failed.load(Relaxed))
        {
            self.build_batch(batch, shift, &mut built)
                .inspect_err(|_| shift.failed.store(true, Relaxed))?;
        }
        Ok(built)
    }

    fn build_batch(&self, batch: &[Job], shift: &Shift, built: &mut Built) -> Result<()> {
        let advance = |bytes: u64| {
            (self.indexer.on_progress)(Progress {
                done: shift.done.fetch_add(bytes, Relaxed) + bytes,
                total: shift.total,
            })
        };
        let mut draft = Draft {
            writer: SegmentWriter::new(self.profile),
            documents: Vec::new(),
            size: 0,
            loan: shift.memory.take(size_of(batch) * MEMORY_PER_XML_BYTE),
        };
        let mut cache = BlockCache::default();
        for job in batch {
            let document = self.load(job, &mut cache, &mut draft, shift, built)?;
            // Entities and includes can make a document far larger than its file promised.
            let full_size =
                document.as_ref().map_or(job.size, |it| size_with_parts(it).max(it.size()));
            if full_size <= MAX_FILE_SIZE || document.is_some() {
                let warning = shift.budget.too_large(full_size, full_size > 2 * job.size);
                built.warnings.extend(warning.map(|message| Notice::about(&job.name, message)));
            }
            if let Some(document) = document {
                if draft.writer.size() + document.size() > 2 * shift.segment_size {
                    self.finish(&mut draft, built)?;
                }
                self.make_room(full_size * MEMORY_PER_XML_BYTE, &mut draft, built)?;
                draft.size += full_size;
                let Draft { writer, documents, .. } = &mut draft;
                let (size, words) = (size_with_parts(&document), writer.word_count());
                let is_corpus = document.document.used.iter().any(|it| it.share == Share::Member);
                documents.push(DocumentEntry {
                    name: job.name.clone(),
                    segment: 0,
                    number: writer.add(&job.name, document),
                    size,
                });
                // A merge indexes documents again, but nothing about them is news.
                if job.has_file() || !self.merging {
                    built.evidence.add(std::mem::take(&mut writer.evidence));
                }
                if writer.word_count() == words && !is_corpus {
                    built.wordless.push(job.name.clone());
                }
            }
            advance(job.size / READING_SHARE);
        }
        self.finish(&mut draft, built)?;
        advance(batch.iter().map(|job| job.size - job.size / READING_SHARE).sum());
        Ok(())
    }

    /// Borrows so much memory besides what the draft needs. Where that is not free, the draft is
    /// written first, and other threads are waited for.
    fn make_room(&self, bytes: u64, draft: &mut Draft<'a, '_>, built: &mut Built) -> Result<()> {
        if !draft.loan.try_grow_to(draft.size * MEMORY_PER_XML_BYTE + bytes) {
            self.finish(draft, built)?;
            draft.loan.wait_for(bytes);
        }
        Ok(())
    }

    /// Returns the document, unless it was skipped or looks like a part.
    fn load(
        &self,
        job: &Job,
        cache: &mut BlockCache,
        draft: &mut Draft<'a, '_>,
        shift: &Shift,
        built: &mut Built,
    ) -> Result<Option<Parsed>> {
        let mut made_room = Ok(());
        let mut on_growth = |size: u64| {
            // A draft needs most of its loan only when it is written, so there is room for a DTD.
            if size > shift.segment_size && made_room.is_ok() {
                made_room = self.make_room(size * MEMORY_PER_PARSED_BYTE, draft, built);
            }
        };
        let (parsed, mut outcome) = job.load(self, cache, &mut on_growth)?;
        made_room?;
        let is_withheld = outcome.as_mut().is_some_and(|outcome| self.withhold(outcome));
        let is_from_store = outcome.is_none();
        built.outcomes.extend(outcome);
        let Some(mut parsed) = parsed.filter(|_| !is_withheld) else { return Ok(None) };
        if is_from_store && uses_of(&parsed, self.naming).is_some() {
            built.composite.push(job.name.clone());
        }
        for file in parsed.document.tree.files.iter_mut().skip(1) {
            let when_read = Naming::of_document(&job.name, Path::new(&parsed.path));
            file.name = when_read.as_ref().unwrap_or(self.naming).name_of_part(&file.path);
        }
        Ok(Some(parsed))
    }

    fn withhold(&self, outcome: &mut Outcome) -> bool {
        let Some(expected) = self.expected_parts.as_ref().filter(|_| outcome.skipped.is_none())
        else {
            return false;
        };
        let mut expected = expected.lock().unwrap_or_else(PoisonError::into_inner);
        outcome.is_withheld = expected.contains(&outcome.name);
        let parts = outcome.uses.iter().flatten().filter(|used| used.share != Share::Member);
        expected.extend(parts.map(|used| used.name.clone()));
        outcome.is_withheld
    }

    /// Adds a job for each document of the segments that are rewritten.
    pub fn add_stored_jobs(&self, contents: &Contents, jobs: &mut BTreeMap<String, Job>) {
        for entry in contents.documents.iter().filter(|it| self.stored.contains_key(&it.segment)) {
            jobs.entry(entry.name.clone())
                .or_insert_with(|| Job::from_store(entry))
                .fall_back_on(entry);
        }
    }

    /// Writes the draft as a segment, and empties it.
    fn finish(&self, draft: &mut Draft<'a, '_>, built: &mut Built) -> Result<()> {
        let Draft { writer, documents, size, .. } = draft;
        if !documents.is_empty() {
            let writer = std::mem::replace(writer, SegmentWriter::new(self.profile));
            *size = 0;
            let folder: &Path = &self.indexer.folder;
            let id = writer.write(folder, self.next_segment.fetch_add(1, Relaxed))?;
            let size = documents.iter().map(|entry| entry.size).sum();
            built.segments.push(SegmentId { size, ..id });
            built.documents.extend(
                documents.drain(..).map(|entry| DocumentEntry { segment: id.number, ..entry }),
            );
        }
        Ok(())
    }
}

fn size_of(jobs: &[Job]) -> u64 {
    jobs.iter().map(|job| job.size).sum()
}

/// Divides the jobs, in order, into batches of about one size, so many that every thread gets as many.
fn divide(mut jobs: &[Job], segment_size: u64, threads: u64) -> Vec<&[Job]> {
    let mut left = size_of(jobs);
    let needed = left.div_ceil(segment_size - segment_size / 16).max(1);
    let mut count = needed.next_multiple_of(threads).min(left / MIN_SHARED_SIZE).max(needed);
    let mut batches = Vec::new();
    while !jobs.is_empty() {
        let (target, mut size) = (left / count.max(1), 0);
        let fits = |job: &&Job| {
            let fits = size + job.size <= segment_size && size + job.size / 2 <= target;
            size += job.size;
            fits
        };
        let (batch, rest) = jobs.split_at(jobs.iter().take_while(fits).count().max(1));
        (jobs, left, count) = (rest, left - size_of(batch), count.saturating_sub(1));
        batches.push(batch);
    }
    batches
}
