//! The rows of `freq`, with small bars where a person reads them.

use std::io::{self, Write};

use indicatif::HumanCount;
use tequyla_query::answer::Frequency;

use super::table::{self, TableFormat};
use super::{is_terminal, width};

/// The columns of the longest bar.
const BAR_WIDTH: usize = 12;
/// Each is an eighth of a column wider than the one before.
const EIGHTHS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];

/// `keys` head the columns of the one or two keys.
pub fn write(
    mut out: impl Write,
    format: TableFormat,
    rows: &[Frequency],
    keys: &[&str],
    with_texts: bool,
) -> io::Result<()> {
    if !matches!(format, TableFormat::Text) || rows.is_empty() {
        let mut fields = vec!["key"];
        fields.extend((keys.len() > 1).then_some("second_key"));
        fields.extend(["count", "per_million", "words"]);
        fields.extend(with_texts.then_some("texts"));
        return table::write(out, format, &fields, rows, |_| [], []);
    }
    let (mut count_width, mut rate_width, mut texts_width) = (0, 0, 0);
    let (mut key_width, mut highest) = (width::of(keys[0]), 0.0f64);
    let figures = |row: &Frequency| {
        let texts = row.texts.map(|texts| HumanCount(texts).to_string()).unwrap_or_default();
        [HumanCount(row.count).to_string(), format!("{:.1}", row.per_million), texts]
    };
    let headings = ["count", "per million", "texts"].map(str::to_owned);
    for [count, rate, texts] in rows.iter().map(figures).chain([headings.clone()]) {
        count_width = count_width.max(count.len());
        rate_width = rate_width.max(rate.len());
        texts_width = texts_width.max(texts.len());
    }
    for row in rows {
        highest = highest.max(row.per_million);
        if row.second_key.is_some() {
            key_width = key_width.max(width::of(&width::printable(label(&row.key))));
        }
    }

    let with_bars = is_terminal();
    let mut line = |[count, rate, texts]: [String; 3], share, key, second_key: Option<&str>| {
        write!(out, "{count:>count_width$}  {rate:>rate_width$}  ")?;
        if with_bars {
            write!(out, "{:BAR_WIDTH$}  ", bar(share))?;
        }
        if with_texts {
            write!(out, "{texts:>texts_width$}  ")?;
        }
        let key = width::printable(key);
        match second_key.map(width::printable) {
            Some(second_key) => writeln!(out, "{}  {second_key}", width::pad(&key, key_width)),
            None => writeln!(out, "{key}"),
        }
    };
    line(headings, 0.0, keys[0], keys.get(1).copied())?;
    for row in rows {
        let second_key = row.second_key.as_deref().map(label);
        line(figures(row), row.per_million / highest, label(&row.key), second_key)?;
    }
    out.flush()
}

fn label(value: &str) -> &str {
    if value.is_empty() { "(none)" } else { value }
}

/// `share` is from 0 to 1. Any share above 0 shows.
fn bar(share: f64) -> String {
    let eighths = (share * (BAR_WIDTH * EIGHTHS.len()) as f64).ceil() as usize;
    "█".repeat(eighths / EIGHTHS.len()) + EIGHTHS[eighths % EIGHTHS.len()]
}
