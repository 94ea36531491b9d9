//! The grammar of Tequyla-TX, by recursive descent. This file has the clauses and the operators,
//! loosest first.

mod arguments;
mod paths;
pub(super) mod patterns;
mod primary;

use super::ast::{Arithmetic, Binding, Comparison, Expr, From, Kind, SetOperator};
use super::lexer::Token;
use super::tokens::{Parsed, Tokens};

pub(crate) fn parse(source: &str) -> Parsed {
    whole(source, forest)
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
    let query = start(&mut tokens)?;
    if *tokens.peek() != Token::End {
        return Err(tokens.expected("an operator or the end of the query"));
    }
    Ok(query)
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
}

fn from(tokens: &mut Tokens) -> Parsed<Kind> {
    const CLAUSES: [&str; 5] = ["where", "group", "order", "limit", "select"];
    // A comma may stand before any clause.
    let more = |tokens: &mut Tokens| {
        let binds = |tokens: &Tokens| tokens.is_ahead(1, "in") || tokens.is_ahead(1, "=");
        tokens.take(",") && (binds(tokens) || !tokens.is_any(&CLAUSES))
    };
    tokens.expect("from")?;
    let mut bindings = vec![binding(tokens)?];
    while more(tokens) {
        tokens.link()?;
        bindings.push(binding(tokens)?);
    }
    let condition = tokens.take("where").then(|| expression(tokens)).transpose()?;
    tokens.take(",");
    let (mut group_by, mut order_by) = (Vec::new(), Vec::new());
    if tokens.take("group") {
        tokens.expect("by")?;
        while group_by.is_empty() || more(tokens) {
            let name = tokens.name("a name for the key, as in `group by k = ...`")?;
            tokens
                .expect("=")
                .map_err(|error| error.hint("a key has a name: `group by k = ...`"))?;
            group_by.push((name, expression(tokens)?));
        }
    }
    if tokens.take("order") {
        tokens.expect("by")?;
        while order_by.is_empty() || more(tokens) {
            let key = expression(tokens)?;
            order_by.push((key, tokens.descending()));
        }
    }
    let limit = tokens.take("limit").then(|| tokens.integer("a whole number")).transpose()?;
    tokens.take(",");
    tokens.expect("select").map_err(|error| {
        error.hint("the clauses come in this order: from, where, group by, order by, limit, select")
    })?;
    let select = expression(tokens)?;
    Ok(Kind::From(Box::new(From { bindings, condition, group_by, order_by, limit, select })))
}

fn binding(tokens: &mut Tokens) -> Parsed<Binding> {
    let name = tokens.name("a variable's name, with no `$`")?;
    let iterates = tokens.take("in");
    if !iterates && !tokens.take("=") {
        return Err(tokens.expected("`in` or `=`"));
    }
    Ok(Binding { name, iterates, source: expression(tokens)? })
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
    let Some(comparison) = Comparison::spelled(tokens.word_ahead(0)) else { return Ok(left) };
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
    operations(tokens, &["union", "∪", "except"], |tokens| {
        operations(tokens, &["intersect"], sum)
    })
}

fn sum(tokens: &mut Tokens) -> Parsed {
    operations(tokens, &["+", "-"], |tokens| operations(tokens, &["*", "div"], signed))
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
