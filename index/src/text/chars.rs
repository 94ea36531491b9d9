//! The Unicode properties that the rules of search depend on.

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup, Script};
use icu_properties::script::ScriptWithExtensions;

/// No Han, Hiragana or Katakana letter comes before this one.
pub(crate) const FIRST_SOLO: char = '\u{3005}';
const FIRST_MARK: char = '\u{300}';
/// Unicode calls it a letter, but editions use it as an apostrophe.
const MODIFIER_APOSTROPHE: char = '\u{2BC}';

fn category(c: char) -> GeneralCategory {
    CodePointMapData::<GeneralCategory>::new().get(c)
}

pub(crate) fn is_word_character(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric();
    }
    const WORD: GeneralCategoryGroup = GeneralCategoryGroup::Letter
        .union(GeneralCategoryGroup::Mark)
        .union(GeneralCategoryGroup::Number)
        .union(GeneralCategoryGroup::PrivateUse);
    c != MODIFIER_APOSTROPHE && WORD.contains(category(c))
}

/// A letter, or a mark on one.
pub(crate) fn is_letter(c: char) -> bool {
    is_word_character(c) && !GeneralCategoryGroup::Number.contains(category(c))
}

#[inline]
pub(crate) fn is_mark(c: char) -> bool {
    c >= FIRST_MARK && GeneralCategoryGroup::Mark.contains(category(c))
}

/// Whether this is a Han, Hiragana or Katakana letter: a word by itself.
#[inline]
pub(crate) fn is_solo(c: char) -> bool {
    c >= FIRST_SOLO && {
        let category = category(c);
        // Script extensions bring in the letters that these scripts share, such as `ー`.
        (GeneralCategoryGroup::Letter.contains(category)
            || category == GeneralCategory::LetterNumber)
            && [Script::Han, Script::Hiragana, Script::Katakana]
                .into_iter()
                .any(|script| ScriptWithExtensions::new().has_script(c, script))
    }
}

pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{AD}' | '\u{200C}' | '\u{200D}' | '\u{2060}' | '\u{FEFF}')
}

pub(crate) fn ligature_letters(c: char) -> Option<&'static str> {
    const LETTERS: [&str; 7] = ["ff", "fi", "fl", "ffi", "ffl", "st", "st"];
    LETTERS.get((c as usize).checked_sub(0xFB00)?).copied()
}

pub(crate) fn fold_case(c: char) -> char {
    if c.is_ascii() {
        c.to_ascii_lowercase()
    } else {
        icu_casemap::CaseMapper::new().simple_fold(c)
    }
}

pub(crate) fn is_blank(text: &str) -> bool {
    text.trim_start().is_empty()
}

/// Runs of white space as one space, and none at the ends.
pub(crate) fn collapse_space(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
