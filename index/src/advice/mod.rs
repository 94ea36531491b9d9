//! Notices the markup that a profile probably misreads, and the line that would mend it.
//!
//! A profile that does not know an element guesses its class, and a wrong guess loses matches in
//! silence: `a green<gloss>or fresh</gloss> field` has the word `greenor`. No one place proves a
//! guess wrong, since `<hi>Haupt</hi>stadt` looks just the same. So `elements` and `hyphens` only
//! count suspicious places, and [`Evidence`] gives advice where they are the rule for an element.

mod elements;
mod hyphens;
mod page;
mod wording;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::layout::Context;
use crate::profile::{Class, Classes, Rules, Setting};
use crate::xml::Tree;
use page::Page;

/// Fewer places than this may be slips of the encoder.
const MIN_PLACES: u64 = 5;
/// An element is misread if one in so many of its occurrences looks wrong.
const OCCURRENCES_PER_PLACE: u64 = 3;

/// How searches are probably spoiled.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Misreading {
    /// The words on the two sides of a tag are read as one.
    GluedWords,
    /// A remark is read as a part of the sentence that it interrupts.
    InterruptedSentence,
    /// A word is read as two.
    SplitWord,
    /// No phrase is found across the element's edge, although the sentence goes on.
    CutSentence,
    /// The parts of a word that is hyphenated at a line's end are read as two words.
    UnjoinedHyphen,
    /// The same, where nothing but a newline in the element's text ends the line.
    HyphenBeforeNewline,
}

impl Misreading {
    fn is_of_class(self) -> bool {
        !matches!(self, Misreading::UnjoinedHyphen | Misreading::HyphenBeforeNewline)
    }
}

/// Something that probably spoils searches, and how a profile would mend it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advice {
    /// What happens.
    pub misreading: Misreading,
    /// The element's local name.
    pub element: String,
    /// At how many places it was seen.
    pub count: u64,
    /// The first document in which it was.
    pub document: String,
    /// The text around one place there, with `|` where the tag or the line's end stands.
    pub example: String,
    pub(crate) settings: Vec<Setting>,
}

impl Advice {
    /// The lines of TOML that would mend it, to stand before any table of a profile.
    pub fn lines(&self) -> Vec<String> {
        self.settings.iter().map(Setting::to_string).collect()
    }
}

/// A profile for some documents.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Suggestion {
    /// What it mends.
    pub advice: Vec<Advice>,
    /// If each document has the built-in profile that it calls for, their names with the numbers
    /// of their documents. The first is the commonest, which the suggestion extends.
    pub built_in: Vec<(&'static str, usize)>,
    /// The file of the profile to which the advice is added.
    pub(crate) base: String,
}

impl Suggestion {
    /// The profile's file, with a comment above the lines of each piece of advice.
    pub fn to_toml(&self, comment: impl Fn(&Advice) -> String) -> String {
        let mut settings = Vec::new();
        for advice in &self.advice {
            settings.extend(advice.settings.iter().map(|setting| (setting, comment(advice))));
        }
        crate::profile::amended(&self.base, &settings)
    }
}

/// What was seen in some documents.
#[derive(Debug, Default)]
pub(crate) struct Evidence {
    /// Advice in the making, by its element, its misreading, and the class that would mend that.
    suspicions: BTreeMap<(String, Misreading, Option<Class>), Advice>,
    /// How often each element stood in the text without being listed.
    unlisted: BTreeMap<String, u64>,
}

impl Evidence {
    /// `contexts` are the document's, with the hyphens joined that its profile joins.
    pub fn of(
        name: &str,
        tree: &Tree,
        classes: &Classes,
        rules: &Rules,
        contexts: &[Context],
    ) -> Self {
        let page = Page::new(name, tree, classes, contexts);
        let mut evidence = Evidence::default();
        elements::examine(&page, &mut evidence);
        hyphens::examine(&page, &rules.hyphens, &mut evidence);
        evidence
    }

    fn suspect(&mut self, mut advice: Advice, class: Option<Class>) {
        let key = (advice.element.clone(), advice.misreading, class);
        if let Some(mut known) = self.suspicions.remove(&key) {
            // Threads finish in any order, and the example must not depend on that.
            if known.document <= advice.document {
                std::mem::swap(&mut known, &mut advice);
            }
            advice.count += known.count;
        }
        self.suspicions.insert(key, advice);
    }

    pub fn add(&mut self, other: Evidence) {
        for ((_, _, class), advice) in other.suspicions {
            self.suspect(advice, class);
        }
        for (name, count) in other.unlisted {
            *self.unlisted.entry(name).or_default() += count;
        }
    }

    /// The most frequent first.
    pub fn advice(self) -> Vec<Advice> {
        let mut suspicions = Vec::from_iter(self.suspicions.into_values());
        suspicions.sort_by_key(|advice| Reverse(advice.count));
        let mut given: Vec<Advice> = Vec::new();
        for advice in suspicions.into_iter().filter(|advice| advice.count >= MIN_PLACES) {
            if advice.misreading.is_of_class() {
                let occurrences = self.unlisted.get(&advice.element);
                let is_rare =
                    occurrences.is_some_and(|&all| advice.count * OCCURRENCES_PER_PLACE < all);
                // An element can have only one class.
                let has_class = given.iter().any(|earlier| {
                    earlier.element == advice.element && earlier.misreading.is_of_class()
                });
                if is_rare || has_class {
                    continue;
                }
            }
            given.push(advice);
        }
        given
    }
}
