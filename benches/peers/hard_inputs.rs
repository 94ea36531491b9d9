//! The table of text with few repeated words, which is the worst case for an index of words.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use tequyla_index::Index;
use tequyla_query::SearchRequest;

use crate::measure::{BUILDS, in_turn, median, repeated};
use crate::options::Options;
use crate::ours::Corpus;
use crate::report::{bulk, megabytes, ratio, row, table, time};
use crate::server::{Server, one_client};

pub fn compare(options: &Options, scratch: &Path) -> Result<()> {
    table(&[
        "few repeated words",
        "side",
        "build",
        "over ours",
        "peak memory",
        "size over the XML",
        "count, index open",
        "total and 20 lines, by the server",
        "over ours",
    ]);
    let released = options.released.as_deref();
    for (number, folder) in options.also.iter().enumerate() {
        let base = scratch.join(format!("also-{number}"));
        let corpus = Corpus::stage(std::slice::from_ref(folder), 1, &base)?;
        rows(&folder.file_name().unwrap_or_default().to_string_lossy(), &corpus.beside(released))?;
    }
    let letters = (options.long_word * 1e6) as usize;
    let corpus = Corpus::of_one_file(&scratch.join("long-word"), |out| long_word(letters, out))?;
    rows("One word", &corpus.beside(released))
}

fn long_word(letters: usize, out: &mut dyn Write) -> Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let word: String = (0..letters).map(|_| random.lowercase()).collect();
    Ok(write!(out, "<TEI><text><body><p>{word}</p></body></text></TEI>")?)
}

fn rows(name: &str, sides: &[Corpus]) -> Result<()> {
    let builds = in_turn(BUILDS, sides, Corpus::build)?;
    let builds = Vec::from_iter(builds.into_iter().map(|runs| median(runs, |run| run.seconds)));
    let index = sides[0].open()?;
    let pattern = commonest_pair(&index).with_context(|| format!("{name} has no words"))?;
    let count = repeated(|| Ok(SearchRequest::new(&pattern).prepare(&index)?.count()?))?;
    let served = one_client(&Server::start_all(sides)?, &pattern, false)?;
    for (number, side) in sides.iter().enumerate() {
        let build = &builds[number];
        row(&[
            &format!("{name}, {}, `{pattern}`", megabytes(side.size)),
            side.name,
            &time(build.seconds),
            &ratio(build.seconds, builds[0].seconds),
            &megabytes(build.peak_bytes),
            &bulk(build.size, side.size),
            // Only our own library is linked into this program.
            &if number == 0 { count.to_string() } else { String::new() },
            &served[number].to_string(),
            &ratio(served[number].seconds, served[0].seconds),
        ]);
    }
    Ok(())
}

/// A substring that has many matches, whatever the script.
fn commonest_pair(index: &Index) -> Option<String> {
    let mut counts = BTreeMap::<[char; 2], u64>::new();
    for context in index.documents().flat_map(|document| document.root().textof()) {
        for pair in context.chars().zip(context.chars().skip(1)) {
            if pair.0.is_alphabetic() && pair.1.is_alphabetic() {
                *counts.entry(pair.into()).or_default() += 1;
            }
        }
    }
    counts.into_iter().max_by_key(|(_, count)| *count).map(|(pair, _)| String::from_iter(pair))
}
