//! `tequyla keywords`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use indicatif::HumanCount;
use tequyla_query::request;

use super::{Status, access};
use crate::flags::{Bom, Indexing, StopWords};
use crate::output::table::{self, TableFormat};
use crate::output::{self, counted, messages};

const FIELDS: [&str; 7] = [
    "word",
    "count",
    "per_million",
    "against_count",
    "against_per_million",
    "log_likelihood",
    "log_ratio",
];

#[derive(Args)]
pub struct Arguments {
    /// Index these files and folders first, and use only them
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The first part is the texts or speeches with this value of a field
    #[arg(long = "where", value_name = "FIELD=VALUE")]
    conditions: Vec<String>,
    /// The first part lies inside these elements: a name, or a path
    #[arg(long = "in", value_name = "X")]
    inside: Vec<String>,
    /// The first part lies in the documents whose names match
    #[arg(long, value_name = "GLOB")]
    docs: Vec<String>,
    /// As --where, for the part to compare it with [default: the rest of the corpus]
    #[arg(long, value_name = "FIELD=VALUE")]
    against_where: Vec<String>,
    /// As --in, for the part to compare it with
    #[arg(long, value_name = "X")]
    against_in: Vec<String>,
    /// As --docs, for the part to compare it with
    #[arg(long, value_name = "GLOB")]
    against_docs: Vec<String>,
    /// Leave these elements out of both parts
    #[arg(long, value_name = "X")]
    not_in: Vec<String>,
    /// Take in headers and forme work
    #[arg(long)]
    paratext: bool,
    /// Tell capitals from small letters
    #[arg(short = 's', long)]
    case_sensitive: bool,
    /// Disregard accents
    #[arg(short = 'a', long)]
    ignore_accents: bool,
    /// Count the letters of each group as one, such as uv,ij
    #[arg(long, value_name = "GROUPS")]
    same: Option<String>,
    /// Leave out the words that the first part has less often
    #[arg(long, value_name = "N", default_value_t = request::Keywords::default().min_count)]
    min_count: u64,
    /// Give at most so many words
    #[arg(long, value_name = "N", default_value_t = request::Keywords::default().limit)]
    limit: usize,
    #[command(flatten)]
    stop_words: StopWords,
    /// How to print the rows
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,
    #[command(flatten)]
    bom: Bom,
    #[command(flatten)]
    indexing: Indexing,
}

pub fn run(folder: &Path, arguments: Arguments) -> Result<Status> {
    let mut request = request::Keywords::default();
    request.conditions = arguments.conditions;
    request.inside = arguments.inside;
    request.docs = arguments.docs;
    request.against_conditions = arguments.against_where;
    request.against_inside = arguments.against_in;
    request.against_docs = arguments.against_docs;
    request.outside = arguments.not_in;
    request.paratext = arguments.paratext;
    request.case_sensitive = arguments.case_sensitive;
    request.ignore_accents = arguments.ignore_accents;
    request.same = arguments.same;
    request.min_count = arguments.min_count;
    request.limit = arguments.limit;
    request.stop_words = arguments.stop_words.options()?;
    let format = arguments.format;
    let out = arguments.bom.marking(output::stdout(), matches!(format, TableFormat::Csv))?;

    let corpus = access::open_paths(folder, &arguments.paths, &arguments.indexing)?;
    let found = corpus.keywords(&request)?;
    table::write(
        out,
        format,
        &FIELDS,
        &found.rows,
        |row| {
            [
                HumanCount(row.count).to_string(),
                format!("{:.1}", row.per_million),
                HumanCount(row.against_count).to_string(),
                format!("{:.1}", row.against_per_million),
                format!("{:.2}", row.log_likelihood),
                format!("{:.2}", row.log_ratio),
                row.word.clone(),
            ]
        },
        ["count", "per million", "against", "per million", "log-likelihood", "log ratio", "word"],
    )?;
    found.warnings.iter().for_each(messages::doubt);
    if matches!(format, TableFormat::Text) {
        let (keywords, words) =
            (counted(found.total, "keyword", "keywords"), counted(found.words, "word", "words"));
        messages::status(format!(
            "{keywords} in {words}, against {}",
            HumanCount(found.against_words)
        ));
    }
    Ok(Status::Success)
}
