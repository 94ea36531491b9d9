//! Documents checked against their DTDs.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use tequyla_index::stop;
use tequyla_index::{Document, Notice, Validity};

use super::handle::Corpus;
use crate::Result;

/// Asks whether documents are valid. With no name and no path, all are checked.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Validate {
    /// The names of documents to check, or unique endings of them.
    pub documents: Vec<String>,
    /// Files and folders whose indexed documents are checked too.
    pub paths: Vec<PathBuf>,
}

/// What a check against the DTDs found.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Validation {
    /// How many documents conform.
    pub valid: u64,
    /// How many do not.
    pub invalid: u64,
    /// How many have no usable DTD.
    pub unchecked: u64,
    /// Where the invalid ones go wrong.
    pub faults: Vec<Notice>,
    /// The names of the unchecked documents whose DTD, or one of whose entities, could not be read.
    pub unreadable_dtd: Vec<String>,
}

impl Corpus {
    /// Checks each stored source against the DTD that it had when it was indexed.
    pub fn validate(&self, request: &Validate) -> Result<Validation> {
        self.limits.enforce(|| {
            let mut found = Validation::default();
            for document in self.to_validate(request)? {
                stop::poll();
                match document.validate()? {
                    Validity::Valid => found.valid += 1,
                    Validity::Invalid(faults) => {
                        found.invalid += 1;
                        found.faults.extend(faults);
                    }
                    Validity::UnreadableDtd => {
                        found.unchecked += 1;
                        found.unreadable_dtd.push(document.name().to_owned());
                    }
                    _ => found.unchecked += 1,
                }
            }
            Ok(found)
        })
    }

    fn to_validate(&self, request: &Validate) -> Result<Vec<Document<'_>>> {
        let members = self.members()?;
        if request.documents.is_empty() && request.paths.is_empty() {
            return Ok(members);
        }
        let mut chosen = self.index.documents_under(&request.paths)?;
        chosen.retain(|document| members.binary_search(document).is_ok());
        for name in &request.documents {
            chosen.push(self.index.document_among(name, &members)?);
        }
        chosen.sort();
        chosen.dedup();
        Ok(chosen)
    }
}
