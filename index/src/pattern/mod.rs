//! Patterns: how they are written, and how their matches are found in a segment.
//!
//! `wildcards` turns a plain pattern into tokens, `lookup` finds a literal part of it in the suffix
//! array, `matcher` decides whether it matches at one place, and `find` puts these together.
//! `regex` and `lookalikes` build on the same look-ups. `readings` finds any of them in the other
//! readings of an edition.

mod effort;
mod find;
mod letters;
mod lookalikes;
mod lookup;
mod matcher;
mod readings;
mod regex;
mod shape;
mod syntax;
mod wildcards;

use std::ops::Range;

use lookalikes::Lookalikes;
use matcher::Matcher;
pub(crate) use readings::{Among, IndirectMatch, Via};
use regex::Regex;
use shape::Shape;
use syntax::Form;
pub use syntax::{Pattern, PatternOptions, PatternPart};
use wildcards::{Token, Wildcards};

use crate::Result;
use crate::offset::{Span, TextOffset, span};
use crate::segment::{Haystack, Segment};
use crate::text::{Folding, Letters};
use crate::words::{AnyOf, Prefix, walk};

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
}

/// The matches of one segment, in the order of the text.
#[derive(Debug, Clone, Default)]
pub(crate) struct Found {
    starts: Vec<u32>,
    /// Empty for wildcards, whose ends are worked out only for the matches that are used.
    ends: Vec<u32>,
    /// The length of every match, where that is known without reading the text.
    len: Option<u32>,
}

impl Found {
    /// The places of those that start in a range of the text.
    pub fn within(&self, text: Range<TextOffset>) -> Range<usize> {
        let first = self.starts.partition_point(|&at| at < text.start.0);
        first..first + self.starts[first..].partition_point(|&at| at < text.end.0)
    }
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
            Form::Regex(text) => Engine::Regex(Box::new(Regex::new(text, options, letters)?)),
            Form::Lookalikes(text, likeness) => Engine::Lookalikes(Box::new(Lookalikes::new(
                text, *likeness, options, letters, segments,
            )?)),
        };
        let case_blind = options.case_sensitive(false).folding(letters);
        let shape = match &engine {
            Engine::Wildcards(wildcards) => wildcards.shape(),
            Engine::Regex(regex) => regex.shape(),
            Engine::Lookalikes(lookalikes) => lookalikes.shape(&case_blind),
        };
        Ok(Compiled { folding: options.folding(letters), case_blind, engine, shape })
    }

    pub fn count(&self, haystack: Haystack) -> u64 {
        match &self.engine {
            Engine::Wildcards(wildcards) => wildcards.count(haystack),
            Engine::Lookalikes(lookalikes) if lookalikes.only_word().is_some() => {
                lookalikes.anchors.iter().map(|form| form.count(haystack)).sum()
            }
            _ => self.find(haystack).starts.len() as u64,
        }
    }

    /// Quick, and about the number of matches; zero only if there is none.
    pub fn estimate(&self, haystack: Haystack) -> u64 {
        match &self.engine {
            Engine::Wildcards(wildcards) => wildcards.estimate(haystack),
            Engine::Regex(regex) => regex.estimate(haystack),
            Engine::Lookalikes(lookalikes) => {
                lookalikes.anchors.iter().map(|form| form.estimate(haystack)).sum()
            }
        }
    }

    pub fn find(&self, haystack: Haystack) -> Found {
        let spans = match &self.engine {
            Engine::Wildcards(wildcards) => {
                let (starts, len) = wildcards.starts(haystack);
                return Found { starts, len, ends: Vec::new() };
            }
            Engine::Regex(regex) => regex.find(haystack),
            Engine::Lookalikes(lookalikes) => lookalikes.find(haystack),
        };
        let (starts, ends) = spans.into_iter().map(|span| (span.start, span.end)).unzip();
        Found { starts, ends, len: None }
    }

    /// The text of the matches at some places of `found`.
    pub fn spans<'a>(
        &'a self,
        found: &'a Found,
        places: Range<usize>,
        text: &'a [u8],
    ) -> impl DoubleEndedIterator<Item = Range<TextOffset>> {
        let mut matcher = if let Engine::Wildcards(wildcards) = &self.engine {
            Some(Matcher::new(wildcards, text))
        } else {
            None
        };
        places.filter_map(move |place| {
            let start = found.starts[place];
            let end = match (found.len, &mut matcher) {
                (Some(len), _) => start.saturating_add(len),
                (None, Some(matcher)) => matcher.match_at(start)?,
                (None, None) => found.ends[place],
            };
            Some(span(&(start..end)))
        })
    }

    /// The matches that start in a range of one context of any normalised text, without an index.
    pub fn scan(&self, text: &[u8], starts: Range<TextOffset>) -> Vec<Range<TextOffset>> {
        let starts = starts.numbers();
        let found: Vec<Range<u32>> = match &self.engine {
            Engine::Wildcards(wildcards) => wildcards.scan(text, starts).collect(),
            Engine::Regex(regex) => regex.scan(text, starts),
            Engine::Lookalikes(lookalikes) => lookalikes.scan(text, starts),
        };
        found.iter().map(span).collect()
    }

    /// The words of a segment, as they are spelled, that the pattern matches whole.
    pub fn words_in(&self, haystack: Haystack) -> Result<Vec<String>> {
        let mut words = Vec::new();
        let mut keep = |word: &str, _| {
            let (text, whole) =
                (format!("\n{word}\n"), TextOffset(1)..TextOffset::at(word.len() + 1));
            words.extend(
                self.scan(text.as_bytes(), span(&(1..2))).contains(&whole).then(|| word.to_owned()),
            );
        };
        let tokens = if let Engine::Wildcards(wildcards) = &self.engine {
            &wildcards.tokens[..]
        } else {
            &[]
        };
        let start: Vec<char> = tokens
            .iter()
            .map_while(|token| if let Token::Char(unit) = token { Some(*unit) } else { None })
            .collect();
        match &self.engine {
            Engine::Lookalikes(lookalikes) => walk(
                haystack,
                &self.folding,
                &AnyOf::new(lookalikes.only_word().into_iter().flatten()),
                keep,
            ),
            Engine::Wildcards(_) if start.len() == tokens.len() => {
                walk(haystack, &self.folding, &AnyOf::new([String::from_iter(start)]), keep)
            }
            _ => walk(haystack, &self.folding, &Prefix(start), &mut keep),
        }?;
        Ok(words)
    }
}
