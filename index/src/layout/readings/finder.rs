//! Divides the blocks around each reading's places again, and records what comes out otherwise.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::compare::{self, Normalised, compare};
use super::places::{Place, Plan};
use super::{Difference, Kind, MainText, Readings};
use crate::layout::{Context, Layout, Zone};
use crate::offset::{ContentOffset, TextOffset};
use crate::profile::Class;
use crate::text::{Normaliser, Piece};

/// So few deleted letters against a word are taken for its start or its ending, as in `walk<del>ed</del>`.
const LONGEST_AFFIX: usize = 2;

struct Finder<'a> {
    layout: &'a Layout<'a>,
    main: &'a MainText<'a>,
    /// The contexts that have words, in order, by the `jump` element that they lie in.
    flows: HashMap<Option<u32>, Vec<usize>>,
    normaliser: &'a mut Normaliser,
    /// The variants that some reading reads in, and those that only repeat the main text.
    read: HashSet<u32>,
    echoes: HashSet<u32>,
    /// Where the words of the readings start and end.
    word_edges: HashSet<(ContentOffset, bool)>,
    numbers: HashMap<Difference, usize>,
    found: Readings,
}

/// The classes of a reading where they are not those of the main text.
type Switches = HashMap<u32, Class>;

impl Readings {
    /// `normaliser` is only for scratch work.
    pub fn of(layout: &Layout, main: &MainText, normaliser: &mut Normaliser) -> Self {
        if layout.classes.traits.iter().all(|traits| traits.role.is_none()) {
            return Readings::default();
        }
        let mut flows: HashMap<Option<u32>, Vec<usize>> = HashMap::default();
        for (number, context) in main.contexts.iter().enumerate() {
            if !main.ranges[number].is_empty() {
                flows.entry(context.aside.map(|(element, _)| element)).or_default().push(number);
            }
        }
        let mut finder = Finder {
            layout,
            main,
            flows,
            normaliser,
            read: HashSet::default(),
            echoes: HashSet::default(),
            word_edges: HashSet::default(),
            numbers: HashMap::default(),
            found: Readings::default(),
        };
        let plan = Plan::of(layout);
        for (name, places) in &plan.readings {
            finder.add_reading(name, places);
        }
        for (name, places) in &plan.lone {
            finder.add_lone(name, &Vec::from_iter(places));
        }
        finder.add_unread(&plan);
        finder.found.names.extend(plan.readings.into_keys());
        finder.found
    }
}

impl Finder<'_> {
    fn add_reading(&mut self, name: &str, places: &[Place]) {
        let (differences, altered) = self.differences(&Vec::from_iter(places));
        self.found.altered.extend(altered.into_iter().map(|context| (name.to_owned(), context)));
        for difference in differences {
            self.record(difference, [name]);
        }
    }

    /// Places that are far enough apart can be read in one go, and still give a difference each.
    fn add_lone(&mut self, name: &str, places: &[&Place]) {
        let (differences, _) = self.differences(places);
        if places.len() > 1 && differences.iter().any(|difference| difference.places.len() > 1) {
            for first in [0, 1] {
                self.add_lone(name, &Vec::from_iter(places.iter().copied().skip(first).step_by(2)));
            }
            return;
        }
        for difference in differences {
            self.record(Difference { kind: Kind::Lone, ..difference }, [name]);
        }
    }

    /// Gives a difference of its own to each variant whose words no reading has, so that none is lost.
    fn add_unread(&mut self, plan: &Plan) {
        let MainText { contexts, ranges, base, .. } = *self.main;
        for (context, range) in contexts.iter().zip(ranges) {
            let Some((variant, _)) = context.aside else { continue };
            if range.is_empty() || context.zone(self.layout.classes) != Zone::Variant {
                continue;
            }
            let own = Normalised::of(self.layout, context, base, self.normaliser);
            if self.read.contains(&variant)
                && !(plan.unpaired.contains(&variant) && self.is_run_on(&own))
            {
                continue;
            }
            let place = self.content_of(variant);
            let Some(mut difference) = compare(&own, &[], self.main.text).differences.pop() else {
                continue;
            };
            difference.kind =
                if self.echoes.contains(&variant) { Kind::Echo } else { Kind::Shared };
            (difference.home, difference.places) = (range.start, vec![place]);
            difference.aside = self.flow_of(variant, |element| {
                self.layout.classes.traits[element as usize].is_variant
            });
            self.record(difference, plan.names_of(self.layout, variant));
        }
    }

    /// Whether deleted words were set against their neighbour with no space: `this <del>that</del>one`.
    /// They are then no word of the reading. Deleted letters within a word touch it on both sides.
    fn is_run_on(&self, own: &Normalised) -> bool {
        let (Some(first), Some(last)) = (own.tokens.first(), own.tokens.last()) else {
            return false;
        };
        let starts_word = self.word_edges.contains(&(first.content.start, true));
        let ends_word = self.word_edges.contains(&(last.content.end, false));
        let touching = if starts_word { last } else { first };
        starts_word != ends_word && own.text_of(touching).chars().count() > LONGEST_AFFIX
    }

    fn record<'n>(&mut self, difference: Difference, names: impl IntoIterator<Item = &'n str>) {
        let all = &mut self.found.differences;
        let number = *self.numbers.entry(difference).or_insert_with_key(|difference| {
            all.push((difference.clone(), BTreeSet::new()));
            all.len() - 1
        });
        all[number].1.extend(names.into_iter().map(str::to_owned));
    }

    fn content_of(&self, element: u32) -> Range<ContentOffset> {
        let content = &self.layout.tree.elements[element as usize].content;
        ContentOffset(self.main.base + content.start)..ContentOffset(self.main.base + content.end)
    }

    fn class(&self, switches: &Switches, element: u32) -> Class {
        switches.get(&element).copied().unwrap_or(self.layout.classes.of[element as usize])
    }

    /// The innermost `jump` element that is this one or lies around it, and is not passed over.
    fn flow_of(&self, element: u32, is_passed: impl Fn(u32) -> bool) -> Option<u32> {
        let mut around = std::iter::once(element).chain(self.layout.tree.ancestors(element));
        around.find(|&element| {
            self.layout.classes.of[element as usize] == Class::Jump && !is_passed(element)
        })
    }

    /// The switches of those places that the reading reaches, and at which its words differ.
    fn switch<'p>(&mut self, places: &[&'p Place]) -> (Switches, Vec<&'p Place>) {
        let mut switches: Switches =
            places.iter().flat_map(|place| place.switches.iter().copied()).collect();
        let mut kept = Vec::new();
        for &place in places {
            let is_unread = |above: u32| match self.class(&switches, above) {
                Class::Skip => true,
                Class::Jump => self.layout.classes.traits[above as usize].is_variant,
                _ => false,
            };
            let around =
                std::iter::once(place.element).chain(self.layout.tree.ancestors(place.element));
            let is_reached = !around.skip(usize::from(place.is_its_own_variant())).any(is_unread);
            if is_reached && !self.reads_the_same(place, &switches) {
                self.read.extend(place.read_in());
                kept.push(place);
                continue;
            }
            if is_reached {
                self.echoes.extend(place.read_in());
            }
            for (element, _) in &place.switches {
                switches.remove(element);
            }
        }
        (switches, kept)
    }

    fn reads_the_same(&mut self, place: &Place, switches: &Switches) -> bool {
        if place.is_its_own_variant() {
            return false;
        }
        let [main, other] = [&Switches::default(), switches].map(|switches| {
            let contexts =
                self.layout.divide(place.element, |element| self.class(switches, element));
            self.normaliser.restart();
            let mut has_words = false;
            for context in contexts {
                has_words |= self.normaliser.context(&self.layout.tree.content, &context.pieces, 0);
            }
            has_words.then(|| self.normaliser.text.clone())
        });
        // Where neither has a word, one may still have a space that the other lacks.
        main.is_some() && main == other
    }

    /// The elements that bound the contexts of some places, each with the contents of its places.
    fn blocks(&self, places: &[&Place], switches: &Switches) -> BTreeMap<u32, Contents> {
        let mut blocks: BTreeMap<u32, Contents> = BTreeMap::new();
        let bounds = |place: &Place| {
            let around =
                std::iter::once(place.element).chain(self.layout.tree.ancestors(place.element));
            around
                .skip(usize::from(place.is_its_own_variant()))
                .filter(|&above| !self.class(switches, above).is_inline())
        };
        let innermost: HashSet<u32> =
            places.iter().filter_map(|place| bounds(place).next()).collect();
        for place in places {
            // A block within another is divided with it, unless a note lies between the two.
            let mut outermost = 0;
            for bound in bounds(place) {
                if innermost.contains(&bound) {
                    outermost = bound;
                }
                if self.class(switches, bound) == Class::Jump {
                    break;
                }
            }
            blocks.entry(outermost).or_default().push(self.content_of(place.element));
        }
        blocks
    }

    /// The differences of a reading, and the starts of the main contexts that it alters.
    fn differences(&mut self, places: &[&Place]) -> (Vec<Difference>, Vec<TextOffset>) {
        let (switches, places) = self.switch(places);
        let (mut differences, mut altered) = (Vec::new(), Vec::new());
        for (block, places) in self.blocks(&places, &switches) {
            let aside = self.flow_of(block, |element| switches.contains_key(&element));
            let mut own = self.layout.divide(block, |element| self.class(&switches, element));
            let mut main = self.main_contexts(block, aside);
            let own_pieces: HashSet<&[Piece]> =
                own.iter().map(|context| &context.pieces[..]).collect();
            let mut common = HashSet::default();
            main.retain(|&number| {
                let pieces = &self.main.contexts[number].pieces[..];
                !(own_pieces.contains(pieces) && common.insert(pieces))
            });
            own.retain(|context| !common.contains(&context.pieces[..]));

            let mut tokens = Vec::new();
            for &number in &main {
                tokens.extend(compare::tokens(
                    self.main.text,
                    &self.main.ranges[number],
                    self.main.anchors,
                ));
            }
            let mut unchanged = HashSet::default();
            for (number, context) in own.iter().enumerate() {
                let room = self.room_around(&own, number);
                let own = Normalised::of(self.layout, context, self.main.base, self.normaliser);
                let outcome = compare(&own, &tokens, self.main.text);
                unchanged.extend(outcome.same_as);
                self.word_edges.extend(outcome.word_edges);
                for mut difference in outcome.differences {
                    // What is left out at the edge of a context lies outside its pieces, and so outside the gap.
                    let start =
                        if difference.leaves.is_some() { difference.gap.start } else { room.start };
                    let end =
                        if difference.rejoins.is_some() { difference.gap.end } else { room.end };
                    difference.places = places.touching(&(start..end));
                    difference.home = difference
                        .leaves
                        .or(difference.rejoins)
                        .unwrap_or_else(|| self.home_of(&own));
                    difference.aside = aside;
                    differences.push(difference);
                }
            }
            let starts = main.into_iter().map(|number| self.main.ranges[number].start);
            altered.extend(starts.filter(|start| !unchanged.contains(start)));
        }
        (differences, altered)
    }

    /// The content from the context before one to the context after it.
    fn room_around(&self, contexts: &[Context], number: usize) -> Range<ContentOffset> {
        let before = contexts[..number].last().and_then(|context| context.pieces.last());
        let after = contexts.get(number + 1).and_then(|context| context.pieces.first());
        before.map_or(ContentOffset(0), |piece| piece.content.end + self.main.base)
            ..after.map_or(ContentOffset(u32::MAX), |piece| piece.content.start + self.main.base)
    }

    /// The contexts of the main text that lie in an element, without those of its notes.
    fn main_contexts(&self, block: u32, aside: Option<u32>) -> Vec<usize> {
        let content = &self.layout.tree.elements[block as usize].content;
        let flow = self.flows.get(&aside).map_or(&[][..], Vec::as_slice);
        let from = |offset: u32| {
            flow.partition_point(|&number| {
                self.main.contexts[number].pieces[0].content.start.0 < offset
            })
        };
        flow[from(content.start)..from(content.end)].to_vec()
    }

    /// The stored context that has the first letter of a context of a reading.
    fn home_of(&self, own: &Normalised) -> TextOffset {
        let first = own.tokens[0].content.start - self.main.base;
        let opened = self.main.contexts.partition_point(|context| context.start <= first);
        let has_it = |&number: &usize| {
            self.main.contexts[number].pieces.iter().any(|piece| piece.content.contains(&first))
        };
        let outer = |&number: &usize| self.main.contexts[number].aside.map(|(_, outer)| outer);
        let home = std::iter::successors(opened.checked_sub(1), outer).find(has_it);
        let any = || self.main.ranges.iter().position(|range| !range.is_empty());
        home.or_else(any).map_or(TextOffset::default(), |number| self.main.ranges[number].start)
    }
}

/// The contents of some places, in the order of their starts. One may lie within another.
#[derive(Default)]
struct Contents {
    ranges: Vec<Range<ContentOffset>>,
    /// The furthest end of any up to each.
    furthest: Vec<ContentOffset>,
}

impl Contents {
    fn push(&mut self, range: Range<ContentOffset>) {
        self.furthest.push(range.end.max(self.furthest.last().copied().unwrap_or_default()));
        self.ranges.push(range);
    }

    /// Those that lie in a gap or at its edge.
    fn touching(&self, gap: &Range<ContentOffset>) -> Vec<Range<ContentOffset>> {
        let from = self.furthest.partition_point(|&end| end < gap.start);
        let started = self.ranges[from..].iter().take_while(|place| place.start <= gap.end);
        started.filter(|place| place.end >= gap.start).cloned().collect()
    }
}
