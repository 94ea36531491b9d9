//! Fuzzy and stemmed words, which expand through the word lists into the forms that the corpus has.

use std::ops::Range;

use foldhash::HashMap;
use tantivy::tokenizer::{Language, RawTokenizer, Stemmer, TextAnalyzer};

use super::shape::{Seam, Shape};
use super::wildcards::{Wildcards, nothing_to_find};
use super::{PatternOptions, PatternPart};
use crate::offset::TextOffset;
use crate::offset::sorted;
use crate::segment::Segment;
use crate::stop;
use crate::text::words::{next_word, previous_word, str_at, words};
use crate::text::{Folding, Letters, Normaliser};
use crate::text_index::{Excerpt, Haystack, Paratext};
use crate::words::{Edits, Prefix, WordTest, walk};
use crate::xml::widen;
use crate::{Error, Result};

const LANGUAGES: [(&str, &str, Language); 18] = [
    ("arabic", "ar", Language::Arabic),
    ("danish", "da", Language::Danish),
    ("dutch", "nl", Language::Dutch),
    ("english", "en", Language::English),
    ("finnish", "fi", Language::Finnish),
    ("french", "fr", Language::French),
    ("german", "de", Language::German),
    ("greek", "el", Language::Greek),
    ("hungarian", "hu", Language::Hungarian),
    ("italian", "it", Language::Italian),
    ("norwegian", "no", Language::Norwegian),
    ("portuguese", "pt", Language::Portuguese),
    ("romanian", "ro", Language::Romanian),
    ("russian", "ru", Language::Russian),
    ("spanish", "es", Language::Spanish),
    ("swedish", "sv", Language::Swedish),
    ("tamil", "ta", Language::Tamil),
    ("turkish", "tr", Language::Turkish),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Likeness {
    Edits(u8),
    Stem(Language),
}

impl Likeness {
    pub fn edits(edits: u32) -> Result<Self> {
        let allowed = u8::try_from(edits).ok().filter(|&edits| edits <= Edits::MOST);
        allowed.map(Likeness::Edits).ok_or_else(|| {
            Error::Pattern(format!("a fuzzy search allows 0 to {} edits, not {edits}", Edits::MOST))
        })
    }

    pub fn stem(language: &str) -> Result<Self> {
        let known = LANGUAGES.iter().find(|(name, code, _)| {
            language.eq_ignore_ascii_case(name) || language.eq_ignore_ascii_case(code)
        });
        known.map(|known| Likeness::Stem(known.2)).ok_or_else(|| {
            Error::Pattern(format!(
                "there is no stemmer for `{language}`; the languages are {}",
                LANGUAGES.map(|known| known.0).join(", ")
            ))
        })
    }
}

#[derive(Debug)]
pub(super) struct Lookalikes {
    likeness: Likeness,
    folding: Folding,
    /// Each word of the pattern, with its folded lookalikes in the corpus and how often they occur.
    words: Vec<(String, HashMap<String, u64>)>,
    /// The lookalikes of the rarest word, from which matches are sought, and that word's place.
    pub anchors: Vec<Wildcards>,
    anchor: usize,
}

impl Lookalikes {
    pub fn new(
        text: &str,
        likeness: Likeness,
        options: PatternOptions,
        letters: &Letters,
        segments: &[Segment],
    ) -> Result<Self> {
        let mut lookalikes = Lookalikes {
            likeness,
            folding: options.folding(letters),
            words: Vec::new(),
            anchors: Vec::new(),
            anchor: 0,
        };
        for word in Normaliser::new(letters).words_of(text) {
            let known = lookalikes
                .words
                .iter()
                .find(|(earlier, _)| *earlier == word)
                .map(|(_, forms)| forms.clone());
            let forms = known.unwrap_or_else(|| lookalikes.expand(&word, letters, segments));
            lookalikes.words.push((word, forms));
        }
        let rarest = lookalikes
            .words
            .iter()
            .enumerate()
            .min_by_key(|(_, (_, forms))| forms.values().sum::<u64>());
        let (anchor, (_, forms)) = rarest.ok_or_else(nothing_to_find)?;
        let whole = |form: &String| {
            Wildcards::new(&[PatternPart::Text(form.clone())], options.word(true), letters).ok()
        };
        (lookalikes.anchors, lookalikes.anchor) =
            (forms.keys().filter_map(whole).collect(), anchor);
        Ok(lookalikes)
    }

    fn expand(&self, word: &str, letters: &Letters, segments: &[Segment]) -> HashMap<String, u64> {
        let mut spellings: HashMap<String, u64> = HashMap::default();
        let texts =
            segments.iter().flat_map(|segment| [&segment.main, &segment.differences.windows]);
        for haystack in texts.map(|text| text.haystack(Paratext::With)) {
            let add =
                |form: &str, count: u64| *spellings.entry(form.to_owned()).or_default() += count;
            match self.likeness {
                Likeness::Edits(most) => walk(
                    haystack,
                    &self.folding,
                    &Edits::new(self.folding.fold_all(word).collect(), most),
                    add,
                ),
                Likeness::Stem(language) => {
                    // The other stemmers keep a word's first letter, accents aside.
                    let blind = Folding::new(false, true, letters);
                    let kept = usize::from(!matches!(language, Language::Arabic | Language::Tamil));
                    walk(haystack, &blind, &Prefix(blind.fold_all(word).take(kept).collect()), add)
                }
            }
        }
        let (mut forms, mut is_like) = (HashMap::default(), self.test_for(word));
        for (spelling, count) in spellings.into_iter().filter(|(spelling, _)| is_like(spelling)) {
            *forms.entry(self.folding.fold_all(&spelling).collect()).or_default() += count;
        }
        forms
    }

    fn test_for<'a>(&'a self, word: &'a str) -> Box<dyn FnMut(&str) -> bool + 'a> {
        let language = match self.likeness {
            Likeness::Edits(most) => {
                let edits = Edits::new(self.folding.fold_all(word).collect(), most);
                return Box::new(move |form| edits.accepts(self.folding.fold_all(form)));
            }
            Likeness::Stem(language) => language,
        };
        let mut stemmer =
            TextAnalyzer::builder(RawTokenizer::default()).filter(Stemmer::new(language)).build();
        let mut stem = move |form: &str| {
            stemmer
                .token_stream(&form.to_lowercase())
                .next()
                .map(|token| token.text.clone())
                .unwrap_or_default()
        };
        // A stemmer's rules are written for words with their accents, but the user may have typed none.
        let mut stems = move |form: &str| {
            stop::step();
            let (own, folded) = (stem(form), String::from_iter(self.folding.fold_all(form)));
            let of_folded =
                if folded.eq_ignore_ascii_case(form) { own.clone() } else { stem(&folded) };
            [own, of_folded].map(|stem| String::from_iter(self.folding.fold_all(&stem)))
        };
        let wanted = stems(word);
        let differs_in_case = |(one, other): (char, char)| {
            one != other && one.to_lowercase().eq(other.to_lowercase())
        };
        Box::new(move |form| {
            stems(form).iter().any(|stem| wanted.contains(stem))
                && !(self.folding.case_sensitive
                    && form.chars().zip(word.chars()).any(differs_in_case))
        })
    }

    pub fn shape(&self, case_blind: &Folding) -> Shape {
        let words = Vec::from_iter(
            self.words.iter().map(|(word, _)| String::from_iter(case_blind.fold_all(word))),
        );
        let seams =
            words.windows(2).filter_map(|pair| Seam::new(&pair[0], &pair[1], true)).collect();
        Shape { most_separators: Some(words.len() - 1), seams, has_every_seam: false }
    }

    /// The lookalikes of the pattern's word, unless it has several.
    pub fn only_word(&self) -> Option<impl Iterator<Item = &String>> {
        if let [(_, forms)] = &self.words[..] { Some(forms.keys()) } else { None }
    }

    fn match_at(
        &self,
        text: &[u8],
        start: usize,
        mut is_like: impl FnMut(usize, &str) -> bool,
    ) -> Option<Range<u32>> {
        stop::step();
        let next = |at: usize, place: usize| {
            next_word(text, at)
                .filter(|word| is_like(place, str_at(text, word.clone())))
                .map(|word| word.end)
        };
        Some(start as u32..(0..self.words.len()).try_fold(start, next)? as u32)
    }

    pub fn find(&self, haystack: Haystack) -> Vec<Range<TextOffset>> {
        let stream = &haystack.stream;
        let found =
            self.anchors.iter().flat_map(|form| form.whole().find(haystack).into_spans(stream));
        let anchors = sorted(found.map(|span| span.start).collect(), stream.text_len().0);
        let is_like = |place: usize, word: &str| {
            place == self.anchor
                || self.words[place].1.contains_key(&String::from_iter(self.folding.fold_all(word)))
        };
        let (reach, mut excerpt) =
            ([self.anchor, self.words.len() - 1 - self.anchor], Excerpt::default());
        let found = anchors.into_iter().filter_map(|anchor| {
            let anchor = stream.read_around(&(anchor..anchor), reach, &mut excerpt).start.index();
            let start =
                (0..self.anchor).try_fold(anchor, |at, _| previous_word(&excerpt.bytes, at))?;
            let local = self.match_at(&excerpt.bytes, start, is_like)?;
            Some(excerpt.stored(local.start)..excerpt.stored(local.end))
        });
        found.collect()
    }

    /// The text may have words that the corpus has not, so each is tested.
    pub fn scan(&self, text: &[u8], starts: Range<u32>) -> Vec<Range<u32>> {
        let mut tests: Vec<_> = self.words.iter().map(|(word, _)| self.test_for(word)).collect();
        let mut is_like = |place: usize, word: &str| {
            self.words[place].1.contains_key(&String::from_iter(self.folding.fold_all(word)))
                || tests[place](word)
        };
        words(text, widen(&starts))
            .filter_map(|word| self.match_at(text, word.start, &mut is_like))
            .collect()
    }
}
