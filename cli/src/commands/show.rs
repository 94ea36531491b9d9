//! `tequyla show`.

use std::io::Write;
use std::path::Path;

use anyhow::{Result, bail};
use clap::Args;
use tequyla_query::answer::Shown;
use tequyla_query::request;

use super::{Status, access};
use crate::output::{self, prose};

#[derive(Args)]
pub struct Arguments {
    /// The document's name, or a unique ending of it
    document: String,
    /// The start and end of a match point, or one position
    #[arg(value_name = "START[-END]", value_parser = parse_span)]
    span: Option<(u32, u32)>,
    /// The place of this citation, such as 3.1.64, 3.1, 3.1.64-70 or "Preface, p. iv"
    #[arg(long, value_name = "CITATION", conflicts_with = "span")]
    at: Option<String>,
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
    let mut request = request::Show::new(arguments.document);
    (request.start, request.end) = arguments.span.unzip();
    request.at = arguments.at;
    request.source = arguments.source;
    let mut out = output::stdout();
    match access::open(folder)?.show(&request)? {
        Shown::Passages(passages) => prose::write_passages(&mut out, &passages)?,
        Shown::File(bytes) => out.write_all(&bytes)?,
        Shown::Source(text) => writeln!(out, "{text}")?,
        _ => bail!("this answer cannot be printed"),
    }
    out.flush()?;
    Ok(Status::Success)
}
