//! Writes what a user has typed so that it is read back as one name, string or pattern.

use crate::Diagnostic;
use crate::algebra::quote;
use crate::syntax::lexer::{Token, is_name, tokenise};
use crate::syntax::tokens::Parsed;
use crate::syntax::xcerpt::whole_pattern;

const KEYWORDS: [&str; 9] =
    ["all", "and", "construct", "contains", "desc", "goal", "in", "not", "or"];

/// In single quotation marks if it could be taken for a variable, a keyword or an `id:`.
pub(super) fn identifier(name: &str) -> String {
    let is_plain = is_name(name)
        && !name.starts_with(char::is_uppercase)
        && !name.contains(':')
        && !KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(name));
    if is_plain { name.to_owned() } else { format!("'{}'", name.replace('\'', "''")) }
}

pub(super) fn label(name: &str) -> Parsed<String> {
    match name {
        "" => Err(Diagnostic::new("this needs a name")),
        _ if is_name(name) => Ok(identifier(name)),
        _ => Err(Diagnostic::new(format!("`{name}` is no name"))
            .hint("a name starts with a letter, and has no spaces")),
    }
}

pub(super) fn variable(name: &str) -> Parsed<String> {
    if is_name(name) && name.starts_with(char::is_uppercase) && !name.contains(':') {
        return Ok(name.to_owned());
    }
    Err(Diagnostic::new("a variable needs a name that starts with a capital")
        .hint("use letters and digits, as in `LINE2`"))
}

pub(super) fn number(text: &str) -> Parsed<String> {
    let tokens = tokenise(text.strip_prefix('-').unwrap_or(text), 0);
    match &tokens[..] {
        [(Token::Number(_), _), _] => Ok(bare(text)),
        _ => Err(Diagnostic::new("this needs a number").hint("write it as `12` or `-0.5`")),
    }
}

pub(super) fn words(text: &str) -> Parsed<String> {
    if text.is_empty() {
        return Err(Diagnostic::new("this needs the words to look for"));
    }
    Ok(format!("${}$", quote(text)))
}

pub(super) fn pattern(text: &str) -> Parsed<String> {
    whole_pattern(text).map_err(|wrong| wrong.within(text))?;
    Ok(bare(text))
}

/// The same tokens without comments, one of which would swallow what is written after it.
pub(super) fn bare(text: &str) -> String {
    let (mut bare, mut end) = (String::new(), 0);
    for (_, span) in tokenise(text, 0) {
        if span.start > end && !bare.is_empty() && bare != "-" {
            bare.push(' ');
        }
        end = span.end;
        bare.push_str(&text[span]);
    }
    bare
}
