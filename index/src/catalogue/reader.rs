//! Reads what a path finds: an element's text, or one of its attributes.

use std::ops::Range;

use crate::layout::plain_text;
use crate::profile::{Classes, FieldPath, FieldRules, Finder, Route};
use crate::text::chars::collapse_space;
use crate::xml::{Tree, widen};

/// In characters.
pub(super) const MAX_VALUE: usize = 200;

/// One document, with the rules for its fields.
pub(super) struct Reader<'a> {
    pub tree: &'a Tree,
    pub classes: &'a Classes,
    pub rules: FieldRules<'a>,
    pub finder: Finder<'a>,
}

/// Where a value stands.
#[derive(Clone, Copy)]
pub(super) struct Found<'a> {
    pub element: u32,
    /// The value of the attribute, if the path ends in one.
    pub attribute: Option<&'a str>,
}

impl<'a> Reader<'a> {
    pub fn along(&self, route: &Route, scope: &Range<u32>) -> Vec<Found<'a>> {
        let mut found = Vec::new();
        for element in self.finder.follow(route, scope) {
            let attribute = route.attribute.as_ref().and_then(|name| self.attribute(element, name));
            if attribute.is_some() == route.attribute.is_some() {
                found.push(Found { element, attribute });
            }
        }
        found
    }

    /// What all the routes of a path find, in document order.
    pub fn find(&self, path: &FieldPath, scope: &Range<u32>) -> Vec<Found<'a>> {
        let mut found =
            Vec::from_iter(path.routes.iter().flat_map(|route| self.along(route, scope)));
        found.sort_by_key(|found| found.element);
        found
    }

    pub fn value(&self, found: Found) -> String {
        match found.attribute {
            Some(value) => collapse_space(&String::from_iter(value.chars().take(MAX_VALUE))),
            None => self.text(found.element),
        }
    }

    pub fn text(&self, element: u32) -> String {
        plain_text(self.tree, self.classes, element, MAX_VALUE)
    }

    /// A name with a prefix must be written so. One without fits any prefix.
    fn attribute(&self, element: u32, name: &str) -> Option<&'a str> {
        let tree = self.tree;
        if !name.contains(':') {
            return tree.attribute(element, name);
        }
        let attributes = &tree.attributes[widen(&tree.elements[element as usize].attributes)];
        let found = attributes.iter().find(|it| tree.names[it.name as usize].qualified == name)?;
        Some(&tree.values[widen(&found.value)])
    }
}
