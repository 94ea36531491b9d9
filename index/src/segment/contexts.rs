//! The search contexts of a segment, in the order of its text, and the pieces of content that make each.

use std::ops::Range;

use crate::Result;
use crate::offset::{ContentOffset, Span, TextOffset};
use crate::store::{Container, ContainerWriter, columns, partition_point};
use crate::text::Piece;

columns!(
    "contexts",
    ColumnsWriter,
    Columns {
        /// Where each starts in the text, and then the text's length.
        text: TextOffset,
        /// The content offset at which each opens. A note opens after the context around it, so these rise.
        opening: ContentOffset,
        /// How many contexts back the one stands that jumps over it; zero if none does.
        outer,
        /// One more than the name of the paratext or `jump` element that it lies in; zero if it lies in none.
        aside,
        /// Its first piece, and then the number of pieces.
        pieces,
        piece_start: ContentOffset,
        /// Twice a piece's length, and one more if a space stands before it.
        piece_len,
    }
);

#[derive(Default)]
pub(super) struct ContextsWriter(ColumnsWriter);

impl ContextsWriter {
    pub fn len(&self) -> u32 {
        self.0.text.len() as u32
    }

    /// `base` is added to the content offsets. Returns the context's number.
    pub fn push(
        &mut self,
        text: u32,
        opening: u32,
        pieces: &[Piece],
        base: u32,
        outer: Option<u32>,
        aside: Option<u32>,
    ) -> u32 {
        let columns = &mut self.0;
        let number = columns.text.len() as u32;
        columns.text.push(text);
        columns.opening.push(base + opening);
        columns.outer.push(outer.map_or(0, |outer| number - outer));
        columns.aside.push(aside.map_or(0, |name| name + 1));
        columns.pieces.push(columns.piece_start.len() as u32);
        for piece in pieces {
            columns.piece_start.push(base + piece.content.start.0);
            columns.piece_len.push(piece.content.len() << 1 | u32::from(piece.spaced));
        }
        number
    }

    pub fn write(mut self, text_len: u32, out: &mut ContainerWriter) -> Result<()> {
        self.0.text.push(text_len);
        self.0.pieces.push(self.0.piece_start.len() as u32);
        self.0.write(out)
    }
}

pub(crate) struct Contexts(Columns);

impl Contexts {
    pub(super) fn open(file: &Container) -> Result<Self> {
        Columns::open(file).map(Contexts)
    }

    pub fn len(&self) -> u32 {
        self.0.opening.len()
    }

    /// The context that holds a text offset.
    pub fn at(&self, text: TextOffset, hint: &mut u32) -> u32 {
        self.0.text.floor_near(hint, text)
    }

    /// Without its terminator.
    pub fn text(&self, context: u32) -> Range<TextOffset> {
        let span = self.0.text.span(context);
        span.start..(span.end - 1).max(span.start)
    }

    /// The name of the paratext or `jump` element that the context lies in.
    pub fn aside(&self, context: u32) -> Option<u32> {
        self.0.aside.get(context).checked_sub(1)
    }

    pub fn pieces(&self, context: u32) -> Range<u32> {
        let span = self.0.pieces.span(context);
        span.start..span.end.min(self.0.piece_start.len())
    }

    #[inline]
    pub fn piece(&self, piece: u32) -> Piece {
        let (start, len) = (self.0.piece_start.get(piece), self.0.piece_len.get(piece));
        Piece::new(start..start + (len >> 1), len & 1 == 1)
    }

    /// Those of its pieces that end after an offset.
    pub fn pieces_from(&self, context: u32, offset: ContentOffset) -> impl Iterator<Item = Piece> {
        let pieces = self.pieces(context);
        let first =
            partition_point(pieces.clone(), |piece| self.piece(piece).content.end <= offset);
        (first..pieces.end).map(|piece| self.piece(piece))
    }

    /// From the start of its first piece to the end of its last.
    pub fn content(&self, context: u32) -> Range<ContentOffset> {
        let pieces = self.pieces(context);
        self.piece(pieces.start).content.start..self.piece(pieces.end.saturating_sub(1)).content.end
    }

    /// The contexts that may have a character in a range of content, in order.
    pub fn touching(&self, content: &Range<ContentOffset>) -> impl Iterator<Item = u32> + use<> {
        let opened_before = |offset: ContentOffset| match offset {
            ContentOffset(0) => 0,
            _ => self.0.opening.count_up_to(offset - 1),
        };
        let first = opened_before(content.start);
        let outer = |&context: &u32| {
            Some(self.0.outer.get(context))
                .filter(|&back| back > 0)
                .and_then(|back| context.checked_sub(back))
        };
        let still_open: Vec<u32> = std::iter::successors(first.checked_sub(1), outer)
            .filter(|&context| self.content(context).end > content.start)
            .collect();
        still_open.into_iter().rev().chain(first..opened_before(content.end))
    }
}
