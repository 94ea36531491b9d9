//! Matches the children of an element against a content model, which need not be deterministic.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::xml::{Particle, Term};

const ACCEPT: usize = 0;

enum Node<'d> {
    Name(&'d str, usize),
    Fork(Vec<usize>),
}

/// Thompson's construction. Its sets of nodes become states as they are met.
pub(super) struct Automaton<'d> {
    nodes: Vec<Node<'d>>,
    /// The first is the start.
    states: Vec<Vec<usize>>,
    numbers: HashMap<Vec<usize>, usize>,
    /// By state and by the document's number for a name.
    moves: HashMap<(usize, u32), Option<usize>>,
}

impl<'d> Automaton<'d> {
    pub const START: usize = 0;

    pub fn new(model: &'d Particle) -> Self {
        let mut automaton = Automaton {
            nodes: vec![Node::Fork(Vec::new())],
            states: Vec::new(),
            numbers: HashMap::default(),
            moves: HashMap::default(),
        };
        let start = automaton.add(model, ACCEPT);
        automaton.state(vec![start]);
        automaton
    }

    fn push(&mut self, node: Node<'d>) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Returns the node at which the particle starts, given the one that follows it.
    fn add(&mut self, particle: &'d Particle, next: usize) -> usize {
        let repeats = particle.repetition.may_repeat();
        let end = if repeats { self.push(Node::Fork(Vec::new())) } else { next };
        let start = match &particle.term {
            Term::Name(name) => self.push(Node::Name(name, end)),
            Term::Sequence(parts) => parts.iter().rfold(end, |next, part| self.add(part, next)),
            Term::Choice(parts) => {
                let starts = parts.iter().map(|part| self.add(part, end)).collect();
                self.push(Node::Fork(starts))
            }
        };
        if repeats {
            self.nodes[end] = Node::Fork(vec![start, next]);
        }
        if particle.repetition.may_lack() {
            self.push(Node::Fork(vec![start, next]))
        } else {
            start
        }
    }

    fn state(&mut self, mut waiting: Vec<usize>) -> usize {
        let mut reached = BTreeSet::new();
        while let Some(node) = waiting.pop() {
            if let (true, Node::Fork(targets)) = (reached.insert(node), &self.nodes[node]) {
                waiting.extend(targets);
            }
        }
        *self.numbers.entry(Vec::from_iter(reached)).or_insert_with_key(|nodes| {
            self.states.push(nodes.clone());
            self.states.len() - 1
        })
    }

    fn ways_on(&self, state: usize) -> impl Iterator<Item = (&'d str, usize)> {
        self.states[state].iter().filter_map(|&node| {
            if let Node::Name(name, next) = self.nodes[node] { Some((name, next)) } else { None }
        })
    }

    /// `None` if no such element may come here.
    pub fn step(&mut self, state: usize, number: u32, name: &str) -> Option<usize> {
        if let Some(&known) = self.moves.get(&(state, number)) {
            return known;
        }
        let targets: Vec<usize> =
            self.ways_on(state).filter(|way| way.0 == name).map(|way| way.1).collect();
        let next = (!targets.is_empty()).then(|| self.state(targets));
        self.moves.insert((state, number), next);
        next
    }

    pub fn may_end(&self, state: usize) -> bool {
        self.states[state].first() == Some(&ACCEPT)
    }

    pub fn expected(&self, state: usize) -> BTreeSet<&'d str> {
        self.ways_on(state).map(|way| way.0).collect()
    }
}
