//! The hash join.
//!
//! What two items are compared as depends on both. So the table files each key under readings that
//! all its equals share, and every candidate is then compared in the ordinary way.

use std::cell::OnceCell;

use foldhash::HashMap;

use super::conditions::some;
use super::plans::Next;
use super::{Flow, Machine, Value, identity};
use crate::algebra::{Comparison, Join, Slot, live_slots};
use crate::data::{Atom, Operand};

type Rows<K> = HashMap<K, Vec<usize>>;

pub(super) struct Table<'i> {
    slots: Vec<Slot>,
    rows: Vec<(Vec<Operand<'i>>, Vec<Value<'i>>)>,
    by_words: Rows<String>,
    /// Made only when a number is involved, since it reads the text of every element.
    by_number: OnceCell<Rows<Atom<'i>>>,
    has_numbers: bool,
}

/// Normalising twice can drop a separator between Han letters, so none counts.
fn letters(words: &str) -> String {
    words.replace(' ', "")
}

impl<'p, 'i> Machine<'p, 'i> {
    pub(super) fn join(&mut self, join: &Join<'i>, next: Next<'_, 'p, 'i>) -> Flow {
        let table = self.remembered(
            |machine| &mut machine.tables,
            identity(join),
            &join.depends,
            |machine| machine.build(join),
        )?;
        let probes = self.operands(&join.probe)?;
        let mut candidates: Vec<usize> = Vec::new();
        for probe in &probes {
            for words in probe.words(&mut self.values)? {
                candidates.extend(table.by_words.get(&letters(words)).into_iter().flatten());
            }
            if (probe.is_number() || table.has_numbers)
                && let Some(number) = probe.number(&mut self.values)?
            {
                candidates.extend(
                    self.by_number(&table)?.get(&Atom::Number(number)).into_iter().flatten(),
                );
            }
        }
        candidates.sort_unstable();
        candidates.dedup();
        for (keys, tuple) in candidates.into_iter().map(|row| &table.rows[row]) {
            if some(&probes, |probe| {
                some(keys, |key| Ok(probe.compare(Comparison::Equal, key, &mut self.values)?))
            })? {
                self.restore(&table.slots, tuple.iter().cloned())?;
                next(self)?;
            }
        }
        Ok(())
    }

    fn build(&mut self, join: &Join<'i>) -> Flow<Table<'i>> {
        let slots = live_slots(&join.right);
        let mut table = Table {
            slots,
            rows: Vec::new(),
            by_words: Rows::default(),
            by_number: OnceCell::new(),
            has_numbers: false,
        };
        self.tuples(&join.right, &mut |machine| {
            let tuple = machine.tuple(&table.slots);
            let keys = machine.operands(&join.key)?;
            for key in &keys {
                table.has_numbers |= key.is_number();
                for words in key.words(&mut machine.values)? {
                    table.by_words.entry(letters(words)).or_default().push(table.rows.len());
                }
            }
            table.rows.push((keys, tuple));
            machine.guard.holding(table.rows.len() * (4 + table.slots.len()))
        })?;
        Ok(table)
    }

    fn by_number<'t>(&mut self, table: &'t Table<'i>) -> Flow<&'t Rows<Atom<'i>>> {
        if let Some(rows) = table.by_number.get() {
            return Ok(rows);
        }
        let mut rows = Rows::default();
        for (row, (keys, _)) in table.rows.iter().enumerate() {
            self.guard.tick()?;
            for key in keys {
                if let Some(number) = key.number(&mut self.values)? {
                    rows.entry(Atom::Number(number)).or_default().push(row);
                }
            }
        }
        Ok(table.by_number.get_or_init(|| rows))
    }
}
