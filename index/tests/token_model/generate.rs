//! Random queries over the vocabulary of the random documents.

use fastrand::Rng;

use crate::documents::{
    CASES, HAN, LEMMAS, MARKS, NUMBERS, PARTS_OF_SPEECH, TYPES, WORDS, any, skewed,
};
use crate::query::{Condition, LABELS, Label, Operand, Query, Region, Sequence, Shape, Value};

/// Where no document marks its tokens, `word` is the only attribute.
pub fn query(random: &mut Rng, has_marked_tokens: bool) -> Query {
    let attributes: &[_] = match has_marked_tokens {
        true => &["word", "pos", "lemma", "Number", "Case", "id"],
        false => &["word"],
    };
    let mut free_labels = Vec::from_iter((0..LABELS.len()).filter(|_| random.usize(..4) == 0));
    random.shuffle(&mut free_labels);
    let mut maker =
        Maker { random, attributes, free_labels, labels: Vec::new(), enclosing: Vec::new() };

    let sequence = maker.row(0);
    maker.free_labels.clear();
    let labels = std::mem::take(&mut maker.labels);
    Query {
        sequence,
        constraint: (!labels.is_empty() && !maker.one_in(4)).then(|| maker.condition(&labels, 0)),
        within: maker.one_in(2).then(|| maker.region()),
        containing: maker.one_in(8).then(|| (!maker.one_in(3), maker.row(1))),
    }
}

struct Maker<'r> {
    random: &'r mut Rng,
    attributes: &'static [&'static str],
    free_labels: Vec<Label>,
    labels: Vec<Label>,
    /// The names of the pairs of tags around the present part.
    enclosing: Vec<&'static str>,
}

impl Maker<'_> {
    fn one_in(&mut self, times: usize) -> bool {
        self.random.usize(..times) == 0
    }

    /// It has at least one part that can take a token.
    fn row(&mut self, depth: usize) -> Sequence {
        let length = self.random.usize(1..=if depth == 0 { 4 } else { 2 });
        let mut parts = Vec::from_iter((0..length).map(|_| self.part(depth)));
        let mut names = Vec::new();
        while self.one_in(6) {
            let (region, opens) = (self.region(), self.random.bool());
            // Two of one name might be a pair.
            if names.contains(&region.name) {
                break;
            }
            names.push(region.name);
            let usual_place = if opens { 0 } else { parts.len() };
            let place =
                if self.one_in(3) { self.random.usize(..=parts.len()) } else { usual_place };
            let tag = if opens { Sequence::Start(region) } else { Sequence::End(region.name) };
            parts.insert(place, tag);
        }
        Sequence::Row(parts)
    }

    fn part(&mut self, depth: usize) -> Sequence {
        match self.random.usize(..24) {
            0 | 1 if depth < 2 => {
                Sequence::Either(Box::new(self.row(depth + 1)), Box::new(self.row(depth + 1)))
            }
            2 | 3 if depth < 2 => {
                let body = self.row(depth + 1);
                self.repeat(body)
            }
            4 => Sequence::Whole(self.region(), None),
            5 | 6 if depth < 2 => {
                let region = self.region();
                self.enclosing.push(region.name);
                let rest = Sequence::Token { label: None, condition: None };
                let mut parts = vec![self.row(depth + 1), self.repeat(rest)];
                self.random.shuffle(&mut parts);
                self.enclosing.pop();
                Sequence::Whole(region, Some(Box::new(Sequence::Row(parts))))
            }
            7..=12 => {
                let body = self.token();
                self.repeat(body)
            }
            _ => self.token(),
        }
    }

    fn repeat(&mut self, body: Sequence) -> Sequence {
        let least = skewed(self.random, &[0, 1, 2]);
        let most = self.random.bool().then(|| (least + self.random.usize(..3)).max(1));
        Sequence::Repeat { body: Box::new(body), least, most }
    }

    fn token(&mut self) -> Sequence {
        let label = if self.one_in(3) { None } else { self.free_labels.pop() };
        self.labels.extend(label);
        Sequence::Token { label, condition: (!self.one_in(4)).then(|| self.condition(&[], 0)) }
    }

    fn region(&mut self) -> Region {
        let mut names = vec!["s", "p", "div", "seg", "note"];
        names.retain(|name| !self.enclosing.contains(name));
        let name = skewed(self.random, &names);
        Region { name, kind: self.one_in(4).then(|| self.value(TYPES)) }
    }

    /// With labels it is a condition on the match, and without on one token.
    fn condition(&mut self, labels: &[Label], depth: usize) -> Condition {
        let inner = |maker: &mut Self| Box::new(maker.condition(labels, depth + 1));
        match self.random.usize(..10) {
            0 if depth < 2 => Condition::Not(inner(self)),
            1 if depth < 2 => Condition::And(inner(self), inner(self)),
            2 if depth < 2 => Condition::Or(inner(self), inner(self)),
            _ => self.comparison(labels),
        }
    }

    fn comparison(&mut self, labels: &[Label]) -> Condition {
        let (attribute, is_equal) = (skewed(self.random, self.attributes), !self.one_in(4));
        let left = Operand { label: self.random.choice(labels).copied(), attribute };
        if !labels.is_empty() && self.random.bool() {
            let attribute =
                if self.one_in(4) { any(self.random, self.attributes) } else { attribute };
            let right = Operand { label: Some(any(self.random, labels)), attribute };
            return Condition::Same { left, is_equal, right };
        }
        let values = match attribute {
            "word" => skewed(self.random, &[WORDS, WORDS, MARKS, HAN]),
            "pos" => PARTS_OF_SPEECH,
            "lemma" => LEMMAS,
            "Number" => NUMBERS,
            "Case" => CASES,
            _ => &["t1", "t20", "3"],
        };
        Condition::Has { left, is_equal, value: self.value(values) }
    }

    fn value(&mut self, values: &[&'static str]) -> Value {
        let text =
            if self.one_in(3) { any(self.random, values) } else { skewed(self.random, values) };
        let shape = match self.random.usize(..20) {
            0 => Shape::Literally(text),
            1 => Shape::InAnyCase(text),
            2 | 3 => Shape::StartsWith(text),
            4 | 5 => Shape::EndsWith(text),
            6 | 7 => Shape::OneOf(text, any(self.random, values)),
            8 => Shape::OneCharacter,
            9 => Shape::Anything,
            10 => Shape::Exactly(""),
            _ => Shape::Exactly(text),
        };
        Value { shape, ignores_case: self.one_in(6), ignores_accents: self.one_in(6) }
    }
}
