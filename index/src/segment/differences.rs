//! The differences of a segment's readings, and the words that line ends had divided.
//!
//! Both are found through a small text of their own, whose contexts are called *windows*. The window
//! of a difference is its words with one common word on each side: `flumen latum nocte`. After those
//! comes a window for each hyphen that was taken out, with the two parts apart: `half open`.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::Result;
use crate::layout::{Difference, Kind, Readings};
use crate::offset::{ContentOffset, Span, TextOffset};
use crate::store::{
    Column, Container, ContainerWriter, Interner, Strings, columns, partition_point,
};
use crate::text::words::is_gap;
use crate::text::{Anchor, Piece, SEPARATOR, TERMINATOR};
use crate::text_index::{self, TextIndex, ZonesWriter};

const PART: &str = "readings.";
/// In the order of their numbers in an index.
const KINDS: [Kind; 3] = [Kind::Shared, Kind::Lone, Kind::Echo];

columns!(
    "differences",
    ColumnsWriter,
    Columns {
        /// Where each window starts in the text, those of the joins too, and then the text's length.
        window: TextOffset,
        /// These are as in [`Difference`]. No word starts or ends at zero, so that stands for `None`.
        kind,
        leaves: TextOffset,
        rejoins: TextOffset,
        home: TextOffset,
        core_start: TextOffset,
        core_end: TextOffset,
        gap_start: ContentOffset,
        gap_end: ContentOffset,
        in_paratext,
        /// One more than the name of the note that it lies in.
        aside,
        /// Its first entry in the columns that follow each of these, and then the totals.
        readings,
        reading,
        pieces,
        piece_start: ContentOffset,
        piece_len,
        places,
        place_start: ContentOffset,
        place_end: ContentOffset,
        /// The differences that are part of a longer context, in the order of these two offsets.
        by_leaves,
        by_rejoins,
        /// From the text of the windows to the content.
        anchor_text: TextOffset,
        anchor_content: ContentOffset,
        anchor_rewritten_len,
        /// Where the second part of each joined word starts: first those in the main text, then those in a core.
        main_joins: TextOffset,
        core_joins: TextOffset,
        /// Pairs of a reading and the start of a main context that it alters, in order.
        altered_reading,
        altered_context: TextOffset,
        /// Each document's first entry in `document_reading`, and then the total.
        document_readings,
        document_reading,
    }
);

pub(super) struct DifferencesWriter {
    columns: ColumnsWriter,
    text: String,
    names: Interner,
    altered: Vec<(u32, u32)>,
}

impl DifferencesWriter {
    pub fn new() -> Self {
        let text = String::from(TERMINATOR as char);
        DifferencesWriter {
            columns: ColumnsWriter::default(),
            text,
            names: Interner::default(),
            altered: Vec::new(),
        }
    }

    /// `standing` tells of a difference whether it lies in paratext, and the name of its note.
    pub fn add(
        &mut self,
        readings: Readings,
        standing: impl Fn(&Difference) -> (bool, Option<u32>),
    ) {
        self.columns.document_readings.push(self.columns.document_reading.len() as u32);
        self.columns
            .document_reading
            .extend(readings.names.iter().map(|name| self.names.intern(name)));
        self.altered.extend(
            readings.altered.iter().map(|(name, context)| (self.names.intern(name), context.0)),
        );
        for (difference, names) in &readings.differences {
            let (in_paratext, aside) = standing(difference);
            self.columns.in_paratext.push(in_paratext.into());
            self.columns.aside.push(aside.map_or(0, |name| name + 1));
            self.push(difference, names);
        }
    }

    fn push(&mut self, difference: &Difference, names: &BTreeSet<String>) {
        let (columns, start) = (&mut self.columns, self.text.len() as u32);
        columns.window.push(start);
        self.text.push_str(&difference.window);
        self.text.push(TERMINATOR as char);
        columns.kind.push(difference.kind as u32);
        columns.leaves.push(difference.leaves.unwrap_or_default().0);
        columns.rejoins.push(difference.rejoins.unwrap_or_default().0);
        columns.home.push(difference.home.0);
        columns.core_start.push(start + difference.core.start.0);
        columns.core_end.push(start + difference.core.end.0);
        columns.gap_start.push(difference.gap.start.0);
        columns.gap_end.push(difference.gap.end.0);
        columns.core_joins.extend(difference.joins.iter().map(|join| start + join.0));
        for anchor in &difference.anchors {
            columns.anchor_text.push(start + anchor.text.0);
            columns.anchor_content.push(anchor.content.0);
            columns.anchor_rewritten_len.push(anchor.rewritten_len);
        }
        columns.push_list_starts();
        columns.reading.extend(names.iter().map(|name| self.names.intern(name)));
        for piece in &difference.pieces {
            columns.piece_start.push(piece.content.start.0);
            columns.piece_len.push(piece.content.len() << 1 | u32::from(piece.spaced));
        }
        for place in &difference.places {
            columns.place_start.push(place.start.0);
            columns.place_end.push(place.end.0);
        }
    }

    pub fn add_joins(&mut self, joins: impl IntoIterator<Item = TextOffset>) {
        self.columns.main_joins.extend(joins.into_iter().map(u32::from));
    }

    /// Comes after the last difference.
    pub fn add_windows_of_joins(&mut self, main_text: &str) {
        let DifferencesWriter { columns, text, .. } = self;
        let mut joined =
            Vec::from_iter(columns.main_joins.iter().map(|&join| parts_apart(main_text, join)));
        joined.extend(columns.core_joins.iter().map(|&join| parts_apart(text, join)));
        for window in joined {
            columns.window.push(text.len() as u32);
            text.push_str(&window);
        }
    }

    pub fn write(self, out: &mut ContainerWriter) -> Result<()> {
        let DifferencesWriter { mut columns, text, names, mut altered } = self;
        columns.window.push(text.len() as u32);
        columns.push_list_starts();
        columns.document_readings.push(columns.document_reading.len() as u32);
        let shared = |offsets: &[u32]| {
            let mut order = Vec::from_iter(
                (0..offsets.len())
                    .filter(|&at| offsets[at] > 0 && columns.kind[at] == Kind::Shared as u32),
            );
            order.sort_by_key(|&at| offsets[at]);
            Vec::from_iter(order.into_iter().map(|at| at as u32))
        };
        (columns.by_leaves, columns.by_rejoins) =
            (shared(&columns.leaves), shared(&columns.rejoins));
        altered.sort_unstable();
        (columns.altered_reading, columns.altered_context) = altered.into_iter().unzip();
        out.part(PART, |out| {
            columns.write(out)?;
            names.write(out, "names")?;
            text_index::write(text, &ZonesWriter::default(), out)
        })
    }
}

impl ColumnsWriter {
    fn push_list_starts(&mut self) {
        self.readings.push(self.reading.len() as u32);
        self.pieces.push(self.piece_start.len() as u32);
        self.places.push(self.place_start.len() as u32);
    }
}

/// The window of a join: its word with a separator in it, and a terminator.
fn parts_apart(text: &str, join: u32) -> String {
    /// A run of letters that is longer is no word that anyone hyphenated, and is cut.
    const MAX_PART: usize = 200;
    let (before, after) = text.split_at(join as usize);
    let first = before.bytes().rev().take(MAX_PART).take_while(|&byte| !is_gap(byte)).count();
    let second = after.bytes().take(MAX_PART).take_while(|&byte| !is_gap(byte)).count();
    let (first, second) = (
        &before[before.ceil_char_boundary(before.len() - first)..],
        &after[..after.floor_char_boundary(second)],
    );
    format!("{first}{}{second}{}", SEPARATOR as char, TERMINATOR as char)
}

/// A byte of a reading's text, by where it is stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Spot {
    Main(TextOffset),
    /// In the text of the windows.
    Core(TextOffset),
}

impl Spot {
    pub fn offset(self) -> TextOffset {
        let (Spot::Main(offset) | Spot::Core(offset)) = self;
        offset
    }
}

impl std::ops::Add<u32> for Spot {
    type Output = Spot;

    fn add(self, len: u32) -> Spot {
        match self {
            Spot::Main(offset) => Spot::Main(offset + len),
            Spot::Core(offset) => Spot::Core(offset + len),
        }
    }
}

/// What a window stands for.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Window {
    Difference(u32),
    Join(Spot),
}

pub(crate) struct Differences {
    columns: Columns,
    names: Strings,
    pub windows: TextIndex,
}

impl Differences {
    pub(super) fn open(file: &Container) -> Result<Self> {
        let part = file.part(PART);
        Ok(Differences {
            columns: Columns::open(&part)?,
            names: Strings::open(&part, "names")?,
            windows: TextIndex::open(&part)?,
        })
    }

    pub fn all(&self) -> Range<u32> {
        0..self.columns.kind.len()
    }

    /// Whether there is neither a difference nor a join.
    pub fn is_empty(&self) -> bool {
        self.columns.window.len() <= 1
    }

    /// The window that holds an offset of the windows' text, and its own text without the terminator.
    pub fn window_at(&self, offset: TextOffset, hint: &mut u32) -> (Window, Range<TextOffset>) {
        let Columns { window, main_joins, core_joins, .. } = &self.columns;
        let number = window.floor_near(hint, offset);
        let meaning = match number.checked_sub(self.all().end) {
            None => Window::Difference(number),
            Some(join) if join < main_joins.len() => Window::Join(Spot::Main(main_joins.get(join))),
            Some(join) => Window::Join(Spot::Core(core_joins.get(join - main_joins.len()))),
        };
        let text = window.span(number);
        (meaning, text.start..text.end - 1)
    }

    pub fn kind(&self, difference: u32) -> Kind {
        KINDS.get(self.columns.kind.get(difference) as usize).copied().unwrap_or(Kind::Lone)
    }

    pub fn leaves(&self, difference: u32) -> Option<TextOffset> {
        Some(self.columns.leaves.get(difference)).filter(|offset| offset.0 > 0)
    }

    pub fn rejoins(&self, difference: u32) -> Option<TextOffset> {
        Some(self.columns.rejoins.get(difference)).filter(|offset| offset.0 > 0)
    }

    pub fn home(&self, difference: u32) -> TextOffset {
        self.columns.home.get(difference)
    }

    pub fn core(&self, difference: u32) -> Range<TextOffset> {
        self.columns.core_start.get(difference)..self.columns.core_end.get(difference)
    }

    pub fn gap(&self, difference: u32) -> Range<ContentOffset> {
        self.columns.gap_start.get(difference)..self.columns.gap_end.get(difference)
    }

    pub fn is_in_paratext(&self, difference: u32) -> bool {
        self.columns.in_paratext.get(difference) != 0
    }

    /// The name of the paratext or note that it lies in.
    pub fn aside(&self, difference: u32) -> Option<u32> {
        self.columns.aside.get(difference).checked_sub(1)
    }

    /// The numbers of the readings that have it, in the order of their names.
    pub fn readings(&self, difference: u32) -> impl Iterator<Item = u32> {
        entries(&self.columns.readings, difference, self.columns.reading.len())
            .map(|entry| self.columns.reading.get(entry))
    }

    pub fn is_in_reading(&self, difference: u32, reading: u32) -> bool {
        self.readings(difference).any(|own| own == reading)
    }

    pub fn pieces(&self, difference: u32) -> impl Iterator<Item = Piece> {
        entries(&self.columns.pieces, difference, self.columns.piece_start.len()).map(|piece| {
            let (start, len) =
                (self.columns.piece_start.get(piece), self.columns.piece_len.get(piece));
            Piece::new(start..start + (len >> 1), len & 1 == 1)
        })
    }

    /// Whether a match has a character of one of its places, or spans one that its reading leaves out.
    pub fn is_taken_in(&self, difference: u32, content: &Range<ContentOffset>) -> bool {
        let Columns { places, place_start, place_end, .. } = &self.columns;
        entries(places, difference, place_start.len()).any(|place| {
            content.start < place_end.get(place) && place_start.get(place) < content.end
        })
    }

    /// The content that a byte of the windows' text came from.
    pub fn origin(&self, offset: TextOffset) -> Range<ContentOffset> {
        let columns = &self.columns;
        let number = columns.anchor_text.floor(offset);
        let anchor = Anchor {
            text: columns.anchor_text.get(number),
            content: columns.anchor_content.get(number),
            rewritten_len: columns.anchor_rewritten_len.get(number),
        };
        anchor.origin(offset)
    }

    /// The first difference of a reading that leaves the main text within a range, its end included.
    pub fn first_leaving(&self, reading: u32, within: &Range<TextOffset>) -> Option<u32> {
        let Columns { by_leaves, leaves, .. } = &self.columns;
        let first =
            partition_point(0..by_leaves.len(), |at| leaves.get(by_leaves.get(at)) < within.start);
        (first..by_leaves.len())
            .map(|at| by_leaves.get(at))
            .take_while(|&difference| leaves.get(difference) <= within.end)
            .find(|&difference| self.is_in_reading(difference, reading))
    }

    /// The last difference of a reading that rejoins the main text within a range.
    pub fn last_rejoining(&self, reading: u32, within: &Range<TextOffset>) -> Option<u32> {
        let Columns { by_rejoins, rejoins, .. } = &self.columns;
        let end =
            partition_point(0..by_rejoins.len(), |at| rejoins.get(by_rejoins.get(at)) < within.end);
        (0..end)
            .rev()
            .map(|at| by_rejoins.get(at))
            .take_while(|&difference| rejoins.get(difference) >= within.start)
            .find(|&difference| self.is_in_reading(difference, reading))
    }

    /// Whether a reading lacks, or has other words in, the main context that starts here.
    pub fn alters(&self, reading: u32, context: TextOffset) -> bool {
        let Columns { altered_reading, altered_context, .. } = &self.columns;
        let pair = |at: u32| (altered_reading.get(at), altered_context.get(at));
        let at = partition_point(0..altered_reading.len(), |at| pair(at) < (reading, context));
        at < altered_reading.len() && pair(at) == (reading, context)
    }

    pub fn name(&self, reading: u32) -> &str {
        self.names.get(reading)
    }

    pub fn number_of(&self, name: &str) -> Option<u32> {
        (0..self.names.len()).find(|&reading| self.name(reading) == name)
    }

    /// The names of a document's readings, apart from the main one.
    pub fn names_in(&self, document: u32) -> impl Iterator<Item = &str> {
        let Columns { document_readings, document_reading, .. } = &self.columns;
        entries(document_readings, document, document_reading.len())
            .map(|entry| self.name(document_reading.get(entry)))
    }
}

/// The part of a list that belongs to one owner. Damage cannot make it longer than the list.
fn entries(starts: &Column, owner: u32, list_len: u32) -> Range<u32> {
    let span = starts.span(owner);
    span.start..span.end.min(list_len)
}
