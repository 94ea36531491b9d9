//! Token queries in the language of CQP: `[pos="ADJ"] [lemma="eye"] within s`.
//!
//! `parse` reads a query, and `automaton` makes a program of its sequence. In each segment, `test`
//! resolves the conditions on the attributes' lists of values, once, into sets of numbers. `driver`
//! picks the rarest token that every match must have, and the index gives its places. Only from just
//! before those does `run` try the program.
//!
//! A document that marks no tokens has its words instead. `words` makes a table of those for the
//! contexts in which the driver occurs, and the rest is the same.

mod automaton;
mod doubts;
mod driver;
mod find;
mod parse;
mod regions;
mod run;
mod scanner;
mod spans;
mod starts;
mod syntax;
mod table;
mod test;
#[cfg(test)]
mod tests;
mod value;
mod words;

pub(crate) use doubts::{attribute_names, check_attribute, value_counts};
pub(crate) use find::{SegmentMatches, TokenQuery};
pub(crate) use parse::{lemmas_as_query, parse, value_as_query};
pub(crate) use spans::TokenSpan;
pub use syntax::Strategy;
