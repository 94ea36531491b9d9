//! Queries that would scan the corpus without the planner, beside what a user of BaseX would write for speed.

use std::path::Path;

use anyhow::{Context, Result};
use tequyla_index::Index;
use tequyla_query::QueryRequest;

use crate::basex;
use crate::measure::{Timed, output, repeated};
use crate::ours::Corpus;
use crate::report::{beside, ratio, row, table, time};

/// A query that the index has always answered, as a measure for the others.
const REFERENCE: &str = r#"count(//sp[. contains $"love"$])"#;

/// Each with ways to ask BaseX, of which the fastest counts.
const QUESTIONS: [(&str, &[&str]); 9] = [
    (
        r#"count(from w in ("tiger", "lion", "wolf"), p in //p where p contains $w$ select p)"#,
        &[
            "count(for $w in ('tiger', 'lion', 'wolf') return ft:search('corpus', $w)/ancestor::*:p)",
        ],
    ),
    (
        r#"count(//p[. contains ("tiger", "lion")])"#,
        &[
            "count(ft:search('corpus', ('.*tiger.*', '.*lion.*'), map { 'wildcards': true() })/ancestor::*:p)",
            "count(db:open('corpus')//*:p[matches(., 'tiger|lion', 'i')])",
        ],
    ),
    (
        r#"count(//sp[speaker = //person[@sex = "FEMALE"]/persName])"#,
        &[
            "let $names := distinct-values(db:attribute('corpus', 'FEMALE', 'sex')/parent::*:person/*:persName) \
           return count(db:text('corpus', $names)/parent::*:speaker/parent::*:sp)",
        ],
    ),
    (
        "count(//l[@xml:id = //l/@prev])",
        &["let $ids := distinct-values(db:open('corpus')//*:l/@prev) \
           return count(db:attribute('corpus', $ids)[name() = 'xml:id']/parent::*:l)"],
    ),
    (
        r#"count(//l[../speaker = "HAMLET"])"#,
        &[
            "count(db:text('corpus', 'HAMLET')/ancestor::*:speaker[normalize-space() = 'HAMLET']/../*:l)",
        ],
    ),
    (
        r#"count(//l[. = "To be or not to be that is the question"])"#,
        &[
            "count(ft:search('corpus', 'question')/ancestor::*:l\
             [. contains text 'To be or not to be that is the question' using case sensitive entire content])",
            "count(ft:search('corpus', 'To be or not to be that is the question', map { 'content': 'entire' })/ancestor::*:l)",
        ],
    ),
    (
        r#"count(from a in //p contains $"love"$, b in //p contains $"death"$ where distance(a, b, 1-5) select a)"#,
        &["count(ft:search('corpus', ('love', 'death'), \
           map { 'mode': 'all', 'distance': map { 'min': 0, 'max': 4, 'unit': 'words' } })[ancestor::*:p])"],
    ),
    (
        r#"count(from m in collection() contains $"the"$ group by d = m/document select d)"#,
        &[
            "count(distinct-values(ft:search('corpus', 'the') ! db:path(.)))",
            "count(db:open('corpus')[.//text() contains text 'the'])",
        ],
    ),
    (
        r##"count(from p in //person, s in //sp where tokenize(s/@who) = concat("#", p/@xml:id) select s)"##,
        &[
            "let $persons := map:merge(for $p in db:open('corpus')//*:person group by $id := '#' || $p/@xml:id \
           return map:entry($id, count($p))) \
           return sum(for $who in db:open('corpus')//*:sp/@who, $id in distinct-values(tokenize($who)) return $persons($id))",
        ],
    ),
];

/// `peers` is the scratch folder of BaseX, unless it is left out.
pub fn compare(corpus: &Corpus, peers: Option<&Path>) -> Result<()> {
    let index = corpus.open()?;
    let theirs = match peers {
        Some(scratch) => {
            basex::build_if_missing(scratch, &corpus.folder)?;
            basex::fastest_counts(scratch, &QUESTIONS.map(|(_, ways)| ways))?
        }
        None => Vec::new(),
    };

    table(&["question", "a new process", "over the first", "index open", "BaseX", "over ours"]);
    let reference = as_new_process(corpus, REFERENCE)?;
    let open = with_index_open(&index, REFERENCE)?;
    row(&[&format!("`{REFERENCE}`"), &time(reference.seconds), "", &open.to_string(), "", ""]);
    for (number, (query, _)) in QUESTIONS.iter().enumerate() {
        let (process, open) = (as_new_process(corpus, query)?, with_index_open(&index, query)?);
        let peer = match theirs.get(number) {
            Some(None) => {
                let limit = f64::from(basex::SECONDS_ALLOWED);
                format!("over {} | over {}", time(limit), ratio(limit, open.seconds))
            }
            finished => beside(finished.and_then(Option::as_ref), &open),
        };
        let over = ratio(process.seconds, reference.seconds);
        row(&[&format!("`{query}`"), &time(process.seconds), &over, &open.to_string(), &peer]);
    }
    Ok(())
}

fn as_new_process(corpus: &Corpus, query: &str) -> Result<Timed> {
    let count = || Ok(output(&mut corpus.command(&["query", query]))?.trim().parse()?);
    repeated(count).with_context(|| format!("{query} gave no count"))
}

fn with_index_open(index: &Index, query: &str) -> Result<Timed> {
    repeated(|| {
        let items = QueryRequest::new(query).prepare(index)?.items()?;
        Ok(items.first().context("no result")?.to_xml(&mut index.reader())?.parse()?)
    })
}
