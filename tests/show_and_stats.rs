//! Reading documents and counts back from the index.

use crate::support::{Project, TIDES};

fn tides() -> Project {
    Project::indexed(&[("poems/tides.xml", TIDES)])
}

#[test]
fn a_document_is_shown_under_its_citations() {
    tides().run(&["show", "tides.xml"]).status(0).stdout(concat!(
        "Tides\n  Tides\n\n",
        "Tides 2, p. 7\n  The Sea rises, slowly.\n  [note] A salt sea.\n\n",
        "Tides 2.5, p. 7\n  Café by the seaside\n",
    ));
}

#[test]
fn a_match_point_leads_to_its_passage_and_its_source() {
    let project = tides();
    let record = &project.matches(&["café"])[0];
    let span = format!("{}-{}", record["start"], record["end"]);
    project.run(&["show", "tides.xml", &span]).stdout("Tides 2.5, p. 7\n  Café by the seaside\n");
    project.run(&["show", "tides.xml", &span, "--source"]).status(0).stdout("Café\n");
}

#[test]
fn the_source_keeps_its_own_encoding() {
    let project = Project::new();
    let source = b"<?xml version='1.0' encoding='ISO-8859-1'?>\r\n<p>caf\xE9</p>";
    project.write("a.xml", source);
    assert_eq!(project.count(&["café", "a.xml"]), 1);
    assert_eq!(project.command(&["show", "a.xml", "--source"]).output().unwrap().stdout, source);
}

#[test]
fn names_must_be_unique_and_positions_exist() {
    let project = Project::indexed(&[("one/a.xml", "<p>x</p>"), ("two/a.xml", "<p>y</p>")]);
    project.run(&["show", "a.xml"]).fails("two/a.xml");
    project.run(&["show", "ne/a.xml"]).fails("ne/a.xml");
    project.run(&["show", "one/a.xml", "9"]).fails("has 8 characters, so there is no position 9");
    project.run(&["show", "one/a.xml", "5-4"]).fails("two in order");
}

#[test]
fn stats_count_the_corpus_and_give_each_class() {
    let project = tides();
    let stats = &project.run(&["stats", "--json"]).status(0).jsonl()[0];
    let counts = ["documents", "contexts", "words", "paratext_words", "source_bytes"]
        .map(|field| &stats[field]);
    assert_eq!(counts, [1, 4, 11, 1, TIDES.len()]);
    project.run(&["stats", "--documents"]).stdout("poems/tides.xml\t11\tTides\n");
    let table = project.run(&["stats"]).out;
    let rows: Vec<Vec<_>> = table.lines().map(|row| row.split_whitespace().collect()).collect();
    for row in ["words 11", "paratext 1", "p 1 hard", "hi 1 soft", "note 1 jump", "l 1 space"] {
        assert!(rows.contains(&row.split(' ').collect()), "no {row:?} in\n{table}");
    }
}
