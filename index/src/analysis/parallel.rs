//! Deals jobs to the cores.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use crate::Search;
use crate::stop;

/// Each thread has tables of its own, so this bounds the memory.
const MAX_THREADS: usize = 8;

impl Search<'_> {
    /// Does each job on some thread, and gives the state of every thread. An interruption leaves jobs undone.
    pub(super) fn in_parallel<J: Sync, S: Send>(
        &self,
        jobs: &[J],
        start: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, &J) + Sync,
    ) -> Vec<S> {
        let next = AtomicUsize::new(0);
        let run = || {
            let mut state = start();
            while let Some(job) = jobs.get(next.fetch_add(1, Relaxed)) {
                stop::poll();
                if self.is_interrupted() {
                    break;
                }
                work(&mut state, job);
            }
            state
        };
        let cores = thread::available_parallelism().map_or(1, usize::from);
        thread::scope(|scope| {
            let mut others = Vec::new();
            for _ in 1..cores.min(MAX_THREADS).min(jobs.len()) {
                // If no thread can be had, this one does the jobs.
                others.extend(thread::Builder::new().spawn_scoped(scope, stop::inherited(run)));
            }
            let mut states = vec![run()];
            for other in others {
                states.push(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            states
        })
    }
}
