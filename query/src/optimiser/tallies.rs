//! Rules that group matches by their documents without making a match point for each.

use std::slice;

use crate::algebra::{
    Axis, Binding, Expr, Function, NameTest, Operator, Primitive, Program, Slot, Step,
};

/// Where nothing is asked of the matches of a group but `m/document` and `count(m)`, the loop goes
/// over one tally for each document. A tally has the same `document`, and the counts are summed.
pub(super) fn tally_matches_by_document(program: &mut Program) {
    let count = NameTest {
        written: "count".to_owned(),
        name: program.index.name("count"),
        namespaces: None,
    };
    program.root.rewrite(&mut |expr| {
        if let Some(tallied) = tallied(expr, &count) {
            *expr = tallied;
        }
    });
}

/// `distinct((Q contains P)/document)` needs one tally for each document too.
pub(super) fn tally_distinct_documents(program: &mut Program) {
    program.root.rewrite(&mut |expr| {
        if let Expr::Call(Function::Distinct, input, span) = expr
            && let [Expr::Path(matches, steps)] = &mut input[..]
            && matches!(**matches, Expr::Contains(_))
            && lead_to_document(steps)
        {
            **matches = Expr::Primitive(Primitive::Tally, vec![matches.take()], span.clone());
        }
    });
}

fn tallied<'i>(expr: &Expr<'i>, count: &NameTest) -> Option<Expr<'i>> {
    let Expr::Return(plan, output) = expr else { return None };
    let at = plan.iter().position(|operator| matches!(operator, Operator::GroupBy { .. }))?;
    let [Operator::DJoin(bindings), Operator::GroupBy { keys, forests }, rest @ ..] =
        &plan[at.checked_sub(1)?..]
    else {
        return None;
    };
    let [Binding { slot, iterates: true, source: source @ Expr::Contains(contains) }] =
        &bindings[..]
    else {
        return None;
    };
    let matches = forests.iter().find(|(own, _)| own == slot)?.1;
    let mut after = Expr::Return(rest.to_vec(), output.clone());

    let still_used = |expr: &Expr<'i>, is_allowed: &dyn Fn(&Expr) -> bool| {
        let mut rest = expr.clone();
        rest.rewrite(&mut |part| {
            if is_allowed(part) {
                *part = Expr::empty();
            }
        });
        rest.free()
    };
    let in_keys = |(_, key): &(Slot, Expr<'i>)| {
        still_used(key, &|part| is_document_of(part, *slot)).contains(slot)
    };
    // The forests of the other variables have an item for each match, and so would shrink.
    let used_after = still_used(&after, &|part| is_count_of(part, matches));
    if keys.iter().any(in_keys) || forests.iter().any(|(_, forest)| used_after.contains(forest)) {
        return None;
    }

    let span = contains.span.clone();
    after.rewrite(&mut |part| {
        if is_count_of(part, matches) {
            let step = Step::new(Axis::Child, Some(count.clone()), span.clone());
            let counts = Expr::Variable(matches).then(vec![step]);
            *part = Expr::Call(Function::Sum, vec![counts], span.clone());
        }
    });
    let Expr::Return(rest, output) = after else { return None };
    let source = Expr::Primitive(Primitive::Tally, vec![source.clone()], span);
    let tallies = Operator::DJoin(vec![Binding { slot: *slot, iterates: true, source }]);
    let plan = [&plan[..at - 1], &[tallies], slice::from_ref(&plan[at]), &rest].concat();
    Some(Expr::Return(plan, output))
}

fn is_variable(expr: &Expr, slot: Slot) -> bool {
    matches!(expr, Expr::Variable(own) if *own == slot)
}

fn is_count_of(expr: &Expr, slot: Slot) -> bool {
    matches!(expr, Expr::Count(input, _) if is_variable(input, slot))
}

fn is_document_of(expr: &Expr, slot: Slot) -> bool {
    matches!(expr, Expr::Path(start, steps) if is_variable(start, slot) && lead_to_document(steps))
}

fn lead_to_document(steps: &[Step]) -> bool {
    matches!(steps, [Step { axis: Axis::Child, name: Some(name), filters, .. }]
        if name.written == "document" && filters.is_empty())
}
