//! Warns of a comparison with a constant that no value equals, and names the values that exist.
//!
//! In `//person[@sex = "f"]` the types tell that the left side is the `sex` of a `person`. The index
//! is asked for one with the value `f`. Only if it has none are the persons read, for the hint.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeSet;

use foldhash::HashMap;
use tequyla_index::{Element, stop};

use super::checker::Checker;
use super::forest::{Kind, Type};
use super::universe::Universe;
use crate::Diagnostic;
use crate::algebra::{Expr, Function, Span, local_part};
use crate::data::strings::blank_separated;

/// The most elements, and bytes of their text, that are read for one comparison.
const MAX_ELEMENTS: usize = 50_000;
const MAX_BYTES: usize = 1 << 20;
/// The most values in a hint, and the most characters of each.
const SHOWN_VALUES: usize = 6;
const SHOWN_CHARACTERS: usize = 40;

/// A comparison of some stored nodes with a constant.
pub(super) struct Equality {
    constant: String,
    reading: Reading,
    /// Every kind of item that the other side can yield.
    kinds: Vec<Kind>,
    span: Option<Span>,
}

/// How a node becomes the strings that are compared.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Node,
    Value,
    Tokens,
}

/// Where the compared values stand: the local names of an element and perhaps of its attribute.
type Place<'u> = (&'u str, Option<&'u str>);

/// Values with how often each occurs.
#[derive(Default)]
struct Survey<'i> {
    counts: HashMap<Cow<'i, str>, usize>,
    is_partial: bool,
}

impl<'i> Checker<'_, 'i> {
    /// Keeps a comparison by `=` or `!=` for [`doubts`], if one side is constant.
    pub(super) fn note_equality(&mut self, sides: &[Expr<'i>; 2], types: &[Type]) {
        for (own, other) in [(0, 1), (1, 0)] {
            let constants = match &sides[other] {
                Expr::Sequence(parts) => &parts[..],
                one => std::slice::from_ref(one),
            };
            for constant in constants {
                if let Expr::Text(constant) = constant {
                    self.note_constant(constant, &sides[own], &types[own]);
                }
            }
        }
    }

    fn note_constant(&mut self, constant: &str, side: &Expr<'i>, own: &Type) {
        let (reading, span) = match side {
            Expr::Call(Function::Value, _, span) => (Reading::Value, Some(span)),
            Expr::Call(Function::Tokenize, input, span) if input.len() == 1 => {
                (Reading::Tokens, Some(span))
            }
            Expr::Call(function @ (Function::LowerCase | Function::UpperCase), _, span) => {
                return self.warnings.extend(wrong_case(*function, constant, span));
            }
            Expr::Path(_, steps) => (Reading::Node, steps.last().map(|step| &step.span)),
            _ => (Reading::Node, None),
        };
        let nodes = if reading == Reading::Node {
            Some(own)
        } else {
            span.and_then(|span| self.call_inputs.get(span))
        };
        let (kinds, span) = (nodes.map(Type::kinds).unwrap_or_default(), span.cloned());
        // One comparison can be met several times, with other types.
        match self.equalities.iter_mut().find(|met| met.span == span && met.constant == constant) {
            Some(met) => met.kinds.extend(kinds),
            None => self.equalities.push(Equality {
                constant: constant.to_owned(),
                reading,
                kinds,
                span,
            }),
        }
    }
}

fn wrong_case(function: Function, constant: &str, span: &Span) -> Option<Diagnostic> {
    let is_lower = function == Function::LowerCase;
    let possible = if is_lower { constant.to_lowercase() } else { constant.to_uppercase() };
    (possible != constant).then(|| {
        Diagnostic::new(format!("`{}` never yields {}", function.spelling(), quoted(constant)))
            .at(span.clone())
            .hint(format!("did you mean {}?", quoted(&possible)))
    })
}

pub(super) fn doubts(equalities: &[Equality], universe: &Universe) -> Vec<Diagnostic> {
    equalities.iter().filter_map(|equality| equality.doubt(universe)).collect()
}

impl Equality {
    fn doubt(&self, universe: &Universe) -> Option<Diagnostic> {
        let places = self.places(universe).filter(|places| !places.is_empty())?;
        let may_be_whole = self.reading != Reading::Tokens
            || blank_separated(&self.constant).eq([&*self.constant]);
        if may_be_whole && places.iter().any(|&place| is_listed(universe, place, &self.constant)) {
            return None;
        }
        // The index lists whole values. Tokens and texts are known to be absent only once all are read.
        let is_settled = self.reading != Reading::Tokens && places.iter().all(|it| it.1.is_some());
        let survey = self.survey(universe, &places, is_settled)?;
        let names = Vec::from_iter(places.iter().map(|place| match place {
            (element, Some(attribute)) => format!("`{element}/@{attribute}`"),
            (element, None) => format!("`{element}`"),
        }));
        let subject = if names.len() > 3 { "node here".to_owned() } else { names.join(" or ") };
        let verb = if self.reading == Reading::Tokens { "has the token" } else { "equals" };
        let mut doubt = Diagnostic::new(format!("no {subject} {verb} {}", quoted(&self.constant)));
        doubt.span = self.span.clone();
        doubt.hints = survey.hints(&self.constant, is_settled);
        Some(doubt)
    }

    /// `None` if any item can be something whose values the index does not know.
    fn places<'u>(&self, universe: &'u Universe) -> Option<BTreeSet<Place<'u>>> {
        let place = |&kind: &Kind| match kind {
            Kind::Attribute(owner, _) if universe.is_stored(owner.id) => Some((
                local_part(universe.name(owner.id)),
                Some(local_part(universe.name_of(kind)?)),
            )),
            Kind::Element(node) if universe.is_stored(node.id) && self.reading == Reading::Node => {
                Some((local_part(universe.name(node.id)), None))
            }
            _ => None,
        };
        self.kinds.iter().map(place).collect()
    }

    /// `None` if the constant is among the values, or may be.
    fn survey<'i>(
        &self,
        universe: &Universe<'i>,
        places: &BTreeSet<Place>,
        is_settled: bool,
    ) -> Option<Survey<'i>> {
        let total: usize = places.iter().map(|place| count_named(universe, place.0)).sum();
        if total > MAX_ELEMENTS && !is_settled {
            return None;
        }
        let mut survey = Survey { is_partial: total > MAX_ELEMENTS, ..Survey::default() };
        let share = if survey.is_partial { MAX_ELEMENTS / places.len() } else { total };
        let (normalised, mut bytes) = (universe.index.normalise(&self.constant), 0);
        for &(name, attribute) in places {
            let wanted = if attribute.is_some() { &self.constant } else { &normalised };
            for element in universe.elements_named(name).take(share) {
                stop::step();
                bytes += if attribute.is_some() { 0 } else { element.text_len() };
                if bytes > MAX_BYTES {
                    return None;
                }
                for value in self.values(element, attribute) {
                    if value == **wanted {
                        return None;
                    }
                    *survey.counts.entry(value).or_default() += 1;
                }
            }
        }
        Some(survey)
    }

    fn values<'i>(&self, element: Element<'i>, attribute: Option<&str>) -> Vec<Cow<'i, str>> {
        let Some(name) = attribute else { return element.normalised().collect() };
        let values = element.attributes().filter(|it| it.local_name() == name).map(|it| it.value());
        if self.reading == Reading::Tokens {
            values.flat_map(blank_separated).map(Cow::from).collect()
        } else {
            values.map(Cow::from).collect()
        }
    }
}

fn count_named(universe: &Universe, local: &str) -> usize {
    let name = universe.index.name(local);
    universe.documents.iter().map(|document| document.elements_named(&name).len()).sum()
}

/// Whether the index lists an attribute of this place with this value.
fn is_listed(universe: &Universe, (element, attribute): Place, value: &str) -> bool {
    let Some(attribute) = attribute else { return false };
    let [element, attribute] = [element, attribute].map(|local| universe.index.name(local));
    let documents = universe.documents.iter().inspect(|_| stop::step());
    documents
        .flat_map(|document| document.elements_with(&attribute, value))
        .any(|owner| owner.is_named(&element))
}

impl Survey<'_> {
    fn hints(&self, constant: &str, is_of_attributes: bool) -> Vec<String> {
        let mut ranked = Vec::from_iter(self.counts.iter());
        ranked.sort_unstable_by_key(|&(value, &count)| (Reverse(count), value));
        let values = Vec::from_iter(ranked.into_iter().map(|(value, _)| &**value));
        let mut hints = Vec::new();
        let lists = |value: &&str| blank_separated(value).any(|token| token == constant);
        if is_of_attributes && values.iter().any(lists) {
            hints.push(
                "it is one of several in a value: compare with `tokenize(...)` of the attribute"
                    .to_owned(),
            );
        } else if let Some(near) = nearest(constant, &values) {
            hints.push(format!("did you mean {}?", quoted(near)));
        }
        let shown = Vec::from_iter(values.iter().take(SHOWN_VALUES).map(|value| quoted(value)));
        if self.is_partial || values.len() > SHOWN_VALUES {
            hints.push(format!("among the values are {}", shown.join(", ")));
        } else if !values.is_empty() {
            hints.push(format!("the values are {}", shown.join(", ")));
        }
        hints
    }
}

/// The first that differs only in case, or else begins alike, contains it, or is a slip away.
fn nearest<'v>(constant: &str, values: &[&'v str]) -> Option<&'v str> {
    let wanted = constant.to_lowercase();
    let slips = wanted.chars().count() / 4;
    let remoteness = |value: &str| {
        stop::step();
        let value = value.to_lowercase();
        let is_comparable = value.len().abs_diff(wanted.len()) <= slips && value.len() < 100;
        let is_start = value.starts_with(&wanted) || wanted.starts_with(&value);
        let likenesses = [
            value == wanted,
            is_start && !value.is_empty() && !wanted.is_empty(),
            wanted.len() > 2 && value.contains(&wanted),
            is_comparable && strsim::damerau_levenshtein(&value, &wanted) <= slips,
        ];
        likenesses.iter().position(|&holds| holds)
    };
    let near = values.iter().filter_map(|value| Some((remoteness(value)?, *value)));
    near.min_by_key(|&(remoteness, _)| remoteness).map(|(_, value)| value)
}

fn quoted(value: &str) -> String {
    let start: String = value.chars().take(SHOWN_CHARACTERS).collect();
    let cut = if start.len() < value.len() { "…" } else { "" };
    format!("\"{}{cut}\"", start.replace('"', "\"\""))
}
