//! The words around the matches, and how strongly each is drawn to them. `docs/analysis.md` gives the formulas.

use std::iter::successors;
use std::ops::Range;

use serde::Serialize;

use super::likelihood::log_likelihood;
use super::word_key::Word;
use crate::offset::TextOffset;
use crate::segment::Spot;
use crate::stop;
use crate::text::words::{
    byte_at, is_gap, next_word, previous, previous_word, str_at, word_end, word_start,
};
use crate::text_index::Excerpt;
use crate::words::{FormCount, Tally};
use crate::{Result, Search};

/// What collocates are ranked by.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// How sure the attraction is.
    #[default]
    LogLikelihood,
    /// How strong it is; this favours rare words.
    MutualInformation,
    /// How exclusive it is, on a scale that the corpus's size does not change.
    LogDice,
    /// How often the word stands there.
    Frequency,
}

/// A word that stands near the matches.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Collocate {
    /// Its most frequent spelling.
    pub word: String,
    /// How often it stands in a window.
    pub frequency: u64,
    /// How often it occurs in all the text searched.
    pub corpus_frequency: u64,
    /// Negative if it is rarer in the windows than chance would have it.
    pub log_likelihood: f64,
    /// In bits.
    pub mutual_information: f64,
    /// 14 for a word that always and only stands there.
    pub log_dice: f64,
}

pub(super) struct Totals {
    pub matches: f64,
    pub in_windows: f64,
    pub words: f64,
}

impl Totals {
    pub fn collocate(&self, word: &FormCount, corpus_frequency: u64) -> Collocate {
        stop::step();
        let (observed, all) = (word.count as f64, corpus_frequency as f64);
        let inside = self.in_windows;
        let mutual_information = (observed * self.words / (inside * all)).log2();
        Collocate {
            word: word.form.clone(),
            frequency: word.count,
            corpus_frequency,
            log_likelihood: log_likelihood(observed, inside, all, self.words),
            mutual_information,
            log_dice: 14.0 + (2.0 * observed / (self.matches + all)).log2(),
        }
    }
}

impl Measure {
    pub(super) fn of(self, collocate: &Collocate) -> f64 {
        match self {
            Measure::LogLikelihood => collocate.log_likelihood,
            Measure::MutualInformation => collocate.mutual_information,
            Measure::LogDice => collocate.log_dice,
            Measure::Frequency => collocate.frequency as f64,
        }
    }
}

impl Search<'_> {
    /// The `most` best of the words that stand `least` times or more within `window` words of a match, in its context.
    pub fn collocates(
        &self,
        window: usize,
        measure: Measure,
        least: u64,
        most: usize,
    ) -> Result<Vec<Collocate>> {
        self.collocates_among(window, measure, least, most, |_| true)
    }

    /// The words within `window` words of a match, as [`Search::fold`] gives them.
    pub fn neighbours(&self, window: usize) -> Vec<String> {
        let words = self.windows(window).0.folded(&self.pattern.folding);
        words.into_iter().map(|(folded, _)| folded).collect()
    }

    /// The same as [`Search::collocates`], among the words that pass a test. It is asked about them
    /// as [`Search::fold`] gives them, and changes no figure.
    pub fn collocates_among(
        &self,
        window: usize,
        measure: Measure,
        least: u64,
        most: usize,
        is_listed: impl Fn(&str) -> bool,
    ) -> Result<Vec<Collocate>> {
        let (tally, matches) = self.windows(window);
        let mut words = tally.folded(&self.pattern.folding);
        let in_windows = words.iter().map(|(_, word)| word.count).sum::<u64>() as f64;
        let totals = Totals {
            matches,
            in_windows,
            words: self.index.documents().map(|document| self.words_in(document)).sum::<u64>()
                as f64,
        };
        words.retain(|(folded, word)| word.count >= least && is_listed(folded));

        // A word scores best if it occurs nowhere else. So after the frequent ones, few of the rest need looking up.
        let (mut best, mut rest) = (Vec::<Collocate>::new(), &words[..]);
        while !rest.is_empty() && most > 0 {
            let to_beat = best.get(most - 1).map(|last| measure.of(last));
            let can_beat = |(_, word): &(_, FormCount), score: f64| {
                measure.of(&totals.collocate(word, word.count)) >= score - 1e-9
            };
            let first = if best.is_empty() { most.saturating_mul(20) } else { usize::MAX };
            let batch = to_beat.map_or(first.min(rest.len()), |score| {
                rest.iter().take_while(|word| can_beat(word, score)).count()
            });
            if batch == 0 {
                break;
            }
            let counts = self.counts_of(rest[..batch].iter().map(|(folded, _)| folded));
            best.extend(rest[..batch].iter().map(|(folded, word)| {
                let in_all = counts.get(&Word::new(folded)).copied().unwrap_or(0);
                totals.collocate(word, in_all.max(word.count))
            }));
            best.sort_by(stop::stepping(|one, other| {
                measure.of(other).total_cmp(&measure.of(one))
            }));
            best.truncate(most);
            rest = &rest[batch..];
        }
        Ok(best)
    }

    /// The words in any window, each once however many windows hold it, and the number of matches.
    fn windows(&self, window: usize) -> (Tally<Word>, f64) {
        let (mut tally, mut matches, mut hits) = (Tally::new(), 0.0, self.hits());
        let mut excerpt = Excerpt::default();
        while let Some(document) = hits.next_document() {
            let (stream, mut neighbours) = (&document.segment().main.stream, Vec::new());
            for hit in hits.unsorted_in(document) {
                stop::steps(window);
                match hit.in_readings(window).next() {
                    None => {
                        let matched = stream.read_around(&hit.text, [window; 2], &mut excerpt);
                        let around = words_around(&excerpt.bytes, &matched, window);
                        neighbours.extend(around.map(|word| {
                            (
                                excerpt.stored(word.start as u32),
                                Word::new(str_at(&excerpt.bytes, word)),
                            )
                        }));
                    }
                    // A variant's words take up room in the window, but only the main text's are counted.
                    Some(own) => {
                        for word in words_around(&own.text.bytes, &own.range, window) {
                            if let Spot::Main(stored) = own.text.spot(TextOffset::at(word.start)) {
                                neighbours.push((stored, Word::new(str_at(&own.text.bytes, word))));
                            }
                        }
                    }
                }
                matches += 1.0;
            }
            neighbours
                .sort_by(stop::stepping(|one: &(TextOffset, Word), other| one.0.cmp(&other.0)));
            neighbours.dedup_by_key(|(start, _)| *start);
            let searched = if neighbours.is_empty() { Vec::new() } else { self.text_in(document) };
            let is_searched = |(start, _): &(TextOffset, Word)| {
                let next = searched.get(searched.partition_point(|range| range.end <= *start));
                next.is_some_and(|range| range.start <= *start)
            };
            neighbours.into_iter().filter(is_searched).for_each(|(_, word)| tally.add(word, 1));
        }
        (tally, matches)
    }
}

/// So many words on each side of a match.
fn words_around(
    text: &[u8],
    matched: &Range<TextOffset>,
    window: usize,
) -> impl Iterator<Item = Range<usize>> {
    // A token match may start or end with punctuation, which is a part of no word.
    let is_between = |at: usize| is_gap(byte_at(text, at));
    let (start, end) = (matched.start.index(), matched.end.index());
    let first = if is_between(start) { start } else { word_start(text, start) };
    let last =
        if is_between(previous(text, end)) { end } else { word_end(text, previous(text, end)) };
    let before = successors(previous_word(text, first), |&at| previous_word(text, at));
    let after = successors(next_word(text, last), |word| next_word(text, word.end));
    before.map(|at| at..word_end(text, at)).take(window).chain(after.take(window))
}
