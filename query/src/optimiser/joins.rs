//! Rules that turn an equality or a distance between two branches into a join.

use super::each_plan;
use crate::algebra::{
    Binding, Comparison, Expr, Filter, Join, Operator, Plan, Program, Slots, Test, Variable,
    live_slots,
};

/// The two sides of an equality, each way round.
fn sides<'e, 'i>(condition: &'e Expr<'i>) -> Vec<(&'e Expr<'i>, &'e Expr<'i>)> {
    match condition.as_test() {
        Some(Test::Compare(Comparison::Equal, [left, right])) => vec![(left, right), (right, left)],
        _ => Vec::new(),
    }
}

/// Whether `probe` changes in a loop in which these variables stay as they are.
pub(super) fn varies_faster(probe: &Slots, steady: &Slots) -> bool {
    probe.last() > steady.last()
}

/// `//person[@id = x]` becomes `from p in //person where p/@id = x select p`, for the next rule to join.
pub(super) fn unnest_correlated_filters(program: &mut Program) {
    program.root.rewrite(&mut |expr| {
        if let Some(unnested) = unnested(expr) {
            *expr = unnested;
        }
    });
}

fn unnested<'i>(expr: &Expr<'i>) -> Option<Expr<'i>> {
    let Expr::Path(start, steps) = expr else { return None };
    for (at, step) in steps.iter().enumerate().filter(|(_, step)| !step.has_positions()) {
        for (place, filter) in step.filters.iter().enumerate() {
            let Filter::Condition(slot, condition) = filter else { continue };
            let Some((_, probe)) = sides(condition)
                .into_iter()
                .find(|(key, probe)| key.free().iter().eq([slot]) && !probe.free().contains(slot))
            else {
                continue;
            };
            let mut before = steps[..=at].to_vec();
            before[at].filters.remove(place);
            // Other conditions that change with the probe wait until after the join.
            let waits = |filter: &mut Filter| {
                matches!(filter, Filter::Condition(own, other)
    if !varies_faster(&probe.free(), &(&other.free() - &Slots::from([*own]))))
            };
            let later: Vec<Filter> = before[at].filters.extract_if(.., waits).collect();
            let source = Expr::Path(start.clone(), before);
            if varies_faster(&probe.free(), &source.free()) {
                let binding = Binding { slot: *slot, iterates: true, source };
                let plan =
                    vec![Operator::DJoin(vec![binding]), Operator::Selection(condition.clone())];
                let joined = Expr::Return(plan, Box::new(Expr::Variable(*slot)));
                return Some(joined.filtered(later).then(steps[at + 1..].to_vec()));
            }
        }
    }
    None
}

/// The operators that feed one side of an equality, and do not depend on the other, become a hash table.
pub(super) fn hash_equalities(program: &mut Program) {
    each_plan(program, |plan, _, variables| {
        for operator in std::mem::take(plan) {
            let joined = matches!(&operator, Operator::Selection(condition)
                if sides(condition).into_iter().any(|(key, probe)| join(plan, key, probe, None, variables)));
            if !joined {
                plan.push(operator);
            }
        }
    });
}

/// So do those that feed one side of a distance: its match points are sorted by their places.
pub(super) fn merge_distances(program: &mut Program) {
    each_plan(program, |plan, _, variables| {
        for operator in std::mem::take(plan) {
            if let Operator::Selection(condition) = &operator
                && let Some(Test::Distance([left, right], range, _)) = condition.as_test()
            {
                let within = Some(*range.0.end());
                if !join(plan, right, left, within, variables) {
                    join(plan, left, right, within, variables);
                }
            }
            plan.push(operator);
        }
    });
}

/// Tries ever longer tails of the plan as the right branch. Returns whether one served.
fn join<'i>(
    plan: &mut Plan<'i>,
    key: &Expr<'i>,
    probe: &Expr<'i>,
    within: Option<u64>,
    variables: &[Variable],
) -> bool {
    let probed = probe.free();
    if probed.is_empty() || key.free().is_empty() {
        return false;
    }
    for start in (0..plan.len()).rev() {
        if let Operator::Selection(_) = plan[start] {
            continue;
        }
        let bound: Slots = live_slots(&plan[start..]).into_iter().collect();
        let creates = plan[start].expressions().any(|expr| expr.creates(variables));
        match &plan[start] {
            Operator::DJoin(_) | Operator::Join(_) if bound.is_disjoint(&probed) && !creates => {}
            _ => return false,
        }
        // A selection that ties the two branches in another way waits until they are joined.
        let is_inner = |operator: &Operator| match operator {
            Operator::Selection(condition) => varies_faster(&probed, &(&condition.free() - &bound)),
            _ => true,
        };
        let (right, later): (Plan, Plan) = plan[start..].iter().cloned().partition(is_inner);
        let depends = &(&Operator::free_in(&right) | &key.free()) - &bound;
        let loops = bound.iter().any(|&slot| variables[slot].single);
        if loops && !key.free().is_disjoint(&bound) && varies_faster(&probed, &depends) {
            let join = Join {
                right,
                key: key.clone(),
                probe: probe.clone(),
                within,
                depends: depends.into_iter().collect(),
            };
            plan.splice(start.., std::iter::once(Operator::Join(Box::new(join))).chain(later));
            return true;
        }
    }
    false
}
