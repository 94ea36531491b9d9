//! A field of the catalogue as a part of a record, be it a match or an entry in the list of texts.

use serde::{Serialize, Serializer};
use tequyla_index::Field;

/// What stands between two values in one cell.
const SEPARATOR: &str = "; ";

/// What one text or speech has for a field. It is serialised as a number if it is a year or a decade,
/// and otherwise as one string, with semicolons between the values.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldValues {
    /// The field's name in a record. It starts with `field-` if the record has a key of that name already.
    pub key: String,
    /// There may be several, or none.
    pub values: Vec<String>,
    is_numeric: bool,
}

impl FieldValues {
    pub(crate) fn new(field: Field, key: &str, values: &[&str]) -> Self {
        FieldValues {
            key: key.to_owned(),
            values: values.iter().map(|&value| value.to_owned()).collect(),
            is_numeric: field.is_numeric(),
        }
    }

    /// All the values as one text.
    pub fn joined(&self) -> String {
        self.values.join(SEPARATOR)
    }

    pub(crate) fn number(&self) -> Option<i64> {
        match &self.values[..] {
            [only] if self.is_numeric => only.parse().ok(),
            _ => None,
        }
    }
}

impl Serialize for FieldValues {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.number() {
            Some(number) => serializer.serialize_i64(number),
            None => serializer.serialize_str(&self.joined()),
        }
    }
}

/// A user's table may well have a column called `name` or `line`, which must not hide the record's own.
pub(crate) fn key_of(field: Field, is_taken: impl Fn(&str) -> bool) -> String {
    let name = field.name();
    if is_taken(name) { format!("field-{name}") } else { name.to_owned() }
}
