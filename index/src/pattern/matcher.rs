//! Decides whether a pattern matches at one place of normalised text. This is the meaning of a
//! pattern; the suffix arrays only say where to ask.

use super::fragment::{Edge, Fragment};
use super::wildcards::{SPACE, Token};
use crate::stop;
use crate::text::chars::is_mark;
use crate::text::words::{
    byte_at, char_at, follows_solo, is_gap, is_letter_start, skip_while, starts_word,
};
use crate::text::{Folded, TERMINATOR};

/// A place in the text as the pattern's folding reads it.
#[derive(Clone, Copy, Default, PartialEq)]
struct Cursor {
    /// The next character to read.
    at: usize,
    /// What is left of the last one, if it read as several units.
    pending: Folded,
    after_separator: bool,
}

/// The outcome of the last search for the tokens after a `*`. Later starts mostly reach the same
/// place, and reusing it keeps `a*b` linear in a long run of `a`.
#[derive(Clone, Copy, Default)]
struct Memo {
    from: Cursor,
    until: usize,
    found: Option<Cursor>,
}

pub(super) struct Matcher<'a> {
    pattern: Fragment<'a>,
    text: &'a [u8],
    /// The tokens before the first `*`, and those after each.
    head: &'a [Token],
    tails: Vec<(&'a [Token], Memo)>,
}

impl<'a> Matcher<'a> {
    pub fn new(pattern: Fragment<'a>, text: &'a [u8]) -> Self {
        let mut chunks = pattern.tokens.split(|token| *token == Token::Many);
        let head = chunks.next().unwrap_or_default();
        Matcher {
            pattern,
            text,
            head,
            tails: chunks.map(|chunk| (chunk, Memo::default())).collect(),
        }
    }

    /// The end of the shortest match that starts at this offset.
    pub fn match_at(&mut self, start: u32) -> Option<u32> {
        stop::step();
        let (pattern, at) = (self.pattern, start as usize);
        let has_edge = || match pattern.start {
            Edge::Open => true,
            Edge::Word => starts_word(self.text, at),
            Edge::Gap => is_gap(byte_at(self.text, at.wrapping_sub(1))),
        };
        if !is_letter_start(self.text, at) || !has_edge() {
            return None;
        }
        if let Some(verdict) = self.match_ascii(at) {
            return verdict;
        }
        if pattern.start == Edge::Gap {
            return self.match_from(Cursor {
                at,
                pending: Folded::default(),
                after_separator: true,
            });
        }
        let (first, next) = char_at(self.text, at);
        let mut cursor =
            Cursor { at: next, pending: pattern.folding.fold(first), after_separator: false };
        if pattern.start == Edge::Word {
            // A word that is nothing but disregarded accents starts no match.
            let letter = skip_while(self.text, at, |c| pattern.folding.disregards(c));
            let on_a_letter = letter == at
                || (is_letter_start(self.text, letter) && !starts_word(self.text, letter));
            return if on_a_letter { self.match_from(cursor) } else { None };
        }
        // A match may start within a letter that reads as several.
        while !cursor.pending.is_empty() {
            if let Some(end) = self.match_from(cursor) {
                return Some(end);
            }
            cursor.pending.pop_front();
        }
        None
    }

    /// The verdict on a pattern with no wildcard, where the text is ASCII and so each byte is one unit.
    #[inline]
    fn match_ascii(&self, at: usize) -> Option<Option<u32>> {
        let (next, bytes) = self.text.get(at..=at + self.head.len())?.split_last()?;
        if !self.pattern.is_plain || !next.is_ascii() || !bytes.is_ascii() {
            return None;
        }
        let is_unit = |(token, &byte): (&Token, &u8)| {
            *token == Token::Char(self.pattern.folding.fold_ascii(byte))
        };
        let fits = self.head.iter().zip(bytes).all(is_unit)
            && (self.pattern.end == Edge::Open || is_gap(*next));
        Some(fits.then_some((at + bytes.len()) as u32))
    }

    fn match_from(&mut self, cursor: Cursor) -> Option<u32> {
        let mut cursor = self.take(self.head, cursor, self.tails.is_empty())?;
        for index in 0..self.tails.len() {
            cursor = self.seek(index, cursor)?;
        }
        let end = match self.pattern.end {
            Edge::Open => cursor.at,
            Edge::Word => self.past_disregarded(cursor.at),
            Edge::Gap => skip_while(self.text, cursor.at, |c| self.pattern.folding.disregards(c)),
        };
        Some(skip_while(self.text, end, is_mark) as u32)
    }

    /// Passes over the accents and half rings that stand here in the same word.
    fn past_disregarded(&self, mut at: usize) -> usize {
        loop {
            let (c, next) = char_at(self.text, at);
            if !self.pattern.folding.disregards(c) || starts_word(self.text, at) {
                return at;
            }
            at = next;
        }
    }

    /// Lets a `*` take as little as it can before the tokens that follow it.
    fn seek(&mut self, index: usize, from: Cursor) -> Option<Cursor> {
        let (tokens, memo) = self.tails[index];
        if memo.from == from || (memo.from.at < from.at && from.at < memo.until) {
            return memo.found;
        }
        let mut cursor = from;
        let found = loop {
            stop::step();
            let found = self.take(tokens, cursor, index + 1 == self.tails.len());
            let mut next = cursor;
            if found.is_some() || !self.read(&mut next).is_some_and(|unit| self.is_wild(unit)) {
                break found;
            }
            cursor = next;
        };
        self.tails[index].1 = Memo { from, until: cursor.at, found };
        found
    }

    #[inline]
    fn take(&self, tokens: &[Token], mut cursor: Cursor, last: bool) -> Option<Cursor> {
        for token in tokens {
            let unit = self.read(&mut cursor)?;
            let fits = match token {
                Token::Char(wanted) => *wanted == unit,
                _ => self.is_wild(unit),
            };
            if !fits {
                return None;
            }
        }
        (!last || self.can_end(&cursor)).then_some(cursor)
    }

    fn is_wild(&self, unit: char) -> bool {
        unit != SPACE || !self.pattern.is_word_based()
    }

    fn can_end(&self, cursor: &Cursor) -> bool {
        if cursor.after_separator || self.pattern.end == Edge::Open {
            return !cursor.after_separator;
        } else if self.pattern.end == Edge::Gap {
            let at = skip_while(self.text, cursor.at, |c| self.pattern.folding.disregards(c));
            return cursor.pending.is_empty() && is_gap(byte_at(self.text, at));
        }
        let at = self.past_disregarded(cursor.at);
        let next = byte_at(self.text, at);
        cursor.pending.is_empty()
            && (is_gap(next)
                || starts_word(self.text, at)
                || (!next.is_ascii() && follows_solo(self.text, at)))
    }

    /// The next unit, or `None` at the end of the context.
    #[inline]
    fn read(&self, cursor: &mut Cursor) -> Option<char> {
        loop {
            let unit = match (cursor.pending.pop_front(), byte_at(self.text, cursor.at)) {
                (Some(unit), _) => unit,
                (None, TERMINATOR) => return None,
                (None, byte) if byte.is_ascii() => {
                    cursor.at += 1;
                    self.pattern.folding.fold_ascii(byte)
                }
                (None, _) => {
                    let (c, next) = char_at(self.text, cursor.at);
                    (cursor.pending, cursor.at) = (self.pattern.folding.fold(c), next);
                    continue;
                }
            };
            // Two separators meet where a word is nothing but disregarded accents.
            if !(std::mem::replace(&mut cursor.after_separator, unit == SPACE) && unit == SPACE) {
                return Some(unit);
            }
        }
    }
}
