//! What a token query means, with no index and no automaton.
//!
//! A document is cut into *runs*, the stretches of tokens that no match may leave. From each token
//! of a run, every way through the query is followed, with every binding of its labels. A strategy
//! then chooses among the spans that were reached.

use std::collections::{BTreeMap, BTreeSet};

use tequyla_index::Strategy;

use crate::documents::{Document, Token};
use crate::query::{Condition, LABELS, Operand, Query, Region, Sequence, Shape, Value};

/// For each label, the place of its token in the run.
pub type Bindings = [Option<usize>; LABELS.len()];

/// The place of the next token in the run, and the labels so far.
type States = BTreeSet<(usize, Bindings)>;

/// For each start and exclusive end, the bindings with which the query holds.
type Spans = BTreeMap<(usize, usize), Vec<Bindings>>;

pub struct Match<'d> {
    pub tokens: Vec<&'d Token>,
    /// Every way to bind the labels, as places in `tokens`.
    pub bindings: Vec<Bindings>,
}

/// The matches under each of these strategies.
pub fn matches<'d, const N: usize>(
    document: &'d Document,
    query: &Query,
    strategies: [Strategy; N],
) -> [Vec<Match<'d>>; N] {
    let mut found = strategies.map(|_| Vec::new());
    for run in runs(document, &bounds(query)) {
        let spans = run.spans(&query.sequence, query.constraint.as_ref());
        let inner = query
            .containing
            .as_ref()
            .map(|(is_wanted, inner)| (*is_wanted, run.spans(inner, None)));
        for (strategy, found) in strategies.iter().zip(&mut found) {
            for (start, end) in chosen(&spans, *strategy) {
                let is_kept = inner.as_ref().is_none_or(|(is_wanted, inner)| {
                    *is_wanted == inner.keys().any(|&(from, to)| start <= from && to <= end)
                });
                if is_kept {
                    let from_start = |bindings: &Bindings| bindings.map(|at| Some(at? - start));
                    found.push(Match {
                        tokens: Vec::from_iter((start..end).map(|at| run.token(at))),
                        bindings: spans[&(start, end)].iter().map(from_start).collect(),
                    });
                }
            }
        }
    }
    found
}

fn chosen(spans: &Spans, strategy: Strategy) -> Vec<(usize, usize)> {
    let mut ends = BTreeMap::<usize, Vec<usize>>::new();
    spans.keys().for_each(|&(start, end)| ends.entry(start).or_default().push(end));
    let mut kept: Vec<(usize, usize)> = Vec::new();
    for (start, ends) in ends {
        let (shortest, longest) = (ends[0], ends[ends.len() - 1]);
        match strategy {
            Strategy::Standard if kept.iter().any(|&(_, end)| end == shortest) => {}
            Strategy::Standard => kept.push((start, shortest)),
            Strategy::Longest if kept.iter().any(|&(_, end)| end >= longest) => {}
            Strategy::Longest => kept.push((start, longest)),
            _ => kept.extend(ends.iter().map(|&end| (start, end))),
        }
    }
    kept
}

/// A query that is one whole region is also within it.
fn bounds(query: &Query) -> Vec<&Region> {
    let mut regions = Vec::from_iter(&query.within);
    if let Sequence::Row(parts) = &query.sequence
        && let [Sequence::Whole(region, _)] = &parts[..]
    {
        regions.push(region);
    }
    regions
}

fn runs<'d>(document: &'d Document, within: &[&Region]) -> Vec<Run<'d>> {
    let mut runs = BTreeMap::<_, Vec<usize>>::new();
    for (number, token) in document.tokens.iter().enumerate() {
        let bound = match within {
            [] => Some(vec![token.context]),
            _ => within.iter().map(|region| outermost(document, token, region)).collect(),
        };
        if let Some(bound) = bound {
            runs.entry((token.flow, bound)).or_default().push(number);
        }
    }
    runs.into_values().map(|tokens| Run { document, tokens }).collect()
}

/// The outermost element around a token that has the region's name and meets its condition.
fn outermost(document: &Document, token: &Token, region: &Region) -> Option<usize> {
    token.ancestors.iter().copied().find(|&number| {
        let element = &document.elements[number];
        element.name == region.name
            && region.kind.as_ref().is_none_or(|kind| fits(kind, element.kind))
    })
}

struct Run<'d> {
    document: &'d Document,
    /// Their numbers in the document.
    tokens: Vec<usize>,
}

impl<'d> Run<'d> {
    fn token(&self, at: usize) -> &'d Token {
        &self.document.tokens[self.tokens[at]]
    }

    fn spans(&self, sequence: &Sequence, constraint: Option<&Condition>) -> Spans {
        let mut spans = Spans::new();
        for start in 0..self.tokens.len() {
            for (end, bindings) in self.after(sequence, States::from([(start, [None; _])])) {
                let value = |operand: &Operand| {
                    Some(self.token(bindings[operand.label?]?).attribute(operand.attribute))
                };
                if end > start && constraint.is_none_or(|constraint| holds(constraint, &value)) {
                    spans.entry((start, end)).or_default().push(bindings);
                }
            }
        }
        spans
    }

    fn after(&self, sequence: &Sequence, mut states: States) -> States {
        match sequence {
            Sequence::Token { label, condition } => {
                states.retain(|&(at, _)| {
                    let value =
                        |operand: &Operand| Some(self.token(at).attribute(operand.attribute));
                    at < self.tokens.len()
                        && condition.as_ref().is_none_or(|condition| holds(condition, &value))
                });
                States::from_iter(states.into_iter().map(|(at, mut bindings)| {
                    label.iter().for_each(|&label| bindings[label] = Some(at));
                    (at + 1, bindings)
                }))
            }
            Sequence::Start(region) => {
                states.retain(|&(at, _)| self.starts(at, region).is_some());
                states
            }
            Sequence::End(name) => {
                let region = Region { name, kind: None };
                states.retain(|&(at, _)| at > 0 && self.ends(at - 1, &region).is_some());
                states
            }
            Sequence::Whole(region, content) => {
                let mut reached = States::new();
                for (at, bindings) in states {
                    let Some(end) = self.end_of_region_from(at, region) else { continue };
                    let inside = match content {
                        Some(content) => self.after(content, States::from([(at, bindings)])),
                        None => States::from([(end, bindings)]),
                    };
                    reached.extend(inside.into_iter().filter(|state| state.0 == end));
                }
                reached
            }
            Sequence::Row(parts) => {
                parts.iter().fold(states, |states, part| self.after(part, states))
            }
            Sequence::Either(one, other) => {
                &self.after(one, states.clone()) | &self.after(other, states)
            }
            Sequence::Repeat { body, least, most } => {
                let mut fresh = (0..*least).fold(states, |states, _| self.after(body, states));
                let mut reached = fresh.clone();
                for _ in *least..most.unwrap_or(usize::MAX) {
                    fresh = self.after(body, fresh);
                    fresh.retain(|state| reached.insert(*state));
                    if fresh.is_empty() {
                        break;
                    }
                }
                reached
            }
        }
    }

    fn end_of_region_from(&self, at: usize, region: &Region) -> Option<usize> {
        let element = self.starts(at, region)?;
        (at + 1..=self.tokens.len()).find(|&end| self.ends(end - 1, region) == Some(element))
    }

    /// The region of which this token is the first.
    fn starts(&self, at: usize, region: &Region) -> Option<usize> {
        let earlier = self.document.tokens[..*self.tokens.get(at)?].iter().rev();
        self.is_at_edge(self.token(at), earlier, region)
    }

    /// The region of which this token is the last.
    fn ends(&self, at: usize, region: &Region) -> Option<usize> {
        let later = self.document.tokens[self.tokens[at] + 1..].iter();
        self.is_at_edge(self.token(at), later, region)
    }

    /// The tokens of a note are neither the first nor the last of a region around the note.
    fn is_at_edge(
        &self,
        token: &Token,
        beyond: impl Iterator<Item = &'d Token>,
        region: &Region,
    ) -> Option<usize> {
        let element = outermost(self.document, token, region)
            .filter(|&element| self.document.elements[element].flow == token.flow)?;
        let mut inside = beyond.take_while(|other| other.ancestors.contains(&element));
        inside.all(|other| other.flow != token.flow).then_some(element)
    }
}

/// `value` gives nothing for a label that is not bound, and then no comparison holds.
fn holds<'d>(condition: &Condition, value: &impl Fn(&Operand) -> Option<&'d str>) -> bool {
    match condition {
        Condition::Has { left, is_equal, value: wanted } => {
            value(left).is_some_and(|text| fits(wanted, text) == *is_equal)
        }
        Condition::Same { left, is_equal, right } => {
            value(left).zip(value(right)).is_some_and(|(one, other)| (one == other) == *is_equal)
        }
        Condition::Not(inner) => !holds(inner, value),
        Condition::And(one, other) => holds(one, value) && holds(other, value),
        Condition::Or(one, other) => holds(one, value) || holds(other, value),
    }
}

fn fits(value: &Value, text: &str) -> bool {
    let ignores_case = value.ignores_case || matches!(value.shape, Shape::InAnyCase(_));
    let fold = |text: &str| {
        let text = if ignores_case { text.to_lowercase() } else { text.to_owned() };
        if value.ignores_accents { text.replace('é', "e").replace('É', "E") } else { text }
    };
    let text = fold(text);
    match value.shape {
        Shape::Exactly(wanted) | Shape::Literally(wanted) | Shape::InAnyCase(wanted) => {
            text == fold(wanted)
        }
        Shape::StartsWith(start) => text.starts_with(&fold(start)),
        Shape::EndsWith(end) => text.ends_with(&fold(end)),
        Shape::OneOf(one, other) => text == fold(one) || text == fold(other),
        Shape::OneCharacter => text.chars().count() == 1,
        Shape::Anything => true,
    }
}
