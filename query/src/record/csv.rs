//! CSV that is safe to open in a spreadsheet, for match records and for any other table.

use std::borrow::Cow;
use std::io::{self, Write};

/// The writer's buffer, which is made anew for each row.
const ROW_BYTES: usize = 512;
/// A spreadsheet takes a cell that starts with one of these for a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Writes one row, with quotes where a cell needs them.
pub fn write_row<'a>(
    out: &mut impl Write,
    cells: impl IntoIterator<Item = Cow<'a, str>>,
) -> io::Result<()> {
    let mut row = ::csv::WriterBuilder::new().buffer_capacity(ROW_BYTES).from_writer(Vec::new());
    for cell in cells {
        row.write_field(cell.as_bytes())?;
    }
    row.write_record(None::<&[u8]>)?;
    out.write_all(&row.into_inner().map_err(|failure| failure.into_error())?)
}

/// Puts an apostrophe before a text that a spreadsheet would take for a formula.
pub fn inert(cell: Cow<str>) -> Cow<str> {
    if cell.trim_start_matches(' ').starts_with(FORMULA_STARTS) {
        format!("'{cell}").into()
    } else {
        cell
    }
}

/// Puts a byte-order mark before the first bytes, from which Excel knows that a CSV file is in UTF-8.
#[derive(Debug)]
pub struct Marked<W> {
    out: W,
    is_due: bool,
}

impl<W: Write> Marked<W> {
    /// Unless the mark is wanted, it only passes the bytes on.
    pub fn new(out: W, is_wanted: bool) -> Self {
        Marked { out, is_due: is_wanted }
    }
}

impl<W: Write> Write for Marked<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if std::mem::take(&mut self.is_due) {
            self.out.write_all("\u{FEFF}".as_bytes())?;
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
