//! Joins: the tuples of the right branch are kept, and filed by their keys or by their places.

use super::distances::Places;
use super::equals::Keys;
use super::plans::Next;
use super::{Flow, Machine, Value, identity};
use crate::algebra::{Join, Slot, live_slots};
use crate::data::Operand;

#[derive(Default)]
pub(super) struct Table<'i> {
    slots: Vec<Slot>,
    /// One row after another, each with a value for each slot.
    values: Vec<Value<'i>>,
    /// A join uses one of these two.
    keys: Keys<'i>,
    places: Places<'i>,
}

impl<'p, 'i> Machine<'p, 'i> {
    pub(super) fn join(&mut self, join: &Join<'i>, next: Next<'_, 'p, 'i>) -> Flow {
        let table = self.remembered(
            |machine| &mut machine.tables,
            identity(join),
            &join.depends,
            |machine| machine.build(join),
        )?;
        let mut rows: Vec<usize> = Vec::new();
        self.each(&join.probe, &mut |machine, item| {
            let before = rows.len();
            if let Some(words) = join.within {
                table.places.near(&item, words, &mut rows);
            } else {
                table.keys.any_rows(&Operand::new(item), &mut machine.values, |equal| {
                    rows.extend(equal);
                    false
                })?;
            }
            machine.guard.spend(1 + rows.len() - before)
        })?;
        rows.sort_unstable();
        rows.dedup();
        let width = table.slots.len();
        rows.into_iter().try_for_each(|row| {
            self.restore(&table.slots, table.values[row * width..][..width].iter().cloned())?;
            next(self)
        })
    }

    fn build(&mut self, join: &Join<'i>) -> Flow<Table<'i>> {
        let mut table = Table { slots: live_slots(&join.right), ..Table::default() };
        let mut row = 0;
        self.tuples(&join.right, &mut |machine| {
            table.values.extend(table.slots.iter().map(|&slot| machine.bound[slot].clone()));
            machine.each(&join.key, &mut |_, item| {
                match join.within {
                    Some(_) => table.places.push(&item, row),
                    None => table.keys.push(Operand::new(item), row),
                }
                Ok(())
            })?;
            row += 1;
            machine.guard.holding(row * (4 + table.slots.len()))
        })?;
        table.places.sort();
        Ok(table)
    }
}
