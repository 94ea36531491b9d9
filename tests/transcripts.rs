//! Runs the `console` blocks of the manual and of `tests/queries/`, and compares what they show.
//!
//! With `TEQUYLA_REWRITE=1` the pages get the present output instead, to be read in a diff.

use std::fs;
use std::path::PathBuf;

use crate::support::{Project, in_repository};

/// The page as it would be with the binary's output, and the number of its commands.
fn replay(page: &str, project: &Project) -> (String, usize) {
    let (mut replayed, mut commands, mut in_block) = (String::new(), 0, false);
    let mut lines = page.split_inclusive('\n');
    while let Some(line) = lines.next() {
        in_block = line == "```console\n" || (in_block && line != "```\n");
        let Some(command) = line.strip_prefix("$ tequyla ").filter(|_| in_block) else {
            replayed.push_str(if in_block && line != "```console\n" { "" } else { line });
            continue;
        };
        let mut command = command.to_owned();
        while shlex::split(&command).is_none() {
            command.push_str(lines.next().expect("the quotes are closed"));
        }
        let words = shlex::split(&command).unwrap();
        let run = project.run(&Vec::from_iter(words.iter().map(String::as_str)));
        if run.err.contains("error: ") {
            run.status(2);
        }
        replayed.push_str(&format!("$ tequyla {command}{}{}", run.out, run.err));
        commands += 1;
    }
    (replayed, commands)
}

/// The one page of the manual whose examples run on the tagged sample.
const TOKENS_PAGE: &str = "docs/tokens.md";
/// Its examples change the index, and need a play with other markup.
const VIEWS_PAGE: &str = "docs/views.md";

fn pages_in(folder: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(in_repository(folder)).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "md")).collect()
}

fn check_pages(pages: &[PathBuf], project: &Project) {
    project.run(&["index", "."]).status(0);
    let mut all_commands = 0;
    for path in pages {
        let page = fs::read_to_string(path).unwrap();
        let (replayed, commands) = replay(&page, project);
        all_commands += commands;
        if std::env::var_os("TEQUYLA_REWRITE").is_some() {
            fs::write(path, replayed).unwrap();
            continue;
        }
        for (shown, printed) in page.split("\n$ ").zip(replayed.split("\n$ ")) {
            assert!(
                shown == printed,
                "{} shows\n$ {shown}\nbut the binary gives\n$ {printed}",
                path.display()
            );
        }
    }
    assert!(all_commands > 0, "no example in {pages:?}");
}

#[test]
fn the_examples_of_the_manual_hold() {
    let mut pages = pages_in("docs");
    pages.retain(|page| !page.ends_with(TOKENS_PAGE) && !page.ends_with(VIEWS_PAGE));
    check_pages(&pages, &Project::with_samples());
}

#[test]
fn the_example_of_the_readme_holds() {
    let project = Project::new();
    project.copy("corpora/samples", "corpora/samples");
    check_pages(&[in_repository("README.md")], &project);
}

#[test]
fn the_examples_of_token_queries_hold() {
    let project = Project::new();
    project.copy("corpora/tagged", "tagged");
    check_pages(&[in_repository(TOKENS_PAGE)], &project);
}

#[test]
fn the_examples_of_views_hold() {
    let project = Project::with_samples();
    project.copy("corpora/older", "older");
    check_pages(&[in_repository(VIEWS_PAGE)], &project);
}

#[test]
fn the_query_transcripts_hold() {
    let project = Project::new();
    project.copy("tests/queries/documents", ".");
    check_pages(&pages_in("tests/queries"), &project);
}

#[test]
fn the_pattern_transcripts_hold() {
    let project = Project::new();
    project.copy("tests/queries/patterns/documents", ".");
    check_pages(&pages_in("tests/queries/patterns"), &project);
}

#[test]
fn the_transcripts_of_cql_hold() {
    let project = Project::new();
    project.copy("tests/queries/cql/documents", ".");
    check_pages(&pages_in("tests/queries/cql"), &project);
}
