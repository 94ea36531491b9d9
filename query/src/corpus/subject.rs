//! The matches that a request is about, where it may give either a pattern or a query.

use tequyla_index::Order;

use super::handle::Corpus;
use super::query::Query;
use super::stream::Source;
use crate::prepared::Matching;
use crate::{Diagnostic, Language, Result};

pub(super) struct Subject<'r> {
    pub pattern: Option<&'r str>,
    pub matching: &'r Matching,
    pub query: Option<&'r str>,
    pub lang: Language,
    pub unchecked: bool,
}

impl Subject<'_> {
    pub fn check(&self) -> Result<()> {
        if self.pattern.is_some() && self.query.is_some() {
            return Err(Diagnostic::conflict("q", "query").into());
        }
        self.matching.check()
    }

    /// `None` if there is neither a pattern nor a query.
    pub fn prepare<'c>(&self, corpus: &'c Corpus, sort: Order) -> Result<Option<Source<'c>>> {
        if let Some(pattern) = self.pattern {
            let search = corpus.state(pattern, self.matching, sort)?.prepare(&corpus.index)?;
            return Ok(Some(Source::Search(Box::new(search))));
        }
        let Some(text) = self.query else { return Ok(None) };
        let query = Query {
            lang: self.lang,
            unchecked: self.unchecked,
            docs: self.matching.docs.clone(),
            conditions: self.matching.conditions.clone(),
            ..Query::new(text)
        };
        Ok(Some(Source::Query(Box::new(corpus.prepare_query(&query)?))))
    }
}
