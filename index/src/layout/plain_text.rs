//! The text of a title, a name or a heading.

use crate::profile::{Class, Classes};
use crate::text::chars::collapse_space;
use crate::text::words::is_continuation;
use crate::xml::{Tree, widen};

/// The element's text without its notes, shortened to `limit` characters.
pub(crate) fn plain_text(tree: &Tree, classes: &Classes, index: u32, limit: usize) -> String {
    let element = &tree.elements[index as usize];
    let content = &tree.content;
    // Indentation aside, a heading is short; a stray huge one must not cost its length each time.
    let mut end = element.content.end.min(element.content.start + 64 * limit as u32);
    while content.as_bytes().get(end as usize).is_some_and(|&byte| is_continuation(byte)) {
        end -= 1;
    }
    let (mut text, mut done) = (String::new(), element.content.start);
    for inner in index + 1..element.subtree_end {
        let range = &tree.elements[inner as usize].content;
        if range.start >= end {
            break;
        }
        let class = classes.of[inner as usize];
        if range.start >= done && !matches!(class, Class::Soft | Class::Join) {
            text.push_str(&content[widen(&(done..range.start))]);
            let omitted = matches!(class, Class::Jump | Class::Skip);
            text.extend((!omitted).then_some(' '));
            done = if omitted { range.end.min(end) } else { range.start };
        }
    }
    text.push_str(&content[widen(&(done..end))]);
    shorten(collapse_space(&text), limit)
}

fn shorten(text: String, limit: usize) -> String {
    let Some((cut, _)) = text.char_indices().nth(limit) else { return text };
    let kept = text[..cut].rsplit_once(' ').map_or(&text[..cut], |(words, _)| words);
    format!("{kept}…")
}
