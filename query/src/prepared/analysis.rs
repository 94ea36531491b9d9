//! Frequencies, dispersion, collocates and ranking, for a search as a user states it.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use foldhash::HashMap;
use serde::Serialize;
use tequyla_index::{Collocate, Element, Index, Measure, Snippet};

use super::key::{Key, PathKey};
use super::scope;
use super::{Matching, PreparedSearch, StatedSearch};
use crate::{Diagnostic, Result};

const MAX_WINDOW: usize = 100;
const MAX_RANKED_WORDS: usize = 64;

/// How often the matches have one value of a key.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Frequency {
    /// Empty for the matches that have none.
    pub key: String,
    /// The number of matches.
    pub count: u64,
    /// The count for each million of `words`.
    pub per_million: f64,
    /// The words searched that have this value, where that can be told, and otherwise all the words searched.
    pub words: u64,
}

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
    /// An interrupted search gives no table, since its rows would be wrong.
    fn table<R>(&self, rows: Vec<R>, total: usize) -> Result<Table<R>> {
        self.deadline.check().map(|()| Table {
            rows,
            total: total as u64,
            warnings: self.warnings().to_vec(),
        })
    }
}

impl StatedSearch {
    /// The matches counted by `form`, `document`, `author`, `title`, `date`, or a path from the match
    /// such as `ancestor::sp/@who`. With an empty pattern, every word is a match.
    pub fn frequencies(&self, index: &Index, key: &str) -> Result<Table<Frequency>> {
        let is_plain = !self.matching.picks_among_matches();
        let stated = if self.pattern.is_empty() { self.for_every_word() } else { self.clone() };
        let prepared = stated.prepare(index)?;
        let (search, counts_words) = (&prepared.search, self.pattern.is_empty() && is_plain);
        let all_words = || index.documents().map(|document| search.words_in(document)).sum();
        let mut rows: Vec<(String, u64, u64)> = match Key::new(&self.query(key), index)? {
            Key::Form => {
                let (forms, words) =
                    (if counts_words { search.word_list()? } else { search.forms() }, all_words());
                forms.into_iter().map(|form| (form.form, form.count, words)).collect()
            }
            Key::Document(key) => {
                let (mut hits, mut sums): (_, HashMap<&str, (u64, u64)>) =
                    (search.hits(), HashMap::default());
                for document in index.documents().take_while(|_| prepared.deadline.check().is_ok())
                {
                    let (sum, words) =
                        (sums.entry(key(&document)).or_default(), search.words_in(document));
                    *sum = (
                        sum.0 + if counts_words { words } else { hits.count_in(document) },
                        sum.1 + words,
                    );
                }
                sums.into_iter()
                    .filter(|(_, sum)| sum.0 > 0)
                    .map(|(key, sum)| (key.to_owned(), sum.0, sum.1))
                    .collect()
            }
            Key::Reading => prepared.stated.by_reading(index, &prepared, all_words())?,
            Key::Path(path) => self.by_path(index, &prepared, &path, all_words())?,
        };
        rows.sort_by(|one, other| other.1.cmp(&one.1).then_with(|| one.0.cmp(&other.0)));
        let total = rows.len();
        let frequency = |(key, count, words): (String, u64, u64)| Frequency {
            key,
            count,
            per_million: count as f64 * 1e6 / words.max(1) as f64,
            words,
        };
        prepared.table(rows.into_iter().map(frequency).collect(), total)
    }

    fn for_every_word(&self) -> Self {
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

    /// Each reading's row counts all of its text, so that witnesses can be compared.
    fn by_reading(
        &self,
        index: &Index,
        prepared: &PreparedSearch,
        all_words: u64,
    ) -> Result<Vec<(String, u64, u64)>> {
        if let Some(name) = &self.matching.reading {
            let count = prepared.count()?;
            return Ok(Vec::from_iter((count > 0).then(|| (name.clone(), count, all_words))));
        }
        let documents = scope::documents(index, &self.paths, &self.matching.docs)?;
        let documents = documents.unwrap_or_else(|| index.documents().collect());
        let mut counts: HashMap<&str, u64> = HashMap::default();
        let named = documents.iter().flat_map(|document| document.readings());
        for name in BTreeSet::from_iter(named.chain(["main"])) {
            let mut within = self.clone();
            within.matching.reading = Some(name.to_owned());
            counts.insert(name, within.prepare(index)?.count()?);
            prepared.deadline.check()?;
        }
        // A variant with no witness has a label, but no text of its own to count in.
        let mut unnamed: HashMap<&str, u64> = HashMap::default();
        for hit in prepared.search.hits() {
            for label in hit.readings().filter(|label| !counts.contains_key(label)) {
                *unnamed.entry(label).or_default() += 1;
            }
        }
        let rows = counts.into_iter().chain(unnamed).filter(|(_, count)| *count > 0);
        Ok(rows.map(|(name, count)| (name.to_owned(), count, all_words)).collect())
    }

    fn by_path<'i>(
        &self,
        index: &'i Index,
        prepared: &PreparedSearch<'i>,
        path: &PathKey<'i>,
        all_words: u64,
    ) -> Result<Vec<(String, u64, u64)>> {
        let sum_by_key = |elements: Vec<Element<'i>>, amounts: Vec<u64>| {
            let mut sums: HashMap<String, u64> = HashMap::default();
            for (keys, amount) in path.values(elements, &self.limits)?.into_iter().zip(amounts) {
                keys.into_iter().for_each(|key| *sums.entry(key).or_default() += amount);
            }
            Result::<_>::Ok(sums)
        };
        let (elements, counts) = prepared.elements_of_hits();
        let counts = sum_by_key(elements, counts)?;
        let Some(name) = path.unit.as_ref().map(|name| index.name(name)) else {
            return Ok(counts.into_iter().map(|(key, count)| (key, count, all_words)).collect());
        };
        // Each word goes to the innermost such element around it, and has that one's keys.
        let (mut units, mut own_words, mut in_units) = (Vec::new(), Vec::new(), 0u64);
        for document in index.documents() {
            let elements: Vec<Element> = document.elements_named(&name).collect();
            let mut words = prepared.search.words_in_each(&elements);
            for (place, element) in elements.iter().enumerate() {
                let outer = element
                    .ancestors()
                    .find(|ancestor| ancestor.is_named(&name))
                    .and_then(|outer| elements.binary_search(&outer).ok());
                match outer {
                    Some(outer) => words[outer] = words[outer].saturating_sub(words[place]),
                    None => in_units += words[place],
                }
            }
            units.extend(elements);
            own_words.extend(words);
        }
        let mut words = sum_by_key(units, own_words)?;
        *words.entry(String::new()).or_default() += all_words.saturating_sub(in_units);
        Ok(counts
            .into_iter()
            .map(|(key, count)| (words.get(&key).copied().unwrap_or(all_words), key, count))
            .map(|(words, key, count)| (key, count, words))
            .collect())
    }

    /// For each document with a match, where they fall, in so many bins.
    pub fn dispersion<'i>(&self, index: &'i Index, bins: usize) -> Result<Table<Dispersion<'i>>> {
        let (prepared, bins) = (self.clone().prepare(index)?, bins.max(1));
        let mut rows: Vec<Dispersion> = Vec::new();
        for hit in prepared.search.hits() {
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
                hit.word().saturating_sub(1) as usize * bins / document.last_word().max(1) as usize,
            );
            rows[row].count += 1;
            rows[row].bins[bin.min(bins - 1)] += 1;
        }
        rows.sort_by_key(|row| Reverse(row.count));
        let total = rows.len();
        prepared.table(rows, total)
    }

    /// The `most` best of the words that stand `least` times or more within `window` words of a match.
    pub fn collocates(
        &self,
        index: &Index,
        window: usize,
        measure: Measure,
        least: u64,
        most: usize,
    ) -> Result<Table<Collocate>> {
        if !(1..=MAX_WINDOW).contains(&window) {
            return Err(Diagnostic::new(format!(
                "a window is 1 to {MAX_WINDOW} words on each side, not {window}"
            ))
            .into());
        }
        let prepared = self.clone().prepare(index)?;
        prepared.table(
            prepared.search.collocates(window, measure, least, most)?,
            prepared.count()? as usize,
        )
    }

    /// A search for each different word of the pattern, as a whole word.
    pub fn prepare_words<'i>(&self, index: &'i Index) -> Result<Vec<PreparedSearch<'i>>> {
        let is_pattern = |piece: &str| {
            self.matching.regex
                || (!self.matching.literal && piece.trim_end_matches('?').contains(['?', '*']))
        };
        let pieces = self.pattern.split_whitespace().flat_map(|piece| {
            if is_pattern(piece) { vec![piece.to_owned()] } else { index.words_of(piece) }
        });
        let mut words: Vec<String> = pieces.collect();
        if words.len() > MAX_RANKED_WORDS {
            return Err(
                Diagnostic::new(format!("ranking takes at most {MAX_RANKED_WORDS} words")).into()
            );
        }
        let for_word = |pattern: &String| {
            let matching = Matching { word: true, ..self.matching.clone() };
            StatedSearch { pattern: pattern.clone(), matching, ..self.clone() }.prepare(index)
        };
        let first = for_word(words.first().unwrap_or(&self.pattern))?;
        let mut seen = foldhash::HashSet::default();
        words.retain(|word| {
            seen.insert(if self.matching.regex { word.clone() } else { first.search.fold(word) })
        });
        [Ok(first)].into_iter().chain(words.iter().skip(1).map(for_word)).collect()
    }

    /// The passages that best answer the words of the pattern, after the first `offset`.
    pub fn rank<'i>(
        &self,
        index: &'i Index,
        offset: usize,
        limit: usize,
    ) -> Result<Table<ScoredPassage<'i>>> {
        let words = self.prepare_words(index)?;
        let searches: Vec<_> = words.iter().map(|word| word.search.clone()).collect();
        let (best, total) = index.rank(&searches, offset.saturating_add(limit))?;
        let (mut reader, mut rows) = (index.reader(), Vec::new());
        for ranked in best.iter().skip(offset) {
            rows.extend(
                reader
                    .snippet(&ranked.hits)?
                    .map(|snippet| ScoredPassage { score: ranked.score, snippet }),
            );
        }
        words[0].table(rows, total)
    }
}
