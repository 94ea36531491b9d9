//! Functions and arithmetic.

use foldhash::HashSet;

use super::{Flow, Machine, Sink};
use crate::Diagnostic;
use crate::algebra::{Arithmetic, Expr, Function, Span, local_part};
use crate::data::{Atom, BYTES_PER_ITEM, Item};

impl<'p, 'i> Machine<'p, 'i> {
    pub(super) fn call(
        &mut self,
        function: Function,
        input: &[Expr<'i>],
        span: &Span,
        sink: Sink<'_, 'p, 'i>,
    ) -> Flow {
        let result = match function {
            Function::Concat => Some(Item::Text(self.joined(input, "")?.into())),
            Function::Sum | Function::Avg => {
                let (mut sum, mut count) = (0.0, 0.0);
                self.each(&input[0], &mut |machine, item| {
                    (sum, count) = (sum + machine.number(&item, span)?, count + 1.0);
                    Ok(())
                })?;
                if function == Function::Sum {
                    Some(sum)
                } else {
                    (count > 0.0).then_some(sum / count)
                }
                .map(Item::Number)
            }
            Function::Min | Function::Max => {
                let mut best: Option<Atom> = None;
                self.each(&input[0], &mut |machine, item| {
                    let all = best.take().into_iter().chain(machine.values.sort_keys(&item)?);
                    best = if function == Function::Min { all.min() } else { all.max() };
                    Ok(())
                })?;
                best.map(Item::from)
            }
            Function::Distinct => {
                let mut seen = HashSet::default();
                return self.each(&input[0], &mut |machine, item| {
                    machine.guard.holding(seen.len())?;
                    let atoms = machine.values.atoms(&item)?;
                    machine.emit(
                        atoms.into_iter().filter(|atom| seen.insert(atom.clone())).map(Item::from),
                        sink,
                    )
                });
            }
            _ if function.reads_edition() => return self.edition_function(function, input, sink),
            _ if function.parameters().is_some() => {
                return self.string_function(function, input, span, sink);
            }
            _ => {
                return self.each(&input[0], &mut |machine, item| {
                    let results = machine.apply(function, &item)?;
                    machine.emit(results, sink)
                });
            }
        };
        self.emit(result, sink)
    }

    /// A function of one item.
    fn apply(&mut self, function: Function, item: &Item<'i>) -> Flow<Vec<Item<'i>>> {
        let name = item.name().map(|(name, _)| name);
        let text = |text: &str| Item::Text(text.to_owned().into());
        Ok(match (function, item.original()) {
            (Function::Textof, _) => {
                self.values.textof(item)?.into_iter().map(Item::Words).collect()
            }
            (Function::Local, _) => Vec::from_iter(name.map(local_part).map(text)),
            (Function::Prefix, _) => Vec::from_iter(
                name.map(|name| text(name.split_once(':').map_or("", |(prefix, _)| prefix))),
            ),
            (Function::Node, Item::Point(point)) => Vec::from_iter(point.node()),
            (Function::Node, _) => Vec::new(),
            _ => {
                let value = self.values.value(item)?;
                self.guard.spend(value.len() / 1024)?;
                vec![Item::Text(value)]
            }
        })
    }

    /// The values of all the items, as one string.
    pub(super) fn joined(&mut self, parts: &[Expr<'i>], separator: &str) -> Flow<String> {
        let (mut text, mut first) = (String::new(), true);
        for part in parts {
            self.each(part, &mut |machine, item| {
                text.push_str(if std::mem::take(&mut first) { "" } else { separator });
                text.push_str(&machine.values.value(&item)?);
                machine.guard.holding(text.len() / BYTES_PER_ITEM)
            })?;
        }
        Ok(text)
    }

    /// Nothing, if either side is empty.
    pub(super) fn arithmetic(
        &mut self,
        operator: Arithmetic,
        sides: &[Expr<'i>; 2],
        span: &Span,
    ) -> Flow<Option<f64>> {
        let mut operand = |side: &Expr<'i>| match &self.collect(side)?[..] {
            [] => Ok(None),
            [item] => self.number(item, span).map(Some),
            _ => Ok(Some(self.not_a_number("an operand has several items".to_owned(), span))),
        };
        let operands = operand(&sides[0])?.zip(operand(&sides[1])?);
        Ok(operands.map(|(left, right)| match operator {
            Arithmetic::Add => left + right,
            Arithmetic::Subtract => left - right,
            Arithmetic::Multiply => left * right,
            Arithmetic::Divide => left / right,
            Arithmetic::Modulo => left % right,
        }))
    }

    pub(super) fn number(&mut self, item: &Item<'i>, span: &Span) -> Flow<f64> {
        if let Some(number) = self.values.number(item)? {
            return Ok(number);
        }
        let start: String = self.values.value(item)?.trim().chars().take(40).collect();
        Ok(self.not_a_number(format!("{start:?} is no number"), span))
    }

    /// A warning and not an error, so that the result does not depend on the order in which conditions are tested.
    fn not_a_number(&mut self, cause: String, span: &Span) -> f64 {
        if self.warnings.iter().all(|warning| warning.span.as_ref() != Some(span)) {
            self.warnings
                .push(Diagnostic::new(format!("{cause}, so the result is NaN")).at(span.clone()));
        }
        f64::NAN
    }
}
