//! Cancellation, deadlines, and the bound on what a query may hold.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::Flow;
use crate::{Diagnostic, Error};

/// The clock is read once in so many steps.
const STEPS_PER_CHECK: usize = 256;

/// Stops a query from another thread. Its clones share one state.
#[derive(Debug, Clone, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Makes every query that has a clone of it end soon, with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }
}

/// What one search, or one run of a query, may take.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Limits {
    /// After this long it ends with [`Error::TimedOut`].
    pub time: Option<Duration>,
    /// The most items or tuples that one operator may hold at once; 100 million by default.
    pub items: usize,
    /// Ends it on request.
    pub cancellation: Cancellation,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { time: None, items: 100_000_000, cancellation: Cancellation::default() }
    }
}

/// Limits whose time has begun to run.
#[derive(Debug, Clone)]
pub(crate) struct Deadline {
    limits: Limits,
    started: Instant,
}

impl Deadline {
    pub fn start(limits: &Limits) -> Self {
        Deadline { limits: limits.clone(), started: Instant::now() }
    }

    pub fn check(&self) -> crate::Result<()> {
        match self.limits.time {
            _ if self.limits.cancellation.0.load(Relaxed) => Err(Error::Cancelled),
            Some(time) if self.started.elapsed() >= time => Err(Error::TimedOut(time)),
            _ => Ok(()),
        }
    }
}

pub(super) struct Guard<'l> {
    limits: &'l Limits,
    deadline: Deadline,
    until_check: usize,
}

impl<'l> Guard<'l> {
    pub fn new(limits: &'l Limits) -> Self {
        Guard { limits, deadline: Deadline::start(limits), until_check: 0 }
    }

    #[inline]
    pub fn tick(&mut self) -> Flow {
        self.spend(1)
    }

    /// Accounts for so many steps of work.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Flow {
        self.until_check = self.until_check.saturating_sub(steps);
        if self.until_check == 0 { self.check() } else { Ok(()) }
    }

    #[cold]
    pub fn check(&mut self) -> Flow {
        self.until_check = STEPS_PER_CHECK;
        Ok(self.deadline.check()?)
    }

    pub fn holding(&self, items: usize) -> Flow {
        if items <= self.limits.items {
            return Ok(());
        }
        let message = format!("the query would hold more than {} items at once", self.limits.items);
        Err(Diagnostic::new(message)
            .hint("narrow it with `where` or `limit`, or `count` the results")
            .into())
    }
}
