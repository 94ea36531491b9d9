//! A pattern of text and wildcards, normalised and folded under a profile.

use super::{PatternOptions, PatternPart};
use crate::profile::Profile;
use crate::text::{Folding, Normaliser, SEPARATOR};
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
    pub fn new(parts: &[PatternPart], options: PatternOptions, profile: &Profile) -> Result<Self> {
        let folding = options.folding(profile);
        let mut normaliser = Normaliser::new(profile.letters());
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
        let case_blind = options.case_sensitive(false).folding(profile);
        let is_plain = tokens.iter().all(|token| matches!(token, Token::Char(_)));
        Ok(Wildcards { tokens, is_plain, start_edge, end_edge, folding, case_blind })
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
