//! Filters: which are conditions, and which count positions.

use super::{CURRENT, Compiler};
use crate::Result;
use crate::algebra::{Amount, Axis, Comparison, Computed, Expr, Filter, Focus, Positions, Test};
use crate::syntax::ast::{self, Kind, LAST, POSITION};

impl<'i> Compiler<'i> {
    pub(super) fn filters(
        &mut self,
        filters: &[ast::Filter],
        on_nodes: bool,
    ) -> Result<Vec<Filter<'i>>> {
        let mut all = Vec::new();
        for filter in filters {
            match filter {
                ast::Filter::Positions(positions) => all.push(Filter::Positions(positions.clone())),
                ast::Filter::Condition(written) => {
                    let outer = self.scope.len();
                    all.extend(self.condition_or_positions(written, on_nodes)?);
                    self.scope.truncate(outer);
                }
            }
        }
        Ok(all)
    }

    fn condition_or_positions(
        &mut self,
        written: &ast::Expr,
        on_nodes: bool,
    ) -> Result<Vec<Filter<'i>>> {
        let focus = Focus {
            size: self.declare(LAST, true, false),
            position: self.declare(POSITION, true, false),
            item: self.declare(CURRENT, true, on_nodes),
        };
        let value = self.test_or_forest(written)?;
        if let Some(positions) = plain_positions(&value, focus) {
            return Ok(vec![Filter::Positions(positions)]);
        }
        let free = value.free();
        let counts = free.contains(&focus.size) || free.contains(&focus.position);

        let is_position =
            !matches!(written.kind, Kind::Exists(_)) && value.may_yield_numbers(&self.variables);
        if is_position {
            let focus = (counts || free.contains(&focus.item)).then_some(focus);
            return Ok(vec![Filter::Computed(Computed { focus, value })]);
        }
        let condition = self.as_condition(written, value)?;
        if counts {
            let value = Test::All(condition.conjuncts()).into();
            return Ok(vec![Filter::Computed(Computed { focus: Some(focus), value })]);
        }
        let parts = condition.conjuncts().into_iter();
        Ok(parts.map(|part| Filter::Condition(focus.item, part)).collect())
    }

    /// `Q[...]`. In a filter, `l[1]` is the step `./l[1]`.
    pub(super) fn filtered(&mut self, input: &ast::Expr, filter: &ast::Filter) -> Result<Expr<'i>> {
        let mut forest = self.nodes(input)?;
        let on_nodes = forest.yields_nodes(&self.variables);
        let filters = self.filters(std::slice::from_ref(filter), on_nodes)?;
        let mut start = input;
        while let Kind::Filter(inner, _) = &start.kind {
            start = inner;
        }
        if let (Kind::Name(_), Expr::Path(_, steps)) = (&start.kind, &mut forest) {
            steps[0].filters.extend(filters);
            return Ok(forest);
        }
        Ok(forest.filtered(filters))
    }

    /// The sides of a comparison. Against a number, `(a + b)` adds.
    pub(super) fn compared(&mut self, sides: &[ast::Expr; 2]) -> Result<[Expr<'i>; 2]> {
        let mut compiled = self.pair(sides)?;
        let either = [0, 1].map(|side| {
            let is_bracketed = matches!(sides[side].kind, Kind::BracketedSum(_));
            self.as_alternatives(&compiled[side]).filter(|_| is_bracketed)
        });
        let is_number = [0, 1].map(|side| {
            either[side].is_none() && compiled[side].may_yield_numbers(&self.variables)
        });
        for (side, either) in either.into_iter().enumerate() {
            if let Some(either) = either.filter(|_| !is_number[1 - side]) {
                compiled[side] = either;
            }
        }
        Ok(compiled)
    }
}

/// `position() < 3` is `1-2`, which needs no look at the later items.
fn plain_positions(value: &Expr, focus: Focus) -> Option<Positions> {
    let Test::Compare(comparison, [Expr::Variable(slot), other]) = value.as_test()? else {
        return None;
    };
    if *slot != focus.position {
        return None;
    }
    let number = match (comparison, other) {
        (Comparison::Equal, Expr::Variable(slot)) if *slot == focus.size => {
            return Some(Positions { ranges: Vec::new(), last: true });
        }
        (_, Expr::Number(number)) if number.fract() == 0.0 && *number >= 1.0 => *number as u64,
        _ => return None,
    };
    let range = match comparison {
        Comparison::Equal => number..=number,
        Comparison::AtMost => 1..=number,
        Comparison::Less if number > 1 => 1..=number - 1,
        _ => return None,
    };
    Some(Positions { ranges: vec![Amount(range)], last: false })
}

/// Whether there is any node before or after is settled by the nearest.
pub(super) fn stop_at_nearest(condition: &mut Expr) {
    if let Expr::Path(_, steps) = condition
        && let Some(last) = steps.last_mut()
        && matches!(last.axis, Axis::Beside(_))
        && !last.has_positions()
    {
        last.filters
            .push(Filter::Positions(Positions { ranges: vec![Amount(1..=1)], last: false }));
    }
}
