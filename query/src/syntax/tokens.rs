//! A parser's place among the tokens, and its errors.

use tequyla_index::stop;

use super::ast::{Amount, Expr, Kind, Span};
use super::lexer::{Token, tokenise};
use super::rule::Word;
use crate::Diagnostic;

/// Every later stage recurses over the tree, so its height is bounded here.
pub(crate) const MAX_DEPTH: usize = 128;
pub(crate) const MAX_LEN: usize = 1 << 16;

pub(crate) type Parsed<T = Expr> = Result<T, Diagnostic>;

pub(crate) struct Tokens<'s> {
    source: &'s str,
    tokens: Vec<(Token, Span)>,
    next: usize,
    depth: usize,
    /// The greatest depth within the part that is being read.
    deepest: usize,
    /// How many filters are open.
    pub filters: usize,
    /// The names that the query defines.
    pub functions: Vec<String>,
}

impl<'s> Tokens<'s> {
    pub fn new(source: &'s str) -> Parsed<Self> {
        let tokens = Self::with_bare_text(source)?;
        match tokens.tokens.iter().nth_back(1) {
            Some((Token::Fault(fault), _)) => Err((**fault).clone()),
            _ => Ok(tokens),
        }
    }

    /// What is no token is an error only once the parser wants one there.
    pub fn with_bare_text(source: &'s str) -> Parsed<Self> {
        if source.len() > MAX_LEN {
            return Err(Diagnostic::new(format!(
                "the query has {} bytes, and the limit is {MAX_LEN}",
                source.len()
            )));
        }
        Ok(Tokens {
            source,
            tokens: tokenise(source, 0),
            next: 0,
            depth: 0,
            deepest: 0,
            filters: 0,
            functions: Vec::new(),
        })
    }

    pub fn ahead(&self, skip: usize) -> &Token {
        self.tokens.get(self.next + skip).map_or(&Token::End, |(token, _)| token)
    }

    pub fn peek(&self) -> &Token {
        self.ahead(0)
    }

    /// Whether an earlier part of the query may have made a variable of this name.
    pub fn has_bound(&self, name: &str) -> bool {
        self.tokens[..self.next].windows(2).any(|pair| {
            let binds = matches!(&pair[1].0, Token::Name(word) if word.eq_ignore_ascii_case("in"));
            matches!(&pair[0].0, Token::Name(word) if word == name)
                && (binds || pair[1].0 == Token::Symbol("="))
        })
    }

    /// The span of the next token.
    pub fn here(&self) -> Span {
        self.tokens[self.next].1.clone()
    }

    pub fn advance(&mut self) -> Token {
        stop::step();
        let token = self.peek().clone();
        self.next += usize::from(token != Token::End);
        token
    }

    /// From `start` to the end of the last token taken.
    pub fn since(&self, start: usize) -> Span {
        start..self.tokens[self.next.saturating_sub(1)].1.end.max(start)
    }

    pub fn finish(&self, start: usize, kind: Kind) -> Expr {
        kind.at(self.since(start))
    }

    /// Whether a later token is this symbol, or this keyword in any letter case.
    pub fn is_ahead(&self, skip: usize, word: &str) -> bool {
        self.word_ahead(skip).eq_ignore_ascii_case(word)
    }

    /// A later name or symbol; empty for any other token.
    pub fn word_ahead(&self, skip: usize) -> &str {
        match self.ahead(skip) {
            Token::Name(name) => name,
            Token::Symbol(symbol) => symbol,
            _ => "",
        }
    }

    /// The same for the token that was taken last.
    pub fn word_behind(&self) -> &str {
        match self.next.checked_sub(1).map(|last| &self.tokens[last].0) {
            Some(Token::Name(name)) => name,
            Some(Token::Symbol(symbol)) => symbol,
            _ => "",
        }
    }

    pub fn is(&self, word: &str) -> bool {
        self.is_ahead(0, word)
    }

    pub fn is_any(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.is(word))
    }

    pub fn take(&mut self, word: &str) -> bool {
        let found = self.is(word);
        self.next += usize::from(found);
        found
    }

    pub fn expect(&mut self, word: &str) -> Parsed<()> {
        if self.take(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.peek() {
            Token::Fault(fault) => return (**fault).clone(),
            Token::End => "the query ends".to_owned(),
            Token::Text(_) => "found a string".to_owned(),
            _ => format!("found `{}`", &self.source[self.here()]),
        };
        Diagnostic::new(format!("expected {what}, but {found}")).at(self.here())
    }

    pub fn name(&mut self, what: &str) -> Parsed<String> {
        let Token::Name(name) = self.peek().clone() else { return Err(self.expected(what)) };
        self.advance();
        Ok(name)
    }

    pub fn text(&mut self, what: &str) -> Parsed<String> {
        let Token::Text(text) = self.peek().clone() else { return Err(self.expected(what)) };
        self.advance();
        Ok(text)
    }

    /// A name, a string or a number, as text.
    pub fn word(&mut self, what: &str) -> Parsed<Word> {
        let text = match self.peek() {
            Token::Name(text) | Token::Text(text) => text.clone(),
            Token::Number(_) => self.written(self.here()).to_owned(),
            _ => return Err(self.expected(what)),
        };
        let span = self.here();
        self.advance();
        Ok(Word { text, span })
    }

    pub fn written(&self, span: Span) -> &'s str {
        &self.source[span]
    }

    /// The query from the next token on.
    pub fn rest(&self) -> &'s str {
        &self.source[self.here().start..]
    }

    /// Takes so many bytes of the rest, wherever tokens end.
    pub fn characters(&mut self, len: usize) -> Word {
        let span = self.here().start..self.here().start + len;
        let text = self.written(span.clone()).to_owned();
        if span != self.here() {
            let rest = tokenise(self.source, span.end);
            self.tokens.splice(
                self.next..,
                std::iter::once((Token::Text(text.clone()), span.clone())).chain(rest),
            );
        }
        self.next += 1;
        Word { text, span }
    }

    /// Whether these two follow one another anywhere in the query.
    pub fn has_pair(&self, symbol: &'static str, name: &str) -> bool {
        self.tokens.windows(2).any(|pair| {
            pair[0].0 == Token::Symbol(symbol) && self.written(pair[1].1.clone()) == name
        })
    }

    /// Reads the direction of a sort key, if it has one.
    pub fn descending(&mut self) -> bool {
        !self.take("ascending") && self.take("descending")
    }

    /// Whether a later `$` starts a variable of XMAS, and is no word edge.
    pub fn is_variable_ahead(&self, skip: usize) -> bool {
        self.is_ahead(skip, "$")
            && self.source[self.tokens[self.next + skip].1.end..]
                .starts_with(|c: char| c.is_alphanumeric() || c == '_')
    }

    pub fn integer(&mut self, what: &str) -> Parsed<u64> {
        match *self.peek() {
            Token::Number(number) if number.fract() == 0.0 => {
                self.advance();
                Ok(number as u64)
            }
            _ => Err(self.expected(what)),
        }
    }

    /// `3`, `1-5` or `3-`.
    pub fn amount(&mut self) -> Parsed<Amount> {
        const WHAT: &str = "a whole number, a range such as `1-5`, or an open range such as `3-`";
        let start = self.here().start;
        let least = self.integer(WHAT)?;
        let most = match (self.take("-"), self.peek()) {
            (false, _) => least,
            (true, Token::Number(_)) => self.integer(WHAT)?,
            (true, _) => u64::MAX,
        };
        if most < least {
            return Err(Diagnostic::new("this range is empty")
                .at(self.since(start))
                .hint(format!("write `{most}-{least}`")));
        }
        Ok(Amount(least..=most))
    }

    /// One or more parts with a separator between them.
    pub fn list<T>(
        &mut self,
        separator: &str,
        mut part: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut parts = vec![part(self)?];
        while self.take(separator) {
            parts.push(part(self)?);
        }
        Ok(parts)
    }

    /// Reads a part one level further in.
    pub fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        let part = self.chain(|tokens| tokens.link().and_then(|()| part(tokens)));
        self.depth -= 1;
        part
    }

    /// Reads a whole tree, and gives its height too.
    pub fn measured(&mut self, part: fn(&mut Self) -> Parsed) -> Parsed<(Expr, usize)> {
        self.deepest = 0;
        part(self).map(|tree| (tree, self.deepest))
    }

    /// Reads a chain such as `a + b + c`, which is as tall a tree as brackets would make.
    pub fn chain<T>(&mut self, links: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.deepest, self.depth.saturating_sub(1));
        let chain = links(self);
        self.deepest = self.deepest.max(outer);
        chain
    }

    /// Puts all that the current chain has read one level further in.
    pub fn link(&mut self) -> Parsed<()> {
        self.deepest += 1;
        if self.deepest > MAX_DEPTH {
            let message = format!("the query is nested more than {MAX_DEPTH} levels deep");
            return Err(Diagnostic::new(message)
                .at(self.here())
                .hint("each bracket, operator, step, filter and variable is a level"));
        }
        Ok(())
    }
}
