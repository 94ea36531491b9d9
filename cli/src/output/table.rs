//! Rows of figures, for people and for programs.

use std::borrow::Cow;
use std::io::{self, Write};

use clap::ValueEnum;
use serde::Serialize;
use serde_json::Value;
use tequyla_query::csv;

use super::width;

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum TableFormat {
    #[default]
    Text,
    Jsonl,
    Csv,
}

/// `fields` are the columns of CSV. For text, `cells` gives figures and then a label, under `headings`.
pub fn write<R: Serialize, const N: usize>(
    mut out: impl Write,
    format: TableFormat,
    fields: &[&str],
    rows: &[R],
    cells: impl Fn(&R) -> [String; N],
    headings: [&str; N],
) -> io::Result<()> {
    match format {
        TableFormat::Jsonl => {
            for row in rows {
                serde_json::to_writer(&mut out, row)?;
                writeln!(out)?;
            }
        }
        TableFormat::Csv => {
            csv::write_row(&mut out, fields.iter().copied().map(Cow::from))?;
            for row in rows.iter().map(|row| serde_json::json!(row)) {
                let cell = |field: &&str| match &row[field] {
                    Value::String(text) => csv::inert(text.into()),
                    figure => figure.to_string().into(),
                };
                csv::write_row(&mut out, fields.iter().map(cell))?;
            }
        }
        TableFormat::Text if rows.is_empty() => {}
        TableFormat::Text => {
            let lines =
                || std::iter::once(headings.map(str::to_owned)).chain(rows.iter().map(&cells));
            let widths = lines().fold([0; N], |widths, line| {
                std::array::from_fn(|column| widths[column].max(line[column].len()))
            });
            for line in lines() {
                line.iter()
                    .zip(widths)
                    .take(N.saturating_sub(1))
                    .try_for_each(|(figure, width)| write!(out, "{figure:>width$}  "))?;
                writeln!(out, "{}", width::printable(line.last().map_or("", String::as_str)))?;
            }
        }
    }
    out.flush()
}
