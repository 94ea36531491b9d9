//! How much one request may ask for. The library sets no such bounds.

use tequyla_query::request::DEFAULT_CONTEXT;

use super::failure::Failure;

const MAX_PAGE: usize = 1000;
const DEFAULT_PAGE: usize = 50;
const MAX_CONTEXT: usize = 1000;

pub fn page_len(limit: Option<usize>) -> Result<usize, Failure> {
    at_most("limit", limit.unwrap_or(DEFAULT_PAGE), MAX_PAGE)
}

pub fn context(width: Option<usize>) -> Result<usize, Failure> {
    at_most("context", width.unwrap_or(DEFAULT_CONTEXT), MAX_CONTEXT)
}

fn at_most(name: &str, value: usize, most: usize) -> Result<usize, Failure> {
    if value <= most {
        Ok(value)
    } else {
        Err(Failure::mistake(format!("`{name}` is at most {most}; /api/export gives every match")))
    }
}
