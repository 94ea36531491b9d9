//! Cuts a query into tokens.

use tequyla_index::stop;

use super::ast::{Function, Span};
use crate::Diagnostic;

/// Longer ones first.
const SYMBOLS: [&str; 33] = [
    "//", "::", "..", "<=", ">=", "!=", "~>", ":=", "/", "(", ")", "[", "]", ",", "@", "*", "?",
    "$", "+", "-", "=", "<", ">", ".", "∪", "{", "}", ":", "⇝", "^", "↑", "|", ";",
];

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Token {
    /// Also a keyword: no word is reserved.
    Name(String),
    Text(String),
    Number(f64),
    /// `.value` and its like, before their brackets.
    Suffix(Function),
    Symbol(&'static str),
    /// What cannot be read as a token. Nothing after it is read.
    Fault(Box<Diagnostic>),
    End,
}

/// The last token is [`Token::End`].
pub(crate) fn tokenise(source: &str, mut at: usize) -> Vec<(Token, Span)> {
    let mut tokens = Vec::new();
    loop {
        let end = at;
        at = skip_blanks(source, at);
        let Some(first) = source[at..].chars().next() else {
            tokens.push((Token::End, end..end));
            return tokens;
        };
        let (token, len) = token(&source[at..], first).unwrap_or_else(|fault| {
            (Token::Fault(Box::new(fault.at(at..at + first.len_utf8()))), source.len() - at)
        });
        tokens.push((token, at..at + len));
        at += len;
    }
}

fn skip_blanks(source: &str, at: usize) -> usize {
    let mut rest = source[at..].trim_start_matches('\u{FEFF}').trim_start();
    while rest.starts_with('#') {
        rest = rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start();
    }
    source.len() - rest.len()
}

fn token(rest: &str, first: char) -> Result<(Token, usize), Diagnostic> {
    stop::step();
    if let Some(function) = suffix(rest) {
        return Ok((Token::Suffix(function), 1 + function.spelling().len()));
    }
    match first {
        '"' | '\'' => quoted(rest, first),
        '0'..='9' => Ok(number(rest)),
        _ if starts_name(first) => {
            let name = &rest[..name_len(rest)];
            Ok((Token::Name(name.to_owned()), name.len()))
        }
        '.' if suffix(&rest[1..]).is_some() => Ok((Token::Symbol("."), 1)),
        '“' | '”' | '‘' | '’' | '„' | '«' | '»' => {
            Err(Diagnostic::new(format!("`{first}` is not a quotation mark here"))
                .hint("use straight quotes: \"...\""))
        }
        _ => SYMBOLS
            .into_iter()
            .find(|symbol| rest.starts_with(symbol))
            .map(|symbol| (Token::Symbol(symbol), symbol.len()))
            .ok_or_else(|| {
                Diagnostic::new(format!("`{}` has no meaning here", first.escape_debug()))
            }),
    }
}

fn suffix(rest: &str) -> Option<Function> {
    let rest = rest.strip_prefix('.')?;
    let len = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
    Function::spelled(&rest[..len])
        .filter(|function| function.is_suffix() && rest[len..].trim_start().starts_with('('))
}

/// A quotation mark is written twice to stand for itself.
fn quoted(rest: &str, quote: char) -> Result<(Token, usize), Diagnostic> {
    let (mut text, mut len) = (String::new(), 1);
    loop {
        let Some((run, after)) = rest[len..].split_once(quote) else {
            return Err(Diagnostic::new(format!("this string has no closing {quote}")));
        };
        text.push_str(run);
        len += run.len() + 1;
        if !after.starts_with(quote) {
            return Ok((Token::Text(text), len));
        }
        text.push(quote);
        len += 1;
    }
}

fn number(rest: &str) -> (Token, usize) {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(rest);
    let len = match rest[whole..].strip_prefix('.').map(digits) {
        Some(fraction @ 1..) => whole + 1 + fraction,
        _ => whole,
    };
    (Token::Number(rest[..len].parse().unwrap_or(f64::NAN)), len)
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && name_len(text) == text.len()
}

/// A name may have one prefix.
fn name_len(rest: &str) -> usize {
    let mut prefixed = false;
    let ends = |&(at, c): &(usize, char)| match c {
        '.' => suffix(&rest[at..]).is_some(),
        ':' => std::mem::replace(&mut prefixed, true) || !rest[at + 1..].starts_with(starts_name),
        '-' | '_' | '\u{B7}' | '\u{300}'..='\u{36F}' => false,
        _ => !c.is_alphanumeric(),
    };
    rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at)
}
