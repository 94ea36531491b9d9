//! Patterns: how they are written, and how their matches are found in a segment.
//!
//! `compile` turns a pattern into tokens. `lookup` finds a literal part of it in the suffix array.
//! `matcher` decides whether it matches at one place. `find` puts these together.

mod compile;
mod find;
mod lookup;
mod matcher;
mod syntax;

pub(crate) use compile::Compiled;
pub(crate) use lookup::Readings;
pub(crate) use matcher::Matcher;
pub use syntax::{Pattern, PatternOptions, PatternPart};
