//! The type of the corpus: each element's declarations, and an outline of how it is used.

use serde::{Deserialize, Serialize};
use tequyla_index::Class;

use super::handle::Corpus;
use crate::Result;
use crate::prepared::SchemaRequest;

/// Asks for a description of the elements.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Schema {
    /// Keeps to the elements of this name.
    pub element: Option<String>,
    /// Keeps to the documents that any of these globs matches.
    pub docs: Vec<String>,
    /// Keeps to the documents with a text that meets these conditions: `FIELD=VALUE` or `FIELD=FROM..TO`.
    #[serde(rename = "where")]
    pub conditions: Vec<String>,
    /// Gives only the declarations. That is quicker, since an outline visits every element.
    pub dtd: bool,
}

/// The elements of a corpus.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ElementTypes {
    /// In the order of their names.
    pub elements: Vec<ElementType>,
}

/// One element name.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ElementType {
    /// As written, with any prefix.
    pub name: String,
    /// Its `ELEMENT` and `ATTLIST` declarations.
    pub declarations: String,
    /// `None` if it was not asked for, or if a DTD declares the element and no document uses it.
    pub outline: Option<ElementOutline>,
}

/// How the elements of one name are used.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ElementOutline {
    /// As written, with any prefix.
    pub name: String,
    /// How many there are.
    pub count: u64,
    /// How many have each class, the most common first.
    pub classes: Vec<(Class, u64)>,
    /// How many children of each name they have, the most common first.
    pub children: Vec<(String, u64)>,
    /// Their attributes, the most common first.
    pub attributes: Vec<AttributeOutline>,
}

/// The attributes of one name on the elements of one name.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AttributeOutline {
    /// As written, with any prefix.
    pub name: String,
    /// How many there are.
    pub count: u64,
    /// How many different values they have.
    pub distinct: u64,
    /// The few most common values, with their counts.
    pub values: Vec<(String, u64)>,
}

impl Corpus {
    /// Describes each element name, from the DTDs where there are any and otherwise from its use.
    pub fn schema(&self, request: &Schema) -> Result<ElementTypes> {
        self.limits.enforce(|| {
            let wanted = SchemaRequest {
                element: request.element.clone(),
                documents: request.docs.clone(),
                conditions: request.conditions.clone(),
                paths: self.paths.to_vec(),
                uncounted: request.dtd,
            };
            let mut elements = Vec::new();
            for element in wanted.describe(&self.index)? {
                let outline = element.outline.map(owned_outline);
                elements.push(ElementType {
                    name: element.name,
                    declarations: element.declarations,
                    outline,
                });
            }
            Ok(ElementTypes { elements })
        })
    }
}

fn owned_outline(element: tequyla_index::ElementOutline) -> ElementOutline {
    ElementOutline {
        name: element.name.to_owned(),
        count: element.count,
        classes: element.classes,
        children: owned_counts(element.children),
        attributes: element.attributes.into_iter().map(owned_attribute).collect(),
    }
}

fn owned_attribute(attribute: tequyla_index::AttributeOutline) -> AttributeOutline {
    AttributeOutline {
        name: attribute.name.to_owned(),
        count: attribute.count,
        distinct: attribute.distinct,
        values: owned_counts(attribute.values),
    }
}

fn owned_counts(counts: Vec<(&str, u64)>) -> Vec<(String, u64)> {
    counts.into_iter().map(|(text, count)| (text.to_owned(), count)).collect()
}
