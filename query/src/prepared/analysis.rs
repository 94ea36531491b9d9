//! Dispersion, collocates and ranking, for a search as a user states it.

use std::cmp::Reverse;

use foldhash::HashSet;
use serde::Serialize;
use tequyla_index::stop;
use tequyla_index::{Collocate, Index, Measure, Snippet};

use super::key::Key;
use super::matching::MAIN_READING_ONLY;
use super::token_key::token_attribute;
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

/// Which collocates are wanted: the `most` best of those that stand `least` times or more within `window` of a match.
pub(crate) struct Collocation<'a> {
    /// The token attribute whose values are listed. Without one, words are.
    pub attribute: Option<&'a str>,
    pub window: usize,
    pub measure: Measure,
    pub least: u64,
    pub most: usize,
    pub stop_words: &'a StopWords,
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
            cqp: false,
            lemma: false,
            ..self.matching.clone()
        };
        StatedSearch { pattern: "?*".to_owned(), matching, ..self.clone() }
    }

    /// With an empty pattern, every token is a match. Fails if the count asks what tokens cannot tell.
    pub(super) fn or_every_token(&self, keys: &[Key]) -> Result<Self> {
        if !self.pattern.is_empty() {
            return Ok(self.clone());
        }
        let own = &self.matching;
        let refusal = |what: &str| Diagnostic::new(format!("a list of all the tokens {what}"));
        if own.names_other_reading() || keys.iter().any(|key| matches!(key, Key::Reading)) {
            return Err(refusal("takes no reading").hint(MAIN_READING_ONLY).into());
        }
        if own.case_sensitive && keys.iter().any(|key| matches!(key, Key::Form)) {
            return Err(refusal("ignores the case of forms")
                .hint("the key `word` keeps it")
                .into());
        }
        if own.ignore_accents || own.same.is_some() {
            return Err(refusal("tells all letters and accents apart").into());
        }
        let matching = Matching { cqp: true, lemma: false, ..own.clone() };
        Ok(StatedSearch { pattern: "[]".to_owned(), matching, ..self.clone() })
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

    /// The best of the words, or of the values of a token attribute, that stand near the matches.
    pub fn collocates(&self, index: &Index, wanted: &Collocation) -> Result<Table<Collocate>> {
        let &Collocation { attribute, window, measure, least, most, stop_words } = wanted;
        self.limits.enforce(|| {
            if !(1..=MAX_WINDOW).contains(&window) {
                return Err(Diagnostic::new(format!(
                    "a window is 1 to {MAX_WINDOW} words on each side, not {window}"
                ))
                .into());
            }
            let prepared = self.unsampled().prepare(index)?;
            let stop_words = stop_words.folded(&prepared)?;
            let attribute =
                attribute.map(|name| token_attribute(index, name.trim())).transpose()?;
            if attribute.is_some() && self.matching.names_other_reading() {
                let mistake = Diagnostic::conflict("by", "reading");
                return Err(mistake.hint(MAIN_READING_ONLY).into());
            }
            let mut sampled: Option<HashSet<String>> = None;
            if self.matching.sample.is_some() {
                let sample = self.clone().prepare(index)?.search;
                sampled = Some(match attribute {
                    None => sample.neighbours(window).into_iter().collect(),
                    Some(name) => {
                        let tokens = sample.token_neighbours(window);
                        tokens.iter().map(|token| token.attribute(name).to_owned()).collect()
                    }
                });
            }
            let is_sampled = |word: &str| sampled.as_ref().is_none_or(|words| words.contains(word));
            let search = &prepared.search;
            let rows = match attribute {
                None => search.collocates_among(window, measure, least, most, |folded| {
                    !stop_words.contains(folded) && is_sampled(folded)
                }),
                Some(name) => {
                    search.token_collocates(name, window, measure, least, most, |value| {
                        !stop_words.contains(&search.fold(value)) && is_sampled(value)
                    })
                }
            };
            prepared.table(rows?, prepared.count()? as usize)
        })
    }

    /// A search for each different word of the pattern, as a whole word. A token query stays in one piece.
    pub fn prepare_words<'i>(&self, index: &'i Index) -> Result<Vec<PreparedSearch<'i>>> {
        if self.matching.cqp {
            return Ok(vec![self.clone().prepare(index)?]);
        }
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
