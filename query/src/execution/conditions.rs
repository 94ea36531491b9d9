//! Tests conditions.

use super::{Flow, Machine, with_room};
use crate::algebra::{Amount, Expr, Test};
use crate::data::{Item, Operand};

impl<'i> Machine<'_, 'i> {
    pub(super) fn holds(&mut self, condition: &Expr<'i>) -> Flow<bool> {
        self.guard.tick()?;
        match condition {
            Expr::Test(test) => with_room(|| self.test(test)),
            Expr::Contains(contains) if let Some(verdict) = self.semi_join(contains) => Ok(verdict),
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
