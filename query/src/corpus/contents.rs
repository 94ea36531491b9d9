//! A document's table of contents, short enough to show.

use serde::{Deserialize, Serialize};

use super::handle::Corpus;
use crate::Result;

/// A longer table of contents loses its deepest levels, and then entries at even steps.
const MAX_SECTIONS: usize = 1500;
/// Fewer sections, such as one around everything, are no table of contents.
const MIN_SECTIONS: usize = 10;

/// Asks for a table of contents.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Contents {
    /// The document's name, or a unique ending of it.
    pub document: String,
}

/// A table of contents.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Sections {
    /// How many sections the document has.
    pub total: usize,
    /// Up to 1,500 of them, in order.
    pub sections: Vec<Section>,
}

/// An entry of a table of contents.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Section {
    /// Its heading, or else its type and number.
    pub label: String,
    /// How many sections it lies in.
    pub depth: u32,
    /// The source position of its start tag.
    pub start: u32,
}

impl Corpus {
    /// The sections of a document, thinned out if they are very many.
    pub fn contents(&self, request: &Contents) -> Result<Sections> {
        self.limits.enforce(|| {
            let mut all: Vec<_> = self.member(&request.document)?.sections().collect();
            let total = all.len();
            let mut depths: Vec<u32> = all.iter().map(|section| section.depth).collect();
            depths.sort_unstable();
            if let Some(&too_full) = depths.get(MAX_SECTIONS) {
                let is_needed = depths.partition_point(|&depth| depth < too_full) < MIN_SECTIONS;
                all.retain(|section| {
                    section.depth < too_full || (is_needed && section.depth == too_full)
                });
            }
            let mut sections = Vec::new();
            for section in all.iter().step_by(all.len().div_ceil(MAX_SECTIONS).max(1)) {
                sections.push(Section {
                    label: section.label.to_owned(),
                    depth: section.depth,
                    start: section.start,
                });
            }
            Ok(Sections { total, sections })
        })
    }
}
