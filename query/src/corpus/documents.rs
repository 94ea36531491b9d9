//! The list of documents.

use serde::{Deserialize, Serialize};

use super::handle::Corpus;
use crate::Result;

/// Asks for the list of documents.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Documents {
    /// Gives at most so many documents.
    pub limit: Option<usize>,
    /// Passes over so many first.
    pub offset: usize,
}

/// Some of the documents.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DocumentList {
    /// The number of all the documents.
    pub total: usize,
    /// Those that were asked for.
    pub documents: Vec<DocumentEntry>,
}

/// What is known about a document.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DocumentEntry {
    /// Its name in the index.
    pub name: String,
    /// Its title.
    pub title: String,
    /// Its author.
    pub author: Option<String>,
    /// Its date, as written.
    pub date: Option<String>,
    /// The number of its words.
    pub words: u32,
}

impl Corpus {
    /// The documents, in the order of their names.
    pub fn documents(&self, request: &Documents) -> Result<DocumentList> {
        let all = self.members()?;
        let mut documents = Vec::new();
        for document in all.iter().skip(request.offset).take(request.limit.unwrap_or(usize::MAX)) {
            documents.push(DocumentEntry {
                name: document.name().to_owned(),
                title: document.title().to_owned(),
                author: document.author().map(str::to_owned),
                date: document.date().map(str::to_owned),
                words: document.word_count(),
            });
        }
        Ok(DocumentList { total: all.len(), documents })
    }
}
