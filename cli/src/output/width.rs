//! Text measured and cut in terminal columns, where a letter may take none, one or two.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthChar;

/// Terminals add up characters; they do not form ligatures as the width of a whole string would assume.
pub fn of(text: &str) -> usize {
    text.chars().map(|c| c.width().unwrap_or(0)).sum()
}

/// Text from documents and file names must not steer the terminal or break a line.
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers = |c: char| {
        c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{AD}')
    };
    if !text.contains(steers) {
        return text.into();
    }
    let shown = |c: char| match c {
        // Terminals disagree about the width of a soft hyphen.
        '\u{AD}' => None,
        _ if steers(c) => Some(if c.is_whitespace() { ' ' } else { char::REPLACEMENT_CHARACTER }),
        _ => Some(c),
    };
    text.chars().filter_map(shown).collect::<String>().into()
}

/// How many bytes of these letters fit.
fn fitting<'a>(letters: impl Iterator<Item = &'a str>, mut room: usize) -> usize {
    letters
        .map_while(|letter| {
            room.checked_sub(of(letter)).map(|left| room = left).map(|()| letter.len())
        })
        .sum()
}

/// The start of the text that fits.
pub fn head(text: &str, room: usize) -> &str {
    if of(text) <= room { text } else { &text[..fitting(text.graphemes(true), room)] }
}

/// The end of the text that fits.
pub fn tail(text: &str, room: usize) -> &str {
    if of(text) <= room {
        text
    } else {
        &text[text.len() - fitting(text.graphemes(true).rev(), room)..]
    }
}

/// The text, or its start and an ellipsis.
pub fn shorten(text: &str, room: usize) -> Cow<'_, str> {
    match room.checked_sub(1) {
        _ if of(text) <= room => text.into(),
        Some(room) => format!("{}…", head(text, room).trim_end()).into(),
        None => "".into(),
    }
}

pub fn pad(text: &str, room: usize) -> String {
    format!("{text}{}", " ".repeat(room.saturating_sub(of(text))))
}
