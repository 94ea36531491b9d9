//! What goes to standard error.

use std::fmt::Display;
use std::io::Write;

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use tequyla_query::{Diagnostic, Error};

use super::{Paint, width, wording};

/// A message that cannot be delivered is no reason to fail.
fn say(prefix: &str, message: impl Display) {
    let message = message.to_string();
    let lines: Vec<_> = message.lines().map(width::printable).collect();
    let _ = writeln!(std::io::stderr(), "{prefix}{}", lines.join("\n"));
}

pub fn status(message: impl Display) {
    say("", message);
}

pub fn labelled(label: &str, message: impl Display) {
    let style = if label == "error" { Paint::MATCH } else { Paint::NOTE };
    say(&format!("{}: ", Paint::on(&std::io::stderr()).with(style, label)), message);
}

pub fn warning(message: impl Display) {
    labelled("warning", message);
}

pub fn error(error: &anyhow::Error) {
    let message = match (error.downcast_ref(), error.downcast_ref()) {
        (Some(Error::Rejected(diagnostic)), _) => drawn(diagnostic),
        (Some(Error::Index(cause)), _) | (_, Some(cause)) => wording::index_error(cause),
        _ => format!("{error:#}"),
    };
    labelled("error", message);
}

pub fn doubt(diagnostic: &Diagnostic) {
    warning(drawn(diagnostic));
}

/// The message, the query with its place underlined, and the hints.
fn drawn(diagnostic: &Diagnostic) -> String {
    let diagnostic = wording::diagnostic(diagnostic);
    let (Some(source), Some(span)) = (&diagnostic.source, diagnostic.span.clone()) else {
        return diagnostic.to_string();
    };
    // A mistake at the very end needs a character to underline.
    let (source, span) = (
        format!("{source} "),
        span.start..span.end.max(source.ceil_char_boundary(span.start + 1)).max(span.start + 1),
    );
    let config = Config::default().with_color(false).with_index_type(IndexType::Byte);
    let report = Report::build(ReportKind::Error, ("query", span.clone())).with_config(config);
    let mut picture = Vec::new();
    let _ = report
        .with_label(Label::new(("query", span)).with_message("here"))
        .finish()
        .write(("query", Source::from(source)), &mut picture);
    // Its first line is a heading of its own.
    let picture = String::from_utf8_lossy(&picture);
    let lines = picture.lines().skip(1).map(|line| format!("\n{}", line.trim_end()));
    let hints = diagnostic.hints.iter().map(|hint| format!("\n  hint: {hint}"));
    std::iter::once(diagnostic.message.clone()).chain(lines).chain(hints).collect()
}
