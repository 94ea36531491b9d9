//! Gives each element of a document its class.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Lookup, Rules};
use crate::xml::{Tree, widen};

/// What an element does to the search context around it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Class {
    /// Its start and its end each close the context.
    Hard,
    /// It has no effect, even inside a word.
    Soft,
    /// Its content has contexts of its own, and the context around it goes on.
    Jump,
    /// Soft, but its start and its end separate words.
    Space,
    /// Soft, and it removes the white space on both sides and one hyphen before that.
    Join,
    /// Its content is not searchable.
    Skip,
}

impl Class {
    /// In the order of their numbers in an index.
    pub(crate) const ALL: [Class; 6] =
        [Class::Hard, Class::Soft, Class::Jump, Class::Space, Class::Join, Class::Skip];

    /// The name that a profile uses.
    pub fn name(self) -> &'static str {
        ["hard", "soft", "jump", "space", "join", "skip"][self as usize]
    }

    /// Whether the context around the element runs through it.
    pub fn is_inline(self) -> bool {
        matches!(self, Class::Soft | Class::Space | Class::Join)
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// For each element of a document, in order.
pub(crate) struct Classes {
    pub of: Vec<Class>,
    pub trims: Vec<bool>,
}

pub(crate) fn classify(tree: &Tree, rules: &Rules) -> Classes {
    let listed = Lookup::new(tree, rules.selectors());
    let trimmed = Lookup::new(tree, rules.trim.iter().map(|selector| (selector, ())));
    let default = rules.default_class();
    let mut holds_text = vec![None; tree.elements.len()];
    let mut of = vec![Class::Hard];
    for (index, element) in (0..).zip(&tree.elements).skip(1) {
        let parent = element.parent as usize;
        let class = listed.get(index).or(default).unwrap_or_else(|| {
            let soft = of[parent].is_inline()
                || *holds_text[parent]
                    .get_or_insert_with(|| directly_holds_text(tree, element.parent));
            if soft { Class::Soft } else { Class::Hard }
        });
        of.push(class);
    }
    Classes {
        of,
        trims: (0..tree.elements.len() as u32).map(|index| trimmed.get(index).is_some()).collect(),
    }
}

fn directly_holds_text(tree: &Tree, parent: u32) -> bool {
    // An unknown entity, which stands as U+FFFD, is only a separator.
    let is_text = |c: char| !c.is_whitespace() && c != char::REPLACEMENT_CHARACTER;
    let content = &tree.elements[parent as usize].content;
    let children = tree.children(parent).map(|child| tree.elements[child as usize].content.clone());
    let mut start = content.start;
    children.chain(std::iter::once(content.end..content.end)).any(|child| {
        let between = std::mem::replace(&mut start, child.end)..child.start;
        tree.content[widen(&between)].contains(is_text)
    })
}
