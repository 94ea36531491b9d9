//! The elements that mark tokens, and their attributes: the `[tokens]` table of a profile.

use serde::{Deserialize, Serialize};

use super::edition::inherit;
use super::selector::{Lookup, Selector, meaning};
use crate::xml::Tree;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct TokenRules {
    /// The outermost of these are the tokens.
    elements: Option<Vec<Selector>>,
    /// Attributes that hold further ones, as in `Case=Nom|Number=Sing`.
    features: Option<Vec<String>>,
    /// The attribute that spells a token with no text of its own.
    form: Option<String>,
}

impl TokenRules {
    pub(super) fn inherit(&mut self, base: &Self) {
        inherit(&mut self.elements, &base.elements);
        inherit(&mut self.features, &base.features);
        inherit(&mut self.form, &base.form);
    }

    pub fn elements<'a>(&'a self, tree: &'a Tree) -> Lookup<'a, ()> {
        Lookup::new(tree, meaning(self.elements.iter().flatten(), ()))
    }

    pub fn has_features(&self, attribute: &str) -> bool {
        self.features.iter().flatten().any(|name| name == attribute)
    }

    pub fn form_of<'t>(&self, tree: &'t Tree, element: u32) -> Option<&'t str> {
        tree.attribute(element, self.form.as_deref()?)
    }
}
