//! What a profile says of characters: which belong to words, which are dropped, and which are one letter.
//!
//! A letter with several shapes is dealt with in one of two places. Where one character stands for
//! another (`ſ`, `ὸ`), the text keeps it and a search folds it, so word lists have real spellings.
//! Where that depends on the letter before it (the small e of `uͤ`), the text is normalised.

use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;

const GRAVE: char = '\u{300}';
const ACUTE: char = '\u{301}';
const DIAERESIS: char = '\u{308}';
const SUPERSCRIPT_E: char = '\u{364}';
const TATWEEL: char = '\u{640}';
/// The block that has every precomposed Greek vowel with a grave accent.
const GREEK_EXTENDED: std::ops::RangeInclusive<char> = '\u{1F00}'..='\u{1FFF}';

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Letters {
    /// Word characters beyond Unicode's.
    pub extra: String,
    /// Characters that are read as if they were not there.
    pub dropped: String,
    /// Groups of letters that match one another, unless case is told apart.
    pub same: Vec<String>,
    /// Groups of characters that are one letter in every search.
    pub shapes: Vec<String>,
    /// Whether the shapes that this module knows are one letter too.
    pub usual_shapes: bool,
    /// One search has added to `same`, so what the index keeps for the profile's rules does not fit.
    pub is_adapted: bool,
}

impl Letters {
    /// What every built-in profile says.
    pub const USUAL: Letters = Letters {
        extra: String::new(),
        dropped: String::new(),
        same: Vec::new(),
        shapes: Vec::new(),
        usual_shapes: true,
        is_adapted: false,
    };

    #[inline]
    pub fn drops(&self, c: char) -> bool {
        (self.usual_shapes && only_shapes_its_neighbour(c))
            || (!self.dropped.is_empty() && self.dropped.contains(c))
    }

    /// The text in NFC, with the marks that normalisation would give it.
    pub fn composed(&self, text: &str) -> String {
        let mut composed = Vec::from_iter(text.nfc());
        if self.usual_shapes {
            respell_marks(&mut composed);
        }
        composed.into_iter().nfc().collect()
    }
}

/// Tatweel and the variation selectors.
fn only_shapes_its_neighbour(c: char) -> bool {
    matches!(c, TATWEEL | '\u{180B}'..='\u{180D}' | '\u{180F}' | '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}')
}

/// The character that stands for all the shapes of this one, in the same case.
#[inline]
pub(super) fn usual_shape(c: char) -> char {
    static WITH_ACUTE: LazyLock<Vec<char>> =
        LazyLock::new(|| GREEK_EXTENDED.map(with_acute_for_grave).collect());
    match c {
        'ſ' => 's',
        'ꝛ' => 'r',
        'Ꝛ' => 'R',
        'ς' | 'ϲ' => 'σ',
        'Ϲ' => 'Σ',
        _ if GREEK_EXTENDED.contains(&c) => {
            WITH_ACUTE[c as usize - *GREEK_EXTENDED.start() as usize]
        }
        _ => c,
    }
}

fn with_acute_for_grave(c: char) -> char {
    let parts = std::iter::once(c).nfd().map(|part| if part == GRAVE { ACUTE } else { part });
    if let [whole] = Vec::from_iter(parts.nfc())[..] { whole } else { c }
}

/// Whether [`respell_marks`] may change the character.
#[inline]
pub(super) fn may_be_respelled(c: char) -> bool {
    matches!(c, GRAVE | SUPERSCRIPT_E)
}

/// In composed text, makes an umlaut of a superscript e on a vowel, and an acute of a grave that
/// stands apart from its Greek vowel, as in `ᾱ̀`. Returns whether anything changed.
pub(super) fn respell_marks(composed: &mut [char]) -> bool {
    let (mut base, mut changed) = (' ', false);
    for c in composed {
        if *c == SUPERSCRIPT_E && "aeiouyAEIOUY".contains(base) {
            (*c, changed) = (DIAERESIS, true);
        } else if *c == GRAVE && "αεηιουωΑΕΗΙΟΥΩ".contains(base) {
            (*c, changed) = (ACUTE, true);
        } else if !super::chars::is_mark(*c) {
            base = std::iter::once(*c).nfd().next().unwrap_or(*c);
        }
    }
    changed
}

#[cfg(test)]
mod tests {
    use super::super::chars::{fold_case, is_letter};
    use super::*;

    #[test]
    fn no_greek_vowel_keeps_its_grave() {
        for c in GREEK_EXTENDED.filter(|&c| is_letter(c)) {
            assert!(!std::iter::once(usual_shape(c)).nfd().any(|part| part == GRAVE), "{c}");
        }
    }

    /// Look-ups fold a sort key, which has lost its case, and the matcher folds the text itself.
    #[test]
    fn shape_and_case_can_be_folded_in_either_order() {
        for c in '\0'..='\u{FFFF}' {
            assert_eq!(fold_case(usual_shape(fold_case(c))), fold_case(usual_shape(c)), "{c}");
        }
    }
}
