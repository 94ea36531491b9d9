//! What may follow an operand: steps, filters, `.value()` and its like, and the textual operators.

use super::{expression, patterns, primary};
use crate::Diagnostic;
use crate::syntax::ast::{Expr, Filter, Function, Kind, Positions, Step, Target, TextOperator};
use crate::syntax::lexer::Token;
use crate::syntax::tokens::{Parsed, Tokens};

const SLASHES: [&str; 2] = ["/", "//"];
const TEXT_OPERATORS: [&str; 2] = ["contains", "contains-start"];

/// An operand and all that follows it. A part of a pattern takes no textual operator.
pub(super) fn suffixed(tokens: &mut Tokens, textual: bool) -> Parsed {
    tokens.chain(|tokens| {
        let start = tokens.here().start;
        let mut left = primary::primary(tokens)?;
        loop {
            let input = Box::new(left);
            let kind = if starts_steps(tokens) {
                Kind::Path(input, alternative_paths(tokens)?)
            } else if tokens.is("[") {
                Kind::Filter(input, Box::new(filter(tokens)?))
            } else if let Token::Suffix(function) = *tokens.peek() {
                call(tokens, function, *input)?
            } else if textual && tokens.is_any(&TEXT_OPERATORS) {
                Kind::Contains(input, text_operators(tokens)?)
            } else {
                return Ok(*input);
            };
            tokens.link()?;
            left = tokens.finish(start, kind);
        }
    })
}

/// A relative path, read as if `//` stood before it.
pub(super) fn anywhere(tokens: &mut Tokens) -> Parsed {
    let start = tokens.here().start;
    let mut path = vec![step(tokens, true)?];
    path.extend(steps(tokens)?);
    Ok(tokens.finish(start, Kind::Path(Box::new(Kind::Top.at(start..start)), path)))
}

fn call(tokens: &mut Tokens, function: Function, argument: Expr) -> Parsed<Kind> {
    tokens.advance();
    tokens.expect("(")?;
    tokens.expect(")")?;
    Ok(Kind::Call(function, vec![argument]))
}

fn text_operators(tokens: &mut Tokens) -> Parsed<Vec<TextOperator>> {
    let mut operators = Vec::new();
    loop {
        let start_only = tokens.is("contains-start");
        tokens.advance();
        operators.push(TextOperator {
            start_only,
            pattern: patterns::pattern(tokens, Some(pattern_value))?,
        });
        let goes_on = TEXT_OPERATORS.iter().any(|operator| tokens.is_ahead(1, operator));
        if !(goes_on && (tokens.take("union") || tokens.take("∪"))) {
            return Ok(operators);
        }
    }
}

pub(super) fn pattern_value(tokens: &mut Tokens) -> Parsed {
    tokens.nested(|tokens| suffixed(tokens, false))
}

/// `/a`, `//a`, or `(/a + //b)`.
pub(super) fn starts_steps(tokens: &Tokens) -> bool {
    tokens.is_any(&SLASHES) || (tokens.is("(") && SLASHES.contains(&tokens.word_ahead(1)))
}

/// In `d/a + //b`, both alternatives start from `d`.
fn alternative_paths(tokens: &mut Tokens) -> Parsed<Vec<Step>> {
    let start = tokens.here().start;
    let mut paths = vec![steps(tokens)?];
    while SLASHES.contains(&tokens.word_ahead(1)) && tokens.take("+") {
        tokens.link()?;
        paths.push(steps(tokens)?);
    }
    if paths.len() == 1 {
        return Ok(paths.swap_remove(0));
    }
    let target = Target::Alternatives(paths);
    Ok(vec![Step { deep: false, target, filters: Vec::new(), span: tokens.since(start) }])
}

fn steps(tokens: &mut Tokens) -> Parsed<Vec<Step>> {
    let mut steps = Vec::new();
    while starts_steps(tokens) {
        let deep = !tokens.take("/") && tokens.take("//");
        steps.push(step(tokens, deep)?);
        tokens.link()?;
    }
    Ok(steps)
}

pub(super) fn step(tokens: &mut Tokens, deep: bool) -> Parsed<Step> {
    let start = tokens.here().start;
    let target = target(tokens)?;
    let span = tokens.since(start);
    let mut filters = Vec::new();
    while tokens.is("[") {
        filters.push(filter(tokens)?);
        tokens.link()?;
    }
    Ok(Step { deep, target, filters, span })
}

fn target(tokens: &mut Tokens) -> Parsed<Target> {
    let name = |tokens: &mut Tokens, what| {
        if tokens.take("*") { Ok(None) } else { tokens.name(what).map(Some) }
    };
    if tokens.take("@") {
        Ok(Target::Attribute(name(tokens, "an attribute's name or `*`")?))
    } else if tokens.take("..") {
        Ok(Target::Parent)
    } else if tokens.take(".") {
        Ok(Target::Itself)
    } else if tokens.take("(") {
        let paths = tokens.nested(|tokens| {
            tokens.list("+", |tokens| tokens.link().and_then(|()| alternative(tokens)))
        })?;
        if !tokens.take(")") {
            return Err(tokens.expected("`+` or `)`"));
        }
        Ok(Target::Alternatives(paths))
    } else if tokens.is_ahead(1, "::") {
        tokens
            .expect("ancestor")
            .map_err(|error| error.hint("the other steps are `/`, `//`, `@`, `.` and `..`"))?;
        tokens.advance();
        Ok(Target::Ancestor(name(tokens, "an element's name or `*`")?))
    } else if tokens.is_any(&["text", "node"]) && tokens.is_ahead(1, "(") && tokens.is_ahead(2, ")")
    {
        Err(Diagnostic::new("text is not a step")
            .at(tokens.here())
            .hint("write `x.value()` or `x.textof()`"))
    } else {
        Ok(Target::Child(name(tokens, "a step: a name, `*`, `@name`, `..` or `(a + b)`")?))
    }
}

fn alternative(tokens: &mut Tokens) -> Parsed<Vec<Step>> {
    let mut path = if tokens.is_any(&SLASHES) { Vec::new() } else { vec![step(tokens, false)?] };
    path.extend(steps(tokens)?);
    Ok(path)
}

fn filter(tokens: &mut Tokens) -> Parsed<Filter> {
    tokens.expect("[")?;
    let is_position = |skip: &usize| {
        matches!(tokens.ahead(*skip), Token::Number(_))
            || ["-", ",", "last"].iter().any(|word| tokens.is_ahead(*skip, word))
    };
    let len = (0..).take_while(is_position).count();
    let filter = if len > 0 && tokens.is_ahead(len, "]") {
        Filter::Positions(positions(tokens)?)
    } else if tokens.is("last") && tokens.is_ahead(1, "(") {
        return Err(Diagnostic::new("the last position is written `last`, with no brackets")
            .at(tokens.here()));
    } else {
        Filter::Condition(expression(tokens)?)
    };
    tokens.expect("]")?;
    Ok(filter)
}

fn positions(tokens: &mut Tokens) -> Parsed<Positions> {
    let mut positions = Positions::default();
    tokens.list(",", |tokens| {
        let place = tokens.here();
        if tokens.take("last") {
            positions.last = true;
            return Ok(());
        }
        let range = tokens.amount()?;
        if *range.0.start() == 0 {
            return Err(Diagnostic::new("positions count from 1").at(place));
        }
        // `2-last` is `2-`.
        if *range.0.end() == u64::MAX {
            tokens.take("last");
        }
        positions.ranges.push(range);
        Ok(())
    })?;
    Ok(positions)
}
