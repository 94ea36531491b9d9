//! Passages set as running text under their citations.

use std::io::Write;
use std::ops::Range;

use anyhow::Result;
use tequyla_query::answer::{Passage, RankedPassage};

use super::{Paint, columns, label, width};

const MAX_MEASURE: usize = 100;

pub fn write_passages(out: &mut impl Write, passages: &[Passage]) -> Result<()> {
    let paint = Paint::on(&std::io::stdout());
    let mut cited = None;
    for Passage { citation, note, text, marked, .. } in passages {
        if cited != Some(citation) {
            let space = if cited.is_some() { "\n" } else { "" };
            writeln!(out, "{space}{}", paint.with(Paint::LABEL, &width::printable(citation)))?;
            cited = Some(citation);
        }
        write_text(out, paint, label(note.as_deref(), None), text, std::slice::from_ref(marked))?;
    }
    Ok(())
}

pub fn write_ranked(mut out: impl Write, passages: &[RankedPassage]) -> Result<()> {
    let paint = Paint::on(&std::io::stdout());
    for (place, RankedPassage { score, citation, note, reading, text, highlights, .. }) in
        passages.iter().enumerate()
    {
        let space = if place > 0 { "\n" } else { "" };
        writeln!(
            out,
            "{space}{}  ({score:.2})",
            paint.with(Paint::LABEL, &width::printable(citation))
        )?;
        write_text(&mut out, paint, label(note.as_deref(), reading.as_deref()), text, highlights)?;
    }
    Ok(out.flush()?)
}

/// `marked` counts characters.
fn write_text(
    out: &mut impl Write,
    paint: Paint,
    label: Option<String>,
    text: &str,
    marked: &[Range<usize>],
) -> Result<()> {
    let measure = columns().map_or(usize::MAX, |columns| columns.min(MAX_MEASURE));
    let note = label.map(|label| format!("{label} ")).unwrap_or_default();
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
