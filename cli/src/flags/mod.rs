//! The flags that several commands share, and what they become in a request.

mod indexing;
mod location;
mod matching;
mod values;

pub use indexing::{Building, Indexing};
pub use location::index_folder;
pub use matching::Matching;
pub use values::{one_of, seconds};
