//! Built-in profiles and the user's own.

use crate::support::{Project, TIDES};

#[test]
fn each_vocabulary_has_its_notes_jumped_or_skipped() {
    let project = Project::indexed(&[
        ("docbook.xml", "<book><para>ebb<footnote><para>x</para></footnote> tide</para></book>"),
        ("generic.xml", "<d><p>ebb<note>x</note> tide</p></d>"),
        ("unknown.xml", "<d><p>ebb<gloss>x</gloss> tide</p></d>"),
        ("jats.xml", "<article><front/><body><p>ebb<fn><p>x</p></fn> tide</p></body></article>"),
        ("p4.xml", "<TEI.2><p>ebb<note>x</note> tide</p></TEI.2>"),
        ("xhtml.xml", "<html><p>ebb<script>x</script> tide</p></html>"),
    ]);
    let found = project.found("document", &["ebb tide"]);
    assert_eq!(found, ["docbook.xml", "generic.xml", "jats.xml", "p4.xml", "xhtml.xml"]);
    assert_eq!(project.found("document", &["ebbx tide"]), ["unknown.xml"]);
}

#[test]
fn a_profile_is_stored_and_changing_it_rebuilds() {
    let project = Project::indexed(&[("tides.xml", TIDES)]);
    assert_eq!([project.count(&["salt"]), project.count(&["rizes"])], [1, 0]);
    project.write("own.toml", "extends = 'tei'\nskip = ['note']\nsame = ['sz']");
    project.run(&["index", ".", "--profile", "own.toml"]).status(0).stderr_has("was rebuilt");
    std::fs::remove_file(project.path("own.toml")).unwrap();
    project.write("more.xml", TIDES);
    project.run(&["index", "."]).status(0);
    assert_eq!([project.count(&["salt"]), project.count(&["rizes"])], [0, 2]);
}

#[test]
fn a_printed_profile_works_like_the_built_in_one() {
    let project = Project::indexed(&[("tides.xml", TIDES)]);
    project.write("own.toml", &project.run(&["profile", "tei"]).status(0).out);
    let own = project.matches(&["sea", ".", "-i", "other", "--profile", "own.toml"]);
    assert_eq!(own, project.matches(&["sea"]));
}

#[test]
fn a_bad_profile_leaves_the_index_as_it_was() {
    let project = Project::indexed(&[("tides.xml", TIDES)]);
    project.write("own.toml", "hard = ['verse']\nsoft = ['verse']");
    project.run(&["index", ".", "--profile", "own.toml"]).fails("verse");
    project.run(&["index", ".", "--profile", "absent"]).fails("absent");
    assert_eq!(project.count(&["sea"]), 3);
}
