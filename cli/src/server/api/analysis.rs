//! `/api/freq`, `/api/dispersion`, `/api/collocates` and `/api/rank`.

use clap::Args;
use serde::Serialize;
use serde_json::json;
use tequyla_query::Table;

use super::{Answer, json};
use crate::commands::analysis::Collocation;
use crate::commands::search::Matching;
use crate::server::{Call, parameters};

const BINS: usize = 200;

/// A search, and a page of the rows about it.
#[derive(Args)]
pub struct Selection {
    /// The pattern
    #[arg(long)]
    q: Option<String>,
    #[command(flatten)]
    matching: Matching,
    /// Give at most so many rows
    #[arg(long)]
    limit: Option<usize>,
    /// Pass over so many rows first
    #[arg(long, default_value_t = 0)]
    offset: usize,
}

fn page<R: Serialize>(table: Table<R>, offset: usize, limit: usize) -> Answer {
    let rows = Vec::from_iter(table.rows.iter().skip(offset).take(limit));
    json(json!({ "total": table.total, "rows": rows, "warnings": table.warnings }))
}

#[derive(Args)]
pub struct Frequencies {
    #[command(flatten)]
    selection: Selection,
    /// The key
    #[arg(long, default_value = "form")]
    by: String,
}

pub fn frequencies(call: &Call) -> Answer {
    let Frequencies { selection: Selection { q, matching, limit, offset }, by } =
        call.parameters()?;
    page(
        call.search(matching, q.unwrap_or_default()).frequencies(&call.index, &by)?,
        offset,
        parameters::page_len(limit)?,
    )
}

pub fn dispersion(call: &Call) -> Answer {
    let Selection { q, matching, limit, offset } = call.parameters()?;
    page(
        call.search(matching, q.unwrap_or_default()).dispersion(&call.index, BINS)?,
        offset,
        parameters::page_len(limit)?,
    )
}

pub fn rank(call: &Call) -> Answer {
    let Selection { q, matching, limit, offset } = call.parameters()?;
    let limit = parameters::page_len(limit)?;
    page(call.search(matching, q.unwrap_or_default()).rank(&call.index, offset, limit)?, 0, limit)
}

#[derive(Args)]
pub struct Collocates {
    /// The pattern
    #[arg(long)]
    q: String,
    #[command(flatten)]
    matching: Matching,
    #[command(flatten)]
    collocation: Collocation,
}

pub fn collocates(call: &Call) -> Answer {
    let Collocates { q, matching, collocation: Collocation { window, sort, min_count, limit } } =
        call.parameters()?;
    let limit = parameters::page_len(Some(limit))?;
    page(
        call.search(matching, q).collocates(&call.index, window, sort, min_count, limit)?,
        0,
        limit,
    )
}
