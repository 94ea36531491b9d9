//! One item of a forest, and the order of nodes.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Deref;
use std::rc::Rc;

use tequyla_index::stop;
use tequyla_index::{Attribute, Document, Element};

use super::Point;
use crate::algebra::Label;

/// So many bytes of a string count as one item against the limit.
pub(crate) const BYTES_PER_ITEM: usize = 16;

#[derive(Debug, Clone)]
pub(crate) enum Item<'i> {
    Element(Element<'i>),
    Attribute(Attribute<'i>),
    Point(Rc<Point<'i>>),
    New(Rc<New<'i>>),
    /// Met only within an [`Inner`].
    NewAttribute(Rc<NewAttribute>),
    Inner(Rc<Inner<'i>>),
    Text(Text<'i>),
    /// A string from `textof()`. Whatever it is compared with is normalised too.
    Words(Text<'i>),
    Number(f64),
}

/// A string that is borrowed from the index where it can be.
#[derive(Debug, Clone)]
pub(crate) enum Text<'i> {
    Stored(&'i str),
    Shared(Rc<str>),
}

impl Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Text::Stored(text) => text,
            Text::Shared(text) => text,
        }
    }
}

impl<'i> From<Cow<'i, str>> for Text<'i> {
    fn from(text: Cow<'i, str>) -> Self {
        match text {
            Cow::Borrowed(text) => Text::Stored(text),
            Cow::Owned(text) => text.into(),
        }
    }
}

impl From<String> for Text<'_> {
    fn from(text: String) -> Self {
        Text::Shared(text.into())
    }
}

/// An element that a query built. It refers to its content, and copies nothing.
#[derive(Debug)]
pub(crate) struct New<'i> {
    /// Rises with each element built, and so orders them.
    pub serial: u64,
    pub name: Label,
    pub attributes: Vec<Rc<NewAttribute>>,
    pub content: Vec<Item<'i>>,
    /// The levels of new elements in it, and their number with their items, repeats included.
    pub height: usize,
    pub size: usize,
}

#[derive(Debug)]
pub(crate) struct NewAttribute {
    pub name: Label,
    pub value: Rc<str>,
}

/// A node within a new element or a match point. It has that place, whatever it is a copy of.
#[derive(Debug)]
pub(crate) struct Inner<'i> {
    pub parent: Item<'i>,
    /// Among the parent's attributes and then its children.
    pub position: usize,
    pub original: Item<'i>,
}

impl<'i> Item<'i> {
    pub fn is_node(&self) -> bool {
        !matches!(self, Item::Text(_) | Item::Words(_) | Item::Number(_))
    }

    /// What it is a copy of, or else itself.
    pub fn original(&self) -> &Item<'i> {
        if let Item::Inner(inner) = self { &inner.original } else { self }
    }

    /// The indexed document that it is a part of.
    pub fn home(&self) -> Option<Document<'i>> {
        match self {
            Item::Element(element) => Some(element.document()),
            Item::Attribute(attribute) => Some(attribute.element().document()),
            Item::Point(point) => point.hit().map(|hit| hit.document()),
            _ => None,
        }
    }

    /// Document order. Within a document, match points follow the nodes; what a query built follows
    /// every document. Strings and numbers come last, and have no order among themselves.
    pub fn order(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Item::Element(one), Item::Element(other)) => one.cmp(other),
            (Item::Inner(_), _) | (_, Item::Inner(_)) => {
                let ((one, one_path), (other, other_path)) = (self.place(), other.place());
                one.order(other).then_with(|| one_path.iter().rev().cmp(other_path.iter().rev()))
            }
            (Item::Point(one), Item::Point(other)) => one.order(other),
            (Item::New(one), Item::New(other)) => one.serial.cmp(&other.serial),
            _ => self.rank().cmp(&other.rank()),
        }
    }

    fn rank(&self) -> impl Ord + use<'i> {
        let home = self.home();
        match self {
            Item::Element(element) => (0, home, false, Some((*element, None))),
            Item::Attribute(attribute) => {
                (0, home, false, Some((attribute.element(), Some(*attribute))))
            }
            Item::Point(_) => (u8::from(home.is_none()), home, true, None),
            _ => (if self.is_node() { 2 } else { 3 }, None, false, None),
        }
    }

    /// The root of its tree, and the positions that lead up to it.
    fn place(&self) -> (&Item<'i>, Vec<usize>) {
        let (mut root, mut path) = (self, Vec::new());
        while let Item::Inner(inner) = root {
            path.push(inner.position);
            root = &inner.parent;
        }
        (root, path)
    }

    /// Puts items in document order, with each node once.
    pub fn sort_distinct(items: &mut Vec<Self>) {
        if !items.is_sorted_by(|one, other| one.order(other).is_lt()) {
            items.sort_by(stop::stepping(Item::order));
            items.dedup_by(|one, other| one.is_node() && one.order(other).is_eq());
        }
    }
}
