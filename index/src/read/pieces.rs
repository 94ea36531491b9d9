//! The pieces of content that are shown for one context, of the main text or of another reading.

use std::ops::Range;

use super::{Document, Hit};
use crate::Class;
use crate::offset::ContentOffset;
use crate::reading::Route;
use crate::segment::Contexts;
use crate::store::partition_point;
use crate::text::Piece;
use crate::text_index::WHOLE_CONTEXT;
use crate::tokens::TokenSpan;
use crate::xml::local_name;

pub(super) struct Pieces<'i> {
    pub document: Document<'i>,
    list: List<'i>,
    /// The name of the paratext or `jump` element around them.
    aside: Option<u32>,
}

enum List<'i> {
    Stored(&'i Contexts, Range<u32>),
    Composed(Vec<Piece>),
}

impl<'i> Pieces<'i> {
    pub fn of_context(document: Document<'i>, context: u32) -> Self {
        let contexts = &document.segment().contexts;
        Pieces {
            document,
            list: List::Stored(contexts, contexts.pieces(context)),
            aside: contexts.aside(context),
        }
    }

    /// The context of a hit, in its own reading. `hint` is shared by a series of hits.
    pub fn around(hit: &Hit<'i>, hint: &mut u32) -> Self {
        let (document, segment) = (hit.document, hit.document.segment());
        if let Some(span) = hit
            .token_span()
            .filter(|it| it.parts.len() > 1 || it.parts.iter().any(|part| !part.context.is_own))
        {
            return Self::of_tokens(document, span);
        }
        let Some(via) = hit.via() else {
            return Self::of_context(document, segment.contexts.at(hit.text.start, hint));
        };
        let route = Route::around(segment, via.difference, via.reading, WHOLE_CONTEXT);
        Pieces {
            document,
            list: List::Composed(route.pieces(segment)),
            aside: segment.differences.aside(via.difference),
        }
    }

    /// The contexts of a token match, end to end. One that has no word is not stored, and its tokens stand for it.
    fn of_tokens(document: Document<'i>, span: &TokenSpan) -> Self {
        let (contexts, mut pieces, mut aside) = (&document.segment().contexts, Vec::new(), None);
        for part in &span.parts {
            let first = pieces.len();
            if part.context.is_own {
                pieces.extend(
                    contexts.pieces(part.context.number).map(|piece| contexts.piece(piece)),
                );
                aside = contexts.aside(part.context.number);
            } else {
                pieces.push(Piece::new(part.whole.clone(), false));
            }
            if let Some(piece) = pieces.get_mut(first) {
                piece.spaced = first > 0;
            }
        }
        Pieces { document, list: List::Composed(pieces), aside }
    }

    fn numbers(&self) -> Range<u32> {
        match &self.list {
            List::Stored(_, numbers) => numbers.clone(),
            List::Composed(pieces) => 0..pieces.len() as u32,
        }
    }

    #[inline]
    fn get(&self, number: u32) -> Piece {
        match &self.list {
            List::Stored(contexts, _) => contexts.piece(number),
            List::Composed(pieces) => {
                pieces.get(number as usize).cloned().unwrap_or(Piece::new(Range::default(), false))
            }
        }
    }

    /// From the start of the first to the end of the last.
    pub fn content(&self) -> Range<ContentOffset> {
        let numbers = self.numbers();
        self.get(numbers.start).content.start..self.get(numbers.end.saturating_sub(1)).content.end
    }

    /// Those that end after an offset.
    #[inline]
    pub fn from(&self, offset: ContentOffset) -> impl Iterator<Item = Piece> {
        let numbers = self.numbers();
        let first =
            partition_point(numbers.clone(), |number| self.get(number).content.end <= offset);
        (first..numbers.end).map(|number| self.get(number))
    }

    pub fn has(&self, offset: ContentOffset) -> bool {
        self.from(offset).next().is_some_and(|piece| piece.content.start <= offset)
    }

    /// The local name of the innermost `jump` element that they lie in.
    pub fn jump_around(&self) -> Option<&'i str> {
        self.aside?;
        let element = self
            .document
            .element(self.document.segment().structure.element_at(self.content().start, &mut 0));
        let mut around = std::iter::once(element).chain(element.ancestors());
        around.find(|element| element.class() == Class::Jump).map(|element| element.local_name())
    }

    /// The local name of the header, note or other such element that they lie in.
    pub fn label(&self) -> Option<&'i str> {
        self.aside.map(|name| local_name(self.document.segment().structure.qualified_name(name)))
    }
}
