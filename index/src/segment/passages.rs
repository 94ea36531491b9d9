//! How a sequence of tokens is divided.
//!
//! A *passage* is the tokens of one context. A *flow* is the passages that read on from one another:
//! the main text of a document is one, and each note another. The tokens stand flow after flow, so a
//! sequence jumps over a note without a thought, and can run from one paragraph into the next where
//! a query asks for that.

use std::ops::Range;

use crate::Result;
use crate::layout::Zone;
use crate::store::{Column, Container, ContainerWriter, columns, partition_point};

columns!(
    "tokens.passages",
    ColumnsWriter,
    Columns {
        /// Its first token, and then the number of tokens.
        tokens,
        /// Twice the number of its context, and one more if that has no word and is not stored. The
        /// number is then that of a context near it.
        context,
        /// Twice the element that its flow lies in, and one more in paratext.
        flow,
        /// Each document's first passage, and then the number of passages.
        documents,
    }
);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Flow {
    /// A note, or the root.
    pub element: u32,
    pub is_paratext: bool,
}

impl Flow {
    pub fn zone(self) -> Zone {
        if self.is_paratext { Zone::Paratext } else { Zone::Body }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct PassageContext {
    pub number: u32,
    /// False if the passage is all punctuation, and this is only a context near it.
    pub is_own: bool,
}

#[derive(Default)]
pub(crate) struct PassagesWriter(ColumnsWriter);

impl PassagesWriter {
    pub fn start_document(&mut self) {
        self.0.documents.push(self.0.tokens.len() as u32);
    }

    pub fn push(&mut self, first_token: u32, context: PassageContext, flow: Flow) {
        self.0.tokens.push(first_token);
        self.0.context.push(context.number << 1 | u32::from(!context.is_own));
        self.0.flow.push(flow.element << 1 | u32::from(flow.is_paratext));
    }

    fn closed(mut self, tokens: u32) -> ColumnsWriter {
        self.start_document();
        self.0.tokens.push(tokens);
        self.0
    }

    pub(super) fn write(self, tokens: u32, out: &mut ContainerWriter) -> Result<()> {
        self.closed(tokens).write(out)
    }

    pub fn in_memory(self, tokens: u32) -> Passages {
        let ColumnsWriter { tokens, context, flow, documents } = self.closed(tokens);
        let [tokens, context, flow, documents] = [tokens, context, flow, documents]
            .map(|values| Column::new(Column::encode(&values).into(), values.len() as u32));
        Passages(Columns { tokens, context, flow, documents })
    }
}

pub(crate) struct Passages(Columns);

impl Passages {
    pub(super) fn open(file: &Container) -> Result<Self> {
        Columns::open(file).map(Passages)
    }

    pub fn all(&self) -> Range<u32> {
        0..self.0.context.len()
    }

    pub fn documents(&self) -> Range<u32> {
        0..self.0.documents.len().saturating_sub(1)
    }

    pub fn of_document(&self, document: u32) -> Range<u32> {
        let Range { start, end } = self.0.documents.span(document);
        start.min(self.all().end)..end.min(self.all().end)
    }

    /// Those of some passages in a row.
    pub fn tokens(&self, passages: Range<u32>) -> Range<u32> {
        self.0.tokens.get(passages.start)..self.0.tokens.get(passages.end)
    }

    /// `hint` is shared by a series of rising tokens.
    #[inline]
    pub fn of_token(&self, token: u32, hint: &mut u32) -> u32 {
        self.0.tokens.floor_near(hint, token)
    }

    pub fn context(&self, passage: u32) -> PassageContext {
        let value = self.0.context.get(passage);
        PassageContext { number: value >> 1, is_own: value & 1 == 0 }
    }

    #[inline]
    pub fn flow(&self, passage: u32) -> Flow {
        let value = self.0.flow.get(passage);
        Flow { element: value >> 1, is_paratext: value & 1 == 1 }
    }

    /// The passage of a document that is a stored context.
    pub fn with_context(&self, document: u32, context: u32) -> Option<u32> {
        let is_it = |&passage: &u32| self.0.context.get(passage) == context << 1;
        let (all, first) =
            (self.of_document(document), self.flow(self.of_document(document).start));
        // Most lie in the first flow, in which the contexts rise.
        let is_earlier =
            |passage| self.flow(passage) == first && self.context(passage).number < context;
        let near = partition_point(all.clone(), is_earlier);
        let later = partition_point(near..all.end, |passage| self.flow(passage) == first);
        let alike = (near..later).take_while(|&passage| self.context(passage).number == context);
        alike.chain(later..all.end).find(is_it)
    }

    /// Each flow of a document, with its passages.
    pub fn flows(&self, document: u32) -> impl Iterator<Item = (Flow, Range<u32>)> {
        let mut rest = self.of_document(document);
        std::iter::from_fn(move || {
            let (start, flow) = (rest.start, self.flow(rest.next()?));
            rest.start = rest.clone().find(|&next| self.flow(next) != flow).unwrap_or(rest.end);
            Some((flow, start..rest.start))
        })
    }
}
