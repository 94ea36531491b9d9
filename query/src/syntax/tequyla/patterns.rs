//! Patterns: `case-sensitive $"Anner"?"re"$`, and token queries: `cqp "[] []"`.

use tequyla_index::Strategy;

use crate::Diagnostic;
use crate::syntax::ast::{Manner, Part, Pattern, PatternKind, strategy_named};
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
    if starts_token_query(tokens, 0) {
        return token_query(tokens);
    }
    let mut manner = Manner::default();
    while option(tokens, &mut manner)? {}
    manner.start_edge = tokens.take("$");
    if starts_token_query(tokens, 0) {
        return Err(Diagnostic::new("a token query takes no other option, and no `$`")
            .at(tokens.since(start))
            .hint("within the query, `%c` after a value ignores case and `%d` ignores accents"));
    }
    let mut parts = Vec::new();
    loop {
        let after_text = matches!(parts.last(), Some(Part::Text(_) | Part::Value(_)));
        let starts_value = match tokens.peek() {
            Token::Name(_) => {
                !tokens.is_any(&FOLLOWERS) && (parts.is_empty() || !starts_clause(tokens))
            }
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
    if manner.kind != PatternKind::Wildcards
        && parts.iter().any(|part| matches!(part, Part::One | Part::Many))
    {
        return Err(Diagnostic::new(
            "a pattern with `regex`, `fuzzy` or `stem` takes no wildcards",
        )
        .at(tokens.since(start)));
    }
    manner.end_edge = (value.is_some() || !tokens.is_variable_ahead(0)) && tokens.take("$");
    Ok(Pattern { manner, parts, span: tokens.since(start) })
}

/// These words may also be variables within a pattern, but no operand follows one of those.
fn starts_clause(tokens: &Tokens) -> bool {
    let operand_follows = match tokens.ahead(1) {
        Token::Name(_) => !FOLLOWERS.iter().any(|word| tokens.is_ahead(1, word)),
        Token::Number(_) => true,
        _ => tokens.is_variable_ahead(1),
    };
    tokens.is_any(&["having", "return", "for", "let"]) && operand_follows
}

/// `cqp` is not reserved. It is a name like any other, unless a string follows it or its strategy.
fn starts_token_query(tokens: &Tokens, skip: usize) -> bool {
    let has_strategy = strategy_named(tokens.word_ahead(skip + 1)).is_some();
    tokens.is_ahead(skip, "cqp")
        && matches!(tokens.ahead(skip + 1 + usize::from(has_strategy)), Token::Text(_))
}

fn token_query(tokens: &mut Tokens) -> Parsed<Pattern> {
    let start = tokens.here().start;
    tokens.advance();
    let mut strategy = Strategy::default();
    if let Some(named) = strategy_named(tokens.word_ahead(0)) {
        strategy = named;
        tokens.advance();
    }
    let text = tokens.text("a token query")?;
    // In `"[pos="ADJ"]"` the string ends early, and a name or another string is joined to it.
    let is_cut_short = matches!(tokens.peek(), Token::Name(_) | Token::Text(_))
        && tokens.here().start == tokens.since(start).end
        && !tokens.is_any(&FOLLOWERS);
    if is_cut_short {
        return Err(Diagnostic::new("a token query is one string, and this one ends here")
            .at(tokens.here())
            .hint(r#"double the quotation marks within it: `cqp "[pos=""ADJ""]"`"#));
    }
    Ok(Pattern {
        manner: Manner { kind: PatternKind::Cqp(strategy), ..Manner::default() },
        parts: vec![Part::Text(text)],
        span: tokens.since(start),
    })
}

/// Whether a pattern with no computed part starts at a later token.
pub(in crate::syntax) fn starts_pattern(tokens: &Tokens, skip: usize) -> bool {
    const STARTS: [&str; 8] =
        ["$", "?", "*", "case-sensitive", "ignore-accents", "regex", "fuzzy", "stem"];
    matches!(tokens.ahead(skip), Token::Text(_))
        || starts_token_query(tokens, skip)
        || (STARTS.iter().any(|start| tokens.is_ahead(skip, start))
            && !tokens.is_variable_ahead(skip))
}

/// Returns whether there was one.
fn option(tokens: &mut Tokens, manner: &mut Manner) -> Parsed<bool> {
    const LANGUAGE: &str = "a language, such as `english`";
    if tokens.take("case-sensitive") {
        manner.case_sensitive = true;
    } else if tokens.take("ignore-accents") {
        manner.ignore_accents = true;
    } else if manner.kind != PatternKind::Wildcards && tokens.is_any(&["regex", "fuzzy", "stem"]) {
        return Err(Diagnostic::new("a pattern has only one of `regex`, `fuzzy` and `stem`")
            .at(tokens.here()));
    } else if tokens.take("regex") {
        manner.kind = PatternKind::Regex;
    } else if tokens.take("fuzzy") {
        manner.kind = PatternKind::Fuzzy(
            argument(tokens, |tokens| tokens.integer("a number of edits"))?
                .try_into()
                .unwrap_or(u32::MAX),
        );
    } else if tokens.take("stem") {
        manner.kind = PatternKind::Stem(argument(tokens, |tokens| {
            tokens.name(LANGUAGE).or_else(|_| tokens.text(LANGUAGE))
        })?);
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// It may stand in brackets.
fn argument<T>(tokens: &mut Tokens, read: impl FnOnce(&mut Tokens) -> Parsed<T>) -> Parsed<T> {
    let is_bracketed = tokens.take("(");
    let value = read(tokens)?;
    if is_bracketed {
        tokens.expect(")")?;
    }
    Ok(value)
}
