//! Runs long work so that Python stays alive.
//!
//! The work gets a thread of its own. The calling thread gives up the interpreter lock and wakes
//! twenty times a second, to tell Python of the progress and to see whether Ctrl-C was pressed.
//! If so, it cancels the work, waits for it to end, and raises `KeyboardInterrupt`. It also wakes
//! for each part of a result that the work sends ahead, so that only it ever touches Python.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;
use tequyla_index::stop::Deadline;
use tequyla_query::{Cancellation, IndexFolder};

use crate::failure;

const TICK: Duration = Duration::from_millis(50);
/// Well above that of a main thread, whatever stack Python's own threads have.
const STACK_SIZE: usize = 32 << 20;

#[derive(Default)]
pub struct Task {
    cancellation: Cancellation,
    progress: Arc<Progress>,
}

/// Bytes of XML. Both stay 0 for work that cannot tell how far it is.
#[derive(Default)]
struct Progress {
    done: AtomicU64,
    total: AtomicU64,
}

impl Task {
    pub fn cancellation(&self) -> Cancellation {
        self.cancellation.clone()
    }

    /// It passes only when the task is cancelled.
    pub fn deadline(&self) -> Deadline {
        Deadline::start(None, &self.cancellation)
    }

    /// A folder whose builds report to this task, and end when it is cancelled.
    pub fn watching(&self, folder: IndexFolder) -> IndexFolder {
        let (progress, deadline) = (self.progress.clone(), self.deadline());
        folder.on_progress(move |now| {
            progress.total.store(now.total, Relaxed);
            progress.done.fetch_max(now.done, Relaxed);
            // A build commits last of all, so one that is unwound leaves the index as it was.
            if let Err(stopped) = deadline.check() {
                resume_unwind(Box::new(stopped));
            }
        })
    }

    /// Calls `tick(done, total)` while `work` lasts. An exception from it also cancels the work.
    pub fn run<T: Send>(
        &self,
        tick: &Bound<PyAny>,
        work: impl FnOnce() -> tequyla_query::Result<T> + Send,
    ) -> PyResult<T> {
        self.run_in_parts(tick, |_| work(), |_, ()| Ok(()))
    }

    /// The same, and calls `take` with each part that `work` sends, while that goes on.
    pub fn run_in_parts<P: Send, T: Send>(
        &self,
        tick: &Bound<PyAny>,
        work: impl FnOnce(Sender<P>) -> tequyla_query::Result<T> + Send,
        take: impl FnMut(Python, P) -> PyResult<()> + Send,
    ) -> PyResult<T> {
        let (py, tick) = (tick.py(), tick.as_unbound());
        py.detach(|| {
            thread::scope(|scope| {
                let (sender, parts) = mpsc::channel();
                let builder = thread::Builder::new().stack_size(STACK_SIZE);
                let worker = builder.spawn_scoped(scope, move || {
                    // The channel closes when the work ends, in whatever way, and no sooner.
                    let _alive = sender.clone();
                    work(sender)
                })?;
                let waited = self.wait(&parts, tick, take);
                if waited.is_err() {
                    self.cancellation.cancel();
                }
                let outcome = worker.join();
                waited?;
                outcome.map_err(failure::of_panic)?.map_err(failure::of_error)
            })
        })
    }

    fn wait<P>(
        &self,
        parts: &Receiver<P>,
        tick: &Py<PyAny>,
        mut take: impl FnMut(Python, P) -> PyResult<()>,
    ) -> PyResult<()> {
        let Progress { done, total } = &*self.progress;
        loop {
            let first = match parts.recv_timeout(TICK) {
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
                received => received.ok(),
            };
            let woken = Python::try_attach(|py| {
                // The lock can be slow to get, so all that came meanwhile is taken under it.
                for part in Vec::from_iter(first.into_iter().chain(parts.try_iter())) {
                    take(py, part)?;
                }
                py.check_signals()?;
                tick.call1(py, (done.load(Relaxed), total.load(Relaxed))).map(drop)
            });
            // When the interpreter is shutting down, there is nobody left to tell.
            woken.unwrap_or(Ok(()))?;
        }
    }
}
