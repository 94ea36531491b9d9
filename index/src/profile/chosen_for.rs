//! Which documents a built-in profile is chosen for: the `[[chosen_for]]` tables of its file.

use serde::Deserialize;

use crate::xml::Tree;

/// It holds if each list that it gives has an entry that fits.
#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Condition {
    /// A part of the root's namespace. The empty string stands for none.
    namespaces: Vec<String>,
    roots: Vec<String>,
    /// The name of a child of the root.
    children: Vec<String>,
}

impl Condition {
    pub fn holds(&self, tree: &Tree) -> bool {
        let namespace = &tree.names[tree.elements[0].name as usize].namespace;
        let fits = |part: &String| {
            if part.is_empty() { namespace.is_empty() } else { namespace.contains(part) }
        };
        let is_among = |names: &[String], element: u32| {
            names.iter().any(|name| name == tree.local_name(tree.elements[element as usize].name))
        };
        (self.namespaces.is_empty() || self.namespaces.iter().any(fits))
            && (self.roots.is_empty() || is_among(&self.roots, 0))
            && (self.children.is_empty()
                || tree.children(0).any(|child| is_among(&self.children, child)))
    }
}
