//! Every match of a pattern or of a query.

use serde::{Deserialize, Serialize};
use tequyla_index::Order;

use super::choice;
use super::handle::Corpus;
use super::stream::{MatchStream, Window};
use super::subject::Subject;
use crate::prepared::Matching;
use crate::record::Layout;
use crate::{Diagnostic, Language, Result};

/// Asks for the matches of either a pattern or a query.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Export {
    /// The pattern.
    pub q: Option<String>,
    /// What counts as a match.
    #[serde(flatten)]
    pub matching: Matching,
    /// A query that yields match points, instead of a pattern.
    pub query: Option<String>,
    /// The language of the query.
    #[serde(with = "choice")]
    pub lang: Language,
    /// Runs the query even if its types show that a path cannot match.
    pub unchecked: bool,
    /// Gives at most so many matches.
    pub limit: Option<usize>,
    /// Passes over so many first.
    pub offset: usize,
    /// Characters of context on each side; 40 by default.
    pub context: Option<usize>,
    /// Adds these fields of the catalogue to each match: names with commas between them.
    pub fields: Vec<String>,
    /// Shows these token attributes beside each word of a match: names with commas between them.
    pub show: Vec<String>,
    /// The order of a pattern's matches.
    #[serde(with = "choice")]
    pub sort: Order,
}

impl Corpus {
    /// The matches as a stream, which can write them in any [`Format`](crate::Format).
    pub fn export(&self, request: &Export) -> Result<MatchStream<'_>> {
        let subject = Subject {
            pattern: request.q.as_deref(),
            matching: &request.matching,
            query: request.query.as_deref(),
            lang: request.lang,
            unchecked: request.unchecked,
        };
        subject.check()?;
        let Some(source) = subject.prepare(self, request.sort)? else {
            return Err(Diagnostic::new("give a pattern in `q`, or a query in `query`").into());
        };
        let layout = Layout::new(&self.index, request.context, &request.fields)?.with_tokens(
            &self.index,
            source.is_of_tokens(),
            &request.show,
        )?;
        Ok(MatchStream::new(self, source, Window::new(request.offset, request.limit), layout))
    }
}
