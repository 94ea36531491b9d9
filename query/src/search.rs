//! A search as a user states it, checked against an index.

use std::path::PathBuf;

use tequyla_index::{Hit, Index, Pattern, PatternOptions, Scope, Search};

use crate::{Diagnostic, Result};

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
    /// Keeps the matches inside any of these elements.
    pub inside: Vec<String>,
    /// Drops the matches inside any of these elements.
    pub outside: Vec<String>,
    /// Keeps to the documents that any of these globs matches.
    pub documents: Vec<String>,
    /// Keeps to the documents that are these files or lie in these folders.
    pub paths: Vec<PathBuf>,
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
        for name in &self.inside {
            search = search.inside(scope(index, name)?);
        }
        for name in &self.outside {
            match scope(index, name) {
                Ok(scope) => search = search.outside(scope),
                Err(doubt) => warnings.push(doubt),
            }
        }
        if !self.paths.is_empty() {
            search = search.documents(index.documents_under(&self.paths)?);
        }
        if !self.documents.is_empty() {
            let mut documents = Vec::new();
            for glob in &self.documents {
                let matching = index.documents_matching(glob)?;
                if matching.is_empty() {
                    return Err(
                        Diagnostic::new(format!("no document's name matches `{glob}`")).into()
                    );
                }
                documents.extend(matching);
            }
            search = search.documents(documents);
        }
        Ok(PreparedSearch { index, request: self.clone(), search, warnings })
    }
}

fn scope(index: &Index, name: &str) -> Result<Scope, Diagnostic> {
    if index.has_element(name) {
        return Ok(Scope::named(name));
    }
    Err(Diagnostic::new(format!("no document has an element named `{name}`"))
        .suggest(name, index.element_names()))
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
