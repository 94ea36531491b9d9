//! The record of a match, and the formats in which it is written.
//!
//! `fields` lists what a record holds, and every format in `formats` walks that list. A new field
//! takes a member of [`Match`], a line in [`MatchReader::record`] and an entry in the list.

pub(crate) mod batches;
mod catalogue;
pub mod csv;
mod fields;
mod formats;
mod layout;
mod pipeline;
mod rows;
mod tokens;

use std::sync::Arc;

use tequyla_index::stop;
use tequyla_index::{Element, Hit, Index, Line, Near, Reader};

use crate::Result;
pub use catalogue::FieldValues;
pub(crate) use catalogue::key_of;
pub(crate) use fields::Columns;
pub use formats::Format;
pub(crate) use formats::{Encoder, RecordWriter};
pub(crate) use layout::Layout;
pub(crate) use rows::{Rows, no_records};
pub use tokens::{MatchToken, MatchTokens};

/// Characters of context on each side of a match, unless a request says otherwise.
pub const DEFAULT_CONTEXT: usize = 40;

/// A match in its context. The text has its punctuation, no markup, and none of the notes that the
/// context jumps over.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    /// The document's name.
    pub document: Arc<str>,
    /// The document's title, with which the citation starts. It is not serialised.
    pub title: Arc<str>,
    /// The source position of the first character, from one.
    pub start: u32,
    /// That of the last.
    pub end: u32,
    /// The number, from one, of the word in which the match starts.
    pub word: u32,
    /// The included file or external entity that holds the first character, named as documents are.
    pub file: Option<String>,
    /// The source line of the first character, from one, in `file` if there is one.
    pub line: u32,
    /// Its column, from one, in characters.
    pub column: u32,
    /// The path of the element in which the match starts.
    pub path: String,
    /// The title, then the division, line and page that the markup gives.
    pub citation: String,
    /// The text before the match.
    pub left: String,
    /// The match itself. It is serialised as `match`.
    pub matched: String,
    /// The text after it.
    pub right: String,
    /// The local name of the header, note, stage direction or other such element that it is in.
    pub note: Option<String>,
    /// The reading that has it, unless that is the main text: `source`, a level of transcription, or
    /// sigla with spaces between them. `left`, `matched` and `right` are that reading's text.
    pub reading: Option<String>,
    /// The word that it was found near, in a search for two.
    pub near: Option<Near>,
    /// Its tokens, if it comes from a token query or the request asked to show attributes.
    pub tokens: Option<Box<MatchTokens>>,
    /// The fields of the catalogue that the request asked for. Each is serialised under its own key.
    pub fields: Vec<FieldValues>,
}

/// Makes the records of hits.
pub(crate) struct MatchReader<'i> {
    reader: Reader<'i>,
    layout: Layout<'i>,
    /// The name and the title of the latest match's document, which the next is likely to share.
    document: Arc<str>,
    title: Arc<str>,
    /// Likewise the root of its text, and its fields.
    text: Option<Element<'i>>,
    fields: Vec<FieldValues>,
}

impl<'i> MatchReader<'i> {
    pub fn new(index: &'i Index, layout: &Layout<'i>) -> Self {
        MatchReader {
            reader: index.reader(),
            layout: layout.clone(),
            document: Arc::default(),
            title: Arc::default(),
            text: None,
            fields: Vec::new(),
        }
    }

    pub fn read(&mut self, hit: &Hit<'i>) -> Result<Match> {
        let line = self.reader.line(hit, self.layout.context)?;
        Ok(self.record(hit, line))
    }

    /// Hands over the records in the order of `hits`. They are read in document order whatever that
    /// is, which spares unpacking a block for every hit.
    pub fn read_each(
        &mut self,
        hits: &[Hit<'i>],
        mut receive: impl FnMut(Match) -> Result<()>,
    ) -> Result<()> {
        if hits.is_sorted() {
            for hit in hits {
                receive(self.read(hit)?)?;
            }
        } else {
            for (hit, line) in hits.iter().zip(self.reader.lines(hits, self.layout.context)?) {
                receive(self.record(hit, line))?;
            }
        }
        Ok(())
    }

    pub fn read_all(&mut self, hits: &[Hit<'i>]) -> Result<Vec<Match>> {
        let mut records = Vec::with_capacity(hits.len());
        self.read_each(hits, |record| {
            records.push(record);
            Ok(())
        })?;
        Ok(records)
    }

    fn record(&mut self, hit: &Hit<'i>, line: Line<'i>) -> Match {
        stop::step();
        if *self.document != *line.point.document {
            self.document = line.point.document.into();
        }
        if *self.title != *line.title {
            self.title = line.title.into();
        }
        Match {
            document: self.document.clone(),
            title: self.title.clone(),
            start: line.point.start,
            end: line.point.end,
            word: line.point.word,
            file: line.point.file.map(str::to_owned),
            line: line.point.line,
            column: line.point.column,
            path: line.path,
            citation: line.citation,
            left: line.left,
            matched: line.matched,
            right: line.right,
            note: line.note.map(str::to_owned),
            reading: line.reading,
            near: line.near,
            tokens: self.layout.tokens_of(hit),
            fields: self.fields_at(hit),
        }
    }

    fn fields_at(&mut self, hit: &Hit<'i>) -> Vec<FieldValues> {
        let wanted = &self.layout.fields;
        if wanted.is_empty() || wanted.iter().any(|(field, _)| field.is_of_places()) {
            return self.layout.values_at(hit);
        }
        let text = Some(hit.text().root());
        if self.text != text {
            self.fields = self.layout.values_at(hit);
            self.text = text;
        }
        self.fields.clone()
    }
}
