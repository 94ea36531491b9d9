//! How results and messages are written.

mod concordance;
pub mod messages;
pub mod prose;
mod records;
pub mod width;

use std::io::{BufWriter, IsTerminal, Write};

use anyhow::Result;
use clap::ValueEnum;
use indicatif::HumanCount;
use tequyla_index::{Hit, Index};

const DEFAULT_CONTEXT: usize = 40;

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Jsonl,
    Csv,
    Xml,
}

pub fn stdout() -> impl Write {
    BufWriter::with_capacity(64 << 10, std::io::stdout().lock())
}

pub fn is_terminal() -> bool {
    std::io::stdout().is_terminal()
}

/// The width that standard output should fit, if it has one.
fn columns() -> Option<usize> {
    let measured =
        terminal_size::terminal_size_of(std::io::stdout()).map(|(width, _)| usize::from(width.0));
    measured.or_else(|| std::env::var("COLUMNS").ok()?.parse().ok()).filter(|&columns| columns > 0)
}

/// Colours text, on a terminal whose user has not asked for none.
#[derive(Clone, Copy)]
pub struct Paint(bool);

impl Paint {
    pub const MATCH: &str = "1;31";
    pub const LABEL: &str = "36";
    pub const NOTE: &str = "33";

    pub fn on(stream: &impl IsTerminal) -> Self {
        let declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Paint(
            stream.is_terminal()
                && !declined
                && std::env::var_os("TERM").is_none_or(|term| term != "dumb"),
        )
    }

    pub fn with(self, style: &str, text: &str) -> String {
        if self.0 && !text.is_empty() {
            format!("\x1b[{style}m{text}\x1b[0m")
        } else {
            text.to_owned()
        }
    }
}

/// `1 match`, `2,017 matches`.
pub fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{} {}", HumanCount(count), if count == 1 { one } else { many })
}

/// Writes each hit as it comes, and returns how many there were.
pub fn write_hits<'i>(
    out: &mut impl Write,
    index: &'i Index,
    hits: impl Iterator<Item = tequyla_query::Result<Hit<'i>>>,
    format: Format,
    context: Option<usize>,
) -> Result<u64> {
    let columns =
        columns().filter(|_| format == Format::Text && (context.is_none() || is_terminal()));
    let width = context.or(columns.map(|columns| columns / 2)).unwrap_or(DEFAULT_CONTEXT);
    let mut reader = index.reader();
    let mut count = 0;
    let lines = hits.map(|hit| {
        let hit = hit?;
        count += 1;
        Ok((hit.document().title(), reader.line(&hit, width)?))
    });
    match format {
        Format::Text => concordance::write(out, lines, columns, width)?,
        Format::Jsonl => records::write_jsonl(out, lines.map(without_title))?,
        Format::Csv => records::write_csv(out, lines.map(without_title))?,
        Format::Xml => records::write_xml(out, lines.map(without_title))?,
    }
    out.flush()?;
    Ok(count)
}

fn without_title<T>(line: Result<(&str, T)>) -> Result<T> {
    line.map(|(_, line)| line)
}
