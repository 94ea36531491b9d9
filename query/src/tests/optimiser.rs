//! The optimiser changes no result and no order.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::time::Duration;

use fastrand::Rng;

use super::corpus::Corpus;
use super::queries::Queries;
use super::{answer, is_affordable, seeds};
use crate::{Error, Limits, QueryRequest};

/// What each kind of rewriting leaves in the plan that runs.
const TRACES: [&str; 10] = [
    "token index",
    "hash table",
    "semi-join",
    "from the hits of",
    "value index",
    "one look-up merged",
    "text scan",
    "lengths only",
    "Projection",
    "once(",
];

#[test]
fn random_queries_give_the_same_with_and_without_it() {
    let (mut traces, mut tried, mut fruitful) = (BTreeSet::new(), 0, 0);
    for seed in seeds(8) {
        let mut rng = Rng::with_seed(seed);
        let (corpus, mut queries) = (Corpus::random(&mut rng), Queries::new(&mut rng));
        for round in 0..70 {
            let text = match round {
                ..60 => queries.fill(["<L>", "<L>", "<Q>"][round % 3]),
                _ => queries.with_definition(),
            };
            if !is_affordable(&corpus, &text) {
                continue;
            }
            let Some(plain) = answer(&corpus.index, &text, true, true) else { continue };
            let optimised = answer(&corpus.index, &text, true, false);
            assert_eq!(
                Some(&plain),
                optimised.as_ref(),
                "seed {seed}: {text}\n{:#?}",
                corpus.sources
            );
            // With types, it also drops alternatives.
            if let Some(checked) = answer(&corpus.index, &text, false, false) {
                assert_eq!(plain, checked, "seed {seed}, checked: {text}\n{:#?}", corpus.sources);
            }
            let plans = QueryRequest { unchecked: true, ..QueryRequest::new(&text) }
                .prepare(&corpus.index)
                .unwrap()
                .explain();
            traces.extend(
                TRACES
                    .into_iter()
                    .filter(|trace| plans.split_once("Plan that runs").unwrap().1.contains(trace)),
            );
            (tried, fruitful) = (tried + 1, fruitful + usize::from(!plain.is_empty()));
        }
    }
    assert_eq!(traces, BTreeSet::from(TRACES));
    assert!(
        tried > 300 && fruitful * 4 > tried,
        "only {fruitful} of {tried} queries found anything"
    );
}

#[test]
fn a_query_can_be_cancelled_or_run_out_of_time_or_room() {
    let corpus = Corpus::of(vec![format!("<a>{}</a>", "<b/>".repeat(1000))], 1 << 20);
    let endless = "from x in //b, y in //b, z in //b, w in //b select w";
    let query = QueryRequest::new(endless).prepare(&corpus.index).unwrap();
    let limits = Limits::default();
    let cancelled = query.run(&limits, |_| {
        limits.cancellation.cancel();
        ControlFlow::Continue(())
    });
    assert!(matches!(cancelled, Err(Error::Cancelled)));
    let hurried = Limits { time: Some(Duration::from_millis(1)), ..Limits::default() };
    assert!(matches!(query.run(&hurried, |_| ControlFlow::Continue(())), Err(Error::TimedOut(_))));
    let gathering = QueryRequest::new(format!("r[{endless}]")).prepare(&corpus.index).unwrap();
    let refusal =
        gathering.run(&Limits { items: 100, ..Limits::default() }, |_| ControlFlow::Continue(()));
    assert!(refusal.unwrap_err().to_string().contains("more than 100 items"));
}
