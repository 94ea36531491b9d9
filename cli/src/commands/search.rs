//! `tequyla search`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use tequyla_index::Order;
use tequyla_query::{PreparedSearch, SearchRequest};

use super::index;
use crate::Status;
use crate::arguments::one_of;
use crate::output::{self, Format, HitWriter, counted, messages};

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
    /// How to print the matches
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    indexing: index::Options,
}

/// What counts as a match.
#[derive(Args)]
pub struct Matching {
    /// Match whole words only
    #[arg(short, long)]
    word: bool,
    /// Tell capitals from small letters
    #[arg(short = 's', long)]
    case_sensitive: bool,
    /// Disregard accents, and read ß æ œ ø ł đ as ss ae oe o l d
    #[arg(short = 'a', long)]
    ignore_accents: bool,
    /// Read ? and * as punctuation
    #[arg(short = 'F', long)]
    literal: bool,
    /// Read the pattern as a regular expression
    #[arg(short = 'e', long, conflicts_with_all = ["fuzzy", "stem", "literal"])]
    regex: bool,
    /// Find whole words within so many edits, 3 at most
    #[arg(long, value_name = "N", conflicts_with = "stem")]
    fuzzy: Option<u32>,
    /// Find whole words with the same stem
    #[arg(long, value_name = "LANGUAGE")]
    stem: Option<String>,
    /// Keep the matches that have this word nearby, on either side
    #[arg(long, value_name = "WORD")]
    near: Option<String>,
    /// How many words away, such as 1, 2-4 or 10- [default: 1-5]
    #[arg(long, value_name = "RANGE", requires = "near")]
    distance: Option<String>,
    /// Drop the matches that have this form
    #[arg(long, value_name = "FORM")]
    not_form: Vec<String>,
    /// With --value, keep the matches of one row of `freq --by KEY`
    #[arg(long, requires = "value")]
    key: Option<String>,
    /// The value that --key must have
    #[arg(long, requires = "key")]
    value: Option<String>,
    /// Keep so many of the matches, picked at random
    #[arg(long, value_name = "N")]
    sample: Option<usize>,
    /// Another seed picks another sample
    #[arg(long, value_name = "N", default_value_t = 0, requires = "sample")]
    seed: u64,
    /// Keep the matches inside these elements: a name, or a path such as //sp[speaker = "HAMLET"]
    #[arg(long = "in", value_name = "X")]
    inside: Vec<String>,
    /// Drop the matches inside these elements
    #[arg(long = "not-in", value_name = "X")]
    outside: Vec<String>,
    /// Search only the documents whose names match
    #[arg(long, value_name = "GLOB")]
    docs: Vec<String>,
}

/// Which matches are shown, and how much of their contexts.
#[derive(Args)]
pub struct Paging {
    /// Print only the number of matches
    #[arg(short, long)]
    pub count: bool,
    /// Print at most so many matches
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
    /// Pass over so many matches first
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub offset: usize,
    /// Characters of context on each side [default: what fits the terminal, or 40]
    #[arg(long, value_name = "N")]
    pub context: Option<usize>,
    /// The order of the matches
    #[arg(long, value_name = "KEY", default_value = "document", value_parser = one_of(&ORDERS))]
    pub sort: Order,
}

const ORDERS: [(&str, Order); 4] = [
    ("left", Order::Left),
    ("right", Order::Right),
    ("match", Order::Match),
    ("document", Order::Document),
];

impl Matching {
    pub fn request(self, pattern: String, paths: Vec<PathBuf>) -> SearchRequest {
        let mut request = SearchRequest::new(pattern);
        request.word = self.word;
        request.case_sensitive = self.case_sensitive;
        request.ignore_accents = self.ignore_accents;
        request.literal = self.literal;
        (request.regex, request.fuzzy, request.stem) = (self.regex, self.fuzzy, self.stem);
        (request.near, request.distance) = (self.near, self.distance);
        (request.not_forms, request.having) = (self.not_form, self.key.zip(self.value));
        (request.sample, request.seed) = (self.sample, self.seed);
        request.inside = self.inside;
        request.outside = self.outside;
        request.documents = self.docs;
        request.paths = paths;
        request
    }
}

pub fn run(folder: &Path, arguments: Arguments) -> Result<Status> {
    refuse_unquoted_phrase(&arguments.pattern, &arguments.paths)?;
    let index = arguments.indexing.open(folder, &arguments.paths)?;
    let mut request = arguments.matching.request(arguments.pattern, arguments.paths);
    request.sort = arguments.paging.sort;
    let search = request.prepare(&index)?;
    search.warnings().iter().for_each(messages::doubt);
    let mut out = output::stdout();
    if arguments.paging.count {
        let count = search.count()?;
        writeln!(out, "{count}")?;
        out.flush()?;
        return Ok(Status::success_if(count > 0));
    }
    let mut writer = HitWriter::for_stdout(out, &index, arguments.format, arguments.paging.context);
    writer.write_all(search.page(arguments.paging.offset, arguments.paging.limit), request.sort)?;
    let printed = writer.finish()?;
    if printed > 0 && !(arguments.format == Format::Text && output::is_terminal()) {
        return Ok(Status::Success);
    }
    let is_all = arguments.paging.offset == 0 && arguments.paging.limit.is_none();
    let total = if is_all { printed } else { search.count()? };
    sum_up(&search, printed, total);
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

fn sum_up(search: &PreparedSearch, printed: u64, total: u64) {
    let matches = |count| counted(count, "match", "matches");
    if total == 0 {
        let hints: String = search
            .alternatives()
            .iter()
            .map(|looser| format!("; {} {}", matches(looser.total), looser.description))
            .collect();
        messages::status(format!("No match{hints}."));
    } else if printed == total {
        messages::status(matches(total));
    } else {
        messages::status(format!("{printed} of {}", matches(total)));
    }
}
