//! What a DTD declares. Names are as written, with their prefixes; of two declarations the first holds.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use super::content::{ContentModel, Particle, Repetition, Term};

/// All that validation needs.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Declarations {
    /// The name that the DOCTYPE gives for the root element.
    pub name: String,
    pub elements: BTreeMap<String, ContentModel>,
    /// By element, then by attribute.
    pub attribute_lists: BTreeMap<String, BTreeMap<String, AttributeDeclaration>>,
    pub notations: BTreeMap<String, Notation>,
    /// The names that an attribute of type `ENTITY` may hold.
    pub unparsed_entities: BTreeSet<String>,
    /// Whether every part of the DTD could be read.
    pub complete: bool,
    /// The elements that a standalone document declares outside its own text. Kept only for validation.
    pub external_elements: BTreeSet<String>,
    /// The same for attributes, each after its element.
    pub external_attributes: BTreeSet<(String, String)>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct AttributeDeclaration {
    pub kind: AttributeType,
    pub default: AttributeDefault,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum AttributeType {
    Cdata,
    Id,
    Idref,
    Idrefs,
    Entity,
    Entities,
    Nmtoken,
    Nmtokens,
    Notation(Vec<String>),
    Enumeration(Vec<String>),
}

/// Values are normalised.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum AttributeDefault {
    Required,
    Implied,
    Fixed(String),
    Value(String),
}

impl AttributeDefault {
    pub fn value(&self) -> Option<&str> {
        match self {
            Self::Required | Self::Implied => None,
            Self::Fixed(value) | Self::Value(value) => Some(value),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Notation {
    pub public_id: Option<String>,
    pub system_id: Option<String>,
}

#[derive(Debug, Clone)]
pub(crate) struct Entity {
    pub source: EntitySource,
    /// Declared in the external subset or in a parameter entity.
    pub declared_externally: bool,
}

#[derive(Debug, Clone)]
pub(crate) enum EntitySource {
    Internal(Arc<str>),
    External(ExternalId),
    Unparsed { notation: String },
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct ExternalId {
    pub system_id: Arc<str>,
    /// The file that holds the declaration.
    pub base: Arc<Path>,
}
