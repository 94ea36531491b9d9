//! The rule that drops the alternatives which types rule out.

use crate::algebra::{Axis, Expr, Program, SetOperator, Step};

pub(super) fn drop_impossible_alternatives(program: &mut Program) {
    program.root.rewrite(&mut |expr| match expr {
        Expr::Path(_, steps) => prune(steps),
        Expr::Set(SetOperator::Either, sides, _) => {
            if let Some(dead) = sides.iter().position(finds_nothing) {
                *expr = sides[1 - dead].take();
            }
        }
        _ => {}
    });
}

fn finds_nothing(expr: &Expr) -> bool {
    match expr {
        Expr::Path(start, steps) => is_dead(steps) || finds_nothing(start),
        Expr::Filter(input, _) => finds_nothing(input),
        _ => false,
    }
}

fn is_dead(steps: &[Step]) -> bool {
    steps.iter().any(|step| step.impossible || matches!(&step.axis, Axis::Alternatives(paths) if paths.iter().all(|path| is_dead(path))))
}

fn prune(steps: &mut Vec<Step>) {
    for mut step in std::mem::take(steps) {
        if let Axis::Alternatives(paths) = &mut step.axis {
            paths.retain(|path| !is_dead(path));
            paths.iter_mut().for_each(prune);
            if let ([only], []) = (&mut paths[..], &step.filters[..]) {
                steps.append(only);
                continue;
            }
        }
        steps.push(step);
    }
}
