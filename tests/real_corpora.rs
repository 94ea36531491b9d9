//! Invariants on real editions. `TEQUYLA_CORPORA` names a folder that has one folder for each corpus.

use std::fs;
use std::path::PathBuf;

use crate::support::{Project, corpus_folder, cut};

/// So much of each corpus is indexed, to keep an unoptimised build quick.
const FILES: usize = 2;
const MAX_FILE_BYTES: u64 = 500_000;

/// Some files of the corpus, or a notice that the test is skipped.
fn files_of(corpus: &str) -> Option<Vec<PathBuf>> {
    let folder = corpus_folder(corpus)?;
    let mut files: Vec<_> = (folder.read_dir().unwrap().map(|entry| entry.unwrap().path()))
        .filter(|path| path.extension().is_some_and(|ending| ending == "xml"))
        .filter(|path| path.metadata().unwrap().len() <= MAX_FILE_BYTES)
        .collect();
    files.sort();
    files.truncate(FILES);
    assert!(!files.is_empty(), "no small XML file in {}", folder.display());
    Some(files)
}

fn without_tags(xml: &str) -> String {
    xml.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)).collect()
}

/// The first of the spellings is searched for, and any of them may be found.
fn check(corpus: &str, spellings: &[&str]) {
    let word = spellings[0];
    let Some(files) = files_of(corpus) else { return };
    let project = Project::new();
    let mut total = 0;
    for file in &files {
        let name = file.file_name().unwrap().to_str().unwrap();
        let source = fs::read_to_string(file).unwrap();
        project.write(name, &source);
        let records = project.matches(&["-w", word, name]);
        assert!(!records.is_empty(), "no {word} in {name}");
        assert!(records.is_sorted_by(|a, b| a["start"].as_u64() < b["start"].as_u64()), "{name}");
        let lines: Vec<_> = source.trim_start_matches('\u{FEFF}').lines().collect();
        for record in records.iter().step_by(records.len().div_ceil(20)) {
            let span = cut(&source, record);
            assert!(spellings.contains(&without_tags(&span).to_lowercase().as_str()), "{record}");
            assert_eq!(record["match"], without_tags(&span), "{record}");
            let [line, column] = ["line", "column"].map(|at| record[at].as_u64().unwrap() as usize);
            assert_eq!(lines[line - 1].chars().nth(column - 1), span.chars().next(), "{record}");
        }
        assert!(project.run(&["show", name, "--source"]).out == source, "{name} came back changed");
        total += records.len();
    }
    assert_eq!(project.count(&["-w", word]), total);
    let parts = ["--in", "--not-in"].map(|flag| project.count(&["-w", word, flag, "body"]));
    assert_eq!(parts[0] + parts[1], total);
}

#[test]
fn greek_drama() {
    check("greek", &["καὶ", "καί"]);
}

#[test]
fn shakespeare() {
    check("shakespeare", &["lord"]);
}

#[test]
fn early_print() {
    check("early-print", &["and"]);
}

#[test]
fn latin_editions() {
    check("latin", &["in"]);
}
