//! Dispersion, collocates and ranking, for a search as a user states it.

use std::cmp::Reverse;

use foldhash::HashSet;
use serde::Serialize;
use tequyla_index::stop;
use tequyla_index::{Collocate, Index, Measure, Snippet};

use super::{Matching, PreparedSearch, StatedSearch, StopWords};
use crate::{Diagnostic, Result};

const MAX_WINDOW: usize = 100;
const MAX_RANKED_WORDS: usize = 64;

/// Where the matches fall in one document.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Dispersion<'i> {
    /// The document's name.
    pub document: &'i str,
    /// Its title.
    pub title: &'i str,
    /// The number of its matches.
    pub count: u64,
    /// How many fall in each of some stretches of equally many words.
    pub bins: Vec<u32>,
}

/// A passage with its BM25 score.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ScoredPassage<'i> {
    /// Higher is better.
    pub score: f32,
    /// Its text and its matches.
    #[serde(flatten)]
    pub snippet: Snippet<'i>,
}

/// Rows, and what looked like a mistake on the way to them.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Table<R> {
    /// The best or the most frequent first.
    pub rows: Vec<R>,
    /// How many rows there are in all; for collocates, how many matches.
    pub total: u64,
    /// The search's warnings.
    pub warnings: Vec<Diagnostic>,
}

impl<R> Table<R> {
    /// The same table with each row in another form.
    pub(crate) fn map<S>(self, convert: impl FnMut(R) -> S) -> Table<S> {
        let rows = self.rows.into_iter().map(convert).collect();
        Table { rows, total: self.total, warnings: self.warnings }
    }

    /// Keeps up to `limit` rows, after the first `offset`.
    pub(crate) fn page(mut self, offset: usize, limit: Option<usize>) -> Self {
        self.rows.drain(..offset.min(self.rows.len()));
        self.rows.truncate(limit.unwrap_or(usize::MAX));
        self
    }
}

impl PreparedSearch<'_> {
    /// Fails if the rows came too late.
    pub(crate) fn table<R>(&self, rows: Vec<R>, total: usize) -> Result<Table<R>> {
        self.deadline.check()?;
        Ok(Table { rows, total: total as u64, warnings: self.warnings().to_vec() })
    }
}

impl StatedSearch {
    /// A sample picks the rows of a table, and all the matches give their figures.
    pub fn unsampled(&self) -> Self {
        let matching = Matching { sample: None, seed: None, ..self.matching.clone() };
        StatedSearch { matching, ..self.clone() }
    }

    /// With an empty pattern, every word is a match.
    pub fn or_every_word(&self) -> Self {
        if !self.pattern.is_empty() {
            return self.clone();
        }
        let matching = Matching {
            word: true,
            literal: false,
            regex: false,
            fuzzy: None,
            stem: None,
            ..self.matching.clone()
        };
        StatedSearch { pattern: "?*".to_owned(), matching, ..self.clone() }
    }

    /// For each document with a match, where they fall, in so many bins.
    pub fn dispersion<'i>(&self, index: &'i Index, bins: usize) -> Result<Table<Dispersion<'i>>> {
        self.limits.enforce(|| {
            let (prepared, bins) = (self.unsampled().prepare(index)?, bins.max(1));
            let mut search = prepared.search.clone();
            if self.matching.sample.is_some() {
                let sample = self.clone().prepare(index)?;
                search = search.documents(sample.search.hits().map(|hit| hit.document()));
            }
            let mut rows: Vec<Dispersion> = Vec::new();
            for hit in search.hits() {
                stop::step();
                let document = hit.document();
                if rows.last().is_none_or(|last| last.document != document.name()) {
                    rows.push(Dispersion {
                        document: document.name(),
                        title: document.title(),
                        count: 0,
                        bins: vec![0; bins],
                    });
                }
                let (row, bin) = (
                    rows.len() - 1,
                    hit.word().saturating_sub(1) as usize * bins
                        / document.last_word().max(1) as usize,
                );
                rows[row].count += 1;
                rows[row].bins[bin.min(bins - 1)] += 1;
            }
            rows.sort_by_key(|row| Reverse(row.count));
            let total = rows.len();
            prepared.table(rows, total)
        })
    }

    /// The `most` best of the words that stand `least` times or more within `window` words of a match.
    pub fn collocates(
        &self,
        index: &Index,
        window: usize,
        measure: Measure,
        least: u64,
        most: usize,
        stop_words: &StopWords,
    ) -> Result<Table<Collocate>> {
        self.limits.enforce(|| {
            if !(1..=MAX_WINDOW).contains(&window) {
                return Err(Diagnostic::new(format!(
                    "a window is 1 to {MAX_WINDOW} words on each side, not {window}"
                ))
                .into());
            }
            let prepared = self.unsampled().prepare(index)?;
            let stop_words = stop_words.folded(&prepared)?;
            let mut sampled = None;
            if self.matching.sample.is_some() {
                sampled = Some(HashSet::from_iter(
                    self.clone().prepare(index)?.search.neighbours(window),
                ));
            }
            let is_listed = |word: &str| {
                !stop_words.contains(word)
                    && sampled.as_ref().is_none_or(|words| words.contains(word))
            };
            prepared.table(
                prepared.search.collocates_among(window, measure, least, most, is_listed)?,
                prepared.count()? as usize,
            )
        })
    }

    /// A search for each different word of the pattern, as a whole word.
    pub fn prepare_words<'i>(&self, index: &'i Index) -> Result<Vec<PreparedSearch<'i>>> {
        self.limits.enforce(|| {
            let is_pattern = |piece: &str| {
                self.matching.regex
                    || (!self.matching.literal && piece.trim_end_matches('?').contains(['?', '*']))
            };
            let pieces = self.pattern.split_whitespace().flat_map(|piece| {
                if is_pattern(piece) { vec![piece.to_owned()] } else { index.words_of(piece) }
            });
            let mut words: Vec<String> = pieces.collect();
            if words.len() > MAX_RANKED_WORDS {
                return Err(Diagnostic::new(format!(
                    "ranking takes at most {MAX_RANKED_WORDS} words"
                ))
                .into());
            }
            let for_word = |pattern: &String| {
                let matching = Matching { word: true, ..self.matching.clone() };
                StatedSearch { pattern: pattern.clone(), matching, ..self.clone() }.prepare(index)
            };
            let first = for_word(words.first().unwrap_or(&self.pattern))?;
            let mut seen = HashSet::default();
            words.retain(|word| {
                seen.insert(if self.matching.regex {
                    word.clone()
                } else {
                    first.search.fold(word)
                })
            });
            [Ok(first)].into_iter().chain(words.iter().skip(1).map(for_word)).collect()
        })
    }

    /// The passages that best answer the words of the pattern, after the first `offset`.
    pub fn rank<'i>(
        &self,
        index: &'i Index,
        offset: usize,
        limit: usize,
    ) -> Result<Table<ScoredPassage<'i>>> {
        self.limits.enforce(|| {
            let words = self.unsampled().prepare_words(index)?;
            let searches: Vec<_> = words.iter().map(|word| word.search.clone()).collect();
            let is_sampled = self.matching.sample.is_some();
            let most = if is_sampled { usize::MAX } else { offset.saturating_add(limit) };
            let (mut best, mut total) = index.rank(&searches, most)?;
            if is_sampled {
                let mut sample = Vec::new();
                for word in self.prepare_words(index)? {
                    sample.extend(word.search.hits());
                }
                sample.sort_by(stop::stepping(Ord::cmp));
                best.retain(|ranked| {
                    ranked.hits.iter().any(|hit| sample.binary_search(hit).is_ok())
                });
                total = best.len();
            }
            let (mut reader, mut rows) = (index.reader(), Vec::new());
            for ranked in best.iter().skip(offset).take(limit) {
                rows.extend(
                    reader
                        .snippet(&ranked.hits)?
                        .map(|snippet| ScoredPassage { score: ranked.score, snippet }),
                );
            }
            words[0].table(rows, total)
        })
    }
}
