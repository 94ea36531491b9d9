//! From a parsed document to searchable text: contexts, normalisation, words and folding.
//!
//! Normalised text holds only word characters, [`SEPARATOR`] and [`TERMINATOR`].

pub(crate) mod chars;
mod contexts;
mod fold;
mod normalise;
mod starts;
pub(crate) mod words;

pub(crate) use contexts::{Piece, divide};
pub(crate) use fold::{Folding, Units};
pub(crate) use normalise::{Anchor, Normaliser};
pub(crate) use starts::WordStarts;

/// Stands between two words of a context.
pub(crate) const SEPARATOR: u8 = b' ';
/// Stands before and after every context.
pub(crate) const TERMINATOR: u8 = b'\n';
