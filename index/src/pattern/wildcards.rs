//! A pattern of text and wildcards, normalised and folded under a profile.

use super::shape::{Seam, Shape};
use super::{PatternOptions, PatternPart};
use crate::text::{Folding, Letters, Normaliser, SEPARATOR};
use crate::{Error, Result};

pub(super) const SPACE: char = SEPARATOR as char;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Token {
    /// A folded word character, or a separator.
    Char(char),
    One,
    Many,
}

#[derive(Debug, Clone)]
pub(crate) struct Wildcards {
    pub(super) tokens: Vec<Token>,
    /// It has no wildcard.
    pub(super) is_plain: bool,
    pub(super) start_edge: bool,
    pub(super) end_edge: bool,
    pub(super) folding: Folding,
    /// The suffix array does not know case, so look-ups use this.
    pub(super) case_blind: Folding,
}

impl Wildcards {
    pub fn new(parts: &[PatternPart], options: PatternOptions, letters: &Letters) -> Result<Self> {
        let folding = options.folding(letters);
        let mut normaliser = Normaliser::new(letters);
        let mut tokens = Vec::new();
        for part in parts {
            match part {
                PatternPart::Text(text) => {
                    tokens.extend(folding.fold_all(&normaliser.fragment(text)).map(Token::Char))
                }
                PatternPart::One => tokens.push(Token::One),
                PatternPart::Many => tokens.push(Token::Many),
            }
        }
        tokens.dedup_by(|a, b| a == b && matches!(a, Token::Many | Token::Char(SPACE)));
        if tokens.iter().all(|token| matches!(token, Token::Many | Token::Char(SPACE))) {
            return Err(nothing_to_find());
        }
        let end_edge = trim_end(&mut tokens, options.word);
        tokens.reverse();
        let start_edge = trim_end(&mut tokens, options.word);
        tokens.reverse();
        let case_blind = options.case_sensitive(false).folding(letters);
        let is_plain = tokens.iter().all(|token| matches!(token, Token::Char(_)));
        Ok(Wildcards { tokens, is_plain, start_edge, end_edge, folding, case_blind })
    }

    pub(super) fn shape(&self) -> Shape {
        let count = |wanted: Token| self.tokens.iter().filter(|&&token| token == wanted).count();
        let separators = count(Token::Char(SPACE));
        let most_separators = match (self.is_word_based(), count(Token::Many)) {
            (true, _) => Some(separators),
            (false, 0) => Some(separators + count(Token::One)),
            (false, _) => None,
        };
        let letters = |tokens: &[Token]| {
            let letters = tokens
                .iter()
                .filter_map(|token| if let Token::Char(c) = token { Some(*c) } else { None });
            String::from_iter(self.case_blind.fold_all(&String::from_iter(letters)))
        };
        let is_wild = |token: &Token| !matches!(token, Token::Char(_));
        let words = Vec::from_iter(self.tokens.split(|&token| token == Token::Char(SPACE)));
        let mut seams = Vec::new();
        for (place, pair) in words.windows(2).enumerate() {
            let before = pair[0].rsplit(is_wild).next().unwrap_or_default();
            let after = pair[1].split(is_wild).next().unwrap_or_default();
            let starts_word = before.len() == pair[0].len() && (place > 0 || self.start_edge);
            seams.extend(Seam::new(&letters(before), &letters(after), starts_word));
        }
        Shape { has_every_seam: most_separators == Some(seams.len()), most_separators, seams }
    }

    pub(super) fn is_word_based(&self) -> bool {
        self.start_edge && self.end_edge
    }
}

/// Takes off a last `*` that has no edge, and a last separator. Returns whether that end has a word edge.
fn trim_end(tokens: &mut Vec<Token>, edge: bool) -> bool {
    tokens.pop_if(|token| !edge && *token == Token::Many);
    tokens.pop_if(|token| *token == Token::Char(SPACE)).is_some() || edge
}

pub(super) fn nothing_to_find() -> Error {
    Error::Pattern(
                "the pattern has no letter or digit. Punctuation cannot be found, because the index reads it, \
                 like white space, as a separator between words; a profile's `letters` makes a sign searchable"
                    .to_owned(),
            )
}
