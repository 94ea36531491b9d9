//! A token query as it was written.

use super::value::Value;

/// Which of the spans that fit a token query are its matches.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// The shortest from each start; of those that share an end, the earliest.
    #[default]
    Standard,
    /// The longest from each start, unless it lies within an earlier one.
    Longest,
    /// Every span.
    All,
}

pub(super) const MAX_LABELS: usize = 8;
pub(super) const MAX_REGIONS: usize = 10;

/// The lists are referred to by their places.
#[derive(Debug, Default)]
pub(crate) struct Query {
    pub(super) sequence: Node,
    pub(super) constraint: Option<Logic<Comparison>>,
    pub(super) within: Vec<usize>,
    /// Each with whether a match must contain it, or must not.
    pub(super) containing: Vec<(Node, bool)>,
    pub(super) conditions: Vec<Condition>,
    pub(super) regions: Vec<Region>,
    pub(super) labels: Vec<String>,
}

/// What one token must be.
#[derive(Debug)]
pub(super) struct Condition {
    pub logic: Logic<HasValue>,
    pub written: String,
}

#[derive(Debug)]
pub(super) enum Logic<T> {
    Is(T),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl<T> Logic<T> {
    pub fn holds(&self, test: &impl Fn(&T) -> bool) -> bool {
        match self {
            Logic::Is(leaf) => test(leaf),
            Logic::Not(inner) => !inner.holds(test),
            Logic::All(parts) => parts.iter().all(|part| part.holds(test)),
            Logic::Any(parts) => parts.iter().any(|part| part.holds(test)),
        }
    }

    pub fn leaves(&self) -> Vec<&T> {
        match self {
            Logic::Is(leaf) => vec![leaf],
            Logic::Not(inner) => inner.leaves(),
            Logic::All(parts) | Logic::Any(parts) => parts.iter().flat_map(Self::leaves).collect(),
        }
    }
}

#[derive(Debug)]
pub(super) struct HasValue {
    pub attribute: String,
    pub value: Value,
}

/// An attribute of a labelled token.
#[derive(Debug)]
pub(super) struct Labelled {
    pub label: usize,
    pub attribute: String,
}

/// It is false, with `=` and with `!=`, if one of its labels stands on no token.
#[derive(Debug)]
pub(super) struct Comparison {
    pub left: Labelled,
    pub right: Compared,
    pub wants_equal: bool,
}

#[derive(Debug)]
pub(super) enum Compared {
    Value(Value),
    Token(Labelled, Flags),
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Flags {
    pub ignore_case: bool,
    pub ignore_accents: bool,
    pub literal: bool,
}

#[derive(Debug)]
pub(super) struct Region {
    pub element: String,
    /// All of them must hold.
    pub conditions: Vec<Logic<HasValue>>,
}

/// What must be true of the gap between two tokens.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Gap {
    Opens,
    Closes,
    /// The region neither starts nor ends there.
    Inner,
}

#[derive(Debug, Clone)]
pub(super) enum Node {
    Token(usize),
    Gap(Gap, usize),
    /// The label stands on the last token of the node.
    Labelled(usize, Box<Node>),
    /// The node takes all the tokens of one region: `<s> … </s>`.
    Enclosed(usize, Box<Node>),
    Sequence(Vec<Node>),
    Either(Vec<Node>),
    Repeated {
        node: Box<Node>,
        least: u32,
        most: Option<u32>,
    },
}

impl Default for Node {
    fn default() -> Self {
        Node::Sequence(Vec::new())
    }
}

/// A number of tokens, from the least to the most. `usize::MAX` is no bound.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Extent {
    pub least: usize,
    pub most: usize,
}

impl Extent {
    pub fn then(self, next: Extent) -> Extent {
        Extent {
            least: self.least.saturating_add(next.least),
            most: self.most.saturating_add(next.most),
        }
    }

    pub fn or(self, other: Extent) -> Extent {
        Extent { least: self.least.min(other.least), most: self.most.max(other.most) }
    }
}

impl Node {
    /// The region that it is from end to end.
    pub fn whole_region(&self) -> Option<usize> {
        match self {
            Node::Enclosed(region, _) => Some(*region),
            Node::Labelled(_, node) => node.whole_region(),
            Node::Sequence(nodes) if nodes.len() == 1 => nodes[0].whole_region(),
            _ => None,
        }
    }

    /// Whether it has this region as a whole, at any depth.
    pub fn encloses(&self, region: usize) -> bool {
        match self {
            Node::Token(_) | Node::Gap(..) => false,
            Node::Enclosed(own, node) => *own == region || node.encloses(region),
            Node::Labelled(_, node) | Node::Repeated { node, .. } => node.encloses(region),
            Node::Sequence(nodes) | Node::Either(nodes) => {
                nodes.iter().any(|node| node.encloses(region))
            }
        }
    }

    pub fn extent(&self) -> Extent {
        match self {
            Node::Token(_) => Extent { least: 1, most: 1 },
            Node::Gap(..) => Extent::default(),
            Node::Labelled(_, node) | Node::Enclosed(_, node) => node.extent(),
            Node::Sequence(nodes) => {
                nodes.iter().map(Node::extent).fold(Extent::default(), Extent::then)
            }
            Node::Either(nodes) => {
                nodes.iter().map(Node::extent).reduce(Extent::or).unwrap_or_default()
            }
            Node::Repeated { node, least, most } => {
                let (each, most) = (node.extent(), most.map_or(usize::MAX, |most| most as usize));
                Extent {
                    least: each.least.saturating_mul(*least as usize),
                    most: each.most.saturating_mul(most),
                }
            }
        }
    }
}
