//! BaseX with its full-text index, in one warm JVM.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use crate::measure::{Answer, LINES, Run, Timed, output, watched};

const WARMING_RUNS: usize = 20;
const MEASURED_RUNS: usize = 3;
/// For one run of a question.
pub const SECONDS_ALLOWED: u32 = 5;
/// A question is run again, up to [`WARMING_RUNS`] times, until its runs have taken so long.
const MILLISECONDS_OF_REPEATS: u32 = 2000;

#[derive(Clone, Copy)]
pub enum Query {
    /// Ways to ask the full-text index for the same nodes, of which the fastest counts. `marked`
    /// is what follows `contains text` to find the match again within such a node.
    Indexed { ways: &'static [&'static str], marked: &'static str },
    /// A substring, for which it must read all the text.
    Scan(&'static str),
}

impl Query {
    /// Each prints its total as `Found: 12;`.
    fn expressions(self, answer: Answer) -> Vec<String> {
        let found = |nodes: &str| format!("'Found: ' || count({nodes}) || ';'");
        let with_lines = |nodes: &str, lines: &str| {
            let first = format!("let $first := subsequence($all, 1, {LINES})");
            format!("let $all := {nodes} {first} return ({}, {lines})", found("$all"))
        };
        let scan = |text| format!("db:open('corpus')//text()[contains(lower-case(.), '{text}')]");
        match (self, answer) {
            (Query::Indexed { ways, .. }, Answer::Count) => {
                ways.iter().copied().map(found).collect()
            }
            (Query::Scan(text), Answer::Count) => vec![found(&scan(text))],
            // `ft:extract` marks only what is found inside its argument. So either the whole
            // search runs again there, or the first nodes are searched again.
            (Query::Indexed { ways, marked }, Answer::FirstLines) => {
                let extract = |nodes: String| format!("ft:extract({nodes}, 'mark', 80)");
                let matched =
                    format!("$first ! head(descendant-or-self::text()[. contains text {marked}])");
                let mut expressions = Vec::new();
                for nodes in ways {
                    let again = extract(format!("subsequence({nodes}, 1, {LINES})"));
                    expressions.push(format!("({}, {again})", found(nodes)));
                    expressions.push(with_lines(nodes, &extract(matched.clone())));
                }
                expressions
            }
            (Query::Scan(text), Answer::FirstLines) => {
                let start =
                    format!("string-length(substring-before(lower-case(.), '{text}')) - 40");
                vec![with_lines(&scan(text), &format!("$first ! substring(., {start}, 80)"))]
            }
        }
    }

    fn script(self, expression: &str) -> String {
        // A scan takes seconds, which is time enough for the JVM to compile it.
        let warming = if matches!(self, Query::Scan(_)) { 1 } else { WARMING_RUNS };
        let query = format!("XQUERY declare ft-option using diacritics sensitive; {expression}");
        format!(
            "SET QUERYINFO false\nSET RUNS {warming}\n{query}\nSET QUERYINFO true\nSET RUNS {MEASURED_RUNS}\n{query}\n"
        )
    }
}

fn command(scratch: &Path, script: &str) -> Result<Command> {
    let file = scratch.join("script.bxs");
    fs::write(&file, script)?;
    let mut command = Command::new("basex");
    command
        .env("JAVA_ARGS", format!("-Xmx6g -Dorg.basex.path={}", scratch.join("basex").display()))
        .arg("-v")
        .arg(file);
    Ok(command)
}

/// It reads no DTD, since these would be fetched, and keeps accents, as we do.
pub fn build(scratch: &Path, corpus: &Path) -> Result<Run> {
    let options = "SET FTINDEX true\nSET DIACRITICS true\nSET INTPARSE true\nSET DTD false\nSET XINCLUDE false\nSET SKIPCORRUPT true";
    let script = format!("{options}\nCREATE DB corpus {}\n", corpus.display());
    let _ = fs::remove_dir_all(scratch.join("basex"));
    watched(&command(scratch, &script)?, &scratch.join("basex"))
}

pub fn build_if_missing(scratch: &Path, corpus: &Path) -> Result<()> {
    if !scratch.join("basex").exists() {
        build(scratch, corpus)?;
    }
    Ok(())
}

/// For each query, the time of its fastest expression.
pub fn run(
    scratch: &Path,
    queries: &[Option<Query>],
    answer: Answer,
) -> Result<Vec<Option<Timed>>> {
    let mut script = "OPEN corpus\n".to_owned();
    for query in queries.iter().flatten() {
        script.extend(query.expressions(answer).iter().map(|expression| query.script(expression)));
    }
    let printed = output(&mut command(scratch, &script)?)?;
    let mut reports = printed.split("Total Time: ").zip(printed.split("Total Time: ").skip(1)).map(
        |(before, after)| {
            let results =
                before.split("Found: ").find_map(|rest| rest.split(';').next()?.parse().ok())?;
            Some(Timed { seconds: after.split(' ').next()?.parse::<f64>().ok()? / 1e3, results })
        },
    );
    let mut fastest = |query: Query| {
        let all: Option<Vec<Timed>> =
            query.expressions(answer).iter().map(|_| reports.next()?).collect();
        all.and_then(|all| {
            all.into_iter().min_by(|one, other| one.seconds.total_cmp(&other.seconds))
        })
        .with_context(|| format!("BaseX printed:\n{printed}"))
    };
    queries.iter().map(|query| query.map(&mut fastest).transpose()).collect()
}

/// For each question, the quickest run of any of its expressions, which yield a count. `None` if all run out of time.
pub fn fastest_counts(scratch: &Path, questions: &[&[&str]]) -> Result<Vec<Option<Timed>>> {
    let runs = format!(
        "declare function local:runs($query, $left, $spent) {{ \
           for $run in try {{ \
             prof:track(xquery:eval($query, map {{}}, map {{ 'timeout': {SECONDS_ALLOWED} }}), map {{ 'memory': false() }}) \
           }} catch xquery:timeout {{ () }} \
           let $all := $spent + $run?time \
           return ($run, if ($left > 1 and $all < {MILLISECONDS_OF_REPEATS}) then local:runs($query, $left - 1, $all) else ()) \
         }};"
    );
    let mut script = "OPEN corpus\n".to_owned();
    for (number, ways) in questions.iter().enumerate() {
        for way in *ways {
            let query = format!("declare ft-option using diacritics sensitive; {way}");
            let report = format!("('Run: {number} ' || ?time || ' ' || xs:integer(?value) || ';')");
            script +=
                &format!("XQUERY {runs} local:runs(\"{query}\", {WARMING_RUNS}, 0) ! {report}\n");
        }
    }
    let mut command = command(scratch, &script)?;
    let done = command.output().with_context(|| format!("cannot run {command:?}"))?;
    // A query that fails must not pass for one that ran out of time.
    ensure!(done.status.success(), "BaseX printed:\n{}", String::from_utf8_lossy(&done.stderr));

    let mut fastest = Vec::from_iter(questions.iter().map(|_| None::<Timed>));
    for report in String::from_utf8_lossy(&done.stdout).split("Run: ").skip(1) {
        let [number, milliseconds, results] = Vec::from_iter(report.split([' ', ';']).take(3))[..]
        else {
            bail!("BaseX printed: {report}");
        };
        let run = Timed { seconds: milliseconds.parse::<f64>()? / 1e3, results: results.parse()? };
        let best = &mut fastest[number.parse::<usize>()?];
        if best.as_ref().is_none_or(|best| run.seconds < best.seconds) {
            *best = Some(run);
        }
    }
    Ok(fastest)
}
