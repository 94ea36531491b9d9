//! The input is a query, in the language that it looks like, which is checked, explained and run.
#![no_main]

use std::ops::ControlFlow;
use std::time::Duration;

use tequyla_fuzz::INDEX;
use tequyla_query::{Language, Limits, QueryRequest};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut request = QueryRequest::new(text);
    request.unchecked = text.len() % 2 == 0;
    request.language = match (text.contains("</"), text.contains('{')) {
        (true, _) => Language::Xmas,
        (_, true) => Language::Xcerpt,
        _ => Language::Tequyla,
    };
    let Ok(query) = request.prepare(&INDEX) else { return };
    query.explain();
    query.result_type().unwrap();
    let mut limits = Limits::default();
    (limits.time, limits.items) = (Some(Duration::from_millis(20)), 10_000);
    let _ = query.run(&limits, |item| {
        item.to_xml(&mut INDEX.reader()).unwrap();
        ControlFlow::Continue(())
    });
});
