//! Patterns: how they are written, and how their matches are found in a segment.
//!
//! `wildcards` turns a plain pattern into tokens, `lookup` finds a literal part of it in the suffix
//! array, `matcher` decides whether it matches at one place, and `find` puts these together.
//! `regex` and `variants` build on the same look-ups.

mod find;
mod lookup;
mod matcher;
mod regex;
mod syntax;
mod variants;
mod wildcards;

use std::ops::Range;

use matcher::Matcher;
use regex::Regex;
use syntax::Form;
pub use syntax::{Pattern, PatternOptions, PatternPart};
use variants::Variants;
use wildcards::{Token, Wildcards};

use crate::offset::{Span, TextOffset, span};
use crate::segment::Segment;
use crate::text::Folding;
use crate::words::{AnyOf, Prefix, walk};
use crate::{Profile, Result};

/// A pattern made ready for one index.
#[derive(Debug)]
pub(crate) struct Compiled {
    pub folding: Folding,
    engine: Engine,
}

#[derive(Debug)]
enum Engine {
    Wildcards(Box<Wildcards>),
    Regex(Box<Regex>),
    Variants(Box<Variants>),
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
    pub fn new(pattern: &Pattern, profile: &Profile, segments: &[Segment]) -> Result<Self> {
        let options = pattern.options;
        let wildcards = |parts: &[PatternPart]| {
            Wildcards::new(parts, options, profile).map(Box::new).map(Engine::Wildcards)
        };
        let engine = match &pattern.form {
            Form::Typed(text) => wildcards(&syntax::parts_of(text, options, profile.letters()))?,
            Form::Parts(parts) => wildcards(parts)?,
            Form::Regex(text) => Engine::Regex(Box::new(Regex::new(text, options, profile)?)),
            Form::Variants(text, likeness) => Engine::Variants(Box::new(Variants::new(
                text, *likeness, options, profile, segments,
            )?)),
        };
        Ok(Compiled { folding: options.folding(profile), engine })
    }

    pub fn count(&self, segment: &Segment) -> u64 {
        match &self.engine {
            Engine::Wildcards(wildcards) => wildcards.count(segment),
            Engine::Variants(variants) if variants.only_word().is_some() => {
                variants.anchors.iter().map(|form| form.count(segment)).sum()
            }
            _ => self.find(segment).starts.len() as u64,
        }
    }

    /// Quick, and about the number of matches; zero only if there is none.
    pub fn estimate(&self, segment: &Segment) -> u64 {
        match &self.engine {
            Engine::Wildcards(wildcards) => wildcards.estimate(segment),
            Engine::Regex(regex) => regex.estimate(segment),
            Engine::Variants(variants) => {
                variants.anchors.iter().map(|form| form.estimate(segment)).sum()
            }
        }
    }

    pub fn find(&self, segment: &Segment) -> Found {
        let spans = match &self.engine {
            Engine::Wildcards(wildcards) => {
                let (starts, len) = wildcards.starts(segment);
                return Found { starts, len, ends: Vec::new() };
            }
            Engine::Regex(regex) => regex.find(segment),
            Engine::Variants(variants) => variants.find(segment),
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
            Engine::Variants(variants) => variants.scan(text, starts),
        };
        found.iter().map(span).collect()
    }

    /// The words of a segment, as they are spelled, that the pattern matches whole.
    pub fn words_in(&self, segment: &Segment) -> Result<Vec<String>> {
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
            Engine::Variants(variants) => walk(
                segment,
                &self.folding,
                &AnyOf::new(variants.only_word().into_iter().flatten()),
                keep,
            ),
            Engine::Wildcards(_) if start.len() == tokens.len() => {
                walk(segment, &self.folding, &AnyOf::new([String::from_iter(start)]), keep)
            }
            _ => walk(segment, &self.folding, &Prefix(start), &mut keep),
        }?;
        Ok(words)
    }
}
