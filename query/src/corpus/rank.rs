//! The passages that best answer some words.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use tequyla_index::{MatchPoint, Order};

use super::handle::Corpus;
use crate::Result;
use crate::prepared::{Matching, ScoredPassage, Table};

/// Asks for the passages that best answer some words.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Rank {
    /// The words.
    pub q: String,
    /// What counts as a match.
    #[serde(flatten)]
    pub matching: Matching,
    /// Gives at most so many passages.
    pub limit: Option<usize>,
    /// Passes over so many first.
    pub offset: usize,
}

impl Rank {
    /// A request with every option off.
    pub fn new(words: impl Into<String>) -> Self {
        Rank { q: words.into(), ..Self::default() }
    }
}

/// A passage with its BM25 score.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RankedPassage {
    /// Higher is better.
    pub score: f32,
    /// The document's name.
    pub document: String,
    /// The citation of the first match.
    pub citation: String,
    /// The local name of the `jump` element that it is in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// The reading that the text follows, unless that is the main text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reading: Option<String>,
    /// Its text, with `…` where something is left out.
    pub text: String,
    /// The characters of `text`, from zero, that show each of the first matches.
    pub highlights: Vec<Range<usize>>,
    /// Where all its matches stand.
    pub matches: Vec<Point>,
}

/// Where a match stands in its source file. The fields are those of a [`Match`](crate::answer::Match).
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
#[allow(missing_docs, reason = "`Match` documents them")]
pub struct Point {
    pub document: String,
    pub start: u32,
    pub end: u32,
    pub word: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    pub line: u32,
    pub column: u32,
}

impl Corpus {
    /// The best passages first.
    pub fn rank(&self, request: &Rank) -> Result<Table<RankedPassage>> {
        let search = self.state(&request.q, &request.matching, Order::Document)?;
        let limit = request.limit.unwrap_or(usize::MAX);
        Ok(self.with_staleness(search.rank(&self.index, request.offset, limit)?.map(owned_passage)))
    }
}

fn owned_passage(ScoredPassage { score, snippet }: ScoredPassage) -> RankedPassage {
    RankedPassage {
        score,
        document: snippet.document.to_owned(),
        citation: snippet.citation,
        note: snippet.note.map(str::to_owned),
        reading: snippet.reading,
        text: snippet.text,
        highlights: snippet.highlights,
        matches: snippet.matches.into_iter().map(owned_point).collect(),
    }
}

fn owned_point(point: MatchPoint) -> Point {
    let MatchPoint { document, start, end, word, file, line, column, .. } = point;
    let file = file.map(str::to_owned);
    Point { document: document.to_owned(), start, end, word, file, line, column }
}
