//! Finds the hyphens at line ends that the profile does not know for line ends.

use std::collections::BTreeMap;

use super::page::{Page, Places};
use super::{Evidence, Misreading};
use crate::layout::HYPHENS;
use crate::offset::ContentOffset;
use crate::profile::{Class, HyphenRules, LineEnd, Setting};

/// A text that keeps its printed lines has a hyphen every few hundred bytes. Far fewer than that
/// are compounds, at which an editor happened to wrap a line.
const BYTES_PER_HYPHEN: u64 = 4000;

/// Where so many more hyphens stand within lines than at their ends, an editor has divided the
/// compounds, as is usual in Sanskrit, and some of those happen to end a line.
const COMPOUNDS_PER_HYPHEN: u64 = 3;

/// Each of the hyphens starts with one of these in UTF-8, so one pass finds them all.
const FIRST_BYTES: [u8; 3] = [b'-', 0xC2, 0xE2];

/// What ends the line after a hyphen. An element is given by its name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ending {
    Newline { name: u32 },
    Break { name: u32, class: Class },
    Line { name: u32, class: Class },
}

pub(super) fn examine(page: &Page, rules: &HyphenRules, evidence: &mut Evidence) {
    let content = &page.tree.content;
    let mut found: BTreeMap<Ending, Places> = BTreeMap::new();
    let mut compounds = 0;
    let [one, two, three] = FIRST_BYTES;
    for at in memchr::memchr3_iter(one, two, three, content.as_bytes()) {
        let (before, rest) = content.split_at(at);
        let Some(after) = rest.strip_prefix(HYPHENS) else { continue };
        let word = after.trim_start();
        if !before.ends_with(char::is_alphabetic) || !word.starts_with(char::is_lowercase) {
            continue;
        }
        let start_of = |tail: &str| ContentOffset((content.len() - tail.len()) as u32);
        let (first, next) = (start_of(after), start_of(word));
        if let Some(ending) = unknown_ending(page, rules, first, next)
            && page.piece_at(start_of(rest)).is_some()
        {
            found.entry(ending).or_insert(Places { first, count: 0 }).count += 1;
        } else if first == next {
            compounds += 1;
        }
    }
    found.retain(|_, places| {
        places.count * BYTES_PER_HYPHEN >= content.len() as u64
            && places.count * COMPOUNDS_PER_HYPHEN >= compounds
    });
    for (ending, places) in found {
        let (Ending::Newline { name } | Ending::Break { name, .. } | Ending::Line { name, .. }) =
            ending;
        let name = page.tree.local_name(name);
        let (misreading, setting) = match ending {
            Ending::Newline { .. } => {
                (Misreading::HyphenBeforeNewline, rules.with_newlines_in(name))
            }
            Ending::Break { .. } => (Misreading::UnjoinedHyphen, rules.with_break(name)),
            Ending::Line { .. } => (Misreading::UnjoinedHyphen, rules.with_line(name)),
        };
        let mut settings = vec![setting];
        // No word is joined across two contexts.
        if let Ending::Break { class: Class::Hard, .. } | Ending::Line { class: Class::Hard, .. } =
            ending
        {
            settings.push(Setting::class(Class::Space, name));
        }
        evidence.suspect(page.advice(misreading, name, places, settings), None);
    }
}

/// What stands between a hyphen and the next letter. `None` if no line ends there, or the profile has dealt with it.
fn unknown_ending(
    page: &Page,
    rules: &HyphenRules,
    from: ContentOffset,
    to: ContentOffset,
) -> Option<Ending> {
    let elements = &page.tree.elements;
    let first = elements.partition_point(|element| element.content.start < from.0);
    let starting = elements[first..].iter().take_while(|element| element.content.start <= to.0);
    let mut ending = None;
    for (element, _) in (first as u32..).zip(starting) {
        let (name, class) = (page.name_of(element), page.classes.of[element as usize]);
        if class == Class::Join || rules.names(page.tree.local_name(name)) {
            return None;
        }
        let is_unlisted = page.classes.traits[element as usize].is_unlisted;
        if ending.is_some() || !(is_unlisted || class == Class::Space) {
            continue;
        }
        if page.content_of(element).is_empty() {
            ending = Some(Ending::Break { name, class });
        } else if is_line(page, first as u32 - 1, element, from) {
            ending = Some(Ending::Line { name, class });
        }
    }
    ending.or_else(|| bare_newline(page, first as u32 - 1, from, to))
}

/// `last` is the last element to start before the hyphen.
fn bare_newline(page: &Page, last: u32, from: ContentOffset, to: ContentOffset) -> Option<Ending> {
    let newline = from + page.text(from..to).find('\n')? as u32;
    let mut around = std::iter::once(last).chain(page.tree.ancestors(last));
    let holder = around.find(|&element| page.content_of(element).contains(&newline))?;
    let is_known = page.classes.traits[holder as usize].line_end == Some(LineEnd::EachNewline);
    let is_bare = !is_known && page.piece_at(to).is_some_and(|piece| piece.start < from);
    is_bare.then(|| Ending::Newline { name: page.name_of(holder) })
}

/// Whether an element follows one of its name that has several words and ends with the hyphen.
/// `last` is the last element to start before that hyphen.
fn is_line(page: &Page, last: u32, element: u32, hyphen_end: ContentOffset) -> bool {
    let mut around = std::iter::once(last).chain(page.tree.ancestors(last));
    around.find(|&above| page.name_of(above) == page.name_of(element)).is_some_and(|line| {
        let content = page.content_of(line);
        (hyphen_end..=page.content_of(element).start).contains(&content.end)
            && page.text(content).trim().contains(' ')
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_hyphen_is_passed_over() {
        for hyphen in HYPHENS {
            assert!(FIRST_BYTES.contains(&hyphen.to_string().as_bytes()[0]), "{hyphen}");
        }
    }
}
