//! The table of builds.

use std::path::Path;

use anyhow::Result;

use crate::measure::{BUILDS, Run, in_turn, median};
use crate::ours::Corpus;
use crate::report::{bulk, megabytes, ratio, row, table, time};
use crate::{basex, sqlite};

type Build<'a> = Box<dyn Fn() -> Result<Run> + 'a>;

pub fn compare(sides: &[Corpus], peers: Option<&Path>) -> Result<()> {
    let corpus = &sides[0];
    let mut builds: Vec<(&str, Build)> = vec![(corpus.name, Box::new(|| corpus.build()))];
    if let Some(scratch) = peers {
        sqlite::extract(scratch, &corpus.open()?)?;
        builds.push(("BaseX", Box::new(|| basex::build(scratch, &corpus.folder))));
        builds.push((
            "FTS5 words, from our text",
            Box::new(|| sqlite::build(scratch, sqlite::WORDS)),
        ));
    }
    let runs = in_turn(BUILDS, &builds, |(_, build)| build())?;
    let medians = Vec::from_iter(runs.into_iter().map(|runs| median(runs, |run| run.seconds)));

    table(&["build", "time", "over ours", "peak memory", "size", "over the XML", "ours over it"]);
    let ours = &medians[0];
    let show = |name: &str, run: &Run| {
        row(&[
            name,
            &time(run.seconds),
            &ratio(run.seconds, ours.seconds),
            &megabytes(run.peak_bytes),
            &megabytes(run.size),
            &bulk(run.size, corpus.size),
            &bulk(ours.size, run.size),
        ]);
    };
    for ((name, _), run) in builds.iter().zip(&medians) {
        show(name, run);
    }
    if let Some(scratch) = peers {
        let run = sqlite::build(scratch, sqlite::TRIGRAMS)?;
        show("FTS5 trigrams, from our text (one build)", &run);
    }
    if let Some(released) = sides.get(1) {
        show("The earlier release (one build)", &released.build()?);
    }

    let index = corpus.open()?;
    let parts = index.stats().parts.into_iter().filter(|(_, size)| *size >= 500_000);
    let parts = Vec::from_iter(parts.map(|(part, size)| format!("{part} {}", megabytes(size))));
    println!("\nOur parts: {}.", parts.join(", "));
    Ok(())
}
