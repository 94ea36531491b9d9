//! `/api/search` and `/api/words`.

use clap::Args;
use serde::Serialize;
use serde_json::json;
use tequyla_index::Line;
use tequyla_query::{Diagnostic, Result, SearchRequest};

use super::{Answer, json, titles};
use crate::commands::search::{Matching, Paging};
use crate::server::{Call, parameters};

const COMPLETIONS: usize = 8;

#[derive(Args)]
pub struct Parameters {
    /// The pattern
    #[arg(long)]
    q: String,
    #[command(flatten)]
    matching: Matching,
    #[command(flatten)]
    paging: Paging,
}

#[derive(Serialize)]
struct Found<'a, 'i> {
    total: u64,
    matches: Vec<Line<'i>>,
    titles: std::collections::BTreeMap<&'i str, &'i str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [Diagnostic],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    alternatives: Vec<tequyla_query::Alternative>,
}

pub fn search(call: &Call) -> Answer {
    let Parameters { q, matching, paging } = call.parameters()?;
    let limit = if paging.count { 0 } else { parameters::page_len(paging.limit)? };
    let (width, mut reader) = (parameters::context(paging.context)?, call.index.reader());
    let mut request = call.search(matching, q);
    request.sort = paging.sort;
    let search = request.prepare(&call.index)?;
    let total = search.count()?;
    let matches: Vec<Line> = search
        .page(paging.offset, Some(limit))
        .map(|hit| Ok(reader.line(&hit?, width)?))
        .collect::<Result<_>>()?;
    let alternatives = if total == 0 { search.alternatives() } else { Vec::new() };
    json(Found {
        total,
        titles: titles(matches.iter()),
        matches,
        warnings: search.warnings(),
        alternatives,
    })
}

#[derive(Args)]
pub struct Completion {
    /// The first letters of a word
    #[arg(long)]
    prefix: String,
    /// Disregard accents
    #[arg(long)]
    ignore_accents: bool,
}

pub fn words(call: &Call) -> Answer {
    let Completion { prefix, ignore_accents } = call.parameters()?;
    let mut words = Vec::new();
    // The word lists also cover documents that are not served, so each word is counted again.
    for word in call.index.completions(&prefix, ignore_accents, 3 * COMPLETIONS)? {
        let mut request = SearchRequest::new(&word);
        (request.word, request.literal, request.paths, request.limits) =
            (true, true, call.paths.clone(), call.limits.clone());
        let count = request.prepare(&call.index)?.count()?;
        words.extend((count > 0).then_some((count, word)));
        if words.len() == COMPLETIONS {
            break;
        }
    }
    words.sort_by_key(|(count, _)| std::cmp::Reverse(*count));
    json(
        json!({ "words": Vec::from_iter(words.into_iter().map(|(count, word)| json!({ "word": word, "count": count }))) }),
    )
}
