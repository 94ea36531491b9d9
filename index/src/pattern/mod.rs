//! Patterns: how they are written, and how their matches are found in a segment.
//!
//! `wildcards` turns a plain pattern into tokens, and `matcher` decides whether it matches at one
//! place. `find` chooses among three ways to know where to ask: `in_lexicon` for what lies within one
//! form, `phrase` for a fixed number of forms, and `surroundings`, which reads the text around a
//! literal, for the rest. All start from `lookup`, which finds letters among the lexicon's suffixes.
//! `regex` and `lookalikes` build on these. `readings` finds any of them in the other readings of an edition.

mod effort;
mod find;
mod form_test;
mod found;
mod fragment;
mod in_lexicon;
mod letters;
mod lookalikes;
mod lookup;
mod matcher;
mod phrase;
mod readings;
mod regex;
mod shape;
mod surroundings;
mod syntax;
#[cfg(test)]
mod tests;
mod wildcards;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use found::Found;
use lookalikes::Lookalikes;
pub(crate) use readings::{Among, IndirectMatch, Via};
use regex::Regex;
use shape::Shape;
use syntax::Form;
pub use syntax::{Pattern, PatternOptions, PatternPart};
use wildcards::Wildcards;

use crate::Result;
use crate::offset::{Span, TextOffset, span};
use crate::segment::Segment;
use crate::text::{Folding, Letters};
use crate::text_index::{Excerpt, Haystack, Stream};
use crate::tokens::TokenQuery;

/// A pattern made ready for one index.
#[derive(Debug)]
pub(crate) struct Compiled {
    pub folding: Folding,
    /// The suffix arrays do not know case, so look-ups use this.
    pub case_blind: Folding,
    engine: Engine,
    shape: Shape,
}

#[derive(Debug)]
enum Engine {
    Wildcards(Box<Wildcards>),
    Regex(Box<Regex>),
    Lookalikes(Box<Lookalikes>),
    /// It finds nothing in a text. A search asks it for its matches, which are all indirect.
    Tokens(Arc<TokenQuery>),
}

impl Compiled {
    fn with_letters(pattern: &Pattern, letters: &Letters, segments: &[Segment]) -> Result<Self> {
        let options = pattern.options;
        let wildcards = |parts: &[PatternPart]| {
            Wildcards::new(parts, options, letters).map(Box::new).map(Engine::Wildcards)
        };
        let engine = match &pattern.form {
            Form::Typed(text) => wildcards(&syntax::parts_of(text, options, letters))?,
            Form::Parts(parts) => wildcards(parts)?,
            Form::Tokens(pattern) => Engine::Tokens(pattern.query.clone()),
            Form::Regex(text) => Engine::Regex(Box::new(Regex::new(text, options, letters)?)),
            Form::Lookalikes(text, likeness) => Engine::Lookalikes(Box::new(Lookalikes::new(
                text, *likeness, options, letters, segments,
            )?)),
        };
        let case_blind = options.case_sensitive(false).folding(letters);
        let shape = match &engine {
            Engine::Wildcards(wildcards) => wildcards.shape(),
            Engine::Regex(regex) => regex.shape(),
            Engine::Tokens(_) => {
                Shape { most_separators: None, seams: Vec::new(), has_every_seam: false }
            }
            Engine::Lookalikes(lookalikes) => lookalikes.shape(&case_blind),
        };
        Ok(Compiled { folding: options.folding(letters), case_blind, engine, shape })
    }

    pub fn token_query(&self) -> Option<&Arc<TokenQuery>> {
        if let Engine::Tokens(query) = &self.engine { Some(query) } else { None }
    }

    pub fn count(&self, haystack: Haystack) -> u64 {
        match &self.engine {
            Engine::Wildcards(wildcards) => wildcards.whole().count(haystack),
            Engine::Lookalikes(lookalikes) if lookalikes.only_word().is_some() => {
                lookalikes.anchors.iter().map(|form| form.whole().count(haystack)).sum()
            }
            Engine::Regex(regex) if let Some(matches) = regex.matches_in_lexicon(haystack) => {
                let by_form = found::by_form(haystack.lexicon(), &matches);
                by_form.map(|(form, own)| haystack.count(form..form + 1) * own.len() as u64).sum()
            }
            _ => self.find(haystack).len() as u64,
        }
    }

    /// Quick, and about the number of matches; zero only if there is none.
    pub fn estimate(&self, haystack: Haystack) -> u64 {
        match &self.engine {
            Engine::Wildcards(wildcards) => wildcards.whole().estimate(haystack),
            Engine::Regex(regex) => regex.estimate(haystack),
            Engine::Tokens(_) => 0,
            Engine::Lookalikes(lookalikes) => {
                lookalikes.anchors.iter().map(|form| form.whole().estimate(haystack)).sum()
            }
        }
    }

    pub fn find(&self, haystack: Haystack) -> Found {
        match &self.engine {
            Engine::Wildcards(wildcards) => wildcards.whole().find(haystack),
            Engine::Regex(regex) => regex.find(haystack),
            Engine::Tokens(_) => Found::default(),
            Engine::Lookalikes(lookalikes) => Found::Spans(lookalikes.find(haystack)),
        }
    }

    /// The matches that start in a range of one context of any normalised text, without an index.
    pub fn scan(&self, text: &[u8], starts: Range<TextOffset>) -> Vec<Range<TextOffset>> {
        let starts = starts.numbers();
        let found: Vec<Range<u32>> = match &self.engine {
            Engine::Wildcards(wildcards) => wildcards.whole().scan(text, starts).collect(),
            Engine::Regex(regex) => regex.scan(text, starts),
            Engine::Tokens(_) => Vec::new(),
            Engine::Lookalikes(lookalikes) => lookalikes.scan(text, starts),
        };
        found.iter().map(span).collect()
    }

    /// The same for a stored text.
    pub fn scan_stored(
        &self,
        stream: &Stream,
        starts: Range<TextOffset>,
    ) -> Vec<Range<TextOffset>> {
        if starts.is_empty() || self.token_query().is_some() {
            return Vec::new();
        }
        // Only for a regular expression does it matter what matches start earlier.
        let before = if matches!(self.engine, Engine::Regex(_)) { self.reach() } else { 0 };
        let (reach, mut excerpt) = ([before, self.reach()], Excerpt::default());
        let slots =
            surroundings::within_reach(stream, stream.slots_at(&starts), reach, &self.folding);
        stream.read(&slots, &mut excerpt);
        let found = self.scan(&excerpt.bytes, excerpt.local(&starts)).into_iter();
        found.map(|local| excerpt.stored(local.start.0)..excerpt.stored(local.end.0)).collect()
    }
}
