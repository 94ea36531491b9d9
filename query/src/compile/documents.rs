//! The documents that a glob names.

use tequyla_index::{Document, Index};

/// A glob that matches nothing is a mistake.
pub(crate) fn documents_matching<'i>(
    index: &'i Index,
    glob: &str,
) -> tequyla_index::Result<Vec<Document<'i>>> {
    let documents = index.documents_matching(glob)?;
    if documents.is_empty() {
        return Err(tequyla_index::Error::Document(format!("no document's name matches `{glob}`")));
    }
    Ok(documents)
}
