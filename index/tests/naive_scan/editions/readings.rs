//! Writes out the whole text of each reading of an edition.

use std::collections::BTreeMap;
use std::ops::Range;

use super::generate::plain_profile;
use super::hyphens::{Evidence, LINE_END};
use crate::model::{Traced, normalise};
use crate::source::{Child, Source};

#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Main,
    Source,
    Witness(&'static str),
    /// One `rdg` that names no witness.
    Lone(usize),
}

pub struct Context {
    pub text: Vec<Traced>,
    /// The first character of the second part of each joined word.
    pub joins: Vec<usize>,
    pub is_paratext: bool,
    /// The note that it lies in, or else zero.
    pub flow: usize,
}

pub struct Reading {
    pub name: &'static str,
    pub contexts: Vec<Context>,
    /// The source characters of each element at which it differs from the main text, after its flow.
    pub places: Vec<(usize, Range<usize>)>,
}

/// The main text comes first.
pub fn readings(source: &Source) -> Vec<Reading> {
    let with_variants = Walk::over(source, None, Choice::Main, 0, true);
    let evidence = Evidence::of(with_variants.contexts.iter().map(|(text, ..)| text));
    let mut choices = vec![("main", Choice::Main), ("source", Choice::Source)];
    choices.extend(["A", "B", "C"].map(|siglum| (siglum, Choice::Witness(siglum))));
    for (id, element) in source.elements.iter().enumerate() {
        if element.name == "rdg" && element.attribute.is_none() {
            choices.push(("rdg", Choice::Lone(id)));
        }
    }
    let mut readings = Vec::new();
    let walks = Vec::from_iter(
        choices
            .iter()
            .map(|&(name, choice)| (name, Walk::over(source, Some(&evidence), choice, 0, false))),
    );
    let is_read = |variant: &usize| walks.iter().any(|(_, walk)| walk.reached.contains(variant));
    for &(name, ref walk) in &walks {
        let mut contexts = Vec::new();
        for (text, is_paratext, flow) in &walk.contexts {
            let (text, joins) = evidence.join(text);
            contexts.push(Context { text, joins, is_paratext: *is_paratext, flow: *flow });
        }
        let run_on = Vec::from_iter(
            walk.deletions.iter().filter_map(|range| run_on(source, &contexts, range)),
        );
        contexts.extend(run_on);
        let mut places = walk.places.clone();
        // A witness cannot reach a variant within a lemma that it does not read. Its words stand by themselves.
        for &variant in walk.unreached.iter().filter(|variant| !is_read(variant)) {
            let own = Walk::over(source, Some(&evidence), Choice::Main, variant, false);
            let is_paratext = with_variants
                .contexts
                .iter()
                .any(|(_, is_paratext, flow)| *flow == variant && *is_paratext);
            for (text, ..) in own.contexts.iter().filter(|(.., flow)| *flow == 0) {
                let (text, joins) = evidence.join(text);
                contexts.push(Context { text, joins, is_paratext, flow: variant });
            }
            places.push((variant, own.characters_of(variant)));
        }
        readings.push(Reading { name, contexts, places });
    }
    readings
}

/// Deleted text that touches a word on just one side, with three letters or more, can also be found by itself.
fn run_on(source: &Source, contexts: &[Context], deleted: &Range<usize>) -> Option<Context> {
    let is_deleted = |c: &Traced| deleted.contains(&c.first);
    let (around, words) = contexts
        .iter()
        .map(|context| (context, normalise(&context.text, &plain_profile())))
        .find(|(_, words)| words.iter().any(is_deleted))?;
    let (first, last) = (words.iter().position(is_deleted)?, words.iter().rposition(is_deleted)?);
    let touches = |at: usize| words.get(at).is_some_and(|c| c.value != ' ');
    let text = deleted.clone().map(|at| Traced {
        value: source.characters[at].value,
        first: at,
        last: at,
    });
    let (at_start, at_end) = (touches(first.wrapping_sub(1)), touches(last + 1));
    let mut own_words = words[first..=last].split(|c| c.value == ' ');
    let touching = if at_start { own_words.next()? } else { own_words.next_back()? };
    (at_start != at_end && touching.len() > 2).then(|| Context {
        text: text.collect(),
        joins: Vec::new(),
        is_paratext: around.is_paratext,
        flow: around.flow,
    })
}

struct Walk<'a> {
    source: &'a Source,
    evidence: Option<&'a Evidence>,
    choice: Choice,
    /// The variants that are not read get contexts of their own, as notes do.
    keeps_variants: bool,
    contexts: Vec<(Vec<Traced>, bool, usize)>,
    current: usize,
    flow: usize,
    paratext_open: usize,
    places: Vec<(usize, Range<usize>)>,
    deletions: Vec<Range<usize>>,
    reached: Vec<usize>,
    unreached: Vec<usize>,
}

impl<'a> Walk<'a> {
    fn start(source: &'a Source, evidence: Option<&'a Evidence>, choice: Choice) -> Self {
        let (contexts, places, deletions, reached, unreached) = Default::default();
        let mut walk = Walk {
            source,
            evidence,
            choice,
            keeps_variants: false,
            contexts,
            current: 0,
            flow: 0,
            paratext_open: 0,
            places,
            deletions,
            reached,
            unreached,
        };
        walk.open_context();
        walk
    }

    fn over(
        source: &'a Source,
        evidence: Option<&'a Evidence>,
        choice: Choice,
        id: usize,
        keeps_variants: bool,
    ) -> Self {
        let mut walk = Walk { keeps_variants, ..Walk::start(source, evidence, choice) };
        walk.content(id);
        walk
    }

    fn open_context(&mut self) {
        self.current = self.contexts.len();
        self.contexts.push((Vec::new(), self.paratext_open > 0, self.flow));
    }

    fn push(&mut self, character: Traced) {
        self.contexts[self.current].0.push(character);
    }

    fn content(&mut self, id: usize) {
        for &child in &self.source.elements[id].children {
            match child {
                Child::Character(at) => self.push(Traced {
                    value: self.source.characters[at].value,
                    first: at,
                    last: at,
                }),
                Child::Element(child) => self.element(child),
            }
        }
    }

    fn element(&mut self, id: usize) {
        let name = self.source.elements[id].name;
        let is_paratext = usize::from(matches!(name, "teiHeader" | "fw"));
        match name {
            "p" | "text" | "teiHeader" => {
                self.paratext_open += is_paratext;
                self.open_context();
                self.content(id);
                self.paratext_open -= is_paratext;
                self.open_context();
            }
            "note" | "fw" => {
                self.paratext_open += is_paratext;
                self.aside(id);
                self.paratext_open -= is_paratext;
            }
            "lb" => self.push(Traced::nowhere(LINE_END)),
            "l" | "line" => {
                self.push(Traced::nowhere(' '));
                self.content(id);
                self.push(Traced::nowhere(if name == "line" { LINE_END } else { ' ' }));
            }
            "app" | "choice" | "subst" => self.alternatives(id),
            "del" if self.choice == Choice::Source => {
                self.places.push((self.flow, self.characters_of(id)));
                self.deletions.push(self.characters_of(id));
                self.content(id);
            }
            "del" => self.unread(id),
            _ => self.content(id),
        }
    }

    fn aside(&mut self, id: usize) {
        let around = (self.current, self.flow);
        self.flow = id;
        self.open_context();
        self.content(id);
        (self.current, self.flow) = around;
    }

    /// The notes in an element that a reading leaves out can still be found.
    fn unread(&mut self, id: usize) {
        if self.keeps_variants {
            return self.aside(id);
        }
        for child in self.children(id) {
            let sigla = self.source.elements[child].attribute.unwrap_or_default();
            if matches!(self.choice, Choice::Witness(siglum) if sigla.contains(siglum)) {
                self.unreached.push(child);
            }
            match self.source.elements[child].name {
                "note" | "fw" => self.element(child),
                _ => self.unread(child),
            }
        }
    }

    fn children(&self, id: usize) -> Vec<usize> {
        let as_element =
            |child: &Child| if let Child::Element(id) = child { Some(*id) } else { None };
        self.source.elements[id].children.iter().filter_map(as_element).collect()
    }

    fn alternatives(&mut self, id: usize) {
        let (children, elements) = (self.children(id), &self.source.elements);
        let main = children
            .iter()
            .copied()
            .find(|&child| matches!(elements[child].name, "lem" | "corr" | "add"));
        let own = children.iter().copied().find(|&child| match self.choice {
            Choice::Main => false,
            Choice::Source => matches!(elements[child].name, "sic" | "del"),
            Choice::Witness(siglum) => {
                elements[child].attribute.is_some_and(|sigla| sigla.contains(siglum))
            }
            Choice::Lone(variant) => child == variant,
        });
        self.reached.extend(own);
        let [in_main, in_own] =
            [main, own].map(|child| child.map(|child| self.words_of(child)).unwrap_or_default());
        let differs = own.is_some() && (in_main != in_own || in_main.is_empty());
        if differs {
            self.places.push((self.flow, self.characters_of(id)));
        }
        for child in children {
            if Some(child) == if differs { own } else { main } {
                self.content(child);
            } else {
                self.unread(child);
            }
        }
    }

    /// The normalised contexts of an element in the main text, without its notes.
    fn words_of(&self, id: usize) -> Vec<String> {
        let Some(evidence) = self.evidence else { return Vec::new() };
        let walk = Walk::over(self.source, self.evidence, Choice::Main, id, false);
        let in_flow = walk
            .contexts
            .iter()
            .filter(|(.., flow)| *flow == 0)
            .map(|(text, ..)| evidence.join(text).0);
        let words = in_flow.map(|text| {
            String::from_iter(normalise(&text, &plain_profile()).iter().map(|c| c.value))
        });
        words.filter(|words| !words.is_empty()).collect()
    }

    fn characters_of(&self, id: usize) -> Range<usize> {
        let mut ranges = BTreeMap::new();
        measure(self.source, 0, &mut 0, &mut ranges);
        ranges[&id].clone()
    }
}

fn measure(
    source: &Source,
    id: usize,
    passed: &mut usize,
    ranges: &mut BTreeMap<usize, Range<usize>>,
) {
    let start = *passed;
    for &child in &source.elements[id].children {
        match child {
            Child::Character(_) => *passed += 1,
            Child::Element(child) => measure(source, child, passed, ranges),
        }
    }
    ranges.insert(id, start..*passed);
}
