//! Tequyla beside BaseX, SQLite FTS5 and ripgrep, in one run. It prints Markdown.
//!
//! `cargo bench --bench peers -- [--alone] [--small] FOLDER...`; `--alone` leaves out BaseX and
//! SQLite, and `--small` the corpus of ten times the size. `docs/performance.md` gives the method.

mod basex;
mod load;
mod measure;
mod ours;
mod searches;
mod sqlite;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use measure::{Timed, megabytes, row, time};
use ours::Corpus;
use searches::{ANALYSES, SEARCHES, TWINS, written};
use tequyla_query::Language;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let has = |flag: &str| arguments.iter().any(|argument| argument == flag);
    // Cargo runs a benchmark in its package's folder, but the user names paths from their own.
    let here = std::env::var_os("PWD").map_or_else(PathBuf::new, PathBuf::from);
    let folders: Vec<PathBuf> = arguments
        .iter()
        .filter(|argument| !argument.starts_with("--"))
        .map(|folder| here.join(folder))
        .collect();
    ensure!(!folders.is_empty(), "name the corpus: cargo bench --bench peers -- FOLDER...");
    let scratch = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let corpus = Corpus::stage(&folders, 1, &scratch.path().join("once"))?;

    println!(
        "{} of XML; {} cores\n",
        megabytes(corpus.size),
        std::thread::available_parallelism()?
    );
    let peers = (!has("--alone")).then(|| scratch.path());
    builds(&corpus, peers)?;
    index_open(&corpus, peers)?;
    processes(&corpus)?;
    if !has("--small") {
        ten_times(&Corpus::stage(&folders, 10, &scratch.path().join("ten"))?, &corpus)?;
    }
    Ok(())
}

fn builds(corpus: &Corpus, peers: Option<&Path>) -> Result<()> {
    let mut runs = [corpus.build()?, corpus.build()?, corpus.build()?];
    runs.sort_by(|one, other| one.seconds.total_cmp(&other.seconds));
    let [_, ours, _] = runs;
    println!(
        "| build | time | over ours | peak memory | size | over the XML |\n| --- | --- | --- | --- | --- | --- |"
    );
    let show = |name: &str, run: &measure::Run, size: u64| {
        let (ratio, bulk) = (run.seconds / ours.seconds, size as f64 / corpus.size as f64);
        row(&[
            name,
            &time(run.seconds),
            &format!("{ratio:.1}"),
            &megabytes(run.peak_bytes),
            &megabytes(size),
            &format!("{bulk:.2}"),
        ]);
    };
    show("Tequyla", &ours, measure::size_of(&corpus.index_folder())?);
    let index = corpus.open()?;
    if let Some(scratch) = peers {
        show(
            "BaseX",
            &basex::build(scratch, &corpus.folder)?,
            measure::size_of(&scratch.join("basex"))?,
        );
        sqlite::extract(scratch, &index)?;
        for table in [sqlite::WORDS, sqlite::TRIGRAMS] {
            show(
                &format!("FTS5 {table}, from our text"),
                &sqlite::build(scratch, table)?,
                measure::size_of(&scratch.join(table))?,
            );
        }
    }
    let parts = index.stats().parts.into_iter().filter(|(_, size)| *size >= 500_000);
    println!(
        "\nOur parts: {}.\n",
        Vec::from_iter(parts.map(|(part, size)| format!("{part} {}", megabytes(size)))).join(", ")
    );
    Ok(())
}

fn index_open(corpus: &Corpus, peers: Option<&Path>) -> Result<()> {
    let index = corpus.open()?;
    println!(
        "| index open: time (results) | Tequyla | with 20 lines | BaseX | over ours | FTS5 | over ours |\n| --- | --- | --- | --- | --- | --- | --- |"
    );
    let basex = peers
        .map(|scratch| basex::run(scratch, &SEARCHES.map(|search| search.basex)))
        .transpose()?;
    for (number, search) in SEARCHES.iter().enumerate() {
        let ours = measure::repeated(|| search.count(&index))?;
        let lines = measure::repeated(|| search.first_lines(&index))?;
        let fts = peers
            .zip(search.fts)
            .map(|(scratch, (table, query))| sqlite::run(scratch, table, query))
            .transpose()?;
        let beside = |peer: Option<&Timed>| {
            peer.map_or(" | ".to_owned(), |peer| {
                format!("{peer} | {:.0}", peer.seconds / ours.seconds)
            })
        };
        row(&[
            search.label,
            &ours.to_string(),
            &time(lines.seconds),
            &beside(basex.as_ref().map(|all| &all[number])),
            &beside(fts.as_ref()),
        ]);
    }
    println!("\n| index open | time (results) |\n| --- | --- |");
    for (label, analysis) in ANALYSES {
        row(&[label, &measure::repeated(|| analysis(&index))?.to_string()]);
    }
    println!(
        "\n| index open: time (bytes written) | pattern | Tequyla-TX | ratio |\n| --- | --- | --- | --- |"
    );
    for twins in TWINS {
        let pattern = measure::repeated(|| written(&index, twins.pattern))?;
        let twin = measure::repeated(|| written(&index, (Language::Tequyla, twins.tequyla)))?;
        row(&[
            twins.label,
            &pattern.to_string(),
            &twin.to_string(),
            &format!("{:.1}", pattern.seconds / twin.seconds),
        ]);
    }
    Ok(())
}

fn processes(corpus: &Corpus) -> Result<()> {
    println!("\n| the binary | result |\n| --- | --- |");
    let (ours, ripgrep) = (corpus.new_process("caesarum")?, corpus.ripgrep("caesarum")?);
    row(&["`caesarum`, total and 20 lines, as a new process", &ours.to_string()]);
    row(&[
        "The same by ripgrep, which counts lines",
        &format!("{ripgrep}, {:.0} times ours", ripgrep.seconds / ours.seconds),
    ]);
    let (all, heap) = corpus.every_match("the")?;
    row(&[
        "Every `the` as JSON Lines",
        &format!(
            "{all}: {},000 a second, in {} of heap",
            indicatif::HumanCount((all.results as f64 / all.seconds / 1e3).round() as u64),
            megabytes(heap)
        ),
    ]);
    row(&["The server, 32 clients asking for 20 lines of 8 words in turn", &load::run(corpus)?]);
    row(&["`love`, total and 20 lines, with a cold page cache", &time(corpus.cold("love")?)]);
    let (size, seconds) = corpus.edit_and_update()?;
    row(&[&format!("Update after a file of {} is edited", megabytes(size)), &time(seconds)]);
    Ok(())
}

fn ten_times(corpus: &Corpus, once: &Corpus) -> Result<()> {
    // A machine's speed drifts over minutes, so the small build is timed again on both sides.
    let [before, build, after] = [once.build()?, corpus.build()?, once.build()?];
    let ratio = build.seconds / before.seconds.midpoint(after.seconds);
    let peak = megabytes(build.peak_bytes);
    row(&[
        "Ten times the corpus: build",
        &format!("{}, {ratio:.1} times as long, at a peak of {peak}", time(build.seconds)),
    ]);
    let index = corpus.open()?;
    for search in &SEARCHES[2..4] {
        row(&[
            &format!("Ten times the corpus: count of {}", search.label),
            &measure::repeated(|| search.count(&index))?.to_string(),
        ]);
    }
    Ok(())
}
