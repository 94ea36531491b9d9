//! Chooses names and namespace declarations that any parser will accept.
//!
//! A name is written as it stands wherever it can be. But an indexed document may break the rules of
//! namespaces, and a query may put attributes from several documents on one element. So:
//!
//! | what is met | what is written |
//! | --- | --- |
//! | `x:note`, where nothing declares `x` | `x:note`, with `xmlns:x="urn:tequyla:undeclared:x"` |
//! | `a:b:c`, or an element `xmlns:a` | `a_b_c`, `xmlns_a` |
//! | `p` for a second namespace in one tag | `p_2` |
//! | a second attribute `n` in one namespace | `n_2` |
//! | the namespace `a b`, which is no URI | `a%20b` |

use std::borrow::Cow;
use std::fmt;

use foldhash::HashSet;
use tequyla_index::colonless_name;

pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";
const UNDECLARED: &str = "urn:tequyla:undeclared:";

pub(super) struct Name<'n> {
    /// Empty if it has none.
    pub prefix: Cow<'n, str>,
    local: Cow<'n, str>,
    pub namespace: Cow<'n, str>,
}

impl<'n> Name<'n> {
    pub fn new(qualified: &'n str, namespace: &'n str) -> Self {
        let is_sound = |part: &str| matches!(colonless_name(part), Cow::Borrowed(_));
        let (prefix, local, namespace) = match qualified.split_once(':') {
            None => ("", colonless_name(qualified), namespace),
            Some((prefix, local)) if prefix != "xmlns" && is_sound(prefix) && is_sound(local) => {
                (prefix, local.into(), namespace)
            }
            Some(_) => ("", colonless_name(qualified), ""),
        };
        let (prefix, namespace) = match (prefix, namespace) {
            ("xml", _) | (_, XML_NAMESPACE) => ("xml", XML_NAMESPACE.into()),
            ("", "" | XMLNS_NAMESPACE) => ("", "".into()),
            (_, "" | XMLNS_NAMESPACE) => (prefix, format!("{UNDECLARED}{prefix}").into()),
            _ => (prefix, as_uri(namespace)),
        };
        Name { prefix: prefix.into(), local, namespace }
    }
}

/// Escapes the ASCII characters that no URI has, since some parsers refuse them in a namespace.
fn as_uri(namespace: &str) -> Cow<'_, str> {
    let is_barred =
        |c| matches!(c, '\0'..=' ' | '"' | '<' | '>' | '\\' | '^' | '`' | '{' | '|' | '}' | '\x7F');
    if !namespace.contains(is_barred) {
        return namespace.into();
    }
    let escaped = |c| if is_barred(c) { format!("%{:02X}", c as u8) } else { c.to_string() };
    namespace.chars().map(escaped).collect()
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.prefix.is_empty() {
            write!(f, "{}:", self.prefix)?;
        }
        f.write_str(&self.local)
    }
}

/// The names in one start tag, which must not clash.
pub(super) struct TagNames<'n> {
    /// Prefixes and their namespaces.
    prefixes: Vec<(Cow<'n, str>, Cow<'n, str>)>,
    /// Namespaces and local names.
    attributes: HashSet<(Cow<'n, str>, Cow<'n, str>)>,
}

impl<'n> TagNames<'n> {
    pub fn new(element: &Name<'n>) -> Self {
        let prefixed = Some(element).filter(|name| !name.prefix.is_empty());
        let prefixes = prefixed.map(|name| (name.prefix.clone(), name.namespace.clone()));
        TagNames { prefixes: Vec::from_iter(prefixes), attributes: HashSet::default() }
    }

    pub fn attribute(&mut self, qualified: &'n str, namespace: &'n str) -> Name<'n> {
        let Name { mut prefix, local, namespace } = Name::new(qualified, namespace);
        if !prefix.is_empty() {
            prefix = first_free(prefix, |prefix| {
                self.prefixes.iter().all(|(used, bound)| used != prefix || *bound == namespace)
            });
            let binding = (prefix.clone(), namespace.clone());
            if !self.prefixes.contains(&binding) {
                self.prefixes.push(binding);
            }
        }
        let local =
            first_free(local, |local| self.attributes.insert((namespace.clone(), local.clone())));
        Name { prefix, local, namespace }
    }
}

/// The first of `name`, `name_2`, `name_3` and so on that can be taken.
fn first_free<'n>(name: Cow<'n, str>, mut take: impl FnMut(&Cow<'n, str>) -> bool) -> Cow<'n, str> {
    let (mut candidate, mut number) = (name.clone(), 1);
    while !take(&candidate) {
        number += 1;
        candidate = format!("{name}_{number}").into();
    }
    candidate
}
