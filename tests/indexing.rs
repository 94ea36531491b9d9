//! Which files `index` reads, what it says of bad ones, and where it puts the index.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::support::{Project, Run};

const GULL: &str = "<p>gull</p>";

#[test]
fn folders_are_walked_for_known_endings() {
    let project = Project::new();
    for name in ["a.xml", "b.TEI", "c.xhtml", "deep/d.nxml", "e.txt"] {
        project.write(name, GULL);
    }
    let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
    gzip.write_all(GULL.as_bytes()).unwrap();
    project.write("f.xml.gz", gzip.finish().unwrap());
    project
        .run(&["index", "."])
        .status(0)
        .stdout("")
        .stderr_has("5 documents in .tequyla (5 added;");
    assert_eq!(project.documents(), ["a.xml", "b.TEI", "c.xhtml", "deep/d.nxml", "f.xml.gz"]);
    project.run(&["index", "e.txt"]).status(0);
    assert_eq!(project.count(&["gull"]), 6);
}

#[test]
fn a_glob_replaces_the_known_endings() {
    let project = Project::new();
    project.write("a.xml", GULL);
    project.write("b.txt", GULL);
    project.run(&["index", ".", "--glob", "*.txt", "--threads", "1", "--memory", "64M"]).status(0);
    assert_eq!(project.documents(), ["b.txt"]);
}

#[test]
fn indexing_again_follows_the_files() {
    let project = Project::indexed(&[("a.xml", GULL), ("b.xml", GULL)]);
    project.run(&["index", "."]).status(0).stderr_has("(no file changed;");
    project.write("a.xml", "<p>petrel</p>");
    project.run(&["index", "."]).status(0).stderr_has("(1 updated;");
    assert_eq!(project.found("document", &["gull"]), ["b.xml"]);
    assert_eq!(project.found("document", &["petrel"]), ["a.xml"]);
}

#[test]
fn a_malformed_file_is_located_and_skipped() {
    let project = Project::new();
    project.write("bad.xml", "<d>\n<p>gull</q></d>");
    project.write("good.xml", GULL);
    let run = project.run(&["index", "."]);
    run.status(1).stderr_has("skipped: bad.xml:2:8: `</q>` closes `<p>`, opened at line 2\n");
    assert_eq!(project.found("document", &["gull"]), ["good.xml"]);
}

#[test]
fn undeclared_entities_are_standard_or_separators() {
    let project = Project::new();
    project.write("a.xml", "<p>caf&eacute; ebb&zork;flow &zork;</p>");
    let run = project.run(&["index", "."]);
    run.status(0).stderr_has("warning: a.xml:1:19: the entity `&zork;` is neither declared nor");
    assert_eq!(run.err.matches("&zork;").count(), 1);
    assert_eq!(project.count(&["-w", "café ebb flow"]), 1);
}

#[test]
fn strict_skips_where_the_default_warns() {
    let project = Project::new();
    project.write("a.xml", "<p>gull&zork;</p>");
    project.write("b.xml", GULL);
    project.run(&["index", "--strict", "."]).status(1).stderr_has("skipped: a.xml:1:8: ");
    assert_eq!(project.documents(), ["b.xml"]);
}

#[test]
fn entities_come_from_the_dtd_folder() {
    let project = Project::new();
    project.write("texts/a.xml", "<!DOCTYPE p SYSTEM 'birds.dtd'><p>&bird;</p>");
    project.write("dtds/birds.dtd", "<!ENTITY bird 'petrel'>");
    project.run(&["index", "texts", "--dtd-dir", "dtds"]).status(0);
    assert_eq!(project.found("match", &["petrel"]), ["petrel"]);
}

#[test]
fn nothing_to_index_is_an_error() {
    let project = Project::new();
    project.run(&["index", "absent"]).fails("absent");
    project.run(&["index", "."]).fails("found no file to index");
}

#[test]
fn the_nearest_index_above_is_used() {
    let project = Project::indexed(&[("deep/er/a.xml", GULL)]);
    let mut command = project.command(&["search", "gull", "--format", "jsonl"]);
    let run = Run::of(command.current_dir(project.path("deep/er")));
    assert_eq!(run.status(0).jsonl()[0]["document"], "deep/er/a.xml");
}

#[test]
fn the_flag_beats_the_variable_which_beats_the_default() {
    let project = Project::indexed(&[("a.xml", GULL)]);
    project.write("b.xml", "<p>gull gull</p>");
    project.run(&["-i", "other", "index", "b.xml"]).status(0);
    let count = |flags: &[&str]| {
        let mut command = project.command(&["search", "-c", "gull"]);
        Run::of(command.args(flags).env("TEQUYLA_INDEX", "other"))
    };
    count(&[]).stdout("2\n");
    count(&["--index", ".tequyla"]).stdout("1\n");
}

#[test]
fn a_document_elsewhere_has_an_absolute_name() {
    let (project, elsewhere) = (Project::new(), Project::new());
    elsewhere.write("a.xml", GULL);
    let path = elsewhere.path("a.xml").canonicalize().unwrap();
    let name = path.to_str().unwrap();
    assert_eq!(project.found("document", &["gull", name]), [name]);
}

#[test]
fn a_folder_of_other_things_is_not_made_an_index() {
    let project = Project::new();
    project.write("texts/a.xml", GULL);
    project.run(&["index", "texts", "-i", "texts"]).fails("is not an index");
    assert_eq!(project.path("texts").read_dir().unwrap().count(), 1);
}

#[test]
fn chapters_that_are_entities_count_towards_the_memory() {
    let project = Project::new();
    // Comments take memory as any XML does, but little time.
    project.write("chapter.ent", format!("<p>gull<!--{}--></p>", "x".repeat(700_000)));
    project.write("sequel.ent", format!("<p>tern<!--{}--></p>", "x".repeat(700_000)));
    let book = |chapters: &str| {
        format!(
            r#"<!DOCTYPE b [<!ENTITY c SYSTEM "chapter.ent"><!ENTITY s SYSTEM "sequel.ent">]><b>{chapters}</b>"#
        )
    };
    for name in ["a.xml", "b.xml", "c.xml"] {
        project.write(name, book("&c;"));
    }
    let run = project.run(&["index", ".", "--memory", "32M"]);
    assert!(!run.status(0).err.contains("memory"));
    assert_eq!((project.index_files("sources").len(), project.count(&["gull"])), (3, 3));

    project.write("long.xml", book("&c;&s;"));
    project.run(&["index", ".", "--memory", "32M"]).status(0).stderr_has(
        "long.xml: a file is indexed in one piece, with its entities and included files, so this one may need",
    );
    assert_eq!(project.count(&["tern"]), 1);
}
