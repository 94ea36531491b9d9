//! Every released command, with each of its flags.

use crate::support::Project;

const MATCHING: &[&str] = &[
    "-w -s -a -F",
    "--word --case-sensitive --ignore-accents --literal",
    "-e",
    "--regex",
    "--fuzzy 1 --not-form lanterna --not-form lanterns",
    "--stem english",
    "--near the --distance 1-5",
    "--key form --value lantern",
    "--sample 3 --seed 7",
    "--in sp --in //l --not-in note --not-in stage",
    "--docs play.xml --docs 'anth*'",
];

const INDEXING: &[&str] =
    &["samples --profile auto --memory 500M --threads 1 --glob '*.xml' --glob '*.tei' \
     --dtd-dir samples --dtd-dir . --strict"];

const TABLES: &[&str] = &["--limit 2", "--format text", "--format jsonl", "--format csv"];

/// Runs the command on the samples once with each of the endings.
fn accepts(command: &str, endings: &[&[&str]]) {
    let project = Project::with_samples();
    project.write("count.tq", "count(//sp)");
    project.run(&["index", "samples"]).status(0);
    for ending in endings.concat() {
        let words = shlex::split(&format!("{command} {ending}")).unwrap();
        project.run(&Vec::from_iter(words.iter().map(String::as_str))).status(0);
    }
}

#[test]
fn search() {
    let own = [
        "-c",
        "--count",
        "--limit 2 --offset 1 --context 10",
        "--sort left",
        "--sort right",
        "--sort match",
        "--sort document",
        "--format xml",
    ];
    accepts("search lantern", &[&own, MATCHING, INDEXING, TABLES]);
}

#[test]
fn freq() {
    let own = ["--by form", "--by document", "--by author", "--by title", "--by date", "--by @n"];
    accepts("freq lantern", &[&own, MATCHING, INDEXING, TABLES]);
}

#[test]
fn collocates() {
    let own = [
        "--window 2 --min-count 2",
        "--sort log-likelihood",
        "--sort mutual-information",
        "--sort log-dice",
        "--sort frequency",
    ];
    accepts("collocates lantern", &[&own, MATCHING, INDEXING, TABLES]);
}

#[test]
fn rank() {
    accepts("rank lantern", &[&["--offset 1"], MATCHING, INDEXING, TABLES]);
}

#[test]
fn query() {
    let own = [
        "--lang tequyla --docs play.xml --docs 'anth*' --unchecked --pretty --timeout 60",
        "--explain",
        "--check",
        "--format text --context 10",
        "--format jsonl",
        "--format csv",
        "--format xml",
    ];
    accepts(r#"query '//sp contains "lantern"'"#, &[&own, INDEXING]);
    let sources = [
        "-f count.tq",
        "--file count.tq",
        "--lang xcerpt 'desc speaker{ X }'",
        r#"--lang xmas 'CONSTRUCT <a> [$X] </> WHERE <TEI> $X </> IN "play.xml"'"#,
    ];
    accepts("query", &[&sources]);
}

#[test]
fn index_and_validate() {
    accepts("index", &[INDEXING]);
    accepts("validate", &[&["", "dictionary.xml"], INDEXING]);
}

#[test]
fn the_other_commands() {
    let lines = [
        "-h",
        "--help",
        "help search",
        "-V",
        "--version",
        "-i .tequyla stats",
        "stats --index .tequyla",
        "stats --documents",
        "stats --json",
        "freq",
        "show play.xml",
        "show play.xml 2675",
        "show play.xml 2675-2679 --source",
        "schema",
        "schema sp --docs play.xml --docs 'anth*'",
        "schema --dtd",
        "schema --outline",
        "schema --json",
        "profile",
        "profile tei",
        "profile xhtml",
        "profile jats",
        "profile docbook",
        "profile generic",
        "verify",
        "rebuild",
        "rebuild --profile tei --memory 500M --threads 1",
        "remove play.xml edition.xml",
    ];
    accepts("", &[&lines]);
}
