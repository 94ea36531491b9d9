//! Rewrites a regular expression for text that has been normalised and folded.
//!
//! That text has only word characters and single spaces. So the automaton is told that a space ends
//! a line, and its line anchors then mark the edges of words.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, Repetition};

use crate::stop;
use crate::text::{Folding, Letters, Normaliser};
use crate::{Error, Result};

/// A class up to this size is folded member by member.
const SMALL_CLASS: u32 = 4096;

pub(super) struct Translator<'f> {
    folding: &'f Folding,
    normaliser: Normaliser,
    /// `\w`, as the parser understands it.
    word_class: ClassUnicode,
    pub finds_letters: bool,
    pub has_lazy_part: bool,
}

fn class_of(members: impl IntoIterator<Item = char>) -> ClassUnicode {
    ClassUnicode::new(members.into_iter().map(|c| ClassUnicodeRange::new(c, c)))
}

fn negated(mut class: ClassUnicode) -> ClassUnicode {
    class.negate();
    class
}

fn members(class: &ClassUnicode) -> Option<impl Iterator<Item = char>> {
    let size: u32 = class.iter().map(|range| range.len() as u32).sum();
    (size <= SMALL_CLASS).then(|| class.iter().flat_map(|range| range.start()..=range.end()))
}

/// Several in a row are one separator, and a context's edges count as one too.
fn separator() -> Hir {
    Hir::alternation(vec![Hir::literal(*b" "), Hir::look(Look::StartLF), Hir::look(Look::End)])
}

impl<'f> Translator<'f> {
    pub fn new(folding: &'f Folding, letters: &Letters) -> Self {
        let word_class = match regex_syntax::parse(r"\w").map(Hir::into_kind) {
            Ok(HirKind::Class(Class::Unicode(class))) => class,
            _ => ClassUnicode::empty(),
        };
        Translator {
            folding,
            normaliser: Normaliser::new(letters),
            word_class,
            finds_letters: false,
            has_lazy_part: false,
        }
    }

    pub fn translate(&mut self, hir: &Hir) -> Result<Hir> {
        Ok(match hir.kind() {
            HirKind::Empty => Hir::empty(),
            HirKind::Literal(_) => self.sequence(std::slice::from_ref(hir))?,
            HirKind::Concat(parts) => self.sequence(parts)?,
            HirKind::Class(Class::Unicode(class)) => self.class(class),
            HirKind::Class(Class::Bytes(class)) => {
                self.class(&class.to_unicode_class().unwrap_or(ClassUnicode::empty()))
            }
            HirKind::Capture(capture) => self.translate(&capture.sub)?,
            HirKind::Alternation(parts) => Hir::alternation(
                parts.iter().map(|part| self.translate(part)).collect::<Result<_>>()?,
            ),
            HirKind::Repetition(repetition) => {
                self.has_lazy_part |= !repetition.greedy;
                Hir::repetition(Repetition {
                    sub: Box::new(self.translate(&repetition.sub)?),
                    ..*repetition
                })
            }
            HirKind::Look(look) => anchor(*look)?,
        })
    }

    /// Literal text is normalised a whole run at a time, as in any other pattern.
    fn sequence(&mut self, parts: &[Hir]) -> Result<Hir> {
        let (mut all, mut run) = (Vec::new(), String::new());
        for part in parts {
            match self.as_text(part) {
                Some(text) => run.push_str(&text),
                None => {
                    all.push(self.text(&std::mem::take(&mut run)));
                    all.push(self.translate(part)?);
                }
            }
        }
        all.push(self.text(&run));
        Ok(Hir::concat(all))
    }

    /// To ignore case, the parser makes a class of each letter.
    fn as_text(&self, hir: &Hir) -> Option<String> {
        match hir.kind() {
            HirKind::Literal(literal) => Some(String::from_utf8_lossy(&literal.0).into_owned()),
            HirKind::Class(Class::Unicode(class)) => {
                let first = class.ranges().first()?.start();
                members(class)?
                    .all(|c| self.folding.fold(c) == self.folding.fold(first))
                    .then(|| first.into())
            }
            _ => None,
        }
    }

    fn folded(&mut self, text: &str) -> String {
        stop::step();
        self.folding.fold_all(&self.normaliser.fragment(text)).collect()
    }

    fn text(&mut self, text: &str) -> Hir {
        let folded = self.folded(text);
        let inner = folded.trim_matches(' ');
        self.finds_letters |= !inner.is_empty();
        let edge = |is_there: bool| if is_there { separator() } else { Hir::empty() };
        Hir::concat(vec![
            edge(folded.starts_with(' ')),
            Hir::literal(inner.as_bytes()),
            edge(folded.ends_with(' ') && !inner.is_empty()),
        ])
    }

    fn class(&mut self, class: &ClassUnicode) -> Hir {
        let others = negated(class.clone());
        if others == self.word_class {
            return separator();
        }
        if let Some(members) = members(class) {
            let spellings: std::collections::BTreeSet<String> =
                members.map(|c| self.folded(&c.to_string())).collect();
            let (letters, longer): (Vec<_>, Vec<_>) =
                spellings.into_iter().partition(|text| text.chars().count() == 1 && text != " ");
            self.finds_letters |= !letters.is_empty();
            let letters = (!letters.is_empty())
                .then(|| Hir::class(Class::Unicode(class_of(letters.concat().chars()))));
            return Hir::alternation(
                letters.into_iter().chain(longer.iter().map(|text| self.text(text))).collect(),
            );
        }
        self.finds_letters = true;
        let excluded = match members(&others) {
            _ if *class == self.word_class => vec![' '],
            Some(members) => members
                .flat_map(|c| <[char; 1]>::try_from(&*self.folding.fold(c)).unwrap_or([c]))
                .collect(),
            None => return Hir::class(Class::Unicode(class.clone())),
        };
        Hir::class(Class::Unicode(negated(class_of(excluded))))
    }
}

fn anchor(look: Look) -> Result<Hir> {
    use Look::*;
    Ok(match look {
        Start | StartLF | StartCRLF => Hir::look(Start),
        End | EndLF | EndCRLF => Hir::look(End),
        WordAscii | WordUnicode => Hir::alternation(vec![Hir::look(StartLF), Hir::look(EndLF)]),
        WordStartAscii | WordStartUnicode | WordStartHalfAscii | WordStartHalfUnicode => {
            Hir::look(StartLF)
        }
        WordEndAscii | WordEndUnicode | WordEndHalfAscii | WordEndHalfUnicode => Hir::look(EndLF),
        WordAsciiNegate | WordUnicodeNegate => {
            return Err(Error::Pattern(r"`\B` is not supported; `\b`, `\<`, `\>`, `^` and `$` are, and `\w` stands for a further letter".to_owned()));
        }
    })
}

/// The most separators that a match can hold; `None` if there is no bound.
pub(super) fn most_separators(hir: &Hir) -> Option<usize> {
    match hir.kind() {
        HirKind::Literal(literal) => Some(literal.0.iter().filter(|&&byte| byte == b' ').count()),
        HirKind::Class(Class::Unicode(class)) => {
            Some(class.iter().any(|range| (range.start()..=range.end()).contains(&' ')).into())
        }
        HirKind::Class(Class::Bytes(_)) => Some(1),
        HirKind::Concat(parts) => {
            parts.iter().try_fold(0, |sum: usize, part| sum.checked_add(most_separators(part)?))
        }
        HirKind::Alternation(parts) => {
            parts.iter().try_fold(0, |most: usize, part| Some(most.max(most_separators(part)?)))
        }
        HirKind::Repetition(repetition) => match most_separators(&repetition.sub)? {
            0 => Some(0),
            each => each.checked_mul(repetition.max? as usize),
        },
        HirKind::Capture(capture) => most_separators(&capture.sub),
        HirKind::Empty | HirKind::Look(_) => Some(0),
    }
}
