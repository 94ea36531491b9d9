//! The tokens at which a match can start: those just before a place of its driver.

use super::driver::Driver;
use super::run::{Resolved, Runner};
use super::syntax::{Extent, Node};
use super::table::Table;
use super::test::Cover;
use crate::offset::sorted;
use crate::stop;

pub(super) struct Starts {
    /// In order, the places of the driver, and maybe more. `None` stands for every token.
    places: Option<Vec<u32>>,
    tokens: u32,
    /// The driver passes one of these; there is none if there is no driver.
    conditions: Vec<usize>,
    before: Extent,
}

impl Starts {
    pub fn of(node: &Node, covers: &[Option<Cover>], table: Table) -> Self {
        let (driver, tokens) = (Driver::of(node, covers), table.len());
        let places = match (&driver, table) {
            (Some(driver), Table::Marked(_, marked)) => Some(driver.cover.marked_tokens(marked)),
            _ => None,
        };
        let places =
            places.map(|places| if places.is_sorted() { places } else { sorted(places, tokens) });
        let (conditions, before) = driver.map(|it| (it.conditions, it.before)).unwrap_or_default();
        Starts { places, tokens, conditions, before }
    }

    /// Each start is handed over once, in order.
    #[inline]
    pub fn for_each(
        &self,
        runner: &mut Runner,
        resolved: &Resolved,
        mut visit: impl FnMut(&mut Runner, u32),
    ) {
        let (mut untried, edges) = (0, &resolved.bounds.edges);
        let mut at_place = |place: u32| {
            stop::step();
            let drives = self.conditions.is_empty()
                || self.conditions.iter().any(|&it| runner.passes(it, place));
            let Some(last) = (place as usize).checked_sub(self.before.least).filter(|_| drives)
            else {
                return;
            };
            let floor = (place as usize).saturating_sub(self.before.most).max(untried);
            let first =
                (floor..=place as usize).rev().find(|&gap| edges.contains(gap)).unwrap_or(floor);
            (first..=last).for_each(|start| visit(runner, start as u32));
            untried = untried.max(last + 1);
        };
        match &self.places {
            Some(places) => {
                places.iter().copied().filter(|&place| place < self.tokens).for_each(at_place)
            }
            None => (0..self.tokens).for_each(&mut at_place),
        }
    }
}
