//! The constraints of Namespaces in XML 1.0 (Third Edition).
//!
//! A document that breaks one is still XML, and every word of it can be read, so each is a warning.
//! Names are judged when they are first met, so a tag with nothing new in it costs nothing.

use std::borrow::Cow;

use super::chars::{is_name_char, is_name_start};
use super::cursor::Cursor;
use super::expander::Expander;
use super::fault::Flaw;
use super::markup::skip_comment_or_instruction;
use super::names::{XML_NAMESPACE, XMLNS_NAMESPACE};
use super::tree::Name;
use crate::Remedy;

/// The text as an XML name with no colon: `_` stands for each character that cannot be in its place.
///
/// A text that is such a name already is borrowed.
pub fn colonless_name(text: &str) -> Cow<'_, str> {
    if is_colonless_name(text) {
        return text.into();
    }
    let mut name = text.replace(|c| c == ':' || !is_name_char(c), "_");
    if !name.starts_with(is_name_start) {
        name.insert(0, '_');
    }
    name.into()
}

fn is_colonless_name(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(|c| c != ':' && is_name_char(c))
}

fn is_qualified_name(text: &str) -> bool {
    text.splitn(2, ':').all(is_colonless_name)
}

/// What is wrong with binding a prefix, which is empty for the default namespace.
fn binding_fault(prefix: &str, namespace: &str) -> Option<String> {
    Some(match (prefix, namespace) {
        ("xml", XML_NAMESPACE) | ("", "") => return None,
        ("xml", _) => format!("the prefix `xml` can stand only for `{XML_NAMESPACE}`"),
        ("xmlns", _) => "the prefix `xmlns` cannot be declared".to_owned(),
        (_, XML_NAMESPACE) => format!("only the prefix `xml` can stand for `{XML_NAMESPACE}`"),
        (_, XMLNS_NAMESPACE) => format!("the namespace `{XMLNS_NAMESPACE}` cannot be declared"),
        (_, "") => format!("`xmlns:{prefix}` cannot be empty"),
        _ => return None,
    })
}

impl Expander<'_> {
    fn warn_of_namespaces(&mut self, offset: usize, message: String) {
        self.warn(Flaw::new(offset, message.as_str()), Some(&message));
    }

    /// For the name of an element or an attribute, in a tag or in the DTD.
    pub(super) fn check_qualified(&mut self, name: &str, offset: usize) {
        if name.contains(':') && !is_qualified_name(name) {
            let message =
                format!("in the name `{name}`, a colon may stand only once, between two names");
            self.warn_of_namespaces(offset, message);
        }
    }

    /// For the name of an entity, a notation or a processing instruction.
    pub(super) fn check_colonless(&mut self, kind: &str, name: &str, offset: usize) {
        if name.contains(':') {
            let message = format!("the name of the {kind} `{name}` cannot have a colon");
            self.warn_of_namespaces(offset, message);
        }
    }

    pub(super) fn check_binding(&mut self, prefix: &str, namespace: &str, offset: usize) {
        if let Some(message) = binding_fault(prefix, namespace) {
            self.warn_of_namespaces(offset, message);
        }
    }

    /// For a name in a tag. A DTD can declare a prefix, so it matters whether all of it was read.
    pub(super) fn check_resolved(&mut self, name: &Name, lacks_dtd: bool, offset: usize) {
        let Name { qualified, namespace } = name;
        let Some((prefix, _)) = qualified.split_once(':') else { return };
        if !is_qualified_name(qualified) {
            return self.check_qualified(qualified, offset);
        }
        if !namespace.is_empty() {
            return;
        }
        let message = format!("the prefix `{prefix}` of `{qualified}` is not declared");
        let flaw = if lacks_dtd {
            Flaw::new(offset, format!("{message}, unless by a DTD file that was not read"))
                .mended_by(Some(Remedy::DtdFolder))
        } else {
            Flaw::new(offset, format!("{message}; add `xmlns:{prefix}=\"...\"` to the root"))
        };
        self.warn(flaw, Some(&format!("prefix {prefix}")));
    }

    pub(super) fn warn_of_reserved_element(&mut self, name: &str, offset: usize) {
        let message = format!("the element `{name}` cannot have the prefix `xmlns`");
        self.warn_of_namespaces(offset, message);
    }

    pub(super) fn warn_of_synonyms(&mut self, one: &str, other: &str, offset: usize) {
        let message = format!(
            "`{one}` and `{other}` are one attribute given twice, as their prefixes stand for the same namespace"
        );
        self.warn_of_namespaces(offset, message);
    }

    /// Passes a comment or a processing instruction, if one starts here, and checks the latter's name.
    pub(super) fn pass_comment_or_instruction(
        &mut self,
        cursor: &mut Cursor,
    ) -> Result<bool, Flaw> {
        let mut ahead = *cursor;
        if ahead.eat("<?")
            && let Some(name) = ahead.try_name()
        {
            self.check_colonless("processing instruction", name, cursor.offset);
        }
        skip_comment_or_instruction(cursor)
    }
}
