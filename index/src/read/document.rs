//! One document of an open index.

use std::ops::{ControlFlow, Range};

use super::index::Entry;
use super::{Ancestry, Element, Index, Name};
use crate::layout::Zone;
use crate::offset::{ContentOffset, TextOffset};
use crate::segment::{CitationHints, Extent, Segment};
use crate::store::BlockCache;
use crate::text_index::Paratext;
use crate::{Hit, Result};

/// The bytes that hold most places, so that a citation is allocated once.
const USUAL_PLACE: usize = 48;

/// A document. Documents are ordered by name.
#[derive(Clone, Copy)]
pub struct Document<'i> {
    pub(crate) index: &'i Index,
    pub(crate) place: u32,
}

/// An entry of a table of contents.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Section<'i> {
    /// Its heading, or else its type and number.
    pub label: &'i str,
    /// How many sections it lies in.
    pub depth: u32,
    /// The source position of its start tag.
    pub start: u32,
}

/// Compares, orders and hashes a handle by a key, and not by the index that it points into.
macro_rules! identified_by {
    ($handle:ident, |$this:ident| $key:expr) => {
        impl PartialEq for $handle<'_> {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }

        impl Eq for $handle<'_> {}

        impl PartialOrd for $handle<'_> {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl Ord for $handle<'_> {
            #[inline]
            fn cmp(&self, other: &Self) -> std::cmp::Ordering {
                let key = |$this: &Self| $key;
                key(self).cmp(&key(other))
            }
        }

        impl std::hash::Hash for $handle<'_> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                let $this = self;
                $key.hash(state);
            }
        }

        impl std::fmt::Debug for $handle<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let $this = self;
                f.debug_tuple(stringify!($handle)).field(&$key).finish()
            }
        }
    };
}

pub(crate) use identified_by;

identified_by!(Document, |document| document.place);

impl<'i> Document<'i> {
    #[inline]
    pub(crate) fn entry(&self) -> &'i Entry {
        &self.index.entries[self.place as usize]
    }

    #[inline]
    pub(crate) fn segment(&self) -> &'i Segment {
        &self.index.segments[self.entry().segment as usize]
    }

    /// Its path from the folder that holds the index folder, or its absolute path.
    pub fn name(&self) -> &'i str {
        &self.entry().name
    }

    /// Eight characters that change when its file does, and are the same in any index of that file.
    pub fn version(&self) -> String {
        format!("{:08x}", self.segment().documents.columns.checksum.get(self.entry().number))
    }

    /// Its place among [`Index::documents`], from zero.
    pub fn position(&self) -> usize {
        self.place as usize
    }

    /// The number of words in its main text, without its paratext.
    pub fn word_count(&self) -> u32 {
        self.extent(Paratext::Without).words
    }

    /// The number of its last word. Words are numbered through paratext and variants too.
    pub fn last_word(&self) -> u32 {
        self.words_before(self.text().end)
    }

    pub(crate) fn extent(&self, paratext: Paratext) -> Extent {
        self.segment().documents.extent(self.entry().number, paratext)
    }

    /// The names of its readings other than `main`, in order.
    pub fn readings(&self) -> impl Iterator<Item = &'i str> + use<'i> {
        self.segment().differences.names_in(self.entry().number)
    }

    /// How many of its words start before a text offset.
    pub(crate) fn words_before(&self, offset: TextOffset) -> u32 {
        self.segment()
            .main
            .stream
            .words_before(offset)
            .saturating_sub(self.segment().documents.columns.words.get(self.entry().number))
    }

    pub(crate) fn text(&self) -> Range<TextOffset> {
        self.segment().documents.columns.text.span(self.entry().number)
    }

    /// The normalised text that comes from some of its content: a range of each context.
    pub(crate) fn text_ranges(
        &self,
        content: Range<ContentOffset>,
    ) -> impl Iterator<Item = Range<TextOffset>> + use<'i> {
        let document = *self;
        let touched = self.segment().contexts.touching(&content);
        touched.map(move |context| document.text_range(context, &content))
    }

    /// The part of one context's normalised text that comes from some content.
    pub(super) fn text_range(
        &self,
        context: u32,
        content: &Range<ContentOffset>,
    ) -> Range<TextOffset> {
        let segment = self.segment();
        let (text, whole) = (segment.contexts.text(context), segment.contexts.content(context));
        let from = |offset| segment.positions.text_from(&text, offset);
        let start = if content.start <= whole.start { text.start } else { from(content.start) };
        start..if whole.end <= content.end { text.end } else { from(content.end) }
    }

    pub(crate) fn lines(&self) -> Range<u32> {
        self.segment().documents.columns.lines.span(self.entry().number)
    }

    /// Its table of contents, from the divisions and headings that the profile names.
    pub fn sections(&self) -> impl Iterator<Item = Section<'i>> + use<'i> {
        let (document, documents) = (*self, &self.segment().documents);
        let (columns, elements) = (&documents.columns, self.elements());
        let from = |element: u32| {
            columns.section_element.lower_bound(0..columns.section_element.len(), element)
        };
        (from(elements.start)..from(elements.end)).map(move |section| Section {
            label: documents.strings.get(columns.section_label.get(section)),
            depth: columns.section_depth.get(section),
            start: document.element(columns.section_element.get(section)).source_span().0,
        })
    }

    /// The root element.
    pub fn root(&self) -> Element<'i> {
        self.element(self.segment().documents.columns.elements.get(self.entry().number))
    }

    #[inline]
    pub(crate) fn element(&self, number: u32) -> Element<'i> {
        Element::new(*self, number)
    }

    /// Its elements of one local name, the root included, in document order.
    pub fn elements_named(
        &self,
        name: &Name,
    ) -> impl ExactSizeIterator<Item = Element<'i>> + use<'i> {
        self.named_among(name, self.elements())
    }

    /// Whether it has an element of this local name.
    pub fn has_element(&self, name: &Name) -> bool {
        let structure = &self.segment().structure;
        name.number_in(self).is_some_and(|local| structure.has_named(local, self.elements()))
    }

    pub(super) fn elements(&self) -> Range<u32> {
        self.segment().documents.columns.elements.span(self.entry().number)
    }

    /// The part of `by_name` that lists those of a name among some of its elements.
    pub(super) fn places_named(&self, name: &Name, among: Range<u32>) -> Range<u32> {
        name.number_in(self).map_or(0..0, |local| self.segment().structure.named(local, among))
    }

    pub(crate) fn named_among(
        &self,
        name: &Name,
        among: Range<u32>,
    ) -> impl ExactSizeIterator<Item = Element<'i>> + use<'i> {
        let (document, structure) = (*self, &self.segment().structure);
        self.places_named(name, among)
            .map(move |place| document.element(structure.columns.by_name.get(place)))
    }

    /// Its elements, of one local name or any, in which some of its hits start. The hits are in
    /// order, and the elements need not be.
    pub fn elements_around(&self, name: Option<&Name>, hits: &[Hit]) -> Vec<Element<'i>> {
        let mut found = Vec::new();
        if hits.is_empty() {
            return found;
        }
        let mut ancestry = Ancestry::new(*self, name);
        for hit in hits {
            ancestry.climb(hit.content.start, |number, _| {
                found.push(self.element(number));
                ControlFlow::Continue(())
            });
        }
        found
    }

    /// Its elements, of one local name or any, that may hold the text of a variant, in document order.
    /// A search finds such text only as a part of its reading, so hits do not lead to all of them.
    pub fn elements_with_variants(&self, name: Option<&Name>) -> Vec<Element<'i>> {
        let Segment { main, contexts, .. } = self.segment();
        let mut variants = Vec::new();
        for (text, _) in main.zones.within(self.text()).filter(|(_, zone)| *zone == Zone::Variant) {
            let own = contexts.at(text.start, &mut 0)..=contexts.at(text.end - 1, &mut 0);
            variants.extend(own.map(|context| contexts.content(context)));
        }
        if variants.is_empty() {
            return Vec::new();
        }
        variants.sort_unstable_by_key(|content| content.start);
        // Elements open in order, so a variant that ends before one of them ends before all the rest.
        let mut variants = variants.into_iter().peekable();
        let overlaps = |element: &Element| {
            let content = element.content();
            while variants.next_if(|variant| variant.end <= content.start).is_some() {}
            variants.peek().is_some_and(|variant| variant.start < content.end)
        };
        match name {
            Some(name) => self.elements_named(name).filter(overlaps).collect(),
            None => self.elements().map(|number| self.element(number)).filter(overlaps).collect(),
        }
    }

    /// Its elements of one local name that may begin or end within a search context, as soft ones do, in document order.
    pub fn elements_within_contexts(
        &self,
        name: &Name,
    ) -> impl Iterator<Item = Element<'i>> + use<'i> {
        let structure = &self.segment().structure;
        let listed = &structure.columns.local_within_contexts;
        let has_any = name.number_in(self).is_some_and(|local| listed.get(local) != 0);
        let candidates = has_any.then(|| self.elements_named(name)).into_iter().flatten();
        candidates.filter(|element| !structure.has_whole_contexts(element.number))
    }

    /// Its elements that have an attribute of this local name and this value, in document order.
    pub fn elements_with(
        &self,
        attribute: &Name,
        value: &str,
    ) -> impl ExactSizeIterator<Item = Element<'i>> + use<'i> {
        let (document, segment) = (*self, self.segment());
        let columns = &segment.structure.columns;
        let all =
            attribute.number_in(self).map_or(0..0, |local| segment.structure.valued(local, value));
        let elements = self.elements();
        let from = |element: u32| {
            columns.by_value.lower_bound(all.clone(), columns.attributes.get(element))
        };
        (from(elements.start)..from(elements.end)).map(move |place| {
            document.element(segment.structure.owner(columns.by_value.get(place)))
        })
    }

    /// The bytes of the file that was indexed, after gunzip.
    pub fn source(&self) -> Result<Vec<u8>> {
        let sources = &self.segment().sources;
        sources.read(&sources.entry(self.entry().number)?.bytes, &mut BlockCache::default())
    }

    /// The file as characters, with what each XInclude selects put in after it: the text in which
    /// match points count.
    pub fn decoded_source(&self) -> Result<String> {
        self.segment().sources.source_text(self.entry().number)
    }

    /// The title, then the numbers that the markup gives for a byte of content.
    pub(crate) fn citation(&self, content: ContentOffset) -> String {
        self.citation_under(self.text_at(content).title(), content, &mut CitationHints::default())
    }

    /// The same, for a caller that has the title and cites many places in turn.
    pub(super) fn citation_under(
        &self,
        title: &str,
        content: ContentOffset,
        hints: &mut CitationHints,
    ) -> String {
        let mut citation = String::with_capacity(title.len() + USUAL_PLACE);
        citation.push_str(title);
        self.segment().documents.citations.write_at(content, hints, &mut citation);
        citation
    }
}
