//! Selectors: which elements a line of a profile speaks of.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::xml::{Tree, local_name};

/// `name`, with an optional `parent/` before it and an optional `[@a]` or `[@a='v']` after it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Selector {
    pub name: String,
    parent: Option<String>,
    attribute: Option<(String, Option<String>)>,
}

impl Selector {
    /// Of the selectors that match an element, the greatest wins.
    pub fn specificity(&self) -> (Option<bool>, bool) {
        (self.attribute.as_ref().map(|(_, value)| value.is_some()), self.parent.is_some())
    }

    /// Whether an element that has the selector's name passes its tests.
    fn admits(&self, tree: &Tree, index: u32) -> bool {
        let element = &tree.elements[index as usize];
        let parent_name = || tree.local_name(tree.elements[element.parent as usize].name);
        self.parent.as_ref().is_none_or(|parent| index > 0 && parent == parent_name())
            && self.attribute.as_ref().is_none_or(|(name, wanted)| {
                tree.attributes_of(element)
                    .any(|(n, value)| n == name && wanted.as_ref().is_none_or(|w| w == value))
            })
    }
}

impl TryFrom<String> for Selector {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        parse(text.trim()).ok_or_else(|| {
            format!(
                "`{text}` is no selector; write `name`, `parent/name`, `name[@a]` or `name[@a='v']`"
            )
        })
    }
}

fn parse(text: &str) -> Option<Selector> {
    let (path, attribute) = match text.split_once('[') {
        Some((path, test)) => {
            (path, Some(parse_test(test.strip_suffix(']')?.trim().strip_prefix('@')?)?))
        }
        None => (text, None),
    };
    Some(match path.split_once('/') {
        Some((parent, name)) => {
            Selector { name: parse_name(name)?, parent: Some(parse_name(parent)?), attribute }
        }
        None => Selector { name: parse_name(path)?, parent: None, attribute },
    })
}

fn parse_test(test: &str) -> Option<(String, Option<String>)> {
    let Some((name, quoted)) = test.split_once('=') else { return Some((parse_name(test)?, None)) };
    let unquote = |quote: char| {
        quoted.trim().strip_prefix(quote)?.strip_suffix(quote).filter(|v| !v.contains(quote))
    };
    Some((parse_name(name)?, Some(unquote('\'').or_else(|| unquote('"'))?.to_owned())))
}

fn parse_name(name: &str) -> Option<String> {
    let name = name.trim();
    let allowed = |c: char| !c.is_ascii() || c.is_ascii_alphanumeric() || "-_.:".contains(c);
    (!name.is_empty() && name.chars().all(allowed)).then(|| local_name(name).to_owned())
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(parent) = &self.parent {
            write!(f, "{parent}/")?;
        }
        f.write_str(&self.name)?;
        match &self.attribute {
            Some((name, Some(value))) if value.contains('\'') => write!(f, "[@{name}=\"{value}\"]"),
            Some((name, Some(value))) => write!(f, "[@{name}='{value}']"),
            Some((name, None)) => write!(f, "[@{name}]"),
            None => Ok(()),
        }
    }
}

impl From<Selector> for String {
    fn from(selector: Selector) -> String {
        selector.to_string()
    }
}

/// Selectors with what each stands for, sorted under the names of one document.
pub(crate) struct Lookup<'a, T> {
    tree: &'a Tree,
    by_name: Vec<Vec<(&'a Selector, T)>>,
}

impl<'a, T: Copy> Lookup<'a, T> {
    pub fn new(tree: &'a Tree, rules: impl Iterator<Item = (&'a Selector, T)> + Clone) -> Self {
        let for_name = |name: u32| {
            let name = tree.local_name(name);
            let mut found: Vec<_> =
                rules.clone().filter(|(selector, _)| selector.name == name).collect();
            found.sort_by_key(|(selector, _)| std::cmp::Reverse(selector.specificity()));
            found
        };
        Lookup { tree, by_name: (0..tree.names.len() as u32).map(for_name).collect() }
    }

    /// What the most specific selector that matches the element stands for.
    pub fn get(&self, element: u32) -> Option<T> {
        let rules = &self.by_name[self.tree.elements[element as usize].name as usize];
        rules
            .iter()
            .find(|(selector, _)| selector.admits(self.tree, element))
            .map(|&(_, meaning)| meaning)
    }
}
