//! Cuts a file into cells, whichever encoding and separator a spreadsheet saved it with.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

/// Of separators that fit equally well, the later is taken, since a value is less likely to hold it.
const SEPARATORS: [u8; 4] = [b'|', b',', b';', b'\t'];
/// The starts of the two kinds of Excel workbook, the first of which an OpenDocument file has too.
const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xD0\xCF\x11\xE0"];

pub(super) struct Grid {
    /// Without the empty ones.
    pub records: Vec<Record>,
    /// Set where nothing in the file says which it is.
    pub guessed_encoding: Option<&'static str>,
}

pub(super) struct Record {
    /// From one, as a spreadsheet numbers its rows.
    pub number: u32,
    /// Without the white space around them.
    pub cells: Vec<String>,
}

impl Grid {
    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        if WORKBOOKS.iter().any(|start| bytes.starts_with(start)) {
            return Err("it is a workbook; save its sheet as CSV".to_owned());
        }
        let (text, guessed_encoding) = decode(bytes)?;
        let text = String::from_iter(text.nfc()).replace("\r\n", "\n").replace('\r', "\n");
        let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
        // Excel names the separator in a first line of its own, which it does not show as a row.
        let named = text
            .split_once('\n')
            .and_then(|(first, rest)| Some((first.trim_matches('"').strip_prefix("sep=")?, rest)));
        let records = match named {
            Some((separator, rest)) if separator.len() == 1 => cut(rest, separator.as_bytes()[0]),
            _ => SEPARATORS
                .map(|separator| cut(text, separator))
                .into_iter()
                .max_by_key(|records| fit(records))
                .unwrap_or_default(),
        };
        if let Some(record) = records.last().filter(|record| {
            text.matches('"').count() % 2 == 1
                && record.cells.iter().any(|cell| cell.contains('\n'))
        }) {
            return Err(format!(
                "row {} opens a quotation mark that is never closed",
                record.number
            ));
        }
        Ok(Grid { records, guessed_encoding })
    }
}

fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<&'static str>), String> {
    // Separators and line ends are ASCII, so UTF-16 has zero bytes, mostly on one side of each pair.
    let zeros = |side: usize| bytes.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (encoding, is_guess) = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => (encoding, false),
        None if zeros(1) > zeros(0).max(1) => (UTF_16LE, false),
        None if zeros(0) > 1 => (UTF_16BE, false),
        None if is_mostly_utf8(bytes) => (encoding_rs::UTF_8, false),
        None => {
            let mut detector = chardetng::EncodingDetector::new();
            detector.feed(bytes, true);
            (detector.guess(None, false), true)
        }
    };
    let (text, has_errors) = encoding.decode_with_bom_removal(bytes);
    if has_errors || text.contains('\0') {
        let row =
            text.split(['\u{FFFD}', '\0']).next().unwrap_or_default().matches('\n').count() + 1;
        return Err(format!(
            "row {row} is not text in {}; save the table as UTF-8",
            encoding.name()
        ));
    }
    Ok((text, is_guess.then(|| encoding.name())))
}

/// A stray byte must be reported, and not turn every other accent into two wrong letters.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut accents, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        accents += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        strays += usize::from(!chunk.invalid().is_empty());
    }
    strays == 0 || accents > strays * 2
}

fn cut(text: &str, separator: u8) -> Vec<Record> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut records, mut number) = (Vec::new(), 0);
    for record in reader.records().map_while(Result::ok) {
        // The reader passes over empty lines, which a spreadsheet counts.
        let start = record.position().map_or(0, |position| position.byte() as usize);
        number +=
            1 + text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count() as u32;
        let cells = Vec::from_iter(record.iter().map(|cell| cell.trim().replace('\u{A0}', " ")));
        if cells.iter().any(|cell| !cell.is_empty()) {
            records.push(Record { number, cells });
        }
    }
    records
}

/// How many records have the most usual number of cells, if that is more than one.
fn fit(records: &[Record]) -> usize {
    let mut counts: HashMap<usize, usize> = HashMap::default();
    for record in records.iter().filter(|record| record.cells.len() > 1) {
        *counts.entry(record.cells.len()).or_default() += 1;
    }
    counts.into_values().max().unwrap_or(0)
}
