//! `tequyla query`.

use std::io::{Read, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use clap::Args;
use tequyla_query::{Item, Language, Limits, PreparedQuery, QueryRequest};

use super::index;
use crate::Status;
use crate::arguments::one_of;
use crate::output::{self, Format, HitWriter, messages};

#[derive(Args)]
pub struct Arguments {
    /// The query
    #[arg(value_name = "TEXT", required_unless_present = "file")]
    text: Option<String>,
    /// Index these files and folders first, and query only them
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Read the query from this file; - is standard input
    #[arg(short, long, value_name = "FILE")]
    file: Option<PathBuf>,
    /// The language of the query [default: by the file's ending, or else tequyla]
    #[arg(long, value_name = "LANGUAGE", value_parser = one_of(&LANGUAGES))]
    lang: Option<Language>,
    /// Query only the documents whose names match
    #[arg(long, value_name = "GLOB")]
    docs: Vec<String>,
    /// Print the plan, and the plan that would run, instead of the results
    #[arg(long)]
    explain: bool,
    /// Print the type of the result instead of the results
    #[arg(long)]
    check: bool,
    /// Run the query even if its types show that a path cannot match
    #[arg(long, conflicts_with = "check")]
    unchecked: bool,
    /// Indent the XML
    #[arg(long, conflicts_with = "format")]
    pretty: bool,
    /// Print match points as `search` does [default: the result as XML]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Characters of context on each side of a match point
    #[arg(long, value_name = "N", requires = "format")]
    context: Option<usize>,
    /// Give up after so long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    indexing: index::Options,
}

pub const LANGUAGES: [(&str, Language); 3] =
    [("tequyla", Language::Tequyla), ("xcerpt", Language::Xcerpt), ("xmas", Language::Xmas)];

pub fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

pub fn run(folder: &Path, mut arguments: Arguments) -> Result<Status> {
    let mut request = QueryRequest::new(query_text(&mut arguments)?);
    let index = arguments.indexing.open(folder, &arguments.paths)?;
    (request.paths, request.documents) = (arguments.paths, arguments.docs);
    request.unchecked = arguments.unchecked;
    request.language =
        arguments.lang.or(arguments.file.as_deref().map(Language::of_file)).unwrap_or_default();
    let query = request.prepare(&index)?;
    query.warnings().iter().for_each(messages::doubt);
    let mut limits = Limits::default();
    limits.time = arguments.timeout;
    let mut out = output::stdout();
    if arguments.check || arguments.explain {
        let result_type = arguments.check.then(|| query.result_type()).transpose()?;
        let parts: Vec<String> =
            result_type.into_iter().chain(arguments.explain.then(|| query.explain())).collect();
        write!(out, "{}", parts.join("\n"))?;
    } else if let Some(format) = arguments.format {
        let mut writer = HitWriter::for_stdout(&mut out, &index, format, arguments.context);
        for_each(&query, &limits, |item| match item.as_hit() {
            Some(hit) => writer.write(hit),
            None => bail!(
                "--format is for match points in the documents, and this query yields other things; leave it out"
            ),
        })?;
        writer.finish()?;
    } else {
        let mut reader = index.reader();
        for_each(&query, &limits, |item| {
            item.write(&mut reader, arguments.pretty, &mut out)?;
            Ok(writeln!(out)?)
        })?;
    }
    out.flush()?;
    Ok(Status::Success)
}

/// With `--file`, the first plain argument is a path like the rest.
fn query_text(arguments: &mut Arguments) -> Result<String> {
    let Some(file) = &arguments.file else { return Ok(arguments.text.take().unwrap_or_default()) };
    arguments.paths.splice(..0, arguments.text.take().map(PathBuf::from));
    let mut text = String::new();
    let read = match file.to_str() {
        Some("-") => std::io::stdin().read_to_string(&mut text),
        _ => std::fs::File::open(file).and_then(|mut file| file.read_to_string(&mut text)),
    };
    read.with_context(|| format!("cannot read {}", file.display()))?;
    Ok(text)
}

/// Runs the query until `print` fails, as it does on a closed pipe.
fn for_each<'i>(
    query: &PreparedQuery<'i>,
    limits: &Limits,
    mut print: impl FnMut(Item<'i>) -> Result<()>,
) -> Result<()> {
    let mut printed = Ok(());
    let warnings = query.run(limits, |item| {
        printed = print(item);
        if printed.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    warnings.iter().for_each(messages::doubt);
    printed
}
