//! `tequyla documents`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use serde_json::json;
use tequyla_query::answer::{DocumentEntry, DocumentList};
use tequyla_query::request;

use super::{Status, access};
use crate::flags::{Bom, Indexing};
use crate::output::table::{self, TableFormat};
use crate::output::{self, width};

/// The most of a field that a terminal shows.
const CELL_WIDTH: usize = 36;
/// The year says as much, so only the formats for programs have them.
const LEFT_OUT_OF_TEXT: [&str; 2] = ["decade", "date"];

#[derive(Args)]
pub struct Arguments {
    /// Index these files and folders first, and list only them
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// List only the documents whose names match
    #[arg(long, value_name = "GLOB")]
    docs: Vec<String>,
    /// Keep to the texts with this value of a field, such as year=1850..1859
    #[arg(long = "where", value_name = "FIELD=VALUE")]
    conditions: Vec<String>,
    /// name, words or a field [default: name]
    #[arg(long, value_name = "KEY")]
    sort: Option<String>,
    /// Sort from the greatest down
    #[arg(long)]
    reverse: bool,
    /// Print only the number of texts
    #[arg(short, long)]
    count: bool,
    /// Print at most so many texts
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    /// How to print the list
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,
    #[command(flatten)]
    bom: Bom,
    #[command(flatten)]
    indexing: Indexing,
}

pub fn run(folder: &Path, arguments: Arguments) -> Result<Status> {
    let mut request = request::Documents::default();
    request.texts = true;
    request.docs = arguments.docs;
    request.conditions = arguments.conditions;
    request.sort = arguments.sort;
    request.reverse = arguments.reverse;
    request.count = arguments.count;
    request.limit = arguments.limit;
    let is_csv = matches!(arguments.format, TableFormat::Csv);
    let mut out = arguments.bom.marking(output::stdout(), is_csv)?;
    let corpus = access::open_paths(folder, &arguments.paths, &arguments.indexing)?;
    let list = corpus.documents(&request)?;
    match arguments.format {
        _ if arguments.count => writeln!(out, "{}", list.total)?,
        TableFormat::Text => write_columns(&mut out, &list)?,
        TableFormat::Jsonl => {
            table::write(&mut out, arguments.format, &[], &list.documents, |_| [], [])?
        }
        TableFormat::Csv => {
            let mut columns = vec!["name", "start", "words"];
            columns.extend(list.fields.iter().map(String::as_str));
            let rows = Vec::from_iter(list.documents.iter().map(|entry| row(entry, &columns)));
            table::write(&mut out, arguments.format, &columns, &rows, |_| [], [])?;
        }
    }
    out.flush()?;
    Ok(Status::success_if(list.total > 0))
}

/// The entry, with an empty cell in each column that it has nothing for.
fn row(entry: &DocumentEntry, columns: &[&str]) -> serde_json::Value {
    let mut row = json!(entry);
    for column in columns {
        if row[column].is_null() {
            row[column] = json!("");
        }
    }
    row
}

/// A column for each field that any of the texts has.
fn write_columns(out: &mut impl Write, list: &DocumentList) -> Result<()> {
    let most = if output::is_terminal() { CELL_WIDTH } else { usize::MAX };
    let column = |heading: &str, cell: &dyn Fn(&DocumentEntry) -> String| {
        let cells = std::iter::once(heading.to_owned()).chain(list.documents.iter().map(cell));
        Vec::from_iter(cells.map(|cell| width::printable(&cell).into_owned()))
    };
    let mut columns = vec![
        column("words", &|entry| entry.words.to_string()),
        column("document", &|entry| entry.name.clone()),
    ];
    for key in list.fields.iter().filter(|key| !LEFT_OUT_OF_TEXT.contains(&key.as_str())) {
        let cells = column(key, &|entry| {
            let field = entry.fields.iter().find(|field| field.key == *key);
            field.map(|field| width::shorten(&field.joined(), most).to_string()).unwrap_or_default()
        });
        if cells[1..].iter().any(|cell| !cell.is_empty()) {
            columns.push(cells);
        }
    }
    // One long title must not push every other line apart.
    let widest = |cells: &Vec<String>| cells.iter().map(|cell| width::of(cell)).max().unwrap_or(0);
    let mut widths = Vec::from_iter(columns.iter().map(widest));
    widths[2..].iter_mut().for_each(|width| *width = CELL_WIDTH.min(*width));
    let lines = if list.documents.is_empty() { 0 } else { list.documents.len() + 1 };
    for line in 0..lines {
        let mut text = format!("{:>1$}", columns[0][line], widths[0]);
        for (cells, &room) in columns.iter().zip(&widths).skip(1) {
            text += &format!("  {}", width::pad(&cells[line], room));
        }
        writeln!(out, "{}", text.trim_end())?;
    }
    Ok(())
}
