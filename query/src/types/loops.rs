//! The type of `from ... select`.

use tequyla_index::Repetition;

use super::checker::Checker;
use super::forest::Type;
use crate::Result;
use crate::algebra::{Binding, Expr, Operator};

impl<'i> Checker<'_, 'i> {
    pub fn plan(&mut self, plan: &mut [Operator<'i>], output: &mut Expr<'i>) -> Result<Type> {
        let count =
            plan.iter().take_while(|operator| matches!(operator, Operator::DJoin(_))).count();
        let (joins, clauses) = plan.split_at_mut(count);
        let filters = joins.iter_mut().filter_map(|join| {
            if let Operator::DJoin(bindings) = join { Some(bindings) } else { None }
        });
        let mut bindings: Vec<&mut Binding> = filters.flatten().collect();
        let keeps_tuples = clauses.iter().all(|clause| matches!(clause, Operator::Selection(_)));
        if keeps_tuples {
            return self
                .loops(&mut bindings, true, &mut |checker| checker.clauses(clauses, output));
        }
        let result =
            self.loops(&mut bindings, false, &mut |checker| checker.clauses(clauses, output))?;
        let is_cut = clauses.iter().any(|clause| {
            matches!(clause, Operator::Limit(0))
                || (matches!(clause, Operator::Limit(_)) && result.repetition().may_lack())
        });
        Ok(if is_cut { result.some() } else { result.shuffled() })
    }

    /// The result for one tuple.
    fn clauses(&mut self, clauses: &mut [Operator<'i>], output: &mut Expr<'i>) -> Result<Type> {
        let mut may_drop = false;
        for clause in clauses {
            match clause {
                Operator::Selection(condition) => {
                    may_drop = self.type_of(condition).map(|_| true)?
                }
                Operator::Sort(keys) => {
                    keys.iter_mut().try_for_each(|(key, _)| self.type_of(key).map(drop))?
                }
                Operator::GroupBy { keys, forests } => {
                    for (slot, key) in keys {
                        let key = self.type_of(key)?;
                        self.variables[*slot] = self.atoms(&key);
                    }
                    for (slot, forest) in forests {
                        self.variables[*forest] =
                            self.variables[*slot].clone().repeated(Repetition::OneOrMore);
                    }
                }
                _ => {}
            }
        }
        Ok(self.type_of(output)?.repeated(Repetition::new(may_drop, false)))
    }

    /// `by_kind` allows the body to be typed for each kind of item apart.
    fn loops(
        &mut self,
        bindings: &mut [&mut Binding<'i>],
        by_kind: bool,
        body: &mut dyn FnMut(&mut Self) -> Result<Type>,
    ) -> Result<Type> {
        let Some((binding, rest)) = bindings.split_first_mut() else { return body(self) };
        let source = self.type_of(&mut binding.source)?;
        let (slot, kinds) = (binding.slot, source.kinds());
        let mut result_for = |checker: &mut Self, value: Type| {
            checker.variables[slot] = value;
            checker.loops(rest, by_kind, body)
        };
        if !binding.iterates {
            return result_for(self, source);
        }
        if by_kind && (2..=self.spare_cases).contains(&kinds.len()) {
            self.spare_cases -= kinds.len();
            let results = kinds
                .iter()
                .map(|&kind| result_for(self, Type::Item(kind)))
                .collect::<Result<Vec<_>>>()?;
            return Ok(source
                .map(&mut |kind| results[kinds.partition_point(|&other| other < kind)].clone())
                .bounded());
        }
        let result = result_for(self, source.one())?;
        let fits = source.size() * result.size() < 1024;
        Ok(if fits {
            source.map(&mut |_| result.clone())
        } else {
            result.repeated(source.repetition())
        }
        .bounded())
    }
}
