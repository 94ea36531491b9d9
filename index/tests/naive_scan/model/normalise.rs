//! Normalisation. The character classes are exact for the generated alphabet, not for all Unicode.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{canonical_combining_class, is_combining_mark};

use super::contexts::Traced;
use crate::case::Profile;

pub const SEPARATOR: char = ' ';

pub fn is_word_character(value: char, letters: &str) -> bool {
    let private_use = ('\u{e000}'..='\u{f8ff}').contains(&value);
    let by_category = value.is_alphanumeric() || is_combining_mark(value) || private_use;
    (by_category && value != '\u{2bc}') || letters.contains(value)
}

pub fn is_han_or_kana(value: char) -> bool {
    matches!(value, 'ぁ'..='ゖ' | 'ァ'..='ヺ' | '\u{4e00}'..='\u{9fff}' | '\u{20000}'..='\u{2a6df}')
}

/// The steps that come before punctuation is turned into separators.
pub fn canonical(text: &[Traced], profile: &Profile) -> Vec<Traced> {
    close_up_han_and_kana(&compose(&spell_out(text, profile), profile))
}

pub fn normalise(context: &[Traced], profile: &Profile) -> Vec<Traced> {
    let is_word = |character: &Traced| is_word_character(character.value, profile.letters);
    let text = canonical(context, profile);
    let runs: Vec<_> = text.split(|c| !is_word(c)).filter(|run| !run.is_empty()).collect();
    runs.join(&Traced::nowhere(SEPARATOR))
}

fn spell_out(text: &[Traced], profile: &Profile) -> Vec<Traced> {
    let mut spelled = Vec::new();
    for &character in text {
        match character.value {
            '\u{ad}' | '\u{200c}' | '\u{200d}' | '\u{2060}' | '\u{feff}' => {}
            '\u{640}' | '\u{fe00}' | '\u{e0100}' if profile.usual_shapes => {}
            dropped if profile.drop.contains(dropped) => {}
            ligature @ '\u{fb00}'..='\u{fb06}' => {
                spelled.extend(ligature.nfkc().map(|value| Traced { value, ..character }));
            }
            _ => spelled.push(character),
        }
    }
    spelled
}

/// NFC, one cluster (a starter and its non-starters) at a time. Each character of a rewritten
/// cluster stands for all of it.
fn compose(text: &[Traced], profile: &Profile) -> Vec<Traced> {
    let mut composed = Vec::new();
    // Marks after a separator form a cluster without it, since no match starts on a separator.
    let clusters = text.chunk_by(|left, right| {
        is_word_character(left.value, profile.letters)
            && canonical_combining_class(right.value) != 0
    });
    for cluster in clusters {
        let values = || cluster.iter().map(|character| character.value);
        let mut normal = String::from_iter(values().nfc());
        if profile.usual_shapes {
            normal = with_usual_marks(&normal);
        }
        if normal.chars().eq(values()) {
            composed.extend(cluster);
        } else {
            let (first, last) = (cluster[0].first, cluster[cluster.len() - 1].last);
            composed.extend(normal.chars().map(|value| Traced { value, first, last }));
        }
    }
    composed
}

/// For one composed cluster.
fn with_usual_marks(cluster: &str) -> String {
    let respelled = match cluster.nfd().next().map(|base| base.to_ascii_lowercase()) {
        Some('a' | 'e' | 'i' | 'o' | 'u') => cluster.replace('\u{364}', "\u{308}"),
        Some('α' | 'ο' | 'Ο') => cluster.replace('\u{300}', "\u{301}"),
        _ => cluster.to_owned(),
    };
    respelled.nfc().collect()
}

fn close_up_han_and_kana(text: &[Traced]) -> Vec<Traced> {
    let is_visible = |character: &&Traced| !character.value.is_whitespace();
    let is_han = |character: Option<&Traced>| character.is_some_and(|c| is_han_or_kana(c.value));
    let dropped = |at: usize| {
        text[at].value.is_whitespace()
            && is_han(text[..at].iter().rfind(is_visible))
            && is_han(text[at..].iter().find(is_visible))
    };
    (0..text.len()).filter(|&at| !dropped(at)).map(|at| text[at]).collect()
}
