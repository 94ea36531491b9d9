//! `tequyla stats`.

use std::io::Write;
use std::path::Path;

use anyhow::Result;
use clap::Args;
use indicatif::{DecimalBytes, HumanCount};
use tequyla_query::answer::{AttributeValues, Sizes};
use tequyla_query::request;

use super::{Status, access};
use crate::output::{self, width};

#[derive(Args)]
pub struct Arguments {
    /// List the documents instead, with their words and titles
    #[arg(long, conflicts_with = "json")]
    documents: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(folder: &Path, arguments: Arguments) -> Result<Status> {
    let corpus = access::open(folder)?;
    let mut request = request::Stats::default();
    let mut out = output::stdout();
    if arguments.json {
        writeln!(out, "{}", serde_json::to_string(&corpus.stats(&request)?)?)?;
    } else if arguments.documents {
        for document in corpus.documents(&request::Documents::default())?.documents {
            writeln!(
                out,
                "{}\t{}\t{}",
                width::printable(&document.name),
                document.words,
                width::printable(&document.title)
            )?;
        }
    } else {
        request.forms = true;
        write_tables(&mut out, &corpus.stats(&request)?)?;
    }
    out.flush()?;
    Ok(Status::Success)
}

fn write_tables(out: &mut impl Write, stats: &Sizes) -> Result<()> {
    let counts = [
        ("documents", stats.documents),
        ("elements", stats.elements.iter().map(|element| element.count).sum()),
        ("contexts", stats.contexts),
        ("words", stats.words),
        ("paratext", stats.paratext_words),
        ("word forms", stats.forms.unwrap_or_default()),
        ("segments", stats.segments),
    ];
    for (what, count) in
        counts.into_iter().chain(stats.tokens.map(|count| ("marked tokens", count)))
    {
        writeln!(out, "{what:<18}{:>12}", HumanCount(count).to_string())?;
    }
    let size = |bytes: u64| DecimalBytes(bytes).to_string();
    writeln!(out, "\n{:<18}{:>12}", "XML", size(stats.source_bytes))?;
    writeln!(out, "{:<18}{:>12}", "index", size(stats.parts.values().sum()))?;
    for (part, &bytes) in &stats.parts {
        writeln!(out, "  {part:<16}{:>12}", size(bytes))?;
    }
    let widest = stats.elements.iter().map(|element| width::of(&element.name)).fold(12, usize::max);
    writeln!(out, "\n{}  {:>12}  class", width::pad("element", widest), "count")?;
    for element in &stats.elements {
        writeln!(
            out,
            "{}  {:>12}  {}",
            width::pad(&element.name, widest),
            HumanCount(element.count).to_string(),
            element.class
        )?;
    }
    write_token_attributes(out, &stats.token_attributes)
}

fn write_token_attributes(out: &mut impl Write, attributes: &[AttributeValues]) -> Result<()> {
    const HEADING: &str = "token attribute";
    let Some(widest) = attributes.iter().map(|own| width::of(&own.attribute)).max() else {
        return Ok(());
    };
    let widest = widest.max(HEADING.len());
    writeln!(out, "\n{}  most frequent values", width::pad(HEADING, widest))?;
    for own in attributes {
        let values =
            own.values.iter().map(|one| format!("{} ({})", one.value, HumanCount(one.count)));
        let values = Vec::from_iter(values).join("  ");
        let values = if values.is_empty() { "(not listed)" } else { &values };
        let line = format!("{}  {values}", width::pad(&own.attribute, widest));
        writeln!(out, "{}", width::printable(&line))?;
    }
    Ok(())
}
