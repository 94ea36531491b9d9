//! The searches beyond wildcards, and the statistics, against naive computations on seeded random corpora.

mod corpus;
mod lists;
mod matching;
mod statistics;
