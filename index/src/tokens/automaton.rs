//! Makes a program of a sequence. Each of its *steps* takes one token, and lists the steps that may follow.
//!
//! ```text
//! <s> [pos="ADJ"]+ "eye"     start  →  1 if `s` opens here
//!                            1 ADJ  →  1, 2
//!                            2 eye  →  the end
//! ```

use foldhash::HashSet;

use super::syntax::{Gap, Node};
use crate::{Error, Result, stop};

/// The most tokens that a query may have, with its repetitions written out.
const MAX_STEPS: usize = 1000;
/// Tags and groups take no token, but they too must end somewhere.
const MAX_STATES: usize = 10 * MAX_STEPS;
const MAX_WAYS: usize = MAX_STEPS * MAX_STEPS;
pub(super) const GAP_KINDS: [Gap; 3] = [Gap::Opens, Gap::Closes, Gap::Inner];

#[derive(Debug)]
pub(super) struct Program {
    /// The first takes no token, and stands for the start.
    pub steps: Vec<Step>,
}

#[derive(Debug, Default)]
pub(super) struct Step {
    pub condition: usize,
    /// One bit for each label that stands on its token.
    pub labels: u8,
    pub ways: Vec<Way>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Way {
    /// What must hold of the gap: for each region, one bit for each of [`GAP_KINDS`].
    pub gaps: u32,
    /// `None` ends the match.
    pub step: Option<u32>,
}

enum State {
    End,
    Step(u32),
    Gap(u32, usize),
    Fork(Vec<usize>),
}

#[derive(Default)]
struct Builder {
    states: Vec<State>,
    /// Each with the state that follows it.
    steps: Vec<(Step, usize)>,
}

fn too_large() -> Error {
    Error::Pattern(format!(
        "the token query is too large: with its repetitions written out, it may have {MAX_STEPS} tokens; `*` and `+` count as one or two"
    ))
}

impl Program {
    pub fn of(node: &Node) -> Result<Self> {
        let mut builder = Builder { states: vec![State::End], steps: vec![(Step::default(), 0)] };
        builder.steps[0].1 = builder.build(node, 0, 0)?;
        let (mut steps, mut ways) = (Vec::new(), 0);
        for (step, next) in std::mem::take(&mut builder.steps) {
            steps.push(Step { ways: builder.ways_from(next)?, ..step });
            ways += steps[steps.len() - 1].ways.len();
            if ways > MAX_WAYS {
                return Err(too_large());
            }
        }
        Ok(Program { steps })
    }

    /// Whether there is never more than one way on.
    pub fn is_straight(&self) -> bool {
        self.steps.iter().all(|step| step.ways.len() <= 1)
    }
}

impl Builder {
    fn add(&mut self, state: State) -> Result<usize> {
        self.states.push(state);
        if self.states.len() > MAX_STATES { Err(too_large()) } else { Ok(self.states.len() - 1) }
    }

    /// Builds from the end, and gives the state at which the node starts.
    fn build(&mut self, node: &Node, labels: u8, next: usize) -> Result<usize> {
        match node {
            Node::Token(_) if self.steps.len() > MAX_STEPS => Err(too_large()),
            &Node::Token(condition) => {
                self.steps.push((Step { condition, labels, ways: Vec::new() }, next));
                self.add(State::Step(self.steps.len() as u32 - 1))
            }
            &Node::Gap(gap, region) => {
                self.add(State::Gap(1 << (region * GAP_KINDS.len() + gap as usize), next))
            }
            Node::Labelled(label, node) => self.build(node, labels | 1 << label, next),
            Node::Sequence(nodes) => {
                nodes.iter().rev().try_fold(next, |next, node| self.build(node, labels, next))
            }
            Node::Either(nodes) => {
                let starts = nodes.iter().map(|node| self.build(node, labels, next));
                let fork = State::Fork(starts.collect::<Result<_>>()?);
                self.add(fork)
            }
            Node::Repeated { node, least, most } => {
                let mut start = next;
                if most.is_none() {
                    start = self.add(State::Fork(Vec::new()))?;
                    self.states[start] = State::Fork(vec![self.build(node, labels, start)?, next]);
                }
                for _ in *least..most.unwrap_or(0) {
                    let once_more = self.build(node, labels, start)?;
                    start = self.add(State::Fork(vec![once_more, next]))?;
                }
                for _ in 0..*least {
                    let once = self.build(node, labels, start)?;
                    // A node may need no state, and the limit must still end this loop.
                    start = self.add(State::Fork(vec![once]))?;
                }
                Ok(start)
            }
        }
    }

    /// All that can be reached from a state without taking a token.
    fn ways_from(&self, state: usize) -> Result<Vec<Way>> {
        let (mut ways, mut seen, mut waiting) = (Vec::new(), HashSet::default(), vec![(state, 0)]);
        while let Some((state, gaps)) = waiting.pop() {
            stop::step();
            if seen.len() > MAX_STATES {
                return Err(too_large());
            } else if !seen.insert((state, gaps)) {
                continue;
            }
            match &self.states[state] {
                State::End => ways.push(Way { gaps, step: None }),
                State::Step(step) => ways.push(Way { gaps, step: Some(*step) }),
                State::Gap(gap, next) => waiting.push((*next, gaps | gap)),
                State::Fork(nexts) => waiting.extend(nexts.iter().rev().map(|&next| (next, gaps))),
            }
        }
        Ok(ways)
    }
}
