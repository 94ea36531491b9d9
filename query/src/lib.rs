//! Searches and queries over a Tequyla index.
//!
//! ```
//! use tequyla_index::{Index, Indexer};
//! use tequyla_query::QueryRequest;
//!
//! # let folder = tempfile::tempdir()?;
//! # let (file, index_folder) = (folder.path().join("play.xml"), folder.path().join(".tequyla"));
//! std::fs::write(&file, "<play><sp who='Maud'>A light!</sp><sp who='Wren'>Delight.</sp></play>")?;
//! Indexer::new(&index_folder).update(&[file])?;
//!
//! let index = Index::open(&index_folder)?;
//! let request = QueryRequest::new(r#"from s in //sp where s contains $"light"$ select s/@who.value()"#);
//! let items = request.prepare(&index)?.items()?;
//! assert_eq!(items.len(), 1);
//! assert_eq!(items[0].to_xml(&mut index.reader())?, "Maud");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algebra;
mod analysis;
mod compile;
mod data;
mod diagnostic;
mod execution;
mod key;
mod language;
mod lower;
mod optimiser;
mod query;
mod reading;
mod schema;
mod scope;
mod search;
mod syntax;
#[cfg(test)]
mod tests;
mod types;

pub use analysis::{Dispersion, Frequency, ScoredPassage, Table};
pub use diagnostic::{Diagnostic, Error, Result};
pub use execution::{Cancellation, Limits};
pub use language::Language;
pub use query::{Item, PreparedQuery, QueryRequest};
pub use reading::{Highlights, Place, Reading, ReadingRequest};
pub use schema::{ElementDescription, SchemaRequest};
pub use search::{Alternative, PreparedSearch, SearchRequest};
