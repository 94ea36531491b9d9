//! The one list of a match's fields, from which every format takes its names, order and values.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::ser::{Serialize, SerializeMap, Serializer};
use tequyla_index::Near;

use super::{Layout, Match, MatchToken};

pub(super) struct Field {
    pub name: &'static str,
    /// The name as it stands between two values of a JSON object, such as `,"start":`.
    pub json_key: &'static str,
    pub presence: Presence,
    /// `None` where a match lacks it. JSON and XML then leave it out, and a column is empty.
    pub value: fn(&Match) -> Option<Value<'_>>,
}

/// The formats that have a field.
#[derive(PartialEq)]
pub(super) enum Presence {
    /// It is also a column of CSV and an element of XML.
    Everywhere,
    /// XML has it too, but CSV only where [`Columns`] asks for it.
    WhereNeeded,
    JsonOnly,
    /// As `WhereNeeded`, in the records that have tokens. Elsewhere its name is free for a field of the catalogue.
    WithTokens,
}

#[derive(serde::Serialize)]
#[serde(untagged)]
pub(super) enum Value<'a> {
    Number(u32),
    Text(&'a str),
    Near(&'a Near),
    Tokens(&'a [MatchToken]),
    Labels(&'a BTreeMap<String, usize>),
}

macro_rules! field {
    ($name:literal, $presence:ident, $value:expr) => {
        Field {
            name: $name,
            json_key: concat!(",\"", $name, "\":"),
            presence: Presence::$presence,
            value: $value,
        }
    };
}

pub(super) const FIELDS: &[Field] = &[
    field!("document", Everywhere, |found| Some(Value::Text(&found.document))),
    field!("start", Everywhere, |found| Some(Value::Number(found.start))),
    field!("end", Everywhere, |found| Some(Value::Number(found.end))),
    field!("word", Everywhere, |found| Some(Value::Number(found.word))),
    field!("line", Everywhere, |found| Some(Value::Number(found.line))),
    field!("column", Everywhere, |found| Some(Value::Number(found.column))),
    field!("path", Everywhere, |found| Some(Value::Text(&found.path))),
    field!("citation", Everywhere, |found| Some(Value::Text(&found.citation))),
    field!("left", Everywhere, |found| Some(Value::Text(&found.left))),
    field!("match", Everywhere, |found| Some(Value::Text(&found.matched))),
    field!("right", Everywhere, |found| Some(Value::Text(&found.right))),
    field!("file", WhereNeeded, |found| found.file.as_deref().map(Value::Text)),
    field!("note", JsonOnly, |found| found.note.as_deref().map(Value::Text)),
    field!("reading", WhereNeeded, |found| found.reading.as_deref().map(Value::Text)),
    field!("near", JsonOnly, |found| found.near.as_ref().map(Value::Near)),
    field!("tokens", WithTokens, |found| Some(Value::Tokens(&found.tokens.as_ref()?.all))),
    field!("labels", WithTokens, |found| Some(Value::Labels(&found.tokens.as_ref()?.labels))),
    field!("tagged", WithTokens, |found| found.tokens.as_ref()?.tagged.as_deref().map(Value::Text)),
];

/// The fields that XML has.
pub(super) fn elements() -> impl Iterator<Item = &'static Field> {
    FIELDS.iter().filter(|field| field.presence != Presence::JsonOnly)
}

/// The columns of one CSV file. Programs count on the usual ones, so others come after them, and
/// only where the matches would mislead without them.
#[derive(Clone)]
pub(crate) struct Columns {
    pub(super) own: Vec<&'static Field>,
    /// The keys of the catalogue's fields.
    pub(super) added: Vec<String>,
}

impl Columns {
    pub fn with(needed: &[&str], layout: &Layout) -> Self {
        let is_column =
            |field: &&Field| field.presence == Presence::Everywhere || needed.contains(&field.name);
        Columns {
            own: FIELDS.iter().filter(is_column).collect(),
            added: layout.fields.iter().map(|(_, key)| key.clone()).collect(),
        }
    }
}

impl Field {
    /// Its value as the text of a cell.
    pub fn text<'a>(&self, found: &'a Match) -> Cow<'a, str> {
        match (self.value)(found) {
            None => "".into(),
            Some(Value::Text(text)) => text.into(),
            Some(Value::Number(number)) => number.to_string().into(),
            // Written straight, a token has its word first.
            Some(Value::Tokens(tokens)) => {
                serde_json::to_string(tokens).expect("tokens are plain data").into()
            }
            Some(structured) => serde_json::json!(structured).to_string().into(),
        }
    }
}

impl Serialize for Match {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        for field in FIELDS {
            if let Some(value) = (field.value)(self) {
                object.serialize_entry(field.name, &value)?;
            }
        }
        for field in self.fields.iter().filter(|field| !field.values.is_empty()) {
            object.serialize_entry(&field.key, field)?;
        }
        object.end()
    }
}
