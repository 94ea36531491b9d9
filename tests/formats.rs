//! The four output formats of match points.

use serde_json::json;

use crate::support::{Project, Run, TIDES};

fn tides() -> Project {
    Project::indexed(&[("tides.xml", TIDES)])
}

#[test]
fn text_cites_aligns_and_marks_notes() {
    tides().run(&["search", "sea"]).status(0).stderr("").stdout(concat!(
        "Tides 2, p. 7                 The Sea rises, slowly.\n",
        "Tides 2, p. 7 [note]       A salt sea.\n",
        "Tides 2.5, p. 7       Café by the seaside\n",
    ));
}

fn scripts() -> Project {
    let source = "<TEI><titleStmt><title>T</title></titleStmt>\
        <p>abcdef gull</p><p>海の鳥 gull</p><p>q\u{323}x\u{301} gull 海海海海海海海海海海</p></TEI>";
    Project::indexed(&[("a.xml", source)])
}

#[test]
fn wide_letters_take_two_columns_and_marks_none() {
    scripts().run(&["search", "gull"]).stdout(concat!(
        "T  abcdef gull\n",
        "T  海の鳥 gull\n",
        "T      q\u{323}x\u{301} gull 海海海海海海海海海海\n",
    ));
}

#[test]
fn text_fits_the_width_without_halving_a_letter() {
    Run::of(scripts().command(&["search", "gull"]).env("COLUMNS", "23")).stdout(concat!(
        "T  abcdef gull\n",
        "T  海の鳥 gull\n",
        "T      q\u{323}x\u{301} gull 海海海海\n",
    ));
}

#[test]
fn jsonl_has_every_field() {
    let expected = json!({
        "document": "tides.xml", "start": 173, "end": 177, "word": 4, "line": 3, "column": 45,
        "path": "/TEI/text/body/div/p", "citation": "Tides 2, p. 7",
        "left": "The Sea ", "match": "rises", "right": ", slowly.",
    });
    assert_eq!(tides().matches(&["rises"]), [expected]);
}

#[test]
fn context_sets_the_characters_on_each_side() {
    let project = Project::indexed(&[("a.xml", "<p>αβγδεζηθι</p>")]);
    assert_eq!(project.found("left", &["ε", "--context", "2"]), ["γδ"]);
    assert_eq!(project.found("right", &["ε", "--context", "2"]), ["ζη"]);
}

fn awkward(format: &str) -> Run {
    let source = r#"<TEI><titleStmt><title>T</title></titleStmt><p>=1 &lt; fish &amp; "chips", hot</p></TEI>"#;
    Project::indexed(&[("a.xml", source)]).run(&["search", "fish", "--format", format])
}

#[test]
fn csv_quotes_cells_and_disarms_formulas() {
    awkward("csv").status(0).stdout(concat!(
        "document,start,end,word,line,column,path,citation,left,match,right\n",
        "a.xml,56,59,3,1,56,/TEI/p,T,'=1 < ,fish,\" & \"\"chips\"\", hot\"\n",
    ));
}

#[test]
fn xml_escapes_text() {
    awkward("xml").status(0).stdout(concat!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n",
        "<matches xmlns:ttx=\"http://tequyla.di.unipi.it\">\n",
        "<ttx:matchpoint><document>a.xml</document><start>56</start><end>59</end><word>3</word>",
        "<line>1</line><column>56</column><path>/TEI/p</path><citation>T</citation>",
        "<left>=1 &lt; </left><match>fish</match><right> &amp; \"chips\", hot</right>",
        "</ttx:matchpoint>\n</matches>\n",
    ));
}

#[test]
fn a_boundless_context_is_not_padded_without_bound() {
    let project =
        Project::indexed(&[("a.xml", &format!("<d>{}</d>", "<p>a gull</p>".repeat(300)))]);
    let run = project.run(&["search", "gull", "--context", &u32::MAX.to_string()]);
    assert_eq!(run.status(0).out.lines().filter(|line| line.ends_with(" a gull")).count(), 300);
    assert!(run.out.lines().all(|line| line.len() < 1100));
}
