//! Readers for the values of flags.

use std::time::Duration;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use tequyla_query::request::Choice;

/// Reads one of the names that the library gives to the values of a type.
pub fn one_of<T: Choice + Send + Sync>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::NAMED.iter().map(|(name, _)| name))
        .try_map(|name| T::named(&name).ok_or("there is no such value"))
}

pub fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}
