//! `/api/query`.

use std::io::Cursor;
use std::ops::ControlFlow;

use clap::Args;
use serde::Serialize;
use serde_json::json;
use tequyla_index::{Line, Reader};
use tequyla_query::{Error, Item, Result};

use super::{Answer, Dialect, json, titles};
use crate::server::{Call, parameters};

/// So many items are counted beyond the page.
const MAX_COUNTED: usize = 100_000;
/// The XML of one page, in bytes. Each item may take half of what is left.
const MAX_XML: usize = 2 << 20;
const MIN_XML: usize = 2 << 10;

#[derive(Args)]
pub struct Parameters {
    /// The query
    #[arg(long)]
    q: String,
    #[command(flatten)]
    dialect: Dialect,
    /// Query only the documents whose names match
    #[arg(long)]
    docs: Vec<String>,
    /// Give at most so many items
    #[arg(long)]
    limit: Option<usize>,
    /// Pass over so many items first
    #[arg(long, default_value_t = 0)]
    offset: usize,
    /// Characters of context on each side of a match point
    #[arg(long)]
    context: Option<usize>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Shown<'i> {
    Match(Line<'i>),
    Element {
        xml: String,
        truncated: bool,
        /// The document and the source position of an element that is in one.
        #[serde(skip_serializing_if = "Option::is_none")]
        document: Option<&'i str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        start: Option<u32>,
    },
    Value {
        text: String,
        truncated: bool,
    },
}

pub fn query(call: &Call) -> Answer {
    let Parameters { q, dialect, docs, limit, offset, context } = call.parameters()?;
    let (end, width) =
        (offset.saturating_add(parameters::page_len(limit)?), parameters::context(context)?);
    let query = call.query(q, &dialect, docs)?;
    let (mut page, mut total, enough) = (Vec::new(), 0, end.saturating_add(MAX_COUNTED));
    let outcome = query.run(&call.limits, |item| {
        page.extend((offset..end).contains(&total).then_some(item));
        total += 1;
        if total < enough { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let (warnings, complete) = match outcome {
        Err(Error::TimedOut(_)) if total >= end => (Vec::new(), false),
        outcome => (outcome?, total < enough),
    };
    let (mut reader, mut room) = (call.index.reader(), MAX_XML);
    let items = page
        .iter()
        .map(|item| show(item, &mut reader, width, &mut room))
        .collect::<Result<Vec<_>>>()?;
    let titles = titles(
        items
            .iter()
            .filter_map(|item| if let Shown::Match(line) = item { Some(line) } else { None }),
    );
    let warnings = [query.warnings(), &warnings].concat();
    json(
        json!({ "total": total, "complete": complete, "titles": titles, "items": items, "type": query.result_type()?, "plan": query.explain(), "warnings": warnings }),
    )
}

fn show<'i>(
    item: &Item<'i>,
    reader: &mut Reader<'i>,
    width: usize,
    room: &mut usize,
) -> Result<Shown<'i>> {
    if let Some(hit) = item.as_hit() {
        return Ok(Shown::Match(reader.line(hit, width)?));
    }
    let mut out = Cursor::new(vec![0; (*room / 2).max(MIN_XML)].into_boxed_slice());
    let truncated = match item.write(reader, false, &mut out) {
        Err(Error::Output(_)) => true,
        written => written.map(|()| false)?,
    };
    let text = String::from_utf8_lossy(&out.get_ref()[..out.position() as usize]).into_owned();
    *room = room.saturating_sub(text.len());
    let (document, start) = item
        .as_element()
        .map(|element| (element.document().name(), element.source_span().0))
        .unzip();
    Ok(if item.is_element() {
        Shown::Element { xml: text, truncated, document, start }
    } else {
        Shown::Value { text, truncated }
    })
}
