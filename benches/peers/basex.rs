//! BaseX with its full-text index, in one warm JVM.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::measure::{REPEATS, Run, Timed, output, watched};

const MEASURED_RUNS: usize = 3;

fn command(scratch: &Path, script: &str) -> Result<Command> {
    let file = scratch.join("script.bxs");
    fs::write(&file, script)?;
    let mut command = Command::new("basex");
    command
        .env("JAVA_ARGS", format!("-Xmx6g -Dorg.basex.path={}", scratch.join("basex").display()))
        .arg("-v")
        .arg(file);
    Ok(command)
}

/// It reads no DTD, since these would be fetched, and keeps accents, as we do.
pub fn build(scratch: &Path, corpus: &Path) -> Result<Run> {
    let options = "SET FTINDEX true\nSET DIACRITICS true\nSET INTPARSE true\nSET DTD false\nSET XINCLUDE false\nSET SKIPCORRUPT true";
    watched(&command(scratch, &format!("{options}\nCREATE DB corpus {}\n", corpus.display()))?)
}

/// For each list of queries, the fastest.
pub fn run(scratch: &Path, searches: &[&[&str]]) -> Result<Vec<Timed>> {
    let measured = |query: &&str| {
        let query = format!(
            "XQUERY declare ft-option using diacritics sensitive; 'Found: ' || count({query}) || ';'"
        );
        format!(
            "SET QUERYINFO false\nSET RUNS {REPEATS}\n{query}\nSET QUERYINFO true\nSET RUNS {MEASURED_RUNS}\n{query}\n"
        )
    };
    let script =
        format!("OPEN corpus\n{}", searches.concat().iter().map(measured).collect::<String>());
    let printed = output(&mut command(scratch, &script)?)?;
    let mut reports = printed.split("Total Time: ").zip(printed.split("Total Time: ").skip(1)).map(
        |(before, after)| {
            let results =
                before.split("Found: ").find_map(|rest| rest.split(';').next()?.parse().ok())?;
            Some(Timed { seconds: after.split(' ').next()?.parse::<f64>().ok()? / 1e3, results })
        },
    );
    let fastest = |queries: &&[&str]| {
        let all: Option<Vec<Timed>> = reports.by_ref().take(queries.len()).collect();
        all.and_then(|all| {
            all.into_iter().min_by(|one, other| one.seconds.total_cmp(&other.seconds))
        })
        .with_context(|| format!("BaseX printed:\n{printed}"))
    };
    searches.iter().map(fastest).collect()
}
