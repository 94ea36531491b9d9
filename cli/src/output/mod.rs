//! How results and messages are written.

pub mod advice;
mod concordance;
pub mod frequencies;
mod matches;
pub mod messages;
pub mod prose;
pub mod table;
mod tagged;
pub mod width;
pub mod wording;

use std::io::{BufWriter, IsTerminal, Write};

use indicatif::HumanCount;

pub use matches::{Format, MatchPrinter};

pub fn stdout() -> impl Write {
    BufWriter::with_capacity(64 << 10, std::io::stdout().lock())
}

/// Lets a pipe on standard output hold a whole batch of matches. With the usual 64 KiB, the threads
/// that make them wait while the writer and the reader take turns.
fn widen_pipe() {
    // It fails where the output is no pipe or the system allows no more, and nothing is lost then.
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(std::io::stdout(), 1 << 20);
}

pub fn is_terminal() -> bool {
    std::io::stdout().is_terminal()
}

/// The width that standard output should fit, if it has one.
fn columns() -> Option<usize> {
    let measured =
        terminal_size::terminal_size_of(std::io::stdout()).map(|(width, _)| usize::from(width.0));
    measured.or_else(|| std::env::var("COLUMNS").ok()?.parse().ok()).filter(|&columns| columns > 0)
}

/// Colours text, on a terminal whose user has not asked for none.
#[derive(Clone, Copy)]
pub struct Paint(bool);

impl Paint {
    pub const NONE: Paint = Paint(false);
    pub const MATCH: &str = "1;31";
    pub const LABEL: &str = "36";
    pub const NOTE: &str = "33";

    pub fn on(stream: &impl IsTerminal) -> Self {
        let declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Paint(
            stream.is_terminal()
                && !declined
                && std::env::var_os("TERM").is_none_or(|term| term != "dumb"),
        )
    }

    pub fn with(self, style: &str, text: &str) -> String {
        if self.0 && !text.is_empty() {
            format!("\x1b[{style}m{text}\x1b[0m")
        } else {
            text.to_owned()
        }
    }

    /// Colours the marked characters of a text that starts at character `start` of what they count in.
    pub fn marking(self, text: &str, start: usize, marked: &[std::ops::Range<usize>]) -> String {
        if !self.0 || marked.is_empty() {
            return text.to_owned();
        }
        let characters: Vec<_> = (start..)
            .map(|at| marked.iter().any(|range| range.contains(&at)))
            .zip(text.chars())
            .collect();
        let run = |run: &[(bool, char)]| {
            Paint(run[0].0).with(Paint::MATCH, &String::from_iter(run.iter().map(|(_, c)| c)))
        };
        characters.chunk_by(|one, next| one.0 == next.0).map(run).collect()
    }
}

/// `1 match`, `2,017 matches`.
pub fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{} {}", HumanCount(count), if count == 1 { one } else { many })
}

/// What a text lies in and which reading it follows, where it is not simply the main text: `[note, A B]`.
fn label(note: Option<&str>, reading: Option<&str>) -> Option<String> {
    let parts = Vec::from_iter(note.into_iter().chain(reading));
    (!parts.is_empty()).then(|| format!("[{}]", width::printable(&parts.join(", "))))
}
