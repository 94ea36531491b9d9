//! `tequyla search`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::Args;
use tequyla_query::answer::MatchStream;
use tequyla_query::request::{self, Order};

use super::{Status, access};
use crate::flags::{Bom, Indexing, Matching, one_of};
use crate::output::{self, Format, MatchPrinter, counted, messages, wording};

#[derive(Args)]
pub struct Arguments {
    /// Words or characters; ? stands for one character and * for any number
    pattern: String,
    /// Index these files and folders first, and search only them
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    matching: Matching,
    #[command(flatten)]
    paging: Paging,
    /// Print how a token query is sought, and do not run it
    #[arg(long)]
    explain: bool,
    /// How to print the matches
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    bom: Bom,
    #[command(flatten)]
    indexing: Indexing,
}

/// Which matches are shown, and how much of their contexts.
#[derive(Args)]
struct Paging {
    /// Print only the number of matches
    #[arg(short, long)]
    count: bool,
    /// Print at most so many matches
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    /// Pass over so many matches first
    #[arg(long, value_name = "N", default_value_t = 0)]
    offset: usize,
    /// Characters of context on each side [default: what fits the terminal, or 40]
    #[arg(long, value_name = "N")]
    context: Option<usize>,
    /// Add these fields to each match, such as author,year
    #[arg(long, value_name = "FIELDS")]
    fields: Vec<String>,
    /// Show these token attributes beside each word of a match, such as pos,lemma
    #[arg(long, value_name = "ATTRIBUTES")]
    show: Vec<String>,
    /// The order of the matches
    #[arg(long, value_name = "KEY", default_value = "document", value_parser = one_of::<Order>())]
    sort: Order,
}

pub fn run(folder: &Path, arguments: Arguments) -> Result<Status> {
    let Arguments { pattern, paths, matching, paging, explain, format, bom, indexing } = arguments;
    let mut request = request::Search::new(pattern);
    request.matching = matching.options()?;
    let is_of_tokens = request.matching.cqp || request.matching.lemma;
    ensure!(
        is_of_tokens || !explain,
        "the argument '--cqp' or '--lemma' is required with '--explain'"
    );
    refuse_unquoted_phrase(&request.q, &paths)?;
    let printer = MatchPrinter::for_stdout(format, paging.context);
    request.limit = paging.limit;
    request.offset = paging.offset;
    request.context = Some(printer.context());
    request.sort = paging.sort;
    request.fields = paging.fields;
    request.show = paging.show;

    let mut out = bom.marking(output::stdout(), format == Format::Csv)?;
    let corpus = access::open_paths(folder, &paths, &indexing)?;
    let matches = corpus.matches(&request)?;
    matches.warnings().iter().for_each(messages::doubt);
    if explain {
        writeln!(out, "{}", matches.token_plan()?.unwrap_or_default())?;
        out.flush()?;
        return Ok(Status::Success);
    }
    if paging.count {
        let total = matches.total()?;
        writeln!(out, "{total}")?;
        out.flush()?;
        matches.staleness(total).iter().for_each(messages::doubt);
        give_hints(&matches, format);
        return Ok(Status::success_if(total > 0));
    }
    let streamed = printer.print(&matches, &mut out)?;
    streamed.warnings.iter().for_each(messages::doubt);
    let printed = streamed.count;
    if printed > 0 && !(format == Format::Text && output::is_terminal()) {
        give_hints(&matches, format);
        return Ok(Status::Success);
    }
    let is_all = paging.offset == 0 && paging.limit.is_none();
    let total = if is_all { printed } else { matches.total()? };
    sum_up(&matches, printed, total);
    if total > 0 {
        give_hints(&matches, format);
    }
    Ok(Status::success_if(total > 0))
}

/// In `search to be`, the second word is taken for a path.
fn refuse_unquoted_phrase(pattern: &str, paths: &[PathBuf]) -> Result<()> {
    let words: Vec<_> = (paths.iter())
        .map_while(|path| path.to_str().filter(|_| !path.exists()))
        .take_while(|word| word.chars().all(char::is_alphabetic))
        .collect();
    if let Some(first) = words.first() {
        bail!(
            "there is no file or folder `{first}`\n  hint: put a phrase in quotes: \"{pattern} {}\"",
            words.join(" ")
        );
    }
    Ok(())
}

/// The other formats are read by programs.
fn give_hints(search: &MatchStream, format: Format) {
    if format == Format::Text {
        for looser in search.hints() {
            messages::labelled("hint", wording::alternative(&looser));
        }
    }
}

fn sum_up(search: &MatchStream, printed: u64, total: u64) {
    let matches = |count| counted(count, "match", "matches");
    if total == 0 {
        let hints: String = search
            .alternatives()
            .iter()
            .map(|looser| format!("; {}", wording::alternative(looser)))
            .collect();
        messages::status(format!("No match{hints}."));
    } else if printed == total {
        messages::status(matches(total));
    } else {
        messages::status(format!("{printed} of {}", matches(total)));
    }
}
