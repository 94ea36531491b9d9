//! `tequyla freq`, `collocates` and `rank`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use indicatif::HumanCount;
use tequyla_query::Corpus;
use tequyla_query::answer::Table;
use tequyla_query::request::{self, Measure};

use super::{Status, access};
use crate::flags::{Indexing, Matching, one_of};
use crate::output::table::{self, TableFormat};
use crate::output::{self, messages, prose};

/// What follows the pattern in each of the three.
#[derive(Args)]
struct Common {
    /// Index these files and folders first, and use only them
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to print the rows
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,
    #[command(flatten)]
    matching: Matching,
    #[command(flatten)]
    indexing: Indexing,
}

impl Common {
    fn open(&self, folder: &Path) -> Result<Corpus> {
        access::open_paths(folder, &self.paths, &self.indexing)
    }
}

/// Says what the rows do not.
fn finish<R>(table: &Table<R>) -> Result<Status> {
    table.warnings.iter().for_each(messages::doubt);
    if table.total == 0 {
        messages::status("No match.");
    }
    Ok(Status::Success)
}

#[derive(Args)]
pub struct Frequencies {
    /// As for `search`; without one, or with '', every word counts
    pattern: Option<String>,
    /// form, reading, document, author, title, date, or a path from the match such as ancestor::sp/@who
    #[arg(long, value_name = "KEY", default_value = "form")]
    by: String,
    /// Print at most so many rows
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    #[command(flatten)]
    common: Common,
}

pub fn frequencies(
    folder: &Path,
    Frequencies { pattern, by, limit, common }: Frequencies,
) -> Result<Status> {
    let mut request = request::Freq::new(pattern.unwrap_or_default());
    request.matching = common.matching.options()?;
    request.by = by;
    request.limit = limit;
    let found = common.open(folder)?.freq(&request)?;
    table::write(
        output::stdout(),
        common.format,
        &["key", "count", "per_million", "words"],
        &found.rows,
        |row| {
            let key = if row.key.is_empty() { "(none)" } else { &row.key };
            [HumanCount(row.count).to_string(), format!("{:.1}", row.per_million), key.to_owned()]
        },
        ["count", "per million", &request.by],
    )?;
    finish(&found)
}

/// Which collocates, in what order.
#[derive(Args)]
struct Collocation {
    /// Words on each side of a match
    #[arg(long, value_name = "N", default_value_t = request::Collocates::default().window)]
    window: usize,
    /// The measure to rank by
    #[arg(long, value_name = "MEASURE", default_value = "log-likelihood", value_parser = one_of::<Measure>())]
    sort: Measure,
    /// Leave out the words that stand there less often
    #[arg(long, value_name = "N", default_value_t = request::Collocates::default().min_count)]
    min_count: u64,
    /// Give at most so many words
    #[arg(long, value_name = "N", default_value_t = request::Collocates::default().limit)]
    limit: usize,
}

#[derive(Args)]
pub struct Collocates {
    /// As for `search`; add -w for a whole word
    pattern: String,
    #[command(flatten)]
    collocation: Collocation,
    #[command(flatten)]
    common: Common,
}

pub fn collocates(
    folder: &Path,
    Collocates { pattern, collocation, common }: Collocates,
) -> Result<Status> {
    let mut request = request::Collocates::new(pattern);
    request.matching = common.matching.options()?;
    request.window = collocation.window;
    request.sort = collocation.sort;
    request.min_count = collocation.min_count;
    request.limit = collocation.limit;
    let found = common.open(folder)?.collocates(&request)?;
    let fields = [
        "word",
        "frequency",
        "corpus_frequency",
        "log_likelihood",
        "mutual_information",
        "log_dice",
    ];
    table::write(
        output::stdout(),
        common.format,
        &fields,
        &found.rows,
        |row| {
            let [near, all] =
                [row.frequency, row.corpus_frequency].map(|count| HumanCount(count).to_string());
            let [likelihood, information, dice] =
                [row.log_likelihood, row.mutual_information, row.log_dice]
                    .map(|score| format!("{score:.2}"));
            [near, all, likelihood, information, dice, row.word.clone()]
        },
        ["frequency", "in all", "log-likelihood", "MI", "logDice", "word"],
    )?;
    finish(&found)
}

#[derive(Args)]
pub struct Rank {
    /// The words, in quotes if there are several
    words: String,
    /// Print at most so many passages
    #[arg(long, value_name = "N", default_value_t = 10)]
    limit: usize,
    /// Pass over so many passages first
    #[arg(long, value_name = "N", default_value_t = 0)]
    offset: usize,
    #[command(flatten)]
    common: Common,
}

pub fn rank(folder: &Path, Rank { words, limit, offset, common }: Rank) -> Result<Status> {
    let mut request = request::Rank::new(words);
    request.matching = common.matching.options()?;
    request.limit = Some(limit);
    request.offset = offset;
    let found = common.open(folder)?.rank(&request)?;
    match common.format {
        TableFormat::Text => prose::write_ranked(output::stdout(), &found.rows)?,
        _ => table::write(
            output::stdout(),
            common.format,
            &["score", "document", "citation", "text"],
            &found.rows,
            |_| [],
            [],
        )?,
    }
    finish(&found)
}
