//! The tables of what is asked of a new process.

use std::hint::black_box;
use std::process::Command;

use anyhow::Result;
use indicatif::HumanCount;

use crate::measure::{LINES, Timed, in_turn, median, output, repeated};
use crate::ours::Corpus;
use crate::report::{beside, megabytes, ratio, row, table, time};

const RARE_WORD: &str = "caesarum";
const COLD_STARTS: usize = 7;

pub fn warm(corpus: &Corpus) -> Result<()> {
    corpus.build_if_missing()?;
    table(&["a new process", "result"]);
    let ours = repeated(|| corpus.total_and_lines(RARE_WORD))?;
    row(&[&format!("`{RARE_WORD}`, total and 20 lines"), &ours.to_string()]);
    for (label, theirs) in [
        ("ripgrep, total and 20 lines", repeated(|| ripgrep_lines(corpus))?),
        ("ripgrep, the total alone", repeated(|| ripgrep_count(corpus))?),
    ] {
        row(&[label, &format!("{theirs}, {} times ours", ratio(theirs.seconds, ours.seconds))]);
    }
    let (all, heap) = corpus.every_match("the")?;
    let thousands = (all.results as f64 / all.seconds / 1e3).round() as u64;
    let rate = HumanCount(thousands * 1000);
    row(&[
        "Every `the` as JSON Lines",
        &format!("{all}: {rate} a second, in {} of heap", megabytes(heap)),
    ]);
    Ok(())
}

fn ripgrep(corpus: &Corpus, options: &[&str]) -> Result<String> {
    let mut command = Command::new("rg");
    output(command.args(options).args(["--no-ignore", "-i", "-w", RARE_WORD]).arg(&corpus.folder))
}

fn ripgrep_count(corpus: &Corpus) -> Result<u64> {
    let counts = ripgrep(corpus, &["--no-filename", "--count"])?;
    Ok(counts.lines().map(str::parse::<u64>).sum::<Result<_, _>>()?)
}

/// It cannot stop printing and go on counting, so it prints every line, and we count them.
fn ripgrep_lines(corpus: &Corpus) -> Result<u64> {
    let printed = ripgrep(corpus, &["--max-columns=80", "--max-columns-preview"])?;
    black_box(Vec::from_iter(printed.lines().take(LINES)));
    Ok(printed.lines().count() as u64)
}

pub fn cold(sides: &[Corpus]) -> Result<()> {
    sides.iter().try_for_each(Corpus::build_if_missing)?;
    table(&["a cold page cache", "Tequyla", "earlier release", "over ours"]);
    let runs = in_turn(COLD_STARTS, sides, |side| side.cold("love"))?;
    let times: Vec<Timed> = runs.into_iter().map(|runs| median(runs, |run| run.seconds)).collect();
    row(&["`love`, total and 20 lines", &times[0].to_string(), &beside(times.get(1), &times[0])]);
    Ok(())
}

pub fn update(corpus: &Corpus) -> Result<()> {
    corpus.build_if_missing()?;
    table(&["update", "time"]);
    let (size, seconds) = corpus.edit_and_update()?;
    row(&[&format!("After a file of {} is edited", megabytes(size)), &time(seconds)]);
    Ok(())
}
