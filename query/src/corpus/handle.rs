//! The handle on which every job is a method.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tequyla_index::{Document, Index, Order};

use super::folder::IndexFolder;
use crate::prepared::{Matching, StatedSearch};
use crate::{Limits, Result};

/// One committed state of an index, or some of its documents, to put requests to.
///
/// A clone shares the open index, so it is cheap to make one for each thread or each request.
#[derive(Debug, Clone)]
pub struct Corpus {
    folder: Arc<IndexFolder>,
    pub(super) index: Arc<Index>,
    /// The files and folders whose documents make up the corpus; all, if empty.
    pub(super) paths: Arc<[PathBuf]>,
    pub(super) limits: Limits,
}

impl IndexFolder {
    /// The latest commit. An index from an older release is upgraded first.
    pub fn open(&self) -> Result<Corpus> {
        Ok(Corpus {
            index: Arc::new(self.open_index()?),
            folder: Arc::new(self.clone()),
            paths: Arc::default(),
            limits: Limits::default(),
        })
    }
}

impl Corpus {
    /// Opens the index in a folder. To hear of an upgrade, open it through an [`IndexFolder`].
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        IndexFolder::new(folder).open()
    }

    /// Keeps to the documents that are these files or lie in these folders, in place of any that it
    /// was kept to. With no path, it has all the documents of the index.
    pub fn kept_to(self, paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Corpus { paths: paths.into_iter().map(Into::into).collect(), ..self }
    }

    /// Gives each request these limits. The time runs anew for each.
    pub fn with_limits(self, limits: Limits) -> Self {
        Corpus { limits, ..self }
    }

    /// The latest commit, with the same paths and limits. It is cheap if nothing has changed.
    pub fn latest(&self) -> Result<Self> {
        if self.index.is_current() {
            return Ok(self.clone());
        }
        Ok(Corpus { index: Arc::new(self.folder.open_index()?), ..self.clone() })
    }

    /// The whole index, for what no request asks.
    pub fn index(&self) -> &Index {
        &self.index
    }

    /// Its documents, in order.
    pub(super) fn members(&self) -> Result<Vec<Document<'_>>> {
        if self.paths.is_empty() {
            return Ok(self.index.documents().collect());
        }
        Ok(self.index.documents_under(&self.paths)?)
    }

    /// The one of its documents that has this name, or a name with this ending.
    pub(super) fn member(&self, name: &str) -> Result<Document<'_>> {
        Ok(self.index.document_among(name, &self.members()?)?)
    }

    /// Every job with a pattern starts here, so that the options are checked in one place.
    pub(super) fn state(
        &self,
        pattern: &str,
        matching: &Matching,
        sort: Order,
    ) -> Result<StatedSearch> {
        matching.check()?;
        Ok(StatedSearch {
            pattern: pattern.to_owned(),
            matching: matching.clone(),
            sort,
            paths: self.paths.to_vec(),
            limits: self.limits.clone(),
        })
    }

    pub(super) fn count_pattern(&self, pattern: &str, matching: &Matching) -> Result<u64> {
        self.state(pattern, matching, Order::Document)?.prepare(&self.index)?.count()
    }
}
