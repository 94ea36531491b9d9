//! A segment: whole documents, indexed once and never changed. Each part has its writer beside its reader.

mod contexts;
mod documents;
mod inversion;
mod positions;
mod postings;
mod roles;
mod sources;
mod spellings;
mod structure;
mod suffixes;
mod types;
mod vocabulary;
mod writer;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use bytes::Bytes;
use serde::{Deserialize, Serialize};

use contexts::Contexts;
use documents::Documents;
use positions::Positions;
pub(crate) use positions::{SourceRun, count_chars};
use postings::Postings;
pub(crate) use sources::{External, Sources};
pub(crate) use spellings::{Spelling, Spellings};
pub(crate) use structure::Structure;
pub(crate) use suffixes::Suffixes;
use types::Types;
use vocabulary::Vocabulary;
pub(crate) use writer::{Parsed, SegmentWriter};

use crate::Result;

use crate::store::{Blocks, Container};

/// Small, since every concordance line unpacks one.
const CONTENT_BLOCK: usize = 32 << 10;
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
    pub text: Bytes,
    pub content: Blocks,
    pub suffixes: Suffixes,
    pub contexts: Contexts,
    pub positions: Positions,
    pub structure: Structure,
    pub documents: Documents,
    postings: Postings,
    pub types: Types,
    pub vocabulary: Vocabulary,
}

impl Segment {
    pub fn open(folder: &Path, id: SegmentId) -> Result<Self> {
        let file = Container::open_expecting(
            &file_path(folder, id.number, SEGMENT_ENDING),
            id.segment_checksum,
        )?;
        let text = file.bytes("text")?;
        Ok(Segment {
            sources: Sources::open_in(folder, id)?,
            content: Blocks::open(&file, "content", CONTENT_BLOCK)?,
            suffixes: Suffixes::open(&file, text.clone())?,
            contexts: Contexts::open(&file)?,
            positions: Positions::open(&file)?,
            structure: Structure::open(&file)?,
            documents: Documents::open(&file)?,
            postings: Postings::default(),
            types: Types::open(&file)?,
            vocabulary: Vocabulary::open(&file)?,

            text,
            file,
        })
    }
}
