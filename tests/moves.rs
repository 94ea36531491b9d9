//! What people do with folders: moves, links, drives that are away, and edits between updates.

use std::fs;

use crate::support::{Project, Run};

const OTTER: &str = "<p>otter</p>";
const WITH_DTD: &str = "<!DOCTYPE p SYSTEM '../dtd/e.dtd'><p>an &w;</p>";
const DTD: &str = "<!ENTITY w 'otter'>";

/// A project with these files, of which `texts` is indexed.
fn with_texts(files: &[(&str, &str)]) -> Project {
    let project = Project::new();
    files.iter().for_each(|(name, content)| project.write(name, content));
    project.run(&["index", "texts"]).status(0);
    project
}

fn rename(project: &Project, old: &str, new: &str) {
    fs::rename(project.path(old), project.path(new)).unwrap();
}

#[test]
fn documents_follow_a_renamed_folder_even_if_edited_or_broken() {
    let project =
        with_texts(&[("texts/a.xml", OTTER), ("texts/b.xml", OTTER), ("texts/c.xml", OTTER)]);
    rename(&project, "texts", "corpus");
    project.write("corpus/a.xml", "<p>otter and heron</p>");
    project.write("corpus/b.xml", "<p>");
    fs::remove_file(project.path("corpus/c.xml")).unwrap();
    project.run(&["index", "corpus"]).status(1).stderr_has("its last good version stays");
    assert_eq!(project.found("document", &["otter"]), ["corpus/a.xml", "corpus/b.xml"]);
}

#[test]
fn a_move_to_another_drive_is_known_by_content_and_keeps_fields_and_dtds() {
    let project = with_texts(&[
        ("texts/x/a.xml", WITH_DTD),
        ("texts/x/b.xml", OTTER),
        ("texts/dtd/e.dtd", DTD),
        ("t.csv", "file,genre\ntexts/x/a.xml,saga\ntexts/x/b.xml,lay\n"),
    ]);
    project.run(&["index", "--metadata", "t.csv"]).status(0);
    project.write("new/x/a.xml", WITH_DTD);
    project.write("new/x/b.xml", "<p>otter, edited</p>");
    project.write("new/dtd/e.dtd", DTD);
    fs::remove_dir_all(project.path("texts")).unwrap();
    project.run(&["index", "new/x"]).status(0).stderr_has("(2 moved;");
    rename(&project, "new/x/a.xml", "new/x/z.xml");
    project.run(&["index"]).status(0).stderr_has("(1 moved;");
    assert_eq!(project.found("document", &["otter", "--where", "genre=saga"]), ["new/x/z.xml"]);
    assert_eq!(project.found("document", &["otter", "--where", "genre=lay"]), ["new/x/b.xml"]);
}

#[test]
fn an_index_that_moves_alone_finds_its_texts() {
    let project = with_texts(&[("texts/a.xml", OTTER), ("away/note.txt", "")]);
    rename(&project, ".tequyla", "away/index");
    project.write("texts/b.xml", OTTER);
    project.run(&["-i", "away/index", "index"]).status(0).stderr_has("(1 added, 1 moved;");
    assert_eq!(project.count(&["-i", "away/index", "otter", "texts"]), 2);
}

#[test]
fn a_moved_project_keeps_its_dtd_folder() {
    let project = Project::new();
    project.write("a/texts/x.xml", "<!DOCTYPE p SYSTEM 'http://example.org/e.dtd'><p>&w;</p>");
    project.write("a/dtds/e.dtd", DTD);
    project.run(&["-i", "a/index", "index", "a/texts", "--dtd-dir", "a/dtds"]).status(0);
    rename(&project, "a", "b");
    project.run(&["-i", "b/index", "index"]).status(0).stderr_has("no file changed");
    project.write("b/dtds/e.dtd", "<!ENTITY w 'heron'>");
    assert_eq!(project.count(&["-i", "b/index", "heron", "b/texts"]), 1);
}

#[cfg(unix)]
#[test]
fn a_file_is_one_document_by_any_link_and_a_copy_is_another() {
    let project = with_texts(&[("texts/a.xml", OTTER), ("z/copy.xml", OTTER)]);
    fs::hard_link(project.path("texts/a.xml"), project.path("z/hard.xml")).unwrap();
    std::os::unix::fs::symlink("texts/a.xml", project.path("soft.xml")).unwrap();
    // This is how a disk that ignores case behaves.
    std::os::unix::fs::symlink("texts", project.path("TEXTS")).unwrap();
    for path in ["soft.xml", "z/hard.xml", "TEXTS", "TEXTS/a.xml"] {
        assert_eq!(project.found("document", &["otter", path]), ["texts/a.xml"], "{path}");
    }
    assert_eq!(project.found("document", &["otter", "."]), ["texts/a.xml", "z/copy.xml"]);
    project.run(&["index"]).status(0).stderr_has("no file changed");
}

#[cfg(unix)]
#[test]
fn a_member_of_a_corpus_that_is_reached_by_a_link_is_one_document() {
    let include = "<include xmlns='http://www.w3.org/2001/XInclude' href='../shelf/a.xml'/>";
    let project = Project::new();
    project.write("texts/all.xml", format!("<teiCorpus>{include}</teiCorpus>"));
    project.write("shelf/a.xml", "<TEI><text>otter</text></TEI>");
    std::os::unix::fs::symlink("../shelf", project.path("texts/more")).unwrap();
    assert_eq!(project.count(&["otter", "texts", "--dtd-dir", "shelf"]), 1);
}

#[test]
fn a_folder_that_is_away_loses_nothing_until_it_is_removed() {
    let project = with_texts(&[("texts/a.xml", OTTER), ("other/b.xml", "<p>an otter</p>")]);
    rename(&project, "texts", ".away");
    for _ in ["missing", "empty"] {
        project.run(&["index", "texts"]).fails("tequyla remove");
        project.run(&["search", "otter", "texts/*.xml"]).fails("tequyla remove");
        project
            .run(&["index", "."])
            .status(1)
            .stderr_has("skipped: texts: its files are not there");
        project.run(&["index"]).status(1).stderr_has("tequyla remove");
        assert_eq!(project.count(&["otter"]), 2);
        fs::create_dir_all(project.path("texts")).unwrap();
    }
    project.run(&["remove", "texts"]).status(0);
    project.run(&["index"]).status(0);
    assert_eq!(project.documents(), ["other/b.xml"]);
}

#[cfg(unix)]
#[test]
fn a_dangling_link_loses_nothing() {
    let project = Project::new();
    project.write("texts/a.xml", OTTER);
    project.write(".drive/b.xml", OTTER);
    std::os::unix::fs::symlink("../.drive", project.path("texts/drive")).unwrap();
    assert_eq!(project.count(&["otter", "texts"]), 2);
    rename(&project, ".drive", ".away");
    project.run(&["index", "texts"]).status(1).stderr_has("texts/drive: its files are not there");
    project.run(&["index", "texts/drive"]).fails("tequyla remove");
    assert_eq!(project.count(&["otter"]), 2);
}

#[test]
fn no_update_reads_a_document_with_less() {
    let project = with_texts(&[("texts/x/a.xml", WITH_DTD), ("texts/dtd/e.dtd", DTD)]);
    project.write("texts/x/a.xml", WITH_DTD.replace("an", "one"));
    assert_eq!(project.count(&["one otter", "texts/x/a.xml"]), 1);

    project.write("more/b.xml", "<!DOCTYPE p SYSTEM 'f.dtd'><p>&w;</p>");
    project.write("drive/f.dtd", "<!ENTITY w 'heron'>");
    project.run(&["index", "more", "--dtd-dir", "drive"]).status(0);
    rename(&project, "drive", "other");
    project.run(&["index"]).status(1).stderr_has("more/b.xml: it needs files from drive");
    assert_eq!(project.count(&["heron"]), 1);
    project.run(&["index", "--dtd-dir", "other"]).status(0);
    assert_eq!(project.count(&["heron"]), 1);
}

#[test]
fn a_search_warns_of_the_files_that_concern_it() {
    let project = with_texts(&[
        ("texts/x/a.xml", WITH_DTD),
        ("texts/b.xml", "<p>mink</p>"),
        ("texts/dtd/e.dtd", DTD),
    ]);
    let search = |word: &str| -> Run { project.run(&["search", "--format", "jsonl", word]) };
    search("heron").stderr("No match.\n");
    project.write("texts/dtd/e.dtd", "<!ENTITY w 'grey heron'>");
    project.write("texts/c.xml", "<p>heron</p>");
    search("mink").stderr("");
    search("otter").stderr_has("texts/x/a.xml has changed\n").stderr_has("`tequyla index`");
    search("heron").stderr_has("texts/x/a.xml has changed; texts/c.xml has been added");
    project.run(&["search", "-c", "otter"]).stderr_has("a.xml has changed");
    project.run(&["query", "//p"]).stderr_has("a.xml has changed");
    // The rates and the ranks of one file's word rest on the other files too.
    for job in ["freq mink", "collocates mink", "ngrams", "rank mink", "keywords --docs b.xml"] {
        let run = project.run(&Vec::from_iter(job.split(' ')));
        run.stderr_has("texts/x/a.xml has changed; texts/c.xml has been added");
    }
    let corpus = tequyla_query::Corpus::open(project.path(".tequyla")).unwrap();
    let page = corpus.search(&tequyla_query::request::Search::new("otter")).unwrap();
    assert!(page.warnings[0].message.ends_with("a.xml has changed"));
    fs::remove_file(project.path("texts/b.xml")).unwrap();
    search("mink").stderr_has("texts/b.xml has gone");
    project.run(&["index"]).status(0);
    search("otter").stderr("No match.\n");
}

#[test]
fn index_alone_repeats_what_was_asked_and_no_more() {
    let project = Project::new();
    project.run(&["index"]).fails("there is no index");
    for name in ["t/a.txt", "t/b.txt", "u/a.xml", "u/b.xml"] {
        project.write(name, OTTER);
    }
    project.run(&["index", "t", "--glob", "*.txt"]).status(0);
    project.run(&["index", "u/a.xml"]).status(0);
    project.run(&["remove", "b.txt"]).status(0);
    for name in ["t/deep/c.txt", "t/d.xml", "u/a.xml"] {
        project.write(name, "<p>heron</p>");
    }
    project.run(&["index"]).status(0).stderr_has("(1 added, 1 updated;");
    assert_eq!(project.documents(), ["t/a.txt", "t/deep/c.txt", "u/a.xml"]);
}

#[test]
fn index_alone_works_on_an_index_of_format_1() {
    let project = Project::new();
    project.copy("tests/format-1/index", ".tequyla");
    project.run(&["index"]).status(1).stderr_has("keeps its 2 documents");
    for name in ["log.xml", "song.xml", "new.xml"] {
        project.write(name, OTTER);
    }
    project.run(&["index"]).status(0).stderr_has("(1 added, 2 updated;");
}

#[test]
fn paths_and_names_may_be_typed_as_on_windows() {
    let project = Project::new();
    project.write("texts/a.xml", OTTER);
    project.write("texts/b.tei", OTTER);
    assert_eq!(project.found("document", &["otter", "texts/*.xml"]), ["texts/a.xml"]);
    assert_eq!(project.count(&["otter", "--docs", r".\texts\*.xml"]), 1);
    project.run(&["show", r"texts\a.xml"]).status(0);
    project.run(&["index", "texts/*.none"]).fails("cannot read texts/*.none");
}
