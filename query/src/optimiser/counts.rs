//! The rule that lets `count` build nothing.

use crate::algebra::{Axis, Counting, Expr, Operator, Program, Step};

pub(super) fn count_without_results(program: &mut Program) {
    program.root.rewrite(&mut |expr| {
        if let Expr::Count(input, counting) = expr {
            drop_results(input);
            *counting = method(input);
        }
    });
}

/// Only the number of items matters, not what they are nor their order.
fn drop_results(expr: &mut Expr) {
    match expr {
        Expr::Construct(_) => *expr = Expr::Number(1.0),
        Expr::Sequence(parts) => parts.iter_mut().for_each(drop_results),
        Expr::Return(plan, output) => {
            plan.pop_if(|operator| matches!(operator, Operator::Sort(_)));
            drop_results(output);
        }
        _ => {}
    }
}

fn method(input: &Expr) -> Counting {
    match input {
        Expr::Path(start, steps) if matches!(**start, Expr::Documents { .. }) => match &steps[..] {
            [
                Step {
                    axis: Axis::Descendant | Axis::DescendantOrSelf,
                    name: Some(test),
                    filters,
                    ..
                },
            ] if filters.is_empty() && test.namespaces.is_none() => Counting::NameLists,
            _ => Counting::Items,
        },
        Expr::Contains(contains) if matches!(contains.input, Expr::Documents { .. }) => {
            match &contains.patterns[..] {
                [(pattern, _)] if pattern.fixed.is_some() => Counting::SuffixRanges,
                _ => Counting::Items,
            }
        }
        _ => Counting::Items,
    }
}
