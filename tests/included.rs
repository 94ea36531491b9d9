//! Files within files: XInclude and external entities.

use std::fs;

use serde_json::json;

use crate::support::Project;

pub fn include(attributes: &str) -> String {
    format!("<xi:include xmlns:xi='http://www.w3.org/2001/XInclude' {attributes}/>")
}

fn host(href: &str) -> String {
    format!("<div><p>heron</p>{}<p>stoat</p></div>", include(&format!("href='{href}'")))
}

const PART: &str = "<?xml version='1.0'?>\n<p>\nan otter</p>";

#[track_caller]
pub fn assert_settled(project: &Project) {
    assert_settled_in(project, ".");
}

#[track_caller]
fn assert_settled_in(project: &Project, folder: &str) {
    let before = fs::read(project.path(".tequyla/manifest")).unwrap();
    project.run(&["index", folder]).status(0).stderr_has("no file changed");
    assert_eq!(fs::read(project.path(".tequyla/manifest")).unwrap(), before);
}

fn place(project: &Project, word: &str) -> serde_json::Value {
    let found = &project.matches(&["-w", word])[0];
    json!([found["document"], found["file"], found["line"], found["column"]])
}

#[test]
fn a_part_is_read_in_place_and_stored() {
    let book = host("my%20parts/b.xml");
    let project = Project::indexed(&[("a.xml", &book), ("my parts/b.xml", PART)]);
    assert_settled(&project);
    fs::remove_dir_all(project.path("my parts")).unwrap();
    for _ in 0..2 {
        assert_eq!(project.documents(), ["a.xml"]);
        assert_eq!(place(&project, "otter"), json!(["a.xml", "my parts/b.xml", 3, 4]));
        assert_eq!(place(&project, "stoat"), json!(["a.xml", null, 1, book.len() - 14]));
        let found = &project.matches(&["otter"])[0];
        let span = format!("{}-{}", found["start"], found["end"]);
        project.run(&["show", "a.xml", &span, "--source"]).stdout("otter\n");
        assert!(!project.run(&["show", "a.xml", &span]).out.contains("heron"));
        project.run(&["show", "a.xml", "--source"]).stdout(&book);
        project.run(&["query", "count(//div/p)"]).stdout("3\n");
        project.run(&["rebuild"]).status(0);
    }
    let written = |format| project.run(&["search", "otter", "--format", format]).out;
    assert!(written("csv").ends_with(",otter,,my parts/b.xml\n"));
    assert!(written("xml").contains("<file>my parts/b.xml</file>"));
    assert!(project.matches(&["heron"])[0].get("file").is_none());
}

#[test]
fn text_is_read_in_its_encoding() {
    let project = Project::new();
    let text = include("href='t.txt' parse='text' encoding='ISO-8859-1'");
    project.write("a.xml", format!("<p>un {}</p>", text.replace("2001", "2003")));
    project.write("t.txt", b"<\r\ncaf\xE9");
    assert_eq!(project.count(&["un café", "--strict", "."]), 1);
    assert_eq!(place(&project, "café"), json!(["a.xml", "t.txt", 2, 1]));
}

#[test]
fn an_entity_has_its_file_and_keeps_the_span_of_its_reference() {
    let book = "<!DOCTYPE d [<!ENTITY one SYSTEM 'one.xml'><!ENTITY m 'mink'>]>\n<d>&one; vole</d>";
    let project = Project::indexed(&[("z.xml", book), ("one.xml", "<p/>\r\n<p>é &m; otter</p>")]);
    assert_eq!(project.documents(), ["z.xml"]);
    assert_eq!(place(&project, "mink"), json!(["z.xml", "one.xml", 2, 6]));
    assert_eq!(place(&project, "otter"), json!(["z.xml", "one.xml", 2, 10]));
    assert_eq!(place(&project, "vole"), json!(["z.xml", null, 2, 10]));
    assert_eq!(crate::support::cut(book, &project.matches(&["otter"])[0]), "&one;");
    assert_settled(&project);
}

#[test]
fn a_failed_include_is_one_warning_that_names_both_files() {
    let project = Project::new();
    project.write("texts/a.xml", host("b.xml"));
    project.run(&["index", "texts"]).status(0).stderr_has("a.xml:1:18: `b.xml` cannot be included");
    project.write("texts/b.xml", "<p>otter");
    let run = project.run(&["index", "texts"]);
    assert_eq!(
        run.status(0).stderr_has("a.xml:1:18: `b.xml`").err.matches("never closed").count(),
        1
    );
    assert_settled_in(&project, "texts");

    project.write("texts/a.xml", host("../c.xml"));
    project.write("c.xml", PART);
    let run = project.run(&["index", "texts"]);
    run.status(1).stderr_has("--dtd-dir").stderr_has("skipped: texts/b.xml");
    assert_eq!(project.count(&["otter"]), 0);
}

#[test]
fn the_order_of_indexing_does_not_matter() {
    let project = Project::indexed(&[("b.xml", PART)]);
    project.write("a.xml", host("b.xml"));
    project.write("c.xml", host("b.xml"));
    project.run(&["index", "c.xml"]).stderr_has("1 added, 1 removed");
    project.run(&["index", "."]).status(0);
    assert_eq!(project.found("document", &["otter"]), ["a.xml", "c.xml"]);
    project.write("a.xml", "<p>heron</p>");
    project.run(&["index", "a.xml"]).status(0);
    assert_eq!(project.found("document", &["otter"]), ["c.xml"]);
    fs::remove_file(project.path("c.xml")).unwrap();
    project.run(&["index", "."]).stderr_has("1 added, 1 removed");
    assert_eq!(project.found("document", &["otter"]), ["b.xml"]);
    assert_settled(&project);
}

#[test]
fn removing_a_document_removes_its_parts() {
    let project = Project::indexed(&[("a.xml", &host("b.xml")), ("b.xml", PART), ("c.xml", PART)]);
    project.run(&["remove", "a.xml"]).status(0);
    assert_eq!(project.documents(), ["c.xml"]);
    assert_eq!(project.found("document", &["otter", "b.xml"]), ["b.xml"]);
}

#[test]
fn naming_a_part_updates_and_searches_the_whole() {
    let book = format!("<d>{}{}</d>", include("href='x/b.xml'"), include("href='y/c.xml'"));
    let project = Project::indexed(&[("a.xml", &book), ("x/b.xml", PART), ("y/c.xml", PART)]);
    project.write("x/b.xml", "<p>mink</p>");
    let run = project.run(&["search", "-c", "mink", "x/b.xml"]);
    run.stdout("1\n").stderr_has("x/b.xml: it is a part of a.xml");
    assert_eq!(project.found("file", &["otter"]), ["y/c.xml"]);
    assert_eq!(project.documents(), ["a.xml"]);
}

#[test]
fn no_text_is_lost_in_silence() {
    let project = Project::new();
    project.write("a.xml", host("b.xml"));
    project.write("b.xml", format!("<p>otter {}</p>", include("href='a.xml'")));
    project.write("c.xml", format!("<d>{}</d>", include("href='d.xml' xpointer='m'")));
    project.write("d.xml", "<d><p xml:id='m'>mink</p><p>vole</p></d>");
    let run = project.run(&["index", "."]);
    run.status(0).stderr_has("d.xml: c.xml includes only some of it");
    assert_eq!(run.err.matches("in a loop").count(), 1);
    assert_eq!(project.documents(), ["a.xml", "c.xml"]);
    assert_eq!(["heron", "otter", "mink"].map(|word| project.count(&[word])), [1; 3]);
    assert_settled(&project);
}

#[cfg(unix)]
#[test]
fn a_part_is_known_through_a_link() {
    let project = Project::indexed(&[("parts/b.xml", PART)]);
    std::os::unix::fs::symlink("parts/b.xml", project.path("link.xml")).unwrap();
    project.write("a.xml", host("link.xml"));
    assert_eq!(project.found("document", &["otter", "."]), ["a.xml"]);
}

#[test]
fn a_text_of_a_corpus_stays_a_document_once() {
    let project = Project::new();
    let members = format!("{}&two;&three;", include("href='t/one.xml'"));
    let dtd =
        "<!ENTITY two SYSTEM 't/two.ent'><!ENTITY three SYSTEM 't/three.xml'><!ENTITY o 'otter'>";
    project.write("c.xml", format!("<!DOCTYPE teiCorpus [{dtd}]><teiCorpus>{members}</teiCorpus>"));
    project.write("t/one.xml", "<TEI><text>otter</text></TEI>");
    project.write("t/two.ent", "<TEI><text>otter</text></TEI>");
    project.write("t/three.xml", "<TEI><text>&o;</text></TEI>");
    let all = ["c.xml", "t/one.xml", "t/two.ent"];
    assert_eq!(project.found("document", &["otter", "c.xml"]), all);
    assert_eq!(project.found("document", &["otter", "."]), all);
    assert_settled(&project);
    project.run(&["rebuild"]).status(0);
    assert_eq!(project.found("document", &["otter"]), all);
    project.run(&["remove", "one.xml"]).status(0);
    assert_eq!(project.found("document", &["otter", "c.xml"]), all);
}

#[test]
fn validate_judges_the_file_as_written() {
    let dtd = "<!ELEMENT d (xi:include)><!ELEMENT xi:include EMPTY>
        <!ATTLIST xi:include xmlns:xi CDATA #IMPLIED href CDATA #IMPLIED>";
    let book = format!("<!DOCTYPE d [{dtd}]><d>{}</d>", include("href='b.xml'"));
    let project = Project::indexed(&[("a.xml", &book), ("b.xml", PART)]);
    project.run(&["validate"]).status(0).stderr_has("1 document valid");
    project.run(&["query", "count(/d/p)"]).stdout("1\n");
}

#[test]
fn documents_with_no_word_are_named() {
    let project = Project::new();
    project.write("a.xml", "<rows><row text='otter'/></rows>");
    let run = project.run(&["index", "--strict", "."]);
    run.status(0).stderr_has("a.xml: it has no searchable word");
    for number in 0..7 {
        project.write(&format!("{number}.xml"), "<p>…</p>");
    }
    project.run(&["index", "."]).status(0).stderr_has("1.xml, 2.xml, 3.xml, 4.xml and 2 more");
    assert_eq!(project.documents().len(), 8);
}
