//! Counts words, and adds up the spellings that a search does not tell apart.

use std::cmp::Reverse;
use std::hash::Hash;

use foldhash::HashMap;
use serde::Serialize;

use crate::stop;
use crate::text::Folding;

/// A word or a phrase, and how often it occurs.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FormCount {
    /// Its most frequent spelling; in small letters, unless case is told apart.
    pub form: String,
    /// All its spellings together.
    pub count: u64,
}

/// By spelling.
pub(crate) struct Tally<S>(pub HashMap<S, u64>);

impl<S: AsRef<str> + Eq + Hash> Tally<S> {
    pub fn new() -> Self {
        Tally(HashMap::default())
    }

    pub fn add(&mut self, spelling: S, count: u64) {
        stop::step();
        *self.0.entry(spelling).or_default() += count;
    }

    /// Each with its folded form; the most frequent first.
    pub fn folded(&self, folding: &Folding) -> Vec<(String, FormCount)> {
        let mut forms: HashMap<String, (u64, (u64, Reverse<&str>))> = HashMap::default();
        for (spelling, &count) in self.0.iter().filter(|(_, count)| **count > 0) {
            stop::step();
            let (total, best) =
                forms.entry(folding.fold_all(spelling.as_ref()).collect()).or_default();
            *total += count;
            *best = (*best).max((count, Reverse(spelling.as_ref())));
        }
        let shown = |spelling: &str| {
            if folding.case_sensitive { spelling.to_owned() } else { spelling.to_lowercase() }
        };
        let mut forms: Vec<_> = forms
            .into_iter()
            .inspect(|_| stop::step())
            .map(|(folded, (count, (_, best)))| (folded, FormCount { form: shown(best.0), count }))
            .collect();
        forms.sort_unstable_by(|(one_key, one), (other_key, other)| {
            stop::step();
            other.count.cmp(&one.count).then_with(|| one_key.cmp(other_key))
        });
        forms
    }
}
