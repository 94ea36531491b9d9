//! A pattern normalised and folded under a profile.

use super::syntax::{Form, parts_of};
use super::{Pattern, PatternPart};
use crate::profile::Profile;
use crate::text::{Folding, Normaliser, SEPARATOR};
use crate::{Error, Result};

pub(super) const SPACE: char = SEPARATOR as char;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Token {
    /// A folded word character, or a separator.
    Unit(char),
    One,
    Many,
}

#[derive(Debug, Clone)]
pub(crate) struct Compiled {
    pub(super) tokens: Vec<Token>,
    pub(super) start_edge: bool,
    pub(super) end_edge: bool,
    pub(super) folding: Folding,
    /// The suffix array does not know case, so look-ups use this.
    pub(super) case_blind: Folding,
}

impl Compiled {
    pub fn new(pattern: &Pattern, profile: &Profile) -> Result<Self> {
        let options = pattern.options;
        let folding = Folding::new(options.case_sensitive, options.ignore_accents, profile.same());
        let mut normaliser = Normaliser::new(profile.letters());
        let mut tokens = Vec::new();
        let parts = match &pattern.form {
            Form::Typed(text) => parts_of(text, options, profile.letters()),
            Form::Parts(parts) => parts.clone(),
        };
        for part in &parts {
            match part {
                PatternPart::Text(text) => {
                    tokens.extend(folding.fold_all(&normaliser.fragment(text)).map(Token::Unit))
                }
                PatternPart::One => tokens.push(Token::One),
                PatternPart::Many => tokens.push(Token::Many),
            }
        }
        tokens.dedup_by(|a, b| a == b && matches!(a, Token::Many | Token::Unit(SPACE)));
        if tokens.iter().all(|token| matches!(token, Token::Many | Token::Unit(SPACE))) {
            return Err(Error::Pattern(
                "the pattern has no letter or digit. Punctuation cannot be found, because the index reads it, \
                 like white space, as a separator between words; a profile's `letters` makes a sign searchable"
                    .to_owned(),
            ));
        }
        let end_edge = trim_end(&mut tokens, options.word);
        tokens.reverse();
        let start_edge = trim_end(&mut tokens, options.word);
        tokens.reverse();
        let case_blind = Folding::new(false, options.ignore_accents, profile.same());
        Ok(Compiled { tokens, start_edge, end_edge, folding, case_blind })
    }

    pub(super) fn is_word_based(&self) -> bool {
        self.start_edge && self.end_edge
    }
}

/// Takes off a last `*` that has no edge, and a last separator. Returns whether that end has a word edge.
fn trim_end(tokens: &mut Vec<Token>, edge: bool) -> bool {
    tokens.pop_if(|token| !edge && *token == Token::Many);
    tokens.pop_if(|token| *token == Token::Unit(SPACE)).is_some() || edge
}
