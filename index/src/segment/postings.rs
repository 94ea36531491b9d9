//! For ranking: which contexts have each word form, and how often. It is a `tantivy` index whose
//! documents are the segment's contexts, and its files are sections of the segment's own.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use tantivy::directory::{Directory, RamDirectory};
use tantivy::fieldnorm::FieldNormReader;
use tantivy::postings::Postings as _;
use tantivy::schema::{Field, IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::store::Compressor;
use tantivy::tokenizer::{Token, TokenStream, Tokenizer, TokenizerManager};
use tantivy::{DocSet, Index, IndexSettings, SegmentReader, TERMINATED, TantivyDocument, Term};

use super::kept;
use crate::store::{Container, ContainerWriter};
use crate::text::TERMINATOR;
use crate::text::words::next_word;
use crate::{Error, Result};

const FIELD: Field = Field::from_field_id(0);
const TOKENIZER: &str = "words";
const META: &str = "meta.json";
/// Only sets the first size of the writer's hash table.
const WRITER_MEMORY: usize = 16 << 20;

/// Forms keep their case and accents, so that a search can fold them as it likes.
#[derive(Clone, Default)]
struct Words(Token);

struct WordStream<'a> {
    text: &'a str,
    token: &'a mut Token,
}

impl Tokenizer for Words {
    type TokenStream<'a> = WordStream<'a>;

    fn token_stream<'a>(&'a mut self, text: &'a str) -> WordStream<'a> {
        self.0.reset();
        WordStream { text, token: &mut self.0 }
    }
}

impl TokenStream for WordStream<'_> {
    fn advance(&mut self) -> bool {
        let Some(word) = next_word(self.text.as_bytes(), self.token.offset_to) else {
            return false;
        };
        (self.token.offset_to, self.token.position) =
            (word.end, self.token.position.wrapping_add(1));
        self.token.text.clear();
        self.token.text.push_str(&self.text[word]);
        true
    }

    fn token(&self) -> &Token {
        self.token
    }

    fn token_mut(&mut self) -> &mut Token {
        self.token
    }
}

pub(super) fn write(text: &str, out: &mut ContainerWriter) -> Result<()> {
    let files = build(text)
        .map_err(|cause| Error::Limit(format!("the ranking data could not be made ({cause})")))?;
    out.meta("ranking.files", &Vec::from_iter(files.iter().map(|(name, _)| name)))?;
    (0..)
        .zip(&files)
        .try_for_each(|(number, (_, bytes))| out.bytes(&format!("ranking.{number}"), bytes))
}

fn build(text: &str) -> tantivy::Result<Vec<(PathBuf, Vec<u8>)>> {
    let mut schema = Schema::builder();
    let indexing = TextFieldIndexing::default()
        .set_tokenizer(TOKENIZER)
        .set_index_option(IndexRecordOption::WithFreqs);
    schema.add_text_field("text", TextOptions::default().set_indexing_options(indexing));
    let (directory, tokenizers) = (RamDirectory::create(), TokenizerManager::new());
    tokenizers.register(TOKENIZER, Words::default());
    let settings = IndexSettings {
        docstore_compression: Compressor::None,
        docstore_compress_dedicated_thread: false,
        ..IndexSettings::default()
    };
    let builder = Index::builder().schema(schema.build()).tokenizers(tokenizers).settings(settings);
    let mut writer =
        builder.single_segment_index_writer::<TantivyDocument>(directory.clone(), WRITER_MEMORY)?;
    for context in text.split_terminator(TERMINATOR as char).skip(1) {
        let mut document = TantivyDocument::with_capacity(context.len() + 8);
        document.add_text(FIELD, context);
        writer.add_document(document)?;
    }
    let mut names = Vec::from_iter(
        writer.finalize()?.directory().list_managed_files().into_iter().chain([META.into()]),
    );
    names.sort();
    names.dedup();
    names.into_iter().map(|name| Ok((name.clone(), directory.atomic_read(&name)?))).collect()
}

#[derive(Default)]
pub(crate) struct Postings(OnceLock<SegmentReader>);

impl Postings {
    /// It is checked and opened on first use.
    fn reader(&self, file: &Container) -> Result<&SegmentReader> {
        kept(&self.0, || {
            let directory = RamDirectory::create();
            for (number, name) in file.meta::<Vec<String>>("ranking.files")?.iter().enumerate() {
                directory
                    .atomic_write(
                        Path::new(name),
                        &file.checked_bytes(&format!("ranking.{number}"))?,
                    )
                    .map_err(damaged(file))?;
            }
            let segments = Index::open(directory)
                .and_then(|index| index.searchable_segments())
                .map_err(damaged(file))?;
            SegmentReader::open(segments.first().ok_or("it is empty").map_err(damaged(file))?)
                .map_err(damaged(file))
        })
    }

    /// The contexts that have any of the forms, in order, each with how often.
    pub fn of(&self, file: &Container, forms: &[String]) -> Result<Vec<(u32, u32)>> {
        let mut all = Vec::new();
        for form in forms {
            let inverted = self.reader(file)?.inverted_index(FIELD).map_err(damaged(file))?;
            let postings = inverted
                .read_postings(&Term::from_field_text(FIELD, form), IndexRecordOption::WithFreqs);
            let Some(mut postings) = postings.map_err(damaged(file))? else { continue };
            while postings.doc() != TERMINATED {
                all.push((postings.doc(), postings.term_freq()));
                postings.advance();
            }
        }
        all.sort_by_key(|(context, _)| *context);
        Ok(all
            .chunk_by(|one, next| one.0 == next.0)
            .map(|same| (same[0].0, same.iter().map(|(_, count)| count).sum()))
            .collect())
    }

    /// The length of each context in words, rounded down to one of 256 steps.
    pub fn lengths(&self, file: &Container) -> Result<FieldNormReader> {
        self.reader(file)?.get_fieldnorms_reader(FIELD).map_err(damaged(file))
    }
}

fn damaged<E: std::fmt::Display>(file: &Container) -> impl Fn(E) -> Error {
    |cause| Error::damaged(file.path(), format!("its ranking data cannot be read ({cause})"))
}
