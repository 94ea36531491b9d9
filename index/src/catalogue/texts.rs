//! Finds the texts of a document, and gives each its fields.

use std::ops::Range;

use foldhash::HashSet;

use super::reader::Reader;
use super::{AUTHOR, Carrier, DATE, LANGUAGE, TITLE, YEAR, title};
use crate::profile::FieldPath;

type Fields = Vec<(String, String)>;

impl Reader<'_> {
    /// The root, and then the texts that it collects at any depth.
    pub(super) fn texts(&self) -> Vec<Carrier> {
        let mut texts = Vec::new();
        // Each with what the collections around it say.
        let mut waiting = vec![(0, Fields::new())];
        while let Some((element, shared)) = waiting.pop() {
            let members = self.members(element);
            // A collection's own header comes before its members.
            let end = self.tree.elements[element as usize].subtree_end;
            let mut fields = self.fields(&(element..members.first().copied().unwrap_or(end)));
            inherit(&mut fields, shared);
            if !members.is_empty() {
                let shared = single_values(&fields);
                waiting.extend(members.iter().rev().map(|&member| (member, shared.clone())));
            }
            let is_text = members.is_empty() && self.finder.is_any(self.rules.texts(), element);
            if element == 0 || is_text {
                texts.push(Carrier { element, fields });
            }
        }
        texts
    }

    fn members(&self, element: u32) -> Vec<u32> {
        let is_collection = |element| self.finder.is_any(self.rules.collections(), element);
        if !is_collection(element) {
            return Vec::new();
        }
        let is_member =
            |&child: &u32| is_collection(child) || self.finder.is_any(self.rules.texts(), child);
        self.tree.children(element).filter(is_member).collect()
    }

    fn fields(&self, scope: &Range<u32>) -> Fields {
        let mut fields = Fields::new();
        let has_own_year = self.rules.fields().any(|(name, _)| name == YEAR);
        for (name, paths) in self.rules.fields() {
            if name != DATE && name != YEAR {
                let values = self.values(name, paths, scope);
                fields.extend(values.into_iter().map(|value| (name.to_owned(), value)));
            } else if let Some(date) = self.date(paths, scope) {
                if name == YEAR || !has_own_year {
                    fields.extend(date.year.map(|year| (YEAR.to_owned(), year.to_string())));
                }
                if name == DATE {
                    fields.push((DATE.to_owned(), date.written));
                }
            }
        }
        fields
    }

    /// Those of the first path that gives any.
    fn values(&self, field: &str, paths: &[FieldPath], scope: &Range<u32>) -> Vec<String> {
        let is_name = field == AUTHOR
            || self.rules.name_fields().iter().any(|name| name.to_lowercase() == field);
        let mut values = Vec::new();
        for path in paths {
            for found in self.find(path, scope) {
                if is_name {
                    values.extend(self.persons(found));
                } else if field == TITLE {
                    values.push(title::bare(&self.value(found), &self.rules).to_owned());
                } else {
                    values.push(self.value(found));
                }
                values.pop_if(|value| value.is_empty());
                // A second title is a subtitle or a translation, and a second language that of quotations.
                if !values.is_empty() && (field == TITLE || field == LANGUAGE) {
                    return values;
                }
            }
            if !values.is_empty() {
                break;
            }
        }
        if values.len() > 1 {
            let mut seen = HashSet::default();
            values.retain(|value| seen.insert(value.clone()));
        }
        values
    }
}

/// Of several authors of a collection, nobody can tell which wrote a given text.
fn single_values(fields: &Fields) -> Fields {
    let groups = fields.chunk_by(|(one, _), (other, _)| one == other);
    groups.filter(|group| group.len() == 1).map(|group| group[0].clone()).collect()
}

fn inherit(fields: &mut Fields, mut shared: Fields) {
    let has = |wanted: &str| fields.iter().any(|(name, _)| name == wanted);
    // A text whose own date names no year does not get the year of another date.
    shared.retain(|(name, _)| !(has(name) || name == YEAR && has(DATE)));
    fields.append(&mut shared);
}
