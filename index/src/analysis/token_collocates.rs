//! Collocates by a token attribute, such as the lemma. The windows are counted in tokens.
//!
//! A token that lacks the attribute takes up room in a window, but is counted nowhere. So documents
//! that mark no tokens do not dilute the figures of those that do.

use foldhash::HashMap;

use super::collocates::Totals;
use crate::tokens::check_attribute;
use crate::{Collocate, FormCount, Measure, Result, Search, Token, stop};

/// How often the tokens searched have one value.
#[derive(Default)]
struct Counts {
    in_windows: u64,
    in_all: u64,
}

impl<'i> Search<'i> {
    /// The same as [`Search::collocates_among`] for the values of a token attribute, within `window`
    /// tokens of a match. Values are compared, and given to `is_listed`, as they are written.
    pub fn token_collocates(
        &self,
        attribute: &str,
        window: usize,
        measure: Measure,
        least: u64,
        most: usize,
        is_listed: impl Fn(&str) -> bool,
    ) -> Result<Vec<Collocate>> {
        check_attribute(&self.index.segments, attribute)?;
        let counts = self.value_counts(attribute, &self.token_neighbours(window));
        let totals = Totals {
            matches: self.count() as f64,
            in_windows: counts.values().map(|own| own.in_windows).sum::<u64>() as f64,
            words: counts.values().map(|own| own.in_all).sum::<u64>() as f64,
        };
        let mut best = Vec::new();
        for (value, own) in counts {
            if own.in_windows >= least.max(1) && is_listed(value) {
                let near = FormCount { form: value.to_owned(), count: own.in_windows };
                best.push(totals.collocate(&near, own.in_all));
            }
        }
        best.sort_by(stop::stepping(|one: &Collocate, other| {
            let by_score = measure.of(other).total_cmp(&measure.of(one));
            by_score
                .then(other.frequency.cmp(&one.frequency))
                .then_with(|| one.word.cmp(&other.word))
        }));
        best.truncate(most);
        Ok(best)
    }

    /// The tokens within `window` tokens of a match, each once and in order.
    pub fn token_neighbours(&self, window: usize) -> Vec<Token<'i>> {
        let (mut neighbours, mut hits) = (Vec::new(), self.hits());
        while let Some(document) = hits.next_document() {
            let mut own = Vec::new();
            for hit in hits.unsorted_in(document) {
                stop::steps(window);
                own.extend(hit.tokens_around(window).into_iter().flatten());
            }
            own.sort_unstable_by(stop::stepping(Ord::cmp));
            own.dedup();
            neighbours.append(&mut own);
        }
        neighbours
    }

    /// Both counts come from one walk over the tokens searched, so they cannot disagree.
    fn value_counts(&self, attribute: &str, neighbours: &[Token<'i>]) -> HashMap<&'i str, Counts> {
        let documents = Vec::from_iter(self.index.documents());
        let start = HashMap::<&str, Counts>::default;
        let of_threads = self.in_parallel(&documents, start, |counts, &document| {
            let searched = self.tokens_in(document);
            let (Some(first), Some(last)) = (searched.iter().min(), searched.iter().max()) else {
                return;
            };
            let near = &neighbours[neighbours.partition_point(|token| token < first)
                ..neighbours.partition_point(|token| token <= last)];
            for token in &searched {
                stop::step();
                let own = counts.entry(token.attribute(attribute)).or_default();
                own.in_all += 1;
                own.in_windows += u64::from(near.binary_search(token).is_ok());
            }
        });
        let mut all = start();
        for (value, own) in of_threads.into_iter().flatten() {
            let sum = all.entry(value).or_default();
            sum.in_all += own.in_all;
            sum.in_windows += own.in_windows;
        }
        all.remove("");
        all
    }
}
