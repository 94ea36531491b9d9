//! Compares the index with a naive scan, on random documents, profiles and patterns.
//!
//! Every run tries the same cases. `PROPTEST_CASES` asks for more, and `PROPTEST_RNG_SEED` for
//! others.

mod case;
mod compare;
mod editions;
mod generate;
mod model;
mod source;

use proptest::test_runner::{Config, RngSeed, TestCaseError, TestError, TestRunner};

const CASES: u32 = 64;
const SEED: u64 = 1;

#[test]
fn the_index_agrees_with_a_naive_scan() {
    let outcome = TestRunner::new(config())
        .run(&generate::case(), |case| compare::check(&case).map_err(TestCaseError::fail));
    // The reason shows the shrunk case as XML and TOML, which is easier to read than its tree.
    if let Err(TestError::Fail(reason, _) | TestError::Abort(reason)) = outcome {
        panic!("{reason}");
    }
}

#[test]
fn paratext_hyphens_and_readings_agree_with_a_naive_scan() {
    let outcome = TestRunner::new(config())
        .run(&editions::case(), |case| editions::check(&case).map_err(TestCaseError::fail));
    if let Err(TestError::Fail(reason, _) | TestError::Abort(reason)) = outcome {
        panic!("{reason}");
    }
}

fn config() -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    let is_unset = |variable| std::env::var_os(variable).is_none();
    if is_unset("PROPTEST_CASES") {
        config.cases = CASES;
    }
    if is_unset("PROPTEST_RNG_SEED") {
        config.rng_seed = RngSeed::Fixed(SEED);
    }
    if is_unset("PROPTEST_MAX_SHRINK_ITERS") {
        config.max_shrink_iters = 4000;
    }
    config
}
