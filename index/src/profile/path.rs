//! Paths: where the value of a field stands.
//!
//! A selector looks at one element and at most one above it, which cannot tell the date of a printed
//! source from that of a file. A path is a selector with any number of steps and tests, and is followed
//! downwards: `sourceDesc//bibl[not(@type='digitalSource')]/date/@when`.

use serde::{Deserialize, Serialize};

use super::selector::{Test, parse_name, parse_test};

/// One or more routes, written with `|` between them. None of them is preferred.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct FieldPath {
    written: String,
    pub routes: Vec<Route>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Route {
    pub(super) steps: Vec<(Axis, Step)>,
    /// As written, since `xml:lang` and `lang` may both be there.
    pub attribute: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Axis {
    /// The text's own element or any within it, as the first step of a selector has it.
    Anywhere,
    Child,
    Descendant,
}

/// A name with its tests.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Step {
    written: String,
    /// `None` stands for `*`.
    pub(super) name: Option<String>,
    /// Each with whether it must hold or fail.
    pub(super) conditions: Vec<(Condition, bool)>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Condition {
    Attribute(Test),
    Child(String),
}

impl TryFrom<String> for FieldPath {
    type Error = String;

    fn try_from(written: String) -> Result<Self, String> {
        match split(&written, '|').into_iter().map(parse_route).collect() {
            Some(routes) => Ok(FieldPath { written, routes }),
            None => Err(format!(
                "`{written}` is no path; write steps such as `bibl[@type='print']/date`, `./front//date` or `date/@when`"
            )),
        }
    }
}

impl TryFrom<String> for Step {
    type Error = String;

    fn try_from(written: String) -> Result<Self, String> {
        parse_step(&written).ok_or_else(|| {
            format!("`{written}` is no step; write `name`, `name[@a='v']` or `name[not(@a)]`")
        })
    }
}

impl From<FieldPath> for String {
    fn from(path: FieldPath) -> String {
        path.written
    }
}

impl From<Step> for String {
    fn from(step: Step) -> String {
        step.written
    }
}

fn parse_route(text: &str) -> Option<Route> {
    let mut parts = split(text.trim(), '/');
    let mut attribute = None;
    if let Some(name) = parts.last()?.trim().strip_prefix('@') {
        parse_name(name)?;
        attribute = Some(name.to_owned());
        parts.pop();
    }
    let (mut axis, parts) = match parts[..] {
        [".", ref rest @ ..] => (Axis::Child, rest),
        ["", "", ref rest @ ..] if !rest.is_empty() => (Axis::Anywhere, rest),
        [] => (Axis::Child, &[][..]),
        ref all => (Axis::Anywhere, all),
    };
    let mut steps = Vec::new();
    for part in parts {
        if part.is_empty() && axis == Axis::Child {
            axis = Axis::Descendant;
        } else {
            steps.push((axis, parse_step(part)?));
            axis = Axis::Child;
        }
    }
    (axis == Axis::Child).then_some(Route { steps, attribute })
}

fn parse_step(text: &str) -> Option<Step> {
    let parts = split(text, '[');
    let name = match parts.first()?.trim() {
        "*" => None,
        "." | ".." => return None,
        name => Some(parse_name(name)?),
    };
    let mut conditions = Vec::new();
    for part in &parts[1..] {
        let test = part.trim().strip_suffix(']')?.trim();
        let denied = test.strip_prefix("not(").and_then(|rest| rest.strip_suffix(')'));
        let test = denied.unwrap_or(test).trim();
        let condition = match parse_name(test) {
            Some(child) => Condition::Child(child),
            None => Condition::Attribute(parse_test(test)?),
        };
        conditions.push((condition, denied.is_none()));
    }
    Some(Step { written: text.to_owned(), name, conditions })
}

/// Splits at each separator that is outside brackets and quotes.
fn split(text: &str, separator: char) -> Vec<&str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    let (mut in_brackets, mut quote) = (false, None);
    for (at, c) in text.char_indices() {
        if c == separator && !in_brackets {
            parts.push(&text[start..at]);
            start = at + 1;
        }
        match (quote, c) {
            (Some(open), _) if open == c => quote = None,
            (None, '\'' | '"') => quote = Some(c),
            (None, '[' | ']') => in_brackets = c == '[',
            _ => {}
        }
    }
    parts.push(&text[start..]);
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_path(text: &str) -> bool {
        FieldPath::try_from(text.to_owned()).is_ok()
    }

    #[test]
    fn every_selector_is_a_path() {
        for text in ["a", "a/b", "a//b", "a[@b='/|]']", "a[b/@c^='d']", "a[@b/@c]"] {
            assert!(is_path(text), "{text}");
        }
    }

    #[test]
    fn malformed_paths_are_refused() {
        for text in ["", "/a", "//", "a/", "a//", "a///b", "a|", "a[", "a[@b]c", "a/@b/c", "../a"] {
            assert!(!is_path(text), "{text}");
        }
    }
}
