//! Mistakes as data, for a terminal or a browser to draw.

use std::fmt;
use std::ops::Range;

use serde::Serialize;

/// The result of any fallible call in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a search or a query gave no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// What was asked for has a mistake in it.
    #[error("{0}")]
    Rejected(Box<Diagnostic>),
    /// The index could not be read.
    #[error(transparent)]
    Index(tequyla_index::Error),
}

impl From<tequyla_index::Error> for Error {
    fn from(error: tequyla_index::Error) -> Self {
        use tequyla_index::Error::{Document, Glob, Pattern};
        match error {
            Pattern(_) | Glob(_) | Document(_) => Diagnostic::new(error.to_string()).into(),
            _ => Error::Index(error),
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Error::Rejected(Box::new(diagnostic))
    }
}

/// A mistake or a doubt, with its place and what might mend it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is wrong.
    pub message: String,
    /// The bytes of the query that it concerns.
    pub span: Option<Range<usize>>,
    /// What to try instead.
    pub hints: Vec<String>,
}

impl Diagnostic {
    /// A diagnostic with no place and no hint.
    pub fn new(message: impl Into<String>) -> Self {
        Diagnostic { message: message.into(), span: None, hints: Vec::new() }
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    /// Adds the candidate that is spelled most like `wanted`, if any comes near.
    pub(crate) fn suggest<'a>(
        self,
        wanted: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let distance = |candidate: &str| {
            strsim::damerau_levenshtein(&candidate.to_lowercase(), &wanted.to_lowercase())
        };
        let nearest =
            candidates.into_iter().map(|candidate| (distance(candidate), candidate)).min();
        match nearest.filter(|&(distance, _)| distance <= (wanted.chars().count() / 3).max(1)) {
            Some((_, candidate)) => self.hint(format!("did you mean `{candidate}`?")),
            None => self,
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.hints.iter().try_for_each(|hint| write!(f, "\n  hint: {hint}"))
    }
}
