//! The words that start with what has been typed.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::handle::Corpus;
use crate::Result;
use crate::prepared::Matching;

const MAX_COMPLETIONS: usize = 8;
/// More are looked up than are given, since some may occur only outside the corpus's paths.
const MAX_CANDIDATES: usize = 3 * MAX_COMPLETIONS;

/// Asks for the words that start with some letters.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Complete {
    /// The first letters of a word.
    pub prefix: String,
    /// Disregards accents.
    pub ignore_accents: bool,
}

/// A few words that start alike.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Completions {
    /// The most frequent first.
    pub words: Vec<Completion>,
}

/// A word of the corpus.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Completion {
    /// The word.
    pub word: String,
    /// How often it occurs.
    pub count: u64,
}

impl Corpus {
    /// Up to eight frequent words that start with a prefix.
    pub fn complete(&self, request: &Complete) -> Result<Completions> {
        self.limits.enforce(|| {
            let exactly = Matching { word: true, literal: true, ..Matching::default() };
            let mut words = Vec::new();
            // The word lists cover the whole index, so each word is counted again.
            for word in
                self.index.completions(&request.prefix, request.ignore_accents, MAX_CANDIDATES)?
            {
                let count = self.count_pattern(&word, &exactly)?;
                if count > 0 {
                    words.push(Completion { word, count });
                }
                if words.len() == MAX_COMPLETIONS {
                    break;
                }
            }
            words.sort_by_key(|completion| Reverse(completion.count));
            Ok(Completions { words })
        })
    }
}
