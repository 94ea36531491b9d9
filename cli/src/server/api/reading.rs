//! `/api/read` and `/api/contents`.

use clap::Args;
use serde_json::json;
use tequyla_index::Order;
use tequyla_query::{Highlights, ReadingRequest};

use super::{Answer, Subject, json};
use crate::server::Call;

/// A longer table of contents loses its deepest levels, and then entries at even steps.
const MAX_SECTIONS: usize = 1500;

#[derive(Args)]
pub struct Parameters {
    /// The document's name
    #[arg(long)]
    document: String,
    /// A source position in the part that is wanted
    #[arg(long, default_value_t = 1)]
    start: u32,
    /// With start, a span to highlight
    #[arg(long)]
    end: Option<u32>,
    /// The part of this number instead, from zero
    #[arg(long)]
    part: Option<u32>,
    /// The XML source instead of the text
    #[arg(long)]
    source: bool,
    /// Mark each word of the pattern wherever it stands, as `rank` does
    #[arg(long)]
    each_word: bool,
    #[command(flatten)]
    subject: Subject,
}

pub fn read(call: &Call) -> Answer {
    let Parameters { document, start, end, part, source, each_word, subject } =
        call.parameters()?;
    let mut request = ReadingRequest::default();
    request.document = call.document(&document)?.name().to_owned();
    (request.start, request.end, request.part, request.source) = (start, end, part, source);
    if each_word {
        let words = call
            .search(subject.matching, subject.q.unwrap_or_default())
            .prepare_words(&call.index)?;
        return json(request.read(&call.index, Highlights::Searches(&words))?);
    }
    let prepared = subject.prepare(call, Order::Document)?;
    let highlights = match &prepared {
        (Some(search), _) => Highlights::Searches(std::slice::from_ref(search)),
        (_, Some(query)) => Highlights::Query(query, &call.limits),
        _ => Highlights::None,
    };
    json(request.read(&call.index, highlights)?)
}

#[derive(Args)]
pub struct Contents {
    /// The document's name
    #[arg(long)]
    document: String,
}

pub fn contents(call: &Call) -> Answer {
    let Contents { document } = call.parameters()?;
    let mut sections: Vec<_> = call.document(&document)?.sections().collect();
    let all = sections.len();
    let mut depths: Vec<u32> = sections.iter().map(|section| section.depth).collect();
    depths.sort_unstable();
    if let Some(&too_deep) = depths.get(MAX_SECTIONS) {
        // One section around everything is no table of contents, so a level that is too full may stay.
        let is_needed = depths.partition_point(|&depth| depth < too_deep) < 10;
        sections.retain(|section| section.depth < too_deep + u32::from(is_needed));
    }
    let step = sections.len().div_ceil(MAX_SECTIONS).max(1);
    let sections: Vec<_> = sections.into_iter().step_by(step).collect();
    json(json!({ "total": all, "sections": sections }))
}
