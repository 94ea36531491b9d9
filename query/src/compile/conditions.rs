//! Conditions, and the textual operators with their patterns.

use std::rc::Rc;

use tequyla_index::PatternPart;

use super::filters::stop_at_nearest;
use super::{Compiler, located};
use crate::algebra::{Contains, Expr, Function, Part, Pattern, Sought, Test};
use crate::syntax::ast::{self, Kind, PatternKind};
use crate::{Diagnostic, Result};

impl<'i> Compiler<'i> {
    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Result<Expr<'i>> {
        let compiled = self.test_or_forest(expr)?;
        self.as_condition(expr, compiled)
    }

    pub(super) fn test_or_forest(&mut self, expr: &ast::Expr) -> Result<Expr<'i>> {
        let test = match &expr.kind {
            Kind::All(parts) => Test::All(self.conditions(parts)?),
            Kind::Any(parts) => Test::Any(self.conditions(parts)?),
            Kind::Not(part) => Test::Not(self.condition(part)?),
            Kind::Compare(comparison, sides) => Test::Compare(*comparison, self.compared(sides)?),
            Kind::Precedes(sides) => {
                Test::Precedes([self.nodes(&sides[0])?, self.nodes(&sides[1])?], expr.span.clone())
            }
            Kind::Near { nearness, point, pattern, range } => Test::Near {
                nearness: *nearness,
                point: self.forest(point)?,
                pattern: self.pattern(pattern)?,
                range: range.clone(),
                span: expr.span.clone(),
            },
            Kind::Distance(sides, range) => {
                Test::Distance(self.pair(sides)?, range.clone(), expr.span.clone())
            }
            Kind::Times(input, pattern, range) => {
                Test::Times(self.contains(input, [(pattern, false)])?, range.clone())
            }
            Kind::Call(function, input)
                if function.is_condition()
                    || function.changes_string()
                    || matches!(
                        function,
                        Function::Concat | Function::StringJoin | Function::Text
                    ) =>
            {
                return self.function_as_condition(*function, input, expr.span.clone());
            }
            Kind::Exists(input) => return self.nodes(input),
            _ => return self.nodes(expr),
        };
        Ok(test.into())
    }

    fn conditions(&mut self, parts: &[ast::Expr]) -> Result<Vec<Expr<'i>>> {
        parts.iter().map(|part| self.condition(part)).collect()
    }

    /// A forest as a condition. One that is never empty would be true whatever the data, which nobody means.
    pub(super) fn as_condition(
        &self,
        expr: &ast::Expr,
        mut compiled: Expr<'i>,
    ) -> Result<Expr<'i>> {
        let always = |hint: String| {
            Diagnostic::new("this is always true as a condition")
                .at(expr.span.clone())
                .hint(hint)
                .into()
        };
        stop_at_nearest(&mut compiled);
        match compiled {
            _ if matches!(expr.kind, Kind::Exists(_)) => Ok(compiled),
            Expr::Number(_) | Expr::Count(..) | Expr::Arithmetic(..) => Err(always(
                "compare it with a number, as in `... > 0`; a position stands alone in its filter"
                    .to_owned(),
            )),
            Expr::Call(function, ..) if function.measures_string() || function.changes_number() => {
                Err(always("compare it with a number, as in `... > 0`".to_owned()))
            }
            Expr::Text(_) | Expr::Construct(_) => {
                Err(always("compare it with something, or use `contains`".to_owned()))
            }
            forest => Ok(forest),
        }
    }

    pub(super) fn contains<'p>(
        &mut self,
        input: &ast::Expr,
        patterns: impl IntoIterator<Item = (&'p ast::Pattern, bool)>,
    ) -> Result<Expr<'i>> {
        let span = input.span.clone();
        let input = match &input.kind {
            Kind::Call(Function::Textof, inner) => self.nodes(&inner[0])?,
            _ => self.nodes(input)?,
        };
        let patterns = patterns
            .into_iter()
            .map(|(pattern, start_only)| Ok((self.pattern(pattern)?, start_only)));
        Ok(Expr::Contains(Box::new(Contains {
            input,
            patterns: patterns.collect::<Result<_>>()?,
            merges: false,
            span,
        })))
    }

    fn pattern(&mut self, pattern: &ast::Pattern) -> Result<Pattern<'i>> {
        let part = |part: &Part<ast::Expr>| {
            Ok(match part {
                Part::Text(text) => Part::Text(text.clone()),
                Part::One => Part::One,
                Part::Many => Part::Many,
                Part::Value(value) => Part::Value(self.forest(value)?),
            })
        };
        let parts: Vec<_> = pattern.parts.iter().map(part).collect::<Result<_>>()?;
        let has_star = |part: &Part<Expr>| matches!(part, Part::Text(text) if text.contains('*'));
        let has_operators = matches!(pattern.manner.kind, PatternKind::Regex | PatternKind::Cqp(_));
        if !has_operators && parts.iter().any(has_star) {
            let doubt =
                Diagnostic::new("within quotes, `*` is punctuation").at(pattern.span.clone());
            self.warnings.push(doubt.hint("a wildcard stands outside them: `$\"lov\"*$`"));
        }
        let mut fixed = None;
        if parts.iter().any(|part| part.fixed().is_none()) {
            // A bad language or number of edits is refused now, and not for each value.
            Sought::new(self.index, &pattern.manner, vec![PatternPart::Text("a".to_owned())])
                .map_err(located(&pattern.span))?;
        }
        if let Some(known) = parts.iter().map(Part::fixed).collect() {
            let sought =
                Sought::new(self.index, &pattern.manner, known).map_err(located(&pattern.span))?;
            if sought.is_of_tokens {
                let search = sought.search.clone().documents(self.collection.iter().copied());
                for doubt in search.doubts() {
                    self.warnings.push(Diagnostic::new(doubt).at(pattern.span.clone()));
                }
            }
            fixed = Some(
                self.patterns
                    .entry(sought.label.clone())
                    .or_insert_with(|| Rc::new(sought))
                    .clone(),
            );
        }
        Ok(Pattern { manner: pattern.manner.clone(), parts, fixed })
    }
}
