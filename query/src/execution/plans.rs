//! Runs the operators on tuples. A tuple is the state of the machine's variables.

use std::rc::Rc;

use foldhash::HashMap;

use tequyla_index::stop;

use super::{Flow, Halt, Machine, Value, with_room};
use crate::algebra::{Binding, Expr, Operator, Slot, live_slots};
use crate::data::{Atom, Item, Values};

pub(super) type Next<'s, 'p, 'i> = &'s mut dyn FnMut(&mut Machine<'p, 'i>) -> Flow;
type Key<'i> = Vec<Atom<'i>>;
type Reading<'i> = fn(&mut Values<'i>, &Item<'i>) -> tequyla_index::Result<Key<'i>>;

impl<'p, 'i> Machine<'p, 'i> {
    /// Calls `next` with each tuple bound, in the order of nested iteration.
    pub(super) fn tuples(&mut self, plan: &[Operator<'i>], next: Next<'_, 'p, 'i>) -> Flow {
        let Some((last, input)) = plan.split_last() else { return next(self) };
        with_room(|| match last {
            Operator::DJoin(bindings) => {
                self.tuples(input, &mut |machine| machine.bind_all(bindings, next))
            }
            Operator::Join(join) => self.tuples(input, &mut |machine| machine.join(join, next)),
            Operator::Selection(condition) => self.tuples(input, &mut |machine| {
                if machine.holds(condition)? { next(machine) } else { Ok(()) }
            }),
            Operator::Projection(_) => self.tuples(input, next),
            Operator::GroupBy { keys, forests } => self.group(input, keys, forests, next),
            Operator::Sort(keys) => self.sort(input, keys, next),
            Operator::Limit(0) => Ok(()),
            Operator::Limit(limit) => {
                let mut done = 0;
                let flow = self.tuples(input, &mut |machine| {
                    next(machine)?;
                    done += 1;
                    if done == *limit { Err(Halt::Enough) } else { Ok(()) }
                });
                if done == *limit { Ok(()) } else { flow }
            }
        })
    }

    fn bind_all(&mut self, bindings: &[Binding<'i>], next: Next<'_, 'p, 'i>) -> Flow {
        let Some((Binding { slot, iterates, source }, rest)) = bindings.split_first() else {
            return next(self);
        };
        let mut go_on = |machine: &mut Self, value| {
            machine.guard.tick()?;
            machine.bind(*slot, value);
            with_room(|| machine.bind_all(rest, next))
        };
        if *iterates {
            return self.each(source, &mut |machine, item| go_on(machine, Value::One(item)));
        }
        let forest = self.forest(source)?;
        go_on(self, Value::Many(forest))
    }

    pub(super) fn tuple(&self, slots: &[Slot]) -> Vec<Value<'i>> {
        slots.iter().map(|&slot| self.bound[slot].clone()).collect()
    }

    pub(super) fn restore(
        &mut self,
        slots: &[Slot],
        tuple: impl IntoIterator<Item = Value<'i>>,
    ) -> Flow {
        slots.iter().zip(tuple).for_each(|(&slot, value)| self.bind(slot, value));
        self.guard.tick()
    }

    fn keys<'e>(
        &mut self,
        keys: impl Iterator<Item = &'e Expr<'i>>,
        reading: Reading<'i>,
    ) -> Flow<Vec<Key<'i>>>
    where
        'i: 'e,
    {
        let key = |expr| {
            let mut key = Vec::new();
            self.each(expr, &mut |machine, item| {
                key.extend(reading(&mut machine.values, &item)?);
                Ok(())
            })?;
            Ok(key)
        };
        keys.map(key).collect()
    }

    /// Groups come in the order of their first tuples.
    fn group(
        &mut self,
        input: &[Operator<'i>],
        keys: &[(Slot, Expr<'i>)],
        forests: &[(Slot, Slot)],
        next: Next<'_, 'p, 'i>,
    ) -> Flow {
        let mut places: HashMap<Vec<Key>, usize> = HashMap::default();
        let (mut groups, mut held): (Vec<Vec<Vec<Item>>>, _) = (Vec::new(), 0);
        self.tuples(input, &mut |machine| {
            let key = machine.keys(keys.iter().map(|(_, key)| key), Values::atoms)?;
            let place = *places.entry(key).or_insert_with_key(|key| {
                let values =
                    key.iter().map(|atoms| atoms.iter().cloned().map(Item::from).collect());
                groups.push(forests.iter().map(|_| Vec::new()).chain(values).collect());
                groups.len() - 1
            });
            for (forest, (slot, _)) in groups[place].iter_mut().zip(forests) {
                forest.extend_from_slice(machine.bound[*slot].items());
                held += machine.bound[*slot].items().len();
            }
            machine.guard.holding(held + groups.len())
        })?;
        let slots: Vec<Slot> =
            forests.iter().map(|pair| pair.1).chain(keys.iter().map(|key| key.0)).collect();
        groups.into_iter().try_for_each(|group| {
            self.restore(&slots, group.into_iter().map(|forest| Value::Many(Rc::new(forest))))?;
            next(self)
        })
    }

    /// Tuples with equal keys keep their order. An empty key comes first.
    fn sort(
        &mut self,
        input: &[Operator<'i>],
        keys: &[(Expr<'i>, bool)],
        next: Next<'_, 'p, 'i>,
    ) -> Flow {
        let slots = live_slots(input);
        let mut rows = Vec::new();
        self.tuples(input, &mut |machine| {
            let tuple = machine.tuple(&slots);
            rows.push((machine.keys(keys.iter().map(|(key, _)| key), Values::sort_keys)?, tuple));
            machine.guard.holding(rows.len() * (1 + keys.len() + slots.len()))
        })?;
        rows.sort_by(|(one, _), (other, _)| {
            stop::step();
            let orders = one.iter().zip(other).zip(keys).map(|((one, other), (_, descending))| {
                if *descending { other.cmp(one) } else { one.cmp(other) }
            });
            orders.reduce(std::cmp::Ordering::then).unwrap_or(std::cmp::Ordering::Equal)
        });
        rows.into_iter()
            .try_for_each(|(_, tuple)| self.restore(&slots, tuple).and_then(|()| next(self)))
    }
}
