//! Gives each element of a document its class, and the other traits that its profile names.

use std::fmt;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::selector::meaning;
use super::{LineEnd, Lookup, Role, Rules};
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
    pub traits: Vec<Traits>,
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Traits {
    /// Its text is dropped where that is only white space.
    pub trims: bool,
    /// The profile does not speak of it, so its class is the default.
    pub is_unlisted: bool,
    pub line_end: Option<LineEnd>,
    pub role: Option<Role>,
    /// It is paratext, or lies in some.
    pub in_paratext: bool,
    /// The main text jumps over it, and it is the text of another reading.
    pub is_variant: bool,
    /// It is such a variant, or lies in one.
    pub in_variant: bool,
    /// Its last word goes on in the next text.
    pub word_goes_on: bool,
    /// Though it is hard, an unfinished word at its end keeps the context open.
    pub runs_on: bool,
    in_apparatus: bool,
}

pub(crate) fn classify(tree: &Tree, rules: &Rules) -> Classes {
    let listed = Lookup::new(tree, rules.selectors());
    let trimmed = Lookup::new(tree, meaning(&rules.trim, ()));
    let paratext = Lookup::new(tree, meaning(rules.paratext.iter().flatten(), ()));
    let (line_ends, roles) = (rules.hyphens.line_ends(tree), rules.readings.roles(tree));
    let default = rules.default_class();
    let mut holds_text = vec![None; tree.elements.len()];
    let mut main_levels: HashMap<u32, Option<u8>> = HashMap::default();

    let mut classes = Classes {
        of: vec![Class::Hard],
        traits: vec![Traits {
            trims: trimmed.has(0),
            line_end: line_ends.get(0).flatten(),
            in_paratext: paratext.has(0),
            ..Traits::default()
        }],
    };
    for (index, element) in (0..).zip(&tree.elements).skip(1) {
        let parent = element.parent as usize;
        let above = classes.traits[parent];
        let role = roles.get(index).filter(|&role| role != Role::Alternative || above.in_apparatus);
        let own_class = listed.get(index);
        let mut class = own_class.or(default).unwrap_or_else(|| {
            // A variant is running text in its own reading.
            let soft = classes.of[parent].is_inline()
                || above.is_variant
                || *holds_text[parent]
                    .get_or_insert_with(|| directly_holds_text(tree, element.parent));
            if soft { Class::Soft } else { Class::Hard }
        });
        if let Some(Role::Level(level)) = role {
            let main = main_levels
                .entry(element.parent)
                .or_insert_with(|| main_level(tree, element.parent, &roles));
            class = if *main == Some(level) { Class::Soft } else { Class::Jump };
        }
        let is_paratext = !above.in_paratext && paratext.has(index);
        if is_paratext && class.is_inline() {
            // Paratext is left out context by context, so it needs contexts of its own.
            class = Class::Jump;
        }
        let is_variant = class == Class::Jump
            && matches!(role, Some(Role::Source | Role::Alternative | Role::Level(_)));
        classes.of.push(class);
        classes.traits.push(Traits {
            trims: trimmed.has(index),
            is_unlisted: own_class.is_none() && role.is_none(),
            line_end: line_ends.get(index).flatten(),
            role,
            in_paratext: is_paratext || above.in_paratext,
            is_variant,
            in_variant: is_variant || above.in_variant,
            in_apparatus: role == Some(Role::Apparatus) || above.in_apparatus,
            ..Traits::default()
        });
    }
    rules.repeats.apply(tree, &mut classes);
    rules.word_parts.apply(tree, &mut classes);
    classes
}

/// The most preferred of the levels of transcription that a word has.
fn main_level(tree: &Tree, word: u32, roles: &Lookup<Role>) -> Option<u8> {
    let level = |child: u32| {
        if let Some(Role::Level(level)) = roles.get(child) { Some(level) } else { None }
    };
    tree.children(word).filter_map(level).min()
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
