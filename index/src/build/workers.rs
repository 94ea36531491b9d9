//! Turns documents into segments, on several threads and within the memory allowed.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};

use super::Indexer;
use super::externals::Permitted;
use super::input::MAX_FILE_SIZE;
use super::job::{Job, Outcome};
use super::parts::{size_with_parts, uses_of};
use crate::advice::Evidence;
use crate::folder::manifest::{Contents, DocumentEntry};
use crate::folder::naming::Naming;
use crate::segment::{Parsed, SegmentId, SegmentWriter, Sources};
use crate::store::BlockCache;
use crate::xml::Share;
use crate::{Notice, Profile, Progress, Result};

/// A segment's build peaks at about this many times its XML.
const MEMORY_PER_BYTE: u64 = 13;
/// What the process needs besides: code, stacks, the manifest.
const RESERVED_MEMORY: u64 = 16 << 20;
/// Below this, more segments would cost searches more than threads save the build.
const MIN_SHARED_SIZE: u64 = 2 << 20;
/// The part of a document's work that is done once it is read; sorting the suffixes is the rest.
const READING_SHARE: u64 = 3;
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
    memory: Allowance,
}

impl Indexer {
    fn usable_memory(&self) -> u64 {
        self.memory.saturating_sub(RESERVED_MEMORY).max(self.memory / 2)
    }

    /// The threads that memory allows, and the size of their segments.
    pub(super) fn shape(&self) -> (usize, u64) {
        let at_once = self.usable_memory() / MEMORY_PER_BYTE;
        let threads =
            (at_once / self.segment_size.min(2 * MIN_SHARED_SIZE)).clamp(1, self.threads as u64);
        (threads as usize, self.segment_size.min(at_once / threads).max(1))
    }
}

impl Workshop<'_> {
    /// The jobs are in the order of their names.
    pub fn build(&self, jobs: &[Job]) -> Result<Built> {
        let (threads, segment_size) = self.indexer.shape();
        let shift = Shift {
            batches: divide(jobs, segment_size, if self.merging { 1 } else { threads as u64 }),
            next_batch: AtomicUsize::new(0),
            failed: AtomicBool::new(false),
            segment_size,
            done: AtomicU64::new(0),
            total: size_of(jobs),
            memory: Allowance::new(self.indexer.usable_memory()),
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
        let mut all = Built::default();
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
        all.outcomes.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(all)
    }

    fn work(&self, shift: &Shift) -> Result<Built> {
        let mut built = Built::default();
        while let Some(batch) = shift
            .batches
            .get(shift.next_batch.fetch_add(1, Relaxed))
            .filter(|_| !shift.failed.load(Relaxed))
        {
            let needed = size_of(batch) * MEMORY_PER_BYTE;
            if let [job] = batch
                && needed > self.indexer.memory
                && job.size <= MAX_FILE_SIZE
            {
                let message = format!(
                    "a file is indexed in one piece, so this one may need {} MiB, more memory than was allowed",
                    needed.div_ceil(1 << 20)
                );
                built.warnings.push(Notice::about(&job.name, message));
            }
            let _memory = shift.memory.take(needed);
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
        let mut writer = SegmentWriter::new(self.profile);
        let mut documents = Vec::new();
        let mut cache = BlockCache::default();
        for job in batch {
            if let Some(document) = self.load(job, &mut cache, built)? {
                // Entities can make documents far larger than their files promised.
                if writer.size() > 0 && writer.size() + document.size() > 2 * shift.segment_size {
                    let full = std::mem::replace(&mut writer, SegmentWriter::new(self.profile));
                    self.finish(full, &mut documents, built)?;
                }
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
        self.finish(writer, &mut documents, built)?;
        advance(batch.iter().map(|job| job.size - job.size / READING_SHARE).sum());
        Ok(())
    }

    /// Returns the document, unless it was skipped or looks like a part.
    fn load(&self, job: &Job, cache: &mut BlockCache, built: &mut Built) -> Result<Option<Parsed>> {
        let (parsed, mut outcome) = job.load(self, cache)?;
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

    fn finish(
        &self,
        writer: SegmentWriter,
        documents: &mut Vec<DocumentEntry>,
        built: &mut Built,
    ) -> Result<()> {
        if !documents.is_empty() {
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

/// Memory that batches take turns with. One that needs more than all of it runs alone.
struct Allowance {
    total: u64,
    free: Mutex<u64>,
    returned: Condvar,
}

struct Loan<'a>(&'a Allowance, u64);

impl Allowance {
    fn new(total: u64) -> Self {
        Allowance { total, free: Mutex::new(total), returned: Condvar::new() }
    }

    fn take(&self, bytes: u64) -> Loan<'_> {
        let bytes = bytes.min(self.total);
        let free = self.free.lock().unwrap_or_else(PoisonError::into_inner);
        *self
            .returned
            .wait_while(free, |free| *free < bytes)
            .unwrap_or_else(PoisonError::into_inner) -= bytes;
        Loan(self, bytes)
    }
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        *self.0.free.lock().unwrap_or_else(PoisonError::into_inner) += self.1;
        self.0.returned.notify_all();
    }
}
