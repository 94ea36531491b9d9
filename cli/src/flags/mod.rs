//! The flags that several commands share, and what they become in a request.

mod bom;
mod indexing;
mod location;
mod matching;
mod stop_words;
mod values;

pub use bom::Bom;
pub use indexing::{Building, Indexing};
pub use location::index_folder;
pub use matching::Matching;
pub use stop_words::StopWords;
pub use values::{one_of, seconds};
