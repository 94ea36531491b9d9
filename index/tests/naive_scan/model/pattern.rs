//! Reads a pattern into literal characters, wildcards and word edges.

use super::contexts::Traced;
use super::fold::fold;
use super::normalise::{SEPARATOR, canonical, is_word_character};
use crate::case::{Options, Profile};

#[derive(Clone, Copy, PartialEq)]
pub enum Token {
    Literal(char),
    AnyOne,
    AnyRun,
}

const GAP: Token = Token::Literal(SEPARATOR);

pub struct Pattern {
    pub tokens: Vec<Token>,
    pub starts_at_edge: bool,
    pub ends_at_edge: bool,
    pub options: Options,
}

pub enum Unsearchable {
    /// No word character and no `?`: an error.
    OnlyPunctuation,
    /// The only word characters are marks that are disregarded: an error, or no match.
    OnlyDroppedMarks,
}

impl Pattern {
    pub fn parse(text: &str, options: Options, profile: &Profile) -> Result<Self, Unsearchable> {
        let typed = tokenise(text, options.literal, profile);
        if !has_substance(&typed) {
            return Err(Unsearchable::OnlyPunctuation);
        }
        let mut tokens = Vec::new();
        for token in typed {
            match token {
                Token::Literal(value) => {
                    tokens.extend(fold(value, options, profile).into_iter().map(Token::Literal));
                }
                wildcard => tokens.push(wildcard),
            }
        }
        if !has_substance(&tokens) {
            return Err(Unsearchable::OnlyDroppedMarks);
        }
        tokens.dedup_by(|left, right| left == right && [GAP, Token::AnyRun].contains(left));

        let ends_at_edge = take_final_edge(&mut tokens, options.word);
        tokens.reverse();
        let starts_at_edge = take_final_edge(&mut tokens, options.word);
        tokens.reverse();
        Ok(Pattern { tokens, starts_at_edge, ends_at_edge, options })
    }
}

fn has_substance(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| ![GAP, Token::AnyRun].contains(token))
}

fn tokenise(text: &str, literal: bool, profile: &Profile) -> Vec<Token> {
    let text: Vec<_> = text.chars().map(Traced::nowhere).collect();
    let mut tokens: Vec<_> = canonical(&text, profile)
        .iter()
        .map(|character| match character.value {
            '?' if !literal => Token::AnyOne,
            '*' if !literal => Token::AnyRun,
            value if is_word_character(value, profile.letters) => Token::Literal(value),
            _ => GAP,
        })
        .collect();

    // In a pattern of several words, a `?` that ends a word is a question mark.
    if tokens.split(|&token| token == GAP).filter(|word| !word.is_empty()).count() > 1 {
        for word in tokens.split_mut(|&token| token == GAP) {
            if let [.., Token::Literal(_), last @ Token::AnyOne] = word {
                *last = GAP;
            }
        }
    }
    tokens
}

/// Removes a final `*` that has no edge, then a final separator. Tells whether the end is an edge.
fn take_final_edge(tokens: &mut Vec<Token>, word: bool) -> bool {
    if !word {
        tokens.pop_if(|last| *last == Token::AnyRun);
    }
    tokens.pop_if(|last| *last == GAP).is_some() || word
}
