//! Operands: literals, names, constructors, calls, and the starts of paths.

use super::arguments::arguments;
use super::{
    conditional, definitions, expression, forest, from, habits, opens_with, paths, patterns,
    starts_from, variable,
};
use crate::Diagnostic;
use crate::syntax::ast::{Arithmetic, Function, Kind, LAST, Nearness, POSITION, Part, PatternKind};
use crate::syntax::lexer::Token;
use crate::syntax::tokens::{Parsed, Tokens};

/// The functions that are neither a [`Function`] nor a [`Nearness`].
const OTHER_FUNCTIONS: [&str; 6] =
    ["document", "collection", "count", "exists", "distance", "times"];

pub(super) fn primary(tokens: &mut Tokens) -> Parsed {
    let start = tokens.here().start;
    let kind = match tokens.peek().clone() {
        Token::Text(text) => literal(tokens, Kind::Text(text)),
        Token::Number(number) => literal(tokens, Kind::Number(number)),
        Token::Symbol("(") => return bracketed(tokens),
        Token::Symbol("/" | "//") => Kind::Top,
        Token::Symbol(".") => literal(tokens, Kind::Current),
        Token::Suffix(_) => Kind::Current,
        Token::Symbol("@" | "*" | "..") => relative_path(tokens)?,
        Token::Name(_) if tokens.is_ahead(1, "::") => relative_path(tokens)?,
        Token::Name(_) if definitions::starts_invocation(tokens) => {
            definitions::invocation(tokens)?
        }
        Token::Name(_) if tokens.filters > 0 && paths::is_bare_call(tokens, "text") => {
            relative_path(tokens)?
        }
        Token::Name(_) if let Some(name) = focus_variable(tokens) => Kind::Name(name.to_owned()),
        Token::Name(_) if starts_constructor(tokens) => constructor(tokens)?,
        Token::Name(_) if starts_from(tokens) => from(tokens)?,
        Token::Name(_) if opens_with(tokens, "if") => conditional(tokens)?,
        Token::Name(name) if starts_call(tokens, &name) => {
            call(tokens, &name.to_ascii_lowercase())?
        }
        Token::Name(_) if !is_stray_keyword(tokens) => Kind::Name(tokens.name("a name")?),
        Token::Symbol("$") if tokens.is_variable_ahead(0) => {
            Kind::Name(variable(tokens, "a variable's name")?)
        }
        Token::Symbol("$") => {
            return Err(tokens
                .expected("a query")
                .hint("`$` marks a word edge in a pattern, which follows `contains`"));
        }
        _ => {
            return Err(
                tokens.expected("a query: a path, a variable, a string, a number or `from`")
            );
        }
    };
    Ok(tokens.finish(start, kind))
}

fn bracketed(tokens: &mut Tokens) -> Parsed {
    let inner = enclosed(tokens, "(", ")")?;
    Ok(match inner.kind {
        Kind::Arithmetic(Arithmetic::Add, _) if tokens.filters > 0 => {
            let span = inner.span.clone();
            Kind::BracketedSum(Box::new(inner)).at(span)
        }
        _ => inner,
    })
}

/// Takes `last()` or `position()`.
fn focus_variable(tokens: &mut Tokens) -> Option<&'static str> {
    let is_next = |name: &&str| paths::is_bare_call(tokens, name.trim_end_matches("()"));
    let name = [LAST, POSITION].into_iter().find(is_next).filter(|_| !tokens.is_ahead(3, "["))?;
    (0..3).for_each(|_| drop(tokens.advance()));
    Some(name)
}

fn literal(tokens: &mut Tokens, kind: Kind) -> Kind {
    tokens.advance();
    kind
}

/// In `from x in select x`, the fault is the missing operand, not the last `x`.
fn is_stray_keyword(tokens: &Tokens) -> bool {
    tokens.is_any(&["select", "where"])
        && matches!(tokens.ahead(1), Token::Name(_) | Token::Text(_) | Token::Number(_))
}

fn relative_path(tokens: &mut Tokens) -> Parsed<Kind> {
    let current = Kind::Current.at(tokens.here());
    Ok(Kind::Path(Box::new(current), vec![paths::step(tokens, false)?]))
}

/// A forest, perhaps empty, in brackets.
fn enclosed(tokens: &mut Tokens, open: &str, close: &str) -> Parsed {
    let start = tokens.here().start;
    tokens.expect(open)?;
    let kind = if tokens.is(close) { Kind::Sequence(Vec::new()) } else { forest(tokens)?.kind };
    if !tokens.take(close) {
        return Err(tokens.expected(&format!("`,` or `{close}`")));
    }
    Ok(tokens.finish(start, kind))
}

/// `name[`, `name()[` or `name(a = ...)[`. Within a filter, the first is a step.
pub(super) fn starts_constructor(tokens: &Tokens) -> bool {
    if !tokens.is_ahead(1, "(") {
        return tokens.is_ahead(1, "[") && tokens.filters == 0;
    }
    let has_attribute = matches!(tokens.ahead(2), Token::Name(_)) && tokens.is_ahead(3, "=");
    let has_none = tokens.is_ahead(2, ")") && !tokens.is("collection");
    let mut open = 0;
    let closes = |&skip: &usize| {
        open += i32::from(tokens.is_ahead(skip, "(")) - i32::from(tokens.is_ahead(skip, ")"));
        open == 0 || *tokens.ahead(skip) == Token::End
    };
    (has_attribute || has_none)
        && (1..).find(closes).is_some_and(|close| tokens.is_ahead(close + 1, "["))
}

fn constructor(tokens: &mut Tokens) -> Parsed<Kind> {
    let name = tokens.name("an element's name")?;
    let mut attributes = Vec::new();
    if tokens.take("(") && !tokens.take(")") {
        attributes = tokens.list(",", |tokens| {
            let name = tokens.name("an attribute's name")?;
            tokens.expect("=")?;
            Ok((name, expression(tokens)?))
        })?;
        tokens.expect(")")?;
    }
    Ok(Kind::Construct { name, attributes, content: Box::new(enclosed(tokens, "[", "]")?) })
}

fn function_names() -> impl Iterator<Item = &'static str> {
    let plain = Function::ALL.iter().filter(|function| !function.is_suffix());
    let near = Nearness::ALL.iter().map(|nearness| nearness.spelling());
    plain.map(|function| function.spelling()).chain(near).chain(OTHER_FUNCTIONS)
}

/// `d(/a + /b)` is a path from a variable.
fn starts_call(tokens: &Tokens, name: &str) -> bool {
    let is_known = || function_names().any(|known| known.eq_ignore_ascii_case(name));
    let may_be_path = ["/", "//"].contains(&tokens.word_ahead(2))
        && (3..)
            .map(|skip| tokens.ahead(skip))
            .take_while(|token| **token != Token::End)
            .any(|token| *token == Token::Symbol("+"));
    let is_variable = || {
        Function::spelled(name).is_some_and(Function::yields_to_variable) && tokens.has_bound(name)
    };
    tokens.is_ahead(1, "(") && (!may_be_path || is_known() && !is_variable())
}

fn call(tokens: &mut Tokens, name: &str) -> Parsed<Kind> {
    if !function_names().any(|known| known == name) {
        return Err(unknown_function(tokens, name));
    }
    let start = tokens.here().start;
    tokens.advance();
    if let Some(function) = Function::spelled(name).filter(|it| it.parameters().is_some()) {
        return arguments(tokens, function, start);
    }
    if let Some(function) = Function::spelled(name).filter(|&function| function != Function::Concat)
    {
        return Ok(Kind::Call(function, vec![enclosed(tokens, "(", ")")?]));
    }
    match name {
        "count" => return Ok(Kind::Count(Box::new(enclosed(tokens, "(", ")")?))),
        "exists" => return Ok(Kind::Exists(Box::new(enclosed(tokens, "(", ")")?))),
        _ => tokens.expect("(")?,
    }
    let kind = match name {
        "document" => Kind::Document(tokens.text("a document's name in quotes")?),
        "collection" if tokens.is(")") => Kind::Collection(None),
        "collection" => Kind::Collection(Some(tokens.text("a glob in quotes, or `)`")?)),
        "concat" => Kind::Call(Function::Concat, tokens.list(",", expression)?),
        _ => textual_condition(tokens, name)?,
    };
    tokens.expect(")")?;
    Ok(kind)
}

fn unknown_function(tokens: &Tokens, name: &str) -> Diagnostic {
    let unknown = Diagnostic::new(format!("there is no function `{name}`")).at(tokens.here());
    match name {
        _ if let Some(hint) = habits::function_hint(name) => unknown.hint(hint),
        _ if Function::spelled(name).is_some() => unknown.hint(format!("write `x.{name}()`")),
        _ if tokens.is_ahead(3, "=") => unknown
            .hint(format!("an element needs its content, even if that is empty: `{name}(...)[]`")),
        _ => unknown
            .suggest(name, function_names())
            .hint(format!("the functions are {}", function_names().collect::<Vec<_>>().join(", "))),
    }
}

/// The three arguments of `distance`, `times`, `before` and its like.
fn textual_condition(tokens: &mut Tokens, name: &str) -> Parsed<Kind> {
    let first = expression(tokens)?;
    tokens.expect(",")?;
    let amount = |tokens: &mut Tokens| tokens.expect(",").and_then(|()| tokens.amount());
    if name == "distance" {
        let second = expression(tokens)?;
        return Ok(Kind::Distance(Box::new([first, second]), amount(tokens)?));
    }
    let mut pattern = patterns::pattern(tokens, Some(paths::pattern_value))?;
    let Some(nearness) = Nearness::spelled(name) else {
        return Ok(Kind::Times(Box::new(first), pattern, amount(tokens)?));
    };
    let manner = &mut pattern.manner;
    let is_plain = matches!(pattern.parts[..], [Part::Text(_) | Part::Value(_)])
        && !matches!(manner.kind, PatternKind::Cqp(_))
        && !manner.start_edge
        && !manner.end_edge;
    if is_plain && !nearness.counts_characters() {
        (manner.start_edge, manner.end_edge) = (true, true);
    }
    Ok(Kind::Near { nearness, point: Box::new(first), pattern, range: amount(tokens)? })
}
