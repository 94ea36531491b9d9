//! The types of forests: regular expressions over the types of items.
//!
//! Recursion lies in the [`Universe`](super::universe::Universe), where an element's number leads to its content.

use std::rc::Rc;

use tequyla_index::Repetition;
use tequyla_index::stop;

/// A larger expression gives way to a repeated choice of its items, which covers it.
const MAX_SIZE: usize = 256;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Kind {
    Element(Node),
    /// Its owner, and its place among the owner's attributes.
    Attribute(Node, u32),
    /// A run of text within this element, as `text()` yields it.
    Run(Node),
    Text,
    /// The value of an element that is declared `EMPTY`.
    NoText,
    Number,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Node {
    pub id: u32,
    /// It lies within a new element, and so can have other ancestors than its grammar gives it.
    pub copied: bool,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) enum Type {
    #[default]
    Empty,
    Item(Kind),
    Sequence(Rc<[Type]>),
    Choice(Rc<[Type]>),
    Repeat(Rc<Type>, Repetition),
}

impl Type {
    /// One element that is no copy.
    pub fn element(id: u32) -> Type {
        Type::Item(Kind::Element(Node { id, copied: false }))
    }

    pub fn sequence(parts: impl IntoIterator<Item = Type>) -> Type {
        let mut all = Vec::new();
        for part in parts {
            match part {
                Type::Empty => {}
                Type::Sequence(inner) => all.extend_from_slice(&inner),
                other => all.push(other),
            }
        }
        if all.len() > 1 { Type::Sequence(all.into()) } else { all.pop().unwrap_or_default() }
    }

    pub fn choice(parts: impl IntoIterator<Item = Type>) -> Type {
        let (mut all, mut may_lack) = (Vec::new(), false);
        for part in parts {
            let options =
                if let Type::Choice(inner) = &part { inner } else { std::slice::from_ref(&part) };
            for option in options {
                stop::step();
                may_lack |= *option == Type::Empty;
                if *option != Type::Empty && (all.len() > MAX_SIZE || !all.contains(option)) {
                    all.push(option.clone());
                }
            }
        }
        let one =
            if all.len() > 1 { Type::Choice(all.into()) } else { all.pop().unwrap_or_default() };
        one.repeated(Repetition::new(may_lack, false))
    }

    pub fn repeated(self, repetition: Repetition) -> Type {
        match self {
            Type::Empty => self,
            _ if repetition == Repetition::Once => self,
            Type::Repeat(inner, own) => {
                let both = Repetition::new(
                    own.may_lack() || repetition.may_lack(),
                    own.may_repeat() || repetition.may_repeat(),
                );
                Type::Repeat(inner, both)
            }
            _ => Type::Repeat(Rc::new(self), repetition),
        }
    }

    /// Items of these kinds, in any order.
    pub fn any_of(mut kinds: Vec<Kind>, repetition: Repetition) -> Type {
        kinds.sort_unstable();
        kinds.dedup();
        match kinds[..] {
            [] => Type::Empty,
            [kind] => Type::Item(kind).repeated(repetition),
            _ => Type::Choice(kinds.into_iter().map(Type::Item).collect()).repeated(repetition),
        }
    }

    pub fn optional(self) -> Type {
        self.repeated(Repetition::Optional)
    }

    /// Any selection from its items, in any order.
    pub fn some(&self) -> Type {
        Type::any_of(self.kinds(), Repetition::new(true, self.repetition().may_repeat()))
    }

    /// Its items in any order, perhaps with repeats dropped.
    pub fn shuffled(&self) -> Type {
        Type::any_of(self.kinds(), self.repetition())
    }

    /// One of its items.
    pub fn one(&self) -> Type {
        Type::any_of(self.kinds(), Repetition::Once)
    }

    pub fn bounded(self) -> Type {
        if self.size() > MAX_SIZE { self.shuffled() } else { self }
    }

    fn parts(&self) -> &[Type] {
        match self {
            Type::Empty | Type::Item(_) => &[],
            Type::Sequence(parts) | Type::Choice(parts) => parts,
            Type::Repeat(inner, _) => std::slice::from_ref(inner),
        }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Type::size).sum::<usize>()
    }

    /// In order, each once.
    pub fn kinds(&self) -> Vec<Kind> {
        fn gather(part: &Type, all: &mut Vec<Kind>) {
            match part {
                Type::Item(kind) => all.push(*kind),
                _ => part.parts().iter().for_each(|part| gather(part, all)),
            }
        }
        let mut all = Vec::new();
        gather(self, &mut all);
        all.sort_unstable();
        all.dedup();
        all
    }

    /// Whether every forest of this type has an item that passes the test.
    pub fn always_has(&self, test: &mut impl FnMut(Kind) -> bool) -> bool {
        match self {
            Type::Empty => false,
            Type::Item(kind) => test(*kind),
            Type::Sequence(parts) => parts.iter().any(|part| part.always_has(test)),
            Type::Choice(parts) => parts.iter().all(|part| part.always_has(test)),
            Type::Repeat(inner, repetition) => !repetition.may_lack() && inner.always_has(test),
        }
    }

    /// How many items it has.
    pub fn repetition(&self) -> Repetition {
        Repetition::new(!self.always_has(&mut |_| true), self.may_repeat())
    }

    fn may_repeat(&self) -> bool {
        matches!(self, Type::Sequence(_))
            || matches!(self, Type::Repeat(_, repetition) if repetition.may_repeat())
            || self.parts().iter().any(Type::may_repeat)
    }

    /// With a forest in the place of each item.
    pub fn map(&self, replace: &mut impl FnMut(Kind) -> Type) -> Type {
        stop::step();
        match self {
            Type::Empty => Type::Empty,
            Type::Item(kind) => replace(*kind),
            Type::Sequence(parts) => Type::sequence(parts.iter().map(|part| part.map(replace))),
            Type::Choice(parts) => Type::choice(parts.iter().map(|part| part.map(replace))),
            Type::Repeat(inner, repetition) => inner.map(replace).repeated(*repetition),
        }
    }
}

impl Kind {
    pub fn is_node(self) -> bool {
        matches!(self, Kind::Element(_) | Kind::Attribute(..) | Kind::Run(_))
    }

    pub fn element(self) -> Option<Node> {
        if let Kind::Element(node) = self { Some(node) } else { None }
    }
}
