//! The type of a set of documents, as a DTD with its elements numbered.

use std::fmt;
use std::sync::OnceLock;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::xml::{
    self, AttributeDeclaration, AttributeDefault, ContentModel, Declarations, Particle, Term,
};

/// What each element may hold. Elements are numbered in the order of their names.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Grammar {
    root: u32,
    from_dtd: bool,
    elements: Vec<ElementType>,
    /// Most elements of a DTD share their attributes.
    attributes: Vec<AttributeType>,
    #[serde(skip)]
    children: OnceLock<Vec<Vec<u32>>>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct ElementType {
    name: String,
    /// `None` for a name that a model mentions and nothing declares; no valid document has it.
    content: Option<ContentModel<u32>>,
    attributes: Vec<u32>,
}

/// An attribute that an element may have. It displays as in an `ATTLIST`.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct AttributeType {
    name: String,
    declaration: AttributeDeclaration,
}

impl PartialEq for Grammar {
    fn eq(&self, other: &Self) -> bool {
        (self.root, &self.elements, &self.attributes)
            == (other.root, &other.elements, &other.attributes)
    }
}

impl Grammar {
    pub(crate) fn new(dtd: &Declarations, from_dtd: bool) -> Self {
        let mut names: foldhash::HashSet<String> =
            dtd.elements.keys().cloned().chain([dtd.name.clone()]).collect();
        for model in dtd.elements.values() {
            model.map(&mut |name| names.contains(name) || names.insert(name.clone()));
        }
        let mut names = Vec::from_iter(names);
        names.sort_unstable();
        let numbers: HashMap<&str, u32> = names.iter().map(String::as_str).zip(0..).collect();
        let (mut attributes, mut known) = (Vec::new(), HashMap::default());
        let mut attribute = |(name, declaration): (&String, &AttributeDeclaration)| {
            *known
                .entry(AttributeType { name: name.clone(), declaration: declaration.clone() })
                .or_insert_with_key(|new| {
                    attributes.push(new.clone());
                    attributes.len() as u32 - 1
                })
        };
        let element = |name: &String| ElementType {
            name: name.clone(),
            content: dtd
                .elements
                .get(name)
                .map(|model| model.map(&mut |name| numbers[name.as_str()])),
            attributes: dtd
                .attribute_lists
                .get(name)
                .into_iter()
                .flatten()
                .map(&mut attribute)
                .collect(),
        };
        let elements = names.iter().map(element).collect();
        Grammar {
            root: numbers[dtd.name.as_str()],
            from_dtd,
            elements,
            attributes,
            children: OnceLock::new(),
        }
    }

    /// Whether it comes from a DTD, and was not inferred.
    pub fn is_from_dtd(&self) -> bool {
        self.from_dtd
    }

    /// The root element.
    pub fn root(&self) -> u32 {
        self.root
    }

    /// The declared elements, in order.
    pub fn elements(&self) -> impl Iterator<Item = u32> {
        (0..self.elements.len() as u32).filter(|&element| self.content(element).is_some())
    }

    /// The declared element that has this name as written.
    pub fn find(&self, name: &str) -> Option<u32> {
        let element =
            self.elements.binary_search_by(|element| element.name.as_str().cmp(name)).ok()? as u32;
        self.content(element).map(|_| element)
    }

    /// An element's name as written, with any prefix.
    pub fn name(&self, element: u32) -> &str {
        self.elements.get(element as usize).map_or("", |element| &element.name)
    }

    /// `None` for a name that is mentioned but not declared.
    pub fn content(&self, element: u32) -> Option<&ContentModel<u32>> {
        self.elements.get(element as usize)?.content.as_ref()
    }

    /// The declared elements that can be its children, in order.
    pub fn children(&self, element: u32) -> &[u32] {
        let all = self.children.get_or_init(|| {
            self.elements.iter().map(|element| self.children_in(element.content.as_ref())).collect()
        });
        all.get(element as usize).map_or(&[], Vec::as_slice)
    }

    fn children_in(&self, model: Option<&ContentModel<u32>>) -> Vec<u32> {
        fn gather(particle: &Particle<u32>, all: &mut Vec<u32>) {
            match &particle.term {
                Term::Name(element) => all.push(*element),
                Term::Sequence(parts) | Term::Choice(parts) => {
                    parts.iter().for_each(|part| gather(part, all))
                }
            }
        }
        let mut all = Vec::new();
        match model {
            None | Some(ContentModel::Empty) => {}
            Some(ContentModel::Any) => all.extend(self.elements()),
            Some(ContentModel::Mixed(elements)) => all.extend(elements),
            Some(ContentModel::Children(particle)) => gather(particle, &mut all),
        }
        all.retain(|&child| self.content(child).is_some());
        all.sort_unstable();
        all.dedup();
        all
    }

    fn all_attributes(&self, element: u32) -> impl Iterator<Item = &AttributeType> {
        let numbers =
            self.elements.get(element as usize).into_iter().flat_map(|element| &element.attributes);
        numbers.filter_map(|&number| self.attributes.get(number as usize))
    }

    /// Its attributes, without namespace declarations.
    pub fn attributes(&self, element: u32) -> impl Iterator<Item = &AttributeType> {
        self.all_attributes(element)
            .filter(|attribute| xml::declared_prefix(&attribute.name).is_none())
    }

    pub(crate) fn has_id(&self, element: u32) -> bool {
        self.all_attributes(element).any(|own| own.declaration.kind == xml::AttributeType::Id)
    }

    /// Its `ELEMENT` declaration and any `ATTLIST`, each line ended. Without `keeps_ids`, references
    /// become plain tokens, since their targets may no longer be declared as IDs.
    pub(crate) fn declaration(&self, element: u32, keeps_ids: bool) -> String {
        let name = self.name(element);
        let model = self
            .content(element)
            .map_or(ContentModel::Any, |model| model.map(&mut |&child| self.name(child)));
        let line = |mut attribute: AttributeType| {
            use xml::AttributeType::{Idref, Idrefs, Nmtoken, Nmtokens};
            attribute.declaration.kind = match attribute.declaration.kind {
                Idref if !keeps_ids => Nmtoken,
                Idrefs if !keeps_ids => Nmtokens,
                kind => kind,
            };
            format!("\n  {attribute}")
        };
        let attributes: String = self.all_attributes(element).cloned().map(line).collect();
        let list = if attributes.is_empty() {
            attributes
        } else {
            format!("<!ATTLIST {name}{attributes}>\n")
        };
        format!("<!ELEMENT {name} {model}>\n{list}")
    }
}

impl AttributeType {
    /// Its name as written, with any prefix.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether every such element has it, if only by default.
    pub fn is_always_present(&self) -> bool {
        self.declaration.default != AttributeDefault::Implied
    }
}

impl fmt::Display for AttributeType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use xml::AttributeType as Kind;
        write!(f, "{} ", self.name)?;
        match &self.declaration.kind {
            Kind::Notation(names) => write!(f, "NOTATION ({})", names.join(" | ")),
            Kind::Enumeration(names) => write!(f, "({})", names.join(" | ")),
            keyword => f.write_str(&format!("{keyword:?}").to_ascii_uppercase()),
        }?;
        match &self.declaration.default {
            AttributeDefault::Required => f.write_str(" #REQUIRED"),
            AttributeDefault::Implied => f.write_str(" #IMPLIED"),
            AttributeDefault::Fixed(value) => {
                write!(f, " #FIXED \"{}\"", quick_xml::escape::escape(value))
            }
            AttributeDefault::Value(value) => {
                write!(f, " \"{}\"", quick_xml::escape::escape(value))
            }
        }
    }
}
