//! Reads the names, numbers and quoted values of a token query, and says where it goes wrong.

use super::syntax::Flags;
use crate::{Error, Result};

pub(super) struct Scanner<'t> {
    pub text: &'t str,
    pub at: usize,
}

fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-')
}

impl<'t> Scanner<'t> {
    /// What is left, after any white space.
    pub fn rest(&mut self) -> &'t str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    /// Takes a sign if it comes next.
    pub fn takes(&mut self, sign: &str) -> bool {
        let is_next = self.rest().starts_with(sign);
        self.at += if is_next { sign.len() } else { 0 };
        is_next
    }

    pub fn expect(&mut self, sign: &str) -> Result<()> {
        if self.takes(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// The name that comes next, which may be empty. It is not taken.
    pub fn next_name(&mut self) -> &'t str {
        let rest = self.rest();
        &rest[..rest.len() - rest.trim_start_matches(is_name_character).len()]
    }

    pub fn takes_word(&mut self, word: &str) -> bool {
        self.next_name() == word && self.takes(word)
    }

    /// Without its prefix, so that `xml:id` is `id`.
    pub fn local_name(&mut self, what: &str) -> Result<&'t str> {
        let name = self.next_name();
        if name.is_empty() {
            return Err(self.expected(what));
        }
        self.at += name.len();
        let local = self.text[self.at..]
            .strip_prefix(':')
            .filter(|rest| rest.starts_with(char::is_alphabetic));
        let Some(_) = local else { return Ok(name) };
        self.at += 1;
        let local = self.next_name();
        self.at += local.len();
        Ok(local)
    }

    pub fn number(&mut self) -> Result<Option<u32>> {
        let digits = self.next_name();
        if digits.is_empty() {
            return Ok(None);
        }
        let number = digits.parse().map_err(|_| self.expected("a number"))?;
        self.at += digits.len();
        Ok(Some(number))
    }

    pub fn is_at_quote(&mut self) -> bool {
        self.rest().starts_with(['"', '\''])
    }

    /// The text between two quotes, in which a quote is doubled or follows a backslash.
    pub fn quoted(&mut self) -> Result<String> {
        if !self.is_at_quote() {
            return Err(self.expected("a value in quotes"));
        }
        let mut chars = self.rest().chars();
        let (quote, mut value) = (chars.next().unwrap_or('"'), String::new());
        loop {
            match (chars.next(), chars.clone().next()) {
                (None, _) => return Err(self.fault("this quote is never closed")),
                (Some(c), Some(next)) if next == quote && (c == quote || c == '\\') => {
                    value.extend(chars.next())
                }
                (Some('\\'), _) => value.extend(['\\'].into_iter().chain(chars.next())),
                (Some(c), _) if c == quote => break,
                (Some(c), _) => value.push(c),
            }
        }
        self.at = self.text.len() - chars.as_str().len();
        Ok(value)
    }

    pub fn flags(&mut self) -> Result<Flags> {
        let mut flags = Flags::default();
        while self.takes("%") {
            let letters = self.next_name();
            if letters.is_empty() || letters.contains(|c| !"cdl".contains(c)) {
                return Err(self.expected("the flags c, d or l"));
            }
            flags.ignore_case |= letters.contains('c');
            flags.ignore_accents |= letters.contains('d');
            flags.literal |= letters.contains('l');
            self.at += letters.len();
        }
        Ok(flags)
    }

    pub fn expected(&mut self, what: &str) -> Error {
        let name = self.next_name();
        match self.rest().chars().next() {
            None => self.fault(&format!("it ends where {what} should come")),
            Some(sign) if name.is_empty() => self.fault(&format!("expected {what}, not `{sign}`")),
            Some(_) => self.fault(&format!("expected {what}, not `{name}`")),
        }
    }

    pub fn fault(&self, cause: &str) -> Error {
        let place = self.text[..self.at].chars().count() + 1;
        Error::Pattern(format!("the token query cannot be read at character {place}: {cause}"))
    }
}
