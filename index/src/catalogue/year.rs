//! Finds the year in a date as editors write it.
//!
//! A date also holds days, centuries and the numbers of volumes. So a number is a year only if it has
//! four digits, or an era beside it, or three digits and no other words: `[1632?]`, `39–36 BC`, `c. 850`.

use super::reader::MAX_VALUE;

const LATEST: i32 = 2999;
const YEAR_DIGITS: usize = 4;
/// As in `18510302`.
const COMPACT_DATE_DIGITS: usize = 8;
/// The eras are in small letters, without dots and spaces.
const BEFORE_CHRIST: [&str; 6] = ["bce", "bc", "vchr", "vuz", "avjc", "ac"];
const AFTER_CHRIST: [&str; 5] = ["ad", "ce", "nchr", "apjc", "dc"];
/// The most words that an era is written in: `av. J.-C.`
const ERA_WORDS: usize = 3;
const ABOUT: [&str; 6] = ["", "c", "ca", "circa", "about", "um"];
const MINUS: [char; 2] = ['-', '−'];
/// As in `[185-?]`.
const OPEN_DIGIT: [char; 3] = ['-', '–', '_'];
const RANGE_SIGNS: [&str; 8] = ["-", "–", "—", "/", "to", "and", "or", "bis"];
const OTHER_DIGITS: [&str; 2] = ["０１２３４５６７８９", "〇一二三四五六七八九"];

/// The year of a value such as `1851-03-02` or `-0458`.
pub(super) fn year_of_attribute(value: &str) -> Option<i32> {
    let value = value.trim();
    let unsigned = value.strip_prefix(MINUS).unwrap_or(value);
    let (mut digits, rest) = split_digits(unsigned);
    if digits.len() == COMPACT_DATE_DIGITS {
        digits = &digits[..YEAR_DIGITS];
    }
    // A short number with more after it is a day or an hour.
    if digits.is_empty() || (digits.len() < YEAR_DIGITS - 1 && !rest.is_empty()) {
        return year_in(value);
    }
    number(digits).map(|year| if unsigned.len() < value.len() { -year } else { year })
}

/// The first year in a text, such as `[1632?]`. It is negative before Christ.
pub(super) fn year_in(text: &str) -> Option<i32> {
    let text =
        String::from_iter(text.trim().chars().take(MAX_VALUE).map(ascii_digit)).to_lowercase();
    let mut rest = text.as_str();
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let before = &text[..text.len() - rest.len() + start];
        let (digits, after) = split_digits(&rest[start..]);
        rest = after;
        let Some(year) = number(digits) else { continue };
        let era_text = past_range(after);
        let is_alone = digits.len() == YEAR_DIGITS - 1
            && ABOUT.contains(&before.trim_matches(|c: char| !c.is_alphanumeric()))
            && !era_text.contains(|c: char| c.is_alphanumeric() || OPEN_DIGIT.contains(&c));
        // In `C1 BCE` the number is that of a century.
        let is_free = !before.ends_with(char::is_alphabetic);
        if is_free && starts_with_era(era_text, &BEFORE_CHRIST) {
            return Some(-year);
        } else if digits.len() == YEAR_DIGITS || is_alone {
            return Some(if before.strip_prefix(MINUS) == Some("") { -year } else { year });
        } else if (is_free && starts_with_era(era_text, &AFTER_CHRIST)) || ends_with_ad(before) {
            return Some(year);
        }
    }
    None
}

fn ascii_digit(c: char) -> char {
    if c.is_ascii() {
        return c;
    }
    let value = OTHER_DIGITS.iter().find_map(|digits| digits.chars().position(|digit| digit == c));
    value.map_or(c, |value| char::from(b'0' + value as u8))
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}

fn number(digits: &str) -> Option<i32> {
    digits.parse().ok().filter(|year| (1..=LATEST).contains(year))
}

/// What follows the second number of a range, whose era is also that of the first.
fn past_range(after: &str) -> &str {
    for sign in RANGE_SIGNS {
        let Some(second) = after.trim_start().strip_prefix(sign) else { continue };
        let (digits, rest) = split_digits(second.trim_start());
        if !digits.is_empty() {
            return rest;
        }
    }
    after
}

fn starts_with_era(text: &str, eras: &[&str]) -> bool {
    let mut letters = String::new();
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.take(ERA_WORDS).any(|word| {
        letters.push_str(word);
        eras.contains(&letters.as_str())
    })
}

fn ends_with_ad(text: &str) -> bool {
    let last = text.split_whitespace().next_back().unwrap_or_default();
    matches!(last.trim_start_matches(['[', '(']), "ad" | "a.d.")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_year_of_a_text_is_found() {
        for (text, year) in [
            ("[1632?]", 1632),
            ("Aprill 15/25. 1651.", 1651),
            ("1920-1922", 1920),
            ("一九三一年八月十七日", 1931),
            ("c. 850", 850),
            ("A.D. 79", 79),
            ("409 CE, 13 Oct.", 409),
            ("39—36 BCE", -39),
            ("21 BC – AD 41", -21),
            ("15 March 44 B.C.", -44),
            ("um 1200 v. Chr.", -1200),
            ("-0458", -458),
        ] {
            assert_eq!(year_in(text), Some(year), "{text}");
        }
    }

    #[test]
    fn other_numbers_are_no_years() {
        for text in
            ["2nd century BC", "C1 BCE", "1. Jh. v. Chr.", "9/11 92", "[185-?]", "No. 123", "12345"]
        {
            assert_eq!(year_in(text), None, "{text}");
        }
    }

    #[test]
    fn attributes_are_read_in_their_usual_forms() {
        let years = ["0079-08", "-00150", "18510302", "2.3.1851", "79"].map(year_of_attribute);
        assert_eq!(years, [79, -150, 1851, 1851, 79].map(Some));
        assert_eq!(["--03-02", "13:20:00", "0000", ""].map(year_of_attribute), [None; 4]);
    }
}
