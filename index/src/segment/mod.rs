//! A segment: whole documents, indexed once and never changed. Each part has its writer beside its reader.

mod attribute_text;
mod carriers;
mod citations;
mod content;
mod contexts;
mod differences;
mod documents;
mod file_places;

mod passages;
mod positions;

mod roles;
mod sources;

mod structure;

mod token_attributes;
mod tokens;
mod types;

mod writer;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

pub(crate) use citations::{CitationHints, Stretch};
use content::Content;
pub(crate) use content::PageCache;
pub(crate) use contexts::Contexts;
pub(crate) use differences::{Differences, Spot, Window};
use documents::Documents;
pub(crate) use documents::Extent;
pub(crate) use passages::{Flow, PassageContext, Passages, PassagesWriter};
use positions::Positions;
pub(crate) use positions::{SourceRun, count_chars};

pub(crate) use sources::{External, Sources, member_id};

pub(crate) use structure::Structure;

pub(crate) use tokens::{MarkedTokens, Stretches, WORD};
use types::Types;
pub(crate) use writer::{Parsed, SegmentWriter};

use crate::Result;
use crate::offset::{ContentOffset, TextOffset};

use crate::store::Container;
use crate::text_index::TextIndex;

pub(crate) const SEGMENT_ENDING: &str = "segment";
pub(crate) const SOURCES_ENDING: &str = "sources";

/// How the manifest knows a segment.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct SegmentId {
    pub number: u64,
    /// The bytes of XML in it, those of removed documents included.
    pub size: u64,
    pub segment_checksum: u32,
    pub sources_checksum: u32,
}

pub(crate) fn file_path(folder: &Path, number: u64, ending: &str) -> PathBuf {
    folder.join(format!("{number:06}.{ending}"))
}

/// Reads a part on first use. A failure is not kept.
pub(crate) fn kept<T>(cell: &OnceLock<T>, read: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(part) => Ok(part),
        None => read().map(|part| cell.get_or_init(|| part)),
    }
}

pub(crate) struct Segment {
    pub file: Container,
    pub sources: Sources,
    content: Content,
    pub main: TextIndex,
    pub differences: Differences,
    pub contexts: Contexts,
    pub positions: Positions,
    pub attribute_texts: attribute_text::AttributeTexts,
    pub structure: Structure,
    pub documents: Documents,

    pub types: Types,
    pub tokens: Option<MarkedTokens>,
    /// The characters that the profile of any of its documents drops.
    pub dropped: String,
}

impl Segment {
    pub fn open(folder: &Path, id: SegmentId) -> Result<Self> {
        let file = Container::open_expecting(
            &file_path(folder, id.number, SEGMENT_ENDING),
            id.segment_checksum,
        )?;

        Ok(Segment {
            sources: Sources::open_in(folder, id)?,
            content: Content::open(&file)?,
            differences: Differences::open(&file)?,
            contexts: Contexts::open(&file)?,
            positions: Positions::open(&file)?,
            attribute_texts: attribute_text::AttributeTexts::open(&file)?,
            structure: Structure::open(&file)?,
            documents: Documents::open(&file)?,

            types: Types::open(&file)?,
            tokens: MarkedTokens::open(&file)?,
            dropped: String::from_utf8_lossy(&file.bytes("dropped")?).into_owned(),

            main: TextIndex::open(&file)?,
            file,
        })
    }

    pub fn contexts_of(&self, document: u32) -> Range<u32> {
        let (text, at) =
            (self.documents.columns.text.span(document), |offset| self.contexts.at(offset, &mut 0));
        if text.is_empty() { 0..0 } else { at(text.start)..at(text.end - 1) + 1 }
    }

    /// Where the letter that comes from a byte of content stands in the text, in whatever zone.
    pub fn text_of(&self, content: ContentOffset) -> Option<TextOffset> {
        let has_it = |&context: &u32| {
            self.contexts
                .pieces_from(context, content)
                .next()
                .is_some_and(|piece| piece.content.start <= content)
        };
        let context = self.contexts.touching(&(content..content + 1)).find(has_it)?;
        Some(self.positions.text_from(&self.contexts.text(context), content))
    }

    /// The content that a stored byte of a reading came from.
    pub fn origin(&self, spot: Spot) -> Range<ContentOffset> {
        match spot {
            Spot::Main(at) => self.positions.content_of(&(at..at + 1), &mut 0),
            Spot::Core(at) => self.differences.origin(at),
        }
    }
}
