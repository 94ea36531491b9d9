//! A passage around several matches, with its long stretches between them cut.

use std::ops::Range;

use serde::Serialize;

use super::pieces::Pieces;
use super::{MatchPoint, Reader, Side};
use crate::offset::Span;
use crate::{Hit, Result};

/// The characters kept on each side of a cut.
const KEPT: usize = 120;
/// A stretch of up to so many bytes is shown whole.
const MAX_STRETCH: u32 = 6 * KEPT as u32;
/// The text ends after so many matches.
const MAX_SHOWN: usize = 20;

/// The text of one context as a reader sees it, with some matches marked.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Snippet<'i> {
    /// The document's name.
    pub document: &'i str,
    /// The citation of the first match.
    pub citation: String,
    /// The local name of the `jump` element that it is in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<&'i str>,
    /// The reading that `text` follows, as in a [`Line`](crate::Line).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reading: Option<String>,
    /// With `…` where something is left out.
    pub text: String,
    /// The characters of `text`, from zero, that show each of the first matches.
    pub highlights: Vec<Range<usize>>,
    /// All the matches.
    pub matches: Vec<MatchPoint<'i>>,
}

impl<'i> Reader<'i> {
    /// `None` if there is no hit. They are in order, share a context, and do not overlap.
    pub fn snippet(&mut self, hits: &[Hit<'i>]) -> Result<Option<Snippet<'i>>> {
        let Some(first) = hits.first() else { return Ok(None) };
        // One text can show only one reading, and of the hits only those that it has.
        let shown = hits.iter().find(|hit| hit.via().is_some()).unwrap_or(first);
        let pieces = Pieces::around(shown, &mut 0);
        let (document, whole) = (first.document, pieces.content());
        let mut in_text = Vec::from_iter(
            hits.iter()
                .filter(|hit| pieces.has(hit.content.start) && pieces.has(hit.content.end - 1)),
        );
        in_text.dedup_by(|later, earlier| later.content.start < earlier.content.end);
        let (mut text, mut highlights, mut done) = (String::new(), Vec::new(), whole.start);
        for hit in in_text.into_iter().take(MAX_SHOWN).map(Some).chain([None]) {
            let stretch = done..hit.map_or(whole.end, |hit| hit.content.start).max(done);
            if stretch.len() <= MAX_STRETCH {
                text.push_str(&self.shown_text(&pieces, stretch, true)?);
            } else {
                let mut kept = |side, is_wanted| {
                    self.side(&pieces, stretch.clone(), side, if is_wanted { KEPT } else { 0 })
                };
                text.push_str(&format!(
                    "{} … {}",
                    kept(Side::Right, done > whole.start)?,
                    kept(Side::Left, hit.is_some())?
                ));
            }
            text = text.trim_start().to_owned();
            if let Some(hit) = hit {
                let start = text.chars().count();
                text.push_str(&self.shown_text(&pieces, hit.content.clone(), false)?);
                highlights.push(start..text.chars().count());
                done = hit.content.end;
            }
        }
        text.truncate(text.trim_end().len());
        let matches = hits.iter().map(|hit| self.match_point(hit)).collect::<Result<_>>()?;
        Ok(Some(Snippet {
            document: document.name(),
            citation: first.citation(),
            note: pieces.label(),
            reading: shown.readings().next().map(|_| Vec::from_iter(shown.readings()).join(" ")),
            text,
            highlights,
            matches,
        }))
    }
}
