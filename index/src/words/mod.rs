//! Questions to the word lists of the segments.

mod tally;
mod walk;

pub use tally::FormCount;
pub(crate) use tally::Tally;
pub(crate) use walk::{AnyOf, Edits, Prefix, WordTest, walk};
