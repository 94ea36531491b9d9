//! A search as a user states it, checked against an index.

use std::path::PathBuf;

use tequyla_index::{Hit, Index, Pattern, PatternOptions, Search};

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
    /// What evaluating each path of `inside` and `outside` may take.
    pub limits: Limits,
}

/// A request that has been checked, and is ready to run.
#[derive(Debug)]
pub struct PreparedSearch<'i> {
    index: &'i Index,
    request: SearchRequest,
    search: Search<'i>,
    warnings: Vec<Diagnostic>,
}

impl SearchRequest {
    /// A request with every option off.
    pub fn new(pattern: impl Into<String>) -> Self {
        SearchRequest { pattern: pattern.into(), ..Self::default() }
    }

    /// Fails, and says why, where the search could not match anything.
    pub fn prepare<'i>(&self, index: &'i Index) -> Result<PreparedSearch<'i>> {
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
        Ok(PreparedSearch { index, request: self.clone(), search, warnings })
    }
}

impl<'i> PreparedSearch<'i> {
    /// What looks like a mistake, but does not stop the search.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The number of matches.
    pub fn count(&self) -> u64 {
        self.search.count()
    }

    /// Up to `limit` matches, after the first `offset`, found as they are asked for.
    pub fn page(
        &self,
        offset: usize,
        limit: Option<usize>,
    ) -> impl Iterator<Item = Hit<'i>> + use<'i> {
        self.search.hits().skip(offset).take(limit.unwrap_or(usize::MAX))
    }

    /// For a search that found nothing: each looser one that finds something, in words, with its count.
    pub fn alternatives(&self) -> Vec<(&'static str, u64)> {
        let request = &self.request;
        let scoped = !request.inside.is_empty() || !request.outside.is_empty();
        let looser = [
            (
                !request.ignore_accents,
                "if accents are ignored",
                SearchRequest { ignore_accents: true, ..request.clone() },
            ),
            (
                request.case_sensitive,
                "if case is ignored",
                SearchRequest { case_sensitive: false, ..request.clone() },
            ),
            (request.word, "within longer words", SearchRequest { word: false, ..request.clone() }),
            (
                scoped,
                "in other elements",
                SearchRequest { inside: Vec::new(), outside: Vec::new(), ..request.clone() },
            ),
        ];
        let counted = looser
            .into_iter()
            .filter(|(applies, ..)| *applies)
            .filter_map(|(_, how, request)| Some((how, request.prepare(self.index).ok()?.count())));
        counted.filter(|&(_, count)| count > 0).collect()
    }
}
