//! The viewer's files, which are part of the binary.

pub const JSON: &str = "application/json";

macro_rules! embedded {
    ($($name:literal,)*) => {
        &[$((concat!("/", $name), include_bytes!(concat!("../../viewer/", $name))),)*]
    };
}

const FILES: &[(&str, &[u8])] = embedded![
    "index.html",
    "icon.svg",
    "api/openapi.json",
    "styles/base.css",
    "styles/results.css",
    "styles/reading.css",
    "styles/query.css",
    "scripts/main.js",
    "scripts/address.js",
    "scripts/api.js",
    "scripts/dom.js",
    "scripts/search-form.js",
    "scripts/welcome.js",
    "scripts/results.js",
    "scripts/concordance.js",
    "scripts/distribution.js",
    "scripts/collocates.js",
    "scripts/passages.js",
    "scripts/reading.js",
    "scripts/typeset.js",
    "scripts/query.js",
    "scripts/tree.js",
    "scripts/schema.js",
    "scripts/diagnostics.js",
];

/// Its media type and its bytes.
pub fn find(path: &str) -> Option<(&'static str, &'static [u8])> {
    let path = if path == "/" { "/index.html" } else { path };
    let (name, bytes) = FILES.iter().find(|(name, _)| *name == path)?;
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => JSON,
    };
    Some((kind, bytes))
}
