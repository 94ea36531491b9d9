//! Passages set as running text under their citations.

use std::io::Write;
use std::ops::Range;

use anyhow::Result;
use tequyla_index::Passage;
use tequyla_query::ScoredPassage;

use super::{Paint, columns, width};

const MAX_MEASURE: usize = 100;

pub fn write_passages<'i>(
    out: &mut impl Write,
    passages: impl Iterator<Item = tequyla_index::Result<Passage<'i>>>,
) -> Result<()> {
    let paint = Paint::on(&std::io::stdout());
    let mut cited = None;
    for passage in passages {
        let Passage { citation, note, text, marked, .. } = passage?;
        if cited.as_ref() != Some(&citation) {
            let space = if cited.is_some() { "\n" } else { "" };
            writeln!(out, "{space}{}", paint.with(Paint::LABEL, &width::printable(&citation)))?;
            cited = Some(citation);
        }
        let characters = |end: usize| text[..end].chars().count();
        let marked = characters(marked.start)..characters(marked.end);
        write_text(out, paint, note, &text, &[marked])?;
    }
    Ok(())
}

pub fn write_ranked(mut out: impl Write, passages: &[ScoredPassage]) -> Result<()> {
    let paint = Paint::on(&std::io::stdout());
    for (place, ScoredPassage { score, snippet, .. }) in passages.iter().enumerate() {
        let space = if place > 0 { "\n" } else { "" };
        writeln!(
            out,
            "{space}{}  ({score:.2})",
            paint.with(Paint::LABEL, &width::printable(&snippet.citation))
        )?;
        write_text(&mut out, paint, snippet.note, &snippet.text, &snippet.highlights)?;
    }
    Ok(out.flush()?)
}

/// `marked` counts characters.
fn write_text(
    out: &mut impl Write,
    paint: Paint,
    note: Option<&str>,
    text: &str,
    marked: &[Range<usize>],
) -> Result<()> {
    let measure = columns().map_or(usize::MAX, |columns| columns.min(MAX_MEASURE));
    let note = note.map(|note| format!("[{note}] ")).unwrap_or_default();
    write!(out, "  {}", paint.with(Paint::NOTE, &note))?;
    let (mut column, mut start) = (2 + width::of(&note), 0);
    for word in text.split_inclusive(' ') {
        if column > 2 && column + width::of(word) > measure {
            write!(out, "\n  ")?;
            column = 2;
        }
        write!(out, "{}", paint.marking(&width::printable(word), start, marked))?;
        (column, start) = (column + width::of(word), start + word.chars().count());
    }
    Ok(writeln!(out)?)
}
