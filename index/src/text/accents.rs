//! What a search that ignores accents leaves of a character.
//!
//! It disregards the marks that readers of a script take to be optional. In the Indic and
//! South-East Asian scripts, and in kana, a mark makes another letter: `कुल` is not `कल`.

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, Script};

/// The transliterations of ayin and hamza, which Unicode calls letters.
const HALF_RINGS: [char; 2] = ['ʿ', 'ʾ'];
const KANA_VOICING_MARKS: [char; 2] = ['\u{3099}', '\u{309A}'];
/// `Inherited` has the accents that Latin, Greek and Cyrillic share, and most Arabic points.
const SCRIPTS_WITH_OPTIONAL_MARKS: [Script; 9] = [
    Script::Inherited,
    Script::Hebrew,
    Script::Arabic,
    Script::Syriac,
    Script::Samaritan,
    Script::Greek,
    Script::Coptic,
    Script::Cyrillic,
    Script::Glagolitic,
];
/// The composed Cyrillic letters whose marks are optional. The others, such as `й`, have their own place in an alphabet.
const ACCENTED_CYRILLIC: &str = "ёЁѐЀѝЍѷѶ";

pub(crate) fn is_accent(c: char) -> bool {
    if CodePointMapData::<GeneralCategory>::new().get(c) != GeneralCategory::NonspacingMark {
        return HALF_RINGS.contains(&c);
    }
    SCRIPTS_WITH_OPTIONAL_MARKS.contains(&CodePointMapData::<Script>::new().get(c))
        && !KANA_VOICING_MARKS.contains(&c)
}

/// Whether a letter stays whole, although it may be composed with what is elsewhere an accent.
pub(super) fn keeps_its_marks(c: char) -> bool {
    matches!(c, '\u{400}'..='\u{4FF}') && !is_accent(c) && !ACCENTED_CYRILLIC.contains(c)
}

/// For the letters that Unicode does not take apart.
pub(super) fn plain_spelling(c: char) -> Option<&'static str> {
    Some(match c {
        'ß' => "ss",
        'ẞ' => "SS",
        'æ' => "ae",
        'Æ' => "AE",
        'œ' => "oe",
        'Œ' => "OE",
        'ø' => "o",
        'Ø' => "O",
        'ł' => "l",
        'Ł' => "L",
        'đ' => "d",
        'Đ' => "D",
        'ı' => "i",
        _ => return None,
    })
}
