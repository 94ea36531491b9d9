//! Concordance lines: a match between its neighbours, as a reader sees them.

use std::ops::Range;

use serde::Serialize;

use super::pieces::Pieces;
use super::reader::into_string;
use super::{Document, MatchPoint, Reader};
use crate::offset::{ContentOffset, Span};

use crate::text::words::is_continuation;
use crate::{Hit, Result};

/// A match in its context. The text has its punctuation, no markup, and none of the notes that the context jumps over.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Line<'i> {
    /// Where the match stands in its source file.
    #[serde(flatten)]
    pub point: MatchPoint<'i>,
    /// The path of the element in which it starts.
    pub path: String,
    /// The title, then the division, line and page that the markup gives.
    pub citation: String,
    /// The text's title, with which the citation starts.
    #[serde(skip)]
    pub title: &'i str,
    /// The text before it.
    pub left: String,
    /// The match itself.
    #[serde(rename = "match")]
    pub matched: String,
    /// The text after it.
    pub right: String,
    /// The local name of the header, note, stage direction or other such element that it is in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<&'i str>,
    /// The reading that has it, unless that is the main text: `source`, a level of transcription, or sigla with spaces between them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reading: Option<String>,
    /// The match that it was found near, in a search for two.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub near: Option<Near>,
}

/// Where a second match stands in a [`Line`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Near {
    /// The text that holds it.
    pub side: Side,
    /// Its characters in that text, from zero. They are empty if the text stops short of it.
    pub characters: Range<usize>,
    /// The source position of its first character.
    pub start: u32,
    /// That of its last.
    pub end: u32,
}

/// Beside a match, so many more bytes are read than its characters need, for runs of white space.
const SPARE_BYTES: u32 = 24;

impl<'i> Reader<'i> {
    /// The concordance line of a hit, with up to `width` characters of its context on each side.
    pub fn line(&mut self, hit: &Hit<'i>, width: usize) -> Result<Line<'i>> {
        let document = hit.document;
        // Where only the companion needs another reading, the line shows that one.
        let shown = hit
            .near
            .as_deref()
            .filter(|other| hit.via().is_none() && other.via().is_some())
            .unwrap_or(hit);
        let pieces = Pieces::around(shown, &mut self.hints.context);
        let whole = pieces.content();
        let left = self.side(&pieces, whole.start..hit.content.start, Side::Left, width)?;
        let right = self.side(&pieces, hit.content.end..whole.end, Side::Right, width)?;
        let near = hit
            .near
            .as_deref()
            .map(|other| self.near(&pieces, hit, other, &left, &right))
            .transpose()?;
        let labelled = std::iter::once(hit)
            .chain(hit.near.as_deref())
            .find(|hit| hit.readings().next().is_some());
        let title = hit.text().title();
        Ok(Line {
            near,
            point: self.match_point(hit)?,
            path: self.paths.path(hit.element_near(&mut self.hints.element)).to_owned(),
            citation: document.citation_under(title, hit.content.start, &mut self.hints.citation),
            title,
            left,
            matched: self.shown_text(&pieces, hit.content.clone(), false)?,
            right,
            note: pieces.label(),
            reading: labelled.map(|hit| Vec::from_iter(hit.readings()).join(" ")),
        })
    }

    /// The lines of hits in any order. They are read in document order, which puts each page together once.
    pub fn lines(&mut self, hits: &[Hit<'i>], width: usize) -> Result<Vec<Line<'i>>> {
        let mut places: Vec<usize> = (0..hits.len()).collect();
        places.sort_by_key(|&place| &hits[place]);
        let mut lines = vec![None; hits.len()];
        for place in places {
            lines[place] = Some(self.line(&hits[place], width)?);
        }
        Ok(lines.into_iter().flatten().collect())
    }

    fn near(
        &mut self,
        pieces: &Pieces<'i>,
        hit: &Hit<'i>,
        other: &Hit<'i>,
        left: &str,
        right: &str,
    ) -> Result<Near> {
        let between =
            hit.content.end.min(other.content.end)..hit.content.start.max(other.content.start);
        let gap = self.shown_text(pieces, between, true)?.chars().count();
        let (far_end, point) = (gap + self.text(other)?.chars().count(), self.match_point(other)?);
        let (left, right) = (left.chars().count(), right.chars().count());
        let (side, characters) = if other < hit {
            (Side::Left, left.saturating_sub(far_end)..left.saturating_sub(gap))
        } else {
            (Side::Right, gap.min(right)..far_end.min(right))
        };
        Ok(Near { side, characters, start: point.start, end: point.end })
    }

    /// The text of a hit as a reader sees it.
    pub fn text(&mut self, hit: &Hit<'i>) -> Result<String> {
        self.shown_text(&Pieces::around(hit, &mut 0), hit.content.clone(), false)
    }

    pub(super) fn side(
        &mut self,
        pieces: &Pieces<'i>,
        all: Range<ContentOffset>,
        side: Side,
        width: usize,
    ) -> Result<String> {
        // How many bytes give enough characters is not known beforehand, so read more until they do.
        let bytes_each = if self.hints.has_long_letters { 2 } else { 1 };
        let mut reach = u32::try_from(width)
            .unwrap_or(u32::MAX)
            .saturating_mul(bytes_each)
            .saturating_add(SPARE_BYTES);
        loop {
            let whole = reach >= all.len();
            let range = match side {
                _ if whole => all.clone(),
                Side::Left => all.end - reach..all.end,
                Side::Right => all.start..all.start + reach,
            };
            let mut text = self.shown_text(pieces, range, true)?;
            if side.cut(&mut text, width) {
                self.hints.has_long_letters = text.len() > width.saturating_add(width / 4);
                return Ok(text);
            }
            if whole {
                if side == Side::Right {
                    text.truncate(text.trim_end().len());
                }
                return Ok(text);
            }
            reach = reach.saturating_mul(3);
        }
    }

    /// Markup such as `<w>fields</w><pc>.</pc>` divides the two, but no reader expects a space there.
    fn starts_with_closing_mark(
        &mut self,
        document: Document<'i>,
        piece: Range<ContentOffset>,
    ) -> Result<bool> {
        let mut closes = false;
        let first = piece.start..piece.end.min(piece.start + 1);
        self.visit(document, first, |byte| {
            closes = byte.iter().any(|it| b".,;:!?)]".contains(it))
        })?;
        Ok(closes)
    }

    /// The part of a context that lies in a range of content, with its white space collapsed.
    /// `edges` takes in a space that markup puts at either end.
    pub(super) fn shown_text(
        &mut self,
        pieces: &Pieces<'i>,
        range: Range<ContentOffset>,
        edges: bool,
    ) -> Result<String> {
        let mut bytes = Vec::with_capacity(range.len().min(4096) as usize + 2);
        for piece in pieces.from(range.start) {
            let Range { start, end } = piece.content;
            let spaced_here = if edges {
                range.start <= start && start <= range.end
            } else {
                range.start < start && start < range.end
            };
            if piece.spaced
                && spaced_here
                && !self.starts_with_closing_mark(pieces.document, start..end)?
            {
                push_collapsed(&mut bytes, b" ");
            }
            if start >= range.end {
                break;
            }
            self.visit(pieces.document, start.max(range.start)..end.min(range.end), |part| {
                push_collapsed(&mut bytes, part)
            })?;
        }
        // The range may cut through a character at either end.
        bytes.drain(..bytes.iter().take_while(|&&byte| is_continuation(byte)).count());
        if let Some(last) = bytes.iter().rposition(|&byte| !is_continuation(byte))
            && bytes[last].leading_ones() as usize > bytes.len() - last
        {
            bytes.truncate(last);
        }
        Ok(into_string(bytes))
    }
}

fn push_collapsed(out: &mut Vec<u8>, part: &[u8]) {
    const BLOCK: usize = 16;
    let mut rest = part;
    while let Some(&first) = rest.first() {
        // A block with no two spaces in a row is copied whole. The test has no branch, so it takes many bytes at once.
        let has_run = |block: &[u8; BLOCK + 1]| {
            (0..BLOCK).fold(false, |any, at| any | (block[at].max(block[at + 1]) <= b' '))
        };
        if first <= b' ' && out.last() == Some(&b' ') {
            rest = &rest[rest.iter().take_while(|&&byte| byte <= b' ').count()..];
        } else if let Some(block) = rest.first_chunk().filter(|block| !has_run(block)) {
            out.extend_from_slice(&std::array::from_fn::<_, BLOCK, _>(|at| block[at].max(b' ')));
            rest = &rest[BLOCK..];
        } else {
            let len = rest
                .windows(2)
                .position(|pair| pair[0].max(pair[1]) <= b' ')
                .map_or(rest.len(), |at| at + 1);
            out.extend(rest[..len].iter().map(|&byte| byte.max(b' ')));
            rest = &rest[len..];
        }
    }
}

/// A side of a match.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// Before it.
    Left,
    /// After it.
    Right,
}

/// A word cut at the far end is left out, unless it is longer than this many bytes: some scripts have no spaces.
const MAX_CUT_WORD: usize = 30;

impl Side {
    /// Keeps the `width` characters next to the match. Returns whether there were more.
    fn cut(self, text: &mut String, width: usize) -> bool {
        if text.len() <= width {
            return false;
        }
        let is_ascii = text.is_ascii();
        let plain = |at: usize| is_ascii.then(|| (at, text.as_bytes()[at] as char));
        match self {
            Side::Left => {
                let first_out =
                    plain(text.len() - width - 1).or_else(|| text.char_indices().nth_back(width));
                let Some((at, c)) = first_out else { return false };
                let word_end =
                    text[at..].bytes().take(MAX_CUT_WORD + 1).position(|byte| byte == b' ');
                text.drain(..at + word_end.map_or(c.len_utf8(), |len| len + 1));
            }
            Side::Right => {
                let Some((at, c)) = plain(width).or_else(|| text.char_indices().nth(width)) else {
                    return false;
                };
                let word_start = text[..at + c.len_utf8()]
                    .bytes()
                    .rposition(|byte| byte == b' ')
                    .filter(|&start| at - start <= MAX_CUT_WORD);
                text.truncate(word_start.unwrap_or(at));
            }
        }
        true
    }
}
