//! Passages set as running text under their citations.

use std::io::Write;

use anyhow::Result;
use tequyla_index::Passage;

use super::{Paint, columns, width};

const MAX_MEASURE: usize = 100;

pub fn write_passages<'i>(
    out: &mut impl Write,
    passages: impl Iterator<Item = tequyla_index::Result<Passage<'i>>>,
) -> Result<()> {
    let paint = Paint::on(&std::io::stdout());
    let measure = columns().map_or(usize::MAX, |columns| columns.min(MAX_MEASURE));
    let mut cited = None;
    for passage in passages {
        let Passage { citation, note, text, marked, .. } = passage?;
        if cited.as_ref() != Some(&citation) {
            let space = if cited.is_some() { "\n" } else { "" };
            writeln!(out, "{space}{}", paint.with(Paint::LABEL, &width::printable(&citation)))?;
            cited = Some(citation);
        }
        let note = note.map(|note| format!("[{note}] ")).unwrap_or_default();
        write!(out, "  {}", paint.with(Paint::NOTE, &note))?;
        let (mut column, mut start) = (2 + width::of(&note), 0);
        for word in text.split_inclusive(' ') {
            if column > 2 && column + width::of(word) > measure {
                write!(out, "\n  ")?;
                column = 2;
            }
            let [from, to] =
                [marked.start, marked.end].map(|at| at.saturating_sub(start).min(word.len()));
            let [before, within, after] =
                [&word[..from], &word[from..to], &word[to..]].map(width::printable);
            write!(out, "{before}{}{after}", paint.with(Paint::MATCH, &within))?;
            (column, start) = (column + width::of(word), start + word.len());
        }
        writeln!(out)?;
    }
    Ok(())
}
