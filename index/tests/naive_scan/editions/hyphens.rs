//! Hyphens at a line's end, decided on the characters of one context.

use crate::model::Traced;

/// Stands in a context where a line ends.
pub const LINE_END: char = '\u{85}';
const HYPHENS: [char; 3] = ['-', '¬', '\u{ad}'];

/// The whole document's text, for what it says of a word elsewhere.
pub struct Evidence(String);

impl Evidence {
    pub fn of<'a>(contexts: impl Iterator<Item = &'a Vec<Traced>>) -> Self {
        let characters = contexts.flat_map(|context| context.iter().map(|c| c.value).chain(['\n']));
        Evidence(String::from_iter(characters).to_lowercase())
    }

    fn has(&self, words: &str) -> bool {
        let text = &self.0;
        (0..text.len()).filter(|&at| text.is_char_boundary(at)).any(|at| {
            let after = text[at..].strip_prefix(words);
            !text[..at].ends_with(char::is_alphabetic)
                && after.is_some_and(|after| !after.starts_with(char::is_alphabetic))
        })
    }

    /// The context with its divided words joined, and the source character that starts each second part.
    pub fn join(&self, context: &[Traced]) -> (Vec<Traced>, Vec<usize>) {
        let (mut joined, mut second_parts, mut at) = (Vec::new(), Vec::new(), 0);
        while at < context.len() {
            let space = context[at + 1..].iter().take_while(|c| c.value.is_whitespace()).count();
            let (between, after) = context[at + 1..].split_at(space);
            let ends_line =
                HYPHENS.contains(&context[at].value) && between.iter().any(|c| c.value == LINE_END);
            if ends_line && self.joins(&context[..at], context[at].value, after) {
                second_parts.push(after[0].first);
                at += 1 + space;
            } else {
                joined.push(context[at]);
                at += 1;
            }
        }
        (joined, second_parts)
    }

    fn joins(&self, before: &[Traced], hyphen: char, after: &[Traced]) -> bool {
        let [before, after] =
            [before, after].map(|text| String::from_iter(text.iter().map(|c| c.value)));
        let first = before.rsplit(|c: char| !c.is_alphabetic()).next().unwrap().to_lowercase();
        let second = after.split(|c: char| !c.is_alphabetic()).next().unwrap();
        if first.is_empty() || after.is_empty() || hyphen != '-' {
            return !first.is_empty() && !after.is_empty();
        }
        if second.is_empty() || second.starts_with(char::is_uppercase) {
            return false;
        }
        let rest = &after[second.len()..];
        let second = second.to_lowercase();
        let is_conjunction =
            second == "or" && rest.starts_with(char::is_whitespace) && !rest.trim().is_empty();
        !(is_conjunction || self.has(&format!("{first}-{second}")))
            || self.has(&format!("{first}{second}"))
    }
}
