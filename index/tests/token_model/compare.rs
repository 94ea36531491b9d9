//! Runs one query through the index and the naive matcher, and describes the first disagreement.

use std::collections::BTreeMap;
use std::error::Error;

use tequyla_index::{Hit, Pattern, Scope, Search, Strategy};

use crate::corpus::{Corpus, name};
use crate::documents::Document;
use crate::matcher::{Bindings, Match, matches};
use crate::query::{LABELS, Query};

type Outcome<T> = Result<T, Box<dyn Error>>;

const STRATEGIES: [Strategy; 3] = [Strategy::Standard, Strategy::Longest, Strategy::All];

/// What narrows a search after its strategy has chosen.
#[derive(Clone, Copy, Debug)]
pub enum Narrowing {
    None,
    NoHeader,
    Inside(&'static str),
    Outside(&'static str),
}

/// The two tokens of a contraction have one span, so only their attributes tell matches apart.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Seen {
    document: String,
    start: usize,
    end: usize,
    tokens: Vec<String>,
}

const SHOWN: [&str; 4] = ["word", "pos", "Case", "id"];

/// The number of matches under the standard strategy.
pub fn check(corpus: &Corpus, query: &Query, narrowing: Narrowing) -> Result<usize, String> {
    let mut expected = STRATEGIES.map(|_| BTreeMap::new());
    for (number, document) in corpus.documents.iter().enumerate() {
        for (found, expected) in matches(document, query, STRATEGIES).into_iter().zip(&mut expected)
        {
            for found in found.into_iter().filter(|found| is_kept(document, found, narrowing)) {
                expected.insert(describe(number, &found), found.bindings);
            }
        }
    }
    for (strategy, expected) in STRATEGIES.into_iter().zip(&expected) {
        compare(corpus, query, strategy, narrowing, expected).map_err(|error| {
            format!("{query}\n{strategy:?}, narrowed by {narrowing:?}: {error}")
        })?;
    }
    Ok(expected[0].len())
}

fn is_kept(document: &Document, found: &Match, narrowing: Narrowing) -> bool {
    let (first, last) = (found.tokens[0], found.tokens[found.tokens.len() - 1]);
    let is_inside = |name| {
        let mut shared = first.ancestors.iter().filter(|number| last.ancestors.contains(number));
        shared.any(|&number| document.elements[number].name == name)
    };
    match narrowing {
        Narrowing::None => true,
        Narrowing::NoHeader => !is_inside("teiHeader"),
        Narrowing::Inside(name) => is_inside(name),
        Narrowing::Outside(name) => !is_inside(name),
    }
}

fn describe(document: usize, found: &Match) -> Seen {
    let tokens = found.tokens.iter().map(|token| SHOWN.map(|name| token.attribute(name)).join("/"));
    Seen {
        document: name(document),
        start: found.tokens[0].start,
        end: found.tokens[found.tokens.len() - 1].end,
        tokens: tokens.collect(),
    }
}

fn compare(
    corpus: &Corpus,
    query: &Query,
    strategy: Strategy,
    narrowing: Narrowing,
    expected: &BTreeMap<Seen, Vec<Bindings>>,
) -> Outcome<()> {
    let search = Search::new(&corpus.index, &Pattern::cqp(&query.to_string(), strategy)?)?;
    let search = match narrowing {
        Narrowing::None => search,
        Narrowing::NoHeader => search.paratext(false),
        Narrowing::Inside(name) => search.inside(Scope::named(name)),
        Narrowing::Outside(name) => search.outside(Scope::named(name)),
    };
    let (mut reader, mut listed) = (corpus.index.reader(), Vec::new());
    for hit in search.hits() {
        let point = reader.match_point(&hit)?;
        let seen = Seen {
            document: point.document.to_owned(),
            start: point.start as usize,
            end: point.end as usize,
            tokens: shown_tokens(&hit),
        };
        let Some(ways) = expected.get(&seen) else {
            return Err(format!("only the index has {}", in_source(corpus, &seen)).into());
        };
        let labels = hit.labels();
        let bindings = LABELS.map(|name| Some(labels.iter().find(|label| label.0 == name)?.1));
        if !ways.contains(&bindings) {
            return Err(format!("{labels:?} is none of {ways:?} in {seen:?}").into());
        }
        listed.push(seen);
    }
    if !listed.is_sorted_by_key(|seen| (&seen.document, seen.start, seen.end)) {
        return Err("the matches are out of order".into());
    }
    listed.sort();
    if let Some(missed) = expected.keys().find(|seen| listed.binary_search(seen).is_err()) {
        return Err(format!("only the model has {}", in_source(corpus, missed)).into());
    }
    let counts = [listed.len(), search.count() as usize];
    if counts != [expected.len(); 2] {
        return Err(format!("listed and counted {counts:?}, not {}", expected.len()).into());
    }
    Ok(())
}

fn shown_tokens(hit: &Hit) -> Vec<String> {
    Vec::from_iter(
        hit.tokens()
            .iter()
            .map(|token| SHOWN.map(|name| token.attribute(name).to_string()).join("/")),
    )
}

/// The match, marked in the XML around it.
fn in_source(corpus: &Corpus, seen: &Seen) -> String {
    const AROUND: usize = 300;
    let number = (0..corpus.documents.len()).find(|&number| name(number) == seen.document);
    let xml = &corpus.documents[number.expect("the index has no other documents")].xml;
    let cut = |from: usize, to: usize| String::from_iter(xml.chars().take(to).skip(from));
    let (start, end) = (seen.start - 1, seen.end);
    let (before, after) = (cut(start.saturating_sub(AROUND), start), cut(end, end + AROUND));
    format!("{seen:?}\n{before}⟦{}⟧{after}", cut(start, end))
}
