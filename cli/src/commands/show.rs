//! `tequyla show`.

use std::io::Write;
use std::path::Path;

use anyhow::{Result, bail};
use clap::Args;
use tequyla_index::{Document, Index};

use crate::Status;
use crate::output::{self, prose};

#[derive(Args)]
pub struct Arguments {
    /// The document's name, or a unique ending of it
    document: String,
    /// The start and end of a match point, or one position
    #[arg(value_name = "START[-END]", value_parser = parse_span)]
    span: Option<(u32, u32)>,
    /// Print the file's own bytes; with a span, those characters of it
    #[arg(long)]
    source: bool,
}

fn parse_span(text: &str) -> Result<(u32, u32), &'static str> {
    let (start, end) = text.split_once('-').unwrap_or((text, text));
    let span =
        start.parse().ok().zip(end.parse().ok()).filter(|&(start, end)| 1 <= start && start <= end);
    span.ok_or("write a position from 1 on, or two in order, such as 120-135")
}

pub fn run(folder: &Path, arguments: Arguments) -> Result<Status> {
    let index = Index::open(folder)?;
    let document = index.document(&arguments.document)?;
    let mut reader = index.reader();
    let mut out = output::stdout();
    match (arguments.span, arguments.source) {
        (None, true) => out.write_all(&document.source()?)?,
        (None, false) => prose::write_passages(&mut out, reader.passages(document))?,
        (Some((start, end)), source) => {
            // Only a span that leaves the root element can be beyond the file.
            if source || end > document.root().source_span().1 {
                let cut = cut_source(document, start, end)?;
                if source {
                    writeln!(out, "{cut}")?;
                }
            }
            if !source {
                prose::write_passages(
                    &mut out,
                    reader.passages_at(document, start, end)?.into_iter().map(Ok),
                )?;
            }
        }
    }
    out.flush()?;
    Ok(Status::Success)
}

fn cut_source(document: Document, start: u32, end: u32) -> Result<String> {
    let source = document.decoded_source()?;
    let len = source.chars().count();
    if end as usize > len {
        bail!("{} has {len} characters, so there is no position {end}", document.name());
    }
    Ok(source.chars().take(end as usize).skip(start as usize - 1).collect())
}
