//! The list of texts, conditions on fields, and a user's table of them.

use serde_json::{Value, json};

use crate::support::Project;

fn text(title: &str, authors: &[&str], year: &str, body: &str) -> String {
    let authors: String = authors.iter().map(|name| format!("<author>{name}</author>")).collect();
    format!(
        "<TEI><teiHeader><fileDesc><titleStmt><title>{title}</title>{authors}</titleStmt></fileDesc>\
         <profileDesc><creation><date when=\"{year}\"/></creation></profileDesc></teiHeader><text>{body}</text></TEI>"
    )
}

fn library() -> Project {
    let speeches = "<sp><speaker>Wren</speaker><p>otter otter</p></sp><sp><speaker>Lark</speaker><p>otter</p></sp>";
    let tales = [
        text("Reeds", &["Elm"], "1851", "<p>otter and heron</p>"),
        text("Weirs", &["Émile"], "1862", "<p>otter</p>"),
    ];
    Project::indexed(&[
        ("play.xml", &text("Birds", &["Ash", "Elm"], "-0414", speeches)),
        ("tales.xml", &format!("<teiCorpus><teiHeader/>{}</teiCorpus>", tales.concat())),
        ("undated.xml", "<TEI><text><p>one more otter here</p></text></TEI>"),
    ])
}

fn listed(project: &Project, key: &str, arguments: &[&str]) -> Value {
    let run = project.run(&[&["documents", "--format", "jsonl"], arguments].concat());
    run.status(0).jsonl().iter().map(|entry| entry[key].clone()).collect()
}

#[test]
fn each_text_is_listed_with_its_own_fields_and_words() {
    let project = library();
    assert_eq!(listed(&project, "author", &[]), json!(["Ash; Elm", "Elm", "Émile", null]));
    assert_eq!(listed(&project, "decade", &[]), json!([-420, 1850, 1860, null]));
    assert_eq!(listed(&project, "words", &[]), json!([5, 3, 1, 4]));
    assert_eq!(listed(&project, "fields", &[])[0]["author"], json!(["Ash", "Elm"]));
    assert_eq!(
        listed(&project, "year", &["--sort", "year", "--reverse"]),
        json!([1862, 1851, -414, null])
    );
    assert_eq!(listed(&project, "words", &["--sort", "words", "--docs", "tales*"]), json!([1, 3]));
    assert_eq!(project.documents().len(), 3);
    project.run(&["documents", "--sort", "speaker"]).fails("cannot be sorted");
}

#[test]
fn conditions_on_one_field_are_alternatives_and_on_two_must_both_hold() {
    let project = library();
    let cases: [(&[&str], usize, usize); 8] = [
        (&["AUTHOR=elm"], 2, 4),
        (&["author=ash", "author=ÉMILE"], 2, 4),
        (&["author=elm", "year=1800.."], 1, 1),
        (&["year=..-1"], 1, 3),
        (&["year=1851..1862"], 2, 2),
        (&["year="], 1, 1),
        (&["speaker=wren"], 1, 2),
        (&["speaker=wren", "author=Émile"], 0, 0),
    ];
    for (conditions, texts, otters) in cases {
        let flags = Vec::from_iter(conditions.iter().flat_map(|condition| ["--where", condition]));
        project
            .run(&[&["documents", "--count"], &flags[..]].concat())
            .stdout(&format!("{texts}\n"));
        assert_eq!(project.count(&[&["otter"], &flags[..]].concat()), otters, "{conditions:?}");
    }
    project.run(&["search", "otter", "--where", "autor=Elm"]).fails("did you mean `author`");
    project.run(&["search", "otter", "--where", "author=Elme"]).fails("did you mean `Elm`");
    project.run(&["documents", "--where", "year=1860..1850"]).fails("runs backwards");
}

#[test]
fn a_query_takes_documents_whole_and_says_so_where_less_was_asked_for() {
    let project = library();
    let paragraphs = |condition| project.run(&["query", "count(//p)", "--where", condition]);
    paragraphs("year=").stdout("1\n").stderr("");
    paragraphs("title=Reeds").stdout("2\n").stderr_has("parts of documents");
    project.run(&["schema", "sp", "--where", "title=Reeds"]).fails("no document has an element");
}

#[test]
fn every_format_has_the_fields_that_were_asked_for() {
    let project = library();
    let search =
        ["search", "otter", "--limit", "1", "--fields", "author,year,speaker,genre", "--format"];
    project.write("t.csv", "file,genre\nundated,=fable\n");
    project.run(&["index", "--metadata", "t.csv"]).status(0);
    let output = |format| project.run(&[&search[..], &[format]].concat()).status(0).out.clone();

    let record: Value = serde_json::from_str(&output("jsonl")).unwrap();
    let added = json!([record["author"], record["year"], record["speaker"], record.get("genre")]);
    assert_eq!(added, json!(["Ash; Elm", -414, "Wren", null]));
    let csv = output("csv");
    assert!(csv.contains("right,author,year,speaker,genre\n"), "{csv}");
    assert!(csv.ends_with(",Ash; Elm,-414,Wren,\n"), "{csv}");
    assert!(
        output("xml")
            .contains(r#"<field name="author">Ash</field><field name="author">Elm</field>"#)
    );
    assert!(output("text").starts_with("Ash; Elm  -414  Wren  "));

    let formula = project.run(&["search", "more", "--fields", "genre", "--format", "csv"]);
    assert!(formula.out.ends_with(",'=fable\n"), "{}", formula.out);
}

#[test]
fn sorted_matches_keep_their_own_fields() {
    let project = library();
    for record in project.matches(&["otter", "--sort", "left", "--fields", "title"]) {
        let (title, citation) =
            (record["title"].as_str().unwrap(), record["citation"].as_str().unwrap());
        assert!(citation.starts_with(title), "{record}");
    }
}

#[test]
fn a_column_cannot_hide_a_key_of_the_record() {
    let project = library();
    project.write("t.csv", "file,line,name\nplay,maternal,The Birds\n");
    project.run(&["index", "--metadata", "t.csv"]).status(0);
    let record = &project.matches(&["otter", "--fields", "line"])[0];
    assert_eq!(json!([record["line"], record["field-line"]]), json!([1, "maternal"]));
    assert_eq!(listed(&project, "name", &[])[0], "play.xml");
    assert_eq!(listed(&project, "field-name", &[])[0], "The Birds");
}

#[test]
fn a_table_wins_over_the_files_and_stays_until_it_is_dropped() {
    let project = library();
    project.write("t.csv", "My shelf\n\nDatei;Year;Genre\nPLAY;1900;comedy|satire\ngone.xml;;\n");
    let run = project.run(&["index", "--metadata", "t.csv"]);
    run.status(0).stderr_has("row 5 (`gone.xml`)").stderr_has("no row for tales.xml, undated.xml");
    std::fs::remove_file(project.path("t.csv")).unwrap();
    project.run(&["rebuild"]).status(0);
    assert_eq!(listed(&project, "decade", &["--where", "genre=satire"]), json!([1900]));

    project.run(&["index", "--no-metadata"]).status(0);
    assert_eq!(listed(&project, "year", &[])[0], -414);
}

#[test]
fn a_faulty_table_is_refused_by_its_row_and_changes_nothing() {
    let project = library();
    project.write("good.csv", "file,year\nplay,1900\n");
    project.run(&["index", "--metadata", "good.csv"]).status(0);
    project.write("new.xml", "<p>otter</p>");
    for (table, message) in [
        ("file,year,genre\nplay,1901,farce\ntales,1902\n", "row 3 has 2 of the header's 3 columns"),
        ("file,year\nplay,1901\ntales,1902\nPlay.xml,1903\n", "row 4 is for `Play.xml`, as row 2"),
        ("file,year\nplay,1901\n\ntales,soon\n", "row 4 has `soon`, which is no year"),
        ("title,year\nBirds,1901\n", "no column names any of the indexed files"),
    ] {
        project.write("bad.csv", table);
        project.run(&["index", ".", "--metadata", "bad.csv"]).fails(message);
        assert_eq!(listed(&project, "year", &[]), json!([1900, 1851, 1862, null]));
    }
}

#[test]
fn a_table_is_read_in_the_encodings_of_spreadsheets_and_a_stray_byte_is_reported() {
    let project = library();
    let table = "file\tgenre\r\nplay\tcomédie\u{A0}légère\r\ntales\tMärchen\r\n";
    let utf16 = Vec::from_iter(table.encode_utf16().flat_map(u16::to_le_bytes));
    let latin1 = Vec::from_iter(table.chars().map(|c| c as u8));
    for bytes in [table.as_bytes(), &utf16, &latin1] {
        project.write("t.tsv", bytes);
        project.run(&["index", "--no-metadata"]).status(0);
        project.run(&["index", "--metadata", "t.tsv"]).status(0);
        assert_eq!(listed(&project, "genre", &[])[0], "comédie légère");
    }
    project.write("t.tsv", [table.as_bytes(), b"undated\tf\xE9e\n"].concat());
    project.run(&["index", "--metadata", "t.tsv"]).fails("row 4 is not text in UTF-8");
}
