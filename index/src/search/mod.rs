//! Searches: a pattern over an index, narrowed to some documents and elements.

mod hit;
mod hits;
mod scope;

use std::sync::Arc;

pub use hit::Hit;
pub use hits::Hits;
pub use scope::Scope;

use crate::pattern::Compiled;
use crate::{Document, Index, Pattern, Result};

/// A pattern made ready for one index. Cloning it is cheap.
#[derive(Debug, Clone)]
pub struct Search<'i> {
    index: &'i Index,
    pattern: Arc<Compiled>,
    inside: Vec<Scope>,
    outside: Vec<Scope>,
    /// For each document, whether it is searched; `None` if all are.
    documents: Option<Arc<[bool]>>,
}

impl<'i> Search<'i> {
    /// Fails if the pattern has nothing that could be found.
    pub fn new(index: &'i Index, pattern: &Pattern) -> Result<Self> {
        let pattern = Arc::new(Compiled::new(pattern, &index.profile)?);
        Ok(Search { index, pattern, inside: Vec::new(), outside: Vec::new(), documents: None })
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

    fn covers(&self, place: u32) -> bool {
        self.documents.as_ref().is_none_or(|chosen| chosen.get(place as usize) == Some(&true))
    }

    fn is_scoped(&self) -> bool {
        !self.inside.is_empty() || !self.outside.is_empty()
    }

    /// The number of matches.
    pub fn count(&self) -> u64 {
        let mut hits = self.hits();
        let mut total = 0;
        for (number, (segment, places)) in
            self.index.segments.iter().zip(&self.index.places).enumerate()
        {
            let mut live = places.iter().flatten();
            if !self.is_scoped()
                && self.index.is_whole(number)
                && live.all(|&place| self.covers(place))
            {
                total += self.pattern.count(segment);
            } else {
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

    /// The matches in document order, found as they are asked for.
    pub fn hits(&self) -> Hits<'i> {
        Hits::new(self.clone())
    }
}
