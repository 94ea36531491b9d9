//! Selectors: which elements a line of a profile speaks of.

use std::fmt;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::xml::{Tree, local_name};

/// `name`, with an optional `parent/` or `ancestor//` before it and an optional test in brackets after it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Selector {
    pub name: String,
    above: Option<(Reach, String)>,
    test: Option<Test>,
}

/// `[@a]` or `[@a='v']`, of the element or of another.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Test {
    subject: Subject,
    attribute: String,
    value: Option<(Comparison, String)>,
}

/// Whose attribute is tested.
#[derive(Debug, Clone, PartialEq, Eq)]
enum Subject {
    Own,
    /// `[child/@a]`
    Child(String),
    /// `[@pointer/@a]`: any element whose ID that attribute lists.
    Target(String),
}

/// From the least specific to the most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Comparison {
    Contains,
    StartsWith,
    Equals,
}

impl Comparison {
    /// `=` is last, since the others end in it.
    const ALL: [Comparison; 3] = [Comparison::Contains, Comparison::StartsWith, Comparison::Equals];

    fn sign(self) -> &'static str {
        ["*=", "^=", "="][self as usize]
    }

    fn holds(self, value: &str, wanted: &str) -> bool {
        match self {
            Comparison::Contains => value.contains(wanted),
            Comparison::StartsWith => value.starts_with(wanted),
            Comparison::Equals => value == wanted,
        }
    }
}

pub(super) type Ids<'a> = HashMap<&'a str, u32>;

/// Of elements that share an ID, the first counts.
pub(super) fn ids_in(tree: &Tree) -> Ids<'_> {
    let elements = (0..tree.elements.len() as u32).rev();
    elements.filter_map(|element| Some((id_of(tree, element)?, element))).collect()
}

impl Test {
    pub fn follows_pointer(&self) -> bool {
        matches!(self.subject, Subject::Target(_))
    }

    pub fn admits(&self, tree: &Tree, ids: &Ids, index: u32) -> bool {
        let passes = |element: u32| {
            tree.attributes_of(&tree.elements[element as usize]).any(|(name, value)| {
                name == self.attribute
                    && self.value.as_ref().is_none_or(|(how, wanted)| how.holds(value, wanted))
            })
        };
        match &self.subject {
            Subject::Own => passes(index),
            Subject::Child(name) => tree.children(index).any(|child| {
                tree.local_name(tree.elements[child as usize].name) == name && passes(child)
            }),
            Subject::Target(pointer) => {
                let mut listed = tree.attribute(index, pointer).unwrap_or_default().split(' ');
                listed.any(|id| ids.get(id.trim_start_matches('#')).copied().is_some_and(passes))
            }
        }
    }
}

/// The value of `id`, `xml:id` or `ID`.
pub(crate) fn id_of(tree: &Tree, element: u32) -> Option<&str> {
    let mut attributes = tree.attributes_of(&tree.elements[element as usize]);
    attributes.find(|(name, _)| name.eq_ignore_ascii_case("id")).map(|(_, value)| value)
}

/// How far above an element the other name of a selector stands. The nearer is the more specific.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Ancestor,
    Parent,
}

impl Selector {
    /// Of the selectors that match an element, the greatest wins.
    fn specificity(&self) -> (Option<Option<Comparison>>, Option<Reach>) {
        let reach = self.above.as_ref().map(|(reach, _)| *reach);
        (self.test.as_ref().map(|test| test.value.as_ref().map(|(how, _)| *how)), reach)
    }

    /// Whether an element that has the selector's name passes its tests.
    fn admits(&self, tree: &Tree, ids: &Ids, index: u32) -> bool {
        let mut names_above =
            tree.ancestors(index).map(|above| tree.local_name(tree.elements[above as usize].name));
        let is_below = match &self.above {
            None => true,
            Some((Reach::Parent, name)) => names_above.next() == Some(name),
            Some((Reach::Ancestor, name)) => names_above.any(|above| above == name),
        };
        is_below && self.test.as_ref().is_none_or(|test| test.admits(tree, ids, index))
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
    let (path, test) = match text.split_once('[') {
        Some((path, test)) => (path, Some(parse_test(test.strip_suffix(']')?.trim())?)),
        None => (text, None),
    };
    let (above, name) = match (path.split_once("//"), path.split_once('/')) {
        (Some((ancestor, name)), _) => (Some((Reach::Ancestor, parse_name(ancestor)?)), name),
        (None, Some((parent, name))) => (Some((Reach::Parent, parse_name(parent)?)), name),
        (None, None) => (None, path),
    };
    Some(Selector { name: parse_name(name)?, above, test })
}

pub(super) fn parse_test(test: &str) -> Option<Test> {
    let (mut path, mut value) = (test, None);
    if let Some(equals) = test.find('=') {
        let (before, quoted) = test.split_at(equals + 1);
        let how = Comparison::ALL.into_iter().find(|how| before.ends_with(how.sign()))?;
        let unquote = |quote: char| {
            quoted.trim().strip_prefix(quote)?.strip_suffix(quote).filter(|v| !v.contains(quote))
        };
        path = before.strip_suffix(how.sign())?;
        value = Some((how, unquote('\'').or_else(|| unquote('"'))?.to_owned()));
    }
    let (subject, attribute) = match path.split_once('/') {
        None => (Subject::Own, path),
        Some((other, attribute)) => match other.strip_prefix('@') {
            Some(pointer) => (Subject::Target(parse_name(pointer)?), attribute),
            None => (Subject::Child(parse_name(other)?), attribute),
        },
    };
    Some(Test { subject, attribute: parse_name(attribute.strip_prefix('@')?)?, value })
}

pub(super) fn parse_name(name: &str) -> Option<String> {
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
        let Some(Test { subject, attribute, value }) = &self.test else { return Ok(()) };
        match subject {
            Subject::Own => write!(f, "[@{attribute}")?,
            Subject::Child(child) => write!(f, "[{child}/@{attribute}")?,
            Subject::Target(pointer) => write!(f, "[@{pointer}/@{attribute}")?,
        }
        if let Some((how, value)) = value {
            let quote = if value.contains('\'') { '"' } else { '\'' };
            write!(f, "{}{quote}{value}{quote}", how.sign())?;
        }
        f.write_str("]")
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
    /// Empty unless a selector follows a pointer.
    ids: Ids<'a>,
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
        let by_name = Vec::from_iter((0..tree.names.len() as u32).map(for_name));
        let mut tests = by_name.iter().flatten().filter_map(|(selector, _)| selector.test.as_ref());
        let ids = if tests.any(Test::follows_pointer) { ids_in(tree) } else { Ids::default() };
        Lookup { tree, by_name, ids }
    }

    pub fn has(&self, element: u32) -> bool {
        self.get(element).is_some()
    }

    /// What the most specific selector that matches the element stands for.
    pub fn get(&self, element: u32) -> Option<T> {
        let rules = &self.by_name[self.tree.elements[element as usize].name as usize];
        rules
            .iter()
            .find(|(selector, _)| selector.admits(self.tree, &self.ids, element))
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
