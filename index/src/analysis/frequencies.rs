//! Counts of matched forms, and of the words among which a search looks. A word is in a scope if its first letter is.

use std::ops::Range;

use crate::offset::{Span, TextOffset};
use crate::text::words::{str_at, words};
use crate::words::{AnyOf, FormCount, Prefix, Tally, WordTest, walk};

use crate::{Document, Element, Result, Search};

impl<'i> Search<'i> {
    /// What is the same for two texts that the search does not tell apart.
    pub fn fold(&self, text: &str) -> String {
        self.pattern.folding.fold_all(text).collect()
    }

    /// The normalised text of its matches, the most frequent first.
    pub fn forms(&self) -> Vec<FormCount> {
        let mut tally = Tally::new();
        self.hits().for_each(|hit| tally.add(hit.textof(), 1));
        tally.folded(&self.pattern.folding).into_iter().map(|(_, form)| form).collect()
    }

    /// Every word in its documents and scopes, whatever its pattern, the most frequent first.
    pub fn word_list(&self) -> Result<Vec<FormCount>> {
        Ok(self.word_counts(&Prefix(Vec::new()))?.into_iter().map(|(_, form)| form).collect())
    }

    /// How many words its documents and scopes leave to search in a document.
    pub fn words_in(&self, document: Document<'i>) -> u64 {
        count(document, self.text_in(document))
    }

    /// The same for each of some elements of one document.
    pub fn words_in_each(&self, elements: &[Element<'i>]) -> Vec<u64> {
        let searched =
            elements.first().map(|first| self.text_in(first.document())).unwrap_or_default();
        let shared = |own: Range<TextOffset>| {
            let overlapping = searched[searched.partition_point(|range| range.end <= own.start)..]
                .iter()
                .take_while(move |range| range.start < own.end);
            overlapping.map(move |range| range.start.max(own.start)..range.end.min(own.end))
        };
        elements
            .iter()
            .map(|element| count(element.document(), element.text_ranges().flat_map(shared)))
            .collect()
    }

    pub(super) fn counts_of(
        &self,
        folded: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<foldhash::HashMap<String, u64>> {
        Ok(self
            .word_counts(&AnyOf::new(folded))?
            .into_iter()
            .map(|(folded, form)| (folded, form.count))
            .collect())
    }

    /// From a segment's word list, less what is left out; or from the text itself, where that is less work.
    fn word_counts(&self, test: &impl WordTest) -> Result<Vec<(String, FormCount)>> {
        let (folding, mut tally) = (&self.pattern.folding, Tally::<String>::new());
        for (segment, places) in self
            .index
            .segments
            .iter()
            .zip(&self.index.places)
            .take_while(|_| !self.is_interrupted())
        {
            let searched: Vec<_> = places
                .iter()
                .flatten()
                .flat_map(|&place| self.text_in(self.index.document_at(place)))
                .collect();
            let is_most = 2 * searched.iter().map(|range| range.len() as usize).sum::<usize>()
                > segment.text.len();
            let ends = [TextOffset(0)].into_iter().chain(searched.iter().map(|range| range.end));
            let left_out = ends
                .zip(
                    searched
                        .iter()
                        .map(|range| range.start)
                        .chain([TextOffset::at(segment.text.len())]),
                )
                .map(|(start, end)| start..end);
            let mut scanned = Tally::new();
            for range in if is_most { left_out.collect() } else { searched.clone() } {
                let within = range.start.index()..range.end.index().min(segment.text.len());
                words(&segment.text, within)
                    .for_each(|word| scanned.add(str_at(&segment.text, word), 1));
            }
            if is_most {
                walk(segment, folding, test, |form, count| {
                    tally.add(
                        form.to_owned(),
                        count.saturating_sub(scanned.0.get(form).copied().unwrap_or(0)),
                    )
                })?;
            } else {
                let wanted =
                    scanned.0.into_iter().filter(|(form, _)| test.accepts(folding.fold_all(form)));
                wanted.for_each(|(form, count)| tally.add(form.to_owned(), count));
            }
        }
        Ok(tally.folded(folding))
    }
}

fn count(document: Document, text: impl IntoIterator<Item = Range<TextOffset>>) -> u64 {
    text.into_iter()
        .map(|range| {
            u64::from(
                document.words_before(range.end).saturating_sub(document.words_before(range.start)),
            )
        })
        .sum()
}
