//! What an `xi:include` element asks for.

use crate::xml::{Name, Tree, local_name, widen};

/// That of the Recommendation, and that of a draft which some tools still write.
const NAMESPACES: [&str; 2] =
    ["http://www.w3.org/2001/XInclude", "http://www.w3.org/2003/XInclude"];
/// Addresses that were written on Windows often have backslashes.
const SEPARATORS: [char; 2] = ['/', '\\'];

fn is_named(name: &Name, local: &str) -> bool {
    NAMESPACES.contains(&name.namespace.as_str()) && local_name(&name.qualified) == local
}

fn name_of(tree: &Tree, element: u32) -> &Name {
    &tree.names[tree.elements[element as usize].name as usize]
}

pub(in crate::xml) fn has_includes(tree: &Tree) -> bool {
    tree.names.iter().any(|name| is_named(name, "include"))
}

pub(super) fn is_include(tree: &Tree, element: u32) -> bool {
    is_named(name_of(tree, element), "include")
}

pub(super) fn fallback_of(tree: &Tree, include: u32) -> Option<u32> {
    tree.children(include).find(|&child| is_named(name_of(tree, child), "fallback"))
}

/// By its qualified name, so that `xlink:href` is not taken for `href`.
pub(super) fn attribute<'t>(tree: &'t Tree, element: u32, name: &str) -> Option<&'t str> {
    let all = &tree.attributes[widen(&tree.elements[element as usize].attributes)];
    let found = all.iter().find(|each| tree.names[each.name as usize].qualified == name)?;
    Some(&tree.values[widen(&found.value)])
}

pub(super) struct Request<'t> {
    /// With `xml:base` applied, so relative to the file that holds the element. Empty for that file.
    pub address: String,
    pub form: Form<'t>,
}

pub(super) enum Form<'t> {
    Xml { pointer: Option<&'t str> },
    Text { encoding: Option<&'t str> },
}

impl<'t> Request<'t> {
    /// `bases` are the values of `xml:base` on the element and around it, the innermost first.
    pub fn of(
        tree: &'t Tree,
        element: u32,
        bases: impl Iterator<Item = &'t str>,
    ) -> Result<Self, String> {
        let value = |name| attribute(tree, element, name);
        let (href, pointer) = (value("href").unwrap_or_default(), value("xpointer"));
        if href.contains('#') {
            return Err("an `href` cannot have a `#`; name the fragment in `xpointer`".to_owned());
        }
        let form = match (value("parse").unwrap_or("xml"), pointer) {
            ("xml", None) if href.is_empty() => {
                return Err("the include has neither `href` nor `xpointer`".to_owned());
            }
            ("xml", _) => Form::Xml { pointer },
            ("text", None) => Form::Text { encoding: value("encoding") },
            ("text", Some(_)) => return Err("text cannot have an `xpointer`".to_owned()),
            (other, _) => return Err(format!("`parse` must be `xml` or `text`, not `{other}`")),
        };
        let mut address = href.to_owned();
        for base in bases {
            if address.is_empty() || is_absolute(&address) {
                break;
            }
            address.insert_str(0, &folder_of(base));
        }
        Ok(Request { address, form })
    }
}

fn is_absolute(address: &str) -> bool {
    address.split(SEPARATORS).next().is_some_and(|first| first.is_empty() || first.contains(':'))
}

/// With its closing slash. The last step of a base names a file, unless it is `..`.
fn folder_of(base: &str) -> String {
    let (folder, last) = base.split_at(base.rfind(SEPARATORS).map_or(0, |slash| slash + 1));
    if last == ".." { format!("{base}/") } else { folder.to_owned() }
}
