//! A search as a user states it, checked against an index.

use std::collections::BTreeSet;
use std::mem::{replace, take};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use tequyla_index::{Element, Hit, Index, Order, Pattern, PatternOptions, Search};

use crate::execution::Deadline;
use crate::key::Key;
use crate::syntax::lexer::Token;
use crate::syntax::tokens::Tokens;
use crate::{Diagnostic, Limits, QueryRequest, Result, scope};

/// A pattern and the options of `tequyla search`.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct SearchRequest {
    /// The pattern, as typed.
    pub pattern: String,
    /// Puts a word edge at both ends.
    pub word: bool,
    /// Tells capitals from small letters.
    pub case_sensitive: bool,
    /// Disregards accents.
    pub ignore_accents: bool,
    /// Reads `?` and `*` as punctuation.
    pub literal: bool,
    /// Reads the pattern as a regular expression.
    pub regex: bool,
    /// Finds whole words within so many edits of the pattern's.
    pub fuzzy: Option<u32>,
    /// Finds whole words that have the stems of the pattern's in this language.
    pub stem: Option<String>,
    /// Keeps the matches that have this word nearby.
    pub near: Option<String>,
    /// How many words away, such as `3`, `2-` or `1-5`, which is the default.
    pub distance: Option<String>,
    /// Drops the matches that have any of these forms.
    pub not_forms: Vec<String>,
    /// Keeps the matches for which a key, as in [`SearchRequest::frequencies`], has a value.
    pub having: Option<(String, String)>,
    /// Keeps so many of the matches, picked at random.
    pub sample: Option<usize>,
    /// The same seed picks the same sample of the same matches.
    pub seed: u64,
    /// The order of the matches on pages.
    pub sort: Order,
    /// Keeps the matches inside any of these elements: names, or Tequyla-TX paths.
    pub inside: Vec<String>,
    /// Drops the matches inside any of these elements.
    pub outside: Vec<String>,
    /// Keeps to the documents that any of these globs matches.
    pub documents: Vec<String>,
    /// Keeps to the documents that are these files or lie in these folders.
    pub paths: Vec<PathBuf>,
    /// What the search may take. Its time runs from when it is prepared.
    pub limits: Limits,
}

/// A request that has been checked, and is ready to run.
#[derive(Debug)]
pub struct PreparedSearch<'i> {
    index: &'i Index,
    request: SearchRequest,
    pub(crate) search: Search<'i>,
    pub(crate) deadline: Deadline,
    warnings: Vec<Diagnostic>,
}

impl SearchRequest {
    /// A request with every option off.
    pub fn new(pattern: impl Into<String>) -> Self {
        SearchRequest { pattern: pattern.into(), ..Self::default() }
    }

    /// Fails, and says why, where the search could not match anything.
    pub fn prepare<'i>(&self, index: &'i Index) -> Result<PreparedSearch<'i>> {
        let deadline = Deadline::start(&self.limits);
        let watched = deadline.clone();
        let mut search =
            Search::new(index, &self.parsed()?)?.interruptible(move || watched.check().is_err());
        let mut warnings = Vec::new();
        if let Some(documents) = scope::documents(index, &self.paths, &self.documents)? {
            search = search.documents(documents);
        }
        for text in &self.inside {
            search = search.inside(scope::elements(
                index,
                &self.query(text),
                &self.limits,
                &mut warnings,
            )??);
        }
        for text in &self.outside {
            match scope::elements(index, &self.query(text), &self.limits, &mut warnings)? {
                Ok(scope) => search = search.outside(scope),
                Err(doubt) => warnings.push(doubt),
            }
        }
        if let Some(word) = &self.near {
            let other = Search::new(index, &Pattern::parse(word, self.options().word(true))?)?;
            search = search.near(other, self.distance.as_deref().map_or(Ok(1..=5), distance)?);
        }
        let mut prepared =
            PreparedSearch { index, request: self.clone(), search, deadline, warnings };
        prepared.narrow()?;
        Ok(prepared)
    }

    fn options(&self) -> PatternOptions {
        PatternOptions::default()
            .word(self.word)
            .case_sensitive(self.case_sensitive)
            .ignore_accents(self.ignore_accents)
            .literal(self.literal)
    }

    fn parsed(&self) -> Result<Pattern> {
        Ok(match (self.regex, self.fuzzy, &self.stem) {
            (false, None, None) => Pattern::parse(&self.pattern, self.options()),
            (true, None, None) => Pattern::regex(&self.pattern, self.options()),
            (false, Some(edits), None) => Pattern::fuzzy(&self.pattern, edits, self.options()),
            (false, None, Some(language)) => Pattern::stem(&self.pattern, language, self.options()),
            _ => {
                return Err(Diagnostic::new("a search is only one of regex, fuzzy and stem").into());
            }
        }?)
    }

    /// A query on the same documents.
    pub(crate) fn query(&self, text: &str) -> QueryRequest {
        QueryRequest {
            documents: self.documents.clone(),
            paths: self.paths.clone(),
            ..QueryRequest::new(text)
        }
    }
}

fn distance(text: &str) -> Result<RangeInclusive<u64>> {
    let read = Tokens::new(text).and_then(|mut tokens| {
        let amount = tokens.amount()?;
        if *tokens.peek() == Token::End {
            Ok(amount.0)
        } else {
            Err(tokens.expected("the end of the distance"))
        }
    });
    Ok(read.map_err(|diagnostic| diagnostic.within(text))?)
}

/// So many different numbers below `total`, by Floyd's method on SplitMix64, which a seed fixes for good.
fn sample(size: usize, total: usize, mut seed: u64) -> BTreeSet<usize> {
    let mut chosen = BTreeSet::new();
    for last in total.saturating_sub(size)..total {
        seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB), (31, 1)]
            .into_iter()
            .fold(seed, |bits, (shift, factor)| (bits ^ bits >> shift).wrapping_mul(factor));
        if !chosen.insert((mixed % (last as u64 + 1)) as usize) {
            chosen.insert(last);
        }
    }
    chosen
}

impl<'i> PreparedSearch<'i> {
    /// What looks like a mistake, but does not stop the search.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The number of matches.
    pub fn count(&self) -> Result<u64> {
        let count = self.search.count();
        self.deadline.check().map(|()| count)
    }

    /// Up to `limit` matches, after the first `offset`, found as they are asked for.
    pub fn page(
        &self,
        offset: usize,
        limit: Option<usize>,
    ) -> impl Iterator<Item = Result<Hit<'i>>> + use<'i> {
        let (deadline, limit) = (self.deadline.clone(), limit.unwrap_or(usize::MAX));
        let hits: Box<dyn Iterator<Item = Hit<'i>>> = match self.request.sort {
            Order::Document => Box::new(self.search.hits().skip(offset)),
            order => {
                let sorted = self.search.sorted(order, offset.saturating_add(limit));
                // The first of only some matches are not the first of all.
                Box::new(sorted.into_iter().skip(if deadline.check().is_ok() {
                    offset
                } else {
                    usize::MAX
                }))
            }
        };
        let interruption = std::iter::once_with(move || deadline.check().err()).flatten().map(Err);
        hits.map(Ok).chain(interruption).take(limit)
    }

    /// Applies the options that pick among the matches.
    fn narrow(&mut self) -> Result<()> {
        let request = self.request.clone();
        if !request.not_forms.is_empty() {
            let unwanted: BTreeSet<String> = request
                .not_forms
                .iter()
                .map(|form| self.search.fold(&self.index.normalise(form)))
                .collect();
            self.keep(
                self.search
                    .hits()
                    .filter(|hit| !unwanted.contains(&self.search.fold(hit.textof())))
                    .collect(),
            )?;
        }
        if let Some((key, value)) = &request.having {
            match Key::new(&request.query(key), self.index)? {
                Key::Document(key) => {
                    self.search = self
                        .search
                        .clone()
                        .documents(self.index.documents().filter(|document| key(document) == value))
                }
                Key::Form => {
                    let wanted = self.search.fold(&self.index.normalise(value));
                    self.keep(
                        self.search
                            .hits()
                            .filter(|hit| self.search.fold(hit.textof()) == wanted)
                            .collect(),
                    )?;
                }
                Key::Path(path) => {
                    let (elements, _) = self.elements_of_hits();
                    let values = path.values(elements.clone(), &request.limits)?;
                    let has_value = |hit: &Hit<'i>| {
                        elements
                            .binary_search(&hit.element())
                            .is_ok_and(|place| values[place].contains(value))
                    };
                    self.keep(self.search.hits().filter(has_value).collect())?;
                }
            }
        }
        if let Some(size) = request.sample {
            let (mut hits, mut passed) = (self.search.hits(), 0);
            let places = sample(size, self.count()? as usize, request.seed).into_iter();
            self.keep(
                places
                    .filter_map(|place| hits.nth(place - replace(&mut passed, place + 1)))
                    .collect(),
            )?;
        }
        Ok(())
    }

    fn keep(&mut self, hits: Vec<Hit<'i>>) -> Result<()> {
        self.search = self.search.clone().only(hits);
        self.deadline.check()
    }

    /// The elements in which matches start, in order, and how many start in each.
    pub(crate) fn elements_of_hits(&self) -> (Vec<Element<'i>>, Vec<u64>) {
        let mut all: Vec<Element> = self.search.hits().map(|hit| hit.element()).collect();
        all.sort_unstable();
        all.chunk_by(Element::eq).map(|same| (same[0], same.len() as u64)).unzip()
    }

    /// For a search that found nothing: the looser ones that find something.
    pub fn alternatives(&self) -> Vec<Alternative> {
        type Loosen = fn(&mut SearchRequest) -> bool;
        let ways: [(&str, &str, Loosen); 4] = [
            ("ignore-accents", "if accents are ignored", |request| {
                !replace(&mut request.ignore_accents, true)
            }),
            ("case-sensitive", "if case is ignored", |request| take(&mut request.case_sensitive)),
            ("word", "within longer words", |request| take(&mut request.word)),
            ("in", "in other elements", |request| {
                take(&mut request.inside).len() + take(&mut request.outside).len() > 0
            }),
        ];
        let attempt = |(option, description, loosen): (_, _, Loosen)| {
            let mut request = self.request.clone();
            let total = loosen(&mut request).then(|| request.prepare(self.index)?.count())?.ok()?;
            (total > 0).then_some(Alternative { option, description, total })
        };
        ways.into_iter().filter_map(attempt).collect()
    }
}

/// A search with one option changed, and how much it finds.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Alternative {
    /// The long flag of the option.
    pub option: &'static str,
    /// The change in words, to follow a number of matches.
    pub description: &'static str,
    /// The number of matches.
    pub total: u64,
}
