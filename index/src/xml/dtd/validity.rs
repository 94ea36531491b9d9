//! The validity constraints that a DTD must itself meet. They are checked only for `validate`.

use foldhash::HashSet;

use super::DtdReader;
use super::model::{AttributeDeclaration, AttributeType, ContentModel, EntitySource};
use crate::xml::chars::{is_name_char, is_name_start};

impl AttributeType {
    /// What a value of this type must look like, if this one does not.
    pub fn unmet_form(&self, value: &str) -> Option<String> {
        let is_token = |token: &str| !token.is_empty() && token.chars().all(is_name_char);
        let is_name = |token: &str| is_token(token) && token.starts_with(is_name_start);
        match self {
            Self::Cdata => None,
            Self::Notation(names) | Self::Enumeration(names) => {
                let is_listed = names.iter().any(|name| name == value);
                (!is_listed).then(|| format!("one of {}", names.join(", ")))
            }
            Self::Nmtoken | Self::Nmtokens => {
                (!self.tokens(value).all(is_token)).then(|| "made of name characters".to_owned())
            }
            Self::Id | Self::Idref | Self::Idrefs | Self::Entity | Self::Entities => {
                (!self.tokens(value).all(is_name)).then(|| "an XML name".to_owned())
            }
        }
    }

    /// The items of a value, for a type that is a list; otherwise all of it.
    pub fn tokens<'v>(&self, value: &'v str) -> impl Iterator<Item = &'v str> + use<'v> {
        let is_list = matches!(self, Self::Idrefs | Self::Entities | Self::Nmtokens);
        value.splitn(if is_list { usize::MAX } else { 1 }, ' ')
    }
}

impl DtdReader<'_, '_> {
    /// To be called before the declaration is recorded.
    pub(super) fn validate_element(&mut self, name: &str, model: &ContentModel, offset: usize) {
        if !self.expander.is_validating {
            return;
        }
        if self.declarations.elements.contains_key(name) {
            self.expander.breach(offset, format!("the element `{name}` is declared twice"));
        } else if self.contradicts_standalone() {
            self.declarations.external_elements.insert(name.to_owned());
        }
        if let ContentModel::Mixed(names) = model
            && let Some(child) = first_repeat(names)
        {
            let message = format!("`{child}` is listed twice in the content of `{name}`");
            self.expander.breach(offset, message);
        }
    }

    /// To be called before the declaration is recorded.
    pub(super) fn validate_attribute(
        &mut self,
        element: &str,
        name: &str,
        declaration: &AttributeDeclaration,
        offset: usize,
    ) {
        if !self.expander.is_validating {
            return;
        }
        let earlier = self.declarations.attribute_lists.get(element);
        if self.contradicts_standalone() && earlier.is_none_or(|list| !list.contains_key(name)) {
            self.declarations.external_attributes.insert((element.to_owned(), name.to_owned()));
        }
        let mut breach = |cause: String| {
            self.expander.breach(offset, format!("the attribute `{name}` of `{element}` {cause}"))
        };
        let AttributeDeclaration { kind, default } = declaration;
        if let AttributeType::Notation(names) | AttributeType::Enumeration(names) = kind
            && let Some(value) = first_repeat(names)
        {
            breach(format!("lists `{value}` twice"));
        }
        let Some(value) = default.value() else { return };
        if *kind == AttributeType::Id {
            breach("is an ID, and so must be #IMPLIED or #REQUIRED".to_owned());
        } else if let Some(wanted) = kind.unmet_form(value) {
            breach(format!("has the default `{value}`, but must be {wanted}"));
        }
    }

    /// Whether a standalone document must not depend on what is being declared.
    fn contradicts_standalone(&self) -> bool {
        self.expander.standalone && self.expander.in_external_markup()
    }

    /// `text` is what a parameter entity has put into the declaration of an element.
    pub(super) fn validate_groups(&mut self, text: &str, offset: usize) {
        let depth = text.bytes().try_fold(0_usize, |depth, byte| match byte {
            b'(' => Some(depth + 1),
            b')' => depth.checked_sub(1),
            _ => Some(depth),
        });
        if depth != Some(0) {
            let message = "a group must open and close in the same parameter entity";
            self.expander.breach(offset, message);
        }
    }

    /// What can be judged only once every declaration is known. `offset` is that of the DOCTYPE.
    pub(super) fn validate_whole(&mut self, offset: usize) {
        let dtd = &self.declarations;
        if !self.expander.is_validating || !dtd.complete {
            return;
        }
        let mut faults = Vec::new();
        let mut notations_used = Vec::new();
        for (element, list) in &dtd.attribute_lists {
            let (mut identifiers, mut notations) = (Vec::new(), Vec::new());
            for (name, declaration) in list {
                match &declaration.kind {
                    AttributeType::Id => identifiers.push(name),
                    AttributeType::Notation(names) => {
                        notations.push(name);
                        notations_used.extend(names);
                    }
                    _ => {}
                }
            }
            for (kind, names) in [("ID", &identifiers), ("NOTATION", &notations)] {
                if let [one, other, ..] = names[..] {
                    faults.push(format!(
                        "`{element}` may have one attribute of type {kind}, but has `{one}` and `{other}`"
                    ));
                }
            }
            if !notations.is_empty() && dtd.elements.get(element) == Some(&ContentModel::Empty) {
                faults.push(format!(
                    "`{element}` is declared EMPTY, and so cannot have an attribute of type NOTATION"
                ));
            }
        }
        for entity in self.expander.general.values() {
            if let EntitySource::Unparsed { notation } = &entity.source {
                notations_used.push(notation);
            }
        }
        let undeclared = notations_used.iter().filter(|name| !dtd.notations.contains_key(**name));
        faults.extend(undeclared.map(|name| format!("the notation `{name}` is not declared")));
        for message in faults {
            self.expander.breach_once(offset, message);
        }
    }
}

fn first_repeat(names: &[String]) -> Option<&String> {
    let mut seen = HashSet::default();
    names.iter().find(|name| !seen.insert(*name))
}
