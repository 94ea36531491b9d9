//! What may follow an operand: steps, filters, `.value()` and its like, and the textual operators.

use super::{expression, habits, patterns, primary};
use crate::Diagnostic;
use crate::syntax::ast::{
    Expr, Filter, Function, Kind, Positions, Reach, SIDES, Step, Target, TextOperator,
};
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
            let mut paths = Vec::new();
            while paths.is_empty() || ["+", "|", "union"].iter().any(|word| tokens.take(word)) {
                tokens.link()?;
                paths.push(alternative(tokens)?);
            }
            Ok(paths)
        })?;
        if !tokens.take(")") {
            return Err(tokens.expected("`+` or `)`"));
        }
        Ok(Target::Alternatives(paths))
    } else if tokens.is_ahead(1, "::") {
        let target = axis(tokens)?;
        if is_bare_call(tokens, "text") || is_bare_call(tokens, "node") {
            return Err(Diagnostic::new("an axis leads to elements only")
                .at(tokens.here())
                .hint("write a name or `*`; for text, write `/text()` or `//text()`"));
        }
        Ok(target(name(tokens, "a name or `*`")?))
    } else if is_bare_call(tokens, "text") {
        (0..3).for_each(|_| drop(tokens.advance()));
        Ok(Target::Text)
    } else if tokens.is_ahead(1, "(") && !SLASHES.contains(&tokens.word_ahead(2)) {
        let name = tokens.word_ahead(0);
        let hint = match name {
            "node" => "write `(* + text())`",
            "comment" | "processing-instruction" => {
                "a query sees only elements, attributes and text"
            }
            _ => habits::function_hint(name).unwrap_or("write `from x in ... select f(x)`"),
        };
        Err(Diagnostic::new(format!("`{name}()` is not a step")).at(tokens.here()).hint(hint))
    } else {
        Ok(Target::Child(name(tokens, "a step: a name, `*`, `@name`, `..` or `(a + b)`")?))
    }
}

/// `name()`.
pub(super) fn is_bare_call(tokens: &Tokens, name: &str) -> bool {
    tokens.is(name) && tokens.is_ahead(1, "(") && tokens.is_ahead(2, ")")
}

/// Reads `axis::`, and gives what makes a target of the name after it.
fn axis(tokens: &mut Tokens) -> Parsed<Box<dyn Fn(Option<String>) -> Target>> {
    const OTHERS: [(&str, Reach); 5] = [
        ("parent", Reach::Parent),
        ("self", Reach::Itself),
        ("ancestor-or-self", Reach::AncestorOrSelf),
        ("descendant", Reach::Descendant),
        ("descendant-or-self", Reach::DescendantOrSelf),
    ];
    let all = || SIDES.map(|(name, side)| (name, Reach::Beside(side))).into_iter().chain(OTHERS);
    let written = tokens.word_ahead(0).to_ascii_lowercase();
    let target: Box<dyn Fn(_) -> _> = match written.as_str() {
        "child" => Box::new(Target::Child),
        "attribute" => Box::new(Target::Attribute),
        "ancestor" => Box::new(Target::Ancestor),
        _ if let Some((_, reach)) = all().find(|(name, _)| *name == written) => {
            Box::new(move |name| Target::Along(reach, name))
        }
        _ => {
            let names = all().map(|(name, _)| name).chain(["ancestor", "child", "attribute"]);
            let names = Vec::from_iter(names);
            return Err(Diagnostic::new(format!("there is no axis `{written}`"))
                .at(tokens.here())
                .suggest(&written, names.iter().copied())
                .hint(format!("the axes are {}", names.join(", "))));
        }
    };
    tokens.advance();
    tokens.advance();
    Ok(target)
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
    let filter = if tokens.is("last") && tokens.is_ahead(1, "-") && tokens.is_ahead(len, "]") {
        return Err(Diagnostic::new("`last` cannot be computed with")
            .at(tokens.here())
            .hint("write `last() - 1`"));
    } else if len > 0 && tokens.is_ahead(len, "]") {
        Filter::Positions(positions(tokens)?)
    } else if is_bare_call(tokens, "last") && tokens.is_ahead(3, "]") {
        (0..3).for_each(|_| drop(tokens.advance()));
        Filter::Positions(Positions { ranges: Vec::new(), last: true })
    } else {
        tokens.filters += 1;
        let condition = expression(tokens);
        tokens.filters -= 1;
        Filter::Condition(condition?)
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
