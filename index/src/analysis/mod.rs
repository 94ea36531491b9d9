//! The questions that follow a search: which forms, how many words, beside what, in what order, and where best.

mod collocates;
mod completions;
mod frequencies;
mod order;
mod rank;
mod suggestion;

pub use collocates::{Collocate, Measure};
pub use order::Order;
pub use rank::Ranked;
