//! Token queries and the build of a tagged corpus, beside times that CQP took on another machine.

use std::fs;
use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use quick_xml::events::Event;
use tequyla_index::{Pattern, Search, Strategy};

use crate::measure::{BUILDS, Timed, median, output, repeated};
use crate::options::TokenOptions;
use crate::ours::Corpus;
use crate::report::{megabytes, ratio, row, table, time};

/// Below this, CQP's times are too coarse to compare one by one.
const SHORTEST_COMPARED: f64 = 1e-3;

struct Query {
    text: String,
    matches: u64,
    cqp_seconds: f64,
}

pub fn compare(options: &TokenOptions, scratch: &Path) -> Result<()> {
    let (Some(folder), Some(queries), Some(yardstick_there)) =
        (&options.tagged, &options.cqp_times, options.cqp_yardstick)
    else {
        println!("\nThe part `tokens` is left out, as there is no --tagged corpus.");
        return Ok(());
    };
    let queries = read_queries(queries)?;
    let corpus = Corpus::stage(std::slice::from_ref(folder), 1, &scratch.join("tagged"))?;

    let yardstick_here = median_time(|| {
        output(Command::new("python3").args(["-c", "sum(range(10**8))"])).map(drop)
    })?;
    let scale = yardstick_here / yardstick_there;
    println!(
        "\nThe yardstick takes {} here and took {} beside CQP, whose times are multiplied by {scale:.2}.",
        time(yardstick_here),
        time(yardstick_there)
    );
    build(&corpus, options.cqp_encoding.map(|seconds| seconds * scale))?;
    searches(&corpus, &queries, scale)
}

/// A table with tabs, whose first line names the columns. Quotation marks are part of a query.
fn read_queries(path: &Path) -> Result<Vec<Query>> {
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {path:?}"))?;
    let mut lines = text.lines().zip(1..).filter(|(line, _)| !line.is_empty());
    let headings = Vec::from_iter(lines.next().unwrap_or_default().0.split('\t'));
    let read = |line: &str| -> Result<Query> {
        let cell = |name: &str| {
            let found = headings.iter().zip(line.split('\t')).find(|cell| *cell.0 == name);
            found.map(|cell| cell.1).with_context(|| format!("there is no column `{name}`"))
        };
        Ok(Query {
            text: cell("query")?.to_owned(),
            matches: cell("standard")?.parse()?,
            cqp_seconds: cell("cqp_ms")?.parse::<f64>()? / 1e3,
        })
    };
    let queries: Vec<Query> = lines
        .map(|(line, number)| read(line).with_context(|| format!("{path:?}, line {number}")))
        .collect::<Result<_>>()?;
    ensure!(!queries.is_empty(), "{path:?} has no query");
    Ok(queries)
}

fn median_time(mut work: impl FnMut() -> Result<()>) -> Result<f64> {
    let mut times = Vec::new();
    for _ in 0..BUILDS {
        let start = Instant::now();
        work()?;
        times.push(start.elapsed().as_secs_f64());
    }
    Ok(median(times, |seconds| *seconds))
}

fn build(corpus: &Corpus, encoding: Option<f64>) -> Result<()> {
    let builds: Vec<_> = (0..BUILDS).map(|_| corpus.build()).collect::<Result<_>>()?;
    let ours = median(builds, |run| run.seconds);
    let parsing = median_time(|| corpus.files.iter().try_for_each(|file| parse(file)))?;

    table(&[&format!("{} of tagged XML", megabytes(corpus.size)), "time", "over ours"]);
    let show = |name: &str, seconds| row(&[name, &time(seconds), &ratio(seconds, ours.seconds)]);
    let (size, peak) = (megabytes(ours.size), megabytes(ours.peak_bytes));
    show(&format!("Tequyla's build, into {size} at a peak of {peak}"), ours.seconds);
    show("Parsing alone, by quick-xml on one core", parsing);
    if let Some(encoding) = encoding {
        show("CQP's encoding of converted text, scaled", encoding);
        show("Parsing and CQP's encoding", parsing + encoding);
    }
    Ok(())
}

/// The least that a converter must do: it visits every event and attribute, and keeps nothing.
fn parse(file: &Path) -> Result<()> {
    let bytes = fs::read(file)?;
    let mut reader = quick_xml::Reader::from_reader(&bytes[..]);
    loop {
        match reader.read_event().with_context(|| format!("cannot parse {file:?}"))? {
            Event::Start(tag) | Event::Empty(tag) => {
                for attribute in tag.attributes() {
                    black_box(attribute?);
                }
            }
            Event::Eof => return Ok(()),
            other => drop(black_box(other)),
        }
    }
}

fn searches(corpus: &Corpus, queries: &[Query], scale: f64) -> Result<()> {
    let index = corpus.open()?;
    let mut times = Vec::new();
    for Query { text, matches, cqp_seconds } in queries {
        let count = || {
            let pattern = Pattern::cqp(text, Strategy::Standard)?;
            Ok(Search::new(&index, &pattern)?.paratext(false).count())
        };
        let Timed { seconds, results } = repeated(count).with_context(|| text.clone())?;
        ensure!(results == *matches, "{text} has {results} matches, and in CQP {matches}");
        times.push((seconds, cqp_seconds * scale));
    }

    table(&["token queries, index open", "Tequyla", "CQP, scaled", "over ours"]);
    let show = |name: &str, ours, cqp| row(&[name, &time(ours), &time(cqp), &ratio(cqp, ours)]);
    let (ours, cqp): (Vec<f64>, Vec<f64>) = times.iter().copied().unzip();
    show(&format!("The sum of {}", queries.len()), ours.iter().sum(), cqp.iter().sum());
    show("The median", median(ours, |seconds| *seconds), median(cqp, |seconds| *seconds));

    let mut compared =
        Vec::from_iter(queries.iter().zip(times).filter(|(_, (_, cqp))| *cqp > SHORTEST_COMPARED));
    compared.sort_by(|(_, one), (_, other)| (one.1 / one.0).total_cmp(&(other.1 / other.0)));
    let slower = compared.iter().filter(|(_, (ours, cqp))| ours > cqp).count();
    // Where none is slower, the closest shows how much room there is.
    for (query, (ours, cqp)) in compared.iter().take(slower.max(1)) {
        show(&format!("`{}`", query.text.replace('|', r"\|")), *ours, *cqp);
    }
    println!(
        "\nOf the {} queries that take CQP over {}, ours is slower on {slower}.",
        compared.len(),
        time(SHORTEST_COMPARED)
    );
    Ok(())
}
