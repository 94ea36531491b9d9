//! The sizes and counts of the index.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::handle::Corpus;
use super::overview::ElementCount;
use super::values::{AttributeValues, Values};
use crate::Result;

/// Asks what the index holds.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Stats {
    /// Also counts the different word forms, for which the word lists must be merged.
    pub forms: bool,
}

/// What an index holds.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Sizes {
    /// The number of documents.
    pub documents: u64,
    /// Their size as XML, in bytes.
    pub source_bytes: u64,
    /// The number of search contexts.
    pub contexts: u64,
    /// The number of searchable words.
    pub words: u64,
    /// The number of words in headers and forme work, which `words` leaves out.
    pub paratext_words: u64,
    /// The number of different word forms, if it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forms: Option<u64>,
    /// The number of segments.
    pub segments: u64,
    /// The bytes on disk of each part of the index.
    pub parts: BTreeMap<String, u64>,
    /// How many elements have each local name and class, in the order of names.
    pub elements: Vec<ElementCount>,
    /// The number of tokens that the documents mark, if they mark any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tokens: Option<u64>,
    /// The attributes of the marked tokens, each with its most frequent values.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub token_attributes: Vec<AttributeValues>,
}

impl Corpus {
    /// Describes the whole index, whatever paths the corpus is kept to.
    pub fn stats(&self, request: &Stats) -> Result<Sizes> {
        self.limits.enforce(|| {
            let stats = self.index.stats();
            let mut elements = Vec::new();
            for element in stats.elements {
                elements.push(ElementCount {
                    name: element.name.to_owned(),
                    class: element.class,
                    count: element.count,
                });
            }
            let tokens = Some(self.index.marked_tokens()).filter(|&count| count > 0);
            let mut token_attributes = Vec::new();
            if tokens.is_some() {
                for name in self.index.token_attributes() {
                    token_attributes.push(self.values_in(&Values::new(name), None)?);
                }
            }
            Ok(Sizes {
                documents: stats.documents,
                source_bytes: stats.source_bytes,
                contexts: stats.contexts,
                words: stats.words,
                paratext_words: stats.paratext_words,
                forms: if request.forms { Some(self.index.form_count()?) } else { None },
                segments: stats.segments,
                parts: stats
                    .parts
                    .into_iter()
                    .map(|(part, bytes)| (part.to_owned(), bytes))
                    .collect(),
                elements,
                tokens,
                token_attributes,
            })
        })
    }
}
