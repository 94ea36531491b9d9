//! The texts of a document, and their fields.

use std::ops::Range;

use super::document::identified_by;
use super::{Document, Element, Hit, Index};
use crate::catalogue::{AUTHOR, DATE, TITLE};
use crate::layout::Zone;
use crate::offset::ContentOffset;
use crate::store::partition_point;

/// One work: a document, or a `TEI` of a `teiCorpus`. Texts are in document order.
#[derive(Clone, Copy)]
pub struct Text<'i> {
    document: Document<'i>,
    carrier: u32,
}

identified_by!(Text, |text| (text.document.place, text.carrier));

impl<'i> Text<'i> {
    /// The document that it is, or is in.
    pub fn document(&self) -> Document<'i> {
        self.document
    }

    /// The element that holds it.
    pub fn root(&self) -> Element<'i> {
        self.document.element(self.document.segment().documents.texts.element(self.carrier))
    }

    /// Whether it is all of its document.
    pub fn is_whole_document(&self) -> bool {
        self.carrier == self.document.carriers().start
    }

    /// Its title, or else its file's name.
    pub fn title(&self) -> &'i str {
        let from_table = self.row_values().find(|(name, _)| *name == TITLE).map(|(_, title)| title);
        match from_table
            .unwrap_or_else(|| self.document.segment().documents.texts.title(self.carrier))
        {
            "" => self.document.name().rsplit('/').next().unwrap_or_default(),
            title => title,
        }
    }

    /// The values of a field, whose name is in small letters. Those of the index's table win over the file's.
    pub fn values(&self, field: &str) -> Vec<&'i str> {
        let mut values = Vec::from_iter(
            self.row_values().filter(|(name, _)| *name == field).map(|(_, value)| value),
        );
        if values.is_empty() {
            values = self.document.segment().documents.texts.values(self.carrier, field);
        }
        if values.is_empty() && field == TITLE {
            values.push(self.title());
        }
        values
    }

    /// Each field that it has, with its values.
    pub fn fields(&self) -> Vec<(&'i str, Vec<&'i str>)> {
        let own = self.document.segment().documents.texts.fields(self.carrier);
        let mut names = vec![TITLE];
        for (name, _) in own.chain(self.row_values()) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names.into_iter().map(|name| (name, self.values(name))).collect()
    }

    /// The number of words in its main text, without its paratext.
    pub fn word_count(&self) -> u32 {
        if self.is_whole_document() {
            return self.document.word_count();
        }
        let (zones, mut hint, mut words) = (&self.document.segment().main.zones, 0, 0u32);
        for range in
            self.root().text_ranges().filter(|range| zones.at(range.start, &mut hint) == Zone::Body)
        {
            words = words.saturating_add(
                self.document
                    .words_before(range.end)
                    .saturating_sub(self.document.words_before(range.start)),
            );
        }
        words
    }

    /// What the index's table says of it. The title of a collection is not that of its texts.
    fn row_values(&self) -> impl Iterator<Item = (&'i str, &'i str)> + use<'i> {
        let (index, is_whole) = (self.document.index, self.is_whole_document());
        let row = index.table.as_ref().and_then(|table| {
            let rows = index.rows.get_or_init(|| {
                table.assign(&Vec::from_iter(index.documents().map(|document| document.name())))
            });
            Some(table.values(rows[self.document.position()]?))
        });
        row.into_iter().flatten().filter(move |(name, _)| is_whole || *name != TITLE)
    }
}

impl<'i> Document<'i> {
    fn carriers(&self) -> Range<u32> {
        self.segment().documents.texts.of_document(self.entry().number)
    }

    /// The whole document as a text, even if it only collects others.
    pub fn as_text(&self) -> Text<'i> {
        Text { document: *self, carrier: self.carriers().start }
    }

    /// Itself, or each text that it collects.
    pub fn texts(&self) -> impl ExactSizeIterator<Item = Text<'i>> + use<'i> {
        let (document, Range { start, end }) = (*self, self.carriers());
        let first = if end.saturating_sub(start) > 1 { start + 1 } else { start };
        (first..end).map(move |carrier| Text { document, carrier })
    }

    /// The text that has a byte of content; the whole document for what lies between its texts.
    pub(super) fn text_at(&self, content: ContentOffset) -> Text<'i> {
        let carriers = self.carriers();
        let text = |carrier| Text { document: *self, carrier };
        let members = carriers.start.saturating_add(1)..carriers.end;
        let next = partition_point(members.clone(), |carrier| {
            text(carrier).root().content().start <= content
        });
        let member = (next > members.start).then(|| text(next - 1));
        member
            .filter(|member| member.root().content().contains(&content))
            .unwrap_or(text(carriers.start))
    }

    /// The title that the markup gives, or else the file's name.
    pub fn title(&self) -> &'i str {
        self.as_text().title()
    }

    /// The first author, if the markup gives one.
    pub fn author(&self) -> Option<&'i str> {
        self.as_text().values(AUTHOR).first().copied()
    }

    /// The date, if the markup gives one.
    pub fn date(&self) -> Option<&'i str> {
        self.as_text().values(DATE).first().copied()
    }
}

impl<'i> Hit<'i> {
    /// The text that it is in. For a match in the header of a `teiCorpus`, that is the whole document.
    pub fn text(&self) -> Text<'i> {
        self.document.text_at(self.content.start)
    }
}

impl Index {
    /// The texts of all the documents, in order.
    pub fn texts(&self) -> impl Iterator<Item = Text<'_>> {
        self.documents().flat_map(|document| document.texts())
    }
}
