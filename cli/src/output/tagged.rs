//! A line of the concordance whose match is shown as its tokens with their attributes: `blue/ADJ`.

use tequyla_index::Side;
use tequyla_query::answer::Match;

/// Puts the tagged tokens in the place of the match, if attributes were asked for.
pub fn show_tags(line: &mut Match) {
    let Some(tokens) = line.tokens.take() else { return };
    let (Some(tagged), Some(first), Some(last)) =
        (tokens.tagged, tokens.all.first(), tokens.all.last())
    else {
        return;
    };
    // A plain pattern may match a part of a token, whose rest must not be shown twice.
    let (before, after) = rest_of_tokens(line, &first.word, &last.word);
    line.left.truncate(line.left.len() - before.len());
    line.right.drain(..after.len());
    for near in line.near.iter_mut().filter(|near| near.side == Side::Right) {
        let moved = |place: usize| place.saturating_sub(after.chars().count());
        near.characters = moved(near.characters.start)..moved(near.characters.end);
    }
    // Otherwise the neighbours would seem to be a part of the word or of the tag.
    let is_joined = |c: char| !c.is_whitespace();
    if line.left.ends_with(is_joined) {
        line.left.push(' ');
    }
    line.matched = tagged + if line.right.starts_with(is_joined) { " " } else { "" };
}

/// The start of the first token that lies left of the match, and the end of the last that lies right of it.
fn rest_of_tokens<'w>(line: &Match, first: &'w str, last: &'w str) -> (&'w str, &'w str) {
    let Match { left, matched, right, .. } = line;
    let mut splits = first.char_indices().map(|(at, _)| first.split_at(at));
    let before = splits.find(|(outside, inside)| {
        left.ends_with(outside) && (matched.starts_with(inside) || inside.starts_with(matched))
    });
    let before = before.map_or("", |(outside, _)| outside);
    let so_far = format!("{before}{matched}");
    let mut splits = last.char_indices().rev().map(|(at, c)| last.split_at(at + c.len_utf8()));
    let after =
        splits.find(|(inside, outside)| so_far.ends_with(inside) && right.starts_with(outside));
    (before, after.map_or("", |(_, outside)| outside))
}
