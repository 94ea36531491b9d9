//! What goes to standard error.

use std::fmt::Display;
use std::io::Write;

use super::{Paint, width};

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
    labelled("error", format_args!("{error:#}"));
}
