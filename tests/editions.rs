//! Paratext, hyphens and readings, through every command.

use crate::support::{Project, cut};

const APPARATUS: &str = r##"<p>Flumen <app><lem wit="#A">altum</lem><rdg wit="#B #C">latum</rdg></app> nocte,
<app><lem wit="#A #B">transit</lem><rdg wit="#C">intrat</rdg></app> rex <app><lem>ipse</lem><rdg wit="#B"/></app> solus.</p>"##;

fn tei(body: &str) -> String {
    let header = "<fileDesc><titleStmt><title>Harbour</title></titleStmt></fileDesc>";
    format!("<TEI><teiHeader>{header}</teiHeader><text><body>{body}</body></text></TEI>")
}

fn edition(body: &str) -> Project {
    Project::indexed(&[("a.xml", &tei(body))])
}

fn rows(project: &Project, arguments: &[&str], fields: [&str; 2]) -> Vec<String> {
    let run = project.run(&[arguments, &["--format", "jsonl"]].concat());
    let row = |row: &serde_json::Value| {
        format!("{} {}", row[fields[0]].as_str().unwrap(), row[fields[1]])
    };
    run.status(0).jsonl().iter().map(row).collect()
}

#[test]
fn paratext_is_left_out_of_matches_and_totals_unless_it_is_asked_for() {
    let project = edition("<p>a quiet <fw>The harbour</fw> harbour town</p>");
    assert_eq!(project.count(&["quiet harbour"]), 1);
    assert_eq!(project.count(&["harbour"]), 1);
    assert_eq!(project.count(&["harbour", "--in", "body"]), 1);
    assert_eq!(
        project.found("note", &["harbour", "--in", "title", "--in", "fw"]),
        ["teiHeader", "fw"]
    );
    assert_eq!(project.count(&["harbour", "--paratext"]), 3);
    assert_eq!(project.matches(&["quiet"])[0]["word"], 3);

    let words =
        |more: &[&str]| rows(&project, &[&["freq", "harbour"], more].concat(), ["key", "words"]);
    assert_eq!(words(&[]), ["harbour 4"]);
    assert_eq!(words(&["--paratext"]), ["harbour 7"]);
    assert_eq!(words(&["--in", "title"]), ["harbour 1"]);
    assert_eq!(
        rows(&project, &["freq"], ["key", "count"]),
        ["a 1", "harbour 1", "quiet 1", "town 1"]
    );
    assert_eq!(project.run(&["rank", "harbour", "--format", "jsonl"]).jsonl().len(), 1);
    project.run(&["query", "count(/TEI contains \"harbour\")"]).stdout("3\n");
}

#[test]
fn a_hyphen_at_a_line_end_joins_unless_something_speaks_against_it() {
    let body = "<p>Gele-<lb/>genheit, Haus- <lb/> und Hoftür, Nord-<lb/>Amerika, <w>Ufer</w><pc>-</pc><pb/><fw>7</fw><lb/><w>weg</w></p>
        <p>well-known, well-<lb/>known, an honor, hon-<lb/>or bound, half-<lb/>open door, to-<lb break='yes'/>day</p>
        <p xml:lang='nl'>in-<lb/>en uitvoer</p><p>geh-<lb/>en wir, MEER¬<lb/>ENGE</p>";
    let project = edition(body);
    let expected = [
        ("Gelegenheit", 1),
        ("genheit", 0),
        ("und", 1),
        ("Amerika", 1),
        ("Uferweg", 1),
        ("known", 2),
        ("honor", 2),
        ("day", 1),
        ("en", 1),
        ("gehen", 1),
        ("meerenge", 1),
        ("half-open door", 1),
        ("open door", 0),
        ("half *", 0),
    ];
    for (pattern, count) in expected {
        assert_eq!(project.count(&["-w", pattern]), count, "{pattern}");
    }
    assert_eq!(project.count(&["-e", "half[- ]open"]), 1);
    assert_eq!(cut(&tei(body), &project.matches(&["half open"])[0]), "half-<lb/>open");
}

#[test]
fn a_profile_without_the_keys_reads_as_it_always_did() {
    let project = Project::new();
    project.write("a.xml", tei(&format!("<p>Gele-<lb/>genheit</p>{APPARATUS}")));
    project.write("p.toml", "jump = ['rdg']\nspace = ['lb']");
    project.run(&["index", "a.xml", "--profile", "p.toml"]).status(0);
    for (pattern, count) in [("harbour", 1), ("genheit", 1), ("latum", 1), ("latum nocte", 0)] {
        assert_eq!(project.count(&["-w", pattern]), count, "{pattern}");
    }
}

#[test]
fn a_witness_is_shown_in_its_own_words_with_its_sigla() {
    let project = edition(APPARATUS);
    let found = &project.matches(&["latum nocte intrat"])[0];
    let shown = ["left", "match", "right", "reading"].map(|field| found[field].as_str().unwrap());
    assert_eq!(shown, ["Flumen ", "latum nocte, intrat", " rex ipse solus.", "C"]);
    assert!(cut(&tei(APPARATUS), found).starts_with("latum</rdg>"));
    assert_eq!(project.found("reading", &["-w", "latum"]), ["B C"]);
    assert_eq!(project.found("match", &["rex solus"]), ["rex solus"]);
    assert_eq!(project.count(&["altum nocte intrat"]), 0);
    assert!(project.run(&["search", "latum"]).out.starts_with("Harbour [B C]"));

    let csv = |pattern| project.run(&["search", pattern, "--format", "csv"]).out;
    assert!(csv("latum").contains(",right,reading\n") && csv("latum").ends_with(",B C\n"));
    assert!(csv("nocte").contains(",right\n"));
}

#[test]
fn every_kind_of_pattern_finds_a_witness() {
    let project = edition(APPARATUS);
    let searches: [&[&str]; 5] = [
        &["lat*intr"],
        &["-w", "l* nocte int*"],
        &["-e", r"^flumen l\w+ \w+ in"],
        &["--fuzzy", "1", "nocte intrant"],
        &["-s", "-w", "intrat", "--near", "latum"],
    ];
    for search in searches {
        assert_eq!(project.found("reading", search), ["C"], "{search:?}");
    }
}

#[test]
fn nearness_never_mixes_two_witnesses() {
    let project = edition(APPARATUS);
    let near =
        |one, other, distance| project.count(&["-w", one, "--near", other, "--distance", distance]);
    assert_eq!([near("altum", "intrat", "1-5"), near("intrat", "altum", "1-5")], [0, 0]);
    assert_eq!(
        [near("rex", "intrat", "1"), near("intrat", "flumen", "3"), near("latum", "solus", "4")],
        [1, 1, 1]
    );
    assert_eq!(
        project.found("left", &["rex", "--near", "intrat"]),
        ["Flumen latum nocte, intrat "]
    );
}

#[test]
fn one_reading_is_searched_with_its_common_text_and_counted_by_witness() {
    let project = edition(APPARATUS);
    let in_b = |pattern| project.count(&["-w", pattern, "--reading", "B"]);
    assert_eq!(["nocte", "latum", "altum", "ipse", "intrat"].map(in_b), [1, 1, 0, 0, 0]);
    assert_eq!(project.count(&["latum", "--reading", "main"]), 0);
    project.run(&["search", "rex", "--reading", "Z"]).fails("the readings are main, A, B, C");
    assert_eq!(
        rows(&project, &["freq", "-w", "ipse", "--by", "reading"], ["key", "count"]),
        ["A 1", "C 1", "main 1"]
    );
    assert_eq!(
        rows(&project, &["freq", "latum", "--by", "reading"], ["key", "words"]),
        ["B 7", "C 7"]
    );
    assert_eq!(project.count(&["ipse", "--key", "reading", "--value", "B"]), 0);
}

#[test]
fn analyses_and_queries_see_the_readings() {
    let project = edition(APPARATUS);
    assert_eq!(
        rows(&project, &["collocates", "intrat", "--window", "1"], ["word", "frequency"]),
        ["nocte 1", "rex 1"]
    );
    assert_eq!(
        rows(&project, &["rank", "intrat"], ["text", "reading"]),
        ["Flumen latum nocte, intrat rex ipse solus. \"C\""]
    );
    assert_eq!(project.found("match", &["-w", "*tum", "--sort", "right"]), ["altum", "latum"]);
    let query = "count(//p contains \"latum nocte\"), count(//rdg contains \"latum\"), count(//rdg[. = \"latum\"])";
    project.run(&["query", query]).stdout("1\n1\n1\n");
}

#[test]
fn a_variant_that_repeats_the_main_text_counts_once_and_is_found_in_its_element() {
    let project = edition(
        "<p><w><dipl>sua</dipl> <norm>svá</norm></w> <w><dipl>hann</dipl> <norm>hann</norm></w></p>",
    );
    assert_eq!(project.found("reading", &["sua hann"]), ["dipl"]);
    assert_eq!(project.count(&["hann"]), 1);
    assert_eq!(project.count(&["hann", "--in", "dipl"]), 1);
    let query = "count(//p contains \"hann\"), count(//dipl contains \"hann\"), count(//dipl[. contains \"hann\"])";
    project.run(&["query", query]).stdout("1\n1\n1\n");
}

#[test]
fn a_draft_is_read_by_paragraph_without_its_page_numbers_and_marks() {
    let body = "<zone type='pagination'><line>75</line></zone><zone><line>a man<metamark>^</metamark>ly</line>
        <line>night</line><milestone unit='tei:p'/><line>Then</line></zone>";
    let project = edition(body);
    assert_eq!(
        ["manly night", "night then", "75"].map(|pattern| project.count(&[pattern])),
        [1, 0, 0]
    );
}

#[test]
fn no_deleted_word_is_lost() {
    let body = "<p>this <del>that</del>one lo<del>o</del>se thin<subst><del>k</del><add>g</add></subst>
        walk<del>ed</del> <mod><del>spr</del> <del>renew</del> <del>cast</del> <add>lit</add></mod>
        <app><lem>sea</lem><rdg wit='#A'><del>lake</del></rdg><rdg>bay</rdg></app> <app><lem>wall</lem><rdg>path</rdg></app></p>";
    let project = edition(body);
    for (word, count) in [
        ("that", 1),
        ("loose", 1),
        ("o", 0),
        ("think", 1),
        ("k", 0),
        ("ed", 0),
        ("renew", 1),
        ("lake", 1),
        ("bay wall", 1),
        ("bay path", 0),
    ] {
        assert_eq!(project.count(&["-w", word]), count, "{word}");
    }
}
