//! Which attributes are IDs, and which refer to IDs.

use foldhash::HashMap;

use crate::xml::{AttributeType, Declarations, Tree};

#[derive(Clone, Copy)]
pub(super) enum Role {
    Id,
    Reference,
}

/// The roles in one document, by the numbers of the names of an element and its attribute.
pub(super) struct Roles<'d> {
    tree: &'d Tree,
    dtd: Option<&'d Declarations>,
    known: HashMap<(u32, u32), Option<Role>>,
}

impl<'d> Roles<'d> {
    pub fn new(tree: &'d Tree, dtd: Option<&'d Declarations>) -> Self {
        Roles { tree, dtd, known: HashMap::default() }
    }

    /// Without a declaration, the usual names decide.
    pub fn of(&mut self, element: u32, attribute: u32) -> Option<Role> {
        *self.known.entry((element, attribute)).or_insert_with(|| {
            let [element, attribute] =
                [element, attribute].map(|name| self.tree.names[name as usize].qualified.as_str());
            let declared =
                self.dtd.and_then(|dtd| dtd.attribute_lists.get(element)?.get(attribute));
            match (declared.map(|declared| &declared.kind), attribute) {
                (Some(AttributeType::Id), _) | (None, "id") | (_, "xml:id") => Some(Role::Id),
                (Some(AttributeType::Idref | AttributeType::Idrefs), _)
                | (None, "idref" | "idrefs") => Some(Role::Reference),
                _ => None,
            }
        })
    }
}
