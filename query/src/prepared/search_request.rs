//! [`SearchRequest`], which states a search in one flat struct and runs it on a borrowed index.
//!
//! It only translates. An option is added to [`Matching`], and need not be added here.

use std::path::PathBuf;

use tequyla_index::{Collocate, Index, Measure, Order};

use super::{
    Collocation, Counting, Dispersion, Frequency, Matching, PreparedSearch, ScoredPassage,
    StatedSearch, StopWords, Table,
};
use crate::{Limits, Result};

/// A pattern and its options, for a caller that holds an [`Index`] and wants its hits.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct SearchRequest {
    /// The pattern, as typed.
    pub pattern: String,
    /// Puts a word edge at both ends.
    pub word: bool,
    /// Tells capitals from small letters.
    pub case_sensitive: bool,
    /// Disregards accents.
    pub ignore_accents: bool,
    /// Reads `?` and `*` as punctuation.
    pub literal: bool,
    /// Reads the pattern as a regular expression.
    pub regex: bool,
    /// Finds whole words within so many edits of the pattern's.
    pub fuzzy: Option<u32>,
    /// Finds whole words that have the stems of the pattern's in this language.
    pub stem: Option<String>,
    /// Keeps the matches that have this word nearby.
    pub near: Option<String>,
    /// How many words away, such as `3`, `2-` or `1-5`, which is the default.
    pub distance: Option<String>,
    /// Drops the matches that have any of these forms.
    pub not_forms: Vec<String>,
    /// Keeps the matches for which a key, as in [`SearchRequest::frequencies`], has a value.
    pub having: Option<(String, String)>,
    /// Keeps so many of the matches, picked at random.
    pub sample: Option<usize>,
    /// The same seed picks the same sample of the same matches.
    pub seed: u64,
    /// The order of the matches on pages.
    pub sort: Order,
    /// Keeps the matches inside any of these elements: names, or Tequyla-TX paths.
    pub inside: Vec<String>,
    /// Drops the matches inside any of these elements.
    pub outside: Vec<String>,
    /// Keeps to the documents that any of these globs matches.
    pub documents: Vec<String>,
    /// Takes in headers and forme work.
    pub paratext: bool,
    /// Keeps to the documents that are these files or lie in these folders.
    pub paths: Vec<PathBuf>,
    /// What the search may take. Its time runs from when it is prepared.
    pub limits: Limits,
}

impl SearchRequest {
    /// A request with every option off.
    pub fn new(pattern: impl Into<String>) -> Self {
        SearchRequest { pattern: pattern.into(), ..Self::default() }
    }

    /// Fails, and says why, where the search could not match anything.
    pub fn prepare<'i>(&self, index: &'i Index) -> Result<PreparedSearch<'i>> {
        self.stated().prepare(index)
    }

    /// The matches counted by `form`, `document`, a field such as `author`, or a path from the match
    /// such as `ancestor::sp/@who`. With an empty pattern, every word is a match.
    pub fn frequencies(&self, index: &Index, key: &str) -> Result<Table<Frequency>> {
        self.stated().frequencies(index, &Counting { keys: vec![key], ..Counting::default() })
    }

    /// For each document with a match, where they fall, in so many bins.
    pub fn dispersion<'i>(&self, index: &'i Index, bins: usize) -> Result<Table<Dispersion<'i>>> {
        self.stated().dispersion(index, bins)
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
        let stop_words = &StopWords::default();
        let wanted = Collocation { attribute: None, window, measure, least, most, stop_words };
        self.stated().collocates(index, &wanted)
    }

    /// A search for each different word of the pattern, as a whole word.
    pub fn prepare_words<'i>(&self, index: &'i Index) -> Result<Vec<PreparedSearch<'i>>> {
        self.stated().prepare_words(index)
    }

    /// The passages that best answer the words of the pattern, after the first `offset`.
    pub fn rank<'i>(
        &self,
        index: &'i Index,
        offset: usize,
        limit: usize,
    ) -> Result<Table<ScoredPassage<'i>>> {
        self.stated().rank(index, offset, limit)
    }

    #[allow(clippy::needless_update, reason = "an option that this struct lacks is off")]
    fn stated(&self) -> StatedSearch {
        let (key, value) = self.having.clone().unzip();
        let matching = Matching {
            word: self.word,
            case_sensitive: self.case_sensitive,
            ignore_accents: self.ignore_accents,
            literal: self.literal,
            regex: self.regex,
            fuzzy: self.fuzzy,
            stem: self.stem.clone(),
            near: self.near.clone(),
            distance: self.distance.clone(),
            not_form: self.not_forms.clone(),
            key,
            value,
            sample: self.sample,
            seed: Some(self.seed),
            inside: self.inside.clone(),
            outside: self.outside.clone(),
            docs: self.documents.clone(),
            paratext: self.paratext,
            ..Matching::default()
        };
        StatedSearch {
            pattern: self.pattern.clone(),
            matching,
            sort: self.sort,
            paths: self.paths.clone(),
            limits: self.limits.clone(),
        }
    }
}
