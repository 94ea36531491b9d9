//! Steps through a text by the small productions that all of XML's grammar shares.

use super::chars::{is_name_char, is_name_start, is_space};
use super::fault::Flaw;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'t> {
    pub text: &'t str,
    pub offset: usize,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str, offset: usize) -> Self {
        Self { text, offset }
    }

    #[inline]
    pub fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }

    pub fn at_end(&self) -> bool {
        self.offset == self.text.len()
    }

    pub fn at_quote(&self) -> bool {
        matches!(self.peek(), Some(b'"' | b'\''))
    }

    #[inline]
    pub fn at(&self, literal: &str) -> bool {
        self.text.as_bytes()[self.offset..].starts_with(literal.as_bytes())
    }

    #[inline]
    pub fn eat(&mut self, literal: &str) -> bool {
        let found = self.at(literal);
        if found {
            self.offset += literal.len();
        }
        found
    }

    pub fn expect(&mut self, literal: &str) -> Result<(), Flaw> {
        if self.eat(literal) { Ok(()) } else { Err(self.expected(&format!("`{literal}`"))) }
    }

    /// Whether there was any.
    #[inline]
    pub fn skip_space(&mut self) -> bool {
        let start = self.offset;
        while self.peek().is_some_and(is_space) {
            self.offset += 1;
        }
        self.offset > start
    }

    pub fn expect_space(&mut self) -> Result<(), Flaw> {
        if self.skip_space() { Ok(()) } else { Err(self.expected("a space")) }
    }

    #[inline]
    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let len = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.offset += len;
        &rest[..len]
    }

    #[inline]
    pub fn try_name(&mut self) -> Option<&'t str> {
        self.rest().starts_with(is_name_start).then(|| self.take_while(is_name_char))
    }

    /// `what` completes the message "expected ...".
    #[inline]
    pub fn name(&mut self, what: &str) -> Result<&'t str, Flaw> {
        self.try_name().ok_or_else(|| self.expected(what))
    }

    /// Passes `end`, and returns what came before it.
    pub fn through(&mut self, end: &str) -> Option<&'t str> {
        let (before, _) = self.rest().split_once(end)?;
        self.offset += before.len() + end.len();
        Some(before)
    }

    /// Passes a quoted literal, and returns a cursor over its inside that has the same offsets.
    #[inline]
    pub fn quoted(&mut self, what: &str) -> Result<Cursor<'t>, Flaw> {
        let Some(quote @ (b'"' | b'\'')) = self.peek() else {
            return Err(self.expected(&format!("{what} in quotation marks")));
        };
        let start = self.offset + 1;
        let len = memchr::memchr(quote, &self.text.as_bytes()[start..])
            .ok_or_else(|| self.flaw("this quotation mark is never closed"))?;
        self.offset = start + len + 1;
        Ok(Cursor::new(&self.text[..start + len], start))
    }

    pub fn flaw(&self, message: impl Into<String>) -> Flaw {
        Flaw::new(self.offset, message)
    }

    #[cold]
    pub fn expected(&self, what: &str) -> Flaw {
        const SHOWN_CHARS: usize = 30;
        let word: String =
            self.rest().chars().take_while(|&c| is_name_char(c)).take(SHOWN_CHARS).collect();
        let found = match self.rest().chars().next() {
            None => "nothing more".to_owned(),
            Some('\n' | '\r') => "the end of the line".to_owned(),
            Some(' ' | '\t') => "a space".to_owned(),
            Some(c) if c.is_whitespace() || c.is_control() => {
                format!("the character U+{:04X}", u32::from(c))
            }
            Some(c) if word.is_empty() => format!("`{c}`"),
            Some(_) => format!("`{word}`"),
        };
        self.flaw(format!("expected {what}, but found {found}"))
    }
}
