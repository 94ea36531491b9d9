//! Finds, among many match points, those that may stand near one.

use std::rc::Rc;

use foldhash::HashMap;
use tequyla_index::{Document, stop};

use super::{Flow, Machine, identity};
use crate::algebra::{Expr, Slot};
use crate::data::Item;

/// A document, a context, and the number of a word.
type Place<'i> = (Document<'i>, u32, u64);

/// The match points of some rows.
#[derive(Default)]
pub(super) struct Places<'i> {
    /// The rows of those in the main text, by the places of their first words.
    placed: Vec<(Place<'i>, usize)>,
    /// The most words by which one of them ends after it starts.
    longest: u64,
    /// The rows of those in other readings, by their documents, and of those in strings.
    others: HashMap<Option<Document<'i>>, Vec<usize>>,
}

/// The place of its first word, and the number of its last.
fn place_of<'i>(item: &Item<'i>) -> Option<(Place<'i>, u64)> {
    let Item::Point(point) = item else { return None };
    let hit = point.hit()?;
    let (context, words) = hit.place_in_main_text()?;
    Some(((hit.document(), context, (*words.start()).into()), (*words.end()).into()))
}

impl<'i> Places<'i> {
    pub fn push(&mut self, item: &Item<'i>, row: usize) {
        let item = item.original();
        if let Some((place, last)) = place_of(item) {
            self.longest = self.longest.max(last.saturating_sub(place.2));
            self.placed.push((place, row));
        } else if let Item::Point(_) = item {
            self.others.entry(item.home()).or_default().push(row);
        }
    }

    /// To be called after the last `push`.
    pub fn sort(&mut self) {
        self.placed.sort_by(stop::stepping(Ord::cmp));
    }

    /// Adds every row that has a point at most so many words from the item, and perhaps others.
    pub fn near(&self, item: &Item<'i>, words: u64, rows: &mut Vec<usize>) {
        let item = item.original();
        rows.extend(self.others.get(&item.home()).into_iter().flatten());
        let (from, to) = match (place_of(item), item.home()) {
            (Some(((document, context, first), last)), _) => (
                (document, context, first.saturating_sub(words).saturating_sub(self.longest)),
                (document, context, last.saturating_add(words)),
            ),
            // Another reading has other words between them.
            (None, Some(document)) => ((document, 0, 0), (document, u32::MAX, u64::MAX)),
            (None, None) => return,
        };
        let rest = self.placed[self.placed.partition_point(|(place, _)| *place < from)..].iter();
        rows.extend(rest.take_while(|(place, _)| *place <= to).map(|(_, row)| row));
    }
}

/// The items of a forest, each a row of its own.
pub(super) struct Points<'i> {
    items: Rc<Vec<Item<'i>>>,
    places: Places<'i>,
}

impl<'i> Points<'i> {
    /// Those that are at most so many words from the item, and perhaps others.
    pub fn near(&self, item: &Item<'i>, words: u64) -> impl Iterator<Item = &Item<'i>> {
        let mut rows = Vec::new();
        self.places.near(item, words, &mut rows);
        stop::steps(rows.len());
        rows.into_iter().map(|row| &self.items[row])
    }
}

impl<'i> Machine<'_, 'i> {
    /// The items of an expression, which are sorted again only when one of these variables has changed.
    pub(super) fn points(&mut self, expr: &Expr<'i>, depends: &[Slot]) -> Flow<Rc<Points<'i>>> {
        let make = |machine: &mut Self| {
            let (items, mut places) = (machine.forest(expr)?, Places::default());
            items.iter().enumerate().for_each(|(row, item)| places.push(item, row));
            places.sort();
            Ok(Points { items, places })
        };
        self.remembered(|machine| &mut machine.points, identity(expr), depends, make)
    }
}
