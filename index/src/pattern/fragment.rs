//! A pattern of text and wildcards, or any part of one, as the matcher and the look-ups take it.

use super::lookup::Literal;
use super::wildcards::{SPACE, Token};
use crate::text::Folding;

/// What must lie beyond one end of a match.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Edge {
    Open,
    Word,
    /// A separator or the edge of the context. Only in a compound is that more than a word's edge.
    Gap,
}

impl Edge {
    pub fn word_if(is_word_edge: bool) -> Self {
        if is_word_edge { Edge::Word } else { Edge::Open }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Fragment<'a> {
    pub tokens: &'a [Token],
    /// It has no wildcard.
    pub is_plain: bool,
    pub start: Edge,
    pub end: Edge,
    pub folding: &'a Folding,
    /// The suffix arrays do not know case, so look-ups use this.
    pub case_blind: &'a Folding,
}

pub(super) fn is_plain(tokens: &[Token]) -> bool {
    tokens.iter().all(|token| matches!(token, Token::Char(_)))
}

impl<'a> Fragment<'a> {
    /// Its wildcards then stand for no separator.
    pub fn is_word_based(&self) -> bool {
        self.start != Edge::Open && self.end != Edge::Open
    }

    pub fn with(&self, tokens: &'a [Token], start: Edge, end: Edge) -> Self {
        Fragment { tokens, is_plain: is_plain(tokens), start, end, ..*self }
    }

    /// The same, for a text in which every word has a gap on both sides.
    pub fn without_compounds(&self) -> Self {
        let tightened = |edge| if edge == Edge::Word { Edge::Gap } else { edge };
        Fragment { start: tightened(self.start), end: tightened(self.end), ..*self }
    }

    /// What lies between its separators.
    pub fn parts(&self) -> Vec<Self> {
        let parts = self.tokens.split(|&token| token == Token::Char(SPACE));
        let mut parts = Vec::from_iter(parts.map(|part| self.with(part, Edge::Gap, Edge::Gap)));
        let last = parts.len() - 1;
        (parts[0].start, parts[last].end) = (self.start, self.end);
        parts
    }

    /// Whether, case aside, each occurrence of its one literal is a match, as for `love` and the word `lov*`.
    pub fn is_literal_or_prefix(&self) -> bool {
        match self.tokens {
            [literal @ .., Token::Many] => !literal.is_empty() && is_plain(literal),
            _ => self.is_plain,
        }
    }

    /// The runs of text between wildcards, each with the number of tokens before it.
    pub fn literals(&self) -> impl Iterator<Item = (usize, Literal)> {
        let mut next = 0;
        self.tokens.split(|token| !matches!(token, Token::Char(_))).filter_map(move |run| {
            let (offset, end) = (next, next + run.len());
            next = end + 1;
            let space = [Token::Char(SPACE)];
            let edge = |is_spaced, is_outer, own| match (is_spaced, is_outer) {
                (true, _) => Edge::Gap,
                (false, true) => own,
                (false, false) => Edge::Open,
            };
            let start = edge(run.starts_with(&space), offset == 0, self.start);
            let end = edge(run.ends_with(&space), end == self.tokens.len(), self.end);
            let inner = run.strip_prefix(&space).unwrap_or(run);
            let inner = inner.strip_suffix(&space).unwrap_or(inner);
            let mut folded = Vec::with_capacity(inner.len());
            for unit in inner.iter().filter_map(Token::unit) {
                match self.folding.case_sensitive {
                    true => folded.extend_from_slice(&self.case_blind.fold(unit)),
                    false => folded.push(unit),
                }
            }
            (!folded.is_empty()).then_some((offset, Literal { folded, start, end }))
        })
    }
}

impl Literal {
    /// Does something with it as a pattern of its own.
    pub fn as_pattern<T>(&self, case_blind: &Folding, work: impl FnOnce(Fragment) -> T) -> T {
        let tokens = &Vec::from_iter(self.folded.iter().copied().map(Token::Char));
        let Literal { start, end, .. } = *self;
        work(Fragment { tokens, is_plain: true, start, end, folding: case_blind, case_blind })
    }
}
