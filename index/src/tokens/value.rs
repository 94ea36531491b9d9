//! The value in a condition: a regular expression for a whole attribute.

use std::borrow::Cow;
use std::ops::Range;

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::literal::{ExtractKind, Extractor};
use regex_syntax::hir::{Hir, HirKind};
use unicode_normalization::UnicodeNormalization;

use super::syntax::Flags;
use crate::stop;
use crate::store::{gallop, partition_point};
use crate::text::chars::{fold_case, is_mark};
use crate::text::is_accent;

const MAX_AUTOMATON_BYTES: usize = 16 << 20;

#[derive(Debug)]
pub(super) struct Value {
    pub written: String,
    kind: Kind,
}

#[derive(Debug)]
enum Kind {
    /// Each in NFC, and then in NFD if that differs, since attributes are stored as they are written.
    OneOf(Vec<String>),
    Automaton {
        dfa: Box<dense::DFA<Vec<u32>>>,
        start: StateID,
        ignores_accents: bool,
        /// Every match ends with this. It is ASCII, and may be empty.
        ending: Vec<u8>,
    },
}

fn without_accents(text: &str) -> String {
    text.nfd().filter(|&c| !(is_mark(c) && is_accent(c))).nfc().collect()
}

impl Flags {
    /// What is the same for two values that the flags do not tell apart.
    pub fn folded(self, text: &str) -> Cow<'_, str> {
        let text = if self.ignore_accents { without_accents(text).into() } else { Cow::from(text) };
        if self.ignore_case { text.chars().map(fold_case).collect() } else { text }
    }
}

/// The texts of an expression that is nothing but a choice of them.
fn literals(hir: &Hir) -> Option<Vec<String>> {
    match hir.kind() {
        HirKind::Empty => Some(vec![String::new()]),
        HirKind::Literal(literal) => Some(vec![String::from_utf8(literal.0.to_vec()).ok()?]),
        HirKind::Alternation(parts) => {
            Some(parts.iter().map(literals).collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}

/// Only the end of a text in ASCII is sure to stay as it is when the text is normalised.
#[inline]
fn ends_otherwise(text: &[u8], ending: &[u8]) -> bool {
    let mut pairs = text.iter().rev().zip(ending.iter().rev());
    pairs.find(|(own, wanted)| own != wanted).is_some_and(|(own, _)| own.is_ascii())
}

impl Value {
    /// Fails with the cause.
    pub fn new(written: &str, flags: Flags) -> Result<Self, String> {
        let text =
            if flags.ignore_accents { without_accents(written) } else { written.nfc().collect() };
        let text = if flags.literal { regex_syntax::escape(&text) } else { text };
        let mut parser = regex_syntax::ParserBuilder::new();
        let hir =
            parser.case_insensitive(flags.ignore_case).build().parse(&text).map_err(|cause| {
                let cause = cause.to_string();
                let cause = cause.lines().last().unwrap_or_default().trim_start_matches("error: ");
                format!(
                    "\"{written}\" is no regular expression ({cause}); add %l to take it as it is"
                )
            })?;
        let kind = match literals(&hir).filter(|_| !flags.ignore_accents) {
            Some(mut texts) => {
                texts.extend(Vec::from_iter(texts.iter().map(|text| text.nfd().collect())));
                texts.sort_unstable();
                texts.dedup();
                Kind::OneOf(texts)
            }
            None => Self::automaton(&hir, flags.ignore_accents).ok_or_else(|| {
                format!("\"{written}\" is too complex a regular expression, or has `\\b`, which a whole value does not need")
            })?,
        };
        Ok(Value { written: written.to_owned(), kind })
    }

    fn automaton(hir: &Hir, ignores_accents: bool) -> Option<Kind> {
        stop::poll();
        let limit = Some(MAX_AUTOMATON_BYTES);
        let config =
            thompson::Config::new().which_captures(WhichCaptures::None).nfa_size_limit(limit);
        let nfa = thompson::Compiler::new().configure(config).build_from_hir(hir).ok()?;
        let config = dense::Config::new()
            .match_kind(MatchKind::All)
            .start_kind(StartKind::Anchored)
            .accelerate(false)
            .dfa_size_limit(limit)
            .determinize_size_limit(limit);
        let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;
        let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).ok()?;
        let endings = Extractor::new().kind(ExtractKind::Suffix).extract(hir);
        // Where the start is fixed too, it is better to see that fail, and pass over a whole run.
        let starts = Extractor::new().extract(hir);
        let is_open = starts.longest_common_prefix().is_none_or(<[u8]>::is_empty);
        let ending = endings
            .longest_common_suffix()
            .filter(|it| is_open && it.is_ascii())
            .unwrap_or_default()
            .to_vec();
        Some(Kind::Automaton { dfa: Box::new(dfa), start, ignores_accents, ending })
    }

    /// If it is nothing but a choice of texts.
    pub fn literals(&self) -> Option<&[String]> {
        if let Kind::OneOf(texts) = &self.kind { Some(texts) } else { None }
    }

    pub fn matches(&self, text: &[u8]) -> bool {
        self.read(text) == Ok(true)
    }

    /// Whether a text matches; or after how many of its bytes no text can.
    #[inline]
    fn read(&self, text: &[u8]) -> Result<bool, usize> {
        let (dfa, mut state, ignores_accents) = match &self.kind {
            Kind::OneOf(texts) => return Ok(texts.iter().any(|own| own.as_bytes() == text)),
            Kind::Automaton { ending, .. } if ends_otherwise(text, ending) => return Ok(false),
            Kind::Automaton { dfa, start, ignores_accents, .. } => (dfa, *start, *ignores_accents),
        };
        let ends_in_match = |state| dfa.is_match_state(dfa.next_eoi_state(state));
        if !text.is_ascii() {
            let text = String::from_utf8_lossy(text);
            let text: String =
                if ignores_accents { without_accents(&text) } else { text.nfc().collect() };
            return Ok(ends_in_match(
                text.bytes().fold(state, |state, byte| dfa.next_state(state, byte)),
            ));
        }
        for (read, &byte) in text.iter().enumerate() {
            state = dfa.next_state(state, byte);
            if dfa.is_dead_state(state) {
                return Err(read + 1);
            }
        }
        Ok(ends_in_match(state))
    }

    /// The places of the matches in a list of texts in byte order. It passes over whole runs that start wrongly.
    pub fn matches_in_sorted<'a>(
        &'a self,
        mut places: Range<u32>,
        text_at: impl Fn(u32) -> &'a [u8] + 'a,
    ) -> Box<dyn Iterator<Item = u32> + 'a> {
        if let Kind::OneOf(texts) = &self.kind {
            return Box::new(texts.iter().filter_map(move |text| {
                let place =
                    partition_point(places.clone(), |place| text_at(place) < text.as_bytes());
                (place < places.end && text_at(place) == text.as_bytes()).then_some(place)
            }));
        }
        Box::new(std::iter::from_fn(move || {
            while let Some(place) = places.next() {
                stop::step();
                let text = text_at(place);
                match self.read(text) {
                    Ok(true) => return Some(place),
                    Ok(false) => {}
                    // A text that goes on beyond ASCII may have an accent on the letter that failed.
                    Err(read) => {
                        let fails_too = |later: &[u8]| {
                            later.starts_with(&text[..read])
                                && later.get(read).is_none_or(u8::is_ascii)
                        };
                        places.start = gallop(places.clone(), |later| fails_too(text_at(later)));
                    }
                }
            }
            None
        }))
    }
}
