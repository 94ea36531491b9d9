//! The most frequent runs of words.

use foldhash::HashSet;
use serde::{Deserialize, Serialize};
use tequyla_index::{Ngram, NgramOptions, Order};

use super::handle::Corpus;
use crate::prepared::{Matching, StopWords, Table};
use crate::{Diagnostic, Result};

/// Asks for the most frequent runs of so many words. A run lies in one context of the main text.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Ngrams {
    /// A pattern. Unless it is empty, a run counts only where it holds a whole match.
    pub q: String,
    /// What counts as a match, and which text is searched.
    #[serde(flatten)]
    pub matching: Matching,
    /// The words in a run, from 1 to 20.
    pub length: usize,
    /// Leaves out the runs that occur less often.
    pub min_count: u64,
    /// Gives at most so many runs.
    pub limit: usize,
    /// Leaves out the runs that have any of these.
    #[serde(flatten)]
    pub stop_words: StopWords,
}

impl Ngrams {
    /// The 50 most frequent runs of so many words.
    pub fn new(length: usize) -> Self {
        Ngrams {
            q: String::new(),
            matching: Matching::default(),
            length,
            min_count: 1,
            limit: 50,
            stop_words: StopWords::default(),
        }
    }

    fn check(&self) -> Result<(), Diagnostic> {
        let (length, most) = (self.length, NgramOptions::MAX_LENGTH);
        if !(1..=most).contains(&length) {
            return Err(Diagnostic::new(format!("an n-gram has 1 to {most} words, not {length}")));
        }
        match &self.matching.reading {
            Some(name) if !name.eq_ignore_ascii_case("main") => Err(Diagnostic::new(format!(
                "n-grams are counted in the main text, and not in the reading `{name}`"
            ))),
            _ => Ok(()),
        }
    }
}

impl Default for Ngrams {
    fn default() -> Self {
        Ngrams::new(2)
    }
}

impl Corpus {
    /// The most frequent run first. The table's total is the number of rows given, since the others are not counted.
    pub fn ngrams(&self, request: &Ngrams) -> Result<Table<Ngram>> {
        self.limits.enforce(|| {
            request.check()?;
            let stated = self.state(&request.q, &request.matching, Order::Document)?;
            let all = stated.unsampled();
            let prepared = all.or_every_word().prepare(&self.index)?;
            let mut options = NgramOptions::new(request.length);
            options.stop_words = Vec::from_iter(request.stop_words.folded(&prepared)?);
            options.with_match = !request.q.is_empty() || all.matching.picks_among_matches();

            let mut listed = None;
            if request.matching.sample.is_some() {
                let (sample, mut options) =
                    (stated.or_every_word().prepare(&self.index)?, options.clone());
                options.with_match = true;
                let rows = sample.search.ngrams(&options);
                listed =
                    Some(HashSet::from_iter(rows.iter().map(|row| sample.search.fold(&row.ngram))));
            } else {
                options.most = request.limit;
            }
            options.least = request.min_count;
            let mut rows = prepared.search.ngrams(&options);
            if let Some(listed) = listed {
                rows.retain(|row| listed.contains(&prepared.search.fold(&row.ngram)));
                rows.truncate(request.limit);
            }
            let total = rows.len();
            Ok(self.with_staleness(prepared.table(rows, total)?))
        })
    }
}
