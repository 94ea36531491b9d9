//! Query text to syntax trees. Nothing here looks at an index.

pub(crate) mod ast;
pub(crate) mod lexer;
mod tequyla;
pub(crate) mod tokens;

pub(crate) use tequyla::{parse, parse_scope};
