//! The words that a list leaves out, and the file in which a user keeps them.

use foldhash::HashSet;
use serde::{Deserialize, Serialize};
use tequyla_index::decode_text;

use super::PreparedSearch;
use crate::{Diagnostic, Result};

/// Each starts a comment. The bar is that of the Snowball lists.
const COMMENT_STARTS: [&str; 3] = ["#", "|", "//"];

/// Words to leave out of a list. They still count among the words searched, so they change no figure.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct StopWords {
    /// Each is divided into words as a text is, so `don't` gives `don` and `t`.
    #[serde(rename = "stop-word")]
    pub words: Vec<String>,
    /// Also leaves out so many of the most frequent words of the text searched.
    #[serde(rename = "stop-top")]
    pub top: Option<usize>,
}

impl StopWords {
    /// Adds the words of a plain text file in UTF-8 or UTF-16. `#`, `|` and `//` start comments.
    pub fn add_list(&mut self, file: &[u8]) -> Result<()> {
        let before = self.words.len();
        let text = decode_text(file).map_err(|cause| Diagnostic::new(cause.to_string()))?;
        // Lists that were joined into one have a byte-order mark at each seam.
        for mut line in text.replace('\u{FEFF}', "").lines() {
            for start in COMMENT_STARTS {
                line = line.split_once(start).map_or(line, |(words, _)| words);
            }
            if line.chars().any(char::is_alphanumeric) {
                self.words.push(line.to_owned());
            }
        }
        if self.words.len() == before {
            return Err(Diagnostic::new("the list has no words").into());
        }
        Ok(())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.words.is_empty() && self.top.is_none()
    }

    /// As a search folds them.
    pub(crate) fn folded(&self, prepared: &PreparedSearch) -> Result<HashSet<String>> {
        let words = prepared.index.words_of(&self.words.join("\n"));
        let mut folded = HashSet::from_iter(words.iter().map(|word| prepared.search.fold(word)));
        if let Some(most) = self.top {
            folded.extend(prepared.search.commonest_words(most)?);
        }
        Ok(folded)
    }
}
