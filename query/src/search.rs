//! A search as a user states it, checked against an index.

use std::mem::{replace, take};
use std::path::PathBuf;

use tequyla_index::{Hit, Index, Pattern, PatternOptions, Search};

use crate::execution::Deadline;
use crate::{Diagnostic, Limits, QueryRequest, Result, scope};

/// A pattern and the options of `tequyla search`.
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
    /// Keeps the matches inside any of these elements: names, or Tequyla-TX paths.
    pub inside: Vec<String>,
    /// Drops the matches inside any of these elements.
    pub outside: Vec<String>,
    /// Keeps to the documents that any of these globs matches.
    pub documents: Vec<String>,
    /// Keeps to the documents that are these files or lie in these folders.
    pub paths: Vec<PathBuf>,
    /// What the search may take. Its time runs from when it is prepared.
    pub limits: Limits,
}

/// A request that has been checked, and is ready to run.
#[derive(Debug)]
pub struct PreparedSearch<'i> {
    index: &'i Index,
    request: SearchRequest,
    pub(crate) search: Search<'i>,
    pub(crate) deadline: Deadline,
    warnings: Vec<Diagnostic>,
}

impl SearchRequest {
    /// A request with every option off.
    pub fn new(pattern: impl Into<String>) -> Self {
        SearchRequest { pattern: pattern.into(), ..Self::default() }
    }

    /// Fails, and says why, where the search could not match anything.
    pub fn prepare<'i>(&self, index: &'i Index) -> Result<PreparedSearch<'i>> {
        let deadline = Deadline::start(&self.limits);
        let options = PatternOptions::default()
            .word(self.word)
            .case_sensitive(self.case_sensitive)
            .ignore_accents(self.ignore_accents)
            .literal(self.literal);
        let mut search = Search::new(index, &Pattern::parse(&self.pattern, options)?)?;
        let mut warnings = Vec::new();
        if let Some(documents) = scope::documents(index, &self.paths, &self.documents)? {
            search = search.documents(documents);
        }
        let scope = |text: &String, warnings: &mut Vec<Diagnostic>| {
            let request = QueryRequest {
                documents: self.documents.clone(),
                paths: self.paths.clone(),
                ..QueryRequest::new(text)
            };
            scope::elements(index, &request, &self.limits, warnings)
        };
        for text in &self.inside {
            search = search.inside(scope(text, &mut warnings)??);
        }
        for text in &self.outside {
            match scope(text, &mut warnings)? {
                Ok(scope) => search = search.outside(scope),
                Err(doubt) => warnings.push(doubt),
            }
        }
        let watched = deadline.clone();
        let search = search.interruptible(move || watched.check().is_err());
        Ok(PreparedSearch { index, request: self.clone(), search, deadline, warnings })
    }
}

impl<'i> PreparedSearch<'i> {
    /// What looks like a mistake, but does not stop the search.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The number of matches.
    pub fn count(&self) -> Result<u64> {
        let count = self.search.count();
        self.deadline.check().map(|()| count)
    }

    /// Up to `limit` matches, after the first `offset`, found as they are asked for.
    pub fn page(
        &self,
        offset: usize,
        limit: Option<usize>,
    ) -> impl Iterator<Item = Result<Hit<'i>>> + use<'i> {
        let deadline = self.deadline.clone();
        let interruption = std::iter::once_with(move || deadline.check().err()).flatten().map(Err);
        self.search
            .hits()
            .skip(offset)
            .map(Ok)
            .chain(interruption)
            .take(limit.unwrap_or(usize::MAX))
    }

    /// For a search that found nothing: the looser ones that find something.
    pub fn alternatives(&self) -> Vec<Alternative> {
        type Loosen = fn(&mut SearchRequest) -> bool;
        let ways: [(&str, &str, Loosen); 4] = [
            ("ignore-accents", "if accents are ignored", |request| {
                !replace(&mut request.ignore_accents, true)
            }),
            ("case-sensitive", "if case is ignored", |request| take(&mut request.case_sensitive)),
            ("word", "within longer words", |request| take(&mut request.word)),
            ("in", "in other elements", |request| {
                take(&mut request.inside).len() + take(&mut request.outside).len() > 0
            }),
        ];
        let attempt = |(option, description, loosen): (_, _, Loosen)| {
            let mut request = self.request.clone();
            let total = loosen(&mut request).then(|| request.prepare(self.index)?.count())?.ok()?;
            (total > 0).then_some(Alternative { option, description, total })
        };
        ways.into_iter().filter_map(attempt).collect()
    }
}

/// A search with one option changed, and how much it finds.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Alternative {
    /// The long flag of the option.
    pub option: &'static str,
    /// The change in words, to follow a number of matches.
    pub description: &'static str,
    /// The number of matches.
    pub total: u64,
}
