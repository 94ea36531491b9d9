//! Match points.

use std::cmp::Ordering;
use std::rc::Rc;

use tequyla_index::{Element, Hit, Occurrence, Reader, Result, Unit};

use super::{Item, New, Text};
use crate::algebra::Label;

pub(crate) const MATCH_NAMESPACE: &str = "http://tequyla.di.unipi.it";

#[derive(Debug)]
pub(crate) enum Point<'i> {
    /// With the element that it was sought in.
    Indexed(Hit<'i>, Element<'i>),
    Scanned(Rc<Scanned<'i>>, Occurrence),
}

/// One context of an attribute, a string or a new element.
#[derive(Debug)]
pub(crate) struct Scanned<'i> {
    pub owner: Item<'i>,
    /// Tells apart owners that are no nodes; zero for one that is.
    pub serial: u64,
    /// Its number among the owner's contexts.
    pub number: usize,
    pub text: Text<'i>,
}

impl<'i> Point<'i> {
    pub fn hit(&self) -> Option<&Hit<'i>> {
        if let Point::Indexed(hit, _) = self { Some(hit) } else { None }
    }

    pub(super) fn order(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Point::Indexed(one, _), Point::Indexed(other, _)) => one.cmp(other),
            (Point::Scanned(one, at), Point::Scanned(other, other_at)) => {
                let key = |context: &Scanned, at: &Occurrence| {
                    (context.serial, context.number, at.bytes().start, at.bytes().end)
                };
                one.owner.order(&other.owner).then(key(one, at).cmp(&key(other, other_at)))
            }
            _ => self.hit().is_none().cmp(&other.hit().is_none()),
        }
    }

    /// In words, if the two share a context.
    pub fn distance(&self, other: &Self) -> Option<u32> {
        match (self, other) {
            (Point::Indexed(one, _), Point::Indexed(other, _)) => one.distance(other, Unit::Words),
            (Point::Scanned(one, at), Point::Scanned(other, other_at)) => {
                let shared = one.owner.order(&other.owner).is_eq()
                    && one.number == other.number
                    && *one.text == *other.text;
                shared.then(|| at.distance(other_at, Unit::Words))
            }
            _ => None,
        }
    }

    /// As a reader sees it.
    pub fn text(&self, reader: &mut Reader<'i>) -> Result<String> {
        match self {
            Point::Indexed(hit, _) => reader.text(hit),
            Point::Scanned(context, at) => {
                Ok(context.text.get(at.bytes()).unwrap_or_default().to_owned())
            }
        }
    }

    /// The node in which it starts.
    pub fn node(&self) -> Option<Item<'i>> {
        match self {
            Point::Indexed(hit, _) => Some(Item::Element(hit.element())),
            Point::Scanned(context, _) => Some(context.owner.clone()).filter(Item::is_node),
        }
    }

    /// Its four children. A scanned one names no document, since it counts within its own string.
    pub(super) fn fields(&self, reader: &mut Reader<'i>) -> Result<Vec<Item<'i>>> {
        let (document, start, end, word) = match self {
            Point::Indexed(hit, _) => {
                let point = reader.match_point(hit)?;
                (point.document, point.start, point.end, point.word)
            }
            Point::Scanned(context, at) => {
                let characters =
                    |end: usize| context.text.get(..end).unwrap_or_default().chars().count() as u32;
                ("", characters(at.bytes().start) + 1, characters(at.bytes().end), at.word())
            }
        };
        let number = |name, value: u32| element(name, vec![Item::Number(value.into())], 0);
        Ok(vec![
            element("document", vec![Item::Text(Text::Stored(document))], 0),
            number("start", start),
            number("end", end),
            number("word", word),
        ])
    }
}

/// What stands for so many match points of one document: their child `document`, and their `count`.
pub(crate) fn tally(document: &str, count: u64, serial: u64) -> Item<'_> {
    let document = element("document", vec![Item::Text(Text::Stored(document))], 0);
    let count = element("count", vec![Item::Number(count as f64)], 0);
    element("tally", vec![document, count], serial)
}

fn element<'i>(name: &str, content: Vec<Item<'i>>, serial: u64) -> Item<'i> {
    let name = Label { qualified: name.into(), namespace: "".into() };
    let (mut height, mut size) = (1, 1);
    for item in &content {
        let (own_height, own_size) =
            if let Item::New(new) = item { (new.height, new.size) } else { (0, 1) };
        (height, size) = (height.max(own_height + 1), size + own_size);
    }
    Item::New(Rc::new(New { serial, name, attributes: Vec::new(), content, height, size }))
}
