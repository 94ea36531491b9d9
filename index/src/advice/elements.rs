//! Finds the places at which an unlisted element seems to have the wrong class.
//!
//! | it is | and stands so | so it should be |
//! | --- | --- | --- |
//! | soft | `field<x/>lay`, `<x>old</x><x>mill</x>` | `space` |
//! | soft | `green<x>or fresh</x> field`, `green <x>Or fresh.</x> field` | `jump` |
//! | hard | `<x>C</x>aesar`, `a <x>green</x> field` | `soft` |
//! | hard | `<x>the lamp was</x> <x>still burning.</x>` | `space` |

use std::collections::BTreeMap;

use super::page::{Page, Places};
use super::{Evidence, Misreading};
use crate::offset::ContentOffset;
use crate::profile::{Class, Setting};

/// Markup within a word mostly sets off an initial or an ending, which is shorter than this.
const MIN_WORD: usize = 3;
/// With so many words an element is more than a name or a keyword.
const MIN_CLAUSE: usize = 4;
/// The words of an element are counted in so many of its first bytes.
const GLANCE: usize = 80;
const SENTENCE_ENDS: [char; 3] = ['.', '!', '?'];
/// The scripts from here on mostly write no spaces, and those that have capitals are told by them.
const FIRST_UNSPACED: char = '\u{E00}';

/// What is wrong, the class that would mend it, and where.
type Verdict = (Misreading, Class, ContentOffset);

pub(super) fn examine(page: &Page, evidence: &mut Evidence) {
    let mut occurrences = vec![0; page.tree.names.len()];
    let mut found: BTreeMap<(u32, Misreading, Class), Places> = BTreeMap::new();
    for (element, traits) in (0..).zip(&page.classes.traits) {
        if !traits.is_unlisted || traits.in_paratext {
            continue;
        }
        let name = page.name_of(element);
        occurrences[name as usize] += 1;
        let verdict = match page.classes.of[element as usize] {
            Class::Soft => judge_soft(page, element),
            Class::Hard => judge_hard(page, element),
            _ => None,
        };
        if let Some((misreading, class, first)) = verdict {
            found.entry((name, misreading, class)).or_insert(Places { first, count: 0 }).count += 1;
        }
    }
    for (name, count) in (0..).zip(occurrences).filter(|&(_, count)| count > 0) {
        *evidence.unlisted.entry(page.tree.local_name(name).to_owned()).or_default() += count;
    }
    for ((name, misreading, class), places) in found {
        let name = page.tree.local_name(name);
        let settings = vec![Setting::class(class, name)];
        evidence.suspect(page.advice(misreading, name, places, settings), Some(class));
    }
}

fn judge_soft(page: &Page, element: u32) -> Option<Verdict> {
    let content = page.content_of(element);
    let around = page.content_of(page.tree.elements[element as usize].parent);
    let (before, text, after) = (
        page.text(around.start..content.start),
        page.text(content.clone()),
        page.text(content.end..around.end),
    );
    let glues = |left: &str, right: &str, at: ContentOffset| {
        let shorter = letters(left.chars().rev()).min(letters(right.chars()));
        (shorter >= MIN_WORD || (shorter > 1 && has_words(text, 2)))
            && page.piece_at(at).is_some_and(|piece| piece.start < at)
    };
    let glued_at = if text.is_empty() {
        glues(before, after, content.start).then_some(content.start)
    } else if glues(before, text, content.start) {
        Some(content.start)
    } else {
        glues(text, after, content.end).then_some(content.end)
    };
    if let Some(at) = glued_at {
        let next =
            page.next_sibling(element).filter(|&next| page.name_of(next) == page.name_of(element));
        let is_in_a_row = next.is_some_and(|next| page.content_of(next).start == content.end);
        let class = if has_words(text, 2) && !is_in_a_row { Class::Jump } else { Class::Space };
        return Some((Misreading::GluedWords, class, at));
    }
    let is_remark = text.ends_with(SENTENCE_ENDS)
        && text.starts_with(char::is_uppercase)
        && before.trim_end().ends_with(char::is_lowercase)
        && after.trim_start().starts_with(char::is_lowercase)
        && has_words(text, 2)
        && page.piece_at(content.start).is_some_and(|piece| piece.start < content.start);
    is_remark.then_some((Misreading::InterruptedSentence, Class::Jump, content.start))
}

fn judge_hard(page: &Page, element: u32) -> Option<Verdict> {
    let content = page.content_of(element);
    let around = page.content_of(page.tree.elements[element as usize].parent);
    let next = page.next_sibling(element);
    let text = page.text(content.clone());
    let after = page.text(content.end..next.map_or(around.end, |next| page.content_of(next).start));

    let (misreading, class) = if after.trim_start().is_empty() {
        let next = next.filter(|&next| page.name_of(next) == page.name_of(element))?;
        // A record of several fields is no part of a sentence.
        let mut children = page.tree.children(element);
        children.all(|child| page.classes.of[child as usize] != Class::Hard).then_some(())?;
        runs_on(text, page.text(page.content_of(next)), page.text(around.clone())).then_some(())?;
        (Misreading::CutSentence, Class::Space)
    } else if letters(text.chars().rev()) > 0 && letters(after.chars()) > 0 {
        (Misreading::SplitWord, Class::Soft)
    } else if after.trim_start_matches([',', ' ', '\n']).starts_with(char::is_lowercase) {
        (Misreading::CutSentence, if text.is_empty() { Class::Space } else { Class::Soft })
    } else {
        return None;
    };
    // What is skipped spoils no search.
    let onwards = page.text(content.start..around.end).trim_start();
    page.piece_at(around.end - onwards.len() as u32)?;
    Some((misreading, class, content.end))
}

/// Whether a sentence goes on from one element to the next. A list of keywords has no punctuation
/// either, so they must be long, or the text around them must end as a sentence does.
fn runs_on(text: &str, next: &str, around: &str) -> bool {
    if !text.trim_end().ends_with(|c: char| c.is_lowercase() || c == ',') {
        return false;
    }
    let goes_on = next.trim_start().starts_with(char::is_lowercase);
    let is_prose = around.trim_end().ends_with(SENTENCE_ENDS);
    let are_clauses = || has_words(text, MIN_CLAUSE) && has_words(next, MIN_CLAUSE);
    (goes_on && is_prose) || ((goes_on || is_prose) && are_clauses())
}

/// How many letters come first, as far as that matters.
fn letters(characters: impl Iterator<Item = char>) -> usize {
    let is_spaced = |c: &char| {
        if *c < FIRST_UNSPACED { c.is_alphabetic() } else { c.is_lowercase() || c.is_uppercase() }
    };
    characters.take(MIN_WORD).take_while(is_spaced).count()
}

fn has_words(text: &str, least: usize) -> bool {
    let text = text.trim_start();
    text[..text.floor_char_boundary(GLANCE)].split_whitespace().nth(least - 1).is_some()
}
