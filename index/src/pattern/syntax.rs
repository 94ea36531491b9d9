//! A pattern as the user wrote it.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::lookalikes::Likeness;
use crate::text::chars::{is_invisible, is_word_character};
use crate::text::{Folding, Letters, Normaliser};
use crate::tokens::{self, Strategy, TokenQuery};
use crate::{Error, Result};

/// The most characters that a pattern may have.
const MAX_LEN: usize = 10_000;

/// How a pattern is read and compared. All are off by default.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct PatternOptions {
    pub(crate) word: bool,
    pub(crate) case_sensitive: bool,
    pub(crate) ignore_accents: bool,
    literal: bool,
}

impl PatternOptions {
    /// Puts a word edge at both ends.
    pub fn word(self, word: bool) -> Self {
        PatternOptions { word, ..self }
    }

    /// Tells capitals from small letters.
    pub fn case_sensitive(self, case_sensitive: bool) -> Self {
        PatternOptions { case_sensitive, ..self }
    }

    /// Disregards accents, and reads ß æ œ ø ł đ as ss ae oe o l d.
    pub fn ignore_accents(self, ignore_accents: bool) -> Self {
        PatternOptions { ignore_accents, ..self }
    }

    /// Reads `?` and `*` as punctuation.
    pub fn literal(self, literal: bool) -> Self {
        PatternOptions { literal, ..self }
    }

    pub(super) fn folding(self, letters: &Letters) -> Folding {
        Folding::new(self.case_sensitive, self.ignore_accents, letters)
    }
}

/// One part of a pattern.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PatternPart {
    /// Literal text. Punctuation or a space at an end of the pattern stands for a word edge.
    Text(String),
    /// The wildcard `?`.
    One,
    /// The wildcard `*`.
    Many,
}

/// Literal text and wildcards, with an optional word edge at either end.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub(super) form: Form,
    pub(super) options: PatternOptions,
    pub(super) same: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Form {
    /// Whether a `?` in it ends a word depends on the profile's letters.
    Typed(String),
    Parts(Vec<PatternPart>),
    Regex(String),
    Lookalikes(String, Likeness),
    Tokens(TokenPattern),
}

/// Two are equal if they were written alike.
#[derive(Debug, Clone)]
pub(super) struct TokenPattern {
    written: (String, Strategy),
    pub query: Arc<TokenQuery>,
}

impl PartialEq for TokenPattern {
    fn eq(&self, other: &Self) -> bool {
        self.written == other.written
    }
}

impl Eq for TokenPattern {}

impl Hash for TokenPattern {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.written.hash(state);
    }
}

impl Pattern {
    /// Reads a pattern as it is typed in a search box. `?` and `*` are wildcards, except a `?`
    /// that ends a word in a pattern of several words: `who's there?`.
    pub fn parse(text: &str, options: PatternOptions) -> Result<Self> {
        check_len(text.chars().count())?;
        Ok(Pattern { form: Form::Typed(text.replace(is_invisible, "")), options, same: Vec::new() })
    }

    /// A regular expression over the normalised text, in the syntax of the `regex` crate. It finds
    /// the longest match at each place, except those that lie within another.
    pub fn regex(text: &str, options: PatternOptions) -> Result<Self> {
        check_len(text.chars().count())?;
        Ok(Pattern { form: Form::Regex(text.to_owned()), options, same: Vec::new() })
    }

    /// A token query in the language of CQP, such as `[pos="ADJ"] [lemma="eye"] within s`. It sees
    /// only the main reading, and only indexed text.
    pub fn cqp(text: &str, strategy: Strategy) -> Result<Self> {
        check_len(text.chars().count())?;
        let query = Arc::new(TokenQuery::new(tokens::parse(text)?, strategy)?);
        let form = Form::Tokens(TokenPattern { written: (text.to_owned(), strategy), query });
        Ok(Pattern { form, options: PatternOptions::default(), same: Vec::new() })
    }

    /// One token whose attribute has exactly this value.
    pub fn token_value(attribute: &str, value: &str) -> Result<Self> {
        let query = tokens::value_as_query(attribute, value)?;
        let query = Arc::new(TokenQuery::new(query, Strategy::Standard)?);
        let written = (format!("{attribute:?}={value:?}"), Strategy::Standard);
        let form = Form::Tokens(TokenPattern { written, query });
        Ok(Pattern { form, options: PatternOptions::default(), same: Vec::new() })
    }

    /// Tokens in a row, each with one word of the text as its whole lemma, or as its word if it has
    /// no lemma. `?` and `*` are wildcards.
    pub fn lemmas(text: &str, options: PatternOptions) -> Result<Self> {
        let flags = [(!options.case_sensitive, "%c"), (options.ignore_accents, "%d")];
        let flags =
            String::from_iter(flags.iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| *flag));
        let query = tokens::lemmas_as_query(text, !options.literal, &flags)?;
        Ok(Pattern { options, ..Self::cqp(&query, Strategy::Standard)? })
    }

    /// Whole words, each within so many insertions, deletions and replacements of characters of a word of the text.
    pub fn fuzzy(text: &str, edits: u32, options: PatternOptions) -> Result<Self> {
        Self::lookalikes(text, Likeness::edits(edits)?, options)
    }

    /// Whole words, each with the stem of a word of the text. The language is named in English, or by its two-letter code.
    pub fn stem(text: &str, language: &str, options: PatternOptions) -> Result<Self> {
        Self::lookalikes(text, Likeness::stem(language)?, options)
    }

    fn lookalikes(text: &str, likeness: Likeness, options: PatternOptions) -> Result<Self> {
        check_len(text.chars().count())?;
        if parts_of(text, options, &Letters::default())
            .iter()
            .any(|part| !matches!(part, PatternPart::Text(_)))
        {
            return Err(Error::Pattern(
                "a fuzzy or stemmed search takes plain words, without `?` or `*`".to_owned(),
            ));
        }
        Ok(Pattern { form: Form::Lookalikes(text.to_owned(), likeness), options, same: Vec::new() })
    }

    /// Makes the letters of a group such as `uv` match one another, as a profile's `same` does.
    /// Like that, it has no effect where case is told apart.
    pub fn same(mut self, group: &str) -> Result<Self> {
        check_len(self.same.iter().map(String::len).sum::<usize>() + group.len())?;
        if group.nfc().count() < 2 || !group.chars().all(is_word_character) {
            return Err(Error::Pattern(format!(
                "`{group}` is no group of letters that match one another; write each group as one word, such as `uv`"
            )));
        }
        self.same.push(group.to_owned());
        Ok(self)
    }

    /// Whether the character stands in it as it was typed.
    pub(super) fn has(&self, c: char) -> bool {
        match &self.form {
            Form::Typed(text) | Form::Regex(text) | Form::Lookalikes(text, _) => text.contains(c),
            Form::Tokens(_) => false,
            Form::Parts(parts) => {
                parts.iter().any(|part| matches!(part, PatternPart::Text(text) if text.contains(c)))
            }
        }
    }

    /// A pattern from its parts.
    pub fn from_parts(parts: Vec<PatternPart>, options: PatternOptions) -> Result<Self> {
        let len = |part: &PatternPart| match part {
            PatternPart::Text(text) => text.chars().count(),
            _ => 1,
        };
        check_len(parts.iter().map(len).sum())?;
        Ok(Pattern { form: Form::Parts(joined(parts)), options, same: Vec::new() })
    }
}

fn check_len(len: usize) -> Result<()> {
    if len > MAX_LEN {
        return Err(Error::Pattern(format!(
            "the pattern has {len} characters, and the limit is {MAX_LEN}"
        )));
    }
    Ok(())
}

pub(super) fn parts_of(text: &str, options: PatternOptions, letters: &Letters) -> Vec<PatternPart> {
    let text = &text.replace(|c| letters.drops(c) && !matches!(c, '?' | '*'), "");
    let is_letter = |c: char| is_word_character(c) || letters.extra.contains(c);
    let in_word = |c: char| is_letter(c) || matches!(c, '?' | '*');
    let several_words =
        Normaliser::new(letters).fragment(&text.replace(['?', '*'], "x")).trim().contains(' ');
    let is_question = |at: usize| {
        several_words && text[..at].ends_with(is_letter) && !text[at + 1..].starts_with(in_word)
    };
    joined(text.char_indices().map(|(at, c)| match c {
        '?' if !options.literal && !is_question(at) => PatternPart::One,
        '*' if !options.literal => PatternPart::Many,
        _ => PatternPart::Text(c.into()),
    }))
}

/// Neighbouring texts become one, since normalisation works across them.
fn joined(parts: impl IntoIterator<Item = PatternPart>) -> Vec<PatternPart> {
    let mut joined = Vec::new();
    for part in parts {
        match (part, joined.last_mut()) {
            (PatternPart::Text(text), Some(PatternPart::Text(before))) => before.push_str(&text),
            (part, _) => joined.push(part),
        }
    }
    joined
}
