//! The conditions that Xcerpt and XMAS share: comparisons, joined by `and`, `or` and `not`.

use super::ast::{Arithmetic, Comparison};
use super::lexer::Token;
use super::rule::{Body, Operand, Word};
use super::tokens::{Parsed, Tokens};

/// What differs between the languages.
pub(super) struct Grammar {
    /// Reads a variable, if one comes next.
    pub variable: fn(&mut Tokens) -> Parsed<Option<Word>>,
    /// Reads a pattern, if one comes next.
    pub pattern: fn(&mut Tokens) -> Parsed<Option<Body>>,
}

impl Grammar {
    pub fn body(&self, tokens: &mut Tokens) -> Parsed<Body> {
        let joined = |mut parts: Vec<Body>, join: fn(Vec<Body>) -> Body| {
            if parts.len() == 1 { parts.swap_remove(0) } else { join(parts) }
        };
        let all = |tokens: &mut Tokens| {
            Ok(joined(tokens.list("and", |tokens| self.part(tokens))?, Body::All))
        };
        tokens.nested(|tokens| Ok(joined(tokens.list("or", all)?, Body::Any)))
    }

    fn part(&self, tokens: &mut Tokens) -> Parsed<Body> {
        if tokens.take("not") {
            return Ok(Body::Not(Box::new(tokens.nested(|tokens| self.part(tokens))?)));
        }
        if tokens.is("(") && !opens_operand(tokens) {
            tokens.advance();
            let body = self.body(tokens)?;
            return tokens.expect(")").map(|()| body);
        }
        if let Some(pattern) = (self.pattern)(tokens)? {
            return Ok(pattern);
        }
        let left = self.operations(tokens, 0)?;
        let comparison = match tokens.word_ahead(0) {
            ":=" => Comparison::Equal,
            word => Comparison::spelled(word)
                .ok_or_else(|| tokens.expected("a comparison, such as `=` or `<`"))?,
        };
        tokens.advance();
        Ok(Body::Compare(comparison, [left, self.operations(tokens, 0)?]))
    }

    fn operations(&self, tokens: &mut Tokens, level: usize) -> Parsed<Operand> {
        let Some(operators) = OPERATORS.get(level) else { return self.operand(tokens) };
        tokens.chain(|tokens| {
            let start = tokens.here().start;
            let mut left = self.operations(tokens, level + 1)?;
            while let Some(operator) =
                Arithmetic::spelled(tokens.word_ahead(0)).filter(|_| tokens.is_any(operators))
            {
                tokens.link()?;
                tokens.advance();
                let sides = Box::new([left, self.operations(tokens, level + 1)?]);
                left = Operand::Arithmetic(operator, sides, tokens.since(start));
            }
            Ok(left)
        })
    }

    fn operand(&self, tokens: &mut Tokens) -> Parsed<Operand> {
        let start = tokens.here().start;
        if tokens.take("(") {
            let inner = tokens.nested(|tokens| self.operations(tokens, 0))?;
            return tokens.expect(")").map(|()| inner);
        }
        if let Some(variable) = (self.variable)(tokens)? {
            return Ok(Operand::Variable(variable));
        }
        let sign = if tokens.take("-") { -1.0 } else { 1.0 };
        match *tokens.peek() {
            Token::Number(number) => {
                tokens.advance();
                Ok(Operand::Number(sign * number, tokens.since(start)))
            }
            Token::Text(_) if sign > 0.0 => tokens.word("a string").map(Operand::Text),
            _ => Err(tokens.expected("a variable, a string or a number")),
        }
    }
}

/// Loosest first.
const OPERATORS: [[&str; 2]; 2] = [["+", "-"], ["*", "div"]];

/// Whether an operator follows the bracket that closes the next one.
fn opens_operand(tokens: &Tokens) -> bool {
    let (mut open, mut skip) = (1, 1);
    while open > 0 && *tokens.ahead(skip) != Token::End {
        open += i32::from(tokens.is_ahead(skip, "(")) - i32::from(tokens.is_ahead(skip, ")"));
        skip += 1;
    }
    let next = tokens.word_ahead(skip);
    Comparison::spelled(next).is_some() || Arithmetic::spelled(next).is_some()
}
