//! Which table of metadata an update leaves in the index.

use std::path::PathBuf;

use super::input::read_file;
use super::plan::Plan;
use crate::catalogue::table::Table;
use crate::folder::manifest::Manifest;
use crate::{Error, Notice, Result};

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Metadata {
    Kept,
    Dropped,
    From(PathBuf),
}

impl Metadata {
    /// A new table is checked against the documents that the plan will leave, before anything is written.
    pub fn table(
        &self,
        manifest: &Manifest,
        plan: &Plan,
    ) -> Result<(Option<Table>, Option<Notice>)> {
        let path = match self {
            Metadata::Kept => return Ok((manifest.table.clone(), None)),
            Metadata::Dropped => return Ok((None, None)),
            Metadata::From(path) => path,
        };
        let bytes = read_file(path).map_err(|cause| Error::Table { path: path.clone(), cause })?;
        let mut documents = document_names(manifest);
        documents.retain(|name| !plan.remove.contains(*name));
        documents.extend(plan.read.iter().map(|(name, _)| name.as_str()));
        documents.sort_unstable();
        documents.dedup();
        let (table, doubt) = Table::read(path, &bytes, &documents)?;
        Ok((Some(table), doubt))
    }
}

/// The rows of the index's table that have no document, and the documents that have no row.
pub(super) fn mismatches(manifest: &Manifest) -> Vec<Notice> {
    manifest
        .table
        .as_ref()
        .map(|table| table.mismatches(&document_names(manifest)))
        .unwrap_or_default()
}

pub(super) fn document_names(manifest: &Manifest) -> Vec<&str> {
    manifest.contents.documents.iter().map(|entry| entry.name.as_str()).collect()
}
