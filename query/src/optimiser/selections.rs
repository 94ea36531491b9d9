//! Rules that test each condition as early as its variables allow.

use super::each_plan;
use crate::algebra::{Binding, Expr, Filter, Operator, Program, live_slots};

/// One `path` for each variable, so that selections and joins can stand between them.
pub(super) fn split_input_filters(program: &mut Program) {
    each_plan(program, |plan, _, _| {
        for operator in std::mem::take(plan) {
            match operator {
                Operator::DJoin(bindings) => {
                    plan.extend(bindings.into_iter().map(|binding| Operator::DJoin(vec![binding])))
                }
                other => plan.push(other),
            }
        }
    });
}

/// Each part of a conjunction goes just after the last variable that it uses.
pub(super) fn move_selections_down(program: &mut Program) {
    each_plan(program, |plan, _, _| {
        for operator in std::mem::take(plan) {
            let Operator::Selection(condition) = operator else {
                plan.push(operator);
                continue;
            };
            for part in condition.conjuncts() {
                let free = part.free();
                let blocks = |operator: &Operator| match operator {
                    Operator::DJoin(_) => live_slots(std::slice::from_ref(operator))
                        .iter()
                        .any(|slot| free.contains(slot)),
                    other => !matches!(other, Operator::Selection(_)),
                };
                let earliest = plan.iter().rposition(blocks).map_or(0, |at| at + 1);
                let others = plan[earliest..]
                    .iter()
                    .take_while(|operator| matches!(operator, Operator::Selection(_)));
                plan.insert(earliest + others.count(), Operator::Selection(part));
            }
        }
    });
}

/// A condition on one variable alone becomes a filter on its path; with `contains`, a semi-join.
pub(super) fn move_selections_into_paths(program: &mut Program) {
    each_plan(program, |plan, _, _| {
        for operator in std::mem::take(plan) {
            let last_binding =
                plan.iter_mut().rfind(|operator| !matches!(operator, Operator::Selection(_)));
            if let (Operator::Selection(condition), Some(Operator::DJoin(bindings))) =
                (&operator, last_binding)
                && let [Binding { slot, iterates: true, source: Expr::Path(_, steps) }] =
                    &mut bindings[..]
                && condition.free().iter().eq([&*slot])
                && let Some(last) = steps.last_mut()
            {
                last.filters.push(Filter::Condition(*slot, condition.clone()));
            } else {
                plan.push(operator);
            }
        }
    });
}
