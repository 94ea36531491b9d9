//! The tokens of a match, as a part of its record.

use std::collections::BTreeMap;

use serde::Serialize;
use tequyla_index::{Hit, Token};

use crate::prepared::NO_VALUE;

/// One token of a match. It is serialised as one object, with each attribute under its own name.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MatchToken {
    /// Its text.
    pub word: String,
    /// The other attributes that it has, by name.
    #[serde(flatten)]
    pub attributes: BTreeMap<String, String>,
}

/// The tokens of a match, and what a token query or a request says of them.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct MatchTokens {
    /// In the order of the text. They are serialised as `tokens`.
    pub all: Vec<MatchToken>,
    /// For each label, the place of its token, from zero. `@` is named `target`.
    pub labels: BTreeMap<String, usize>,
    /// The words with the attributes that the request asked to show: `blue/ADJ eyes/NOUN`.
    pub tagged: Option<String>,
}

impl MatchTokens {
    pub(super) fn of(hit: &Hit, shown: &[&str]) -> Self {
        let tokens = hit.tokens();
        let owned = |token: &Token| {
            let attributes = token.attributes().into_iter();
            MatchToken {
                word: token.word().to_owned(),
                attributes: attributes.map(|(name, value)| (name.into(), value.into())).collect(),
            }
        };
        let tag = |token: &Token| {
            let values = shown.iter().map(|name| token.attribute(name));
            let values = values.map(|value| if value.is_empty() { NO_VALUE } else { value });
            Vec::from_iter(std::iter::once(token.word()).chain(values)).join("/")
        };
        MatchTokens {
            all: tokens.iter().map(owned).collect(),
            labels: hit.labels().into_iter().collect(),
            tagged: (!shown.is_empty()).then(|| Vec::from_iter(tokens.iter().map(tag)).join(" ")),
        }
    }
}
