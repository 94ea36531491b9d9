//! What a build says of markup that it probably misread, and the profile that mends it.

use crate::support::Project;

/// The build names the line, the suggested profile finds the phrase, and then nothing is left to say.
#[track_caller]
fn is_mended(profile: &str, passage: &str, line: &str, phrase: &str) {
    const TIMES: usize = 8;
    let project = Project::new();
    project.write(
        "a.xml",
        format!("<story>{}</story>", format!("<para>{passage}</para>").repeat(TIMES)),
    );
    project.write("old.toml", profile);
    let old = if profile.is_empty() { "auto" } else { "old.toml" };
    project
        .run(&["index", "--profile", old, "a.xml"])
        .status(0)
        .stderr_has(line)
        .stderr_has("a.xml");
    assert_eq!(project.count(&["-w", phrase]), 0);

    let suggested = project.run(&["profile", "--suggest"]);
    assert!(suggested.status(0).out.contains("probably"), "{suggested:#?}");
    project.write("new.toml", &suggested.out);
    let rebuilt = project.run(&["index", "--profile", "new.toml", "a.xml"]);
    assert!(!rebuilt.status(0).err.contains("advice"), "{rebuilt:#?}");
    assert_eq!(project.count(&["-w", phrase]), TIMES, "{}", suggested.out);
}

#[test]
fn an_element_that_runs_words_together() {
    is_mended("", "the field<nl/>lay far", r#"space = ["nl"]"#, "field lay");
    is_mended("", "a green<rem>or fresh</rem> field", r#"jump = ["rem"]"#, "green field");
}

#[test]
fn an_element_that_interrupts_or_cuts_a_sentence() {
    is_mended("", "a green <rem>Or fresh.</rem> field", r#"jump = ["rem"]"#, "green field");
    is_mended(
        "",
        "<ln>the lamp was</ln> <ln>still burning.</ln>",
        r#"space = ["ln"]"#,
        "was still",
    );
    is_mended("", "<t>the</t><t>old</t><t>mill</t><t>.</t>", r#"space = ["t"]"#, "old mill");
}

#[test]
fn an_element_that_splits_a_word() {
    let own = "default = 'hard'\nsoft = ['x']\n[citation]\ntitle = ['name']";
    is_mended(own, "hail <big>C</big>aesar", r#"soft = ["big"]"#, "Caesar");
}

#[test]
fn hyphens_that_the_profile_does_not_join() {
    is_mended(
        "",
        "die Gele-\n  genheit, Nord-\nAmerika",
        r#"hyphens.newlines = ["para"]"#,
        "Gelegenheit Nord Amerika",
    );
    is_mended("extends = 'tei'", "die Gele-<nl/>genheit", r#""pb", "nl"]"#, "Gelegenheit");
    is_mended(
        "hard = []",
        "<ln>die Gele-</ln> <ln>genheit</ln>",
        r#"hyphens.lines = ["ln"]"#,
        "Gelegenheit",
    );
}

#[test]
fn a_corpus_that_is_read_well_gets_no_advice() {
    let passage = "<para><big>C</big>aesar saw <big>a well-known road</big> and <big>dog</big>s.</para>\
                   <tags><tag>roads</tag><tag>old dogs</tag></tags>";
    let project = Project::with_samples();
    project.write("own.xml", format!("<story>{}</story>", passage.repeat(20)));
    let run = project.run(&["index", "."]);
    assert!(!run.err.contains("advice"), "{run:#?}");

    let suggested = project.run(&["profile", "--suggest", "own.xml"]);
    assert!(suggested.status(0).out.ends_with("extends = \"generic\"\n"), "{suggested:#?}");
}

#[test]
fn the_advice_on_newlines_holds_for_the_root_too() {
    let project = Project::new();
    project.write("a.xml", format!("<story>{}</story>", "die Gele-\ngenheit ".repeat(6)));
    project.write("new.toml", &project.run(&["profile", "--suggest", "a.xml"]).status(0).out);
    assert_eq!(project.count(&["-w", "Gelegenheit", "--profile", "new.toml", "a.xml"]), 6);
}
