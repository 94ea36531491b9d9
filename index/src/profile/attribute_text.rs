//! Which attribute holds the text of each element of a document.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::{Rules, classify};
use crate::xml::Tree;

pub(crate) struct AttributeText<'a> {
    /// By the name of the element.
    attributes: &'a BTreeMap<String, String>,
    /// The attribute in which a part of a word gives the whole word.
    whole: &'a str,
    /// The first parts that are read as their whole word: the part, and the word.
    replaced: HashSet<(&'a str, &'a str)>,
}

impl<'a> AttributeText<'a> {
    /// `None` if the document has none of the elements that the rules name.
    pub fn of(tree: &'a Tree, rules: &'a Rules) -> Option<Self> {
        let attributes = rules.attribute_text.as_ref()?;
        (0..tree.names.len() as u32)
            .find(|&name| attributes.contains_key(tree.local_name(name)))?;
        let text_of = |element: u32| {
            let name = tree.local_name(tree.elements[element as usize].name);
            tree.attribute(element, attributes.get(name)?)
        };
        let replaced = rules.word_parts.replaced(tree, &classify(tree, rules), text_of);
        Some(AttributeText { attributes, whole: rules.word_parts.whole(), replaced })
    }

    /// The place, among an element's attributes, of the one that holds its text.
    pub fn choose(&self, element: &str, attributes: &[(&str, &str)]) -> Option<usize> {
        let place_of = |wanted: &str| attributes.iter().position(|(name, _)| *name == wanted);
        let own = place_of(self.attributes.get(element)?)?;
        let is_replaced =
            |&whole: &usize| self.replaced.contains(&(attributes[own].1, attributes[whole].1));
        Some(place_of(self.whole).filter(is_replaced).unwrap_or(own))
    }
}
