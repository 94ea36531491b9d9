//! The formats for programs and spreadsheets: one record for each match.

use std::borrow::Cow;
use std::io::{self, Write};

use quick_xml::escape::{escape, partial_escape};
use serde_json::json;

use super::fields::{Columns, FIELDS, Value, elements};
use super::{FieldValues, Match, MatchToken, csv};
use crate::data::is_xml_char;
use crate::{Error, Result};

const XML_HEAD: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<matches xmlns:ttx=\"http://tequyla.di.unipi.it\">";

/// A format of match records.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One JSON object on each line.
    Jsonl,
    /// A row of names, and then one row for each match.
    Csv,
    /// One document, with an element on a line for each match.
    Xml,
}

/// A format, with the columns that it has if it is CSV.
#[derive(Clone)]
pub(crate) struct Encoder {
    pub format: Format,
    pub columns: Columns,
}

impl Encoder {
    pub fn encode(&self, found: &Match, out: &mut impl Write) -> Result<()> {
        let written = match self.format {
            Format::Jsonl => write_json_line(out, found),
            Format::Csv => {
                let own = self.columns.own.iter().map(|field| csv::inert(field.text(found)));
                csv::write_row(out, own.chain(found.fields.iter().map(cell)))
            }
            Format::Xml => write_xml(out, found),
        };
        written.map_err(Error::Output)
    }
}

/// Puts records between the head and the foot of their format.
///
/// The head waits for the first record, so that a request that fails at once has written nothing.
pub(crate) struct RecordWriter<W> {
    out: W,
    encoder: Encoder,
    has_begun: bool,
}

impl<W: Write> RecordWriter<W> {
    pub fn new(out: W, encoder: Encoder) -> Self {
        RecordWriter { out, encoder, has_begun: false }
    }

    pub fn write(&mut self, found: &Match) -> Result<()> {
        self.begin().map_err(Error::Output)?;
        self.encoder.encode(found, &mut self.out)
    }

    /// Writes records that [`Encoder::encode`] made on another thread.
    pub fn write_encoded(&mut self, records: &[u8]) -> Result<()> {
        self.begin().and_then(|()| self.out.write_all(records)).map_err(Error::Output)
    }

    pub fn finish(mut self) -> Result<()> {
        let foot = if self.encoder.format == Format::Xml { "</matches>\n" } else { "" };
        self.write_encoded(foot.as_bytes())?;
        self.out.flush().map_err(Error::Output)
    }

    fn begin(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.has_begun, true) {
            return Ok(());
        }
        match self.encoder.format {
            Format::Jsonl => Ok(()),
            Format::Csv => {
                let Columns { own, added } = &self.encoder.columns;
                let added = added.iter().map(|key| csv::inert(key.into()));
                csv::write_row(
                    &mut self.out,
                    own.iter().map(|field| field.name.into()).chain(added),
                )
            }
            Format::Xml => writeln!(self.out, "{XML_HEAD}"),
        }
    }
}

/// The bytes that `serde_json` gives, but sooner, since no key and few strings need an escape.
fn write_json_line(out: &mut impl Write, found: &Match) -> io::Result<()> {
    out.write_all(b"{")?;
    let mut is_first = true;
    for field in FIELDS {
        let Some(value) = (field.value)(found) else { continue };
        let key = field.json_key.as_bytes();
        // No comma comes before the first key.
        out.write_all(if is_first { &key[1..] } else { key })?;
        is_first = false;
        match value {
            Value::Number(number) => {
                out.write_all(itoa::Buffer::new().format(number).as_bytes())?
            }
            Value::Text(text) if !needs_escape(text) => {
                out.write_all(b"\"")?;
                out.write_all(text.as_bytes())?;
                out.write_all(b"\"")?;
            }
            other => serde_json::to_writer(&mut *out, &other)?,
        }
    }
    for field in found.fields.iter().filter(|field| !field.values.is_empty()) {
        write!(out, ",{}:{}", json!(field.key), json!(field))?;
    }
    out.write_all(b"}\n")
}

/// A year before Christ starts with a minus, and must stay a number.
fn cell(field: &FieldValues) -> Cow<'_, str> {
    match field.number() {
        Some(number) => number.to_string().into(),
        None => csv::inert(field.joined().into()),
    }
}

/// It has no early exit, so that the compiler can use vector instructions.
#[inline]
fn needs_escape(text: &str) -> bool {
    text.bytes().fold(false, |any, byte| any | (byte < b' ') | (byte == b'"') | (byte == b'\\'))
}

fn write_xml(out: &mut impl Write, found: &Match) -> io::Result<()> {
    write!(out, "<ttx:matchpoint>")?;
    for field in elements() {
        let Some(value) = (field.value)(found) else { continue };
        write!(out, "<{}>", field.name)?;
        match value {
            Value::Tokens(tokens) => tokens.iter().try_for_each(|token| write_token(out, token))?,
            Value::Labels(labels) => {
                for (name, place) in labels {
                    write_named(out, "label", name, &place.to_string())?;
                }
            }
            _ => write!(out, "{}", partial_escape(printable(&field.text(found))))?,
        }
        write!(out, "</{}>", field.name)?;
    }
    for field in &found.fields {
        for value in &field.values {
            write_named(out, "field", &field.key, value)?;
        }
    }
    writeln!(out, "</ttx:matchpoint>")
}

/// The name of a feature, such as `Number[psor]`, need not be one that XML allows.
fn write_token(out: &mut impl Write, token: &MatchToken) -> io::Result<()> {
    write!(out, "<token><word>{}</word>", partial_escape(printable(&token.word)))?;
    for (name, value) in &token.attributes {
        write_named(out, "attribute", name, value)?;
    }
    write!(out, "</token>")
}

fn write_named(out: &mut impl Write, element: &str, name: &str, value: &str) -> io::Result<()> {
    let (name, value) = (escape(printable(name)), partial_escape(printable(value)));
    write!(out, "<{element} name=\"{name}\">{value}</{element}>")
}

/// A file's name or a table's cell may hold characters that XML cannot.
fn printable(text: &str) -> String {
    text.replace(|c: char| c < ' ' || !is_xml_char(c), "\u{FFFD}")
}

#[cfg(test)]
mod tests {
    use tequyla_index::{Index, Indexer, Pattern, PatternOptions, Search};

    use super::*;
    use crate::record::{Layout, MatchReader};

    #[test]
    fn the_quick_json_is_that_of_serde_and_has_every_field_of_a_line() {
        let folder = tempfile::tempdir().unwrap();
        let (file, index) = (folder.path().join("a.xml"), folder.path().join("index"));
        std::fs::write(&file, r#"<TEI><text><p>a "b" é</p><p>c\d<note>e</note></p></text></TEI>"#)
            .unwrap();
        Indexer::new(&index).update(&[file]).unwrap();
        let index = Index::open(index).unwrap();
        let pattern = Pattern::parse("?", PatternOptions::default()).unwrap();
        let letters = Search::new(&index, &pattern).unwrap();
        let pairs = letters.clone().near(letters.clone(), 1..=1);

        let (mut quick, mut of_records, mut of_lines) = (Vec::new(), String::new(), String::new());
        for hit in letters.hits().chain(pairs.hits()) {
            let found = MatchReader::new(&index, &Layout::new(&index, Some(2), &[]).unwrap())
                .read(&hit)
                .unwrap();
            write_json_line(&mut quick, &found).unwrap();
            of_records += &(serde_json::to_string(&found).unwrap() + "\n");
            let line = index.reader().line(&hit, 2).unwrap();
            of_lines += &(serde_json::to_string(&line).unwrap() + "\n");
        }
        assert!(of_lines.contains(r#""note":"note""#), "{of_lines}");
        assert!(of_lines.contains(r#""near":{"#), "{of_lines}");
        assert_eq!(String::from_utf8(quick).unwrap(), of_lines);
        assert_eq!(of_records, of_lines);
    }
}
