//! Words that the markup itself says are in parts: the `[word_parts]` table of a profile.
//!
//! OCR formats give each part an element, and may give the whole word beside it:
//!
//! ```text
//! <String CONTENT="Müh" SUBS_TYPE="HypPart1" SUBS_CONTENT="Mühle"/><HYP/> ...
//! <String CONTENT="le"  SUBS_TYPE="HypPart2" SUBS_CONTENT="Mühle"/>
//! ```
//!
//! Where it can be, the first part is joined to the second, so that a match covers both. That fails
//! if the second is on another page, or the word is spelt otherwise (`Zuk-` `ker`, `Zucker`). The
//! first part is then *replaced* by the whole word, and the second is skipped.

use foldhash::{HashMap, HashSet};
use serde::{Deserialize, Serialize};

use super::edition::inherit;
use super::selector::{Lookup, Selector, id_of, meaning};
use super::{Class, Classes};
use crate::xml::Tree;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct WordPartRules {
    first: Option<Vec<Selector>>,
    second: Option<Vec<Selector>>,
    /// The attribute of a part that gives the whole word.
    whole: Option<String>,
    /// Elements that stand for the hyphen.
    hyphens: Option<Vec<Selector>>,
    /// Hard elements that a word may run out of, into the next.
    blocks: Option<Vec<Selector>>,
    /// The entries of a reading order, the attribute that names a block, and the one that ranks them.
    order: Option<Vec<Selector>>,
    pointer: Option<String>,
    index: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    First,
    Second,
    Hyphen,
}

/// What came before, while the parts of a document are gone through.
#[derive(Clone, Copy, PartialEq)]
enum Pending {
    Nothing,
    FirstPart,
    WholeWord,
}

impl WordPartRules {
    pub(super) fn inherit(&mut self, base: &Self) {
        inherit(&mut self.first, &base.first);
        inherit(&mut self.second, &base.second);
        inherit(&mut self.whole, &base.whole);
        inherit(&mut self.hyphens, &base.hyphens);
        inherit(&mut self.blocks, &base.blocks);
        inherit(&mut self.order, &base.order);
        inherit(&mut self.pointer, &base.pointer);
        inherit(&mut self.index, &base.index);
    }

    pub(super) fn whole(&self) -> &str {
        self.whole.as_deref().unwrap_or_default()
    }

    fn parts<'a>(&'a self, tree: &'a Tree) -> Lookup<'a, Part> {
        let rules = meaning(self.first.iter().flatten(), Part::First)
            .chain(meaning(self.second.iter().flatten(), Part::Second))
            .chain(meaning(self.hyphens.iter().flatten(), Part::Hyphen));
        Lookup::new(tree, rules)
    }

    fn whole_of<'t>(&self, tree: &'t Tree, part: u32) -> Option<&'t str> {
        tree.attribute(part, self.whole()).filter(|whole| !whole.trim().is_empty())
    }

    /// The first parts that joining would not make their whole word of, each with that word.
    pub(super) fn replaced<'t>(
        &self,
        tree: &'t Tree,
        classes: &Classes,
        text_of: impl Fn(u32) -> Option<&'t str>,
    ) -> HashSet<(&'t str, &'t str)> {
        let parts = self.parts(tree);
        let block_of =
            |part| tree.ancestors(part).find(|&above| !classes.of[above as usize].is_inline());
        let bare = |text: &'t str| text.trim_matches(|c: char| !c.is_alphanumeric());
        let mut texts = (0..tree.elements.len() as u32)
            .filter_map(|element| Some((element, text_of(element)?)))
            .peekable();
        let mut replaced = HashSet::default();
        while let Some((element, text)) = texts.next() {
            let is_first = parts.get(element) == Some(Part::First);
            let Some(whole) = self.whole_of(tree, element).filter(|_| is_first) else { continue };
            let joins = texts.peek().is_some_and(|&(next, rest)| {
                block_of(next) == block_of(element)
                    && bare(whole).strip_prefix(bare(text)) == Some(bare(rest))
            });
            if !joins {
                replaced.insert((text, whole));
            }
        }
        replaced
    }

    /// Marks the elements after which a word goes on, and the blocks that it may run out of.
    pub(super) fn apply(&self, tree: &Tree, classes: &mut Classes) {
        if *self != Self::default() {
            self.mark_parts(tree, classes);
            self.mark_blocks(tree, classes);
        }
    }

    fn mark_parts(&self, tree: &Tree, classes: &mut Classes) {
        let parts = self.parts(tree);
        let mut pending = Pending::Nothing;
        // Whether the last text was that of a replaced part, whose hyphen is then spent.
        let mut follows_whole = false;
        for element in 0..tree.elements.len() as u32 {
            let text = tree.own_text(element).next().unwrap_or_default().trim();
            let whole = self.whole_of(tree, element).map(str::trim);
            let traits = &mut classes.traits[element as usize];
            match parts.get(element) {
                Some(Part::First) => {
                    follows_whole = whole == Some(text);
                    traits.word_goes_on = !follows_whole;
                    pending = if follows_whole { Pending::WholeWord } else { Pending::FirstPart };
                }
                Some(Part::Hyphen) if !follows_whole => {
                    traits.word_goes_on = true;
                    if pending == Pending::Nothing {
                        pending = Pending::FirstPart;
                    }
                }
                Some(Part::Second) => {
                    // With no first part, the word is counted on the page where it begins.
                    if pending == Pending::WholeWord
                        || (pending == Pending::Nothing && whole.is_some())
                    {
                        classes.of[element as usize] = Class::Skip;
                    }
                    (pending, follows_whole) = (Pending::Nothing, false);
                }
                _ => follows_whole &= text.is_empty(),
            }
        }
    }

    /// A context keeps the order of the file, so a block runs on only where that is the reading order.
    fn mark_blocks(&self, tree: &Tree, classes: &mut Classes) {
        let listed = Lookup::new(tree, meaning(self.blocks.iter().flatten(), ()));
        let blocks = Vec::from_iter((0..tree.elements.len() as u32).filter(|&element| {
            listed.has(element)
                && classes.of[element as usize] == Class::Hard
                && !classes.traits[element as usize].in_paratext
        }));
        let successors = self.successors(tree, &blocks);
        for &block in &blocks {
            let end = tree.elements[block as usize].subtree_end;
            let next = blocks.get(blocks.partition_point(|&other| other < end));
            classes.traits[block as usize].runs_on = match &successors {
                Some(successors) => next.is_some() && successors.get(&block) == next,
                None => next.is_some(),
            };
        }
    }

    /// The block that is read after each; `None` if the document gives no order.
    fn successors(&self, tree: &Tree, blocks: &[u32]) -> Option<HashMap<u32, u32>> {
        let listed = Lookup::new(tree, meaning(self.order.as_ref()?, ()));
        let by_id: HashMap<&str, u32> =
            blocks.iter().filter_map(|&block| Some((id_of(tree, block)?, block))).collect();
        let mut entries = Vec::new();
        for entry in (0..tree.elements.len() as u32).filter(|&element| listed.has(element)) {
            let value = |name: &Option<String>| tree.attribute(entry, name.as_deref()?);
            if let Some(&block) = value(&self.pointer).and_then(|id| by_id.get(id)) {
                let index = value(&self.index).and_then(|index| index.trim().parse::<i64>().ok());
                entries.push((tree.elements[entry as usize].parent, index, entry, block));
            }
        }
        entries.sort_unstable();
        let mut successors = HashMap::default();
        for (&(group, .., block), &(next_group, .., next)) in entries.iter().zip(entries.get(1..)?)
        {
            if group == next_group {
                successors.insert(block, next);
            }
        }
        Some(successors)
    }
}
