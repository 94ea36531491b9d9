//! Which stretches of a text are the work itself, which are paratext, and which are variants.

use std::ops::Range;

use crate::Result;
use crate::layout::Zone;
use crate::offset::TextOffset;
use crate::store::{Container, ContainerWriter, columns};

/// In the order of their numbers in an index.
const ALL: [Zone; 3] = [Zone::Body, Zone::Paratext, Zone::Variant];

columns!(
    "zones",
    ColumnsWriter,
    Columns {
        /// Where each stretch of one zone starts, and then the text's length.
        start: TextOffset,
        zone,
    }
);

pub(crate) struct ZonesWriter(Vec<(TextOffset, Zone)>);

impl Default for ZonesWriter {
    fn default() -> Self {
        ZonesWriter(vec![(TextOffset(0), Zone::Body)])
    }
}

impl ZonesWriter {
    /// The text is of this zone from here on.
    pub fn push(&mut self, start: TextOffset, zone: Zone) {
        if self.0.last().is_none_or(|&(_, last)| last != zone) {
            self.0.push((start, zone));
        }
    }

    /// Each stretch of one zone, by where it ends.
    pub(super) fn ends(&self, text_len: usize) -> impl Iterator<Item = (usize, Zone)> {
        let ends = self.0.iter().skip(1).map(|(start, _)| start.index()).chain([text_len]);
        ends.zip(self.0.iter().map(|&(_, zone)| zone))
    }

    pub(super) fn write(&self, text_len: usize, out: &mut ContainerWriter) -> Result<()> {
        let (mut start, zone): (Vec<u32>, _) =
            self.0.iter().map(|&(start, zone)| (start.0, zone as u32)).unzip();
        start.push(text_len as u32);
        ColumnsWriter { start, zone }.write(out)
    }
}

pub(crate) struct Zones {
    columns: Columns,
    text_len: TextOffset,
}

impl Zones {
    pub(super) fn open(file: &Container) -> Result<Self> {
        let columns = Columns::open(file)?;
        Ok(Zones { text_len: columns.start.get(columns.zone.len()), columns })
    }

    pub(super) fn text_len(&self) -> TextOffset {
        self.text_len
    }

    fn zone(&self, stretch: u32) -> Zone {
        ALL.get(self.columns.zone.get(stretch) as usize).copied().unwrap_or(Zone::Body)
    }

    /// `hint` keeps the place from one call to the next, which makes rising offsets quicker.
    pub fn at(&self, offset: TextOffset, hint: &mut u32) -> Zone {
        self.zone(self.columns.start.floor_near(hint, offset))
    }

    /// A range of the text, cut wherever the zone changes.
    pub fn within(
        &self,
        range: Range<TextOffset>,
    ) -> impl Iterator<Item = (Range<TextOffset>, Zone)> {
        let end = range.end.min(self.text_len);
        let stretches = self.columns.start.floor(range.start)..self.columns.zone.len();
        stretches
            .map(|stretch| (self.columns.start.span(stretch), self.zone(stretch)))
            .take_while(move |(stretch, _)| stretch.start < end)
            .map(move |(stretch, zone)| {
                (stretch.start.max(range.start)..stretch.end.min(end), zone)
            })
            .filter(|(stretch, _)| !stretch.is_empty())
    }
}
