//! SQLite FTS5 over our normalised contexts, one to a row.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};
use tequyla_index::Index;

use crate::measure::{Run, Timed, output, watched};

pub const WORDS: &str = "words";
pub const TRIGRAMS: &str = "trigrams";

pub fn extract(scratch: &Path, index: &Index) -> Result<()> {
    let mut out = BufWriter::new(File::create(scratch.join("contexts"))?);
    index
        .documents()
        .flat_map(|document| document.root().textof())
        .try_for_each(|context| writeln!(out, "{context}"))?;
    Ok(out.flush()?)
}

fn command(scratch: &Path, table: &str, script: &str) -> Result<Command> {
    let file = scratch.join("script.sql");
    fs::write(&file, script)?;
    let mut command = Command::new("sqlite3");
    command.arg("-bail").arg(scratch.join(table)).arg(format!(".read '{}'", file.display()));
    Ok(command)
}

pub fn build(scratch: &Path, table: &str) -> Result<Run> {
    let tokenizer = if table == WORDS { "unicode61 remove_diacritics 0" } else { "trigram" };
    let script = format!(
        "PRAGMA journal_mode = OFF;\nCREATE VIRTUAL TABLE t USING fts5(text, tokenize = '{tokenizer}');\n.import '{}' t\nINSERT INTO t(t) VALUES ('optimize');\n",
        scratch.join("contexts").display()
    );
    watched(&command(scratch, table, &script)?)
}

/// The shell's own timer is too coarse, so this is the time that many more repeats add to one process.
pub fn run(scratch: &Path, table: &str, phrase: &str) -> Result<Timed> {
    const MORE: usize = 200;
    let repeated = |times: usize| {
        let script = format!(
            "PRAGMA mmap_size = 2000000000;\n{}",
            format!("SELECT count(*) FROM t WHERE t MATCH '\"{phrase}\"';\n").repeat(times)
        );
        let (mut command, start) = (command(scratch, table, &script)?, Instant::now());
        output(&mut command).map(|printed| (start.elapsed().as_secs_f64(), printed))
    };
    repeated(1)?;
    let ((once, _), (often, printed)) = (repeated(1)?, repeated(1 + MORE)?);
    Ok(Timed {
        seconds: (often - once) / MORE as f64,
        results: printed.lines().last().context("SQLite printed nothing")?.parse()?,
    })
}
