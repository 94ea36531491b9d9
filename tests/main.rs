//! End-to-end tests of the `tequyla` binary. They form one target, so that they are linked once.

mod advice;
mod citations;
mod conformance;
mod counts;
mod crashes;
mod editions;
mod format;
mod formats;
mod included;
mod included_model;
mod indexing;
mod input;
mod input_limits;
mod layers;
mod letters;
mod patterns;
mod profiles;
mod queries;
mod real_corpora;
mod released;
mod search;
mod show_and_stats;
mod support;
mod transcripts;
mod upkeep;
mod vocabularies;
