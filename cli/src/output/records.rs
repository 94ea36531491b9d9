//! The formats for programs and spreadsheets: one record for each match.

use std::borrow::Cow;
use std::io::{self, Write};

use anyhow::Result;
use tequyla_index::Line;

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

pub fn write_jsonl<'i>(
    out: &mut impl Write,
    lines: impl Iterator<Item = Result<Line<'i>>>,
) -> Result<()> {
    for line in lines {
        serde_json::to_writer(&mut *out, &line?).map_err(io::Error::from)?;
        out.write_all(b"\n")?;
    }
    Ok(())
}

pub fn write_csv<'i>(
    out: &mut impl Write,
    lines: impl Iterator<Item = Result<Line<'i>>>,
) -> Result<()> {
    let mut csv = csv::Writer::from_writer(out);
    csv.write_record(FIELDS).map_err(plain_io)?;
    for line in lines {
        csv.write_record(values(&line?).map(|value| inert(value).into_owned()))
            .map_err(plain_io)?;
    }
    Ok(csv.flush()?)
}

/// Keeps a closed pipe recognisable.
fn plain_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause,
        other => io::Error::other(format!("{other:?}")),
    }
}

/// A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe comes first.
fn inert(cell: Cow<str>) -> Cow<str> {
    if cell.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']) {
        format!("'{cell}").into()
    } else {
        cell
    }
}

pub fn write_xml<'i>(
    out: &mut impl Write,
    lines: impl Iterator<Item = Result<Line<'i>>>,
) -> Result<()> {
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<matches xmlns:ttx=\"http://tequyla.di.unipi.it\">"
    )?;
    for line in lines {
        write!(out, "<ttx:matchpoint>")?;
        for (field, value) in FIELDS.iter().zip(values(&line?)) {
            // A file's name may hold characters that XML cannot.
            let value = value.replace(|c: char| c < ' ', "\u{FFFD}");
            write!(out, "<{field}>{}</{field}>", quick_xml::escape::partial_escape(&value))?;
        }
        writeln!(out, "</ttx:matchpoint>")?;
    }
    Ok(writeln!(out, "</matches>")?)
}
