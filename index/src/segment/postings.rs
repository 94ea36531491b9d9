//! For ranking: which contexts have each word form, and how often. It is a `tantivy` segment whose
//! documents are the contexts and whose terms are the numbers of the forms in the word list. The
//! words are inverted already, so they go straight to its serialisers.

use std::sync::OnceLock;

use tantivy::columnar::ColumnarWriter;
use tantivy::directory::{Directory, RamDirectory, TerminatingWrite};
use tantivy::fieldnorm::{FieldNormReader, FieldNormsSerializer};
use tantivy::index::{SegmentComponent, SegmentId};
use tantivy::postings::{InvertedIndexSerializer, Postings as _};
use tantivy::schema::{Field, IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::{DocSet, Index, IndexSettings, Segment, SegmentReader, TERMINATED, Term};

use super::inversion::Inversion;
use super::kept;
use crate::store::{Container, ContainerWriter};
use crate::{Error, Result};

const FIELD: Field = Field::from_field_id(0);
/// The files that are kept, each with its section.
const FILES: [(SegmentComponent, &str); 4] = [
    (SegmentComponent::Terms, "ranking.terms"),
    (SegmentComponent::Postings, "ranking.postings"),
    (SegmentComponent::Positions, "ranking.positions"),
    (SegmentComponent::FieldNorms, "ranking.lengths"),
];

/// A segment of so many contexts, with no files yet.
fn blank(directory: &RamDirectory, contexts: u32) -> tantivy::Result<Segment> {
    let mut schema = Schema::builder();
    let indexing = TextFieldIndexing::default().set_index_option(IndexRecordOption::WithFreqs);
    schema.add_text_field("forms", TextOptions::default().set_indexing_options(indexing));
    let index = Index::create(directory.clone(), schema.build(), IndexSettings::default())?;
    Ok(index.segment(index.new_segment_meta(SegmentId::generate_random(), contexts)))
}

pub(super) fn write(words: &Inversion, out: &mut ContainerWriter) -> Result<()> {
    let files = build(words)
        .map_err(|cause| Error::Limit(format!("the ranking data could not be made ({cause})")))?;
    FILES.iter().zip(files).try_for_each(|((_, section), bytes)| out.bytes(section, &bytes))
}

fn build(words: &Inversion) -> tantivy::Result<Vec<Vec<u8>>> {
    let directory = RamDirectory::create();
    let segment = blank(&directory, words.lengths.len() as u32)?;
    let mut lengths =
        FieldNormsSerializer::from_write(segment.open_write(SegmentComponent::FieldNorms)?)?;
    let rounded = words.lengths.iter().copied().map(FieldNormReader::fieldnorm_to_id);
    lengths.serialize_field(FIELD, &Vec::from_iter(rounded))?;
    lengths.close()?;

    let mut inverted = InvertedIndexSerializer::open(&segment)?;
    let mut field = inverted.new_field(FIELD, words.contexts.len() as u64, None)?;
    let mut rest = &words.contexts[..];
    for (number, form) in (0u32..).zip(&words.forms) {
        let own;
        (own, rest) = rest.split_at(form.count as usize);
        field.new_term(&number.to_be_bytes(), own.chunk_by(u32::eq).count() as u32, true)?;
        own.chunk_by(u32::eq).for_each(|same| field.write_doc(same[0], same.len() as u32, &[]));
        field.close_term()?;
    }
    field.close()?;
    inverted.close()?;
    let read = |(file, _)| Ok(directory.atomic_read(&segment.relative_path(file))?);
    FILES.into_iter().map(read).collect()
}

fn open(files: &[bytes::Bytes], contexts: u32) -> tantivy::Result<SegmentReader> {
    let directory = RamDirectory::create();
    let segment = blank(&directory, contexts)?;
    for ((file, _), bytes) in FILES.into_iter().zip(files) {
        directory.atomic_write(&segment.relative_path(file), bytes)?;
    }
    // A reader wants these two, though they hold nothing.
    segment.open_write(SegmentComponent::Store)?.terminate()?;
    let mut columns = segment.open_write(SegmentComponent::FastFields)?;
    ColumnarWriter::default().serialize(contexts, None, &mut columns)?;
    columns.terminate()?;
    SegmentReader::open(&segment)
}

#[derive(Default)]
pub(crate) struct Postings(OnceLock<SegmentReader>);

impl super::Segment {
    /// It is checked and opened on first use.
    fn postings_reader(&self) -> Result<&SegmentReader> {
        kept(&self.postings.0, || {
            let files = FILES.iter().map(|(_, section)| self.file.checked_bytes(section));
            open(&files.collect::<Result<Vec<_>>>()?, self.contexts.len())
                .map_err(damaged(&self.file))
        })
    }

    /// The contexts that have any of the forms, in order, each with how often.
    pub fn postings_of(&self, forms: &[String]) -> Result<Vec<(u32, u32)>> {
        let (list, mut all) = (self.main.vocabulary.get()?, Vec::new());
        for number in forms.iter().filter_map(|form| list.get(form)) {
            let inverted =
                self.postings_reader()?.inverted_index(FIELD).map_err(damaged(&self.file))?;
            let term = Term::from_field_bytes(FIELD, &(number as u32).to_be_bytes());
            let postings = inverted.read_postings(&term, IndexRecordOption::WithFreqs);
            let Some(mut postings) = postings.map_err(damaged(&self.file))? else { continue };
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
    pub fn context_lengths(&self) -> Result<FieldNormReader> {
        self.postings_reader()?.get_fieldnorms_reader(FIELD).map_err(damaged(&self.file))
    }
}

fn damaged<E: std::fmt::Display>(file: &Container) -> impl Fn(E) -> Error {
    |cause| Error::damaged(file.path(), format!("its ranking data cannot be read ({cause})"))
}
