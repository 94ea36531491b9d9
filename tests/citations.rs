//! How places are cited, and the way back from a citation.

use crate::support::Project;

fn tei(title: &str, text: &str) -> String {
    format!(
        "<TEI><teiHeader><fileDesc><titleStmt><title>{title}</title></titleStmt></fileDesc>\
         </teiHeader><text>{text}</text></TEI>"
    )
}

fn project(text: &str) -> Project {
    Project::indexed(&[("a.xml", &tei("T", text))])
}

/// Compares the citation of each `x` in the document, and follows each back to its match.
#[track_caller]
fn assert_cited(project: &Project, expected: &[&str]) {
    let matches = project.matches(&["-w", "x"]);
    let cited = Vec::from_iter(matches.iter().map(|found| found["citation"].as_str().unwrap()));
    assert_eq!(cited, expected);
    for citation in cited {
        let shown = project.run(&["show", "a.xml", "--at", citation, "--source"]);
        assert!(shown.status(0).out.contains('x'), "{shown:#?}");
    }
}

/// `_` is a line with no number, a capital is a part of one, and `|` ends a division.
#[track_caller]
fn assert_lines(lines: &str, expected: &str) {
    let line = |code: &str| match code {
        "_" => "<l>x</l>".to_owned(),
        "|" => "</div><div>".to_owned(),
        "gap" => "<gap/>".to_owned(),
        "I" | "M" | "F" | "Y" => format!("<l part='{code}'>x</l>"),
        number => format!("<l n='{number}'>x</l>"),
    };
    let project = project(&format!("<div>{}</div>", String::from_iter(lines.split(' ').map(line))));
    let cited = project.found("citation", &["-w", "x"]);
    let numbers = cited.iter().map(|citation| citation.strip_prefix("T ").unwrap_or("-"));
    assert_eq!(Vec::from_iter(numbers).join(" "), expected, "{lines}");
}

#[test]
fn lines_are_counted_from_the_numbered_ones() {
    assert_lines("_ _ 3 I M F _", "1 2 3 4 4 4 5");
    assert_lines("_ _ 2", "- 1 2");
    assert_lines("_ _", "- -");
    assert_lines("11 _ 12a _ 14", "11 12 12a 13 14");
    assert_lines("_ 2.1.5 _", "2.1.4 2.1.5 2.1.6");
}

#[test]
fn a_count_yields_to_the_edition() {
    assert_lines("5 _ _ 10", "5 6 7 10");
    assert_lines("5 _ gap _ 40", "5 6 39 40");
    assert_lines("5 _ _ _ 8", "5 6 7 7 8");
    assert_lines("5 _ 70 _ 9", "5 6 70 8 9");
    assert_lines("5 _ 2 _ 8", "5 6 2 7 8");
    assert_lines("5 _ Y _ 8", "5 6 6 7 8");
    assert_lines("5 _ Y _ 9", "5 6 7 8 9");
    assert_lines("5 Y Y _ 8", "5 6 6 7 8");
}

#[test]
fn a_numbering_runs_on_through_divisions_only_where_the_edition_shows_it() {
    assert_lines("5 _ | _ _ | _ 10 | _", "5 6 7 8 9 10 11");
    assert_lines("5 _ | _ 10", "5 6 9 10");
    assert_lines("1 _ | _ _", "1 2 - -");
    let poems = "<div type='ode'><l n='1'>x</l><l>x</l></div><div type='ode'><l>x</l></div>\
                 <div type='ode'><l>x</l><l n='2'>a</l></div>";
    let expected = ["T, ode [1] 1", "T, ode [1] 2", "T, ode [2]", "T, ode [3] 1"];
    assert_cited(&project(poems), &expected);
}

#[test]
fn only_the_verse_of_the_text_is_counted() {
    let text = "<div n='2'><l n='5'>a<note><l>x</l></note></l>\
        <app><lem><l>x</l></lem><rdg><l>a</l><l>a</l></rdg></app>\
        <p>x <quote><l>x</l></quote></p>\
        <sp><speaker>x</speaker><l>a</l><stage>x</stage></sp><del><l n='8'>x</l></del><l>x</l></div>";
    let expected = ["T 2.5", "T 2.6", "T 2", "T 2", "T 2.7", "T 2.7", "T 2.8", "T 2.9"];
    assert_cited(&project(text), &expected);
}

#[test]
fn prose_keeps_the_lines_that_the_edition_numbers() {
    let text = "<div n='1'><p><lb n='1'/>x <lb/>x <lb n='3'/>x</p></div>\
        <div n='2'><l n='7'>x</l><lb ed='old' n='90'/><stage>x</stage><p><lb n='8'/>x</p></div>";
    assert_cited(&project(text), &["T 1.1", "T 1.2", "T 1.3", "T 2.7", "T 2.7", "T 2.8"]);
    let letter = "<sp><l n='2.2.7'>x</l><p n='2.2.8'><lb/>x <lb n='2.2.9'/>x</p></sp>";
    assert_cited(&project(letter), &["T 2.2.7", "T 2.2.8", "T 2.2.9"]);
}

#[test]
fn a_stanza_is_cited_unless_the_lines_run_through_it() {
    assert_cited(&project("<lg n='1'><l>x</l></lg><lg n='2'><l>x</l></lg>"), &["T 1", "T 2"]);
    let through = "<lg n='1'><l n='1'>a</l><l>x</l></lg><lg n='2'><l>x</l></lg>";
    assert_cited(&project(through), &["T 2", "T 3"]);
}

#[test]
fn milestones_are_cited_only_if_they_subdivide() {
    let divided = |count: u32, every: u32| {
        let division = |n: u32| match n % every {
            0 => {
                format!("<div n='{n}'><milestone unit='chapter' n='{}'/><p>x</p></div>", n / every)
            }
            _ => format!("<div n='{n}'><p>a</p></div>"),
        };
        project(&String::from_iter((1..=count).map(division)))
    };
    assert_cited(&divided(2, 1), &["T 1.1", "T 2.2"]);
    assert_cited(&divided(6, 3), &["T 3", "T 6"]);
}

#[test]
fn the_pages_of_one_edition_are_followed() {
    let rivals = "<pb ed='#V' n='5r'/><pb ed='#S' n='2r'/><p>x <pb ed='#S' n='2v'/>x</p>";
    assert_cited(&project(rivals), &["T, p. 2r (S)", "T, p. 2v (S)"]);
    let own = "<pb n='1'/><p>x</p><stage>a <pb n='2'/></stage><p>x</p><pb/><p>x</p>";
    assert_cited(&project(own), &["T, p. 1", "T, p. 2", "T"]);
    assert_cited(&project("<surface folio='8v'><line>x</line></surface>"), &["T, fol. 8v"]);
}

fn div(heading: &str, inside: &str) -> String {
    format!("<div><head>{heading}</head>{inside}</div>")
}

const X: &str = "<p>x</p>";

fn two_books() -> Project {
    let first = div("Book One", &[div("Dawn", X), div("Noon", X)].concat());
    project(
        &[first, div("Book Two", &[div("Dawn", X), div("Dusk", "<p>x heron</p>")].concat())]
            .concat(),
    )
}

#[test]
fn a_heading_takes_the_ancestors_that_make_it_unique() {
    assert_cited(&two_books(), &["T, Book One, Dawn", "T, Noon", "T, Book Two, Dawn", "T, Dusk"]);
    let act = format!("<div type='act'><head>Act One</head>{}</div>", div("A street", X));
    assert_cited(&project(&act), &["T, Act One, A street"]);
}

#[test]
fn headings_that_are_alike_or_missing_are_told_apart() {
    let long = "In which our hero comes at last to the";
    let text = [
        div(&format!("{long} sea"), X),
        div(&format!("{long} hills"), X),
        div("Song", X),
        div("Song", &format!("<div type='scene'>{X}</div><div type='scene'>{X}</div>")),
        format!("<div>{X}</div>"),
    ];
    let (sea, hills) = (format!("T, {long} sea"), format!("T, {long} hills"));
    let expected =
        [&sea, &hills, "T, Song [1]", "T, Song [2], scene [1]", "T, Song [2], scene [2]", "T, [5]"];
    assert_cited(&project(&text.concat()), &expected);
    let matter = "<front><div n='1'><p>x</p></div></front><body><div n='1'><p>x</p></div></body>";
    assert_cited(&project(matter), &["T, front 1", "T 1"]);
}

#[test]
fn a_number_that_siblings_share_is_a_depth() {
    let text = "<div n='1'><head>Spring</head><p>x</p><div n='2'><head>Thaw</head><p>x</p></div>\
                <div n='2'><head>Flood</head><p>x</p></div></div>";
    assert_cited(&project(text), &["T, Spring", "T, Thaw", "T, Flood"]);
    let slip = "<div n='1'><p>x</p></div><div n='2'><p>x</p></div><div n='2'><p>x</p></div>";
    assert_cited(&project(slip), &["T 1", "T 2", "T 2[2]"]);
}

#[test]
fn nothing_passes_from_one_text_to_the_next() {
    let numbered = "<pb n='4'/><milestone unit='section' n='2'/><l n='5'>x</l>";
    let texts = [tei("Reeds", numbered), tei("Weirs", "<l>x</l>"), tei("Fens", numbered)];
    let corpus = format!("<teiCorpus>{}</teiCorpus>", texts.join("\n"));
    let project = Project::indexed(&[("a.xml", &corpus)]);
    assert_cited(&project, &["Reeds 2.5, p. 4", "Weirs", "Fens 2.5, p. 4"]);
    project.run(&["show", "a.xml", "--at", "2.5"]).fails("Reeds 2.5\n  Fens 2.5");
}

#[test]
fn a_citation_may_be_coarser_looser_or_a_range() {
    let project = project(
        "<div n='3'><div n='1'><l n='1'>ash</l><l>elm</l><pb n='9'/><l>oak</l></div>\
         <div n='10'><l n='1'>yew</l></div></div>",
    );
    let at = |citation| project.run(&["show", "a.xml", "--source", "--at", citation]);
    for citation in ["T 3.1.2", "3.1.2", "t 3:1:2"] {
        at(citation).stdout("elm\n");
    }
    at("3.1").stdout("ash</l><l>elm</l><pb n='9'/><l>oak\n");
    at("3.1, p. 9").stdout("oak\n");
    at("3.1.1-2").stdout("ash</l><l>elm\n");
    assert_eq!(at("3.1.3–3.10.1").status(0).out, at("p. 9").out);
    at("3.1.7").fails("a.xml has no place `3.1.7`; the nearest is `3.1.3`");
    at(" ").fails("a citation is a place");
    project.run(&["show", "a.xml", "5", "--at", "3"]).fails("cannot be used with");

    let books = two_books();
    let at = |citation| books.run(&["show", "a.xml", "--at", citation]);
    assert!(at("book two").status(0).out.contains("heron"));
    at("Dawn").fails("`Dawn` names 2 places:\n  Book One, Dawn\n  Book Two, Dawn");
    at("Dusc").fails("the nearest is `Dusk`");
}

#[test]
fn a_long_passage_is_cut_around_the_cited_place() {
    let lines = "<l>on and on it goes</l>".repeat(100);
    let project = project(&format!("<lg><l n='1'>first</l>{lines}<l>heron</l>{lines}</lg>"));
    let shown = project.run(&["show", "a.xml", "--at", "102"]).out;
    assert!(shown.starts_with("T 102\n  … ") && shown.ends_with(" …\n"), "{shown}");
    assert!(shown.contains("heron") && !shown.contains("first"), "{shown}");
}

#[test]
fn the_part_with_a_cited_place_can_be_read() {
    use tequyla_query::{Corpus, request};

    let project = project("<div n='3'><l n='1'>ash</l><l>elm</l></div>");
    let corpus = Corpus::open(project.path(".tequyla")).unwrap();
    let mut read = request::Read::new("a.xml");
    read.at = Some("3.2".to_owned());
    let marked = &corpus.read(&read).unwrap().matches[0];
    assert_eq!((marked.citation.as_str(), marked.end - marked.start), ("T 3.2", 2));
    read.part = Some(0);
    assert!(corpus.read(&read).is_err());
}

#[test]
fn every_citation_of_a_match_leads_back_to_it() {
    use tequyla_query::answer::Shown;
    use tequyla_query::{Corpus, request};

    let project = Project::with_samples();
    project.run(&["index", "samples"]).status(0);
    let corpus = Corpus::open(project.path(".tequyla")).unwrap();
    let matches = project.matches(&["--paratext", "e"]);
    assert!(matches.len() > 100);
    for found in matches {
        let text = |field: &str| found[field].as_str().unwrap();
        let mut by_position = request::Show::new(text("document"));
        by_position.start = found["start"].as_u64().map(|start| start as u32);
        let mut by_citation = request::Show::new(text("document"));
        by_citation.at = Some(text("citation").to_owned());
        let [own, cited] = [by_position, by_citation].map(|show| match corpus.show(&show) {
            Ok(Shown::Passages(passages)) => passages,
            other => panic!("{found}: {other:?}"),
        });
        let has_match = |passage: &tequyla_query::answer::Passage| {
            let text = passage.text.trim_matches('…');
            own.iter().any(|own| own.text.contains(text))
                && text.contains(found["match"].as_str().unwrap())
        };
        assert!(cited.iter().any(has_match), "{found}: {cited:#?}");
    }
}
