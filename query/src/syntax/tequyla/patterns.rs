//! Patterns: `case-sensitive $"Anner"?"re"$`.

use crate::syntax::ast::{Manner, Part, Pattern};
use crate::syntax::lexer::Token;
use crate::syntax::tokens::{Parsed, Tokens};

/// The words that may follow a pattern, and so never start a value within one.
const FOLLOWERS: [&str; 16] = [
    "and",
    "or",
    "where",
    "group",
    "order",
    "limit",
    "select",
    "then",
    "else",
    "union",
    "intersect",
    "except",
    "ascending",
    "descending",
    "contains",
    "contains-start",
];

/// `value` reads a part that is computed, in a language that has such parts.
pub(in crate::syntax) fn pattern(
    tokens: &mut Tokens,
    value: Option<fn(&mut Tokens) -> Parsed>,
) -> Parsed<Pattern> {
    let start = tokens.here().start;
    let mut manner = Manner::default();
    while option(tokens, &mut manner) {}
    manner.start_edge = tokens.take("$");
    let mut parts = Vec::new();
    loop {
        let after_text = matches!(parts.last(), Some(Part::Text(_) | Part::Value(_)));
        let starts_value = match tokens.peek() {
            Token::Name(_) => !tokens.is_any(&FOLLOWERS),
            _ => tokens.is_any(&["(", "@", ".", ".."]),
        };
        parts.push(match (tokens.peek(), value) {
            (Token::Text(_), _) => Part::Text(tokens.text("a string")?),
            (Token::Symbol("?" | "*"), _) => {
                if tokens.advance() == Token::Symbol("?") {
                    Part::One
                } else {
                    Part::Many
                }
            }
            (_, Some(value)) if starts_value && !after_text => Part::Value(value(tokens)?),
            _ => break,
        });
    }
    if parts.is_empty() {
        return Err(tokens.expected("a pattern, such as `\"lov\"` or `$\"love\"$`"));
    }
    manner.end_edge = tokens.take("$");
    Ok(Pattern { manner, parts, span: tokens.since(start) })
}

fn option(tokens: &mut Tokens, manner: &mut Manner) -> bool {
    if tokens.take("case-sensitive") {
        manner.case_sensitive = true;
    } else if tokens.take("ignore-accents") {
        manner.ignore_accents = true;
    } else {
        return false;
    }
    true
}
