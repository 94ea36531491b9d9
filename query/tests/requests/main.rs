//! The request model, as a program that holds a `Corpus` uses it.

mod advice;
mod facets;
mod limits;
mod reading;

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tempfile::TempDir;
use tequyla_query::answer::{Item, Shown};
use tequyla_query::{
    Corpus, Diagnostic, Error, Format, IndexFolder, Limits, OptionProblem, Result, request,
};

const PLAY: &str =
    "<TEI><text><sp><l>Oil for the lamp</l></sp><sp><l>No oil, no lamp</l></sp></text></TEI>";
/// Enough for several batches.
const REFRAINS: usize = 5000;

fn corpus() -> (TempDir, Corpus) {
    let song = format!("<TEI><text>{}</text></TEI>", "<p>row the boat</p>".repeat(REFRAINS));
    corpus_of([("play.xml", PLAY), ("song.xml", &song)])
}

fn corpus_of<const N: usize>(documents: [(&str, &str); N]) -> (TempDir, Corpus) {
    let folder = tempfile::tempdir().unwrap();
    let files = documents.map(|(name, xml)| {
        std::fs::write(folder.path().join(name), xml).unwrap();
        folder.path().join(name)
    });
    let index = IndexFolder::new(folder.path().join("index"));
    index.update(&request::Update::new(files)).unwrap();
    (folder, index.open().unwrap())
}

fn from_json<R: DeserializeOwned>(value: Value) -> R {
    serde_json::from_value(value).unwrap()
}

fn rejection<T: Debug>(outcome: Result<T>) -> Diagnostic {
    match outcome {
        Err(Error::Rejected(diagnostic)) => *diagnostic,
        other => panic!("not rejected: {other:?}"),
    }
}

#[test]
fn every_request_survives_serde_and_refuses_an_unknown_option() {
    fn check<R: Serialize + DeserializeOwned + Default + PartialEq + Debug + Send + 'static>() {
        assert_eq!(from_json::<R>(json!(R::default())), R::default());
        assert_eq!(from_json::<R>(json!({})), R::default());
        let error = serde_json::from_value::<R>(json!({ "wrod": true })).unwrap_err();
        assert!(error.to_string().contains("wrod"), "{error}");
    }
    check::<request::Search>();
    check::<request::Export>();
    check::<request::Query>();
    check::<request::Freq>();
    check::<request::Facets>();
    check::<request::Hints>();
    check::<request::Dispersion>();
    check::<request::Collocates>();
    check::<request::Rank>();
    check::<request::Complete>();
    check::<request::Read>();
    check::<request::Contents>();
    check::<request::Show>();
    check::<request::Overview>();
    check::<request::Documents>();
    check::<request::Schema>();
    check::<request::Stats>();
    check::<request::Validate>();
    check::<request::Update>();
    check::<request::Build>();
    check::<request::Remove>();
    check::<request::Verify>();
}

#[test]
fn a_clone_answers_on_another_thread_and_the_answer_outlives_it() {
    fn shareable<T: Send + Sync + 'static>(value: T) -> T {
        value
    }
    let (_folder, corpus) = corpus();
    let clone = shareable(corpus.clone());
    let search = move || clone.search(&request::Search::new("lamp")).unwrap();
    let page = std::thread::spawn(search).join().unwrap();
    drop(corpus);
    assert_eq!(page.total, 2);
    assert_eq!((&*page.matches[1].document, &*page.matches[1].left), ("play.xml", "No oil, no "));
}

#[test]
fn the_latest_commit_keeps_the_paths_and_the_limits() {
    let (folder, corpus) = corpus();
    let (play, limits) = (folder.path().join("play.xml"), Limits::default());
    let corpus = corpus.kept_to([&play]).with_limits(limits.clone());
    std::fs::write(&play, PLAY.replace("No oil", "The oil")).unwrap();
    IndexFolder::new(folder.path().join("index")).update(&request::Update::new([play])).unwrap();

    let (search, latest) = (request::Search::new("the"), corpus.latest().unwrap());
    assert_eq!(corpus.count(&search).unwrap(), 1);
    assert_eq!(latest.count(&search).unwrap(), 2);
    limits.cancellation.cancel();
    assert!(matches!(latest.count(&search), Err(Error::Cancelled)));
}

#[test]
fn a_stream_has_the_matches_of_the_page_and_can_be_stopped() {
    let (_folder, corpus) = corpus();
    for sort in ["document", "right"] {
        let search = from_json(json!({ "q": "o", "offset": 3, "limit": 9000, "sort": sort }));
        let (page, stream) = (corpus.search(&search).unwrap(), corpus.matches(&search).unwrap());
        assert_eq!((page.matches.len(), stream.total().unwrap()), (9000, page.total));

        let mut streamed = Vec::new();
        let keep = |found| {
            streamed.push(found);
            Ok::<_, Error>(())
        };
        assert_eq!(stream.for_each(keep).unwrap().count, 9000);
        assert_eq!(streamed, page.matches);

        let mut batches = Vec::new();
        let add =
            |batch: &mut Vec<_>, found: &tequyla_query::answer::Match| batch.push(found.clone());
        let keep = |batch| {
            batches.push(batch);
            Ok::<_, Error>(())
        };
        assert_eq!(stream.for_each_batch(add, keep).unwrap().count, 9000);
        assert_eq!(batches.concat(), page.matches);

        let mut written = Vec::new();
        stream.write(Format::Jsonl, &mut written).unwrap();
        let lines = page.matches.iter().map(|found| serde_json::to_string(found).unwrap() + "\n");
        assert_eq!(String::from_utf8(written).unwrap(), lines.collect::<String>());

        let mut calls = 0;
        let stopped = stream.for_each(|_| {
            calls += 1;
            Err(Error::Cancelled)
        });
        assert!(matches!(stopped, Err(Error::Cancelled)) && calls == 1);
    }
}

#[test]
fn a_query_pages_and_streams_the_same_items() {
    let (_folder, corpus) = corpus();
    let query =
        from_json(json!({ "q": r#"1, //l, //sp contains "oil""#, "offset": 2, "limit": 2 }));
    let page = corpus.query(&query).unwrap();
    assert_eq!((page.total, page.complete), (5, true));
    assert!(
        matches!(&page.items[..], [Item::Element { .. }, Item::Match(found)] if found.matched == "Oil")
    );

    let (stream, mut streamed) = (corpus.items(&query).unwrap(), Vec::new());
    let keep = |item| {
        streamed.push(item);
        Ok::<_, Error>(())
    };
    stream.for_each(keep).unwrap();
    assert_eq!(streamed, page.items);

    let mut written = Vec::new();
    let refusal = rejection(stream.into_matches().write(Format::Csv, &mut written));
    assert_eq!(refusal.options.as_deref(), Some(&OptionProblem::NotMatches));
    assert!(written.is_empty());
}

#[test]
fn every_job_checks_the_rules_between_options_and_names_them_as_data() {
    let (_folder, corpus) = corpus();
    let cases = [
        (
            json!({ "q": "oil", "distance": "2" }),
            OptionProblem::Needs { option: "distance", other: "near" },
        ),
        (
            json!({ "q": "oil", "regex": true, "fuzzy": 1 }),
            OptionProblem::Conflict { option: "regex", other: "fuzzy" },
        ),
    ];
    for (options, problem) in cases {
        let refusals = [
            rejection(corpus.count(&from_json(options.clone()))),
            rejection(corpus.export(&from_json(options.clone()))),
            rejection(corpus.freq(&from_json(options.clone()))),
            rejection(corpus.dispersion(&from_json(options.clone()))),
            rejection(corpus.collocates(&from_json(options.clone()))),
            rejection(corpus.rank(&from_json(options.clone()))),
            rejection(corpus.read(&from_json(options))),
        ];
        for refusal in refusals {
            assert_eq!(refusal.options.as_deref(), Some(&problem));
            assert!(!refusal.to_string().contains("--"), "{refusal}");
        }
    }
    let refusal = rejection(corpus.query(&request::Query::new("desc sp{{ l }}")));
    let suggestion = OptionProblem::Suggestion { option: "lang", value: "xcerpt" };
    assert_eq!(refusal.options.as_deref(), Some(&suggestion));
    assert!(!refusal.to_string().contains("--"), "{refusal}");
}

#[test]
fn a_ranking_with_no_limit_has_every_passage() {
    let (_folder, corpus) = corpus();
    let table = corpus.rank(&request::Rank::new("boat")).unwrap();
    assert_eq!((table.rows.len(), table.total), (REFRAINS, REFRAINS as u64));
}

#[test]
fn a_span_is_shown_only_if_it_lies_in_the_file() {
    let (_folder, corpus) = corpus();
    let show = |start: Option<u32>, end: u32| {
        corpus.show(&from_json(
            json!({ "document": "play.xml", "start": start, "end": end, "source": true }),
        ))
    };
    assert_eq!(show(Some(2), 4).unwrap(), Shown::Source("TEI".to_owned()));
    assert!(rejection(show(Some(0), 4)).message.contains("starts at 1"));
    assert!(rejection(show(Some(5), 4)).message.contains("does not end before"));
    assert!(rejection(show(Some(1), 999)).message.contains("no position 999"));
    assert!(rejection(show(None, 4)).message.contains("`start` is required"));
}
