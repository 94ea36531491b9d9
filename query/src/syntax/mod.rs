//! Query text to syntax trees. Nothing here looks at an index.

pub(crate) mod ast;
mod language;
pub(crate) mod lexer;
mod predicates;
pub(crate) mod rule;
mod signatures;
mod tequyla;
pub(crate) mod tokens;
pub(crate) mod xcerpt;
pub(crate) mod xmas;

pub use language::Language;
pub(crate) use tequyla::{parse, parse_scope};
