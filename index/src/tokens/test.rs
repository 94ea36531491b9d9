//! A condition on a token, resolved in one segment into sets of values.

use fixedbitset::FixedBitSet;

use super::syntax::{HasValue, Logic};
use super::value::Value;
use crate::offset::Slot;
use crate::segment::{MarkedTokens, Segment, WORD};
use crate::stop;
use crate::store::Packed;
use crate::text_index::{Form, Paratext};

/// Whose attributes a test is about: the marked tokens of a segment, or else its words.
#[derive(Clone, Copy)]
pub(super) struct Source<'s> {
    pub segment: &'s Segment,
    pub marked: Option<&'s MarkedTokens>,
}

pub(super) enum Test {
    Always(bool),
    /// The attribute at this place has one of these values.
    Among(usize, FixedBitSet),
    /// The value is read from the token's element. These are the places of the condition and of the leaf in it.
    Unlisted(usize, usize),
    Not(Box<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
}

impl<'s> Source<'s> {
    /// The attribute's place and the numbers of its values that match. `None` if it has no list.
    pub fn values_matching<'a>(
        self,
        attribute: &str,
        value: &'a Value,
    ) -> Option<(usize, Box<dyn Iterator<Item = u32> + 'a>)>
    where
        's: 'a,
    {
        let Some(marked) = self.marked else {
            return (attribute == WORD).then(|| (0, self.forms_matching(value)));
        };
        let place = marked.attributes.iter().position(|(name, _)| name == attribute)?;
        let values = &marked.attributes[place].1.as_ref()?.values;
        Some((place, value.matches_in_sorted(0..values.len(), |id| values.bytes_of(id))))
    }

    fn forms_matching<'a>(self, value: &'a Value) -> Box<dyn Iterator<Item = Form> + 'a>
    where
        's: 'a,
    {
        let (text, lexicon) = (&self.segment.main, self.segment.main.lexicon());
        let is_word = move |&form: &Form| lexicon.words_in(form) == 1;
        if let Some(literals) = value.literals() {
            return Box::new(
                literals.iter().filter_map(|literal| text.form_of(literal)).filter(is_word),
            );
        }
        let words = lexicon.forms().inspect(|_| stop::step()).filter(is_word);
        Box::new(words.filter(|&form| value.matches(lexicon.bytes(form))))
    }

    pub fn is_unlisted(self, attribute: &str) -> bool {
        let mut all = self.marked.iter().flat_map(|marked| &marked.attributes);
        all.any(|(name, listed)| name == attribute && listed.is_none())
    }

    fn value_count(self, attribute: usize) -> u32 {
        match self.marked {
            Some(marked) => marked.attributes[attribute].1.as_ref().map_or(0, |it| it.values.len()),
            None => self.segment.main.lexicon().forms().end,
        }
    }

    /// How many tokens there are at most.
    pub fn len(self) -> u64 {
        self.marked.map_or(self.segment.main.stream.text_len().0, MarkedTokens::len).into()
    }

    /// How many tokens have a value.
    pub fn count(self, attribute: usize, id: u32) -> u64 {
        match self.marked {
            Some(marked) => {
                marked.attributes[attribute].1.as_ref().map_or(0, |it| it.count(id).into())
            }
            None => self.segment.main.haystack(Paratext::With).word_count(id),
        }
    }
}

impl Test {
    pub fn new(logic: &Logic<HasValue>, condition: usize, source: Source) -> Self {
        Self::of(logic, source, condition, &mut 0)
    }

    /// `leaves` counts those that have been passed.
    fn of(logic: &Logic<HasValue>, source: Source, condition: usize, leaves: &mut usize) -> Self {
        let mut each = |parts: &[Logic<HasValue>]| {
            Vec::from_iter(parts.iter().map(|part| Self::of(part, source, condition, leaves)))
        };
        match logic {
            Logic::All(parts) => Self::joined(each(parts), true),
            Logic::Any(parts) => Self::joined(each(parts), false),
            Logic::Not(inner) => Self::of(inner, source, condition, leaves).negated(),
            Logic::Is(HasValue { attribute, value }) => {
                *leaves += 1;
                match source.values_matching(attribute, value) {
                    Some((place, ids)) => {
                        let mut set =
                            FixedBitSet::with_capacity(source.value_count(place) as usize);
                        ids.for_each(|id| set.grow_and_insert(id as usize));
                        Test::Among(place, set)
                    }
                    None if source.is_unlisted(attribute) => Test::Unlisted(condition, *leaves - 1),
                    None => Test::Always(value.matches(b"")),
                }
            }
        }
    }

    fn negated(self) -> Self {
        match self {
            Test::Always(verdict) => Test::Always(!verdict),
            Test::Among(attribute, mut set) => {
                set.toggle_range(..);
                Test::Among(attribute, set)
            }
            other => Test::Not(Box::new(other)),
        }
    }

    /// Tests of one attribute become one set.
    fn joined(parts: Vec<Test>, needs_all: bool) -> Self {
        let mut kept: Vec<Test> = Vec::new();
        for part in parts {
            let earlier = kept.iter_mut().find_map(|known| match (known, &part) {
                (Test::Among(one, set), Test::Among(other, more)) if one == other => {
                    Some((set, more))
                }
                _ => None,
            });
            match (earlier, &part) {
                (Some((set, more)), _) if needs_all => set.intersect_with(more),
                (Some((set, more)), _) => set.union_with(more),
                (None, &Test::Always(verdict)) if verdict == needs_all => {}
                (None, Test::Always(_)) => return part,
                (None, _) => kept.push(part),
            }
        }
        match kept.len() {
            0 => Test::Always(needs_all),
            1 => kept.remove(0),
            _ if needs_all => Test::All(kept),
            _ => Test::Any(kept),
        }
    }

    /// `ids` has each attribute's values, and `unlisted` decides the rest.
    #[inline]
    pub fn passes(
        &self,
        token: u32,
        ids: &[Option<&Packed>],
        unlisted: &impl Fn(usize, usize, u32) -> bool,
    ) -> bool {
        match self {
            Test::Always(verdict) => *verdict,
            Test::Among(attribute, set) => {
                ids[*attribute].is_some_and(|ids| set.contains(ids.get(token) as usize))
            }
            _ => self.passes_slowly(token, ids, unlisted),
        }
    }

    fn passes_slowly(
        &self,
        token: u32,
        ids: &[Option<&Packed>],
        unlisted: &impl Fn(usize, usize, u32) -> bool,
    ) -> bool {
        let passes = |test: &Test| test.passes(token, ids, unlisted);
        match self {
            Test::Always(_) | Test::Among(..) => passes(self),
            Test::Unlisted(condition, leaf) => unlisted(*condition, *leaf, token),
            Test::Not(test) => !passes(test),
            Test::All(tests) => tests.iter().all(passes),
            Test::Any(tests) => tests.iter().any(passes),
        }
    }

    /// The fewest values that the index lists of which each token that passes has one.
    pub fn cover(&self, source: Source) -> Option<Cover<'_>> {
        match self {
            Test::Always(false) => Some(Cover::default()),
            // The tokens with the empty value are not listed.
            Test::Among(attribute, set) if !set.contains(0) || source.count(*attribute, 0) == 0 => {
                stop::steps(set.len() / 64);
                let tokens = set.ones().map(|id| source.count(*attribute, id as u32)).sum();
                Some(Cover { tokens, sets: vec![(*attribute, set)] })
            }
            Test::All(tests) => {
                tests.iter().filter_map(|test| test.cover(source)).min_by_key(|it| it.tokens)
            }
            Test::Any(tests) => tests
                .iter()
                .try_fold(Cover::default(), |all, test| Some(all.with(test.cover(source)?))),
            _ => None,
        }
    }
}

/// Some values of some attributes.
#[derive(Clone, Default)]
pub(super) struct Cover<'t> {
    /// How many tokens have them.
    pub tokens: u64,
    sets: Vec<(usize, &'t FixedBitSet)>,
}

impl Cover<'_> {
    pub fn with(mut self, other: Self) -> Self {
        self.sets.extend(other.sets);
        Cover { tokens: self.tokens + other.tokens, ..self }
    }

    /// In no order, unless there is only one value.
    pub fn marked_tokens(&self, marked: &MarkedTokens) -> Vec<u32> {
        let mut tokens = Vec::with_capacity(self.tokens.min(marked.len().into()) as usize);
        for (attribute, set) in &self.sets {
            if let Some(listed) = &marked.attributes[*attribute].1 {
                for id in set.ones() {
                    stop::step();
                    tokens.extend(listed.tokens(id as u32));
                }
            }
        }
        tokens
    }

    /// The slots of its words, and those of every compound, in which they may lie.
    pub fn slots(&self, segment: &Segment) -> Vec<Slot> {
        let lexicon = segment.main.lexicon();
        let mut forms = Vec::from_iter(
            self.sets.iter().flat_map(|(_, set)| set.ones()).map(|form| form as Form),
        );
        if lexicon.has_compounds() {
            forms.extend(lexicon.forms().filter(|&form| lexicon.words_in(form) > 1));
        }
        forms.sort_unstable();
        forms.dedup();
        segment.main.haystack(Paratext::With).slots_of(&forms)
    }
}
