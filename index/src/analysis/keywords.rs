//! The words that mark one part of a corpus against another. `docs/analysis.md` gives the formulas.

use foldhash::{HashMap, HashSet};
use serde::Serialize;

use super::frequencies::{count, per_million};
use super::likelihood::log_likelihood;
use super::word_counts::{EVERY_WORD, keep_first};
use super::word_key::Word;
use crate::offset::without;
use crate::stop;
use crate::words::Tally;
use crate::{Document, Result, Search};

/// What a count of zero is taken for in a ratio, which would otherwise be infinite.
const INSTEAD_OF_ZERO: f64 = 0.5;

/// A word that is more frequent in one part of a corpus than in another.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Keyword {
    /// Its most frequent spelling in the part that it marks.
    pub word: String,
    /// How often it occurs in that part.
    pub count: u64,
    /// For each million words of that part.
    pub per_million: f64,
    /// How often it occurs in the other part.
    pub against_count: u64,
    /// For each million words of the other part.
    pub against_per_million: f64,
    /// How sure the difference is.
    pub log_likelihood: f64,
    /// How great it is: 1 for twice the rate, 2 for four times.
    pub log_ratio: f64,
}

/// Two parts of a corpus compared, from [`Search::keywords`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Contrast {
    /// The surest first. There is none if either part has no words.
    pub keywords: Vec<Keyword>,
    /// How many there are in all.
    pub total: usize,
    /// The number of words in the first part.
    pub words: u64,
    /// That in the other part, without those that it shares with the first.
    pub against_words: u64,
    /// How many it shares.
    pub shared_words: u64,
}

impl<'i> Search<'i> {
    /// The `most` surest of the words that occur `least` times or more in its documents and scopes,
    /// and at a higher rate than in those of `against`. Text that is in both counts only for this search.
    ///
    /// `is_listed` is asked about words as [`Search::fold`] gives them, and changes no figure.
    pub fn keywords(
        &self,
        against: &Search<'i>,
        least: u64,
        most: usize,
        is_listed: impl Fn(&str) -> bool,
    ) -> Result<Contrast> {
        let own_text = |document: Document<'i>| self.text_in(document);
        let other_text = |document| without(&against.text_in(document), &own_text(document));
        let spellings = self.spellings(&EVERY_WORD, own_text);
        let others = self.spellings(&EVERY_WORD, other_text);
        let (words, against_words) = (spellings.values().sum(), others.values().sum());
        let shared_words = self.words_shared_with(against);
        let mut contrast =
            Contrast { keywords: Vec::new(), total: 0, words, against_words, shared_words };
        if words == 0 || against_words == 0 {
            return Ok(contrast);
        }

        let folding = &self.pattern.folding;
        let mut counts: HashMap<Word, (u64, u64)> = HashMap::default();
        for (word, count) in self.by_folded_form(&spellings) {
            stop::step();
            if count >= least && is_listed(word.as_ref()) {
                counts.insert(word, (count, 0));
            }
        }
        for (spelling, count) in &others {
            stop::step();
            if let Some((_, against_count)) = counts.get_mut(&spelling.folded(folding)) {
                *against_count += count;
            }
        }
        let mut best = Vec::new();
        for (word, (count, against_count)) in counts {
            stop::step();
            let keyword = contrast.score(count, against_count);
            if keyword.per_million > keyword.against_per_million {
                best.push((word, keyword));
            }
        }
        contrast.total = best.len();
        keep_first(&mut best, most, |(one_word, one), (other_word, other)| {
            (other.log_likelihood.total_cmp(&one.log_likelihood))
                .then_with(|| one_word.as_ref().cmp(other_word.as_ref()))
        });

        // Only the words that are listed need their spellings put together.
        let listed = HashSet::from_iter(best.iter().map(|(word, _)| word.clone()));
        let mut spellings = Tally(spellings);
        spellings.0.retain(|spelling, _| listed.contains(&spelling.folded(folding)));
        let mut forms = HashMap::from_iter(spellings.folded(folding));
        for (word, keyword) in best {
            let word = forms.remove(word.as_ref()).map(|form| form.form).unwrap_or_default();
            contrast.keywords.push(Keyword { word, ..keyword });
        }
        Ok(contrast)
    }

    fn words_shared_with(&self, other: &Search<'i>) -> u64 {
        let mut shared = 0;
        for document in self.index.documents().take_while(|_| !self.is_interrupted()) {
            if self.covers(document.place) && other.covers(document.place) {
                let own = self.text_in(document);
                shared += count(document, without(&own, &without(&own, &other.text_in(document))));
            }
        }
        shared
    }
}

impl Contrast {
    /// The figures of a word that has yet to be spelled.
    fn score(&self, count: u64, against_count: u64) -> Keyword {
        let [own, other, words, against_words] =
            [count, against_count, self.words, self.against_words].map(|number| number as f64);
        Keyword {
            word: String::new(),
            count,
            per_million: per_million(count, self.words),
            against_count,
            against_per_million: per_million(against_count, self.against_words),
            log_likelihood: log_likelihood(own, words, own + other, words + against_words),
            log_ratio: (own / words * against_words / other.max(INSTEAD_OF_ZERO)).log2(),
        }
    }
}
