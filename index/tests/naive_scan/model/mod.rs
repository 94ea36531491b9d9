//! The rules of searching, written for plainness and sharing no code with the index.

mod contexts;
mod fold;
mod normalise;
mod pattern;
mod scan;

pub use contexts::Traced;
pub use normalise::normalise;
pub use pattern::{Pattern, Unsearchable};
pub use scan::{Match, Text};
