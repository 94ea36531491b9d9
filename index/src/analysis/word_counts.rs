//! How often each word occurs in some of the text. A word is in a range if its first letter is.

use std::ops::Range;

use foldhash::HashMap;

use super::word_key::Word;
use crate::offset::{Slot, Span, TextOffset, without};
use crate::segment::Segment;
use crate::stop;
use crate::text_index::Stream;
use crate::words::{AnyOf, FormCount, Prefix, Tally, WordTest, walk};
use crate::{Document, Result, Search};

pub(super) const EVERY_WORD: Prefix = Prefix(Vec::new());

/// By spelling. A count is below zero while words are taken off before their list is added.
type Balance = HashMap<Word, i64>;

impl<'i> Search<'i> {
    /// Every word in its documents and scopes, whatever its pattern, the most frequent first.
    pub fn word_list(&self) -> Result<Vec<FormCount>> {
        let spellings = self.spellings(&EVERY_WORD, |document| self.text_in(document));
        let forms = Tally(spellings).folded(&self.pattern.folding);
        Ok(forms.into_iter().map(|(_, form)| form).collect())
    }

    /// Every spelling in what it searches of one document, whatever its pattern, in no order.
    pub fn spellings_in(&self, document: Document<'i>) -> Vec<FormCount> {
        let (stream, mut counts) =
            (&document.segment().main.stream, HashMap::<Word, u64>::default());
        for range in self.text_in(document) {
            stream.for_each_word(&range, |word| {
                *counts.entry(Word::of(&stream.lexicon, &word)).or_default() += 1
            });
        }
        let row = |(word, count): (Word, u64)| FormCount { form: word.as_ref().to_owned(), count };
        counts.into_iter().map(row).collect()
    }

    /// The first words of [`Search::word_list`], each as [`Search::fold`] gives it.
    pub fn commonest_words(&self, most: usize) -> Result<Vec<String>> {
        let spellings = self.spellings(&EVERY_WORD, |document| self.text_in(document));
        let mut words = Vec::from_iter(self.by_folded_form(&spellings));
        keep_first(&mut words, most, |(one, one_count), (other, other_count)| {
            other_count.cmp(one_count).then_with(|| one.as_ref().cmp(other.as_ref()))
        });
        Ok(words.iter().map(|(word, _)| word.as_ref().to_owned()).collect())
    }

    /// The counts of some folded words.
    pub(super) fn counts_of(
        &self,
        folded: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> HashMap<Word, u64> {
        let spellings = self.spellings(&AnyOf::new(folded), |document| self.text_in(document));
        self.by_folded_form(&spellings)
    }

    pub(super) fn by_folded_form(&self, spellings: &HashMap<Word, u64>) -> HashMap<Word, u64> {
        let mut counts = HashMap::default();
        counts.reserve(spellings.len());
        for (spelling, count) in spellings {
            stop::step();
            *counts.entry(spelling.folded(&self.pattern.folding)).or_default() += count;
        }
        counts
    }

    /// The counts in some ranges of each document. Only those of the words that pass the test are
    /// sure to be there and to be right.
    pub(super) fn spellings(
        &self,
        test: &(impl WordTest + Sync),
        text_in: impl Fn(Document<'i>) -> Vec<Range<TextOffset>> + Sync,
    ) -> HashMap<Word, u64> {
        let segments = Vec::from_iter(self.index.segments.iter().zip(&self.index.places));

        let counted = self.in_parallel(&segments, Balance::default, |counts, (segment, places)| {
            let mut ranges = Vec::new();
            for &place in places.iter().flatten().take_while(|_| !self.is_interrupted()) {
                ranges.extend(text_in(self.index.document_at(place)));
            }
            self.count_in_segment(segment, &ranges, test, counts);
        });
        let mut all: HashMap<Word, u64> = HashMap::default();
        all.reserve(counted.iter().map(Balance::len).sum());
        for counts in counted {
            for (spelling, count) in counts.into_iter().filter(|(_, count)| *count > 0) {
                stop::step();
                *all.entry(spelling).or_default() += count.unsigned_abs();
            }
        }
        all
    }

    /// From the segment's word list, less what is left out; or from the text itself, where that is less work.
    fn count_in_segment(
        &self,
        segment: &Segment,
        ranges: &[Range<TextOffset>],
        test: &impl WordTest,
        counts: &mut Balance,
    ) {
        let stream = &segment.main.stream;
        let len: u32 = ranges.iter().map(Span::len).sum();
        if 2 * u64::from(len) <= stream.text_len().0.into() {
            return add_each_word(stream, ranges, 1, counts);
        }
        let haystack = segment.main.haystack(self.paratext);
        let listed = Vec::from_iter(haystack.stretches());
        add_each_word(stream, &without(ranges, &listed), 1, counts);
        add_each_word(stream, &without(&listed, ranges), -1, counts);
        walk(haystack, &self.pattern.folding, test, |spelling, count| {
            *counts.entry(Word::new(spelling)).or_default() += count as i64;
        });
    }
}

fn add_each_word(stream: &Stream, ranges: &[Range<TextOffset>], amount: i64, counts: &mut Balance) {
    if ranges.is_empty() {
        return;
    }
    let lexicon = &stream.lexicon;
    let mut by_form = vec![0u32; lexicon.forms().end as usize];
    for range in ranges {
        if let Some(slots) = stream.slots_of_words(range) {
            stop::steps(slots.len() as usize);
            for form in slots.numbers().map(|slot| stream.form(Slot(slot))) {
                by_form.get_mut(form as usize).into_iter().for_each(|count| *count += 1);
            }
            continue;
        }
        stream.for_each_word(range, |word| {
            match word.form.and_then(|form| by_form.get_mut(form as usize)) {
                Some(count) => *count += 1,
                None => *counts.entry(Word::of(lexicon, &word)).or_default() += amount,
            }
        });
    }
    for (form, count) in (0..).zip(by_form).skip(1).filter(|&(_, count)| count > 0) {
        *counts.entry(Word::new(lexicon.spelling(form))).or_default() += amount * i64::from(count);
    }
}

/// Sorts the first `most`, and drops the rest unsorted.
pub(super) fn keep_first<T>(
    items: &mut Vec<T>,
    most: usize,
    order: impl Fn(&T, &T) -> std::cmp::Ordering,
) {
    if most < items.len() {
        items.select_nth_unstable_by(most, stop::stepping(&order));
        items.truncate(most);
    }
    items.sort_unstable_by(stop::stepping(order));
}
