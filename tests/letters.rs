//! Letters with several shapes, accents, and the hints at a looser search.

use crate::support::{Project, cut};

fn tei(body: &str) -> String {
    format!("<TEI><text><body><p>{body}</p></body></text></TEI>")
}

fn under(profile: &str, document: &str) -> Project {
    let project = Project::new();
    project.write("a.xml", document);
    project.write("own.toml", profile);
    project.run(&["index", "--profile", "own.toml", "a.xml"]).status(0);
    project
}

#[test]
fn a_letter_is_found_in_all_its_shapes_by_every_kind_of_pattern() {
    let source = tei(
        "θεὸς θεός θεόϲ, Bruͤcke Brücke, Herꝛ Herr, ſoll soll, كتـاب كتاب, ᾱ̀ν ᾱ́ν, 葛\u{E0100} 葛",
    );
    let project = Project::indexed(&[("a.xml", &source)]);
    let words = ["Bruͤcke", "Brücke", "Herr", "Herꝛ", "soll", "كتاب", "كتـاب", "ᾱ́ν", "ᾱ̀ν", "葛"];
    for (word, count) in words.map(|word| (word, 2)).into_iter().chain([("θεός", 3), ("θεὸϲ", 3)])
    {
        for kind in
            [&["-w"][..], &["-ws"], &["-we"], &["-wes"], &["--fuzzy", "0"], &["--stem", "de"]]
        {
            assert_eq!(project.count(&[kind, &[word]].concat()), count, "{kind:?} {word}");
        }
        let query = format!("count(//p contains $\"{word}\"$)");
        project.run(&["query", &query]).stdout(&format!("{count}\n"));
    }
    assert_eq!(project.count(&["-w", "Br?cke"]), 2);
    assert_eq!(project.count(&["-we", "Bruͤ?cke"]), 2);
    assert_eq!(project.count(&["-w", "θεός", "--near", "Brücke", "--distance", "1"]), 1);
    assert_eq!(cut(&source, &project.matches(&["Brü"])[0]), "Bruͤ");
}

#[test]
fn a_word_list_adds_up_the_shapes_under_a_real_spelling() {
    let project = Project::indexed(&[("a.xml", &tei("καὶ καὶ καί"))]);
    let rows = project.run(&["freq", "-w", "κ*", "--format", "jsonl"]).jsonl();
    assert_eq!(rows.len(), 1);
    assert!(rows[0].to_string().contains("καὶ"), "{rows:?}");
}

#[test]
fn a_profile_has_the_shapes_only_if_it_asks() {
    let source = tei("θεὸς θεός Bruͤcke ꝺer der");
    let plain = under("default = 'auto'", &source);
    assert_eq!(["θεός", "Brücke", "der"].map(|word| plain.count(&[word])), [1, 0, 1]);
    let own = under("extends = 'tei'\nshapes = ['dꝺ']", &source);
    assert_eq!(["θεός", "Brücke", "der"].map(|word| own.count(&["-s", word])), [2, 1, 2]);
}

#[test]
fn dropped_characters_are_in_neither_the_text_nor_the_pattern() {
    let source = tei("im[pe]rator un/do/ne");
    let project = under("extends = 'tei'\ndrop = '[]/'", &source);
    assert_eq!(cut(&source, &project.matches(&["-w", "imperator"])[0]), "im[pe]rator");
    for pattern in ["undone", "un/done", "u?/do*"] {
        assert_eq!(project.count(&["-w", pattern]), 1, "{pattern}");
    }
    project.write("bad.toml", "drop = '/'\nletters = '/'");
    project.run(&["profile", "bad.toml"]).fails("both `letters` and `drop`");
}

#[test]
fn only_optional_marks_are_accents() {
    let source =
        tei("कुल कल, ป่า ปา, かぎ かき, твой твои ёлка, Yaʿqub ʿAli Sanaʾ, Işık IŞIK İz, שָׁלוֹם");
    let project = Project::indexed(&[("a.xml", &source)]);
    for word in ["कुल", "कल", "ป่า", "かぎ", "твой", "елка", "Yaqub", "iz", "שלום"]
    {
        assert_eq!(project.count(&["-wa", word]), 1, "{word}");
    }
    assert_eq!(project.count(&["-wa", "ışık"]), 2);
    for kind in ["-wa", "-wae"] {
        assert_eq!(project.found("match", &[kind, "ali"]), ["ʿAli"]);
        assert_eq!(project.found("match", &[kind, "sana"]), ["Sanaʾ"]);
    }
}

#[test]
fn one_search_can_have_its_own_groups_of_letters() {
    let project = Project::indexed(&[("a.xml", &tei("arma virumque, arma uirumque, iam jam"))]);
    for kind in [&["-w"][..], &["-we"], &["--fuzzy", "0"]] {
        assert_eq!(project.count(&[kind, &["uirumque", "--same", "uv,ij"]].concat()), 2);
    }
    let near = ["-w", "arma", "--near", "virumque", "--distance", "1", "--same", "uv"];
    assert_eq!(project.count(&near), 2);
    assert_eq!(project.count(&["-w", "iam", "--same", "uv"]), 1);
    project.run(&["search", "iam", "--same", "i,j"]).fails("`i` is no group");
    project.run(&["search", "-cs", "iam", "--same", "ij"]).stdout("1\n").stderr_has("no effect");
}

#[test]
fn a_looser_search_that_finds_clearly_more_is_offered() {
    let header = "<TEI><teiHeader><title>harbour harbour press</title></teiHeader><text><p>harbour</p></text></TEI>";
    let body = tei("love, loue and loue. λογος λόγος λόγος");
    let project = Project::indexed(&[("a.xml", &body), ("b.xml", header)]);
    let same = "hint: 3 matches if u matches v and i matches j (--same uv,ij)\n";
    project.run(&["search", "love"]).status(0).stderr(same);
    project.run(&["search", "-c", "love", "--in", "p"]).stdout("1\n").stderr(same);
    project
        .run(&["search", "λογος"])
        .stderr("hint: 3 matches if accents are ignored (--ignore-accents)\n");
    project
        .run(&["search", "harbour"])
        .stderr("hint: 3 matches with headers and forme work (--paratext)\n");
    project.run(&["search", "press"]).status(1).stderr_has("(--paratext)");

    for quiet in [&["--format", "jsonl"][..], &["--same", "uv"], &["-e"], &["--sample", "1"]] {
        project.run(&[&["search", "love"], quiet].concat()).status(0).stderr("");
    }
}

#[test]
fn a_few_more_matches_or_other_words_give_no_hint() {
    let text = format!("love Louella Louella Louella, {} café café", "cafe ".repeat(9));
    let project = Project::indexed(&[("a.xml", &tei(&text))]);
    project.run(&["search", "love"]).status(0).stderr("");
    project.run(&["search", "cafe"]).status(0).stderr("");
}

#[test]
fn a_reading_that_hides_every_match_is_pointed_out() {
    let source = tei("<app><lem wit='#A'>altum</lem><rdg wit='#B'>latum</rdg></app>");
    let project = Project::indexed(&[("a.xml", &source)]);
    let run = project.run(&["search", "altum", "--reading", "B"]);
    run.status(1).stderr("No match; 1 match in other readings (without --reading).\n");
}

#[test]
fn a_character_that_only_some_documents_drop_can_be_pasted() {
    let bible = "<osis><osisText><verse osisID='Gen.1.1'><w>ב/ראשית</w></verse></osisText></osis>";
    let project = Project::indexed(&[("a.xml", bible), ("b.xml", &tei("this and/or that"))]);
    for pattern in ["ב/ראשית", "בראשית", "and/or", "and or"] {
        assert_eq!(project.count(&["-w", pattern]), 1, "{pattern}");
    }
    assert_eq!(project.count(&["andor"]), 0);
}
