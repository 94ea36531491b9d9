//! What a transcript cannot show of `tequyla query`: limits, pipes, files, and types over time.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::support::Project;

/// A million million results.
const ENDLESS: &str = "from a in //w, b in //w, c in //w, d in //w select d";

fn thousand_words() -> Project {
    Project::indexed(&[("w.xml", &format!("<p>{}</p>", "<w>a</w> ".repeat(1000)))])
}

#[test]
fn a_limit_a_position_and_a_condition_stop_the_work() {
    let project = thousand_words();
    for query in [
        ENDLESS.replace("select", "limit 1 select"),
        format!("({ENDLESS})[1]"),
        format!("if {ENDLESS} then //w[1] else ()"),
    ] {
        project.run(&["query", &query]).status(0).stdout("<w>a</w>\n");
    }
}

#[test]
fn a_closed_pipe_stops_the_work_quietly() {
    let project = thousand_words();
    let mut child = project
        .command(&["query", ENDLESS])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!(
        (first.as_str(), ended.status.code(), ended.stderr),
        ("<w>a</w>", Some(0), Vec::new())
    );
}

#[test]
fn a_deadline_stops_the_work() {
    thousand_words()
        .run(&["query", "--timeout", "0.05", &format!("count({ENDLESS})")])
        .fails("its time limit");
}

#[test]
fn no_way_of_nesting_overflows_the_stack() {
    let project = Project::indexed(&[("a.xml", "<a><a>x</a></a>")]);
    // What goes before, in the middle and after; the first and the last are repeated.
    let shapes = [
        ("(", "1", ")"),
        ("a[", "1", "]"),
        ("- ", "1", ""),
        ("", "1", " + 1"),
        ("", "//a", "/."),
        ("", "(//a)", "[1]"),
        ("", "//a", "[1]"),
        ("", "//a", " union //a"),
        ("", "//a", " + //a"),
        ("count(", "1", ")"),
        ("//a[", "a", "]"),
        ("from x in 1 select ", "x", ""),
        ("if //a then 1 else ", "2", ""),
        ("", "\"x\"", " contains \"x\""),
    ];
    for (before, middle, after) in shapes {
        let nested =
            |depth: usize| format!("({}{middle}{})", before.repeat(depth), after.repeat(depth));
        project.run(&["query", "--", &nested(2000)]).fails("nested more than 128 levels");
        project.run(&["query", "--check", "--explain", "--", &nested(30)]).status(0);
        project.run(&["query", "--", &nested(30)]).status(0);
    }
    project.run(&["query", &format!("(1)[.{}]", " and .".repeat(10_000))]).status(0).stdout("1\n");
    let deep = format!("{}1{}", "(1, ".repeat(50), ")".repeat(50));
    let wide = format!("from {} limit 1 select x", vec![format!("x in {deep}"); 60].join(", "));
    project.run(&["query", &wide]).status(0).stdout("1\n");
}

#[test]
fn a_query_in_a_file_runs_on_the_paths_given() {
    let project = Project::indexed(&[("a.xml", "<p>one</p>")]);
    project.write("new/b.xml", "<p>two</p>");
    project.write("all.ttx", "\u{FEFF}# Every paragraph\r\n//p\r\n");
    project.run(&["query", "-f", "all.ttx", "new"]).status(0).stdout("<p>two</p>\n");
    project.run(&["query", "-f", "all.ttx"]).status(0).stdout("<p>one</p>\n<p>two</p>\n");
    project.run(&["query", "-f", "none.ttx"]).fails("cannot read none.ttx");
}

#[test]
fn inferred_types_follow_the_documents() {
    let project = Project::indexed(&[
        ("a.xml", "<r><a/><b/></r>"),
        ("keep.xml", &format!("<k>{}</k>", "text ".repeat(50))),
    ]);
    let model_is = |model: &str| {
        project.run(&["schema", "--dtd", "r"]).status(0).stdout(&format!("<!ELEMENT r {model}>\n"));
    };
    model_is("(a, b)");
    project.run(&["query", "/r/c"]).fails("`r` has no child element `c`");
    project.write("b.xml", "<r><a/><a/><c/></r>");
    project.run(&["index", "."]).status(0);
    model_is("(a+, (b | c))");
    project.run(&["query", "/r/c"]).status(0).stdout("<c/>\n");
    project.write("a.xml", "<r><c/></r>");
    project.run(&["index", "."]).status(0);
    model_is("(a*, c)");
    project.run(&["remove", "b.xml"]).status(0);
    model_is("(c)");
    project.run(&["query", "//a"]).fails("no document has an element `a`");
}
