//! Runs a program from one start.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use foldhash::HashSet;

use super::automaton::{GAP_KINDS, Program, Way};
use super::syntax::{Compared, Comparison, Gap, HasValue, Labelled, Logic, MAX_LABELS, Query};
use super::table::Table;
use super::test::Test;
use crate::segment::Stretches;
use crate::stop;
use crate::store::Packed;

/// So many tried ways are remembered. Beyond that a search takes longer, but no more memory.
const MAX_REMEMBERED: usize = 1 << 20;

/// For each label, the token that it stands on.
pub(super) type Bindings = [Option<u32>; MAX_LABELS];

/// A query's conditions and regions, resolved for one table.
pub(super) struct Resolved {
    pub tests: Vec<Test>,
    pub regions: Vec<Arc<Stretches>>,
    /// A match lies in one of these.
    pub bounds: Arc<Stretches>,
}

pub(super) struct Runner<'a> {
    program: &'a Program,
    resolved: &'a Resolved,
    table: Table<'a>,
    ids: Vec<Option<&'a Packed>>,
    /// For each condition, its comparisons.
    leaves: Vec<Vec<&'a HasValue>>,
    is_straight: bool,
    active: Vec<u32>,
    next: Vec<u32>,
    /// For each step, the last turn in which it was tried.
    tried: Vec<u64>,
    turn: u64,
    waiting: Vec<(u32, u32, Bindings)>,
    remembered: HashSet<(u32, u32, Bindings)>,
}

impl<'a> Runner<'a> {
    pub fn new(
        query: &'a Query,
        program: &'a Program,
        resolved: &'a Resolved,
        table: Table<'a>,
    ) -> Self {
        Runner {
            program,
            resolved,
            table,
            ids: table.ids(),
            leaves: query.conditions.iter().map(|condition| condition.logic.leaves()).collect(),
            is_straight: program.is_straight(),
            active: Vec::new(),
            next: Vec::new(),
            tried: vec![0; program.steps.len()],
            turn: 0,
            waiting: Vec::new(),
            remembered: HashSet::default(),
        }
    }

    #[inline]
    pub fn passes(&self, condition: usize, token: u32) -> bool {
        self.resolved.tests[condition].passes(token, &self.ids, &|condition, leaf, token| {
            let HasValue { attribute, value } = self.leaves[condition][leaf];
            value.matches(self.table.value(token, attribute).as_bytes())
        })
    }

    /// Whether a match that began at `start` can take the token `at`.
    #[inline]
    fn may_take(&self, start: u32, at: u32) -> bool {
        let bounds = &self.resolved.bounds;
        if at == start {
            bounds.inside.contains(at as usize)
        } else {
            !bounds.edges.contains(at as usize)
        }
    }

    /// A start tag goes with the token after it and an end tag with the one before. Where the match
    /// does not take that token, it must still lie in the same bounds: beyond them may be another document.
    #[inline]
    fn is_open(&self, way: &Way, start: u32, at: u32) -> bool {
        let (mut gaps, has_begun, at) = (way.gaps, at > start, at as usize);
        let is_inner = || !self.resolved.bounds.edges.contains(at);
        while gaps != 0 {
            let bit = gaps.trailing_zeros() as usize;
            let region = &self.resolved.regions[bit / GAP_KINDS.len()];
            let holds = match GAP_KINDS[bit % GAP_KINDS.len()] {
                Gap::Opens => region.opens.contains(at) && (way.step.is_some() || is_inner()),
                Gap::Closes => region.closes.contains(at) && (has_begun || is_inner()),
                Gap::Inner => !region.edges.contains(at),
            };
            if !holds {
                return false;
            }
            gaps &= gaps - 1;
        }
        true
    }

    /// Hands over the end of each span that fits from a start, the nearest first. It follows all ways at once.
    #[inline]
    pub fn ends(&mut self, start: u32, mut visit: impl FnMut(u32) -> ControlFlow<()>) {
        let steps = &self.program.steps;
        self.active.clear();
        self.active.push(0);
        for at in start..=self.table.len() {
            stop::steps(self.active.len());
            let (may_take, mut fits) = (self.may_take(start, at), false);
            self.turn += 1;
            self.next.clear();
            for &from in &self.active {
                for way in &steps[from as usize].ways {
                    match way.step {
                        _ if !self.is_open(way, start, at) => {}
                        None => fits = at > start,
                        Some(step) if may_take && self.tried[step as usize] != self.turn => {
                            self.tried[step as usize] = self.turn;
                            if self.passes(steps[step as usize].condition, at) {
                                self.next.push(step);
                            }
                        }
                        Some(_) => {}
                    }
                }
            }
            if (fits && visit(at).is_break()) || self.next.is_empty() {
                return;
            }
            std::mem::swap(&mut self.active, &mut self.next);
        }
    }

    /// Hands over each way to fit a span from the start of `within`, and in it, that meets the
    /// constraint: its end, and its labels. It follows one way at a time.
    pub fn bindings(
        &mut self,
        within: Range<u32>,
        constraint: Option<&Logic<Comparison>>,
        mut visit: impl FnMut(u32, &Bindings) -> ControlFlow<()>,
    ) {
        let steps = &self.program.steps;
        self.waiting.clear();
        self.remembered.clear();
        self.waiting.push((0, within.start, [None; MAX_LABELS]));
        while let Some((from, at, bindings)) = self.waiting.pop() {
            stop::step();
            let may_take = at < within.end && self.may_take(within.start, at);
            for way in steps[from as usize].ways.iter().rev() {
                if !self.is_open(way, within.start, at) {
                    continue;
                }
                let Some(step) = way.step else {
                    let holds = |logic: &Logic<_>| logic.holds(&|it| self.compares(it, &bindings));
                    if at > within.start
                        && constraint.is_none_or(holds)
                        && visit(at, &bindings).is_break()
                    {
                        return;
                    }
                    continue;
                };
                let own = &steps[step as usize];
                if may_take && self.passes(own.condition, at) {
                    let bind = |label: usize| {
                        if own.labels >> label & 1 == 1 { Some(at) } else { bindings[label] }
                    };
                    self.wait((step, at + 1, std::array::from_fn(bind)));
                }
            }
        }
    }

    #[inline]
    fn wait(&mut self, way: (u32, u32, Bindings)) {
        if self.remembered.len() == MAX_REMEMBERED {
            self.remembered.clear();
        }
        if self.is_straight || self.remembered.insert(way) {
            self.waiting.push(way);
        }
    }

    fn compares(&self, comparison: &Comparison, bindings: &Bindings) -> bool {
        let value =
            |of: &Labelled| bindings[of.label].map(|token| self.table.value(token, &of.attribute));
        let is_equal = value(&comparison.left).and_then(|left| match &comparison.right {
            Compared::Value(wanted) => Some(wanted.matches(left.as_bytes())),
            Compared::Token(other, flags) => {
                Some(flags.folded(left) == flags.folded(value(other)?))
            }
        });
        is_equal == Some(comparison.wants_equal)
    }
}
