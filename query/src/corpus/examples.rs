//! Searches to offer a newcomer, whatever the corpus's language.
//!
//! A fixed example finds nothing in most corpora. So the words come from a passage in the middle of
//! the corpus, away from any front matter, and each example is counted before it is offered. If
//! `lantern` is the most frequent long word there, the examples include `lantern`, `lant*` and `ante`.

use std::ops::Range;

use serde::Serialize;
use tequyla_index::Document;

use super::handle::Corpus;
use crate::prepared::Matching;

/// A word is picked from so many of the text, or of the asides.
const WORDS_READ: usize = 400;
const ASIDE_WORDS_READ: usize = 200;
/// So many words, or phrases, are counted to find the most frequent.
const CANDIDATES: usize = 24;
/// A shorter word is likely to be an article or a pronoun.
const MIN_LETTERS: usize = 6;
/// In a script without spaces, a word can be a whole sentence.
const MAX_LETTERS: usize = 20;
/// The length of each word of a phrase.
const PHRASE_LETTERS: Range<usize> = 4..MAX_LETTERS;
/// Which letters of the word make the other examples.
const BEGINNING: Range<usize> = 0..4;
const MIDDLE: Range<usize> = 1..5;
const MIDDLE_OF_SHORT_WORD: Range<usize> = 0..2;

/// A search that finds something.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Example {
    /// What it shows, such as "A phrase".
    pub label: &'static str,
    /// The pattern.
    pub q: String,
    /// Whether it is for whole words.
    pub word: bool,
    /// The element that it is kept to.
    #[serde(rename = "in")]
    pub inside: Option<String>,
    /// The number of its matches.
    pub total: u64,
}

/// `aside` names an element, such as a note, to which one example is kept.
pub(super) fn examples(
    corpus: &Corpus,
    documents: &[Document],
    aside: Option<&str>,
) -> Vec<Example> {
    let (earlier, later) = documents.split_at(documents.len() / 2);
    let Some(document) = later.iter().chain(earlier).find(|document| document.word_count() > 0)
    else {
        return Vec::new();
    };
    let passages = Vec::from_iter(document.root().normalised());
    let passages: &[&str] =
        &Vec::from_iter(passages[passages.len() / 2..].iter().map(AsRef::as_ref));

    let words = passages.iter().flat_map(|passage| passage.split(' ')).take(WORDS_READ);
    let word = telling_word(corpus, words).unwrap_or_default();
    let letters: Vec<char> = word.chars().take(MAX_LETTERS).collect();
    let word = (!letters.is_empty()).then(|| String::from_iter(&letters));
    let beginning = letters.get(BEGINNING).map(|start| String::from_iter(start) + "*");
    let middle = letters.get(MIDDLE).or(letters.get(MIDDLE_OF_SHORT_WORD)).map(String::from_iter);
    let in_aside = aside.and_then(|name| word_inside(corpus, documents, name));

    let candidates = [
        ("A word", word, true, None),
        ("A phrase", frequent_phrase(corpus, passages), true, None),
        ("Words that begin alike", beginning, true, None),
        ("Letters within words", middle, false, None),
        ("Only inside an element", in_aside, true, aside),
    ];
    let mut examples = Vec::new();
    for (label, pattern, word, inside) in candidates {
        let Some(q) = pattern else { continue };
        let total = count(corpus, &q, word, inside);
        if total > 0 {
            examples.push(Example { label, q, word, inside: inside.map(str::to_owned), total });
        }
    }
    examples
}

/// The most frequent of the longer words, which is likely to mean something; or else the first.
fn telling_word<'a>(corpus: &Corpus, words: impl Iterator<Item = &'a str>) -> Option<String> {
    let words: Vec<&str> = words.collect();
    let long = words.iter().filter(|word| word.chars().count() >= MIN_LETTERS).take(CANDIDATES);
    let best = long.max_by_key(|word| count(corpus, word, true, None));
    best.or(words.first()).map(|word| word.to_lowercase())
}

fn word_inside(corpus: &Corpus, documents: &[Document], element: &str) -> Option<String> {
    let name = corpus.index.name(element);
    let elements = documents.iter().flat_map(|document| document.elements_named(&name));
    let texts =
        Vec::from_iter(elements.flat_map(|element| element.normalised()).take(ASIDE_WORDS_READ));
    telling_word(corpus, texts.iter().flat_map(|text| text.split(' ')).take(ASIDE_WORDS_READ))
}

fn frequent_phrase(corpus: &Corpus, passages: &[&str]) -> Option<String> {
    let fits = |word: &str| PHRASE_LETTERS.contains(&word.chars().count());
    let pairs = passages.iter().flat_map(|text| text.split(' ').zip(text.split(' ').skip(1)));
    let candidates = pairs.filter(|(one, next)| fits(one) && fits(next)).take(CANDIDATES);
    let phrases = candidates.map(|(one, next)| format!("{one} {next}").to_lowercase());
    phrases.max_by_key(|phrase| count(corpus, phrase, true, None))
}

/// Zero if the search fails, so that it is not offered.
fn count(corpus: &Corpus, pattern: &str, word: bool, inside: Option<&str>) -> u64 {
    let inside = inside.into_iter().map(str::to_owned).collect();
    corpus.count_pattern(pattern, &Matching { word, inside, ..Matching::default() }).unwrap_or(0)
}
