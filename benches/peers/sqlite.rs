//! SQLite FTS5 over our normalised contexts, one to a row.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};
use tequyla_index::Index;

use crate::measure::{Answer, LINES, Run, Timed, median, output, watched};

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
    let _ = fs::remove_file(scratch.join(table));
    let tokenizer = if table == WORDS { "unicode61 remove_diacritics 0" } else { "trigram" };
    let script = format!(
        "PRAGMA journal_mode = OFF;\nCREATE VIRTUAL TABLE t USING fts5(text, tokenize = '{tokenizer}');\n.import '{}' t\nINSERT INTO t(t) VALUES ('optimize');\n",
        scratch.join("contexts").display()
    );
    watched(&command(scratch, table, &script)?, &scratch.join(table))
}

pub fn build_if_missing(scratch: &Path, index: &Index) -> Result<()> {
    if !scratch.join(WORDS).exists() {
        extract(scratch, index)?;
        build(scratch, WORDS)?;
        build(scratch, TRIGRAMS)?;
    }
    Ok(())
}

/// The statements of one search. The total is printed last.
fn statements(table: &str, phrase: &str, answer: Answer) -> String {
    let matching = format!("FROM t WHERE t MATCH '\"{phrase}\"'");
    let count = format!("SELECT count(*) {matching};\n");
    // About as wide as our lines. A trigram is one character, and 64 is the most allowed.
    let tokens = if table == WORDS { 15 } else { 64 };
    match answer {
        Answer::Count => count,
        Answer::FirstLines => format!(
            "SELECT snippet(t, 0, '[', ']', '...', {tokens}) {matching} LIMIT {LINES};\n{count}"
        ),
    }
}

/// The shell's own timer is too coarse, so this is the time that many more repeats add to one process.
pub fn run(scratch: &Path, table: &str, phrase: &str, answer: Answer) -> Result<Timed> {
    const LEAST_SECONDS: f64 = 0.2;
    let statements = statements(table, phrase, answer);
    let repeated = |times: usize| -> Result<Timed> {
        let script = format!("PRAGMA mmap_size = 2000000000;\n{}", statements.repeat(times));
        let (mut command, start) = (command(scratch, table, &script)?, Instant::now());
        let printed = output(&mut command)?;
        let seconds = start.elapsed().as_secs_f64();
        let total = printed.lines().skip(1).last().context("SQLite printed no total")?;
        Ok(Timed { seconds, results: total.parse()? })
    };
    let added_by = |more: usize| -> Result<f64> {
        let once = repeated(1)?;
        Ok(repeated(1 + more)?.seconds - once.seconds)
    };
    let (results, mut more) = (repeated(1)?.results, 8);
    while added_by(more)? < LEAST_SECONDS {
        more *= 2;
    }
    let added = median([added_by(more)?, added_by(more)?, added_by(more)?], |seconds| *seconds);
    Ok(Timed { seconds: added / more as f64, results })
}
