//! What follows the title in the citation of each stretch of content.

use std::fmt::Write;
use std::ops::Range;

use crate::Result;
use crate::citation::Marks;
use crate::offset::ContentOffset;
use crate::store::{Column, Container, ContainerWriter, Interner, Strings, columns};

const STRINGS: &str = "citations.strings";
/// No place has line 0 as a value: it is part of the label.
const NO_LINE: u32 = 0;

columns!(
    "citations",
    ColumnsWriter,
    Columns {
        /// From this content offset on, this string and this number follow the title.
        place_content: ContentOffset,
        place_label,
        place_line,
        /// From this content offset on, this string ends the citation.
        page_content: ContentOffset,
        page_label,
        /// Divisions that are cited by a heading and have further places in them.
        division_start: ContentOffset,
        division_end: ContentOffset,
        division_label,
    }
);

#[derive(Default)]
pub(super) struct CitationsWriter {
    columns: ColumnsWriter,
    strings: Interner,
}

/// Takes the marks of one document.
pub(super) struct DocumentMarks<'w> {
    writer: &'w mut CitationsWriter,
    content: &'w str,
    base: u32,
    /// The last offset that was moved back, and where to.
    moved: (usize, usize),
}

impl CitationsWriter {
    pub fn of_document<'w>(&'w mut self, content: &'w str, base: u32) -> DocumentMarks<'w> {
        DocumentMarks { writer: self, content, base, moved: (0, 0) }
    }

    pub fn write(self, out: &mut ContainerWriter) -> Result<()> {
        self.columns.write(out)?;
        self.strings.write(out, STRINGS)
    }
}

impl DocumentMarks<'_> {
    /// White space is cited with what follows it. Indentation then needs no entry of its own.
    fn before_space(&mut self, offset: ContentOffset) -> u32 {
        let offset = offset.0 as usize;
        let (known, moved) = if self.moved.0 <= offset { self.moved } else { (0, 0) };
        let text = self.content.get(known..offset).unwrap_or_default().trim_ascii_end();
        self.moved = (offset, if text.is_empty() { moved } else { known + text.len() });
        self.base + self.moved.1 as u32
    }
}

impl Marks for DocumentMarks<'_> {
    fn place(&mut self, start: ContentOffset, label: &str, line: Option<u32>) {
        let start = self.before_space(start);
        let CitationsWriter { columns, strings } = &mut *self.writer;
        if columns.place_content.pop_if(|last| *last >= start).is_some() {
            columns.place_label.pop();
            columns.place_line.pop();
        }
        let label = match line {
            Some(NO_LINE) => strings.intern(&format!("{label}{NO_LINE}")),
            _ => strings.intern(label),
        };
        let line = line.unwrap_or(NO_LINE);
        if columns.place_label.last().zip(columns.place_line.last()) != Some((&label, &line)) {
            columns.place_content.push(start);
            columns.place_label.push(label);
            columns.place_line.push(line);
        }
    }

    fn page(&mut self, start: ContentOffset, page: &str) {
        let start = self.before_space(start);
        let CitationsWriter { columns, strings } = &mut *self.writer;
        if columns.page_content.pop_if(|last| *last >= start).is_some() {
            columns.page_label.pop();
        }
        let label = strings.intern(page);
        if columns.page_label.last() != Some(&label) {
            columns.page_content.push(start);
            columns.page_label.push(label);
        }
    }

    fn division(&mut self, content: Range<ContentOffset>, label: &str) {
        let start = self.before_space(content.start);
        let CitationsWriter { columns, strings } = &mut *self.writer;
        columns.division_start.push(start);
        columns.division_end.push(self.base + content.end.0);
        columns.division_label.push(strings.intern(label));
    }
}

pub(crate) struct Citations {
    columns: Columns,
    strings: Strings,
}

/// Where the last citation was found, near which the next is tried first.
#[derive(Default)]
pub(crate) struct CitationHints {
    place: u32,
    page: u32,
}

/// A stretch of content, and how it is cited.
pub(crate) type Stretch = (Range<ContentOffset>, String);

impl Citations {
    pub(super) fn open(file: &Container) -> Result<Self> {
        Ok(Citations { columns: Columns::open(file)?, strings: Strings::open(file, STRINGS)? })
    }

    /// Adds what follows the title in the citation of a byte of content.
    pub fn write_at(
        &self,
        content: ContentOffset,
        hints: &mut CitationHints,
        citation: &mut String,
    ) {
        self.write_place(
            self.columns.place_content.floor_near(&mut hints.place, content),
            citation,
        );
        self.write_page(self.columns.page_content.floor_near(&mut hints.page, content), citation);
    }

    fn write_place(&self, place: u32, citation: &mut String) {
        citation.push_str(self.strings.get(self.columns.place_label.get(place)));
        let line = self.columns.place_line.get(place);
        if line != NO_LINE {
            write!(citation, "{line}").expect("a string takes any text");
        }
    }

    fn write_page(&self, page: u32, citation: &mut String) {
        citation.push_str(self.strings.get(self.columns.page_label.get(page)));
    }

    /// The places, without their pages, that make up some content.
    pub fn places(&self, within: &Range<ContentOffset>) -> Vec<Stretch> {
        stretches(&self.columns.place_content, within, |place, text| self.write_place(place, text))
    }

    pub fn pages(&self, within: &Range<ContentOffset>) -> Vec<Stretch> {
        stretches(&self.columns.page_content, within, |page, text| self.write_page(page, text))
    }

    /// The divisions whose extent the labels of the places do not show.
    pub fn divisions(&self, within: &Range<ContentOffset>) -> Vec<Stretch> {
        let Columns { division_start: starts, division_end, division_label, .. } = &self.columns;
        let until = starts.lower_bound(0..starts.len(), within.end);
        let stretch = |at| {
            let label = self.strings.get(division_label.get(at)).to_owned();
            (starts.get(at).max(within.start)..division_end.get(at).min(within.end), label)
        };
        // One may start in the white space before the content, so its end shows whether it is within.
        let mut first = starts.lower_bound(0..until, within.start);
        while first > 0 && division_end.get(first - 1) > within.start {
            first -= 1;
        }
        (first..until).map(stretch).collect()
    }
}

fn stretches(
    starts: &Column<ContentOffset>,
    within: &Range<ContentOffset>,
    write: impl Fn(u32, &mut String),
) -> Vec<Stretch> {
    let mut stretches = Vec::new();
    for at in starts.floor(within.start)..starts.lower_bound(0..starts.len(), within.end) {
        let end = if at + 1 < starts.len() { starts.get(at + 1) } else { within.end };
        let mut label = String::new();
        write(at, &mut label);
        stretches.push((starts.get(at).max(within.start)..end.min(within.end), label));
    }
    stretches
}
