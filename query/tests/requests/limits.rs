//! Time limits and cancellation hold for every request, and stopped work gives no result.

use std::time::Duration;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tempfile::TempDir;
use tequyla_index::stop::{Deadline, Stopped};
use tequyla_index::{NgramOptions, Order, Pattern, PatternOptions, Search};
use tequyla_query::{
    Cancellation, Corpus, Error, Format, IndexFolder, Limits, QueryRequest, Result, request,
};

const LINES: u64 = 5000;

/// One document, so that a check between documents or segments would come too late.
fn corpus() -> (TempDir, Corpus) {
    let folder = tempfile::tempdir().unwrap();
    let song = folder.path().join("song.xml");
    std::fs::write(
        &song,
        format!("<text><head>1</head>{}</text>", "<p>row the boat</p>".repeat(LINES as usize)),
    )
    .unwrap();
    let index = IndexFolder::new(folder.path().join("index"));
    index.update(&request::Update::new([song])).unwrap();
    (folder, index.open().unwrap())
}

fn of<R: DeserializeOwned>(value: &Value) -> R {
    serde_json::from_value(value.clone()).unwrap()
}

/// Whether work that is cancelled as soon as it has begun notices that before its end.
fn is_left<T>(work: impl FnOnce() -> T) -> bool {
    let cancellation = Cancellation::default();
    let outcome = Deadline::start(None, &cancellation).enforce(|| {
        cancellation.cancel();
        work()
    });
    outcome.err() == Some(Stopped::Cancelled)
}

fn every_request(corpus: &Corpus) -> Vec<(&'static str, Result<()>)> {
    let (none, word) = (&json!({}), &json!({ "q": "row" }));
    let (query, song) = (&json!({ "q": "count(//p)" }), &json!({ "document": "song.xml" }));
    vec![
        ("count", corpus.count(&of(word)).map(drop)),
        ("search", corpus.search(&of(word)).map(drop)),
        ("matches", corpus.matches(&of(word)).map(drop)),
        ("export", corpus.export(&of(word)).map(drop)),
        ("query", corpus.query(&of(query)).map(drop)),
        ("items", corpus.items(&of(query)).map(drop)),
        ("freq", corpus.freq(&of(word)).map(drop)),
        ("dispersion", corpus.dispersion(&of(word)).map(drop)),
        ("collocates", corpus.collocates(&of(word)).map(drop)),
        ("rank", corpus.rank(&of(&json!({ "q": "row", "limit": 1 }))).map(drop)),
        ("ngrams", corpus.ngrams(&of(none)).map(drop)),
        ("keywords", corpus.keywords(&of(&json!({ "in": ["p"] }))).map(drop)),
        ("complete", corpus.complete(&of(&json!({ "prefix": "zz" }))).map(drop)),
        ("read", corpus.read(&of(song)).map(drop)),
        ("contents", corpus.contents(&of(song)).map(drop)),
        ("show", corpus.show(&of(song)).map(drop)),
        ("overview", corpus.overview(&of(none)).map(drop)),
        ("documents", corpus.documents(&of(none)).map(drop)),
        ("schema", corpus.schema(&of(none)).map(drop)),
        ("stats", corpus.stats(&of(none)).map(drop)),
        ("validate", corpus.validate(&of(none)).map(drop)),
        ("suggest_profile", corpus.suggest_profile().map(drop)),
    ]
}

#[test]
fn every_request_heeds_the_time_limit_and_the_cancellation() {
    let (_folder, corpus) = corpus();
    let (mut hurried, cancelled) = (Limits::default(), Limits::default());
    hurried.time = Some(Duration::ZERO);
    cancelled.cancellation.cancel();
    for (name, outcome) in every_request(&corpus.clone().with_limits(hurried)) {
        assert!(matches!(outcome, Err(Error::TimedOut(_))), "{name}: {outcome:?}");
    }
    for (name, outcome) in every_request(&corpus.clone().with_limits(cancelled)) {
        assert!(matches!(outcome, Err(Error::Cancelled)), "{name}: {outcome:?}");
    }
    for (name, outcome) in every_request(&corpus) {
        assert!(outcome.is_ok(), "{name}: {outcome:?}");
    }
}

#[test]
fn scans_analyses_and_planning_are_left_midway_and_spoil_nothing() {
    let (_folder, corpus) = corpus();
    let (index, options) = (corpus.index(), PatternOptions::default());
    let document = index.documents().next().unwrap();
    for pattern in [
        Pattern::parse("r?w*boat", options),
        Pattern::regex(r"(\w+ ){2}\w+", options),
        Pattern::fuzzy("rov thy", 1, options),
    ] {
        let search = Search::new(index, &pattern.unwrap()).unwrap();
        assert!(is_left(|| search.count()));
        assert!(is_left(|| search.hits().next()));
        assert!(is_left(|| search.scan_element(&document.root())));
        assert!(is_left(|| search.sorted(Order::Left, 1)));
        assert!(is_left(|| search.word_list()));
        assert!(is_left(|| search.neighbours(2)));
        assert!(is_left(|| search.ngrams(&NgramOptions::new(2))));
        assert_eq!(search.count(), LINES);
    }
    let large = Pattern::regex("(a|b)*a(a|b){12}", options).unwrap();
    assert!(is_left(|| Search::new(index, &large)));
    assert_eq!(Search::new(index, &large).unwrap().count(), 0);
    assert!(is_left(|| QueryRequest::new("//p").prepare(index)));
}

#[test]
fn a_stream_that_is_cancelled_midway_ends_in_an_error() {
    let (_folder, corpus) = corpus();
    for source in [
        json!({ "q": "?" }),
        json!({ "q": "?", "sort": "left", "context": 1000 }),
        json!({ "query": r#"//p contains "o""# }),
    ] {
        let limits = Limits::default();
        let corpus = corpus.clone().with_limits(limits.clone());
        let stream = corpus.export(&of(&source)).unwrap();
        let outcome = stream.for_each(|_| {
            limits.cancellation.cancel();
            Ok::<_, Error>(())
        });
        // With very many cores, every batch of a search may have been read by then.
        match outcome {
            Ok(streamed) => assert_eq!(streamed.count, 10 * LINES + 1, "{source}"),
            Err(error) => assert!(matches!(error, Error::Cancelled), "{source}"),
        }
        assert!(matches!(stream.total(), Err(Error::Cancelled)));
        assert!(matches!(stream.write(Format::Csv, &mut Vec::new()), Err(Error::Cancelled)));
    }
}
