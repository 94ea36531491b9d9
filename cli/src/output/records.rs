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
        Format::Text | Format::Jsonl => write_plain_jsonl(out, line),
    }
}

pub fn write_foot(out: &mut impl Write, format: Format) -> io::Result<()> {
    if format == Format::Xml { writeln!(out, "</matches>") } else { Ok(()) }
}

pub fn write_jsonl(out: &mut impl Write, record: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, record)?;
    out.write_all(b"\n")
}

/// The bytes that [`write_jsonl`] gives, but sooner, since most strings need no escape.
fn write_plain_jsonl(out: &mut impl Write, line: &Line) -> io::Result<()> {
    if line.near.is_some() {
        return write_jsonl(out, line);
    }
    let point = &line.point;
    write_string(out, "{\"document\":", point.document)?;
    let numbers = [
        (",\"start\":", point.start),
        (",\"end\":", point.end),
        (",\"word\":", point.word),
        (",\"line\":", point.line),
        (",\"column\":", point.column),
    ];
    for (key, number) in numbers {
        out.write_all(key.as_bytes())?;
        out.write_all(itoa::Buffer::new().format(number).as_bytes())?;
    }
    write_string(out, ",\"path\":", &line.path)?;
    write_string(out, ",\"citation\":", &line.citation)?;
    write_string(out, ",\"left\":", &line.left)?;
    write_string(out, ",\"match\":", &line.matched)?;
    write_string(out, ",\"right\":", &line.right)?;
    line.note.into_iter().try_for_each(|note| write_string(out, ",\"note\":", note))?;
    out.write_all(b"}\n")
}

#[inline]
fn write_string(out: &mut impl Write, key: &str, text: &str) -> io::Result<()> {
    out.write_all(key.as_bytes())?;
    if text.bytes().fold(false, |any, byte| any | (byte < b' ') | (byte == b'"') | (byte == b'\\'))
    {
        return Ok(serde_json::to_writer(out, text)?);
    }
    [b"\"", text.as_bytes(), b"\""].into_iter().try_for_each(|part| out.write_all(part))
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

#[cfg(test)]
mod tests {
    use tequyla_index::{Index, Indexer};
    use tequyla_query::SearchRequest;

    use super::*;

    #[test]
    fn the_quick_json_is_that_of_serde() {
        let folder = tempfile::tempdir().unwrap();
        let (file, index) = (folder.path().join("a.xml"), folder.path().join("index"));
        std::fs::write(&file, r#"<TEI><text><p>a "b" é</p><p>c\d<note>e</note></p></text></TEI>"#)
            .unwrap();
        Indexer::new(&index).update(&[file]).unwrap();
        let index = Index::open(index).unwrap();
        let (mut quick, mut general) = (Vec::new(), Vec::new());
        for hit in SearchRequest::new("?").prepare(&index).unwrap().page(0, None) {
            let line = index.reader().line(&hit.unwrap(), 2).unwrap();
            write_plain_jsonl(&mut quick, &line).and(write_jsonl(&mut general, &line)).unwrap();
        }
        let [quick, general] = [quick, general].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(general.contains(r#""note":"note""#), "{general}");
        assert_eq!(quick, general);
    }
}
