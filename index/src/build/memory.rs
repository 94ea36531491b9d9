//! What a build needs of memory, and how its threads share what is allowed.
//!
//! The limit is spent on three things: the process itself, a record of every file, and the segments
//! that are being made. The first two are set aside. The rest is an [`Allowance`], from which each
//! thread takes a [`Loan`] for the XML that it holds.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// A segment's build peaks at about this many times its XML.
pub(super) const MEMORY_PER_XML_BYTE: u64 = 13;
/// The part of that which a document needs until it is parsed.
pub(super) const MEMORY_PER_PARSED_BYTE: u64 = 4;
/// A file's name, stamp and outcome, in all the lists that a change keeps.
const MEMORY_PER_FILE: u64 = 1400;
/// What a file needs besides if it is indexed again, since its old record is kept until the commit.
const MEMORY_PER_REPLACED_FILE: u64 = 700;
/// What the process needs besides: code, stacks, buffers.
const RESERVED_MEMORY: u64 = 16 << 20;
/// Segments get this much even if the limit is then passed, since smaller ones would slow every search.
const LEAST_FOR_SEGMENTS: u64 = 12 << 20;

/// A limit on memory, for a change to an index of so many files.
#[derive(Debug, Clone, Copy)]
pub(super) struct Budget {
    pub limit: u64,
    pub files: usize,
    /// Those of them that it indexes again.
    pub replaced: usize,
}

impl Budget {
    fn set_aside(self) -> u64 {
        RESERVED_MEMORY
            + self.files as u64 * MEMORY_PER_FILE
            + self.replaced as u64 * MEMORY_PER_REPLACED_FILE
    }

    pub fn for_segments(self) -> u64 {
        self.limit.saturating_sub(self.set_aside()).max(LEAST_FOR_SEGMENTS.min(self.limit / 2))
    }

    /// A warning, if the number of files is what passes the limit.
    pub fn too_many_files(self) -> Option<String> {
        let least = RESERVED_MEMORY + LEAST_FOR_SEGMENTS;
        let needed = self.set_aside() + LEAST_FOR_SEGMENTS;
        (least <= self.limit && self.limit < needed).then(|| {
            format!(
                "a record of each of the {} files is held in memory, so the build may need {} MiB, more memory than was allowed",
                self.files,
                needed.div_ceil(1 << 20)
            )
        })
    }

    /// A warning, if a document with so many bytes of XML passes the limit even by itself.
    pub fn too_large(self, size: u64, has_grown: bool) -> Option<String> {
        let own = size * MEMORY_PER_XML_BYTE;
        let whole = if has_grown { ", with its entities and included files" } else { "" };
        (own > self.for_segments()).then(|| {
            format!(
                "a file is indexed in one piece{whole}, so this one may need {} MiB, more memory than was allowed",
                (self.set_aside() + own).div_ceil(1 << 20)
            )
        })
    }
}

/// Memory that threads take turns with. One that needs more than all of it runs alone.
pub(super) struct Allowance {
    total: u64,
    free: Mutex<u64>,
    returned: Condvar,
}

pub(super) struct Loan<'a> {
    allowance: &'a Allowance,
    bytes: u64,
}

impl Allowance {
    pub fn new(total: u64) -> Self {
        Allowance { total, free: Mutex::new(total), returned: Condvar::new() }
    }

    pub fn take(&self, bytes: u64) -> Loan<'_> {
        let mut loan = Loan { allowance: self, bytes: 0 };
        loan.wait_for(bytes);
        loan
    }

    fn free(&self) -> MutexGuard<'_, u64> {
        self.free.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Loan<'_> {
    /// Makes it at least so large, if that much is free now.
    pub fn try_grow_to(&mut self, bytes: u64) -> bool {
        let (more, mut free) = (bytes.saturating_sub(self.bytes), self.allowance.free());
        let is_free = more <= *free;
        if is_free {
            *free -= more;
            self.bytes += more;
        }
        is_free
    }

    /// Makes it at least so large, or all that there is. It is given back while it waits, so that
    /// two threads never wait for each other.
    pub fn wait_for(&mut self, bytes: u64) {
        let Allowance { total, returned, .. } = self.allowance;
        let bytes = bytes.min(*total);
        if self.try_grow_to(bytes) {
            return;
        }
        self.give_back();
        let free = returned.wait_while(self.allowance.free(), |free| *free < bytes);
        *free.unwrap_or_else(PoisonError::into_inner) -= bytes;
        self.bytes = bytes;
    }

    fn give_back(&mut self) {
        *self.allowance.free() += std::mem::take(&mut self.bytes);
        self.allowance.returned.notify_all();
    }
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        self.give_back();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The number before `MiB` in a warning, in bytes.
    fn asked_for(warning: &str) -> u64 {
        let before = warning.split(" MiB").next().unwrap();
        before.rsplit(' ').next().unwrap().parse::<u64>().unwrap() << 20
    }

    #[test]
    fn either_everything_fits_or_a_warning_names_a_limit_under_which_it_does() {
        for limit in [32 << 20, 64 << 20, 2 << 30] {
            for files in [1, 5000, 50_000, 5_000_000] {
                let budget = Budget { limit, files, replaced: files / 2 };
                match budget.too_many_files() {
                    None => assert!(budget.set_aside() + budget.for_segments() <= limit),
                    Some(warning) => {
                        let raised = Budget { limit: asked_for(&warning), ..budget };
                        assert!(raised.limit > limit && raised.too_many_files().is_none());
                    }
                }
                if let Some(warning) = budget.too_large(20 << 20, true) {
                    let raised = Budget { limit: asked_for(&warning), ..budget };
                    assert!(raised.limit > limit && raised.too_large(20 << 20, true).is_none());
                }
            }
        }
    }

    #[test]
    fn two_loans_that_both_want_everything_take_turns() {
        let allowance = Allowance::new(10);
        let (mut one, other) = (allowance.take(4), allowance.take(4));
        assert!(one.try_grow_to(6) && !one.try_grow_to(7));
        std::thread::scope(|scope| {
            for mut loan in [one, other] {
                scope.spawn(move || {
                    loan.wait_for(99);
                    assert_eq!((loan.bytes, *loan.allowance.free()), (10, 0));
                });
            }
        });
        assert_eq!(*allowance.free(), 10);
    }
}
