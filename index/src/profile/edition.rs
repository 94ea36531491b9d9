//! The tables of a profile that say how an edition marks its line ends and its readings.
//!
//! A key that a profile leaves out is inherited from its base; one that it gives replaces that.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Setting;
use super::selector::{Lookup, Selector, meaning};
use crate::xml::Tree;

/// Stands for every language among the conjunctions.
const ANY_LANGUAGE: &str = "any";

/// The `[hyphens]` table.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct HyphenRules {
    /// A line ends where these start.
    breaks: Option<Vec<Selector>>,
    /// Breaks that say themselves whether they divide a word.
    except: Option<Vec<Selector>>,
    /// A line ends where these end.
    lines: Option<Vec<Selector>>,
    /// A line ends at each newline in the text of these.
    newlines: Option<Vec<Selector>>,
    /// By language, the words before which a hyphen stands for a part left out: `Haus- und Hoftür`.
    conjunctions: Option<BTreeMap<String, Vec<String>>>,
}

/// Where an element marks the end of a line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineEnd {
    AtStart,
    AtEnd,
    EachNewline,
}

impl HyphenRules {
    pub(super) fn inherit(&mut self, base: &Self) {
        inherit(&mut self.breaks, &base.breaks);
        inherit(&mut self.except, &base.except);
        inherit(&mut self.lines, &base.lines);
        inherit(&mut self.newlines, &base.newlines);
        inherit(&mut self.conjunctions, &base.conjunctions);
    }

    /// Whether the profile says anything of hyphens.
    pub fn is_on(&self) -> bool {
        self.breaks.iter().chain(&self.lines).chain(&self.newlines).any(|list| !list.is_empty())
    }

    /// Whether it speaks of some elements of this local name.
    pub fn names(&self, local: &str) -> bool {
        let lists = [&self.breaks, &self.except, &self.lines];
        lists.into_iter().flatten().flatten().any(|selector| selector.name == local)
    }

    pub fn with_break(&self, local: &str) -> Setting {
        Setting::hyphens("breaks", with_one_more(&self.breaks, local))
    }

    pub fn with_newlines_in(&self, local: &str) -> Setting {
        Setting::hyphens("newlines", with_one_more(&self.newlines, local))
    }

    pub fn with_line(&self, local: &str) -> Setting {
        Setting::hyphens("lines", with_one_more(&self.lines, local))
    }

    pub(super) fn line_ends<'a>(&'a self, tree: &'a Tree) -> Lookup<'a, Option<LineEnd>> {
        let rules = meaning(self.except.iter().flatten(), None)
            .chain(meaning(self.breaks.iter().flatten(), Some(LineEnd::AtStart)))
            .chain(meaning(self.lines.iter().flatten(), Some(LineEnd::AtEnd)))
            .chain(meaning(self.newlines.iter().flatten(), Some(LineEnd::EachNewline)));
        Lookup::new(tree, rules)
    }

    /// `word` is in small letters, and `language` is a tag such as `nl-BE`.
    pub fn is_conjunction(&self, word: &str, language: &str) -> bool {
        let primary = language.split('-').next().unwrap_or_default();
        self.conjunctions.iter().flatten().any(|(tag, words)| {
            (tag == ANY_LANGUAGE || tag.eq_ignore_ascii_case(primary))
                && words.iter().any(|known| known == word)
        })
    }
}

/// A list replaces the inherited one, so it must repeat that.
fn with_one_more(list: &Option<Vec<Selector>>, local: &str) -> Vec<String> {
    list.iter().flatten().map(Selector::to_string).chain([local.to_owned()]).collect()
}

/// The `[readings]` table.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct ReadingRules {
    source: Option<Vec<Selector>>,
    source_name: Option<String>,
    not_source: Option<Vec<Selector>>,
    choices: Option<Vec<Selector>>,
    apparatus: Option<Vec<Selector>>,
    alternatives: Option<Vec<Selector>>,
    witnesses: Option<String>,
    levels: Option<Vec<Selector>>,
}

/// What an element is to the readings of its document.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The source has it, and the editor's text has not: `sic`, `del`.
    Source,
    /// The other way round: `add` in `subst`.
    NotSource,
    /// A child of it that is the source's stands in place of the others: `choice`.
    Choice,
    /// A place at which witnesses differ: `app`.
    Apparatus,
    /// What some witnesses have there: `lem`, `rdg`.
    Alternative,
    /// A level of transcription; the lowest number that a word has is its main text.
    Level(u8),
}

impl ReadingRules {
    pub(super) fn inherit(&mut self, base: &Self) {
        inherit(&mut self.source, &base.source);
        inherit(&mut self.source_name, &base.source_name);
        inherit(&mut self.not_source, &base.not_source);
        inherit(&mut self.choices, &base.choices);
        inherit(&mut self.apparatus, &base.apparatus);
        inherit(&mut self.alternatives, &base.alternatives);
        inherit(&mut self.witnesses, &base.witnesses);
        inherit(&mut self.levels, &base.levels);
    }

    pub(super) fn roles<'a>(&'a self, tree: &'a Tree) -> Lookup<'a, Role> {
        let levels = self.levels.iter().flatten().zip((0..=u8::MAX).map(Role::Level));
        let rules = meaning(self.source.iter().flatten(), Role::Source)
            .chain(meaning(self.not_source.iter().flatten(), Role::NotSource))
            .chain(meaning(self.choices.iter().flatten(), Role::Choice))
            .chain(meaning(self.apparatus.iter().flatten(), Role::Apparatus))
            .chain(meaning(self.alternatives.iter().flatten(), Role::Alternative))
            .chain(levels);
        Lookup::new(tree, rules)
    }

    /// What the reading that `source` makes is called, if it is not the source's.
    pub fn source_name(&self) -> Option<&str> {
        self.source_name.as_deref()
    }

    /// The attribute that lists the sigla of an alternative.
    pub fn witness_attribute(&self) -> &str {
        self.witnesses.as_deref().unwrap_or_default()
    }
}

pub(super) fn inherit<T: Clone>(own: &mut Option<T>, base: &Option<T>) {
    if own.is_none() {
        own.clone_from(base);
    }
}

/// Keeps a table that says nothing out of a printed profile.
pub(super) fn is_unset<T: Default + PartialEq>(table: &T) -> bool {
    *table == T::default()
}
