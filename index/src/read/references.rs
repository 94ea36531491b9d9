//! IDs, the attributes that refer to them, and attribute values by their words.

use std::collections::BTreeSet;

use super::{Attribute, Document, Element, Index};
use crate::text::Normaliser;

impl<'i> Document<'i> {
    /// Whether any of its elements has [`Element::references`].
    pub fn has_references(&self) -> bool {
        let columns = &self.segment().structure.columns;
        let elements = self.elements();
        let place = |element| {
            columns
                .references
                .lower_bound(0..columns.references.len(), columns.attributes.get(element))
        };
        columns.references.len() > 0 && place(elements.start) < place(elements.end)
    }

    /// The first element with this ID: an `xml:id`, an attribute that the DTD declares as one, or an `id` that it does not declare.
    pub fn element_with_id(&self, id: &str) -> Option<Element<'i>> {
        self.segment().structure.identified(id, self.elements()).map(|number| self.element(number))
    }
}

impl<'i> Element<'i> {
    /// Its attributes that the DTD declares as `IDREF` or `IDREFS`, and an `idref` or `idrefs` that it does not declare.
    pub fn references(&self) -> impl Iterator<Item = Attribute<'i>> + use<'i> {
        let references = &self.document().segment().structure.columns.references;
        self.all_attributes().filter(move |attribute| {
            references.len() > 0
                && references.get(references.floor(attribute.number)) == attribute.number
        })
    }
}

impl Index {
    /// The values of the attributes of a local name that are normalised as `text` is, in order. Those
    /// of removed documents can be among them. `None` if the text has no word to look for.
    pub fn attribute_values(&self, local: &str, text: &str) -> Option<Vec<&str>> {
        let wanted = self.normalise(text);
        let word =
            wanted.split(' ').max_by_key(|word| word.len()).filter(|word| !word.is_empty())?;
        let (mut normaliser, mut found) =
            (Normaliser::new(self.profile.letters()), BTreeSet::new());
        for structure in self.segments.iter().map(|segment| &segment.structure) {
            let Some(local) = structure.find_local(local) else { continue };
            let bytes = structure.values.bytes();
            let rewritten: Vec<usize> = if word.is_ascii() {
                // Ligatures, invisible characters and the Kelvin sign each have one of these bytes.
                let mut places = Vec::from_iter(memchr::memchr3_iter(0xEF, 0xE2, 0xAD, bytes));
                // So have tatweel and the other variation selectors.
                places.extend(memchr::memchr3_iter(0xD9, 0xE1, 0xF3, bytes));
                for byte in self.profile.letters().dropped.bytes() {
                    places.extend(memchr::memchr_iter(byte, bytes));
                }
                places.sort_unstable();
                places
            } else {
                (0..bytes.len()).filter(|&at| !bytes[at].is_ascii()).collect()
            };
            let verbatim =
                memchr::memmem::find_iter(bytes, word).flat_map(|at| [at, at + word.len() - 1]);
            let values = structure
                .values
                .around(verbatim)
                .chain(structure.values.around(rewritten.into_iter()));
            found.extend(values.filter(|value| {
                normaliser.fragment(value).trim_matches(' ') == wanted
                    && !structure.valued(local, value).is_empty()
            }));
        }
        Some(found.into_iter().collect())
    }
}
