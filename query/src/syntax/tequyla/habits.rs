//! Our spelling of what users of XPath and XQuery write from habit.

use crate::Diagnostic;
use crate::syntax::ast::Comparison;
use crate::syntax::lexer::Token;
use crate::syntax::tokens::Tokens;

pub(super) fn comparison(word: &str) -> Option<Comparison> {
    const WORDS: [(&str, &str); 6] =
        [("eq", "="), ("ne", "!="), ("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">=")];
    let known = WORDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(word));
    Comparison::spelled(known.map_or(word, |(_, symbol)| symbol))
}

/// For a function that we do not have.
pub(super) fn function_hint(name: &str) -> Option<&'static str> {
    Some(match name {
        "contains" => {
            "write `x contains \"text\"`, which ignores case and punctuation, or `matches(x, \"text\")`, which does not"
        }
        "doc" => "write `document(\"name\")`, which is the root element itself",
        "string" | "data" | "xs:string" => "write `x.value()`",
        "name" | "local-name" => "write `x.local()`, and `x.prefix()` for the prefix",
        "distinct-values" => "write `distinct(x)`",
        "empty" => "write `not x`",
        "boolean" => "write `exists(x)`",
        "true" | "false" => "a condition stands by itself: write `W` or `not W`",
        "head" | "tail" | "subsequence" => {
            "write positions, as in `(x)[1]`, `(x)[2-]` or `(x)[3-5]`"
        }
        "reverse" => "write `from x at i in Q order by i descending select x`",
        "index-of" => "write `from x at i in Q where x = ... select i`",
        "sort" => "write `from x in Q order by x select x`",
        "root" => "write `x/ancestor-or-self::*[last]`",
        "id" => "write `//*[@xml:id = \"...\"]`",
        "base-uri" | "document-uri" => "a match point names its document: `m/document`",
        "translate" => "write `replace(x, \"a\", \"b\")`",
        "xs:integer" | "xs:decimal" | "xs:double" => "write `number(x)`",
        _ if name.starts_with("fn:") => "leave out `fn:`",
        _ => return None,
    })
}

/// Adds a hint to a syntax error, from the tokens at which the parser stopped.
pub(super) fn explain(error: Diagnostic, tokens: &Tokens) -> Diagnostic {
    let (last, next) = (tokens.word_behind().to_ascii_lowercase(), tokens.word_ahead(0));
    let names_something = next == "$" || matches!(tokens.peek(), Token::Name(_));
    let hint = match (last.as_str(), next) {
        ("some", _) if names_something => "write `exists(from x in Q where W select x)`",
        ("every", _) if names_something => "write `not exists(from x in Q where not W select x)`",
        ("declare", "function") => "write `define f(x, y) = ...;`",
        ("declare", "variable") => "write `from x = Q select ...`",
        ("declare" | "xquery", _) if names_something => {
            "leave the declaration out: a name without a prefix matches in any namespace"
        }
        ("element", _) if names_something => "a new element is written `name(a = Q)[Q]`",
        ("(", ":") => "a comment begins with `#` and ends with the line",
        ("|", "|") => "strings are joined with `concat(a, b)`",
        ("=", "=") => "equality is written `=`",
        (_, "<") if matches!(tokens.ahead(1), Token::Name(_)) => {
            "a new element is written `name(a = Q)[Q]`"
        }
        (_, "to") => "a range of positions is written `[2-5]`",
        (_, "idiv") => "write `floor(a div b)`",
        (_, "is") => "`a intersect b` holds if the two are the same node",
        (_, ":") if last == "*" => "a name without a prefix matches in any namespace",
        (_, "let" | "for") => "bind every variable before `where`",
        _ => return error,
    };
    error.hint(hint)
}
