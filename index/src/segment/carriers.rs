//! The elements that have fields, with their values: a segment's texts in one table, its speeches in another.

use std::ops::Range;

use crate::Result;
use crate::catalogue::{Carrier, DECADE, TITLE, YEAR, decade_of};
use crate::store::{Container, ContainerWriter, Interner, Strings, columns};

columns!(
    "carriers",
    ColumnsWriter,
    Columns {
        /// Each document's first carrier, and then the number of carriers.
        documents,
        element,
        /// The first value of `title`, which every concordance line needs.
        title,
        /// Its first entry in the next two, and then the number of entries.
        entries,
        name,
        value,
        /// The names that occur.
        names,
    }
);

#[derive(Default)]
pub(super) struct CarriersWriter {
    columns: ColumnsWriter,
    strings: Interner,
}

impl CarriersWriter {
    /// Takes those of one document, whose root has the number `first_element`.
    pub fn add(&mut self, carriers: Vec<Carrier>, first_element: u32) {
        let CarriersWriter { columns, strings } = self;
        columns.documents.push(columns.element.len() as u32);
        for Carrier { element, mut fields } in carriers {
            let first = |wanted: &str| {
                fields.iter().find(|(name, _)| name == wanted).map(|(_, value)| value)
            };
            columns.element.push(first_element + element);
            columns.title.push(strings.intern(first(TITLE).map_or("", String::as_str)));
            let decade =
                first(YEAR).and_then(|year| decade_of(year)).filter(|_| first(DECADE).is_none());
            fields.extend(decade.map(|decade| (DECADE.to_owned(), decade)));
            columns.entries.push(columns.name.len() as u32);
            for (name, value) in &fields {
                let name = strings.intern(name);
                if !columns.names.contains(&name) {
                    columns.names.push(name);
                }
                columns.name.push(name);
                columns.value.push(strings.intern(value));
            }
        }
    }

    pub fn write(mut self, part: &'static str, out: &mut ContainerWriter) -> Result<()> {
        self.columns.documents.push(self.columns.element.len() as u32);
        self.columns.entries.push(self.columns.name.len() as u32);
        out.part(part, |out| {
            self.columns.write(out)?;
            self.strings.write(out, "strings")
        })
    }
}

pub(crate) struct Carriers {
    columns: Columns,
    strings: Strings,
}

impl Carriers {
    pub(super) fn open(file: &Container, part: &str) -> Result<Self> {
        let part = file.part(part);
        Ok(Carriers { columns: Columns::open(&part)?, strings: Strings::open(&part, "strings")? })
    }

    pub fn of_document(&self, document: u32) -> Range<u32> {
        let all = self.columns.documents.span(document);
        all.start..all.end.min(self.columns.element.len())
    }

    pub fn element(&self, carrier: u32) -> u32 {
        self.columns.element.get(carrier)
    }

    /// Empty if it has none.
    pub fn title(&self, carrier: u32) -> &str {
        self.strings.get(self.columns.title.get(carrier))
    }

    fn entries(&self, carrier: u32) -> Range<u32> {
        let all = self.columns.entries.span(carrier);
        all.start..all.end.min(self.columns.name.len())
    }

    /// Each name with each of its values.
    pub fn fields(&self, carrier: u32) -> impl Iterator<Item = (&str, &str)> {
        let Columns { name, value, .. } = &self.columns;
        self.entries(carrier)
            .map(|entry| (self.strings.get(name.get(entry)), self.strings.get(value.get(entry))))
    }

    pub fn values(&self, carrier: u32, wanted: &str) -> Vec<&str> {
        let Columns { name, value, .. } = &self.columns;
        let named =
            self.entries(carrier).filter(|&entry| self.strings.get(name.get(entry)) == wanted);
        named.map(|entry| self.strings.get(value.get(entry))).collect()
    }

    /// The names of the fields that any carrier has.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        (0..self.columns.names.len()).map(|number| self.strings.get(self.columns.names.get(number)))
    }
}
