//! Cuts a file into cells, whichever encoding and separator a spreadsheet saved it with.

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use crate::text::file::{decode_as, evident_encoding, is_office_file};

/// Of separators that fit equally well, the later is taken, since a value is less likely to hold it.
const SEPARATORS: [u8; 4] = [b'|', b',', b';', b'\t'];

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
        if is_office_file(bytes) {
            return Err("it is a workbook; save its sheet as CSV".to_owned());
        }
        let (text, guessed_encoding) = decode(bytes)?;
        let text = &String::from_iter(text.nfc());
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

fn decode(bytes: &[u8]) -> Result<(String, Option<&'static str>), String> {
    let (encoding, is_guess) = match evident_encoding(bytes) {
        Some(encoding) => (encoding, false),
        None if is_mostly_utf8(bytes) => (encoding_rs::UTF_8, false),
        None => {
            let mut detector = chardetng::EncodingDetector::new();
            detector.feed(bytes, true);
            (detector.guess(None, false), true)
        }
    };
    let text = decode_as(bytes, encoding).map_err(|row| {
        format!("row {row} is not text in {}; save the table as UTF-8", encoding.name())
    })?;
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
