//! The main uses of both libraries, with the answers of release 0.1.0. Never edit this file.

use std::fs;

use serde_json::json;
use tempfile::TempDir;
use tequyla_index::{Index, Indexer, Measure, Pattern, PatternOptions, Profile, Search};
use tequyla_query::{
    Error, Highlights, Language, QueryRequest, ReadingRequest, SchemaRequest, SearchRequest,
};

const PLAY: &str = "<play><sp who='Maud'>A <hi>l</hi>ight, a light!</sp>\
    <sp who='Wren'>Delight in the light.</sp></play>";

fn indexed() -> (TempDir, Index) {
    let folder = TempDir::new().unwrap();
    let (file, index_folder) = (folder.path().join("play.xml"), folder.path().join(".tequyla"));
    fs::write(&file, PLAY).unwrap();
    let profile = Profile::load("generic").unwrap();
    Indexer::new(&index_folder).profile(profile).threads(1).update(&[file]).unwrap();
    let index = Index::open(&index_folder).unwrap();
    (folder, index)
}

fn whole_word(word: &str) -> SearchRequest {
    let mut request = SearchRequest::new(word);
    request.word = true;
    request
}

#[test]
fn a_pattern_is_found_in_the_index() {
    let (_folder, index) = indexed();
    let pattern = Pattern::parse("light", PatternOptions::default().word(true)).unwrap();
    let search = Search::new(&index, &pattern).unwrap();
    assert_eq!(search.hits().count(), 3);
    let point = index.reader().match_point(&search.hits().next().unwrap()).unwrap();
    assert_eq!((point.document, point.start, point.end, point.word), ("play.xml", 28, 37, 2));
    let record = serde_json::to_value(point).unwrap();
    assert_eq!((&record["line"], &record["column"]), (&json!(1), &json!(28)));
}

#[test]
fn an_index_is_verified_rebuilt_and_emptied() {
    let (folder, _) = indexed();
    let index_folder = folder.path().join(".tequyla");
    Indexer::new(&index_folder).rebuild().unwrap();
    assert!(Index::verify(&index_folder).unwrap().is_empty());
    Indexer::new(&index_folder).remove(&["play.xml".to_owned()]).unwrap();
    assert_eq!(Index::open(&index_folder).unwrap().documents().len(), 0);
}

#[test]
fn a_search_is_counted_and_paged() {
    let (_folder, index) = indexed();
    let mut request = SearchRequest::new("light");
    request.inside = vec!["sp[@who = 'Wren']".to_owned()];
    let search = request.prepare(&index).unwrap();
    assert_eq!(search.count().unwrap(), 2);
    let hits: Vec<_> = search.page(1, Some(5)).map(Result::unwrap).collect();
    assert_eq!(hits.len(), 1);
    assert_eq!(index.reader().match_point(&hits[0]).unwrap().word, 8);
}

#[test]
fn a_search_without_matches_offers_a_looser_one() {
    let (_folder, index) = indexed();
    let alternatives = whole_word("ligh").prepare(&index).unwrap().alternatives();
    assert_eq!(alternatives[0].total, 4);
}

#[test]
fn matches_are_analysed() {
    let (_folder, index) = indexed();
    let request = whole_word("light");
    let speakers = request.frequencies(&index, "ancestor::sp/@who").unwrap();
    let rows: Vec<_> = speakers.rows.iter().map(|row| (row.key.as_str(), row.count)).collect();
    assert_eq!(rows, [("Maud", 2), ("Wren", 1)]);
    assert_eq!(request.dispersion(&index, 10).unwrap().rows[0].count, 3);
    assert_eq!(request.collocates(&index, 1, Measure::Frequency, 1, 10).unwrap().rows.len(), 2);
    assert_eq!(request.rank(&index, 0, 10).unwrap().total, 2);
}

#[test]
fn queries_are_answered_or_rejected() {
    let (_folder, index) = indexed();
    let answer = |request: QueryRequest| -> Vec<String> {
        let items = request.prepare(&index).unwrap().items().unwrap();
        items.iter().map(|item| item.to_xml(&mut index.reader()).unwrap()).collect()
    };
    assert_eq!(answer(QueryRequest::new("//sp[hi]/@who.value()")), ["Maud"]);

    let mut xcerpt = QueryRequest::new("desc hi{ X }");
    xcerpt.language = Language::Xcerpt;
    assert_eq!(answer(xcerpt), ["<answer><X>l</X></answer>"]);

    let Err(Error::Rejected(diagnostic)) = QueryRequest::new("//sp/ho").prepare(&index) else {
        panic!("a path that cannot match is rejected");
    };
    assert_eq!(diagnostic.span, Some(5..7));
}

#[test]
fn a_document_is_read_and_described() {
    let (_folder, index) = indexed();
    let searches = [whole_word("light").prepare(&index).unwrap()];
    let mut request = ReadingRequest::default();
    request.document = "play.xml".to_owned();
    request.start = 1;
    let reading = request.read(&index, Highlights::Searches(&searches)).unwrap();
    assert_eq!((reading.parts, reading.total, reading.matches.len()), (1, 3, 3));

    let elements = SchemaRequest::default().describe(&index).unwrap();
    let mut names: Vec<_> = elements.iter().map(|element| element.name.as_str()).collect();
    names.sort();
    assert_eq!(names, ["hi", "play", "sp"]);
}
