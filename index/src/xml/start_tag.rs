//! Reads start tags: the attributes written, the DTD's defaults, and namespace bindings.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::HashMap;

use super::attribute_value::{append_normalised, collapse_spaces};
use super::cursor::Cursor;
use super::dtd::model::{AttributeDeclaration, AttributeType, Declarations};
use super::expander::Expander;
use super::fault::Flaw;
use super::limits::{MAX_CONTENT_BYTES, MAX_NAMESPACE_BYTES};
use super::names::{Names, Spelling};
use super::tree::{Attribute, Name, Tree, declared_prefix, local_name, widen};

pub(super) struct StartTag {
    pub spelling: Spelling,
    pub name: u32,
    pub attributes: Range<u32>,
    pub is_empty: bool,
}

/// What the DTD says about the attributes of one element type.
#[derive(Default)]
struct Rules<'d> {
    declared: Option<&'d BTreeMap<String, AttributeDeclaration>>,
    defaults: Vec<(Spelling, &'d str)>,
}

pub(super) struct StartTagReader<'d> {
    pub names: Names,
    dtd: Option<&'d Declarations>,
    /// By the element's spelling.
    rules: Vec<Rules<'d>>,
    /// By the attribute's spelling: the last tag that had it. Finds repeats without a search.
    last_seen_in: Vec<usize>,
    tags_read: usize,
    /// The current tag's attributes. They get their names only once all its bindings are known.
    pending: Vec<(Spelling, Range<u32>)>,
    /// For each name that has been checked, the first with the same namespace and local part.
    meanings: Vec<u32>,
    /// Those first names, of the ones with a prefix, by namespace and local part.
    first_names: HashMap<(String, String), u32>,
    /// Until two prefixes have stood for one namespace, attributes that are spelt apart are distinct.
    has_synonyms: bool,
}

impl<'d> StartTagReader<'d> {
    pub fn new(declarations: Option<&'d Declarations>) -> Self {
        let mut names = Names::new();
        let mut rules = Vec::new();
        for (element, declared) in
            declarations.into_iter().flat_map(|declarations| &declarations.attribute_lists)
        {
            let defaults = declared
                .iter()
                .filter_map(|(name, attribute)| {
                    attribute.default.value().map(|value| (names.spelling(name), value))
                })
                .collect();
            *slot(&mut rules, names.spelling(element)) =
                Rules { declared: Some(declared), defaults };
        }
        Self {
            names,
            dtd: declarations,
            rules,
            last_seen_in: Vec::new(),
            tags_read: 0,
            pending: Vec::new(),
            meanings: Vec::new(),
            first_names: HashMap::default(),
            has_synonyms: false,
        }
    }

    /// Reads the tag whose `<` is at the cursor, and appends its attributes to the tree.
    pub fn read(
        &mut self,
        mut cursor: Cursor,
        expander: &mut Expander,
        tree: &mut Tree,
    ) -> Result<StartTag, Flaw> {
        let start = cursor.offset;
        cursor.offset += 1;
        let written = cursor
            .try_name()
            .ok_or_else(|| Flaw::new(start, "a `<` in text must be written `&lt;`"))?;
        let spelling = self.names.spelling(written);
        self.tags_read += 1;
        self.pending.clear();

        let is_empty = loop {
            let spaced = cursor.skip_space();
            if cursor.eat(">") {
                break false;
            } else if cursor.eat("/>") {
                break true;
            } else if !spaced {
                return Err(cursor.expected(&format!("a space or `>` in the tag `<{written}`")));
            }
            self.read_attribute(&mut cursor, spelling, expander, &mut tree.values)?;
        };
        self.add_defaults(spelling, start, expander, &mut tree.values)?;
        if tree.values.len() >= MAX_CONTENT_BYTES {
            let limit = MAX_CONTENT_BYTES >> 20;
            return Err(Flaw::new(
                start,
                format!("the attribute values are over the limit of {limit} MiB"),
            ));
        }
        self.bind_namespaces(start, expander, &tree.values)?;

        let name = self.names.element_name(spelling);
        let first = tree.attributes.len() as u32;
        for (spelling, value) in self.pending.drain(..) {
            tree.attributes.push(Attribute { name: self.names.attribute_name(spelling), value });
        }
        if self.names.is_reserved(spelling) {
            expander.warn_of_reserved_element(written, start);
        }
        if self.meanings.len() < self.names.all().len() {
            self.check_new_names(start, expander);
        }
        if self.has_synonyms {
            self.check_distinct(&tree.attributes[first as usize..], start, expander);
        }
        Ok(StartTag { spelling, name, attributes: first..tree.attributes.len() as u32, is_empty })
    }

    #[cold]
    fn check_new_names(&mut self, offset: usize, expander: &mut Expander) {
        let lacks_dtd = self.dtd.is_some_and(|dtd| !dtd.complete);
        for name in &self.names.all()[self.meanings.len()..] {
            expander.check_resolved(name, lacks_dtd, offset);
            let (Name { qualified, namespace }, number) = (name, self.meanings.len() as u32);
            let meaning = if qualified.contains(':') && !namespace.is_empty() {
                let key = (namespace.clone(), local_name(qualified).to_owned());
                *self.first_names.entry(key).or_insert(number)
            } else {
                number
            };
            self.has_synonyms |= meaning != number;
            self.meanings.push(meaning);
        }
    }

    fn check_distinct(&self, attributes: &[Attribute], offset: usize, expander: &mut Expander) {
        let mut seen = HashMap::default();
        for attribute in attributes {
            let name = &self.names.all()[attribute.name as usize].qualified;
            if let Some(earlier) = seen.insert(self.meanings[attribute.name as usize], name) {
                expander.warn_of_synonyms(earlier, name, offset);
            }
        }
    }

    /// Notes that an attribute owes something to its declaration, which `standalone` may forbid.
    fn validate_standalone(
        &self,
        element: Spelling,
        attribute: Spelling,
        need: &str,
        offset: usize,
        expander: &mut Expander,
    ) {
        let Some(dtd) = self.dtd.filter(|dtd| !dtd.external_attributes.is_empty()) else { return };
        let [element, attribute] = [element, attribute].map(|name| self.names.written(name));
        if dtd.external_attributes.contains(&(element.to_owned(), attribute.to_owned())) {
            let need = format!("that the attribute `{attribute}` of `{element}` {need}");
            expander.breach_of_standalone(offset, &need);
        }
    }

    fn read_attribute(
        &mut self,
        cursor: &mut Cursor,
        element: Spelling,
        expander: &mut Expander,
        values: &mut String,
    ) -> Result<(), Flaw> {
        let start = cursor.offset;
        let written = cursor.name("an attribute or `>`")?;
        let spelling = self.names.spelling(written);
        if std::mem::replace(slot(&mut self.last_seen_in, spelling), self.tags_read)
            == self.tags_read
        {
            return Err(Flaw::new(start, format!("the attribute `{written}` is given twice")));
        }
        cursor.skip_space();
        if !cursor.eat("=") {
            return Err(cursor.expected(&format!("`=` after the attribute `{written}`")));
        }
        cursor.skip_space();

        let value_start = values.len();
        append_normalised(cursor.quoted("a value")?, expander, values)?;
        let declaration =
            self.rules.get(element.index()).and_then(|rules| rules.declared?.get(written));
        if declaration.is_some_and(|declaration| declaration.kind != AttributeType::Cdata) {
            let as_written = values.len();
            collapse_spaces(values, value_start);
            if values.len() < as_written {
                self.validate_standalone(element, spelling, "loses spaces", start, expander);
            }
        }
        self.pending.push((spelling, value_start as u32..values.len() as u32));
        Ok(())
    }

    fn add_defaults(
        &mut self,
        element: Spelling,
        offset: usize,
        expander: &mut Expander,
        values: &mut String,
    ) -> Result<(), Flaw> {
        let Some(rules) = self.rules.get(element.index()) else { return Ok(()) };
        for &(spelling, value) in &rules.defaults {
            if *slot(&mut self.last_seen_in, spelling) != self.tags_read {
                expander.charge(self.names.written(spelling).len() + value.len(), offset)?;
                self.validate_standalone(element, spelling, "has a default", offset, expander);
                let start = values.len() as u32;
                values.push_str(value);
                self.pending.push((spelling, start..values.len() as u32));
            }
        }
        Ok(())
    }

    fn bind_namespaces(
        &mut self,
        offset: usize,
        expander: &mut Expander,
        values: &str,
    ) -> Result<(), Flaw> {
        for (spelling, value) in &self.pending {
            let Some(prefix) = self.names.prefix_bound_by(*spelling) else { continue };
            if value.len() > MAX_NAMESPACE_BYTES {
                let message = format!(
                    "a namespace name is longer than the limit of {MAX_NAMESPACE_BYTES} bytes"
                );
                return Err(Flaw::new(offset, message));
            }
            let namespace = &values[widen(value)];
            let written = declared_prefix(self.names.written(*spelling)).unwrap_or_default();
            expander.check_binding(written, namespace, offset);
            self.names.bind(prefix, namespace);
        }
        Ok(())
    }
}

fn slot<T: Default>(table: &mut Vec<T>, spelling: Spelling) -> &mut T {
    if table.len() <= spelling.index() {
        table.resize_with(spelling.index() + 1, T::default);
    }
    &mut table[spelling.index()]
}
