//! The questions that follow a search: which forms, how many words, beside what, in what order, and where best.

mod collocates;
mod completions;
mod frequencies;
mod keywords;
mod likelihood;
mod ngrams;
mod order;
mod parallel;
mod rank;
mod suggestion;
mod token_collocates;
mod word_counts;
mod word_key;

pub use collocates::{Collocate, Measure};
pub use keywords::{Contrast, Keyword};
pub use ngrams::{Ngram, NgramOptions};
pub use order::Order;
pub use rank::Ranked;
