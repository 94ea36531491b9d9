//! The arguments of a function that has parameters.

use super::expression;
use crate::Diagnostic;
use crate::syntax::ast::{Function, Kind};
use crate::syntax::tokens::{Parsed, Tokens};

/// From the opening bracket to the closing one. `start` is where the function's name began.
pub(super) fn arguments(tokens: &mut Tokens, function: Function, start: usize) -> Parsed<Kind> {
    tokens.expect("(")?;
    let mut given = if tokens.is(")") { Vec::new() } else { tokens.list(",", expression)? };
    let span = start..tokens.here().end;
    tokens.expect(")")?;
    if function.arity().is_some_and(|arity| !arity.contains(&given.len())) {
        let (name, parameters) = (function.spelling(), function.parameters().unwrap_or_default());
        let count =
            if given.len() == 1 { "1 argument" } else { &format!("{} arguments", given.len()) };
        let mut wrong = Diagnostic::new(format!("`{name}` cannot take {count}"))
            .at(span)
            .hint(format!("write `{name}({})`", parameters.join(", ")));
        if parameters.iter().any(|parameter| parameter.ends_with('?')) {
            wrong = wrong.hint("an argument with `?` may be left out");
        }
        return Err(wrong);
    }
    if given.is_empty() {
        given.push(Kind::Current.at(span));
    }
    Ok(Kind::Call(function, given))
}
