//! Selectors: which elements a line of a profile speaks of.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::xml::{Tree, local_name};

/// `name`, with an optional `parent/` or `ancestor//` before it and an optional `[@a]` or `[@a='v']` after it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Selector {
    pub name: String,
    above: Option<(Reach, String)>,
    attribute: Option<(String, Option<String>)>,
}

/// How far above an element the other name of a selector stands. The nearer is the more specific.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Ancestor,
    Parent,
}

impl Selector {
    /// Of the selectors that match an element, the greatest wins.
    fn specificity(&self) -> (Option<bool>, Option<Reach>) {
        let reach = self.above.as_ref().map(|(reach, _)| *reach);
        (self.attribute.as_ref().map(|(_, value)| value.is_some()), reach)
    }

    /// Whether an element that has the selector's name passes its tests.
    fn admits(&self, tree: &Tree, index: u32) -> bool {
        let element = &tree.elements[index as usize];
        let mut names_above =
            tree.ancestors(index).map(|above| tree.local_name(tree.elements[above as usize].name));
        let is_below = match &self.above {
            None => true,
            Some((Reach::Parent, name)) => names_above.next() == Some(name),
            Some((Reach::Ancestor, name)) => names_above.any(|above| above == name),
        };
        is_below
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
                "`{text}` is no selector; write `name`, `parent/name`, `ancestor//name`, `name[@a]` or `name[@a='v']`"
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
    let (above, name) = match (path.split_once("//"), path.split_once('/')) {
        (Some((ancestor, name)), _) => (Some((Reach::Ancestor, parse_name(ancestor)?)), name),
        (None, Some((parent, name))) => (Some((Reach::Parent, parse_name(parent)?)), name),
        (None, None) => (None, path),
    };
    Some(Selector { name: parse_name(name)?, above, attribute })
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
        match &self.above {
            Some((Reach::Parent, parent)) => write!(f, "{parent}/")?,
            Some((Reach::Ancestor, ancestor)) => write!(f, "{ancestor}//")?,
            None => {}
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

    pub fn has(&self, element: u32) -> bool {
        self.get(element).is_some()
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

/// Gives each selector of a list one meaning, for a [`Lookup`].
pub(crate) fn meaning<'a, T: Copy>(
    selectors: impl IntoIterator<Item = &'a Selector, IntoIter: Clone>,
    meaning: T,
) -> impl Iterator<Item = (&'a Selector, T)> + Clone {
    selectors.into_iter().map(move |selector| (selector, meaning))
}
