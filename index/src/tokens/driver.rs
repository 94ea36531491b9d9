//! Picks the rarest token that every match of a sequence must have, wherever it stands.

use super::syntax::{Extent, Node};
use super::test::Cover;

/// Each start that must be tried before a place costs a little, up to about the length of a sentence.
const MOST_STARTS: usize = 16;

pub(super) struct Driver<'t> {
    /// The token passes one of these conditions,
    pub conditions: Vec<usize>,
    /// and so has one of these values.
    pub cover: Cover<'t>,
    /// How many tokens of the match stand before it.
    pub before: Extent,
}

impl<'t> Driver<'t> {
    /// `None` if no such token can be looked up. `covers` has one entry for each condition.
    pub fn of(node: &Node, covers: &[Option<Cover<'t>>]) -> Option<Self> {
        match node {
            &Node::Token(condition) => Some(Driver {
                conditions: vec![condition],
                cover: covers[condition].clone()?,
                before: Extent::default(),
            }),
            Node::Gap(..) | Node::Repeated { least: 0, .. } => None,
            Node::Labelled(_, node) | Node::Enclosed(_, node) | Node::Repeated { node, .. } => {
                Self::of(node, covers)
            }
            Node::Sequence(nodes) => {
                let mut passed = Extent::default();
                let drivers = nodes.iter().filter_map(|node| {
                    let before = passed;
                    passed = passed.then(node.extent());
                    Self::of(node, covers)
                        .map(|own| Driver { before: before.then(own.before), ..own })
                });
                drivers.min_by_key(Driver::cost)
            }
            Node::Either(nodes) => {
                let drivers = nodes.iter().map(|node| Self::of(node, covers));
                drivers.collect::<Option<Vec<_>>>()?.into_iter().reduce(Driver::or)
            }
        }
    }

    fn or(mut self, other: Self) -> Self {
        self.conditions.extend(other.conditions);
        Driver { cover: self.cover.with(other.cover), before: self.before.or(other.before), ..self }
    }

    fn cost(&self) -> u64 {
        self.cover.tokens * (1 + (self.before.most - self.before.least).min(MOST_STARTS) as u64)
    }
}
