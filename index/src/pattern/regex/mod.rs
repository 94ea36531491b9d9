//! Regular expressions. The suffix arrays find the text that every match must hold, and an automaton
//! reads the words around it; where there is no such text, it reads everything. An expression that
//! stays within one form is run on the lexicon alone.

mod run;
mod translate;

use std::ops::Range;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use regex_automata::MatchKind;
use regex_automata::dfa::{StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::look::LookMatcher;
use regex_syntax::hir::literal::Extractor;
use regex_syntax::hir::{Hir, HirKind, Look};

use super::PatternOptions;
use super::found::Found;
use super::fragment::Edge;
use super::lookup::{Candidates, Literal, look_up};
use super::shape::{Seam, Shape};
use super::surroundings::{is_dense, scan_all, scan_around};
use super::wildcards::nothing_to_find;
use crate::offset::sorted;
use crate::text_index::{Excerpt, Haystack};

use crate::stop;
use crate::text::{Folding, Letters, SEPARATOR, TERMINATOR};
use crate::xml::widen;
use crate::{Error, Result};
use run::Run;
use translate::{Translator, most_separators};

const MAX_AUTOMATON_BYTES: usize = 16 << 20;
/// An automaton up to this size is built in milliseconds.
const SMALL_AUTOMATON_BYTES: usize = 256 << 10;
/// While a larger one is built, the deadline is looked at this often.
const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// Required text is sought from so many places in the expression.
const MAX_HOLDS: usize = 16;

#[derive(Debug)]
pub(super) struct Regex {
    dfa: dense::DFA<Vec<u32>>,
    folding: Folding,
    case_blind: Folding,
    whole_words: bool,
    most_separators: usize,
    /// It has `^` or `$`, so a match depends on more than its own forms.
    has_context_edge: bool,
    /// Every match holds one literal of each list.
    holds: Vec<Vec<Literal>>,
}

impl Regex {
    pub fn new(text: &str, options: PatternOptions, letters: &Letters) -> Result<Self> {
        let (folding, case_blind) =
            (options.folding(letters), options.case_sensitive(false).folding(letters));
        let parsed = regex_syntax::ParserBuilder::new()
            .case_insensitive(!options.case_sensitive)
            .build()
            .parse(&letters.composed(text));
        let parsed = parsed.map_err(|cause| {
            Error::Pattern(format!("{cause}\nA regular expression may have classes, `|`, groups, `?`, `*`, `+`, `{{m,n}}` and anchors, but no back-references or look-around"))
        })?;
        let mut translator = Translator::new(&folding, letters);
        let mut hir = translator.translate(&parsed)?;
        if !translator.finds_letters {
            return Err(nothing_to_find());
        }
        // A lazy part asks for the first match rather than the longest, so that one must be a whole word.
        let kind = if translator.has_lazy_part { MatchKind::LeftmostFirst } else { MatchKind::All };
        if translator.has_lazy_part && options.word {
            hir = Hir::concat(vec![hir, Hir::look(Look::EndLF)]);
        }
        let too_large = || {
            Error::Pattern(
                "the regular expression is too complex; use smaller counts in `{m,n}`".to_owned(),
            )
        };
        Ok(Regex {
            dfa: automaton(&hir, kind).ok_or_else(too_large)?,
            holds: holds(&hir, options.word, &case_blind),
            most_separators: most_separators(&hir).unwrap_or(usize::MAX),
            has_context_edge: [Look::Start, Look::End]
                .iter()
                .any(|&edge| hir.properties().look_set().contains(edge)),
            whole_words: options.word,
            folding,
            case_blind,
        })
    }

    /// The rarest list of literals, and about how often they occur.
    fn hold(&self, haystack: Haystack) -> Option<(&[Literal], u64)> {
        let estimate = |literal: &Literal| {
            literal.as_pattern(&self.case_blind, |pattern| pattern.estimate(haystack))
        };
        let counted = self.holds.iter().map(|list| (&list[..], list.iter().map(estimate).sum()));
        counted.min_by_key(|&(_, count)| count)
    }

    pub fn shape(&self) -> Shape {
        let mut seams = Vec::new();
        for literal in self.holds.iter().flatten() {
            let text = String::from_iter(&literal.folded);
            let words = Vec::from_iter(text.split(SEPARATOR as char));
            seams.extend(words.windows(2).filter_map(|pair| Seam::new(pair[0], pair[1], true)));
        }
        let most_separators = Some(self.most_separators).filter(|&most| most < usize::MAX);
        Shape { most_separators, seams, has_every_seam: false }
    }

    pub fn estimate(&self, haystack: Haystack) -> u64 {
        self.hold(haystack).map_or(haystack.stream.text_len().0.into(), |(_, count)| count)
    }

    /// `None` unless the lexicon alone decides it.
    pub fn matches_in_lexicon(&self, haystack: Haystack) -> Option<Vec<Range<u32>>> {
        if self.most_separators > 0 || self.has_context_edge {
            return None;
        }
        let (suffixes, lexicon) = (&haystack.letter_suffixes, haystack.lexicon());
        let spellings = suffixes.spellings(&self.case_blind);
        let looked_up = self.holds.iter().map(|literals| {
            Vec::from_iter(literals.iter().map(|literal| look_up(suffixes, &spellings, literal)))
        });
        let forms = match looked_up.min_by_key(|all| all.iter().map(Candidates::len).sum::<u64>()) {
            None => lexicon.forms().collect(),
            Some(all) => {
                let offsets =
                    all.iter().flat_map(Candidates::all).flat_map(|it| suffixes.offsets(it));
                sorted(offsets.map(|at| lexicon.form_at(at)).collect(), lexicon.forms().end)
            }
        };
        let mut run = Run::new(self);
        forms.into_iter().for_each(|form| run.read(&lexicon.text, widen(&lexicon.place(form))));
        Some(run.found)
    }

    pub fn find(&self, haystack: Haystack) -> Found {
        if let Some(matches) = self.matches_in_lexicon(haystack) {
            return Found::of_lexicon(haystack, &matches);
        }
        let mut run = Run::new(self);
        let scan = |excerpt: &Excerpt| {
            run.read(&excerpt.bytes, widen(&excerpt.inner()));
            std::mem::take(&mut run.found)
        };
        let hold = self.hold(haystack).filter(|(_, count)| !is_dense(haystack, *count));
        let Some((literals, _)) = hold else { return Found::Spans(scan_all(haystack, scan)) };
        let slots =
            |literal: &Literal| literal.as_pattern(&self.case_blind, |it| it.slots(haystack));
        let anchors = literals.iter().flat_map(slots).collect();
        Found::Spans(scan_around(haystack, anchors, self.most_separators, &self.folding, scan))
    }

    /// The text that a match can cover if it touches `range`.
    fn around(&self, text: &[u8], range: Range<usize>) -> Range<usize> {
        let reach = |bytes: &mut dyn Iterator<Item = &u8>| {
            let mut separators = 0;
            let in_reach = bytes.take_while(|&&byte| {
                // Those of a word that is only disregarded accents do not count, so allow for some.
                separators += usize::from(byte == SEPARATOR);
                byte != TERMINATOR
                    && separators
                        <= self
                            .most_separators
                            .saturating_mul(1 + usize::from(self.folding.ignore_accents))
            });
            in_reach.count()
        };
        range.start - reach(&mut text[..range.start].iter().rev())
            ..range.end + reach(&mut text[range.end..].iter())
    }

    pub fn scan(&self, text: &[u8], starts: Range<u32>) -> Vec<Range<u32>> {
        let mut run = Run::new(self);
        if text.get(widen(&starts)).is_some() {
            run.read(text, self.around(text, widen(&starts)));
        }
        run.found.retain(|span| starts.contains(&span.start));
        run.found
    }
}

fn automaton(hir: &Hir, kind: MatchKind) -> Option<dense::DFA<Vec<u32>>> {
    let (mut words_as_lines, limit) = (LookMatcher::new(), Some(MAX_AUTOMATON_BYTES));
    words_as_lines.set_line_terminator(SEPARATOR);
    let config = thompson::Config::new()
        .look_matcher(words_as_lines)
        .which_captures(WhichCaptures::None)
        .nfa_size_limit(limit);
    let nfa = thompson::Compiler::new().configure(config).build_from_hir(hir).ok()?;
    let build = move |bytes: usize| {
        let config = dense::Config::new()
            .match_kind(kind)
            .start_kind(StartKind::Anchored)
            .dfa_size_limit(Some(bytes))
            .determinize_size_limit(Some(bytes));
        dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()
    };
    build(SMALL_AUTOMATON_BYTES).or_else(|| aside(move || build(MAX_AUTOMATON_BYTES)))
}

/// Runs bounded work that cannot poll on a thread of its own, which is left to finish alone if the deadline passes.
fn aside<T: Send + 'static>(work: impl Fn() -> T + Clone + Send + 'static) -> T {
    stop::poll();
    let ((answer, answered), copy) = (channel(), work.clone());
    let _detached = std::thread::Builder::new().spawn(move || drop(answer.send(copy())));
    loop {
        match answered.recv_timeout(POLL_INTERVAL) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Timeout) => stop::poll(),
            // The system gave no thread.
            Err(RecvTimeoutError::Disconnected) => return work(),
        }
    }
}

/// For each part of the expression, the texts with which the rest must start, where they are few.
fn holds(hir: &Hir, whole_words: bool, case_blind: &Folding) -> Vec<Vec<Literal>> {
    let parts = if let HirKind::Concat(parts) = hir.kind() {
        &parts[..]
    } else {
        std::slice::from_ref(hir)
    };
    let hold = |first: usize| {
        let starts =
            Extractor::new().limit_class(32).extract(&Hir::concat(parts[first..].to_vec()));
        let literal = |start: &regex_syntax::hir::literal::Literal| {
            let text = start.as_bytes().utf8_chunks().next()?.valid();
            // The extractor joins the two spellings of a separator, which the text never has side by side.
            let words = text.trim_start_matches(' ').split("  ").next()?.trim_end_matches(' ');
            let start_edge = text.starts_with(' ') || (first == 0 && whole_words);
            (!words.is_empty()).then(|| Literal {
                folded: case_blind.fold_all(words).collect(),
                start: Edge::word_if(start_edge),
                end: Edge::Open,
            })
        };
        starts.literals()?.iter().map(literal).collect::<Option<Vec<_>>>()
    };
    (0..parts.len().min(MAX_HOLDS)).filter_map(hold).collect()
}
