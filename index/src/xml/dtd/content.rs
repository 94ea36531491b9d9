//! What an element may hold. `N` stands for an element: its name, or its number in a grammar.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The content that a declaration allows. It displays as in a DTD.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ContentModel<N = String> {
    /// Nothing at all.
    Empty,
    /// Text, and any declared element.
    Any,
    /// Text, and these elements in any order.
    Mixed(Vec<N>),
    /// Only elements, with white space between them.
    Children(Particle<N>),
}

/// A part of a content model, and how often it stands.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Particle<N = String> {
    /// What stands.
    pub term: Term<N>,
    /// How often.
    pub repetition: Repetition,
}

/// An element, or a group.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Term<N = String> {
    /// One element.
    Name(N),
    /// Each in turn. Also a group of one.
    Sequence(Vec<Particle<N>>),
    /// One of them.
    Choice(Vec<Particle<N>>),
}

/// The mark after a particle.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Repetition {
    /// No mark.
    Once,
    /// `?`
    Optional,
    /// `*`
    ZeroOrMore,
    /// `+`
    OneOrMore,
}

impl Repetition {
    /// The one that allows none, and more than one, as stated.
    pub fn new(may_lack: bool, may_repeat: bool) -> Self {
        match (may_lack, may_repeat) {
            (false, false) => Repetition::Once,
            (true, false) => Repetition::Optional,
            (true, true) => Repetition::ZeroOrMore,
            (false, true) => Repetition::OneOrMore,
        }
    }

    /// Whether it allows none.
    pub fn may_lack(self) -> bool {
        matches!(self, Repetition::Optional | Repetition::ZeroOrMore)
    }

    /// Whether it allows more than one.
    pub fn may_repeat(self) -> bool {
        matches!(self, Repetition::OneOrMore | Repetition::ZeroOrMore)
    }
}

impl<N> ContentModel<N> {
    /// The same model, with something else for each element.
    pub fn map<M>(&self, convert: &mut impl FnMut(&N) -> M) -> ContentModel<M> {
        match self {
            ContentModel::Empty => ContentModel::Empty,
            ContentModel::Any => ContentModel::Any,
            ContentModel::Mixed(names) => ContentModel::Mixed(names.iter().map(convert).collect()),
            ContentModel::Children(particle) => ContentModel::Children(particle.map(convert)),
        }
    }
}

impl<N> Particle<N> {
    fn map<M>(&self, convert: &mut impl FnMut(&N) -> M) -> Particle<M> {
        let term = match &self.term {
            Term::Name(name) => Term::Name(convert(name)),
            Term::Sequence(parts) => {
                Term::Sequence(parts.iter().map(|part| part.map(convert)).collect())
            }
            Term::Choice(parts) => {
                Term::Choice(parts.iter().map(|part| part.map(convert)).collect())
            }
        };
        Particle { term, repetition: self.repetition }
    }
}

impl<N: fmt::Display> fmt::Display for ContentModel<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ContentModel::Empty => f.write_str("EMPTY"),
            ContentModel::Any => f.write_str("ANY"),
            ContentModel::Mixed(names) => {
                f.write_str("(#PCDATA")?;
                names.iter().try_for_each(|name| write!(f, " | {name}"))?;
                f.write_str(if names.is_empty() { ")" } else { ")*" })
            }
            ContentModel::Children(lone @ Particle { term: Term::Name(_), .. }) => {
                write!(f, "({lone})")
            }
            ContentModel::Children(group) => group.fmt(f),
        }
    }
}

impl<N: fmt::Display> fmt::Display for Particle<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |parts: &[Self], separator| {
            parts.iter().map(Self::to_string).collect::<Vec<_>>().join(separator)
        };
        match &self.term {
            Term::Name(name) => name.fmt(f),
            Term::Sequence(parts) => write!(f, "({})", joined(parts, ", ")),
            Term::Choice(parts) => write!(f, "({})", joined(parts, " | ")),
        }?;
        f.write_str(match self.repetition {
            Repetition::Once => "",
            Repetition::Optional => "?",
            Repetition::ZeroOrMore => "*",
            Repetition::OneOrMore => "+",
        })
    }
}
