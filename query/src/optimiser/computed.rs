//! Rules that let a pattern with computed parts be looked up in the index.

use std::rc::Rc;

use tequyla_index::{Index, PatternPart};

use super::drivers::{can_be_driven, is_within};
use crate::algebra::estimate::Estimator;
use crate::algebra::{
    Binding, Contains, Driver, Expr, Filter, Operator, Part, Pattern, Program, Slot, Sought,
};

/// A pattern that stands for more than so many is left as it is.
const MOST_SPELLED_OUT: usize = 1000;
/// Among fewer elements than these, searching each costs less than a look-up.
const FEWEST_ELEMENTS: f64 = 100.0;

/// `contains ("tiger", "lion")` is `contains "tiger" union contains "lion"`, whose hits can be counted.
pub(super) fn spell_out_listed_patterns(program: &mut Program) {
    let index = program.index;
    program.root.rewrite(&mut |expr| {
        let Expr::Contains(contains) = expr else { return };
        for (pattern, start_only) in std::mem::take(&mut contains.patterns) {
            let all = spelled_out(&pattern, index).unwrap_or_else(|| vec![pattern]);
            contains.patterns.extend(all.into_iter().map(|pattern| (pattern, start_only)));
        }
    });
}

fn spelled_out<'i>(pattern: &Pattern<'i>, index: &'i Index) -> Option<Vec<Pattern<'i>>> {
    if pattern.fixed.is_some() {
        return None;
    }
    let mut combinations: Vec<Vec<Part<Expr>>> = vec![Vec::new()];
    for part in &pattern.parts {
        let choices = match part {
            Part::Value(value) => {
                value.as_strings()?.iter().map(|text| Part::Text(text.to_string())).collect()
            }
            fixed => vec![fixed.clone()],
        };
        if !(1..=MOST_SPELLED_OUT).contains(&(combinations.len() * choices.len())) {
            return None;
        }
        let longer = combinations.iter().flat_map(|start| {
            choices.iter().map(|last| [&start[..], std::slice::from_ref(last)].concat())
        });
        combinations = longer.collect();
    }
    let fixed = |parts: Vec<Part<Expr<'i>>>| {
        let known: Vec<PatternPart> = parts.iter().filter_map(Part::fixed).collect();
        let sought = Sought::new(index, &pattern.manner, known).ok()?;
        Some(Pattern { manner: pattern.manner.clone(), parts, fixed: Some(Rc::new(sought)) })
    };
    combinations.into_iter().map(fixed).collect()
}

/// Where a pattern is the same for all the elements of a step, the step starts from its hits.
pub(super) fn drive_steps_from_computed_patterns(program: &mut Program) {
    let mut estimator = Estimator::new(program);
    program.root.rewrite(&mut |expr| match expr {
        Expr::Path(..) => drive_by_filters(expr, &mut estimator),
        Expr::Contains(contains)
            if is_computed(contains) && has_many(&contains.input, &mut estimator) =>
        {
            let patterns = patterns_of(contains);
            contains.merges |= drive(&mut contains.input, patterns);
        }
        Expr::Return(plan, _) => drive_in_plan(plan, &mut estimator),
        _ => {}
    });
}

fn is_computed(contains: &Contains) -> bool {
    contains.patterns.iter().any(|(pattern, _)| pattern.fixed.is_none())
}

fn patterns_of<'i>(contains: &Contains<'i>) -> Vec<Pattern<'i>> {
    contains.patterns.iter().map(|(pattern, _)| pattern.clone()).collect()
}

fn has_many<'i>(path: &Expr<'i>, estimator: &mut Estimator<'i>) -> bool {
    matches!(path, Expr::Path(start, _) if matches!(**start, Expr::Documents { .. }))
        || estimator.size(path).rows() >= FEWEST_ELEMENTS
}

/// Returns whether the last step of the path took the driver.
fn drive<'i>(path: &mut Expr<'i>, patterns: Vec<Pattern<'i>>) -> bool {
    let Expr::Path(_, steps) = path else { return false };
    let step = steps.last_mut().filter(|step| step.driver.is_none() && can_be_driven(step));
    step.map(|step| step.driver = Some(Driver::Computed(patterns))).is_some()
}

/// The expression, if it seeks a computed pattern within the variable's element.
fn search_within<'e, 'i>(expr: &'e mut Expr<'i>, slot: Slot) -> Option<&'e mut Contains<'i>> {
    match expr {
        Expr::Contains(contains) if is_computed(contains) && is_within(&contains.input, slot) => {
            Some(contains)
        }
        _ => None,
    }
}

/// Whether their values are known before the variable is bound.
fn are_known_before(patterns: &[Pattern], slot: Slot) -> bool {
    patterns.iter().flat_map(|pattern| &pattern.parts).all(|part| match part {
        Part::Value(value) => value.free().last() < Some(&slot),
        _ => true,
    })
}

fn drive_by_filters<'i>(path: &mut Expr<'i>, estimator: &mut Estimator<'i>) {
    let Expr::Path(start, steps) = path else { return };
    for at in 0..steps.len() {
        if steps[at].driver.is_some() || !can_be_driven(&steps[at]) {
            continue;
        }
        for place in 0..steps[at].filters.len() {
            let Filter::Condition(slot, condition) = &mut steps[at].filters[place] else {
                continue;
            };
            let Some(contains) = search_within(condition, *slot) else { continue };
            let patterns = patterns_of(contains);
            if are_known_before(&patterns, *slot)
                && has_many(&Expr::Path(start.clone(), steps[..=at].to_vec()), estimator)
            {
                steps[at].driver = Some(Driver::Computed(patterns));
                if let Filter::Condition(_, Expr::Contains(contains)) =
                    &mut steps[at].filters[place]
                {
                    contains.merges = true;
                }
                break;
            }
        }
    }
}

/// A later selection or loop that needs a match within a variable's element drives the variable's path.
fn drive_in_plan<'i>(plan: &mut [Operator<'i>], estimator: &mut Estimator<'i>) {
    for at in 0..plan.len() {
        let (earlier, later) = plan.split_at_mut(at + 1);
        let Operator::DJoin(bindings) = &mut earlier[at] else { continue };
        let [Binding { slot, iterates: true, source }] = &mut bindings[..] else { continue };
        let mut loops: Vec<(Slot, Expr)> = Vec::new();
        for operator in later {
            let (needed, bound) = match operator {
                Operator::Selection(condition) => (condition, None),
                Operator::DJoin(bindings) => match &mut bindings[..] {
                    [Binding { slot, iterates: true, source }] => (source, Some(*slot)),
                    _ => continue,
                },
                _ => break,
            };
            if let Some(contains) = search_within(needed, *slot) {
                let mut patterns = patterns_of(contains);
                widen(&mut patterns, &loops);
                if are_known_before(&patterns, *slot) && has_many(source, estimator) {
                    contains.merges |= drive(source, patterns);
                }
            }
            loops.extend(bound.map(|bound| (bound, needed.clone())));
        }
    }
}

/// In `from p in //p, w in words`, the hits of all the words lead to the `p` that have any one of them.
fn widen<'i>(patterns: &mut [Pattern<'i>], loops: &[(Slot, Expr<'i>)]) {
    for part in patterns.iter_mut().flat_map(|pattern| &mut pattern.parts) {
        if let Part::Value(Expr::Variable(slot)) = part
            && let Some((_, source)) = loops.iter().find(|(own, _)| own == slot)
        {
            *part = Part::Value(source.clone());
        }
    }
}
