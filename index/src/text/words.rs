//! Characters and word edges in normalised text.
//!
//! The text is read as bytes, straight from the index, so nothing here assumes that it is valid UTF-8.

use std::ops::Range;

use super::chars::{is_mark, is_solo};
use super::{SEPARATOR, TERMINATOR};

/// From this lead byte on, a character may be a word by itself.
const FIRST_SOLO_BYTE: u8 = 0xE3;

/// Whether the byte is a separator or a terminator.
#[inline]
pub(crate) fn is_gap(byte: u8) -> bool {
    byte <= SEPARATOR
}

#[inline]
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The byte at an offset; a terminator outside the text.
#[inline]
pub(crate) fn byte_at(text: &[u8], at: usize) -> u8 {
    text.get(at).copied().unwrap_or(TERMINATOR)
}

/// The character at an offset, and the offset after it.
#[inline]
pub(crate) fn char_at(text: &[u8], at: usize) -> (char, usize) {
    let first = byte_at(text, at);
    if first.is_ascii() {
        return (first as char, at + 1);
    }
    let len = (first.leading_ones() as usize).min(4);
    let code = (1..len).fold(u32::from(first) & (0x7F >> len), |code, i| {
        code << 6 | u32::from(byte_at(text, at + i) & 0x3F)
    });
    (char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER), at + len)
}

/// The offset of the character before the one at `at`.
#[inline]
pub(crate) fn previous(text: &[u8], at: usize) -> usize {
    let mut at = at.saturating_sub(1);
    while at > 0 && is_continuation(byte_at(text, at)) {
        at -= 1;
    }
    at
}

/// The offset after the run of characters at `at` that pass a test.
#[inline]
pub(crate) fn skip_while(text: &[u8], mut at: usize, test: impl Fn(char) -> bool) -> usize {
    loop {
        match char_at(text, at) {
            (c, next) if c != TERMINATOR as char && test(c) => at = next,
            _ => return at,
        }
    }
}

/// Whether the letter before `at`, its marks aside, is a word by itself.
pub(crate) fn follows_solo(text: &[u8], mut at: usize) -> bool {
    while at > 0 {
        at = previous(text, at);
        let (c, _) = char_at(text, at);
        if !is_mark(c) {
            return is_solo(c);
        }
    }
    false
}

/// Whether a word starts at this offset, which is that of a word character.
#[inline]
pub(crate) fn starts_word(text: &[u8], at: usize) -> bool {
    let before = byte_at(text, at.wrapping_sub(1));
    if is_gap(before) || (before | byte_at(text, at)).is_ascii() {
        return is_gap(before);
    }
    let (c, _) = char_at(text, at);
    is_solo(c) || (!is_mark(c) && follows_solo(text, at))
}

/// Whether a word character starts at this offset.
#[inline]
pub(crate) fn is_letter_start(text: &[u8], at: usize) -> bool {
    let byte = byte_at(text, at);
    !is_gap(byte) && !is_continuation(byte)
}

/// The end of the word that holds the character at `at`.
#[inline]
pub(crate) fn word_end(text: &[u8], at: usize) -> usize {
    let mut end = char_at(text, at).1;
    while !is_gap(byte_at(text, end)) && !starts_word(text, end) {
        end = char_at(text, end).1;
    }
    end
}

/// The words that start in a range, in order.
pub(crate) fn words(text: &[u8], range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut at = range.start;
    std::iter::from_fn(move || {
        let start =
            (at..range.end).find(|&at| is_letter_start(text, at) && starts_word(text, at))?;
        at = word_end(text, start);
        Some(start..at)
    })
}

/// Sums of single bytes let the compiler add many at once.
#[inline]
pub(crate) fn count_bytes(bytes: &[u8], test: impl Fn(u8) -> bool) -> u32 {
    bytes
        .chunks(128)
        .map(|chunk| u32::from(chunk.iter().map(|&byte| u8::from(test(byte))).sum::<u8>()))
        .sum()
}

/// False if no letter in it is a word by itself.
#[inline]
pub(crate) fn may_have_solo(bytes: &[u8]) -> bool {
    bytes.iter().fold(false, |any, &byte| any | (byte >= FIRST_SOLO_BYTE))
}

/// How many words start in a range that does not begin at zero.
pub(crate) fn count_words(text: &[u8], range: Range<usize>) -> u32 {
    let Some(bytes) = text.get(range.start.saturating_sub(1)..range.end) else { return 0 };

    let first_letter = (range.start..range.end)
        .find(|&at| is_letter_start(text, at) && !is_mark(char_at(text, at).0));
    if may_have_solo(bytes) || first_letter.is_some_and(|at| follows_solo(text, at)) {
        return range.filter(|&at| is_letter_start(text, at) && starts_word(text, at)).count()
            as u32;
    }
    // Otherwise a word starts after each gap, and nowhere else.
    bytes.split_last().map_or(0, |(_, before)| count_bytes(before, is_gap))
}

/// The start of the word before the one at `at`, if its context has one.
pub(crate) fn previous_word(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at = previous(text, at);
        if at == 0 || byte_at(text, at) == TERMINATOR {
            return None;
        } else if is_letter_start(text, at) && starts_word(text, at) {
            return Some(at);
        }
    }
}

/// The word after the one that ends at `at`, if its context has one.
pub(crate) fn next_word(text: &[u8], at: usize) -> Option<Range<usize>> {
    let start = at + usize::from(byte_at(text, at) == SEPARATOR);
    is_letter_start(text, start).then(|| start..word_end(text, start))
}

/// The start of the word that holds the character at `at`.
pub(crate) fn word_start(text: &[u8], at: usize) -> usize {
    if starts_word(text, at) { at } else { previous_word(text, at).unwrap_or(at) }
}

/// Empty where the index is damaged.
pub(crate) fn str_at(text: &[u8], range: Range<usize>) -> &str {
    std::str::from_utf8(text.get(range).unwrap_or_default()).unwrap_or_default()
}
