//! A pattern of text and wildcards, normalised and folded under a profile.

use super::fragment::{Edge, Fragment, is_plain};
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

impl Token {
    pub fn unit(&self) -> Option<char> {
        if let Token::Char(unit) = self { Some(*unit) } else { None }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Wildcards {
    tokens: Vec<Token>,
    is_plain: bool,
    start_edge: bool,
    end_edge: bool,
    folding: Folding,
    case_blind: Folding,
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
        let is_plain = is_plain(&tokens);
        Ok(Wildcards { tokens, is_plain, start_edge, end_edge, folding, case_blind })
    }

    pub(super) fn shape(&self) -> Shape {
        let most_separators = self.whole().most_separators();
        let letters = |tokens: &[Token]| {
            let letters = tokens.iter().filter_map(Token::unit);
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

    pub(super) fn whole(&self) -> Fragment<'_> {
        let Wildcards { tokens, is_plain, folding, case_blind, .. } = self;
        let [start, end] = [self.start_edge, self.end_edge].map(Edge::word_if);
        Fragment { tokens, is_plain: *is_plain, start, end, folding, case_blind }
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
