//! Counts of matched forms, and of the words among which a search looks. A word is in a scope if its first letter is.

use std::ops::Range;

use crate::offset::{Span, TextOffset, without};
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
        self.hits().for_each(|hit| tally.add(hit.normalised(), 1));
        tally.folded(&self.pattern.folding).into_iter().map(|(_, form)| form).collect()
    }

    /// Every word in its documents and scopes, whatever its pattern, the most frequent first.
    pub fn word_list(&self) -> Result<Vec<FormCount>> {
        Ok(self.word_counts(&Prefix(Vec::new()))?.into_iter().map(|(_, form)| form).collect())
    }

    /// How many words its documents and scopes leave to search in a document.
    pub fn words_in(&self, document: Document<'i>) -> u64 {
        if !self.is_scoped() && self.covers(document.place) {
            return document.extent(self.paratext).words.into();
        }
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
            let haystack = segment.main.haystack(self.paratext);
            let count_words = |ranges: &[Range<TextOffset>]| {
                let mut counted = Tally::new();
                for range in ranges {
                    let within = range.start.index()..range.end.index().min(segment.text.len());
                    words(&segment.text, within)
                        .for_each(|word| counted.add(str_at(&segment.text, word), 1));
                }
                counted
            };
            let mut to_read = searched.clone();
            if 2 * searched.iter().map(|range| range.len() as usize).sum::<usize>()
                > segment.text.len()
            {
                let listed = Vec::from_iter(haystack.stretches());
                let scanned = count_words(&without(&listed, &searched));
                to_read = without(&searched, &listed);
                walk(haystack, folding, test, |form, count| {
                    tally.add(
                        form.to_owned(),
                        count.saturating_sub(scanned.0.get(form).copied().unwrap_or(0)),
                    )
                })?;
            }
            for (form, count) in count_words(&to_read).0 {
                if test.accepts(folding.fold_all(form)) {
                    tally.add(form.to_owned(), count);
                }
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
