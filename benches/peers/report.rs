//! Figures and tables as Markdown.

use std::fmt;

use indicatif::HumanCount;

use crate::measure::Timed;

impl fmt::Display for Timed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", time(self.seconds), HumanCount(self.results))
    }
}

pub fn time(seconds: f64) -> String {
    let (value, unit) = if seconds < 1.0 { (seconds * 1e3, "ms") } else { (seconds, "s") };
    let decimals = [100.0, 10.0, 0.1, 0.01].iter().filter(|&&bound| value < bound).count();
    format!("{value:.decimals$} {unit}")
}

pub fn megabytes(bytes: u64) -> String {
    format!("{:.1$} MB", bytes as f64 / 1e6, usize::from(bytes < 10_000_000))
}

/// With one decimal below 20, and two below 1.
pub fn ratio(one: f64, other: f64) -> String {
    let value = one / other;
    let decimals = [20.0, 1.0].iter().filter(|&&bound| value < bound).count();
    format!("{value:.decimals$}")
}

/// One size over another.
pub fn bulk(one: u64, other: u64) -> String {
    format!("{:.2}", one as f64 / other as f64)
}

/// The two cells of a peer: its time, and how many times ours that is.
pub fn beside(peer: Option<&Timed>, ours: &Timed) -> String {
    match peer {
        Some(peer) => format!("{peer} | {}", ratio(peer.seconds, ours.seconds)),
        None => " | ".to_owned(),
    }
}

pub fn table(headings: &[&str]) {
    println!();
    row(headings);
    row(&vec!["---"; headings.len()]);
}

pub fn row(cells: &[&str]) {
    println!("| {} |", cells.join(" | "));
}
