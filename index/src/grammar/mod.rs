//! The type of one document: its DTD where it is valid against that, and otherwise one inferred from the data.

mod automaton;
mod inference;
mod model;
mod summary;
mod validation;

pub use model::{AttributeType, Grammar};
pub(crate) use summary::Summary;
pub(crate) use validation::{Validator, is_usable};
