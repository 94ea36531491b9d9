//! The grammar of Tequyla-TX, by recursive descent. This file has the clauses and the operators,
//! loosest first.

mod arguments;
mod definitions;
mod habits;
mod paths;
pub(super) mod patterns;
mod primary;

use super::ast::{Arithmetic, Binding, Expr, From, Kind, SetOperator};
use super::lexer::Token;
use super::tokens::{Parsed, Tokens};

pub(crate) fn parse(source: &str) -> Parsed {
    whole(source, definitions::query)
}

/// The elements that a search is kept to: a query, or a path that may leave out its leading `//`.
pub(crate) fn parse_scope(source: &str) -> Parsed {
    whole(source, |tokens| {
        let is_name = matches!(tokens.peek(), Token::Name(_)) && !tokens.is_ahead(1, "(");
        if (is_name && !starts_from(tokens)) || tokens.is("*") {
            paths::anywhere(tokens)
        } else {
            forest(tokens)
        }
    })
}

fn whole(source: &str, start: impl FnOnce(&mut Tokens) -> Parsed) -> Parsed {
    let mut tokens = Tokens::new(source)?;
    let query = start(&mut tokens).and_then(|query| match tokens.peek() {
        Token::End => Ok(query),
        _ => Err(tokens.expected("an operator or the end of the query")),
    });
    query.map_err(|error| habits::explain(error, &tokens))
}

/// Expressions with commas between them.
fn forest(tokens: &mut Tokens) -> Parsed {
    joined(tokens, ",", expression, Kind::Sequence)
}

fn joined(
    tokens: &mut Tokens,
    separator: &str,
    part: fn(&mut Tokens) -> Parsed,
    join: fn(Vec<Expr>) -> Kind,
) -> Parsed {
    let start = tokens.here().start;
    let mut parts = tokens.list(separator, part)?;
    Ok(if parts.len() == 1 { parts.swap_remove(0) } else { tokens.finish(start, join(parts)) })
}

fn expression(tokens: &mut Tokens) -> Parsed {
    tokens.nested(|tokens| {
        joined(tokens, "or", |tokens| joined(tokens, "and", negation, Kind::All), Kind::Any)
    })
}

/// Whether the next word is this keyword, and not an element or a variable that is spelled like it.
fn opens_with(tokens: &Tokens, keyword: &str) -> bool {
    const AFTER_A_NAME: [&str; 10] = ["[", "]", ")", ",", "=", "!=", "<", "<=", ">", ">="];
    tokens.is(keyword)
        && !AFTER_A_NAME.contains(&tokens.word_ahead(1))
        && !primary::starts_constructor(tokens)
}

fn starts_from(tokens: &Tokens) -> bool {
    tokens.is("from") && (matches!(tokens.ahead(1), Token::Name(_)) || tokens.is_ahead(1, "$"))
        || starts_for(tokens)
}

/// XQuery's `for x in` and `let x :=`, which are read as `from`.
fn starts_for(tokens: &Tokens) -> bool {
    let name = 1 + usize::from(tokens.is_variable_ahead(1));
    tokens.is_any(&["for", "let"])
        && matches!(tokens.ahead(name), Token::Name(_))
        && ["in", "at", ":="].iter().any(|word| tokens.is_ahead(name + 1, word))
}

/// A `$` is a part of the name, so that `$l` hides no child `l`.
fn variable(tokens: &mut Tokens, what: &str) -> Parsed<String> {
    let mark = if tokens.is_variable_ahead(0) && tokens.take("$") { "$" } else { "" };
    Ok(format!("{mark}{}", tokens.name(what)?))
}

fn from(tokens: &mut Tokens) -> Parsed<Kind> {
    const CLAUSES: [&str; 7] = ["where", "group", "having", "order", "limit", "select", "return"];
    // A comma may stand before any clause.
    let more = |tokens: &mut Tokens| {
        let binds = |tokens: &Tokens| {
            tokens.is_ahead(1, "in")
                || tokens.is_ahead(1, "=")
                || (tokens.is_ahead(1, "at") && tokens.is_ahead(3, "in"))
        };
        // `having` and `return` may also be variables, as in `order by x, having descending`.
        let is_variable = |tokens: &Tokens| {
            const AFTER: [&str; 7] = [",", "/", "ascending", "descending", "limit", "select", "["];
            tokens.is_any(&["having", "return"])
                && (matches!(tokens.ahead(1), Token::Suffix(_))
                    || AFTER.iter().any(|word| tokens.is_ahead(1, word)))
        };
        tokens.take(",") && (binds(tokens) || is_variable(tokens) || !tokens.is_any(&CLAUSES))
    };
    tokens.advance();
    let mut bindings = vec![binding(tokens)?];
    while more(tokens) || (starts_for(tokens) && (tokens.take("for") || tokens.take("let"))) {
        tokens.link()?;
        bindings.push(binding(tokens)?);
    }
    let condition = tokens.take("where").then(|| expression(tokens)).transpose()?;
    tokens.take(",");
    let (mut group_by, mut order_by) = (Vec::new(), Vec::new());
    if tokens.take("group") {
        tokens.expect("by")?;
        while group_by.is_empty() || more(tokens) {
            let name = variable(tokens, "a name for the key, as in `group by k = ...`")?;
            if !tokens.take("=") && !tokens.take(":=") {
                return Err(tokens.expected("`=`").hint("a key has a name: `group by k = ...`"));
            }
            group_by.push((name, expression(tokens)?));
        }
    }
    let has_having = !group_by.is_empty() && tokens.take("having");
    let having = has_having.then(|| expression(tokens)).transpose()?;
    tokens.take(",");
    if tokens.take("order") {
        tokens.expect("by")?;
        while order_by.is_empty() || more(tokens) {
            let key = expression(tokens)?;
            order_by.push((key, tokens.descending()));
        }
    }
    let limit = tokens.take("limit").then(|| tokens.integer("a whole number")).transpose()?;
    tokens.take(",");
    if !tokens.take("select") && !tokens.take("return") {
        return Err(tokens.expected("`select`").hint(
            "the clauses come in this order: from, where, group by, having, order by, limit, select",
        ));
    }
    let select = expression(tokens)?;
    Ok(Kind::From(Box::new(From {
        bindings,
        condition,
        group_by,
        having,
        order_by,
        limit,
        select,
    })))
}

fn binding(tokens: &mut Tokens) -> Parsed<Binding> {
    let name = variable(tokens, "a variable's name")?;
    let counter = tokens.take("at").then(|| variable(tokens, "a name for the position"));
    let counter = counter.transpose()?;
    let iterates = tokens.take("in");
    if counter.is_some() && !iterates {
        return Err(tokens.expected("`in`"));
    }
    if !iterates && !tokens.take("=") && !tokens.take(":=") {
        return Err(tokens.expected("`in` or `=`"));
    }
    Ok(Binding { name, iterates, counter, source: expression(tokens)? })
}

fn conditional(tokens: &mut Tokens) -> Parsed<Kind> {
    let mut part = |keyword| tokens.expect(keyword).and_then(|()| expression(tokens));
    Ok(Kind::If(Box::new([part("if")?, part("then")?, part("else")?])))
}

fn negation(tokens: &mut Tokens) -> Parsed {
    let start = tokens.here().start;
    if opens_with(tokens, "not") {
        tokens.advance();
        let condition = tokens.nested(negation)?;
        return Ok(tokens.finish(start, Kind::Not(Box::new(condition))));
    }
    let left = union(tokens)?;
    if let Some(arrow) =
        ["<", ">"].into_iter().find(|half| tokens.is(half) && tokens.is_ahead(1, half))
    {
        tokens.advance();
        tokens.advance();
        let right = union(tokens)?;
        let sides = if arrow == "<" { [left, right] } else { [right, left] };
        return Ok(tokens.finish(start, Kind::Precedes(Box::new(sides))));
    }
    let Some(comparison) = habits::comparison(tokens.word_ahead(0)) else { return Ok(left) };
    tokens.advance();
    let right = union(tokens)?;
    Ok(tokens.finish(start, Kind::Compare(comparison, Box::new([left, right]))))
}

/// Operands that are joined from the left by any of these operators.
fn operations(
    tokens: &mut Tokens,
    operators: &[&str],
    operand: fn(&mut Tokens) -> Parsed,
) -> Parsed {
    tokens.chain(|tokens| {
        let start = tokens.here().start;
        let mut left = operand(tokens)?;
        while tokens.is_any(operators) {
            tokens.link()?;
            let word = tokens.word_ahead(0);
            let (arithmetic, set) = (Arithmetic::spelled(word), SetOperator::spelled(word));
            tokens.advance();
            let operands = Box::new([left, operand(tokens)?]);
            left = tokens.finish(
                start,
                match arithmetic {
                    Some(operator) => Kind::Arithmetic(operator, operands),
                    None => Kind::Set(set.unwrap_or(SetOperator::Union), operands),
                },
            );
        }
        Ok(left)
    })
}

fn union(tokens: &mut Tokens) -> Parsed {
    operations(tokens, &["union", "∪", "|", "except"], |tokens| {
        operations(tokens, &["intersect"], sum)
    })
}

fn sum(tokens: &mut Tokens) -> Parsed {
    operations(tokens, &["+", "-"], |tokens| operations(tokens, &["*", "div", "mod"], signed))
}

fn signed(tokens: &mut Tokens) -> Parsed {
    let sign = tokens.here();
    if !tokens.take("-") {
        return paths::suffixed(tokens, true);
    }
    let kind = match tokens.nested(signed)? {
        Expr { kind: Kind::Number(number), .. } => Kind::Number(-number),
        operand => Kind::Arithmetic(
            Arithmetic::Subtract,
            Box::new([Kind::Number(0.0).at(sign.clone()), operand]),
        ),
    };
    Ok(tokens.finish(sign.start, kind))
}
