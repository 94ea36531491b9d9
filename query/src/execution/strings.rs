//! XPath's functions on strings and numbers.
//!
//! XPath refuses an argument of several items. Here the function is applied to each combination, so
//! `lower-case(words(l))` yields every word, and `starts-with(., ("A", "O"))` holds for either letter.

use std::rc::Rc;

use foldhash::HashMap;

use super::{Flow, Machine, Sink};
use crate::Diagnostic;
use crate::algebra::{Expr, Function, Span};
use crate::data::{BYTES_PER_ITEM, Item, Regex, Text, strings};

/// Computed regular expressions can all differ, so no more than these are kept.
const KEPT_REGEXES: usize = 256;
/// What an empty argument stands for.
const ABSENT: Item = Item::Text(Text::Stored(""));

/// By pattern and flags.
pub(super) type Regexes = HashMap<(String, String), Rc<Regex>>;

impl<'p, 'i> Machine<'p, 'i> {
    pub(super) fn string_function(
        &mut self,
        function: Function,
        arguments: &[Expr<'i>],
        span: &Span,
        sink: Sink<'_, 'p, 'i>,
    ) -> Flow {
        let combinations = self.combinations(&arguments[1..])?;
        if function == Function::StringJoin {
            return combinations.iter().try_for_each(|others| {
                let separator = self.values.value(others.first().unwrap_or(&ABSENT))?;
                let joined = self.joined(&arguments[..1], &separator)?;
                self.emit([Item::Text(joined.into())], sink)
            });
        }
        let mut apply = |machine: &mut Self, item: Item<'i>| {
            combinations.iter().try_for_each(|others| {
                machine.guard.tick()?;
                if function.changes_number() || function == Function::Number {
                    let number = machine.of_number(function, &item, others, span)?;
                    return sink(machine, Item::Number(number));
                }
                machine.of_string(function, &item, others, span, sink)
            })
        };
        let mut is_empty = true;
        self.each(&arguments[0], &mut |machine, item| {
            is_empty = false;
            apply(machine, item)
        })?;
        if is_empty && !function.changes_number() { apply(self, ABSENT) } else { Ok(()) }
    }

    /// Each way to take one item from every argument.
    fn combinations(&mut self, arguments: &[Expr<'i>]) -> Flow<Vec<Vec<Item<'i>>>> {
        let mut all = vec![Vec::new()];
        for argument in arguments {
            let mut items = self.collect(argument)?;
            if items.is_empty() {
                items.push(ABSENT);
            }
            self.guard.holding(all.len().saturating_mul(items.len()))?;
            let mut longer = Vec::new();
            for earlier in &all {
                self.guard.spend(items.len())?;
                longer.extend(items.iter().map(|it| [earlier, std::slice::from_ref(it)].concat()));
            }
            all = longer;
        }
        Ok(all)
    }

    fn of_number(
        &mut self,
        function: Function,
        item: &Item<'i>,
        others: &[Item<'i>],
        span: &Span,
    ) -> Flow<f64> {
        if function == Function::Number {
            // It is the way to ask whether a text is a number, so it gives no warning.
            return Ok(match self.values.number(item)? {
                Some(number) => number,
                None => match self.values.value(item)?.trim() {
                    "INF" | "+INF" => f64::INFINITY,
                    "-INF" => f64::NEG_INFINITY,
                    _ => f64::NAN,
                },
            });
        }
        let number = self.number(item, span)?;
        Ok(match function {
            Function::Floor => number.floor(),
            Function::Ceiling => number.ceil(),
            Function::Abs => number.abs(),
            _ => {
                let decimals = others.first().map_or(Ok(0.0), |it| self.number(it, span))?;
                if decimals.is_nan() { decimals } else { strings::round(number, decimals as i32) }
            }
        })
    }

    fn of_string(
        &mut self,
        function: Function,
        item: &Item<'i>,
        others: &[Item<'i>],
        span: &Span,
        sink: Sink<'_, 'p, 'i>,
    ) -> Flow {
        let text = self.values.value(item)?;
        self.guard.spend(text.len() / 1024)?;
        let second = self.values.value(others.first().unwrap_or(&ABSENT))?;
        let new = |text: &str| Item::Text(Text::Shared(text.into()));
        let kept_if = |holds: bool| holds.then(|| Item::Text(text.clone()));
        let result = match function {
            Function::StartsWith => kept_if(text.starts_with(&*second)),
            Function::EndsWith => kept_if(text.ends_with(&*second)),
            Function::Matches => kept_if(self.regex(function, others, span)?.is_match(&text)),
            Function::Tokenize if others.is_empty() => {
                return self.emit(strings::blank_separated(&text).map(new), sink);
            }
            Function::Tokenize => {
                let regex = self.regex(function, others, span)?;
                return self.emit(regex.tokens(&text).map(new), sink);
            }
            Function::StringLength => Some(Item::Number(text.chars().count() as f64)),
            Function::LowerCase => Some(new(&text.to_lowercase())),
            Function::UpperCase => Some(new(&text.to_uppercase())),
            Function::NormalizeSpace => Some(new(&strings::normalize_space(&text))),
            Function::SubstringBefore => Some(new(text.split_once(&*second).unwrap_or_default().0)),
            Function::SubstringAfter => Some(new(text.split_once(&*second).unwrap_or_default().1)),
            Function::Substring => {
                let start = self.number(&others[0], span)?;
                let length = others.get(1).map(|it| self.number(it, span)).transpose()?;
                Some(new(&strings::substring(&text, start, length)))
            }
            Function::Replace => Some(new(&self.replaced(&text, others, span)?)),
            _ => unreachable!("`{}` is no function of a string", function.spelling()),
        };
        self.emit(result, sink)
    }

    fn replaced(&mut self, text: &str, others: &[Item<'i>], span: &Span) -> Flow<String> {
        let regex = self.regex(Function::Replace, others, span)?;
        let replacement = regex.replacement(&self.values.value(&others[1])?);
        let replacement = replacement.map_err(|fault| fault.at(span.clone()))?;
        let mut replaced = String::new();
        regex.replace(text, &replacement, |piece| {
            replaced.push_str(piece);
            self.guard.tick()?;
            self.guard.holding(replaced.len() / BYTES_PER_ITEM)
        })?;
        Ok(replaced)
    }

    /// `others` are the arguments after the first.
    fn regex(&mut self, function: Function, others: &[Item<'i>], span: &Span) -> Flow<Rc<Regex>> {
        let located = |fault: Diagnostic| fault.at(span.clone());
        let flags = function.flags_place().and_then(|place| others.get(place - 1));
        let flags = self.values.value(flags.unwrap_or(&ABSENT))?.to_string();
        let key = (self.values.value(&others[0])?.to_string(), flags);
        let regex = match self.regexes.get(&key) {
            Some(regex) => regex.clone(),
            None => {
                self.guard.check()?;
                if self.regexes.len() == KEPT_REGEXES {
                    self.regexes.clear();
                }
                let regex = Rc::new(Regex::new(&key.0, &key.1).map_err(located)?);
                self.regexes.insert(key, regex.clone());
                regex
            }
        };
        if function != Function::Matches {
            regex.require_substance().map_err(located)?;
        }
        Ok(regex)
    }
}
