//! Rules that keep loops from repeating work, and from carrying what nobody reads.

use super::each_plan;
use crate::algebra::{Axis, Expr, Filter, Operator, Program, Slot, Test, Variable, live_slots};

/// `GroupBy` and `Sort` hold all their tuples, so they get only the variables that are used later.
pub(super) fn project_unused_variables(program: &mut Program) {
    each_plan(program, |plan, output, _| {
        let mut used = output.free();
        for at in (0..plan.len()).rev() {
            used.extend(Operator::free_in(&plan[at..=at]));
            match &mut plan[at] {
                Operator::GroupBy { forests, .. } => {
                    forests.retain(|(_, forest)| used.contains(forest));
                    used.extend(forests.iter().map(|(slot, _)| slot));
                }
                Operator::Sort(_) => {}
                _ => continue,
            }
            let live = live_slots(&plan[..at]);
            if !live.iter().all(|slot| used.contains(slot)) {
                plan.insert(
                    at,
                    Operator::Projection(
                        live.into_iter().filter(|slot| used.contains(slot)).collect(),
                    ),
                );
            }
        }
    });
}

/// What uses no variable of the loop around it is evaluated once, when it is first needed.
pub(super) fn take_invariants_out_of_loops(program: &mut Program) {
    hoist(&mut program.root, Vec::new(), &program.variables);
}

fn hoist(expr: &mut Expr, mut loops: Vec<Slot>, variables: &[Variable]) {
    let free = expr.free();
    let is_invariant = loops.last().is_some_and(|innermost| free.last() < Some(innermost));
    let is_costly = matches!(
        expr,
        Expr::Path(..)
            | Expr::Filter(..)
            | Expr::Return(..)
            | Expr::Set(..)
            | Expr::Count(..)
            | Expr::Contains(_)
            | Expr::Call(..)
            | Expr::Primitive(..)
            | Expr::Greatest(_)
    );
    let hoisted = is_invariant && is_costly && !expr.creates(variables);
    if hoisted {
        loops.retain(|slot| Some(slot) <= free.last());
    }
    // A count from lengths never evaluates its input.
    if !matches!(expr, Expr::Count(_, counting) if *counting != crate::algebra::Counting::Items) {
        for (own, child) in expr.children_mut() {
            hoist(child, [&loops[..], &own].concat(), variables);
        }
    }
    if hoisted {
        *expr = Expr::Once(free.into_iter().collect(), Box::new(expr.take()));
    }
}

/// `[../speaker != "HAMLET"]` is tested once for all the lines of a speech.
pub(super) fn test_each_parent_once(program: &mut Program) {
    program.root.rewrite(&mut |expr| {
        let Expr::Path(_, steps) = expr else { return };
        for filter in steps.iter_mut().flat_map(|step| &mut step.filters) {
            let Filter::Condition(slot, condition) = filter else { continue };
            let mut others = condition.free();
            if others.remove(slot) && asks_only_of_parent(condition, *slot) {
                let others = others.into_iter().collect();
                *condition =
                    Test::OfParent { slot: *slot, others, condition: condition.take() }.into();
            }
        }
    });
}

fn asks_only_of_parent(expr: &Expr, slot: Slot) -> bool {
    let is_variable = |expr: &Expr| matches!(expr, Expr::Variable(own) if *own == slot);
    let climbs = matches!(expr, Expr::Path(start, steps)
        if is_variable(start) && steps.first().is_some_and(|step| matches!(step.axis, Axis::Parent)));
    // The start of a path is its first child.
    let mut rest = expr.children().into_iter().skip(usize::from(climbs));
    !is_variable(expr) && rest.all(|(_, child)| asks_only_of_parent(child, slot))
}
