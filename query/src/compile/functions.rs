//! Calls of functions. What is wrong with a constant argument is refused before the query runs.

use super::{Compiler, located};
use crate::algebra::{Comparison, Expr, Function, Span, Test};
use crate::data::Regex;
use crate::syntax::ast::{self, Kind};
use crate::{Diagnostic, Result};

impl<'i> Compiler<'i> {
    pub(super) fn function(
        &mut self,
        function: Function,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Result<Expr<'i>> {
        // Between paths, `+` means "either" where text is wanted.
        let takes_nodes = function.reads_edition()
            || function.parameters().is_some_and(|names| names[0].starts_with("text"))
                && function != Function::Number;
        let mut compiled = Vec::new();
        for (place, argument) in arguments.iter().enumerate() {
            let is_nodes = takes_nodes && place == 0;
            compiled.push(if is_nodes { self.nodes(argument)? } else { self.forest(argument)? });
        }
        if function == Function::Field {
            let name = constant(&arguments[1]).ok_or_else(|| {
                Diagnostic::new("the name of a field must stand in quotes, as in `\"author\"`")
                    .at(arguments[1].span.clone())
            })?;
            self.index.field(name).map_err(located(&arguments[1].span))?;
        }
        check_regex(function, arguments)?;
        Ok(Expr::Call(function, compiled, span))
    }

    /// A call where a condition is wanted. As in XPath, a string holds unless it is empty.
    pub(super) fn function_as_condition(
        &mut self,
        function: Function,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Result<Expr<'i>> {
        let call = self.function(function, arguments, span)?;
        if function.is_condition() {
            return Ok(call);
        }
        Ok(Test::Compare(Comparison::Unequal, [call, Expr::Text("".into())]).into())
    }
}

fn constant(argument: &ast::Expr) -> Option<&str> {
    if let Kind::Text(text) = &argument.kind { Some(text) } else { None }
}

fn check_regex(function: Function, arguments: &[ast::Expr]) -> Result<(), Diagnostic> {
    let Some(place) = function.flags_place() else { return Ok(()) };
    let flags = arguments.get(place).map_or(Some(""), constant);
    let (Some(pattern), Some(flags)) = (arguments.get(1).and_then(constant), flags) else {
        return Ok(());
    };
    let at = |place: usize| move |fault: Diagnostic| fault.at(arguments[place].span.clone());
    if !flags.is_empty() {
        Regex::new("", flags).map_err(at(place))?;
    }
    let regex = Regex::new(pattern, flags).map_err(at(1))?;
    if function != Function::Matches {
        regex.require_substance().map_err(at(1))?;
    }
    if function == Function::Replace
        && let Some(replacement) = constant(&arguments[2])
    {
        regex.replacement(replacement).map_err(at(2))?;
    }
    Ok(())
}
