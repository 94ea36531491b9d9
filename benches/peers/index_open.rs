//! The tables of what is asked of an index that is open already.

use std::path::Path;

use anyhow::Result;
use tequyla_query::Language;

use crate::measure::{Answer, repeated};
use crate::ours::Corpus;
use crate::report::{beside, ratio, row, table};
use crate::searches::{ANALYSES, SEARCHES, TWINS, written};
use crate::{basex, sqlite};

pub fn searches(corpus: &Corpus, peers: Option<&Path>) -> Result<()> {
    let index = corpus.open()?;
    if let Some(scratch) = peers {
        basex::build_if_missing(scratch, &corpus.folder)?;
        sqlite::build_if_missing(scratch, &index)?;
    }
    for (answer, heading) in [
        (Answer::Count, "count: time (results)"),
        (Answer::FirstLines, "total and 20 lines: time (results)"),
    ] {
        table(&[heading, "Tequyla", "BaseX", "over ours", "FTS5", "over ours"]);
        let basex = match peers {
            Some(scratch) => basex::run(scratch, &SEARCHES.map(|search| search.basex), answer)?,
            None => Vec::new(),
        };
        for (number, search) in SEARCHES.iter().enumerate() {
            let ours = match answer {
                Answer::Count => repeated(|| search.count(&index))?,
                Answer::FirstLines => repeated(|| search.first_lines(&index))?,
            };
            let fts = peers
                .zip(search.fts)
                .map(|(scratch, (table, phrase))| sqlite::run(scratch, table, phrase, answer))
                .transpose()?;
            row(&[
                search.label,
                &ours.to_string(),
                &beside(basex.get(number).and_then(Option::as_ref), &ours),
                &beside(fts.as_ref(), &ours),
            ]);
        }
    }
    Ok(())
}

pub fn analyses(corpus: &Corpus) -> Result<()> {
    let index = corpus.open()?;
    table(&["index open", "time (results)"]);
    for (label, analysis) in ANALYSES {
        row(&[label, &repeated(|| analysis(&index))?.to_string()]);
    }
    Ok(())
}

pub fn twins(corpus: &Corpus) -> Result<()> {
    let index = corpus.open()?;
    table(&["index open: time (bytes written)", "pattern", "Tequyla-TX", "ratio"]);
    for twins in TWINS {
        let pattern = repeated(|| written(&index, twins.pattern))?;
        let twin = repeated(|| written(&index, (Language::Tequyla, twins.tequyla)))?;
        row(&[
            twins.label,
            &pattern.to_string(),
            &twin.to_string(),
            &ratio(pattern.seconds, twin.seconds),
        ]);
    }
    Ok(())
}
