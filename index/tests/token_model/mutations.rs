//! Damaged queries, which must be answered or refused, and never panic.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use tequyla_index::{Pattern, Search, Strategy};

use crate::corpus::Corpus;
use crate::documents::any;
use crate::{generate, seeds};

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "[", "]", "(", ")", "{", "}", "<", ">", "</", "/>", "\"", "'", "\\", "%", "%cdl", "@", ":", "::",
    ".", ",", ";", "!", "=", "&", "|", "?", "*", "+", " ", "\n", "\0", "é", "山", "\u{301}", "0",
    "{0}", "{3,1}", "{999}", "{4294967296}", "99999999999999999999", "()", "[]", "<s>", "</s>",
    "<s/>", "a:", "a.", " within ", " containing ", "(?i)", "(?-u)", "\\b", "^", "$", "\\p{Han}",
];

fn mutate(random: &mut Rng, query: &str) -> String {
    let mut letters = Vec::from_iter(query.chars());
    for _ in 0..random.usize(1..=2) {
        let start = random.usize(..=letters.len());
        let end = (start + random.usize(..8)).min(letters.len());
        match random.usize(..8) {
            0 => letters.truncate(start),
            1 | 2 => drop(letters.drain(start..end)),
            3 => drop(letters.splice(start..start, letters[start..end].to_vec())),
            _ => drop(letters.splice(start..start, any(random, PIECES).chars())),
        }
    }
    String::from_iter(letters)
}

/// Whether the query was answered.
fn run(corpus: &Corpus, query: &str, strategy: Strategy) -> bool {
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let search = Search::new(&corpus.index, &Pattern::cqp(query, strategy).ok()?).ok()?;
        assert_eq!(search.hits().count() as u64, search.count());
        for hit in search.hits().take(3) {
            corpus.index.reader().line(&hit, 10).unwrap();
            assert!(hit.labels().iter().all(|label| label.1 < hit.tokens().len()));
        }
        Some(())
    }));
    outcome.unwrap_or_else(|_| panic!("{query:?} under {strategy:?}")).is_some()
}

#[test]
fn a_damaged_query_is_answered_or_refused() {
    let (mut answered, mut refused) = (0, 0);
    for seed in seeds(2) {
        let random = &mut Rng::with_seed(seed);
        let corpus = Corpus::new(random, 1, seed % 2 == 0);
        for _ in 0..1000 {
            let sound = generate::query(random, corpus.has_marked_tokens).to_string();
            let strategy = any(random, &[Strategy::Standard, Strategy::Longest, Strategy::All]);
            match run(&corpus, &mutate(random, &sound), strategy) {
                true => answered += 1,
                false => refused += 1,
            }
        }
    }
    assert!(answered > refused / 20 && refused > answered / 20, "{answered} and {refused}");
}

#[test]
fn a_huge_query_is_answered_or_refused() {
    let corpus = Corpus::new(&mut Rng::with_seed(0), 1, true);
    let nested = |open: &str, core: &str, close: &str, depth: usize| {
        format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
    };
    for depth in [30, 900, 20_000] {
        let queries = [
            nested("(", "[]", ")", depth),
            nested("(", "[]", "){2}", depth),
            nested("(", "[]", ")*", depth),
            nested("(", "<s>", "){9}", depth) + "[]",
            nested("", "[]", "?", depth),
            nested("<s>", "[]", "", depth),
            nested("<s>", "[]", "</s>", depth),
            nested("", "[]", " containing []", depth),
            nested("", "[]", " within s", depth),
            format!("[{}]", nested("!", "word='a'", "", depth)),
            format!("[{}]", nested("(", "word='a'", ")", depth)),
            format!("[{}]", nested("", "word='a'", "|word='b'", depth)),
            format!("'{}'", nested("(", "a", "){2}", depth)),
        ];
        for query in queries {
            run(&corpus, &query, Strategy::Standard);
        }
    }
}
