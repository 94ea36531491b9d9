//! Text that a document gives more than once: the `[repeats]` table of a profile.
//!
//! In PAGE XML a region, its lines, their words and their glyphs may each have a transcription, or
//! several, and any level may be missing. One is chosen for each stretch, and the rest are skipped.
//!
//! With `units = ["TextLine", "Word", "TextRegion"]`:
//!
//! | these have text | this is read | because |
//! | --- | --- | --- |
//! | region, lines, words | lines | a line is listed before its words and its region |
//! | region, words | words | the region gives way to its lines, which have only their words |
//! | region, some of its lines | region | the lines would lose some of the text |

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::edition::inherit;
use super::selector::{Lookup, Selector};
use super::{Class, Classes};
use crate::text::chars::is_blank;
use crate::xml::{Tree, widen};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct RepeatRules {
    /// The elements that may have a transcription, the most trusted first.
    units: Option<Vec<Selector>>,
    /// The transcriptions, the best kind first.
    texts: Option<Vec<Selector>>,
    /// The attribute, of a transcription or its parent, whose lowest value marks the main one.
    index: Option<String>,
}

#[derive(Default)]
struct Unit {
    rank: usize,
    outer: Option<u32>,
    /// Its best transcription, after what makes it so.
    text: Option<((i64, u32, usize), u32)>,
    /// The letters that the units within it give, and whether any of them gives none.
    inner_letters: usize,
    has_gap: bool,
    /// The best rank among the units directly within it.
    inner_rank: Option<usize>,
    is_read: bool,
}

impl RepeatRules {
    pub(super) fn inherit(&mut self, base: &Self) {
        inherit(&mut self.units, &base.units);
        inherit(&mut self.texts, &base.texts);
        inherit(&mut self.index, &base.index);
    }

    /// Gives the class `skip` to each transcription that is not read.
    pub(super) fn apply(&self, tree: &Tree, classes: &mut Classes) {
        let (Some(units), Some(texts)) = (&self.units, &self.texts) else { return };
        let ranks = Lookup::new(tree, units.iter().zip(0..));
        let kinds = Lookup::new(tree, texts.iter().zip(0..));
        let unit_around = |element| tree.ancestors(element).find(|&above| ranks.has(above));

        let (mut units, mut order) = (HashMap::<u32, Unit>::default(), Vec::new());
        let mut transcriptions = Vec::new();
        for element in 0..tree.elements.len() as u32 {
            if let Some(rank) = ranks.get(element) {
                units
                    .insert(element, Unit { rank, outer: unit_around(element), ..Unit::default() });
                order.push(element);
            } else if let Some(kind) = kinds.get(element)
                && let Some(owner) = unit_around(element)
            {
                transcriptions.push((element, owner));
                let parent = tree.elements[element as usize].parent;
                let text = ((self.index_of(tree, element), parent, kind), element);
                let best = &mut units.entry(owner).or_default().text;
                if !is_blank(text_of(tree, element)) && best.is_none_or(|best| text < best) {
                    *best = Some(text);
                }
            }
        }
        for unit in order.into_iter().rev() {
            choose(tree, &mut units, unit);
        }
        for (element, owner) in transcriptions {
            let unit = &units[&owner];
            let is_best = unit.is_read && unit.text.is_some_and(|(_, best)| best == element);
            if !is_best || is_covered(&units, unit) {
                classes.of[element as usize] = Class::Skip;
            }
        }
    }

    fn index_of(&self, tree: &Tree, text: u32) -> i64 {
        let index = |element| tree.attribute(element, self.index.as_deref()?)?.trim().parse().ok();
        index(text).or_else(|| index(tree.elements[text as usize].parent)).unwrap_or(0)
    }
}

/// Decides between a unit's own text and that of the units within it, which are already decided.
fn choose(tree: &Tree, units: &mut HashMap<u32, Unit>, element: u32) {
    let Some(unit) = units.get_mut(&element) else { return };
    let mut letters = unit.inner_letters;
    if let Some((_, text)) = unit.text {
        let own = text_of(tree, text).chars().filter(|c| c.is_alphanumeric()).count();
        let has_more = own > unit.inner_letters;
        unit.is_read = match unit.inner_rank {
            Some(rank) if rank < unit.rank => has_more && unit.has_gap,
            // A region within a region may or may not be repeated by it.
            Some(rank) if rank == unit.rank => has_more,
            _ => true,
        };
        if unit.is_read {
            letters = own;
        }
    }
    let (rank, is_empty) = (unit.rank, !unit.is_read && letters == 0);
    let has_gap = is_empty || (!unit.is_read && unit.has_gap);
    if let Some(outer) = unit.outer.and_then(|outer| units.get_mut(&outer)) {
        outer.inner_letters += letters;
        outer.has_gap |= has_gap;
        outer.inner_rank = Some(outer.inner_rank.map_or(rank, |best| best.min(rank)));
    }
}

/// Whether a unit around it is read in its place. One does not stand for others of its own kind.
fn is_covered(units: &HashMap<u32, Unit>, unit: &Unit) -> bool {
    let mut passed = vec![unit.rank];
    let mut outer = unit.outer;
    while let Some(around) = outer.and_then(|outer| units.get(&outer)) {
        if passed.contains(&around.rank) {
            return false;
        } else if around.is_read {
            return true;
        }
        passed.push(around.rank);
        outer = around.outer;
    }
    false
}

fn text_of(tree: &Tree, element: u32) -> &str {
    &tree.content[widen(&tree.elements[element as usize].content)]
}
