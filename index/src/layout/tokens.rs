//! The tokens that a document marks, context by context.
//!
//! A token's word is what its context has of it, so it is in the main reading, without its notes,
//! and whole where a line's end divides it.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::Context;
use crate::offset::Span;
use crate::profile::TokenRules;
use crate::text::chars::{collapse_space, is_blank, is_invisible};
use crate::xml::{Tree, widen};

pub(crate) struct MarkedToken<'a> {
    /// The element that has its attributes.
    pub element: u32,
    /// From its first character to its last.
    pub content: Range<u32>,
    pub word: &'a str,
}

pub(crate) struct TokenFinder<'a> {
    tree: &'a Tree,
    rules: &'a TokenRules,
    dropped: &'a str,
    /// The outermost elements that mark a token, each with whether a context has taken it.
    outermost: Vec<(u32, bool)>,
    /// The empty ones that lie within those.
    inner: Vec<u32>,
    word: String,
}

impl<'a> TokenFinder<'a> {
    /// `None` if the document marks no token.
    pub fn new(tree: &'a Tree, rules: &'a TokenRules, dropped: &'a str) -> Option<Self> {
        let (marks, mut outermost, mut inner, mut end) =
            (rules.elements(tree), Vec::new(), Vec::new(), 0);
        for (number, element) in (0..).zip(&tree.elements).filter(|&(number, _)| marks.has(number))
        {
            if number >= end {
                outermost.push((number, false));
                end = element.subtree_end;
            } else if is_blank(&tree.content[widen(&element.content)]) {
                inner.push(number);
            }
        }
        let finder = TokenFinder { tree, rules, dropped, outermost, inner, word: String::new() };
        (!finder.outermost.is_empty()).then_some(finder)
    }

    /// Hands over the tokens of a context, in order.
    pub fn in_context(&mut self, context: &Context, mut visit: impl FnMut(MarkedToken)) {
        let (tree, mut pieces) = (self.tree, &context.pieces[..]);
        let Some((first, last)) = pieces.first().zip(pieces.last()) else { return };
        let content_of = |element: u32| &tree.elements[element as usize].content;
        let before = |&(element, _): &(u32, bool)| content_of(element).end <= first.content.start.0;
        for place in self.outermost.partition_point(before)..self.outermost.len() {
            let (element, is_taken) = self.outermost[place];
            let (own, end) = (content_of(element), tree.elements[element as usize].subtree_end);
            if own.start >= last.content.end.0 {
                break;
            } else if is_taken
                || context.aside.is_some_and(|(aside, _)| (element + 1..end).contains(&aside))
            {
                continue;
            }
            while pieces.first().is_some_and(|piece| piece.content.end.0 <= own.start) {
                pieces = &pieces[1..];
            }
            let touching = pieces.iter().take_while(|piece| piece.content.start.0 < own.end);
            let parts = touching.map(|piece| {
                let piece = piece.content.numbers();
                piece.start.max(own.start)..piece.end.min(own.end)
            });
            let Some(content) = self.read_word(parts) else { continue };
            self.outermost[place].1 = true;

            let inner = &self.inner[self.inner.partition_point(|&inner| inner < element)..];
            let inner = &inner[..inner.iter().take_while(|&&inner| inner < end).count()];
            if inner.is_empty() {
                visit(MarkedToken { element, content: content.clone(), word: &self.word });
            }
            for &element in inner {
                let word = self.rules.form_of(tree, element).unwrap_or(&self.word);
                visit(MarkedToken { element, content: content.clone(), word });
            }
        }
    }

    /// Makes `word` the text of some parts of the content, and gives their extent without white space.
    fn read_word(&mut self, parts: impl Iterator<Item = Range<u32>>) -> Option<Range<u32>> {
        let mut extent: Option<Range<u32>> = None;
        self.word.clear();
        for part in parts {
            let text = &self.tree.content[widen(&part)];
            self.word.push_str(text);
            if !is_blank(text) {
                let start = part.end - text.trim_start().len() as u32;
                let end = part.start + text.trim_end().len() as u32;
                extent = Some(extent.map_or(start, |extent| extent.start)..end);
            }
        }
        // A token that is nothing but such characters keeps them, so as to have a word.
        let is_kept = |c: char| !self.dropped.contains(c);
        if !self.dropped.is_empty() && self.word.trim().contains(is_kept) {
            self.word.retain(is_kept);
        }
        if !self.word.bytes().all(|byte| byte.is_ascii_graphic()) {
            let spaced = collapse_space(&self.word);
            self.word = spaced.chars().filter(|&c| !is_invisible(c)).nfc().collect();
        }
        extent
    }
}
