//! Moving between nodes of any kind. Paths over indexed elements take a faster way.

use std::rc::Rc;

use tequyla_index::{Reader, Result};

use super::{Inner, Item, MATCH_NAMESPACE};

impl<'i> Item<'i> {
    /// A node's name as written, and its namespace.
    pub fn name(&self) -> Option<(&str, &str)> {
        match self.original() {
            Item::Element(element) => Some((element.qualified_name(), element.namespace())),
            Item::Attribute(attribute) => Some((attribute.qualified_name(), attribute.namespace())),
            Item::Point(_) => Some(("ttx:matchpoint", MATCH_NAMESPACE)),
            Item::New(new) => Some((&new.name.qualified, &new.name.namespace)),
            Item::NewAttribute(new) => Some((&new.name.qualified, &new.name.namespace)),
            _ => None,
        }
    }

    /// `None` unless it is an attribute.
    pub fn attribute_value(&self) -> Option<&str> {
        match self.original() {
            Item::Attribute(attribute) => Some(attribute.value()),
            Item::NewAttribute(new) => Some(&new.value),
            _ => None,
        }
    }

    pub fn is_element(&self) -> bool {
        matches!(self.original(), Item::Element(_) | Item::New(_) | Item::Point(_))
    }

    pub fn parent(&self) -> Option<Item<'i>> {
        match self {
            Item::Element(element) => element.parent().map(Item::Element),
            Item::Attribute(attribute) => Some(Item::Element(attribute.element())),
            Item::Inner(inner) => Some(inner.parent.clone()),
            _ => None,
        }
    }

    pub fn attributes(&self) -> Vec<Item<'i>> {
        self.adopt(
            0,
            match self.original() {
                Item::Element(element) => element.attributes().map(Item::Attribute).collect(),
                Item::New(new) => new.attributes.iter().cloned().map(Item::NewAttribute).collect(),
                _ => Vec::new(),
            },
        )
    }

    /// Its child elements.
    pub fn children(&self, reader: &mut Reader<'i>) -> Result<Vec<Item<'i>>> {
        let children = match self.original() {
            Item::Element(element) => element.children().map(Item::Element).collect(),
            Item::New(new) => new.content.iter().filter(|item| item.is_node()).cloned().collect(),
            Item::Point(point) => point.fields(reader)?,
            _ => Vec::new(),
        };
        Ok(self.adopt(usize::MAX / 2, children))
    }

    /// Gives parts their places in this node, unless the index does.
    fn adopt(&self, first: usize, parts: Vec<Item<'i>>) -> Vec<Item<'i>> {
        if let Item::Element(_) = self {
            return parts;
        }
        let place = |(original, position)| {
            Item::Inner(Rc::new(Inner { parent: self.clone(), position, original }))
        };
        parts.into_iter().zip(first..).map(place).collect()
    }
}
