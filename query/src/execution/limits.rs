//! Cancellation, deadlines, and the bound on what a query may hold.

use std::time::Duration;

use tequyla_index::stop::{self, Cancellation, Deadline};

use super::Flow;
use crate::{Diagnostic, Result};

/// The clock is read once in so many steps.
const STEPS_PER_CHECK: usize = 256;

/// What one request, or one run of a query, may take.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Limits {
    /// After this long it ends with [`Error::TimedOut`](crate::Error::TimedOut).
    pub time: Option<Duration>,
    /// The most items or tuples that one operator may hold at once; 100 million by default.
    pub items: usize,
    /// Ends it on request, with [`Error::Cancelled`](crate::Error::Cancelled).
    pub cancellation: Cancellation,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { time: None, items: 100_000_000, cancellation: Cancellation::default() }
    }
}

impl Limits {
    /// Their time begins to run.
    pub(crate) fn start(&self) -> Deadline {
        Deadline::start(self.time, &self.cancellation)
    }

    /// The whole result of some work, unless the time runs out or it is cancelled.
    pub(crate) fn enforce<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.start().enforce(work)?
    }
}

pub(super) struct Guard<'l> {
    limits: &'l Limits,
    deadline: Deadline,
    until_check: usize,
}

impl<'l> Guard<'l> {
    pub fn new(limits: &'l Limits, deadline: Deadline) -> Self {
        Guard { limits, deadline, until_check: 0 }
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
        // The request of which this query is a part may have less time left.
        stop::poll();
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
