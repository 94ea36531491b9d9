//! Stops long work when its time is up, or when another thread asks.
//!
//! [`Deadline::enforce`] runs some work, and any loop within it that can be long calls [`step`].
//! Once the deadline has passed, that call does not return: the stack unwinds to `enforce`, which
//! gives an error. So a loop needs no parameter and no early exit, a sort can be left from its
//! comparison, and half a result is never counted or cached.
//!
//! ```
//! use tequyla_index::stop::{self, Cancellation, Deadline, Stopped};
//!
//! let cancellation = Cancellation::default();
//! let outcome = Deadline::start(None, &cancellation).enforce(|| {
//!     cancellation.cancel();
//!     (0..u64::MAX).inspect(|_| stop::step()).count()
//! });
//! assert_eq!(outcome, Err(Stopped::Cancelled));
//! ```
//!
//! No panic hook runs. Do not poll in a `Drop`, or while a lock is held. With `panic = "abort"`
//! nothing can unwind, so the work goes on until it calls [`Deadline::check`] or `enforce`.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// The clock and the flag are read once in so many steps.
const STEPS_PER_POLL: usize = 1024;

thread_local! {
    /// The deadlines that this thread works under, the outermost first.
    static IN_FORCE: RefCell<Vec<Deadline>> = const { RefCell::new(Vec::new()) };
    static STEPS_LEFT: Cell<usize> = const { Cell::new(STEPS_PER_POLL) };
}

/// Stops work from another thread. Its clones share one state.
#[derive(Debug, Clone, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Makes all the work that has a clone of it end soon, with an error.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }
}

/// Why work was left unfinished.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stopped {
    /// [`Cancellation::cancel`] was called.
    #[error("the work was cancelled")]
    Cancelled,
    /// It ran for all the time that it was allowed.
    #[error("the work was stopped after {0:?}, its time limit")]
    TimedOut(Duration),
}

/// A time limit that has begun to run, and a flag that can end it sooner.
#[derive(Debug, Clone)]
pub struct Deadline {
    time: Option<Duration>,
    started: Instant,
    cancellation: Cancellation,
}

/// What unwinds the stack, as far as the `enforce` that has so many others around it.
struct Unwinding {
    depth: usize,
    cause: Stopped,
}

impl Deadline {
    /// With no time, only the cancellation ends it.
    pub fn start(time: Option<Duration>, cancellation: &Cancellation) -> Self {
        Deadline { time, started: Instant::now(), cancellation: cancellation.clone() }
    }

    /// The same deadline, for work that had already taken so long when it started.
    pub fn having_spent(self, spent: Duration) -> Self {
        Deadline { started: self.started.checked_sub(spent).unwrap_or(self.started), ..self }
    }

    /// Fails if it has passed.
    pub fn check(&self) -> Result<(), Stopped> {
        match self.time {
            _ if self.cancellation.0.load(Relaxed) => Err(Stopped::Cancelled),
            Some(time) if self.started.elapsed() >= time => Err(Stopped::TimedOut(time)),
            _ => Ok(()),
        }
    }

    /// The whole result of `work`, or an error. Any deadline around this one holds too.
    ///
    /// After an error, what `work` was changing may be half done: an iterator should be dropped.
    pub fn enforce<T>(&self, work: impl FnOnce() -> T) -> Result<T, Stopped> {
        poll();
        self.check()?;
        let depth = IN_FORCE.with_borrow_mut(|all| {
            all.push(self.clone());
            all.len() - 1
        });
        let outcome = catch_unwind(AssertUnwindSafe(work));
        IN_FORCE.with_borrow_mut(|all| all.truncate(depth));
        outcome.map_err(|payload| match payload.downcast_ref::<Unwinding>() {
            Some(unwinding) if unwinding.depth == depth => unwinding.cause,
            _ => resume_unwind(payload),
        })
    }
}

/// Accounts for one turn of a loop that takes microseconds at most. It costs a subtraction.
#[inline]
pub fn step() {
    steps(1);
}

/// Accounts for so many at once.
#[inline]
pub fn steps(count: usize) {
    let left = STEPS_LEFT.get();
    if count < left { STEPS_LEFT.set(left - count) } else { poll() }
}

/// Leaves the work if a deadline has passed. It may read the clock, so it suits a loop with long turns.
#[inline(never)]
pub fn poll() {
    STEPS_LEFT.set(STEPS_PER_POLL);
    let passed = IN_FORCE.with_borrow(|all| {
        let mut deadlines = all.iter().enumerate();
        deadlines.find_map(|(depth, it)| Some(Unwinding { depth, cause: it.check().err()? }))
    });
    if let Some(unwinding) = passed.filter(|_| cfg!(panic = "unwind")) {
        resume_unwind(Box::new(unwinding));
    }
}

/// Makes each comparison of a sort a step.
pub fn stepping<T, O>(mut compare: impl FnMut(&T, &T) -> O) -> impl FnMut(&T, &T) -> O {
    move |one, other| {
        step();
        compare(one, other)
    }
}

/// Runs a caller's code under no deadline, since it may not expect to be unwound.
pub fn exempt<T>(work: impl FnOnce() -> T) -> T {
    under(Vec::new(), work)
}

/// Puts work for another thread under the deadlines of this one. Whoever joins that thread must
/// pass what it unwound with to [`resume_unwind`].
pub fn inherited<T>(work: impl FnOnce() -> T) -> impl FnOnce() -> T {
    let deadlines = IN_FORCE.with_borrow(Vec::clone);
    move || under(deadlines, work)
}

fn under<T>(deadlines: Vec<Deadline>, work: impl FnOnce() -> T) -> T {
    struct Restore(Vec<Deadline>);
    impl Drop for Restore {
        fn drop(&mut self) {
            IN_FORCE.set(std::mem::take(&mut self.0));
        }
    }
    let _restore = Restore(IN_FORCE.replace(deadlines));
    work()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The outcome of work that is cancelled as soon as it has begun.
    fn cancelled<T>(work: impl FnOnce() -> T) -> Result<T, Stopped> {
        let cancellation = Cancellation::default();
        Deadline::start(None, &cancellation).enforce(|| {
            cancellation.cancel();
            work()
        })
    }

    #[test]
    fn work_does_not_start_once_its_time_is_spent() {
        let hour = Duration::from_secs(3600);
        let start = |time| Deadline::start(Some(time), &Cancellation::default());
        assert_eq!(start(hour).enforce(poll), Ok(()));
        assert_eq!(start(Duration::ZERO).enforce(|| ()), Err(Stopped::TimedOut(Duration::ZERO)));
        let second = Duration::from_secs(1);
        assert_eq!(start(second).having_spent(second).check(), Err(Stopped::TimedOut(second)));
    }

    #[test]
    fn a_sort_is_left_within_so_many_steps_and_later_work_is_not() {
        let (mut numbers, mut compared) = (Vec::from_iter(0..100_000), 0);
        let compare = stepping(|one: &u32, other: &u32| {
            compared += 1;
            one.cmp(other)
        });
        assert_eq!(cancelled(|| numbers.sort_by(compare)), Err(Stopped::Cancelled));
        assert!(compared < STEPS_PER_POLL);
        numbers.sort_by(stepping(u32::cmp));
    }

    #[test]
    fn an_inner_deadline_cannot_swallow_the_end_of_an_outer_one() {
        let outer = Cancellation::default();
        let outcome = Deadline::start(None, &outer).enforce(|| {
            let inner = Deadline::start(None, &Cancellation::default());
            inner.enforce(|| (outer.cancel(), poll())).ok()
        });
        assert_eq!(outcome, Err(Stopped::Cancelled));
        let outer = Deadline::start(None, &Cancellation::default());
        assert_eq!(outer.enforce(|| cancelled(poll)), Ok(Err(Stopped::Cancelled)));
    }

    #[test]
    fn another_thread_inherits_a_deadline_and_exempt_work_does_not() {
        let elsewhere = || std::thread::spawn(inherited(poll)).join().map_err(resume_unwind).ok();
        assert_eq!(cancelled(elsewhere), Err(Stopped::Cancelled));
        assert_eq!(cancelled(|| exempt(poll)), Ok(()));
        assert_eq!(cancelled(|| (exempt(poll), poll())), Err(Stopped::Cancelled));
    }

    #[test]
    fn a_real_panic_passes_through() {
        assert!(catch_unwind(|| cancelled(|| panic!("a fault"))).is_err());
    }
}
