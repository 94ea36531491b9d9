//! Tests conditions.

use foldhash::HashMap;
use tequyla_index::Element;

use super::{Flow, Machine, identity, with_room};
use crate::algebra::{Amount, Axis, Expr, Slot, Step, Test};
use crate::data::{Item, Operand};

/// By the address of a condition on a parent: the last parent and versions of the other variables, and the verdict.
pub(super) type Verdicts<'i> = HashMap<usize, ((Option<Element<'i>>, Vec<u64>), bool)>;

impl<'i> Machine<'_, 'i> {
    pub(super) fn holds(&mut self, condition: &Expr<'i>) -> Flow<bool> {
        self.guard.tick()?;
        match condition {
            Expr::Test(test) => with_room(|| self.test(test)),
            Expr::Contains(contains) if let Some(verdict) = self.semi_join(contains) => Ok(verdict),
            Expr::Path(start, steps) if let Some(has) = self.has_attribute(start, steps) => Ok(has),
            forest => self.any(forest, |_, _| Ok(true)),
        }
    }

    fn any(
        &mut self,
        forest: &Expr<'i>,
        mut test: impl FnMut(&mut Self, Item<'i>) -> Flow<bool>,
    ) -> Flow<bool> {
        self.each_while(forest, |machine, item| Ok(!test(machine, item)?))
    }

    fn test(&mut self, test: &Test<'i>) -> Flow<bool> {
        match test {
            Test::All(parts) => Ok(!some(parts, |part| Ok(!self.holds(part)?))?),
            Test::Any(parts) => some(parts, |part| self.holds(part)),
            Test::OfParent { slot, others, condition } => self.of_parent(*slot, others, condition),
            Test::Not(part) => Ok(!self.holds(part)?),
            Test::Compare(comparison, [left, right]) => {
                let others = self.operands(right)?;
                self.any(left, |machine, item| {
                    machine.guard.spend(others.len())?;
                    let one = Operand::new(item);
                    some(&others, |other| {
                        Ok(one.compare(*comparison, other, &mut machine.values)?)
                    })
                })
            }
            Test::Among([probe, keys], depends) => {
                let keys = self.hashed(keys, depends)?;
                self.any(probe, |machine, item| keys.has(&Operand::new(item), &mut machine.values))
            }
            Test::Near { nearness, point, pattern, range, span } => {
                let patterns = self.patterns(pattern)?;
                self.any(point, |machine, item| match item.original() {
                    Item::Point(point) => Ok(patterns.iter().any(|sought| {
                        if point.hit().is_none() {
                            machine.doubt_tokens(sought, span);
                        }
                        machine.is_near(point, *nearness, sought, range)
                    })),
                    _ => Ok(false),
                })
            }
            Test::Distance([left, right @ Expr::Once(depends, _)], range, _) => {
                let (others, words) = (self.points(right, depends)?, *range.0.end());
                self.any(left, |_, one| {
                    Ok(others.near(&one, words).any(|other| is_at_distance(&one, other, range)))
                })
            }
            Test::Distance([left @ Expr::Once(depends, _), right], range, _) => {
                let (ones, words) = (self.points(left, depends)?, *range.0.end());
                self.any(right, |_, other| {
                    Ok(ones.near(&other, words).any(|one| is_at_distance(one, &other, range)))
                })
            }
            Test::Distance([left, right], range, _) => {
                let others = self.forest(right)?;
                self.any(left, |machine, one| {
                    machine.guard.spend(others.len())?;
                    Ok(others.iter().any(|other| is_at_distance(&one, other, range)))
                })
            }
            Test::Precedes([left, right], _) => {
                let others = self.forest(right)?;
                self.any(left, |machine, one| {
                    machine.guard.spend(others.len())?;
                    Ok(others.iter().any(|other| one.precedes(other)))
                })
            }
            Test::Times(matches, Amount(range)) => {
                let decisive =
                    if *range.end() == u64::MAX { *range.start() } else { range.end() + 1 };
                let mut count = 0;
                self.each_while(matches, |_, _| {
                    count += 1;
                    Ok(count < decisive)
                })?;
                Ok(range.contains(&count))
            }
        }
    }

    fn of_parent(&mut self, slot: Slot, others: &[Slot], condition: &Expr<'i>) -> Flow<bool> {
        let [Item::Element(element)] = self.bound[slot].items() else {
            return self.holds(condition);
        };
        let case = (element.parent(), others.iter().map(|&slot| self.versions[slot]).collect());
        if let Some((last, verdict)) = self.verdicts.get(&identity(condition))
            && *last == case
        {
            return Ok(*verdict);
        }
        let verdict = self.holds(condition)?;
        self.verdicts.insert(identity(condition), (case, verdict));
        Ok(verdict)
    }

    /// Whether an element has an attribute, with no forest made. `None` for any other case.
    fn has_attribute(&self, start: &Expr<'i>, steps: &[Step<'i>]) -> Option<bool> {
        let (Expr::Variable(slot), [Step { axis: Axis::Attribute, name: Some(test), filters, .. }]) =
            (start, steps)
        else {
            return None;
        };
        let ([Item::Element(element)], []) = (self.bound[*slot].items(), &filters[..]) else {
            return None;
        };
        let mut named = element.attributes_named(&test.name);
        Some(named.any(|attribute| test.admits_namespace(|| attribute.namespace())))
    }

    pub(super) fn operands(&mut self, expr: &Expr<'i>) -> Flow<Vec<Operand<'i>>> {
        Ok(self.collect(expr)?.into_iter().map(Operand::new).collect())
    }
}

pub(super) fn some<T>(
    parts: impl IntoIterator<Item = T>,
    mut test: impl FnMut(T) -> Flow<bool>,
) -> Flow<bool> {
    for part in parts {
        if test(part)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn is_at_distance<'i>(one: &Item<'i>, other: &Item<'i>, Amount(range): &Amount) -> bool {
    let (Item::Point(one), Item::Point(other)) = (one.original(), other.original()) else {
        return false;
    };
    one.distance(other).is_some_and(|distance| range.contains(&distance.into()))
}
