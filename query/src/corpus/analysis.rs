//! Tables about the matches of a pattern: how often, where, and beside which words.

use serde::{Deserialize, Serialize};
use tequyla_index::{Collocate, Measure, Order};

use super::choice;
use super::handle::Corpus;
use crate::Result;
use crate::prepared::{Collocation, Counting, Frequency, Key, Matching, StopWords, Table};

/// Each document is divided into so many stretches.
const BINS: usize = 200;

/// Asks how often the matches have each value of a key.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Freq {
    /// The pattern. If it is empty, every word is a match.
    pub q: String,
    /// What counts as a match.
    #[serde(flatten)]
    pub matching: Matching,
    /// Gives at most so many rows.
    pub limit: Option<usize>,
    /// Passes over so many first.
    pub offset: usize,
    /// `form`, which is the default; `reading`; `document`; a field, such as `author` or `decade`; a
    /// token attribute, such as `lemma` or `target.lemma`; or a path from the match, such as
    /// `ancestor::sp/@who`. Two names may have a comma between them.
    pub by: String,
    /// A second key, which divides each row of the first.
    pub then_by: Option<String>,
    /// Also counts the texts in which each row occurs.
    pub texts: bool,
    /// Also gives the groups that have words and no match, such as the decades that lack a word.
    pub zeros: bool,
    /// Leaves these forms out of a count by form.
    #[serde(flatten)]
    pub stop_words: StopWords,
}

impl Freq {
    /// A count by form, with every option off.
    pub fn new(pattern: impl Into<String>) -> Self {
        Freq {
            q: pattern.into(),
            matching: Matching::default(),
            limit: None,
            offset: 0,
            by: "form".to_owned(),
            then_by: None,
            texts: false,
            zeros: false,
            stop_words: StopWords::default(),
        }
    }

    /// The one or two keys that it counts by in a corpus.
    pub fn keys(&self, corpus: &Corpus) -> Vec<&str> {
        // In a path, a comma makes a sequence.
        let is_name =
            |text| Key::named(text, corpus.index(), self.matching.is_of_tokens()).is_some();
        match (self.by.split_once(','), &self.then_by) {
            (Some((first, second)), None) if is_name(first) && is_name(second) => {
                vec![first.trim(), second.trim()]
            }
            _ => std::iter::once(self.by.as_str()).chain(self.then_by.as_deref()).collect(),
        }
    }
}

impl Default for Freq {
    fn default() -> Self {
        Freq::new("")
    }
}

/// Asks where the matches fall in each document.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Dispersion {
    /// The pattern.
    pub q: String,
    /// What counts as a match.
    #[serde(flatten)]
    pub matching: Matching,
    /// Gives at most so many documents.
    pub limit: Option<usize>,
    /// Passes over so many first.
    pub offset: usize,
}

impl Dispersion {
    /// A request with every option off.
    pub fn new(pattern: impl Into<String>) -> Self {
        Dispersion { q: pattern.into(), ..Self::default() }
    }
}

/// Where the matches fall in one document.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DocumentSpread {
    /// The document's name.
    pub document: String,
    /// Its title.
    pub title: String,
    /// The number of its matches.
    pub count: u64,
    /// How many fall in each of 200 stretches of equally many words.
    pub bins: Vec<u32>,
}

/// Asks for the words that stand near the matches.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Collocates {
    /// The pattern.
    pub q: String,
    /// What counts as a match.
    #[serde(flatten)]
    pub matching: Matching,
    /// Lists the values of this token attribute, such as `lemma`, instead of words.
    pub by: Option<String>,
    /// Words on each side of a match; with `by`, tokens.
    pub window: usize,
    /// The measure to rank by.
    #[serde(with = "choice")]
    pub sort: Measure,
    /// Leaves out the words that stand there less often.
    pub min_count: u64,
    /// Gives at most so many words.
    pub limit: usize,
    /// Leaves these out of the list.
    #[serde(flatten)]
    pub stop_words: StopWords,
}

impl Collocates {
    /// The 50 best words within 5 of a match, by log-likelihood.
    pub fn new(pattern: impl Into<String>) -> Self {
        Collocates {
            q: pattern.into(),
            matching: Matching::default(),
            by: None,
            window: 5,
            sort: Measure::default(),
            min_count: 1,
            limit: 50,
            stop_words: StopWords::default(),
        }
    }
}

impl Default for Collocates {
    fn default() -> Self {
        Collocates::new("")
    }
}

impl Corpus {
    /// The matches counted by a key, the most frequent value first; years and decades in their order.
    pub fn freq(&self, request: &Freq) -> Result<Table<Frequency>> {
        let search = self.state(&request.q, &request.matching, Order::Document)?;
        let counting = Counting {
            keys: request.keys(self),
            texts: request.texts,
            zeros: request.zeros,
            stop_words: request.stop_words.clone(),
        };
        let table = search.frequencies(&self.index, &counting)?;
        Ok(self.with_staleness(table.page(request.offset, request.limit)))
    }

    /// A row for each document with a match, the one with the most first.
    pub fn dispersion(&self, request: &Dispersion) -> Result<Table<DocumentSpread>> {
        let search = self.state(&request.q, &request.matching, Order::Document)?;
        let table = search.dispersion(&self.index, BINS)?.page(request.offset, request.limit);
        Ok(table.map(|row| DocumentSpread {
            document: row.document.to_owned(),
            title: row.title.to_owned(),
            count: row.count,
            bins: row.bins,
        }))
    }

    /// The words near the matches, the best first. The table's total is the number of matches.
    pub fn collocates(&self, request: &Collocates) -> Result<Table<Collocate>> {
        let search = self.state(&request.q, &request.matching, Order::Document)?;
        let wanted = Collocation {
            attribute: request.by.as_deref(),
            window: request.window,
            measure: request.sort,
            least: request.min_count,
            most: request.limit,
            stop_words: &request.stop_words,
        };
        Ok(self.with_staleness(search.collocates(&self.index, &wanted)?))
    }
}
