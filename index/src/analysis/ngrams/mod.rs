//! The most frequent runs of so many words, exactly, in bounded memory.
//!
//! A corpus has nearly as many different runs as words, and a table of them all would be slow and
//! larger than the text. But almost all are rare, and only the frequent ones are wanted.
//!
//! So a first reading of the text only adds up the runs in a few million *cells*, chosen by a hash.
//! Many runs share a cell, so a cell's sum is too high for each of them, and never too low. A second
//! reading counts, by their text, just the runs of the fullest cells. The list is exact once its last
//! count is above the sum of every cell that is left. Until then, further readings take the next cells.
//!
//! Say that the best two are wanted, and the fullest cells hold 90, 70, 41 and 12. The first three
//! turn out to hold `of the` 85 times, `in the` 66 times, `to be` 35 times, and some rare runs. No other
//! run can occur more than 12 times, so the first two are the answer.
//!
//! This needs no suffix array, and is the same for any scope, folding and stop words.

mod cells;
mod passages;
mod runs;

use foldhash::{HashMap, HashSet};
use serde::Serialize;

use super::frequencies::per_million;
use super::word_counts::keep_first;
use crate::Search;
use crate::offset::Span;
use crate::stop;
use crate::words::{FormCount, Tally};
use cells::{Band, Cells};
use passages::Batch;
use runs::RunReader;

/// The first band has so many cells for each run that is wanted, and some more, so that it is seldom too few.
const CELLS_PER_ROW: usize = 4;
const SPARE_CELLS: usize = 256;
/// A band's runs are in memory together, about seven for each cell.
const MAX_BAND: usize = 1 << 18;

/// A run of words, and how often it occurs.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Ngram {
    /// Its most frequent spelling; in small letters, unless case is told apart.
    pub ngram: String,
    /// All its spellings together.
    pub count: u64,
    /// The count for each million of `words`.
    pub per_million: f64,
    /// All the words searched.
    pub words: u64,
}

/// Which runs [`Search::ngrams`] lists.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct NgramOptions {
    /// The words in a run. There is no run of none, or of more than [`NgramOptions::MAX_LENGTH`].
    pub length: usize,
    /// Leaves out the runs that occur less often.
    pub least: u64,
    /// Lists at most so many.
    pub most: usize,
    /// Counts a run only where it holds a whole match of the search.
    pub with_match: bool,
    /// Leaves out the runs that have any of these words, each as [`Search::fold`] gives it.
    pub stop_words: Vec<String>,
}

impl NgramOptions {
    /// The most words that a run may have.
    pub const MAX_LENGTH: usize = 20;

    /// Every run of so many words, whatever the pattern.
    pub fn new(length: usize) -> Self {
        NgramOptions {
            length,
            least: 1,
            most: usize::MAX,
            with_match: false,
            stop_words: Vec::new(),
        }
    }
}

impl Search<'_> {
    /// The most frequent runs of words in the main text of its documents and scopes. A run lies in one context.
    pub fn ngrams(&self, options: &NgramOptions) -> Vec<Ngram> {
        if !(1..=NgramOptions::MAX_LENGTH).contains(&options.length) || options.most == 0 {
            return Vec::new();
        }
        let (batches, words) = self.batches(options);
        let stop_words = HashSet::from_iter(options.stop_words.iter().map(String::as_str));
        let reader = RunReader::new(
            options.length,
            &self.pattern.folding,
            &stop_words,
            self.index.segments.len(),
        );
        let mut cells = self.fill_cells(&batches, &reader, options.length);

        let mut best: Vec<(String, FormCount)> = Vec::new();
        let mut band_len = options.most.saturating_mul(CELLS_PER_ROW).saturating_add(SPARE_CELLS);
        while !self.is_interrupted() {
            stop::poll();
            // A run that only equals the last one may still come before it in the alphabet.
            let needed = best.get(options.most - 1).map_or(options.least, |(_, last)| last.count);
            let Some(band) = cells.take_fullest(band_len.min(MAX_BAND), needed) else { break };
            best.extend(self.count_band(&batches, &reader, &band, needed));
            keep_first(&mut best, options.most, |(one_key, one), (other_key, other)| {
                other.count.cmp(&one.count).then_with(|| one_key.cmp(other_key))
            });
            band_len = MAX_BAND;
        }
        let row = |(_, FormCount { form, count })| Ngram {
            ngram: form,
            count,
            per_million: per_million(count, words),
            words,
        };
        best.into_iter().map(row).collect()
    }

    fn fill_cells(&self, batches: &[Batch], reader: &RunReader, run_length: usize) -> Cells {
        let bytes = batches.iter().flat_map(|batch| &batch.passages).map(|range| range.len());
        let bytes: u64 = bytes.map(u64::from).sum();
        let start = || (Cells::for_text(bytes, run_length), Vec::new());
        let filled = self.in_parallel(batches, start, |(cells, hashes), batch| {
            // Apart from the reading, the processor can wait for many cells at once.
            reader.read(batch, |hash, _| {
                hashes.push(hash);
                if hashes.len() == Cells::AT_ONCE {
                    cells.add(hashes.drain(..));
                }
            });
            cells.add(hashes.drain(..));
        });
        let all = filled.into_iter().map(|(cells, ..)| cells).reduce(Cells::merged);
        all.unwrap_or_else(|| Cells::for_text(0, run_length))
    }

    /// The runs of a band that occur `least` times or more, each with its folded text.
    fn count_band(
        &self,
        batches: &[Batch],
        reader: &RunReader,
        band: &Band,
        least: u64,
    ) -> Vec<(String, FormCount)> {
        let start = HashMap::<Box<[u8]>, (u64, u64)>::default;
        let counted = self.in_parallel(batches, start, |counts, batch| {
            let mut spelling = Vec::new();
            reader.read(batch, |hash, run| {
                if band.has(hash) {
                    run.spell(batch.stream, &mut spelling);
                    match counts.get_mut(&spelling[..]) {
                        Some((_, count)) => *count += 1,
                        None => drop(counts.insert(spelling[..].into(), (hash, 1))),
                    }
                }
            });
        });
        // The spellings of a run share its hash, so most rare runs can go before they are folded.
        let mut spellings = Vec::from_iter(counted.into_iter().flatten());
        spellings.sort_unstable_by(stop::stepping(|(_, (one, _)), (_, (other, _))| {
            u64::cmp(one, other)
        }));
        let mut tally = Tally::new();
        for alike in spellings.chunk_by(|(_, one), (_, next)| one.0 == next.0) {
            stop::step();
            if alike.iter().map(|(_, (_, count))| count).sum::<u64>() >= least {
                for (spelling, (_, count)) in alike {
                    tally.add(std::str::from_utf8(spelling).unwrap_or_default(), *count);
                }
            }
        }
        let mut runs = tally.folded(&self.pattern.folding);
        runs.retain(|(_, run)| run.count >= least);
        runs
    }
}
