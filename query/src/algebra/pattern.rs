//! The patterns of textual operators.

use std::cell::OnceCell;
use std::rc::Rc;

use tequyla_index::{Index, PatternOptions, PatternPart, Search};

use super::{Expr, Part};
use crate::syntax::ast::Manner;

#[derive(Debug, Clone)]
pub(crate) struct Pattern<'i> {
    pub manner: Manner,
    pub parts: Vec<Part<Expr<'i>>>,
    /// Present unless a part is computed.
    pub fixed: Option<Rc<Sought<'i>>>,
}

/// A pattern whose text is known, made ready for the index.
#[derive(Debug)]
pub(crate) struct Sought<'i> {
    pub search: Search<'i>,
    /// As a query would write it.
    pub label: String,
    estimate: OnceCell<u64>,
}

impl<'i> Sought<'i> {
    pub fn new(
        index: &'i Index,
        manner: &Manner,
        mut parts: Vec<PatternPart>,
    ) -> tequyla_index::Result<Self> {
        let label = manner.write(parts.iter().map(|part| match part {
            PatternPart::Text(text) => quote(text),
            PatternPart::One => "?".to_owned(),
            _ => "*".to_owned(),
        }));
        let word = manner.start_edge && manner.end_edge;
        // A separator at one end stands for a word edge there.
        if manner.start_edge && !word {
            parts.insert(0, PatternPart::Text(" ".to_owned()));
        } else if manner.end_edge && !word {
            parts.push(PatternPart::Text(" ".to_owned()));
        }
        let options = PatternOptions::default()
            .word(word)
            .case_sensitive(manner.case_sensitive)
            .ignore_accents(manner.ignore_accents);
        let search = Search::new(index, &tequyla_index::Pattern::from_parts(parts, options)?)?;
        Ok(Sought { search, label, estimate: OnceCell::new() })
    }

    pub fn estimate(&self) -> u64 {
        *self.estimate.get_or_init(|| self.search.estimate())
    }
}

impl<E> Part<E> {
    /// `None` if it is computed.
    pub fn fixed(&self) -> Option<PatternPart> {
        match self {
            Part::Text(text) => Some(PatternPart::Text(text.clone())),
            Part::One => Some(PatternPart::One),
            Part::Many => Some(PatternPart::Many),
            Part::Value(_) => None,
        }
    }
}

impl Manner {
    /// Puts the options and the edges around the parts.
    pub fn write(&self, parts: impl Iterator<Item = String>) -> String {
        let given = |is_given: bool, text: &'static str| if is_given { text } else { "" };
        [
            given(self.case_sensitive, "case-sensitive "),
            given(self.ignore_accents, "ignore-accents "),
            given(self.start_edge, "$"),
            &parts.collect::<String>(),
            given(self.end_edge, "$"),
        ]
        .concat()
    }
}

pub(super) fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}
