//! The tables of how a build grows with ten times the input, as one file and as many.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use tequyla_index::Index;
use tequyla_query::QueryRequest;

use crate::measure::repeated;
use crate::ours::Corpus;
use crate::report::{bulk, megabytes, ratio, row, table, time};
use crate::searches::WORDS_AND_PHRASES;

pub fn one_file(corpus: &Corpus, large_megabytes: f64, scratch: &Path) -> Result<()> {
    let (index, base) = (corpus.open()?, scratch.join("one-file"));
    let joined = |name: &str, megabytes: f64| {
        Corpus::of_one_file(&base.join(name), |out| join(&index, (megabytes * 1e6) as usize, out))
    };
    let (small, large) =
        (joined("small", large_megabytes / 10.0)?, joined("large", large_megabytes)?);
    compare("one file", &small, &large)?;
    Ok(fs::remove_dir_all(base)?)
}

pub fn ten_times(corpus: &Corpus, folders: &[PathBuf], scratch: &Path) -> Result<()> {
    let base = scratch.join("ten");
    let ten = Corpus::stage(folders, 10, &base)?;
    compare("the corpus and ten times it", corpus, &ten)?;
    let (few, many) = (corpus.open()?.documents().count(), ten.open()?.documents().count());
    ensure!(many == 10 * few, "ten copies of {few} documents were indexed as {many}");
    Ok(fs::remove_dir_all(base)?)
}

/// Writes documents into one `teiCorpus` until no more fit. They are shuffled, so that a small
/// file has about the same mix as a large one, and repeated only when all have been used.
fn join(index: &Index, size: usize, out: &mut dyn Write) -> Result<()> {
    let query = QueryRequest::new("/*").prepare(index)?;
    let mut roots = query.items()?;
    fastrand::Rng::with_seed(1).shuffle(&mut roots);
    let (mut reader, mut document, mut room) = (index.reader(), Vec::new(), size);
    out.write_all(br#"<teiCorpus xmlns="http://www.tei-c.org/ns/1.0">"#)?;
    loop {
        let room_before = room;
        for root in &roots {
            document.clear();
            root.write(&mut reader, false, &mut document)?;
            if document.len() <= room {
                out.write_all(&document)?;
                room -= document.len();
            }
        }
        if room == room_before {
            break;
        }
    }
    ensure!(room < size, "no document fits in a file of {size} bytes");
    Ok(out.write_all(b"</teiCorpus>")?)
}

fn compare(heading: &str, small: &Corpus, large: &Corpus) -> Result<()> {
    // A machine's speed drifts over minutes, so the small build is timed on both sides.
    let [mut before, build, after] = [small.build()?, large.build()?, small.build()?];
    before.seconds = before.seconds.midpoint(after.seconds);
    before.peak_bytes = before.peak_bytes.max(after.peak_bytes);
    table(&[heading, "build", "over the smaller", "peak memory", "size over the XML"]);
    for (corpus, run) in [(small, &before), (large, &build)] {
        row(&[
            &megabytes(corpus.size),
            &time(run.seconds),
            &ratio(run.seconds, before.seconds),
            &megabytes(run.peak_bytes),
            &bulk(run.size, corpus.size),
        ]);
    }
    let indexes = [small.open()?, large.open()?];
    table(&["count: time (results)", &megabytes(small.size), &megabytes(large.size)]);
    for search in &WORDS_AND_PHRASES {
        let [few, many] = indexes.each_ref().map(|index| repeated(|| search.count(index)));
        row(&[search.label, &few?.to_string(), &many?.to_string()]);
    }
    Ok(())
}
