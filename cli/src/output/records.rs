//! The formats for programs and spreadsheets: one record for each match.

use std::borrow::Cow;
use std::io::{self, Write};

use tequyla_index::Line;

use super::Format;

const FIELDS: [&str; 11] = [
    "document", "start", "end", "word", "line", "column", "path", "citation", "left", "match",
    "right",
];

fn values<'a>(line: &'a Line) -> [Cow<'a, str>; 11] {
    let point = &line.point;
    let [start, end, word, row, column] =
        [point.start, point.end, point.word, point.line, point.column]
            .map(|number| number.to_string().into());
    let [path, citation, left, matched, right] =
        [&line.path, &line.citation, &line.left, &line.matched, &line.right].map(Cow::from);
    [point.document.into(), start, end, word, row, column, path, citation, left, matched, right]
}

pub fn write_head(out: &mut impl Write, format: Format) -> io::Result<()> {
    match format {
        Format::Csv => write_csv(out, FIELDS.map(Cow::from)),
        Format::Xml => writeln!(
            out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<matches xmlns:ttx=\"http://tequyla.di.unipi.it\">"
        ),
        Format::Text | Format::Jsonl => Ok(()),
    }
}

pub fn write(out: &mut impl Write, format: Format, line: &Line) -> io::Result<()> {
    match format {
        Format::Csv => write_csv(out, values(line).map(inert)),
        Format::Xml => write_xml(out, line),
        Format::Text | Format::Jsonl => write_jsonl(out, line),
    }
}

pub fn write_foot(out: &mut impl Write, format: Format) -> io::Result<()> {
    if format == Format::Xml { writeln!(out, "</matches>") } else { Ok(()) }
}

pub fn write_jsonl(out: &mut impl Write, record: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, record)?;
    out.write_all(b"\n")
}

pub fn write_csv<'a>(
    out: &mut impl Write,
    cells: impl IntoIterator<Item = Cow<'a, str>>,
) -> io::Result<()> {
    let mut row = csv::WriterBuilder::new().buffer_capacity(512).from_writer(Vec::new());
    row.write_record(cells.into_iter().map(|cell| cell.into_owned()))?;
    out.write_all(&row.into_inner().map_err(|failure| failure.into_error())?)
}

/// A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe comes first.
pub fn inert(cell: Cow<str>) -> Cow<str> {
    if cell.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']) {
        format!("'{cell}").into()
    } else {
        cell
    }
}

fn write_xml(out: &mut impl Write, line: &Line) -> io::Result<()> {
    write!(out, "<ttx:matchpoint>")?;
    for (field, value) in FIELDS.iter().zip(values(line)) {
        // A file's name may hold characters that XML cannot.
        let value = value.replace(|c: char| c < ' ', "\u{FFFD}");
        write!(out, "<{field}>{}</{field}>", quick_xml::escape::partial_escape(&value))?;
    }
    writeln!(out, "</ttx:matchpoint>")
}
