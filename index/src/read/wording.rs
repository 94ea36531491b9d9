//! What an element says and where it stands: its words, its text as a reader sees it, and its citation.

use std::ops::Range;

use super::pieces::Pieces;
use super::{Element, Hit, Reader};
use crate::offset::TextOffset;
use crate::text::words::words;
use crate::{Class, Result};

impl<'i> Element<'i> {
    /// The contexts that it touches, except those of the notes and other `jump` elements within it.
    fn own_contexts(&self) -> impl Iterator<Item = u32> + use<'i> {
        let (this, segment) = (*self, self.document().segment());
        let is_in_note = move |context: u32| {
            let start = segment.contexts.content(context).start;
            let innermost = this.document().element(segment.structure.element_at(start, &mut 0));
            std::iter::successors(Some(innermost), Element::parent)
                .take_while(|around| this.is_ancestor_of(around))
                .any(|around| around.class() == Class::Jump)
        };
        let touched = segment.contexts.touching(&self.content());
        touched.filter(move |&context| {
            segment.contexts.aside(context).is_none() || !is_in_note(context)
        })
    }

    fn own_ranges(&self) -> impl Iterator<Item = Range<TextOffset>> + use<'i> {
        let (document, content) = (self.document(), self.content());
        self.own_contexts().map(move |context| document.text_range(context, &content))
    }

    /// Its normalised words, with their case. Those of the notes within it are left out.
    pub fn words(&self) -> impl Iterator<Item = String> + use<'i> {
        let stream = &self.document().segment().main.stream;
        self.own_ranges().flat_map(move |range| {
            let text = stream.text(&range).trim_matches(' ').to_owned();
            let places = Vec::from_iter(words(text.as_bytes(), 0..text.len()));
            places.into_iter().map(move |word| text[word].to_owned())
        })
    }

    /// The citation of its first word, or of its start if it has no word.
    pub fn citation(&self) -> String {
        let document = self.document();
        let first_letter = self.own_ranges().find_map(|range| {
            let spaces = document.segment().main.stream.text(&range).find(|c| c != ' ')?;
            Some(range.start + spaces as u32)
        });
        match first_letter {
            Some(start) => Hit::new(document, start..start + 1).citation(),
            None => document.citation(self.content().start),
        }
    }
}

impl<'i> Reader<'i> {
    /// An element's text as a reader sees it: with its punctuation, with white space collapsed, and
    /// without the notes within it. A space stands between two contexts.
    pub fn element_text(&mut self, element: &Element<'i>) -> Result<String> {
        let mut text = String::new();
        for context in element.own_contexts() {
            let pieces = Pieces::of_context(element.document(), context);
            let shown = self.shown_text(&pieces, element.content(), false)?;
            let shown = shown.trim_matches(' ');
            if !text.is_empty() && !shown.is_empty() {
                text.push(' ');
            }
            text.push_str(shown);
        }
        Ok(text)
    }
}
