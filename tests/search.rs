//! What `search` finds, and how it ends.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::support::{Project, TIDES, cut};

fn tides() -> Project {
    Project::indexed(&[("tides.xml", TIDES)])
}

#[test]
fn one_command_searches_the_samples() {
    let project = Project::with_samples();
    assert_eq!(project.found("citation", &["high upon the post", "samples"]), ["The Ferry 1.1.1"]);
    project.run(&["index", "--strict", "samples"]).status(0).stderr_has("no file changed");
}

#[test]
fn flags_choose_words_case_and_accents() {
    let project = tides();
    assert_eq!(project.found("match", &["sea"]), ["Sea", "sea", "sea"]);
    assert_eq!(project.found("match", &["-w", "sea"]), ["Sea", "sea"]);
    assert_eq!(project.found("match", &["-s", "Sea"]), ["Sea"]);
    assert_eq!(project.found("match", &["-a", "cafe"]), ["Café"]);
    assert_eq!(project.count(&["cafe"]), 0);
}

#[test]
fn wildcards_are_punctuation_when_literal() {
    let project = tides();
    assert_eq!(project.found("match", &["-w", "sea*"]), ["Sea", "sea", "seaside"]);
    assert_eq!(project.found("match", &["r?ses"]), ["rises"]);
    assert_eq!(project.count(&["-F", "r?ses"]), 0);
    assert_eq!(project.found("match", &["-F", "rises*slowly"]), ["rises, slowly"]);
}

#[test]
fn a_phrase_jumps_a_note_but_stays_in_its_context() {
    let project = tides();
    assert_eq!(project.found("match", &["the sea rises"]), ["The Sea rises"]);
    assert_eq!(project.count(&["sea a salt"]), 0);
    assert_eq!(project.count(&["slowly café"]), 0);
}

#[test]
fn elements_keep_or_drop_matches() {
    let project = tides();
    assert_eq!(project.found("left", &["sea", "--in", "note"]), ["A salt "]);
    assert_eq!(project.found("left", &["sea", "--not-in", "note"]), ["The ", "Café by the "]);
    assert_eq!(project.found("left", &["sea", "--in", "p", "--not-in", "note"]), ["The "]);
    assert_eq!(project.count(&["sea", "--in", "hi"]), 0);
}

#[test]
fn globs_and_paths_choose_documents() {
    let project = Project::indexed(&[("b/x.xml", "<p>gull</p>"), ("a/y.xml", "<p>gull</p>")]);
    assert_eq!(project.found("document", &["gull"]), ["a/y.xml", "b/x.xml"]);
    assert_eq!(project.found("document", &["gull", "--docs", "b/*"]), ["b/x.xml"]);
    assert_eq!(project.found("document", &["gull", "a"]), ["a/y.xml"]);
}

#[test]
fn pages_are_slices_of_the_whole_result() {
    let project = tides();
    let all = project.matches(&["sea"]);
    assert_eq!(project.matches(&["sea", "--limit", "2"]), all[..2]);
    assert_eq!(project.matches(&["sea", "--offset", "1", "--limit", "1"]), all[1..2]);
    project
        .run(&["search", "sea", "--offset", "9"])
        .status(0)
        .stdout("")
        .stderr("0 of 3 matches\n");
}

#[test]
fn positions_count_characters_as_written() {
    let source = "\u{FEFF}<p>𝔄 é\r\nm&#233;l<hi>&#xE9;</hi>e</p>";
    let records = Project::indexed(&[("a.xml", source)]).matches(&["mélé"]);
    assert_eq!(records.len(), 1);
    assert_eq!(cut(source, &records[0]), "m&#233;l<hi>&#xE9;");
    assert_eq!(["start", "line", "column", "word"].map(|field| &records[0][field]), [9, 2, 1, 3]);
}

#[test]
fn finding_nothing_is_status_one_with_a_hint() {
    let project = tides();
    project.run(&["search", "whale"]).status(1).stdout("").stderr("No match.\n");
    project
        .run(&["search", "cafe"])
        .status(1)
        .stderr("No match; 1 match if accents are ignored (--ignore-accents).\n");
}

#[test]
fn mistakes_are_status_two() {
    Project::new().run(&["search", "sea"]).fails("there is no index");
    let project = tides();
    project.run(&["search", ",;"]).fails("Punctuation cannot be found");
    project.run(&["search", "sea", "--in", "nte"]).fails("did you mean `note`?");
    project.run(&["search", "sea", "--docs", "["]).fails("glob");
    project.run(&["search", "sea", "absent.xml"]).fails("cannot read absent.xml");
    project.run(&["search", "the", "sea", "rises", "."]).fails("in quotes: \"the sea rises\"");
    project.run(&["search", "sea", "--strict"]).fails("need a PATH");
}

#[test]
fn a_closed_pipe_ends_every_format_quietly() {
    let source = format!("<d>{}</d>", "<p>wave upon wave upon wave</p>".repeat(5000));
    let project = Project::indexed(&[("a.xml", &source)]);
    for format in ["text", "jsonl", "csv", "xml"] {
        let mut command = project.command(&["search", "wave", "--format", format]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]), "{format}");
    }
}

#[test]
fn the_index_outlives_its_sources() {
    let project = tides();
    let before = project.matches(&["sea"]);
    fs::remove_file(project.path("tides.xml")).unwrap();
    assert_eq!(project.matches(&["sea"]), before);
    project.run(&["show", "tides.xml", "--source"]).status(0).stdout(TIDES);
}
