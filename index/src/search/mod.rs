//! Searches: a pattern over an index, narrowed to some documents and elements.

mod hits;
mod occurrence;
mod scope;

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

pub use hits::Hits;
pub use occurrence::Occurrence;
pub use scope::Scope;

use crate::offset::TextOffset;
use crate::pattern::Compiled;
use crate::{Document, Element, Hit, Index, Pattern, Result};

/// A pattern made ready for one index. Cloning it is cheap.
#[derive(Debug, Clone)]
pub struct Search<'i> {
    pub(crate) index: &'i Index,
    pub(crate) pattern: Arc<Compiled>,
    inside: Vec<Scope>,
    outside: Vec<Scope>,
    /// For each document, whether it is searched; `None` if all are.
    documents: Option<Arc<[bool]>>,
    near: Option<Arc<(Search<'i>, RangeInclusive<u64>)>>,
    /// In order.
    only: Option<Arc<[Hit<'i>]>>,
    interrupt: Option<Interrupt>,
}

#[derive(Clone)]
struct Interrupt(Arc<dyn Fn() -> bool + Send + Sync>);

impl std::fmt::Debug for Interrupt {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Interrupt")
    }
}

impl<'i> Search<'i> {
    /// Fails if the pattern has nothing that could be found.
    pub fn new(index: &'i Index, pattern: &Pattern) -> Result<Self> {
        let pattern = Arc::new(Compiled::new(pattern, &index.profile, &index.segments)?);
        Ok(Search {
            index,
            pattern,
            inside: Vec::new(),
            outside: Vec::new(),
            documents: None,
            near: None,
            only: None,
            interrupt: None,
        })
    }

    /// Keeps only the matches inside these elements, or inside those of another call.
    pub fn inside(mut self, scope: Scope) -> Self {
        self.inside.push(scope.resolved(self.index));
        self
    }

    /// Drops the matches inside these elements.
    pub fn outside(mut self, scope: Scope) -> Self {
        self.outside.push(scope.resolved(self.index));
        self
    }

    /// Leaves out every document but these.
    pub fn documents(mut self, documents: impl IntoIterator<Item = Document<'i>>) -> Self {
        let mut chosen = vec![false; self.index.entries.len()];
        for document in documents.into_iter().filter(|document| self.covers(document.place)) {
            if let Some(chosen) = chosen.get_mut(document.position()) {
                *chosen = true;
            }
        }
        self.documents = Some(chosen.into());
        self
    }

    /// Keeps only the matches that have one of another search so many words away, on either side, in their context.
    pub fn near(self, other: Search<'i>, distance: RangeInclusive<u64>) -> Self {
        Search { near: Some(Arc::new((other, distance))), ..self }
    }

    /// Keeps only these of its own matches.
    pub fn only(self, hits: impl IntoIterator<Item = Hit<'i>>) -> Self {
        let mut hits = Vec::from_iter(hits);
        hits.sort();
        Search { only: Some(hits.into()), ..self }
    }

    /// Asks `is_interrupted` now and then. Once it says yes, counts and hits end early, and are incomplete.
    pub fn interruptible(self, is_interrupted: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Search { interrupt: Some(Interrupt(Arc::new(is_interrupted))), ..self }
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|interrupt| interrupt.0())
    }

    pub(crate) fn covers(&self, place: u32) -> bool {
        self.documents.as_ref().is_none_or(|chosen| chosen.get(place as usize) == Some(&true))
    }

    /// Whether its matches must be looked at one by one.
    pub(crate) fn is_filtered(&self) -> bool {
        self.is_scoped() || self.near.is_some() || self.only.is_some()
    }

    /// The normalised text that the documents and the scopes leave to search in a document, in order.
    pub(crate) fn text_in(&self, document: Document<'i>) -> Vec<Range<TextOffset>> {
        match (self.covers(document.place), self.is_scoped()) {
            (false, _) => Vec::new(),
            (true, false) => vec![document.text()],
            (true, true) => {
                let content = scope::difference(&self.inside, &self.outside, document);
                let mut text: Vec<_> = content
                    .into_iter()
                    .flat_map(|content| document.text_ranges(content))
                    .filter(|text| !text.is_empty())
                    .collect();
                text.sort_unstable_by_key(|text| text.start);
                text
            }
        }
    }

    pub(crate) fn is_scoped(&self) -> bool {
        !self.inside.is_empty() || !self.outside.is_empty()
    }

    /// The number of matches.
    pub fn count(&self) -> u64 {
        let mut hits = self.hits();
        let mut total = 0;
        for (number, (segment, places)) in self
            .index
            .segments
            .iter()
            .zip(&self.index.places)
            .enumerate()
            .take_while(|_| !self.is_interrupted())
        {
            let mut live = places.iter().flatten();
            if !self.is_filtered()
                && self.index.is_whole(number)
                && live.all(|&place| self.covers(place))
            {
                total += self.pattern.count(segment);
            } else if self.pattern.estimate(segment) > 0 {
                total += places
                    .iter()
                    .flatten()
                    .map(|&place| hits.count_in(self.index.document_at(place)))
                    .sum::<u64>();
                hits.release(number);
            }
        }
        total
    }

    /// About how many matches the whole index has, whatever the scopes. Nothing is verified, so this is always quick.
    pub fn estimate(&self) -> u64 {
        self.index.segments.iter().map(|segment| self.pattern.estimate(segment)).sum()
    }

    /// The matches that start inside one element, in order, whatever the scopes. This reads the
    /// element's text, which beats a look-up where the pattern is common and the element small.
    pub fn scan_element(&self, element: &Element<'i>) -> Vec<Hit<'i>> {
        let document = element.document();
        let found = element
            .text_ranges()
            .flat_map(|starts| self.pattern.scan(&document.segment().text, starts));
        let mut hits: Vec<_> = found
            .map(|text| Hit::new(document, text))
            .filter(|hit| element.holds_start(hit))
            .collect();
        hits.sort();
        hits
    }

    pub(crate) fn in_context(&self, document: Document<'i>, context: u32) -> Vec<Hit<'i>> {
        let (segment, text) = (document.segment(), document.segment().contexts.text(context));
        let all =
            self.pattern.scan(&segment.text, text).into_iter().map(|span| Hit::new(document, span));
        let hits = match &self.only {
            Some(only) => self.clone().only(all.filter(|hit| only.binary_search(hit).is_ok())),
            None => self.clone().only(all),
        };
        hits.hits().unsorted_in(document)
    }

    /// The matches in document order, found as they are asked for.
    pub fn hits(&self) -> Hits<'i> {
        Hits::new(self.clone())
    }
}
