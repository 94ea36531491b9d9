//! The tokens that a segment's documents mark, with their attributes. A segment with none has no such sections.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use super::passages::{Flow, PassageContext, Passages, PassagesWriter};
use super::token_attributes::{AttributeWriter, TokenAttribute};
use crate::Result;
use crate::layout::{Context, MarkedToken, TokenFinder, Zone};
use crate::offset::{ContentOffset, Span, TextOffset};
use crate::profile::{Classes, TokenRules};
use crate::store::{Container, ContainerWriter, columns};
use crate::xml::{Tree, declared_prefix, widen};

/// The attribute that every token has.
pub(crate) const WORD: &str = "word";
const NAMES: &str = "tokens.attributes";
/// A document whose tokens cover less of its text than this marks only some of its words.
const WHOLE_PERCENT: u64 = 75;

columns!(
    "tokens",
    ColumnsWriter,
    Columns {
        start: ContentOffset,
        len,
        element,
        /// For each document, 1 if it marks only some of its words.
        is_partial,
    }
);

/// A document that is being added to a segment.
pub(super) struct TokenSource<'a> {
    pub tree: &'a Tree,
    pub classes: &'a Classes,
    pub rules: &'a TokenRules,
    /// The characters that its profile reads as if they were not there.
    pub dropped: &'a str,
    pub contexts: &'a [Context],
    /// For each context, its text, which is empty if it is not stored.
    pub ranges: &'a [Range<TextOffset>],
    /// The numbers that its first stored context, its root and its content have in the segment.
    pub first_context: u32,
    pub root: u32,
    pub base: u32,
}

pub(super) struct TokensWriter {
    columns: ColumnsWriter,
    passages: PassagesWriter,
    /// The first is [`WORD`].
    attributes: Vec<AttributeWriter>,
    numbers: HashMap<String, usize>,
}

impl TokenSource<'_> {
    /// The contexts of the main reading in the order of their flows, each with its number in the segment.
    fn in_flows(&self) -> Vec<(Flow, usize, PassageContext)> {
        let (mut order, mut next) = (Vec::new(), self.first_context);
        for (place, context) in self.contexts.iter().enumerate() {
            let (zone, is_own) = (context.zone(self.classes), !self.ranges[place].is_empty());
            next += u32::from(is_own);
            let number = next.saturating_sub(1).max(self.first_context);
            let element = self.root + context.aside.map_or(0, |(element, _)| element);
            if zone != Zone::Variant {
                let flow = Flow { element, is_paratext: zone == Zone::Paratext };
                order.push((flow, place, PassageContext { number, is_own }));
            }
        }
        order.sort_by_key(|&(flow, ..)| flow);
        order
    }
}

impl TokensWriter {
    pub fn new() -> Self {
        TokensWriter {
            columns: ColumnsWriter::default(),
            passages: PassagesWriter::default(),
            attributes: vec![AttributeWriter::new(WORD, false)],
            numbers: HashMap::from_iter([(WORD.to_owned(), 0)]),
        }
    }

    fn len(&self) -> u32 {
        self.columns.start.len() as u32
    }

    pub fn add(&mut self, source: &TokenSource) {
        self.passages.start_document();
        let Some(mut finder) = TokenFinder::new(source.tree, source.rules, source.dropped) else {
            return self.columns.is_partial.push(0);
        };
        // For each of the document's names, the token attribute that it stands for, once it has been met.
        let mut known = vec![None; source.tree.names.len()];
        let (first_of_all, mut covered, mut text_len) = (self.len(), 0, 0);
        for (flow, place, context) in source.in_flows() {
            let (first, mut own) = (self.len(), 0);
            finder.in_context(&source.contexts[place], |token| {
                own += token.content.len() as u64 + 1;
                self.push(token, source, &mut known);
            });
            if self.len() > first {
                self.passages.push(first, context, flow);
            }
            if flow.element == source.root && !flow.is_paratext {
                (covered, text_len) =
                    (covered + own, text_len + u64::from(source.ranges[place].len()));
            }
        }
        let is_partial = self.len() > first_of_all && covered * 100 < text_len * WHOLE_PERCENT;
        self.columns.is_partial.push(is_partial.into());
    }

    fn push(
        &mut self,
        token: MarkedToken,
        source: &TokenSource,
        known: &mut [Option<(usize, bool)>],
    ) {
        let (number, tree) = (self.len(), source.tree);
        self.columns.start.push(source.base + token.content.start);
        self.columns.len.push(token.content.len() as u32);
        self.columns.element.push(source.root + token.element);
        self.attributes[0].set(number, token.word);
        let mut features = Vec::new();
        for attribute in &tree.attributes[widen(&tree.elements[token.element as usize].attributes)]
        {
            let (place, has_features) = *known[attribute.name as usize].get_or_insert_with(|| {
                let name = tree.local_name(attribute.name);
                // A namespace declaration is no attribute. The word has its value already, and takes no other.
                let declares = declared_prefix(&tree.names[attribute.name as usize].qualified);
                (
                    if declares.is_some() { 0 } else { self.number_of(name) },
                    source.rules.has_features(name),
                )
            });
            let value = &tree.values[widen(&attribute.value)];
            self.attributes[place].set(number, value);
            features.extend(has_features.then_some(value));
        }
        let features = features.into_iter().flat_map(|list| list.split('|'));
        for (name, value) in features.filter_map(|feature| feature.split_once('=')) {
            let place = self.number_of(name.trim());
            self.attributes[place].may_be_unlisted = false;
            self.attributes[place].set(number, value.trim());
        }
    }

    fn number_of(&mut self, name: &str) -> usize {
        self.numbers.get(name).copied().unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), self.attributes.len());
            self.attributes.push(AttributeWriter::new(name, true));
            self.attributes.len() - 1
        })
    }

    pub fn write(self, out: &mut ContainerWriter) -> Result<()> {
        let len = self.len();
        if len == 0 {
            return Ok(());
        }
        let names = self.attributes.iter().map(|it| (&it.name, !it.is_unlisted));
        out.meta(NAMES, &Vec::from_iter(names))?;
        self.columns.write(out)?;
        self.passages.write(len, out)?;
        for (place, attribute) in self.attributes.into_iter().enumerate() {
            if !attribute.is_unlisted {
                attribute.write(&format!("tokens.{place}"), len, out)?;
            }
        }
        Ok(())
    }
}

/// Stretches of a sequence of tokens. Gap `n` lies before token `n`.
#[derive(Clone)]
pub(crate) struct Stretches {
    /// The tokens that lie in one.
    pub inside: FixedBitSet,
    /// The gaps at which one starts or ends.
    pub edges: FixedBitSet,
    /// Those of them at which the start tag and the end tag of a region stand.
    pub opens: FixedBitSet,
    pub closes: FixedBitSet,
}

pub(crate) struct MarkedTokens {
    columns: Columns,
    pub passages: Passages,
    /// [`WORD`] first. One that is nearly unique to each token is not listed, but read from the elements.
    pub attributes: Vec<(String, Option<TokenAttribute>)>,
    /// The regions that queries have named, by the name of their element. The contexts have the empty one.
    pub known_stretches: Mutex<HashMap<String, Arc<Stretches>>>,
}

impl MarkedTokens {
    pub(super) fn open(file: &Container) -> Result<Option<Self>> {
        if !file.has(NAMES) {
            return Ok(None);
        }
        let (columns, mut attributes) = (Columns::open(file)?, Vec::new());
        for (place, (name, is_listed)) in
            file.meta::<Vec<(String, bool)>>(NAMES)?.into_iter().enumerate()
        {
            let open =
                || TokenAttribute::open(file, &format!("tokens.{place}"), columns.start.len());
            attributes.push((name, is_listed.then(open).transpose()?));
        }
        let passages = Passages::open(file)?;
        Ok(Some(MarkedTokens { columns, passages, attributes, known_stretches: Mutex::default() }))
    }

    pub fn len(&self) -> u32 {
        self.columns.start.len()
    }

    #[inline]
    pub fn start(&self, token: u32) -> ContentOffset {
        self.columns.start.get(token)
    }

    pub fn content(&self, token: u32) -> Range<ContentOffset> {
        self.start(token)..self.start(token) + self.columns.len.get(token)
    }

    pub fn element(&self, token: u32) -> u32 {
        self.columns.element.get(token)
    }

    /// The tokens of some passages in a row.
    pub fn in_passages(&self, passages: Range<u32>) -> Range<u32> {
        let Range { start, end } = self.passages.tokens(passages);
        start..end.min(self.len())
    }

    pub fn marks(&self, document: u32) -> bool {
        !self.passages.of_document(document).is_empty()
    }

    pub fn is_partial(&self, document: u32) -> bool {
        self.columns.is_partial.get(document) != 0
    }
}

impl super::Segment {
    /// The value of an attribute of a marked token; empty if it has none.
    pub fn token_value(&self, token: u32, attribute: &str) -> &str {
        let Some(tokens) = &self.tokens else { return "" };
        match tokens.attributes.iter().find(|(name, _)| name == attribute) {
            None => "",
            Some((_, Some(listed))) => listed.values.get(listed.ids.get(token)),
            Some((_, None)) => {
                self.structure.value_of(tokens.element(token), attribute).unwrap_or_default()
            }
        }
    }

    /// Whether a document's tokens are those that it marks, rather than its words.
    pub fn marks_tokens(&self, document: u32) -> bool {
        self.tokens.as_ref().is_some_and(|tokens| tokens.marks(document))
    }
}
