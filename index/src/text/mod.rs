//! Characters and words: how text is normalised, and which characters a search takes for the same.
//!
//! Normalised text holds only word characters, [`SEPARATOR`] and [`TERMINATOR`].

pub(crate) mod chars;
pub(crate) mod file;

mod accents;
mod fold;
mod letters;
mod normalise;

pub(crate) mod words;

pub(crate) use accents::is_accent;
pub(crate) use fold::{Folded, Folding};
pub(crate) use letters::Letters;
pub(crate) use normalise::{Anchor, Normaliser, Piece};

/// Stands between two words of a context.
pub(crate) const SEPARATOR: u8 = b' ';
/// Stands before and after every context.
pub(crate) const TERMINATOR: u8 = b'\n';
