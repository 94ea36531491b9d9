//! Makes a program of a sequence. Each of its *steps* takes one token, and lists the steps that may follow.
//!
//! ```text
//! <s> [pos="ADJ"]+ "eye"     start  →  1 if `s` opens here
//!                            1 ADJ  →  1, 2
//!                            2 eye  →  the end
//! ```
//!
//! Between a pair of tags, each token asks that the region go on after it. The end tag takes that
//! demand back, so only the last token may be followed by the region's edge.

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
    /// The end tag of a pair, with the bit that says that its region goes on.
    Leave(u32, usize),
    Fork(Vec<usize>),
}

#[derive(Default)]
struct Builder {
    states: Vec<State>,
    /// Each with the state that follows it.
    steps: Vec<(Step, usize)>,
}

/// What the nodes around a token add to it.
#[derive(Clone, Copy, Default)]
struct Around {
    labels: u8,
    /// What must hold of the gap after it.
    gaps: u32,
}

fn bit(gap: Gap, region: usize) -> u32 {
    1 << (region * GAP_KINDS.len() + gap as usize)
}

fn too_large() -> Error {
    Error::Pattern(format!(
        "the token query is too large: with its repetitions written out, it may have {MAX_STEPS} tokens; `*` and `+` count as one or two"
    ))
}

impl Program {
    pub fn of(node: &Node) -> Result<Self> {
        let mut builder = Builder { states: vec![State::End], steps: vec![(Step::default(), 0)] };
        builder.steps[0].1 = builder.build(node, Around::default(), 0)?;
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
    fn build(&mut self, node: &Node, around: Around, next: usize) -> Result<usize> {
        match node {
            Node::Token(_) if self.steps.len() > MAX_STEPS => Err(too_large()),
            &Node::Token(condition) => {
                let next = self.add(State::Gap(around.gaps, next))?;
                self.steps
                    .push((Step { condition, labels: around.labels, ways: Vec::new() }, next));
                self.add(State::Step(self.steps.len() as u32 - 1))
            }
            &Node::Gap(gap, region) => self.add(State::Gap(bit(gap, region), next)),
            Node::Labelled(label, node) => {
                self.build(node, Around { labels: around.labels | 1 << label, ..around }, next)
            }
            Node::Enclosed(region, node) => {
                let goes_on = bit(Gap::Inner, *region);
                let closes = self.add(State::Gap(bit(Gap::Closes, *region), next))?;
                let leave = self.add(State::Leave(goes_on, closes))?;
                let inside = Around { gaps: around.gaps | goes_on, ..around };
                let content = self.build(node, inside, leave)?;
                self.add(State::Gap(bit(Gap::Opens, *region), content))
            }
            Node::Sequence(nodes) => {
                nodes.iter().rev().try_fold(next, |next, node| self.build(node, around, next))
            }
            Node::Either(nodes) => {
                let starts = nodes.iter().map(|node| self.build(node, around, next));
                let fork = State::Fork(starts.collect::<Result<_>>()?);
                self.add(fork)
            }
            Node::Repeated { node, least, most } => {
                let mut start = next;
                if most.is_none() {
                    start = self.add(State::Fork(Vec::new()))?;
                    self.states[start] = State::Fork(vec![self.build(node, around, start)?, next]);
                }
                for _ in *least..most.unwrap_or(0) {
                    let once_more = self.build(node, around, start)?;
                    start = self.add(State::Fork(vec![once_more, next]))?;
                }
                for _ in 0..*least {
                    let once = self.build(node, around, start)?;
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
                // With no token since the start tag, the two tags would be of different regions.
                State::Leave(goes_on, _) if gaps & goes_on == 0 => {}
                State::Leave(goes_on, next) => waiting.push((*next, gaps & !goes_on)),
                State::Fork(nexts) => waiting.extend(nexts.iter().rev().map(|&next| (next, gaps))),
            }
        }
        Ok(ways)
    }
}
