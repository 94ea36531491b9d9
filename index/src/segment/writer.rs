//! Collects documents in memory, then writes them as one segment.

use std::path::Path;
use std::sync::Arc;

use super::contexts::ContextsWriter;
use super::documents::{DocumentsWriter, Totals};
use super::inversion::Inversion;
use super::positions::PositionsWriter;
use super::sources::SourcesWriter;
use super::structure::StructureWriter;
use super::types::TypesWriter;
use super::{
    CONTENT_BLOCK, External, SEGMENT_ENDING, SOURCES_ENDING, SegmentId, file_path, postings,
    suffixes, vocabulary,
};
use crate::Result;
use crate::layout::divide;
use crate::profile::{Classes, Profile, classify};
use crate::store::{BlockWriter, ContainerWriter};
use crate::text::words::count_words;
use crate::text::{Normaliser, TERMINATOR, WordStarts};
use crate::xml::{self, Tree};

/// A document as read, with the files that it was read from.
pub(crate) struct Parsed {
    pub path: String,
    pub source: Vec<u8>,
    pub externals: Vec<External<Arc<[u8]>>>,
    pub document: xml::Parsed,
}

impl Parsed {
    pub fn size(&self) -> u64 {
        self.source.len().max(self.document.tree.content.len()) as u64
    }
}

pub(crate) struct SegmentWriter<'p> {
    profile: &'p Profile,
    sources: SourcesWriter,
    content: BlockWriter,
    normaliser: Normaliser,
    contexts: ContextsWriter,
    positions: PositionsWriter,
    structure: StructureWriter,
    documents: DocumentsWriter,
    types: TypesWriter,
    words: u32,
}

impl<'p> SegmentWriter<'p> {
    pub fn new(profile: &'p Profile) -> Self {
        let mut normaliser = Normaliser::new(profile.letters());
        normaliser.text.push(TERMINATOR as char);
        SegmentWriter {
            profile,
            sources: SourcesWriter::new(),
            content: BlockWriter::new(CONTENT_BLOCK),
            normaliser,
            contexts: ContextsWriter::default(),
            positions: PositionsWriter::default(),
            structure: StructureWriter::default(),
            documents: DocumentsWriter::default(),
            types: TypesWriter::default(),
            words: 0,
        }
    }

    /// The bytes taken in so far. Entities can make the content longer than the sources.
    pub fn size(&self) -> u64 {
        self.sources.len().max(self.content.len()).into()
    }

    fn totals(&self) -> Totals {
        Totals {
            elements: self.structure.len(),
            text: self.normaliser.text.len() as u32,
            words: self.words,
            lines: self.positions.line_count(),
        }
    }

    /// Returns the document's number in the segment.
    pub fn add(&mut self, name: &str, Parsed { path, source, externals, document }: Parsed) -> u32 {
        let number = self.sources.add(name, &path, &source, externals);
        drop(source);
        self.types.add(&document);
        let tree = &document.tree;
        let base = self.content.push(tree.content.as_bytes()).start;
        let classes = classify(tree, self.profile.rules_for(tree));
        self.documents.add(self.totals(), tree, &classes, self.profile.citation_for(tree), base);
        let names = self.structure.add(&document, &classes, base);
        let start = self.normaliser.text.len();
        self.add_contexts(tree, &classes, &names, base);
        self.words +=
            count_words(self.normaliser.text.as_bytes(), start..self.normaliser.text.len());
        self.positions.add(tree, base, std::mem::take(&mut self.normaliser.anchors).into_iter());
        number
    }

    fn add_contexts(&mut self, tree: &Tree, classes: &Classes, names: &[u32], base: u32) {
        // For each context, its number; or, if it has no word, that of the nearest around it that has.
        let mut numbers: Vec<Option<u32>> = Vec::new();
        for context in divide(tree, classes) {
            let text = self.normaliser.text.len() as u32;
            let outer = context.aside.and_then(|(_, outer)| numbers[outer]);
            let aside = context
                .aside
                .map(|(element, _)| names[tree.elements[element as usize].name as usize]);
            let has_words = self.normaliser.context(&tree.content, &context.pieces, base);
            let number = has_words.then(|| {
                self.contexts.push(text, context.start.0, &context.pieces, base, outer, aside)
            });
            numbers.push(number.or(outer));
        }
    }

    pub fn write(self, folder: &Path, number: u64) -> Result<SegmentId> {
        let totals = self.totals();
        let mut out = ContainerWriter::create(&file_path(folder, number, SOURCES_ENDING))?;
        let size = self.sources.xml_size();
        self.sources.write(self.profile, &mut out)?;
        let sources_checksum = out.finish()?;

        // Each part frees its memory as it is written, which leaves room for sorting the suffixes last.
        let text = self.normaliser.text;
        let mut out = ContainerWriter::create(&file_path(folder, number, SEGMENT_ENDING))?;
        self.content.write(&mut out, "content")?;
        self.structure.write(&mut out)?;
        self.types.write(&mut out)?;
        self.contexts.write(totals.text, &mut out)?;
        self.documents.write(totals, &mut out)?;
        self.positions.write(text.as_bytes(), &mut out)?;
        let starts = WordStarts::of(text.as_bytes());
        let words = Inversion::of(text.as_bytes(), &starts);
        vocabulary::write(&words.forms, &mut out)?;
        postings::write(&words, &mut out)?;
        drop(words);
        out.bytes("text", text.as_bytes())?;
        suffixes::write(&text, &starts, &mut out)?;
        Ok(SegmentId { number, size, segment_checksum: out.finish()?, sources_checksum })
    }
}
