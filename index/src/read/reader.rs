//! Reads stored content, and turns hits into match points.

use std::ops::Range;

use serde::Serialize;

use super::path::PathCache;
use super::{Document, Element, Index};
use crate::offset::{ContentOffset, SourceOffset, without};
use crate::segment::{CitationHints, PageCache, SourceRun, count_chars};
use crate::stop;

use crate::{Hit, Result};

/// Where a match stands in its source file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MatchPoint<'i> {
    /// The document's name.
    pub document: &'i str,
    /// The position of the first character: from one, in Unicode scalar values of
    /// [`Document::decoded_source`].
    pub start: u32,
    /// The position of the last character. One that comes from a reference covers all of the reference.
    pub end: u32,
    /// The number, from one, of the word in which the match starts.
    pub word: u32,
    /// The included file or external entity that holds the first character, named as documents are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<&'i str>,
    /// The line of the first character, from one, in `file` if there is one.
    pub line: u32,
    /// Its column, from one, in characters.
    pub column: u32,
}

/// Reads the text of an index. Reading in document order is fastest.
pub struct Reader<'i> {
    /// The cache is only valid for one index.
    index: &'i Index,
    cache: PageCache,
    pub(super) paths: PathCache<'i>,
    pub(super) hints: Hints,
}

/// Where the last look-ups ended, near which the next are tried first.
#[derive(Default)]
pub(super) struct Hints {
    pub context: u32,
    pub element: u32,
    pub citation: CitationHints,
    origin: u32,
    line: u32,
    /// Whether the last text had letters of several bytes, as Greek has.
    pub has_long_letters: bool,
}

impl<'i> Reader<'i> {
    pub(super) fn new(index: &'i Index) -> Self {
        Reader {
            index,
            cache: PageCache::default(),
            paths: PathCache::default(),
            hints: Hints::default(),
        }
    }

    pub(super) fn visit(
        &mut self,
        document: Document<'i>,
        content: Range<ContentOffset>,
        visit: impl FnMut(&[u8]),
    ) -> Result<()> {
        // It may have to unpack a block.
        stop::steps(16);
        if !std::ptr::eq(self.index, document.index) {
            *self = Reader::new(document.index);
        }
        document.segment().visit_content(content, &mut self.cache, visit)
    }

    pub(super) fn content(
        &mut self,
        document: Document<'i>,
        content: Range<ContentOffset>,
    ) -> Result<String> {
        let mut bytes = Vec::new();
        self.visit(document, content, |part| bytes.extend_from_slice(part))?;
        Ok(into_string(bytes))
    }

    /// All the text within an element, exactly as parsed.
    pub fn value(&mut self, element: &Element<'i>) -> Result<String> {
        self.written_content(element.document(), element.content())
    }

    /// The content between two tags, without the text that the profile takes from attributes.
    pub(super) fn written_content(
        &mut self,
        document: Document<'i>,
        content: Range<ContentOffset>,
    ) -> Result<String> {
        let values = document.segment().attribute_texts.within(&content);
        if values.is_empty() {
            return self.content(document, content);
        }
        let mut bytes = Vec::new();
        for run in without(&[content], &values) {
            self.visit(document, run, |part| bytes.extend_from_slice(part))?;
        }
        Ok(into_string(bytes))
    }

    /// The source characters, counted from zero, that a byte of content came from.
    pub(super) fn source_of(
        &mut self,
        document: Document<'i>,
        content: ContentOffset,
    ) -> Result<Range<SourceOffset>> {
        match document.segment().positions.source_run(content, &mut self.hints.origin) {
            SourceRun::Reference(source) => Ok(source),
            SourceRun::Verbatim { content: start, source: mut end } => {
                self.visit(document, start..content + 1, |part| end = end + count_chars(part))?;
                Ok(end - 1..end)
            }
        }
    }

    /// Where a hit stands in its source file.
    pub fn match_point(&mut self, hit: &Hit<'i>) -> Result<MatchPoint<'i>> {
        let document = hit.document;
        let start = self.source_of(document, hit.content.start)?.start;
        let end = self.source_of(document, hit.content.end - 1)?.end;
        let (file, line, column) = self.place_of(document, hit.content.start, start)?;
        Ok(MatchPoint {
            document: document.name(),
            start: start.position(),
            end: end.0,
            word: hit.word(),
            file,
            line,
            column,
        })
    }

    /// The file, line and column in which a byte of content, at this source position, was written.
    fn place_of(
        &mut self,
        document: Document<'i>,
        content: ContentOffset,
        source: SourceOffset,
    ) -> Result<(Option<&'i str>, u32, u32)> {
        let positions = &document.segment().positions;
        let Some(run) = positions.files.run_at(content) else {
            let (line, column) =
                positions.line_and_column(document.lines(), source, &mut self.hints.line);
            return Ok((None, line, column));
        };
        let mut column = run.column;
        if let Some(start) = run.verbatim_from {
            let advance = |part: &[u8]| column = column.saturating_add(count_chars(part));
            self.visit(document, start..content, advance)?;
        }
        Ok((run.file, run.line, column))
    }
}

pub(super) fn into_string(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|invalid| String::from_utf8_lossy(invalid.as_bytes()).into_owned())
}
