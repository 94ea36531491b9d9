//! What a normalised character is compared as, under the case and accent options.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::case::{Options, Profile};

/// The only mark of the generated alphabet that is not of category Mn.
const SPACING_MARK: char = '\u{93e}';

/// Gives nothing for a mark that is disregarded, and two letters for the likes of ß.
pub fn fold(value: char, options: Options, profile: &Profile) -> Vec<char> {
    let mut letters = if options.ignore_accents { without_accents(value) } else { vec![value] };
    if !options.case_sensitive {
        for letter in &mut letters {
            let folded = fold_case(*letter);
            let group = profile.same.iter().find(|group| group.contains(folded));
            *letter = group.and_then(|group| group.chars().next()).unwrap_or(folded);
        }
    }
    letters
}

fn fold_case(value: char) -> char {
    match value {
        'ς' => 'σ',
        'ſ' => 's',
        _ => value.to_lowercase().next().unwrap_or(value),
    }
}

fn without_accents(value: char) -> Vec<char> {
    let kept = value.nfd().filter(|&part| !is_combining_mark(part) || part == SPACING_MARK);
    kept.flat_map(|letter| match letter {
        'ß' => vec!['s', 's'],
        'ẞ' => vec!['S', 'S'],
        'æ' => vec!['a', 'e'],
        'Æ' => vec!['A', 'E'],
        'œ' => vec!['o', 'e'],
        'ø' => vec!['o'],
        'ł' => vec!['l'],
        'đ' => vec!['d'],
        _ => vec![letter],
    })
    .collect()
}
