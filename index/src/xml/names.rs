//! Numbers the names of a document and resolves their namespaces.

use foldhash::HashMap;

use super::tree::{Name, local_name};

pub(super) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
pub(super) const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";

/// The empty prefix and the empty namespace each have this number.
const EMPTY: u32 = 0;

/// A name as written, whatever its namespace.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Spelling(u32);

impl Spelling {
    /// Spellings are numbered from zero without gaps.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
struct Interner {
    numbers: HashMap<Box<str>, u32>,
    strings: Vec<Box<str>>,
}

impl Interner {
    #[inline]
    fn number(&mut self, string: &str) -> u32 {
        if let Some(&number) = self.numbers.get(string) {
            return number;
        }
        let number = self.strings.len() as u32;
        self.numbers.insert(string.into(), number);
        self.strings.push(string.into());
        number
    }
}

struct SpellingFacts {
    prefix: u32,
    /// The prefix that an attribute of this name binds.
    binds: Option<u32>,
    /// The namespace and the name that it last resolved to; nearly always the next too.
    latest: Option<(u32, u32)>,
    is_reserved: bool,
}

#[derive(Default)]
pub(super) struct Names {
    spellings: Interner,
    facts: Vec<SpellingFacts>,
    prefixes: Interner,
    namespaces: Interner,
    /// The namespace now bound to each prefix.
    bindings: Vec<u32>,
    /// Prefixes, and what they were bound to before.
    shadowed: Vec<(u32, u32)>,
    numbers: HashMap<(Spelling, u32), u32>,
    names: Vec<Name>,
}

impl Names {
    pub fn new() -> Self {
        let mut names = Self::default();
        for (prefix, namespace) in [("", ""), ("xml", XML_NAMESPACE), ("xmlns", XMLNS_NAMESPACE)] {
            let prefix = names.prefix(prefix);
            names.bindings[prefix as usize] = names.namespaces.number(namespace);
        }
        names
    }

    pub fn finish(self) -> Vec<Name> {
        self.names
    }

    fn prefix(&mut self, prefix: &str) -> u32 {
        let number = self.prefixes.number(prefix);
        self.bindings.resize(self.prefixes.strings.len(), EMPTY);
        number
    }

    #[inline]
    pub fn spelling(&mut self, qualified: &str) -> Spelling {
        let spelling = Spelling(self.spellings.number(qualified));
        if spelling.index() == self.facts.len() {
            self.learn(qualified);
        }
        spelling
    }

    fn learn(&mut self, qualified: &str) {
        let local = local_name(qualified);
        let prefix = &qualified[..(qualified.len() - local.len()).saturating_sub(1)];
        let binds = match (prefix, local) {
            ("", "xmlns") => Some(EMPTY),
            ("xmlns", _) => Some(self.prefix(local)),
            _ => None,
        };
        let prefix = self.prefix(prefix);
        self.facts.push(SpellingFacts {
            prefix,
            binds,
            latest: None,
            is_reserved: qualified.starts_with("xmlns:"),
        });
    }

    pub fn written(&self, spelling: Spelling) -> &str {
        &self.spellings.strings[spelling.index()]
    }

    /// The names so far, by their numbers.
    pub fn all(&self) -> &[Name] {
        &self.names
    }

    /// Whether it has the prefix that only declarations may have.
    pub fn is_reserved(&self, spelling: Spelling) -> bool {
        self.facts[spelling.index()].is_reserved
    }

    pub fn prefix_bound_by(&self, attribute: Spelling) -> Option<u32> {
        self.facts[attribute.index()].binds
    }

    pub fn bind(&mut self, prefix: u32, namespace: &str) {
        let before = std::mem::replace(
            &mut self.bindings[prefix as usize],
            self.namespaces.number(namespace),
        );
        self.shadowed.push((prefix, before));
    }

    /// A mark to give to [`Self::restore_scope`].
    pub fn scope(&self) -> usize {
        self.shadowed.len()
    }

    pub fn restore_scope(&mut self, scope: usize) {
        for (prefix, before) in self.shadowed.drain(scope..).rev() {
            self.bindings[prefix as usize] = before;
        }
    }

    pub fn element_name(&mut self, spelling: Spelling) -> u32 {
        self.name(spelling, self.bindings[self.facts[spelling.index()].prefix as usize])
    }

    /// The default namespace does not apply to attributes.
    pub fn attribute_name(&mut self, spelling: Spelling) -> u32 {
        let prefix = self.facts[spelling.index()].prefix;
        self.name(spelling, if prefix == EMPTY { EMPTY } else { self.bindings[prefix as usize] })
    }

    fn name(&mut self, spelling: Spelling, namespace: u32) -> u32 {
        let latest = &mut self.facts[spelling.index()].latest;
        if let Some((latest_namespace, name)) = *latest
            && latest_namespace == namespace
        {
            return name;
        }
        let name = *self.numbers.entry((spelling, namespace)).or_insert_with(|| {
            self.names.push(Name {
                qualified: self.spellings.strings[spelling.index()].to_string(),
                namespace: self.namespaces.strings[namespace as usize].to_string(),
            });
            self.names.len() as u32 - 1
        });
        *latest = Some((namespace, name));
        name
    }
}
