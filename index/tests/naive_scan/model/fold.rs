//! What a normalised character is compared as, under the case and accent options.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::case::{Options, Profile};

/// The marks of the generated alphabet that make another letter.
const KEPT_MARKS: [char; 3] = ['\u{93e}', '\u{941}', '\u{3099}'];
pub const HALF_RINGS: [char; 2] = ['ʿ', 'ʾ'];

/// Gives nothing for a mark that is disregarded, and two letters for the likes of ß.
pub fn fold(value: char, options: Options, profile: &Profile) -> Vec<char> {
    let mut letters = if options.ignore_accents { without_accents(value) } else { vec![value] };
    let mut groups = profile.shapes.clone();
    if !options.case_sensitive {
        groups.extend(profile.same.iter().chain(&options.same));
    }
    for letter in &mut letters {
        if profile.usual_shapes {
            *letter = usual_shape(*letter);
        }
        if !options.case_sensitive {
            *letter = fold_case(*letter);
        }
        let group = groups.iter().find(|group| group.contains(*letter));
        *letter = group.and_then(|group| group.chars().next()).unwrap_or(*letter);
    }
    letters
}

fn usual_shape(value: char) -> char {
    match value {
        'ὸ' => 'ό',
        'Ὸ' => 'Ό',
        'ς' | 'ϲ' => 'σ',
        'Ϲ' => 'Σ',
        'ſ' => 's',
        'ꝛ' => 'r',
        'Ꝛ' => 'R',
        _ => value,
    }
}

fn fold_case(value: char) -> char {
    match value {
        'ς' => 'σ',
        'ſ' => 's',
        'İ' => 'İ',
        _ => value.to_lowercase().next().unwrap_or(value),
    }
}

fn without_accents(value: char) -> Vec<char> {
    if value == 'й' {
        return vec![value];
    }
    let is_accent = |part: &char| {
        (is_combining_mark(*part) && !KEPT_MARKS.contains(part)) || HALF_RINGS.contains(part)
    };
    let kept = value.nfd().filter(|part| !is_accent(part)).nfc();
    kept.flat_map(|letter| match letter {
        'ß' => vec!['s', 's'],
        'ẞ' => vec!['S', 'S'],
        'æ' => vec!['a', 'e'],
        'Æ' => vec!['A', 'E'],
        'œ' => vec!['o', 'e'],
        'ø' => vec!['o'],
        'ł' => vec!['l'],
        'đ' => vec!['d'],
        'ı' => vec!['i'],
        _ => vec![letter],
    })
    .collect()
}
