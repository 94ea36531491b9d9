//! `from ... select` to a plan under a `return`.

use super::Compiler;
use crate::Result;
use crate::algebra::{Binding, Computed, Expr, Filter, Operator, Plan, Primitive, Slot, Span};
use crate::syntax::ast;

impl<'i> Compiler<'i> {
    pub(super) fn from(&mut self, from: &ast::From) -> Result<Expr<'i>> {
        let outer = self.scope.len();
        let mut plan = Plan::new();
        for ast::Binding { name, iterates, counter, source } in &from.bindings {
            let span = source.span.clone();
            let mut source = if *iterates { self.nodes(source)? } else { self.forest(source)? };
            if let Some(counter) = counter {
                source = self.numbered(name, counter, source, span, &mut plan);
            }
            let slot = self.declare(name, *iterates, source.yields_nodes(&self.variables));
            let binding = Binding { slot, iterates: *iterates, source };
            match plan.last_mut() {
                Some(Operator::DJoin(filter)) if extends(filter, &binding) => filter.push(binding),
                _ => plan.push(Operator::DJoin(vec![binding])),
            }
        }
        if let Some(condition) = &from.condition {
            plan.push(Operator::Selection(self.condition(condition)?));
        }
        if !from.group_by.is_empty() {
            plan.push(self.group_by(&from.group_by, outer)?);
        }
        if let Some(condition) = &from.having {
            plan.push(Operator::Selection(self.condition(condition)?));
        }
        if !from.order_by.is_empty() {
            let keys =
                from.order_by.iter().map(|(key, descending)| Ok((self.forest(key)?, *descending)));
            plan.push(Operator::Sort(keys.collect::<Result<_>>()?));
        }
        plan.extend(from.limit.map(Operator::Limit));
        let output = self.forest(&from.select)?;
        self.scope.truncate(outer);
        Ok(Expr::Return(plan, Box::new(output)))
    }

    /// `x at i in Q` is `all = Q, i in` its positions `, x in (all)[i]`, so no condition can
    /// be tested before the items are numbered. Returns the source of `x`.
    fn numbered(
        &mut self,
        name: &str,
        counter: &str,
        source: Expr<'i>,
        span: Span,
        plan: &mut Plan<'i>,
    ) -> Expr<'i> {
        let all = self.declare(&format!("{name}*"), false, source.yields_nodes(&self.variables));
        self.scope.pop();
        let counter = self.declare(counter, true, false);
        let positions = Expr::Primitive(Primitive::Position, vec![Expr::Variable(all)], span);
        plan.extend([
            Operator::DJoin(vec![Binding { slot: all, iterates: false, source }]),
            Operator::DJoin(vec![Binding { slot: counter, iterates: true, source: positions }]),
        ]);
        let at = Computed { focus: None, value: Expr::Variable(counter) };
        Expr::Variable(all).filtered(vec![Filter::Computed(at)])
    }

    /// The variables from place `outer` of the scope on give way to forests of the same names.
    fn group_by(&mut self, keys: &[(String, ast::Expr)], outer: usize) -> Result<Operator<'i>> {
        let values: Vec<Expr> =
            keys.iter().map(|(_, key)| self.forest(key)).collect::<Result<_>>()?;
        let grouped: Vec<Slot> = self.scope.split_off(outer);
        let keys = keys
            .iter()
            .zip(values)
            .map(|((name, _), key)| (self.declare(name, false, false), key))
            .collect();
        let key_slots = self.scope.split_off(outer);
        let gather = |slot: Slot| {
            let variable = self.variables[slot].clone();
            (slot, self.declare(&variable.name, false, variable.nodes))
        };
        let forests = grouped.into_iter().map(gather).collect();
        // A key hides a variable of its name.
        self.scope.extend(key_slots);
        Ok(Operator::GroupBy { keys, forests })
    }
}

/// Whether a binding is a path from a variable of an input filter, and so a branch of that filter.
fn extends(filter: &[Binding], binding: &Binding) -> bool {
    let Expr::Path(start, _) = &binding.source else { return false };
    filter.iter().any(|earlier| {
        matches!(earlier.source, Expr::Path(..) | Expr::Documents { .. })
            && matches!(**start, Expr::Variable(slot) if slot == earlier.slot)
    })
}
