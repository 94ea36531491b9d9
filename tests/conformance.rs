//! The W3C's XML conformance suite, from the `xml-conformance` folder of `TEQUYLA_CORPORA`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use tequyla_index::{Document, Index};

use crate::support::{Project, Run, corpus_folder};

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let all = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        all.filter(|path| path.extension().is_some_and(|ending| ending == "xml")).collect();
    files.sort();
    files
}

fn document<'i>(index: &'i Index, file: &Path) -> Option<Document<'i>> {
    index.documents_under(&[file.to_owned()]).unwrap().pop()
}

/// An element's name, attributes and text.
type Described<'i> = (&'i str, BTreeSet<(&'i str, &'i str)>, String);

fn content<'i>(index: &'i Index, file: &Path) -> Vec<Described<'i>> {
    let root = document(index, file)
        .unwrap_or_else(|| panic!("{} was not indexed", file.display()))
        .root();
    let describe = |element: tequyla_index::Element<'i>| {
        let attributes =
            element.attributes().map(|attribute| (attribute.qualified_name(), attribute.value()));
        (element.qualified_name(), attributes.collect(), index.reader().value(&element).unwrap())
    };
    std::iter::once(root).chain(root.descendants()).map(describe).collect()
}

#[test]
fn every_valid_file_reads_as_its_canonical_twin() {
    let Some(suite) = corpus_folder("xml-conformance") else { return };
    let (project, valid) = (Project::new(), suite.join("xmltest/valid"));
    Run::of(project.command(&["index"]).arg(&valid)).status(0);
    let index = Index::open(project.path(".tequyla")).unwrap();
    let files = ["sa", "not-sa", "ext-sa"].map(|kind| files_in(&valid.join(kind))).concat();
    assert_eq!(files.len(), 164);
    for file in files {
        let twin = file.with_file_name("out").join(file.file_name().unwrap());
        assert_eq!(content(&index, &file), content(&index, &twin), "{}", file.display());
    }
}

#[test]
fn every_malformed_file_is_refused_with_a_position() {
    let Some(suite) = corpus_folder("xml-conformance") else { return };
    let (project, folder) = (Project::new(), suite.join("xmltest/not-wf/sa"));
    let run = Run::of(project.command(&["index", "--strict"]).arg(&folder));
    let has_position = |line: &&str| {
        line.split_once(".xml:")
            .is_some_and(|(_, rest)| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    let refused = run.err.lines().filter(|line| line.starts_with("skipped: ")).filter(has_position);
    assert_eq!((files_in(&folder).len(), refused.count()), (187, 185));
    // The Fifth Edition allows the characters in the names of these two.
    let accepted = project.documents();
    assert_eq!(
        Vec::from_iter(accepted.iter().map(|name| name.rsplit('/').next().unwrap())),
        ["140.xml", "141.xml"]
    );
}

#[test]
fn the_valid_files_validate_and_the_invalid_ones_do_not() {
    let Some(suite) = corpus_folder("xml-conformance") else { return };
    let validate = |kind: &str| {
        let folder = suite.join("xmltest").join(kind);
        Run::of(Project::new().command(&["validate"]).arg(folder))
    };
    validate("valid").status(0).stdout("").stderr_has("164 documents valid, 0 invalid");
    validate("invalid").status(1).stderr_has("0 documents valid, 4 invalid");
}

#[test]
fn six_encodings_of_one_japanese_text_give_the_same_matches() {
    let Some(suite) = corpus_folder("xml-conformance") else { return };
    let project = Project::new();
    Run::of(project.command(&["index", "--glob", "weekly-*.xml"]).arg(suite.join("japanese")))
        .status(0);
    let matches: BTreeSet<_> = project
        .documents()
        .iter()
        .map(|name| project.found("match", &["-w", "?*", "--docs", name]))
        .collect();
    assert_eq!((project.documents().len(), matches.len()), (6, 1));
    assert!(
        matches.first().unwrap().contains(&"週".to_owned())
            || matches.first().unwrap().contains(&"山".to_owned())
    );
}
