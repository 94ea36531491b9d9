//! Decides whether a hyphen at the end of a line divides one word or stands between two.
//!
//! | the lines end and start | read as | because |
//! | --- | --- | --- |
//! | `Gele-` `genheit` | `Gelegenheit` | nothing speaks against it |
//! | `Nord-` `Amerika` | two words | a capital follows |
//! | `Haus-` `und Hoftür` | two words | a conjunction follows |
//! | `well-` `known` | two words | the document has `well-known` within a line, and never `wellknown` |
//!
//! `¬` and the soft hyphen are written for nothing else, so they always join.

use std::cell::OnceCell;
use std::ops::Range;

use foldhash::HashSet;

use super::contexts::{Break, Context, HYPHENS, SOFT_HYPHEN};
use crate::offset::{ContentOffset, Span};
use crate::profile::HyphenRules;
use crate::text::Piece;
use crate::text::chars::{is_letter, is_word_character};
use crate::xml::Tree;

const ALWAYS_JOINING: [char; 2] = ['¬', SOFT_HYPHEN];
/// No part of a word is longer, and a run of letters that is need not be read to its end.
const MAX_PART: usize = 100;
/// Stands in the evidence for a line end after a hyphen.
const UNDECIDED: char = '\0';
const CONTEXT_START: char = '\n';

pub(super) struct Hyphens<'a> {
    tree: &'a Tree,
    rules: &'a HyphenRules,
    /// The document's pieces before any was joined, each after what divides it from the last. There
    /// is none if no line ends in a hyphen.
    unjoined: Vec<(Option<char>, Range<ContentOffset>)>,
    /// In small letters: `well-known`, wherever that stands within a line.
    compounds: OnceCell<HashSet<String>>,
    /// In small letters.
    words: OnceCell<HashSet<String>>,
}

/// The text around one hyphen at a line's end.
struct Cut {
    first: String,
    hyphen: char,
    second: String,
    /// White space follows the second part, as it does a conjunction.
    is_spaced: bool,
}

impl<'a> Hyphens<'a> {
    /// `contexts` are the whole document's, not yet joined.
    pub fn new(tree: &'a Tree, rules: &'a HyphenRules, contexts: &[Context]) -> Self {
        let has_breaks = contexts.iter().any(|context| !context.breaks.is_empty());
        let unjoined = if has_breaks {
            contexts.iter().flat_map(divided_pieces).collect()
        } else {
            Vec::new()
        };
        Hyphens { tree, rules, unjoined, compounds: OnceCell::new(), words: OnceCell::new() }
    }

    /// Takes out the hyphens that divide a word, with the white space after them.
    pub fn join(&self, context: &mut Context) {
        if !self.rules.is_on() {
            // A `join` element then joins for good: the two parts cannot be found apart.
            return context.pieces.iter_mut().for_each(|piece| piece.hyphenated = false);
        }
        let mut joining = std::mem::take(&mut context.breaks);
        joining.retain(|at| self.joins(&context.pieces, at));
        if joining.is_empty() {
            return;
        }
        for at in joining {
            close_up(&self.tree.content, &mut context.pieces, at.pieces_before);
        }
        context.pieces.retain(|piece| piece.spaced || !piece.content.is_empty());
    }

    fn joins(&self, pieces: &[Piece], at: &Break) -> bool {
        let Some(cut) = Cut::at(&self.tree.content, pieces, at.pieces_before) else { return false };
        if ALWAYS_JOINING.contains(&cut.hyphen) {
            return true;
        }
        if !cut.second.starts_with(|c: char| is_letter(c) && !c.is_uppercase()) {
            return false;
        }
        let (first, second) = (cut.first.to_lowercase(), cut.second.to_lowercase());
        let may_be_two = (cut.is_spaced
            && self.rules.is_conjunction(&second, self.language_of(at.element)))
            || self.compounds().contains(&format!("{first}-{second}"));
        // The `or` of `hon-` `or` is no conjunction where the document has `honor`.
        !may_be_two || self.words().contains(&format!("{first}{second}"))
    }

    fn language_of(&self, element: u32) -> &str {
        self.tree
            .ancestors(element)
            .find_map(|above| self.tree.attribute(above, "lang"))
            .unwrap_or_default()
    }

    /// Hands over the text of the contexts, one to a line, some at a time.
    fn read_evidence(&self, mut read: impl FnMut(&str)) {
        const AT_ONCE: usize = 4 << 20;
        let mut evidence = String::new();
        for (before, piece) in &self.unjoined {
            if *before == Some(CONTEXT_START) && evidence.len() > AT_ONCE {
                read(&evidence);
                evidence.clear();
            }
            evidence.extend(*before);
            evidence.push_str(&self.tree.content[piece.indexes()]);
        }
        read(&evidence);
    }

    fn compounds(&self) -> &HashSet<String> {
        self.compounds.get_or_init(|| {
            let mut compounds = HashSet::default();
            self.read_evidence(|evidence| {
                for hyphen in HYPHENS {
                    for (at, _) in evidence.match_indices(hyphen) {
                        let (before, after) =
                            (&evidence[..at], &evidence[at + hyphen.len_utf8()..]);
                        let first = &before[before.trim_end_matches(is_word_character).len()..];
                        let second = &after
                            [..after.len() - after.trim_start_matches(is_word_character).len()];
                        if !first.is_empty() && !second.is_empty() {
                            compounds.insert(format!("{first}-{second}").to_lowercase());
                        }
                    }
                }
            });
            compounds
        })
    }

    fn words(&self) -> &HashSet<String> {
        self.words.get_or_init(|| {
            let mut words = HashSet::default();
            self.read_evidence(|evidence| {
                let spellings: HashSet<&str> = evidence.split(|c| !is_word_character(c)).collect();
                words.extend(spellings.into_iter().map(str::to_lowercase));
            });
            words
        })
    }
}

fn divided_pieces(context: &Context) -> impl Iterator<Item = (Option<char>, Range<ContentOffset>)> {
    let mut breaks = context.breaks.iter().peekable();
    context.pieces.iter().enumerate().map(move |(place, piece)| {
        let is_break = breaks.next_if(|at| at.pieces_before == place).is_some();
        let before = match place {
            0 => Some(CONTEXT_START),
            _ if is_break => Some(UNDECIDED),
            _ => piece.spaced.then_some(' '),
        };
        (before, piece.content.clone())
    })
}

impl Cut {
    /// `None` if no letter stands before the hyphen, or nothing after it.
    fn at(content: &str, pieces: &[Piece], pieces_before: usize) -> Option<Cut> {
        let characters = |piece: &Piece| {
            piece.spaced.then_some(' ').into_iter().chain(content[piece.content.indexes()].chars())
        };
        let (before, after) = pieces.split_at_checked(pieces_before)?;
        // A hyphen that is tagged as a token of its own still belongs to the word before it.
        let is_lone_hyphen = |piece: &Piece| content[piece.content.indexes()].starts_with(HYPHENS);
        let mut backwards = before.iter().rev().flat_map(|piece| {
            characters(&Piece::new(piece.content.clone(), piece.spaced && !is_lone_hyphen(piece)))
                .rev()
        });
        let hyphen = backwards.find(|c| !c.is_whitespace())?;
        let mut first =
            Vec::from_iter(backwards.take(MAX_PART).take_while(|&c| is_word_character(c)));
        first.first().filter(|&&last| is_letter(last))?;
        first.reverse();

        let mut forwards =
            after.iter().flat_map(characters).skip_while(|c| c.is_whitespace()).peekable();
        forwards.peek()?;
        let mut second = String::new();
        while let Some(c) = forwards.next_if(|&c| is_word_character(c) && second.len() < MAX_PART) {
            second.push(c);
        }
        // An abbreviated conjunction ends in a full stop.
        forwards.next_if_eq(&'.');
        let is_spaced = forwards.next().is_some_and(char::is_whitespace)
            && forwards.any(|c| !c.is_whitespace());
        Some(Cut { first: first.into_iter().collect(), hyphen, second, is_spaced })
    }
}

/// Empties what lies from the hyphen before a break to the text after it.
fn close_up(content: &str, pieces: &mut [Piece], pieces_before: usize) {
    let (before, after) = pieces.split_at_mut(pieces_before);
    for piece in before.iter_mut().rev() {
        let mut kept = content[piece.content.indexes()].trim_end().chars();
        let had_hyphen = kept.next_back().is_some();
        piece.content.end = piece.content.start + kept.as_str().len() as u32;
        piece.spaced &= !piece.content.is_empty();
        if had_hyphen {
            break;
        }
    }
    for piece in after {
        let kept = content[piece.content.indexes()].trim_start();
        piece.content.start = piece.content.end - kept.len() as u32;
        piece.spaced = false;
        if !kept.is_empty() {
            piece.hyphenated = true;
            break;
        }
    }
}
