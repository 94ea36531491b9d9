//! `define f(x, y) = Q;` before a query.

use super::{expression, forest, variable};
use crate::Diagnostic;
use crate::syntax::ast::{Defining, Definition, Kind};
use crate::syntax::lexer::Token;
use crate::syntax::tokens::{Parsed, Tokens};

/// A query, after any definitions.
pub(super) fn query(tokens: &mut Tokens) -> Parsed {
    let start = tokens.here().start;
    tokens.functions = defined_names(tokens);
    let mut definitions: Vec<Definition> = Vec::new();
    while starts_definition(tokens, 0) {
        tokens.advance();
        let place = tokens.here();
        let new = definition(tokens)?;
        if definitions.iter().any(|earlier| earlier.name == new.name) {
            return Err(Diagnostic::new(format!("`{}` is defined twice", new.name)).at(place));
        }
        definitions.push(new);
    }
    if definitions.is_empty() {
        return forest(tokens);
    }
    let (query, height) = tokens.measured(forest)?;
    Ok(tokens.finish(start, Kind::Defining(Box::new(Defining { definitions, query, height }))))
}

fn starts_definition(tokens: &Tokens, skip: usize) -> bool {
    tokens.is_ahead(skip, "define")
        && matches!(tokens.ahead(skip + 1), Token::Name(_))
        && tokens.is_ahead(skip + 2, "(")
}

/// They are known beforehand, so that a function can call a later one.
fn defined_names(tokens: &Tokens) -> Vec<String> {
    (0..)
        .take_while(|&skip| *tokens.ahead(skip) != Token::End)
        .filter(|&skip| skip == 0 || tokens.is_ahead(skip - 1, ";"))
        .filter(|&skip| starts_definition(tokens, skip))
        .map(|skip| tokens.word_ahead(skip + 1).to_owned())
        .collect()
}

fn definition(tokens: &mut Tokens) -> Parsed<Definition> {
    let form = |error: Diagnostic| error.hint("a definition is written `define f(x, y) = ...;`");
    let name = tokens.name("a function's name")?;
    tokens.expect("(")?;
    let mut parameters = Vec::new();
    while !tokens.is(")") && (parameters.is_empty() || tokens.take(",")) {
        let place = tokens.here();
        let parameter = variable(tokens, "a parameter's name")?;
        if parameters.contains(&parameter) {
            return Err(Diagnostic::new(format!("`{parameter}` is a parameter already")).at(place));
        }
        parameters.push(parameter);
    }
    tokens.expect(")").and_then(|()| tokens.expect("=")).map_err(form)?;
    let (body, height) = tokens.measured(forest)?;
    tokens.expect(";").map_err(form)?;
    // Each parameter is a variable, and so a level.
    Ok(Definition { name, height: height + parameters.len(), parameters, body })
}

pub(super) fn starts_invocation(tokens: &Tokens) -> bool {
    tokens.is_ahead(1, "(") && tokens.functions.iter().any(|name| name == tokens.word_ahead(0))
}

pub(super) fn invocation(tokens: &mut Tokens) -> Parsed<Kind> {
    let name = tokens.name("a function's name")?;
    tokens.expect("(")?;
    let arguments = if tokens.is(")") { Vec::new() } else { tokens.list(",", expression)? };
    tokens.expect(")")?;
    Ok(Kind::Invoke(name, arguments))
}
