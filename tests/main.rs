//! End-to-end tests of the `tequyla` binary. They form one target, so that they are linked once.

mod formats;
mod indexing;
mod profiles;
mod real_corpora;
mod search;
mod show_and_stats;
mod support;
