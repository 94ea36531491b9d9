//! Tequyla beside BaseX, SQLite FTS5, ripgrep and an earlier release, in one run. It prints Markdown.
//!
//! `cargo bench --bench peers -- --help` lists the options, and `docs/performance.md` gives the method.

mod basex;
mod builds;
mod hard_inputs;
mod index_open;
mod load;
mod measure;
mod options;
mod ours;
mod processes;
mod questions;
mod report;
mod scale;
mod searches;
mod server;
mod sqlite;
mod tokens;

use anyhow::Result;

use options::{Options, Part};
use ours::Corpus;
use report::megabytes;

fn main() -> Result<()> {
    let options = Options::read();
    let scratch = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let scratch = scratch.path();
    let corpus = Corpus::stage(&options.folders, 1, &scratch.join("once"))?;
    let released = options.released.as_deref();
    let sides = corpus.beside(released);
    let peers = (!options.alone).then_some(scratch);

    println!("{} of XML; {} cores", megabytes(corpus.size), std::thread::available_parallelism()?);
    for part in options.parts() {
        match part {
            Part::Builds => builds::compare(&sides, peers)?,
            Part::Open => index_open::searches(&corpus, peers)?,
            Part::Analyses => index_open::analyses(&corpus)?,
            Part::Twins => index_open::twins(&corpus)?,
            Part::Questions => questions::compare(&corpus, peers)?,
            Part::Processes => processes::warm(&corpus)?,
            Part::Cold => processes::cold(&sides)?,
            Part::Server => load::compare(&sides)?,
            Part::Large => scale::one_file(&corpus, options.large, scratch)?,
            Part::Hard => hard_inputs::compare(&options, scratch)?,
            Part::Tokens => tokens::compare(&options.tokens, scratch)?,
            Part::Ten => scale::ten_times(&corpus, &options.folders, scratch)?,
            Part::Update => processes::update(&corpus)?,
        }
    }
    Ok(())
}
