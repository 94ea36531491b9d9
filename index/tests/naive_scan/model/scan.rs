//! Finds matches by trying the pattern at every position of every context.

use unicode_normalization::char::is_combining_mark;

use super::contexts::{Traced, contexts};
use super::fold::{HALF_RINGS, fold};
use super::normalise::{SEPARATOR, is_han_or_kana, normalise};
use super::pattern::{Pattern, Token};
use crate::case::{Options, Profile};
use crate::source::Source;

/// A document's normalised contexts.
pub struct Text<'a> {
    profile: &'a Profile,
    contexts: Vec<Vec<Numbered>>,
}

/// `first` and `last` are indices into `Source::characters`.
pub struct Match {
    pub first: usize,
    pub last: usize,
    pub word: usize,
}

struct Numbered {
    character: Traced,
    /// `None` for a separator.
    word: Option<usize>,
}

/// One letter of a context as the options have it read.
struct Letter {
    value: char,
    /// The normalised character that it comes from.
    position: usize,
    word: Option<usize>,
}

impl<'a> Text<'a> {
    pub fn new(source: &Source, profile: &'a Profile) -> Self {
        Self::of(&contexts(source, profile), profile)
    }

    /// From contexts that are not yet normalised.
    pub fn of(contexts: &[Vec<Traced>], profile: &'a Profile) -> Self {
        let mut word_count = 0;
        let contexts = contexts
            .iter()
            .map(|context| number_words(normalise(context, profile), &mut word_count))
            .collect();
        Text { profile, contexts }
    }

    /// The matches in the order of their first characters.
    pub fn scan(&self, pattern: &Pattern) -> Vec<Match> {
        let mut matches = Vec::new();
        for context in &self.contexts {
            let letters = self.read(context, pattern.options);
            let mut spans: Vec<_> = (0..letters.len())
                .filter_map(|from| Some((from, shortest_match(pattern, &letters, from)?)))
                .map(|(from, to)| (letters[from].position, letters[to].position))
                .collect();
            // Both letters of ß may start a match, but they are one start position.
            spans.dedup_by_key(|span| span.0);
            matches.extend(spans.into_iter().map(|span| with_marks(context, span, pattern)));
        }
        matches.sort_by_key(|found| found.first);
        matches
    }

    fn read(&self, context: &[Numbered], options: Options) -> Vec<Letter> {
        let mut letters = Vec::new();
        for (position, &Numbered { character, word }) in context.iter().enumerate() {
            let values = fold(character.value, options, self.profile);
            letters.extend(values.into_iter().map(|value| Letter { value, position, word }));
        }
        // A word made only of dropped marks leaves two separators side by side.
        letters.dedup_by(|left, right| left.word.is_none() && right.word.is_none());
        letters
    }
}

fn number_words(context: Vec<Traced>, word_count: &mut usize) -> Vec<Numbered> {
    let mut word_initial = None;
    let number = |character: Traced| {
        let value = character.value;
        if value == SEPARATOR {
            word_initial = None;
            return Numbered { character, word: None };
        }
        let continues = word_initial.is_some_and(|initial| {
            is_combining_mark(value) || !(is_han_or_kana(initial) || is_han_or_kana(value))
        });
        if !continues {
            word_initial = Some(value);
            *word_count += 1;
        }
        Numbered { character, word: Some(*word_count) }
    };
    context.into_iter().map(number).collect()
}

/// The last letter of the shortest match that starts at `from`.
fn shortest_match(pattern: &Pattern, letters: &[Letter], from: usize) -> Option<usize> {
    let word_at = |at: usize| letters.get(at).and_then(|letter| letter.word);
    let starts_word = from == 0 || word_at(from - 1) != word_at(from);
    if word_at(from).is_none() || (pattern.starts_at_edge && !starts_word) {
        return None;
    }
    // Bit n is set if the first n tokens can match the letters so far. Backtracking would be too
    // slow on the long documents.
    let mut prefixes = with_empty_runs(pattern, 1);
    for (at, letter) in letters.iter().enumerate().skip(from) {
        prefixes = with_empty_runs(pattern, advance(pattern, prefixes, letter));
        if prefixes == 0 {
            break;
        }
        let complete = prefixes & (1 << pattern.tokens.len()) != 0;
        // A Han or kana letter is a word by itself, whatever marks follow it.
        let word_so_far = letters[..=at].iter().rev().take_while(|other| other.word == letter.word);
        let is_han = || word_so_far.map(|other| other.value).any(is_han_or_kana);
        let ends_word = || word_at(at + 1) != letter.word || is_han();
        if complete && letter.word.is_some() && (!pattern.ends_at_edge || ends_word()) {
            return Some(at);
        }
    }
    None
}

fn advance(pattern: &Pattern, prefixes: u128, letter: &Letter) -> u128 {
    let word_based = pattern.starts_at_edge && pattern.ends_at_edge;
    let fits_wildcard = !word_based || letter.word.is_some();
    let mut next = 0;
    for (index, &token) in pattern.tokens.iter().enumerate() {
        let prefix = prefixes & (1 << index);
        next |= match token {
            Token::Literal(value) if value == letter.value => prefix << 1,
            Token::AnyOne if fits_wildcard => prefix << 1,
            Token::AnyRun if fits_wildcard => prefix,
            _ => 0,
        };
    }
    next
}

fn with_empty_runs(pattern: &Pattern, mut prefixes: u128) -> u128 {
    for (index, token) in pattern.tokens.iter().enumerate() {
        if matches!(token, Token::AnyRun) {
            prefixes |= (prefixes & (1 << index)) << 1;
        }
    }
    prefixes
}

/// Widens a span to the marks after it and, at a word edge, to the dropped marks before it.
fn with_marks(
    context: &[Numbered],
    (mut from, mut to): (usize, usize),
    pattern: &Pattern,
) -> Match {
    let word = context[from].word;
    while pattern.starts_at_edge && from > 0 && context[from - 1].word == word {
        from -= 1;
    }
    let last_word = context[to].word;
    let is_taken_in = |next: &Numbered| {
        let is_dropped =
            pattern.options.ignore_accents && HALF_RINGS.contains(&next.character.value);
        is_combining_mark(next.character.value)
            || (is_dropped && pattern.ends_at_edge && next.word == last_word)
    };
    while context.get(to + 1).is_some_and(is_taken_in) {
        to += 1;
    }
    Match {
        first: context[from].character.first,
        last: context[to].character.last,
        word: word.expect("no match starts on a separator"),
    }
}
