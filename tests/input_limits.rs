//! Each limit on input is refused with its cause, and what lies just within it works.

use std::fs::File;

use crate::input::gzip;
use crate::support::Project;

#[track_caller]
fn refused(content: impl AsRef<[u8]>, cause: &str) {
    let project = Project::new();
    project.write("a.xml", content);
    project.run(&["index", "."]).status(1).stderr_has("skipped: a.xml:").stderr_has(cause);
}

#[test]
fn a_file_that_is_too_large_is_refused_unread() {
    let project = Project::new();
    File::create(project.path("a.xml")).unwrap().set_len((1280 << 20) + 1).unwrap();
    let run = project.run(&["index", "."]);
    run.status(1).stderr_has("a.xml: it is larger than 1280 MiB, the limit for one file");
    assert!(!run.err.contains("warning"), "{run:#?}");
}

#[test]
fn the_size_after_gunzip_is_limited() {
    refused(gzip(&vec![b' '; 16 << 20]).repeat(81), "larger than 1280 MiB after gunzip");
}

#[test]
fn nesting_is_limited() {
    let nested = |depth| format!("{}gull{}", "<d>".repeat(depth), "</d>".repeat(depth));
    refused(nested(10_001), "elements are nested deeper than the limit of 10000");
    let project = Project::indexed(&[("a.xml", &nested(10_000))]);
    assert_eq!(project.found("match", &["gull"]), ["gull"]);
    project.run(&["query", "count(//d)"]).stdout("10000\n");
    project.run(&["query", "document(\"a.xml\")"]).stdout(&(nested(10_000) + "\n"));
}

/// Each entity refers so many times to the one before it.
fn entity_tower(base: &str, levels: usize, times: usize) -> String {
    let level = |n: usize| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(times));
    let upper: String = (2..=levels).map(level).collect();
    format!("<!DOCTYPE p [<!ENTITY e1 '{base}'>{upper}]><p>&e{levels};</p>")
}

#[test]
fn entities_are_limited_in_depth_and_expansion() {
    assert_eq!(Project::indexed(&[("a.xml", &entity_tower("gull", 64, 1))]).count(&["gull"]), 1);
    refused(entity_tower("gull", 65, 1), "entities are nested deeper than the limit of 64");
    refused(entity_tower("&e2;", 2, 1), "is defined in terms of itself");
    let long = "gull ".repeat(2000);
    refused(entity_tower(&long, 10, 10), "expand to over 32 MiB");
    let defaults =
        format!("<!DOCTYPE d [<!ATTLIST p n CDATA '{long}'>]><d>{}</d>", "<p/>".repeat(4000));
    refused(defaults, "expand to over 32 MiB");
}

#[test]
fn predefined_entities_count_against_no_limit() {
    // At the greatest depth, even where the document declares them.
    let deepest = entity_tower("AT&amp;T", 64, 1).replace("[", "[<!ENTITY amp '&#38;#38;'>");
    let project = Project::indexed(&[("a.xml", &deepest)]);
    project.run(&["query", "//p"]).stdout("<p>AT&amp;T</p>\n");

    // These 2.5 million would be over the limit, were each charged as a declared entity is.
    let many = entity_tower(&"&lt;&gt;&amp;&quot;&apos;".repeat(1000), 2, 500);
    Project::indexed(&[("a.xml", &many)]);
}

#[test]
fn patterns_are_limited_in_length() {
    let project = Project::indexed(&[("a.xml", &format!("<p>{}</p>", "a".repeat(10_001)))]);
    assert_eq!(project.count(&[&"a".repeat(10_000)]), 2);
    let long = "a".repeat(10_001);
    let cause = "the pattern has 10001 characters, and the limit is 10000";
    project.run(&["search", &long]).fails(cause);
    project.run(&["query", &format!("//p contains \"{long}\"")]).fails(cause);
}
