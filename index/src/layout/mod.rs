//! How the text of a parsed document is laid out for searching, by the rules of its profile.

mod contexts;

pub(crate) use contexts::divide;
