//! From text offsets to content offsets, and from content offsets to source positions.
//!
//! Each map has an entry only where the two sides stop advancing together.

use std::ops::Range;

use super::file_places::{FilePlaces, FilePlacesWriter};
use crate::Result;
use crate::offset::{ContentOffset, SourceOffset, TextOffset};
use crate::store::{ColumnWriter, Container, ContainerWriter, columns, gallop, partition_point};
use crate::text::Anchor;
use crate::text::words::{count_bytes, is_continuation};
use crate::xml::Tree;

/// A source position is found by counting characters from an origin, so origins are never far apart.
const MAX_RUN: u32 = 1024;
/// Keeps small drifts of either sign close together.
const NO_DRIFT: u32 = 1 << 31;

columns!(
    "positions",
    ColumnsWriter,
    Columns {
        anchor_text: TextOffset as ColumnWriter,
        /// Its content offset less its text offset, plus [`NO_DRIFT`]. It varies less than either.
        anchor_drift as ColumnWriter,
        anchor_rewritten_len as ColumnWriter,
        origin_content: ContentOffset as ColumnWriter,
        origin_source: SourceOffset as ColumnWriter,
        origin_reference_len as ColumnWriter,
        /// The source position at which each line starts, document after document.
        line_starts: SourceOffset as ColumnWriter,
    }
);

#[derive(Default)]
pub(super) struct PositionsWriter {
    columns: ColumnsWriter,
    files: FilePlacesWriter,
}

impl PositionsWriter {
    pub fn line_count(&self) -> u32 {
        self.columns.line_starts.len()
    }

    pub fn add_anchors(&mut self, anchors: Vec<Anchor>) {
        let columns = &mut self.columns;
        for anchor in anchors {
            columns.anchor_text.push(anchor.text.0);
            columns.anchor_drift.push(anchor.content.0.wrapping_sub(anchor.text.0) ^ NO_DRIFT);
            columns.anchor_rewritten_len.push(anchor.rewritten_len);
        }
    }

    pub fn add_origins(&mut self, tree: &Tree, base: u32) {
        let columns = &mut self.columns;
        let ends =
            tree.origins.iter().skip(1).map(|next| next.content).chain([tree.content.len() as u32]);
        for (origin, end) in tree.origins.iter().zip(ends) {
            let (mut content, mut source) = (origin.content, origin.source);
            loop {
                columns.origin_content.push(base + content);
                columns.origin_source.push(source);
                columns.origin_reference_len.push(origin.reference_len);
                if origin.reference_len > 0 || end - content <= MAX_RUN {
                    break;
                }
                // A cut within a character does no harm: only the first byte of each is counted.
                source += count_chars(
                    &tree.content.as_bytes()[content as usize..(content + MAX_RUN) as usize],
                );
                content += MAX_RUN;
            }
        }
        columns.line_starts.extend(tree.line_starts.iter().copied());
        self.files.add(tree, base);
    }

    pub fn write(self, out: &mut ContainerWriter) -> Result<()> {
        self.files.write(out)?;
        self.columns.write(out)
    }
}

pub(crate) fn count_chars(bytes: &[u8]) -> u32 {
    count_bytes(bytes, |byte| !is_continuation(byte))
}

pub(crate) struct Positions {
    columns: Columns,
    pub files: FilePlaces,
}

/// The source position of the content from some offset on.
pub(crate) enum SourceRun {
    /// Character for character, from this content offset and this source position.
    Verbatim { content: ContentOffset, source: SourceOffset },
    /// It came from the reference in this range of the source.
    Reference(Range<SourceOffset>),
}

impl Positions {
    pub(super) fn open(file: &Container) -> Result<Self> {
        Ok(Positions { columns: Columns::open(file)?, files: FilePlaces::open(file)? })
    }

    #[inline]
    fn anchor(&self, number: u32) -> Anchor {
        let text = self.columns.anchor_text.get(number);
        Anchor {
            text,
            content: text.0.wrapping_add(self.columns.anchor_drift.get(number) ^ NO_DRIFT).into(),
            rewritten_len: self.columns.anchor_rewritten_len.get(number),
        }
    }

    /// The content from the first character of a range of text to its last. `hint` keeps the place
    /// from one call to the next, which makes rising ranges quicker.
    #[inline]
    pub fn content_of(&self, text: &Range<TextOffset>, hint: &mut u32) -> Range<ContentOffset> {
        let last = text.end - 1;
        let anchor = self.columns.anchor_text.floor_near(hint, text.start);
        let shared = anchor + 1 == self.columns.anchor_text.len()
            || self.columns.anchor_text.get(anchor + 1) > last;
        let anchor = self.anchor(anchor);
        let last_anchor =
            if shared { anchor } else { self.anchor(self.columns.anchor_text.floor(last)) };
        anchor.origin(text.start).start..last_anchor.origin(last).end
    }

    /// In the text of one context, the first offset that comes from `content` or later.
    pub fn text_from(&self, context: &Range<TextOffset>, content: ContentOffset) -> TextOffset {
        let anchor_text = &self.columns.anchor_text;
        let anchors = anchor_text.floor(context.start)..anchor_text.count_up_to(context.end - 1);
        let next = partition_point(anchors.clone(), |anchor| self.anchor(anchor).content < content);
        if next == anchors.start {
            return context.start;
        }
        let (anchor, run_end) = (
            self.anchor(next - 1),
            if next < anchors.end { anchor_text.get(next) } else { context.end },
        );
        let within = anchor.text + (content - anchor.content);
        if anchor.rewritten_len > 0 { run_end } else { within.min(run_end).max(context.start) }
    }

    pub fn source_run(&self, content: ContentOffset, hint: &mut u32) -> SourceRun {
        let origin = self.columns.origin_content.floor_near(hint, content);
        let source = self.columns.origin_source.get(origin);
        match self.columns.origin_reference_len.get(origin) {
            0 => SourceRun::Verbatim { content: self.columns.origin_content.get(origin), source },
            len => SourceRun::Reference(source..source + len),
        }
    }

    /// The 1-based line and column of a source position, among the lines of its document.
    pub fn line_and_column(
        &self,
        lines: Range<u32>,
        source: SourceOffset,
        hint: &mut u32,
    ) -> (u32, u32) {
        let is_before = |line| self.columns.line_starts.get(line) <= source;
        let next = match lines.contains(hint) && is_before(*hint) {
            true => gallop(*hint..lines.end, is_before),
            false => partition_point(lines.clone(), is_before),
        };
        *hint = next.saturating_sub(1);
        let line_start = self.columns.line_starts.get(next.saturating_sub(1));
        (next - lines.start, (source - line_start).saturating_add(1))
    }
}
