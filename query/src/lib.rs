//! Searches over a Tequyla index, as the command line and the server ask for them.

mod diagnostic;
mod search;

pub use diagnostic::{Diagnostic, Error, Result};
pub use search::{PreparedSearch, SearchRequest};
