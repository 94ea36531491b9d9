//! Compares token queries with a naive matcher, on random documents and under every strategy.
//!
//! Every run tries the same cases. `TEQUYLA_SEEDS` asks for more.

mod compare;
mod corpus;
mod documents;
mod generate;
mod matcher;
mod mutations;
mod query;

use std::ops::Range;

use fastrand::Rng;

use compare::Narrowing;
use corpus::Corpus;

fn seeds(usual: u64) -> Range<u64> {
    0..std::env::var("TEQUYLA_SEEDS").map_or(usual, |seeds| seeds.parse().expect("a number"))
}

#[test]
fn short_documents_agree_with_a_naive_matcher() {
    check(seeds(12), 2, 40);
}

/// Here some values are rare enough for a search to start from them, and `id` has too many to be listed.
#[test]
fn long_documents_agree_with_a_naive_matcher() {
    check(seeds(2), 300, 16);
}

fn check(seeds: Range<u64>, divisions: usize, queries: usize) {
    let (mut tried, mut fruitful) = (0, 0);
    for seed in seeds {
        let random = &mut Rng::with_seed(seed);
        let corpus = Corpus::new(random, divisions, seed % 2 == 0);
        for _ in 0..queries {
            let query = generate::query(random, corpus.has_marked_tokens);
            let narrowing = match random.usize(..8) {
                0 => Narrowing::Inside(documents::any(random, &["s", "p", "note"])),
                1 => Narrowing::Outside(documents::any(random, &["s", "p", "note"])),
                2 | 3 => Narrowing::NoHeader,
                _ => Narrowing::None,
            };
            match compare::check(&corpus, &query, narrowing) {
                Ok(found) => fruitful += usize::from(found > 0),
                Err(difference) => panic!("seed {seed}: {difference}"),
            }
            tried += 1;
        }
    }
    assert!(fruitful > tried / 3, "only {fruitful} of {tried} queries have a match");
}
