//! Warns of a comparison with a constant that no value equals, and names the values that exist.
//!
//! In `//person[@sex = "f"]` the types tell that the left side is the `sex` of a `person`. The index
//! is asked for one with the value `f`. Only if it has none are the persons read, for the hint.
//! In `//sp[speaker = "Hamlett"]` it is the speakers around the hits of that wording that are tried.

use std::borrow::Cow;
use std::collections::BTreeSet;

use tequyla_index::{Element, Reader, Wordings, stop};

use super::checker::Checker;
use super::forest::{Kind, Type};
use super::survey::{Survey, quoted};
use super::universe::Universe;
use crate::Diagnostic;
use crate::algebra::{Comparison, Expr, Function, Sought, Span, local_part};
use crate::data::strings::blank_separated;
use crate::data::{number_to_text, text_to_number};

/// The most elements that are read to show what no index can show.
const MAX_READ: usize = 1_000_000;
/// The most elements, and bytes of their text, that are read for a hint.
const SAMPLE_ELEMENTS: usize = 50_000;
const SAMPLE_BYTES: usize = 1 << 20;
/// Reading an element costs about as much as placing so many hits.
const HITS_PER_ELEMENT: u64 = 5;

/// A comparison of some stored nodes with a constant.
pub(super) struct Equality {
    constant: String,
    reading: Reading,
    /// Every kind of item that the other side can yield.
    kinds: Vec<Kind>,
    span: Option<Span>,
}

/// How a node becomes what is compared.
#[derive(Clone, PartialEq)]
enum Reading {
    Node,
    Textof,
    Value,
    Text,
    Tokens,
    Number(f64),
    Field(String),
}

/// Where the compared values stand: the local names of an element and perhaps of its attribute.
type Place<'u> = (&'u str, Option<&'u str>);

impl<'i> Checker<'_, 'i> {
    /// Keeps a comparison by `=` or `!=` for [`doubts`], if one side is constant.
    pub(super) fn note_equality(
        &mut self,
        comparison: Comparison,
        sides: &[Expr<'i>; 2],
        types: &[Type],
    ) {
        for (own, other) in [(0, 1), (1, 0)] {
            let constants = match &sides[other] {
                Expr::Sequence(parts) => &parts[..],
                one => std::slice::from_ref(one),
            };
            for constant in constants {
                match (constant, &sides[own]) {
                    // This asks for any text at all, as a string that stands as a condition does.
                    (Expr::Text(constant), _)
                        if constant.is_empty() && comparison == Comparison::Unequal => {}
                    (Expr::Text(constant), side) => self.note_string(constant, side, &types[own]),
                    // `@n != 0` is no slip where none is 0: it also asks for a number.
                    (Expr::Number(number), Expr::Path(_, steps))
                        if comparison == Comparison::Equal =>
                    {
                        self.note(Equality {
                            constant: number_to_text(*number),
                            reading: Reading::Number(*number),
                            kinds: types[own].kinds(),
                            span: steps.last().map(|step| step.span.clone()),
                        })
                    }
                    _ => {}
                }
            }
        }
    }

    fn note_string(&mut self, constant: &str, side: &Expr<'i>, own: &Type) {
        let (reading, span) = match side {
            Expr::Call(function, input, span) => match (function, &input[..]) {
                (Function::Textof, _) => (Reading::Textof, Some(span)),
                (Function::Value, _) => (Reading::Value, Some(span)),
                (Function::Text, _) => (Reading::Text, Some(span)),
                (Function::Tokenize, [_]) => (Reading::Tokens, Some(span)),
                (Function::Field, [_, Expr::Text(name)]) => {
                    (Reading::Field(name.to_string()), Some(span))
                }
                (Function::LowerCase | Function::UpperCase, _) => {
                    return self.warnings.extend(wrong_case(*function, constant, span));
                }
                _ => (Reading::Node, None),
            },
            Expr::Path(_, steps) => (Reading::Node, steps.last().map(|step| &step.span)),
            _ => (Reading::Node, None),
        };
        let nodes = if reading == Reading::Node {
            Some(own)
        } else {
            span.and_then(|span| self.call_inputs.get(span))
        };
        let (kinds, span) = (nodes.map(Type::kinds).unwrap_or_default(), span.cloned());
        self.note(Equality { constant: constant.to_owned(), reading, kinds, span });
    }

    /// One comparison can be met several times, with other types.
    fn note(&mut self, new: Equality) {
        let is_same = |met: &&mut Equality| {
            met.span == new.span && met.constant == new.constant && met.reading == new.reading
        };
        match self.equalities.iter_mut().find(is_same) {
            Some(met) => met.kinds.extend(new.kinds),
            None => self.equalities.push(new),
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
    let doubt = |equality: &Equality| {
        let mut doubt = match &equality.reading {
            Reading::Field(name) => equality.doubt_of_field(name, universe),
            _ => equality.doubt_of_nodes(universe),
        }?;
        doubt.span = equality.span.clone();
        Some(doubt)
    };
    equalities.iter().filter_map(doubt).collect()
}

impl Equality {
    fn doubt_of_field(&self, name: &str, universe: &Universe) -> Option<Diagnostic> {
        let field = universe.index.field(name).ok().filter(|field| !field.is_numeric())?;
        let mut survey = Survey::default();
        for &document in &universe.documents {
            stop::poll();
            let carried = field.carriers(document).into_iter().flat_map(|(_, values)| values);
            // A collection has values of its own, beside those of its texts.
            let values = Vec::from_iter(carried.chain(field.values_of(document.root())));
            if values.contains(&&*self.constant) {
                return None;
            }
            survey.add(values.into_iter().map(Cow::from));
        }
        let message = format!("the field `{}` is never {}", field.name(), quoted(&self.constant));
        let mut doubt = Diagnostic::new(message);
        doubt.hints.extend(survey.suggestion(&self.constant, false));
        doubt.hints.extend(survey.commonest());
        Some(doubt)
    }

    fn doubt_of_nodes(&self, universe: &Universe) -> Option<Diagnostic> {
        let places = self.places(universe).filter(|places| !places.is_empty())?;
        let mut inquiry = Inquiry {
            equality: self,
            universe,
            normalised: universe.index.normalise(&self.constant),
            reader: universe.index.reader(),
        };
        if places.iter().any(|&place| inquiry.may_be_met(place)) {
            return None;
        }
        let names = Vec::from_iter(places.iter().map(|place| match place {
            (element, Some(attribute)) => format!("`{element}/@{attribute}`"),
            (element, None) => format!("`{element}`"),
        }));
        let subject = if names.len() > 3 { "node here".to_owned() } else { names.join(" or ") };
        let claim = match self.reading {
            Reading::Tokens => format!("has the token {}", quoted(&self.constant)),
            Reading::Number(_) => format!("equals {}", self.constant),
            _ => format!("equals {}", quoted(&self.constant)),
        };
        let mut doubt = Diagnostic::new(format!("no {subject} {claim}"));
        let is_of_whole_attributes =
            self.reading != Reading::Tokens && places.iter().all(|place| place.1.is_some());
        let survey = inquiry.survey(&places);
        // A number that is spelled nearly alike is simply another number.
        if !matches!(self.reading, Reading::Number(_)) {
            doubt.hints.extend(survey.suggestion(&self.constant, is_of_whole_attributes));
        }
        doubt.hints.extend(survey.commonest());
        Some(doubt)
    }

    /// `None` if any item can be something whose values are not looked into.
    fn places<'u>(&self, universe: &'u Universe) -> Option<BTreeSet<Place<'u>>> {
        use Reading::*;
        let place = |&kind: &Kind| match (kind, &self.reading) {
            (Kind::Attribute(owner, _), Node | Value | Text | Tokens | Number(_))
                if universe.is_stored(owner.id) =>
            {
                let attribute = local_part(universe.name_of(kind)?);
                Some((local_part(universe.name(owner.id)), Some(attribute)))
            }
            (Kind::Element(node), Node | Textof | Value | Text) if universe.is_stored(node.id) => {
                Some((local_part(universe.name(node.id)), None))
            }
            _ => None,
        };
        self.kinds.iter().map(place).collect()
    }
}

/// The search for a value that equals one constant.
struct Inquiry<'a, 'i> {
    equality: &'a Equality,
    universe: &'a Universe<'i>,
    normalised: String,
    reader: Reader<'i>,
}

impl<'i> Inquiry<'_, 'i> {
    /// False only if it is certain that no value of this place equals the constant.
    fn may_be_met(&mut self, (name, attribute): Place) -> bool {
        let (universe, reading) = (self.universe, &self.equality.reading);
        let count = count_named(universe, name);
        let is_normalised = self.is_normalised(attribute);
        let is_listed = match attribute {
            Some(attribute) => Some(self.is_met_in_value_index(name, attribute)),
            None if is_normalised && self.normalised.is_empty() => Some(false),
            None => self.is_met_in_text_index(name, count),
        };
        // The indexes list whole values and normalised texts. Of other readings they may miss some.
        let lists_all = match attribute {
            Some(_) => !matches!(reading, Reading::Tokens | Reading::Number(_)),
            None => is_normalised,
        };
        match is_listed {
            Some(true) => true,
            Some(false) if lists_all => false,
            _ if !lists_all && count > MAX_READ => true,
            _ => universe.elements_named(name).any(|element| self.meets(element, attribute)),
        }
    }

    fn is_met_in_value_index(&mut self, name: &str, attribute: &str) -> bool {
        let (universe, constant) = (self.universe, &self.equality.constant);
        let names = [name, attribute].map(|local| universe.index.name(local));
        let documents = universe.documents.iter().inspect(|_| stop::step());
        let mut owners = documents.flat_map(|document| document.elements_with(&names[1], constant));
        // A listed value can only fail as a token, and then every other one does.
        owners
            .find(|owner| owner.is_named(&names[0]))
            .is_some_and(|owner| self.meets(owner, Some(attribute)))
    }

    /// `None` if the wording cannot be sought, or is so common that the elements are sooner read.
    fn is_met_in_text_index(&mut self, name: &str, count: usize) -> Option<bool> {
        let (universe, name) = (self.universe, self.universe.index.name(name));
        let documents = || {
            let all = universe.documents.iter().inspect(|_| stop::step());
            all.filter(|document| document.has_element(&name))
        };
        // Most constants are met, and most of those by a whole context, which is the quickest to find.
        let whole = Wordings::new(universe.index, [self.normalised.clone()]);
        let mut likely = documents().flat_map(|&document| whole.elements(document, &name));
        if likely.any(|element| self.meets(element, None)) {
            return Some(true);
        }
        let sought = Sought::wording(universe.index, &self.equality.constant, None)
            .filter(|sought| sought.estimate() <= count as u64 * HITS_PER_ELEMENT)?;
        let mut hits = sought.search.hits().with_repeats();
        let around_hits = documents().flat_map(|&document| {
            document.elements_around(Some(&name), &hits.in_document(document))
        });
        // A search misses text in a variant. These come last, as a hit nearly always suffices.
        let with_variants =
            documents().flat_map(|document| document.elements_with_variants(Some(&name)));
        Some(around_hits.chain(with_variants).any(|element| self.meets(element, None)))
    }

    /// Whether both sides are compared as normalised text.
    fn is_normalised(&self, attribute: Option<&str>) -> bool {
        attribute.is_none() && matches!(self.equality.reading, Reading::Node | Reading::Textof)
    }

    /// An element that cannot be read is given the benefit of the doubt: the query will report it.
    fn meets(&mut self, element: Element<'i>, attribute: Option<&str>) -> bool {
        let Some(values) = self.values(element, attribute) else { return true };
        values.iter().any(|value| match self.equality.reading {
            Reading::Number(number) => text_to_number(value) == Some(number),
            _ if self.is_normalised(attribute) => *value == self.normalised,
            _ => *value == self.equality.constant,
        })
    }

    fn values(
        &mut self,
        element: Element<'i>,
        attribute: Option<&str>,
    ) -> Option<Vec<Cow<'i, str>>> {
        stop::step();
        let attributes = element.attributes().filter(|it| Some(it.local_name()) == attribute);
        let whole = attributes.map(|it| it.value());
        Some(match (attribute, &self.equality.reading) {
            (Some(_), Reading::Tokens) => whole.flat_map(blank_separated).map(Cow::from).collect(),
            (Some(_), _) => whole.map(Cow::from).collect(),
            (None, Reading::Value) => vec![self.reader.value(&element).ok()?.into()],
            (None, Reading::Text) => vec![self.reader.element_text(&element).ok()?.into()],
            (None, _) => element.normalised().collect(),
        })
    }

    /// Of many elements, a sample is taken at even steps, so that every document has its share.
    fn survey(&mut self, places: &BTreeSet<Place>) -> Survey<'i> {
        let universe = self.universe;
        let total: usize = places.iter().map(|place| count_named(universe, place.0)).sum();
        let step = total.div_ceil(SAMPLE_ELEMENTS).max(1);
        let (mut survey, mut bytes) = (Survey::default(), 0);
        survey.is_partial = step > 1;
        for &(name, attribute) in places {
            for element in universe.elements_named(name).step_by(step) {
                bytes += if attribute.is_some() { 0 } else { element.text_len() };
                if bytes > SAMPLE_BYTES {
                    survey.is_partial = true;
                    return survey;
                }
                survey.add(self.values(element, attribute).unwrap_or_default());
            }
        }
        survey
    }
}

fn count_named(universe: &Universe, local: &str) -> usize {
    let name = universe.index.name(local);
    universe.documents.iter().map(|document| document.elements_named(&name).len()).sum()
}
