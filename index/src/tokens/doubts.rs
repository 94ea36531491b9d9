//! Holds a token query against the corpus: what cannot match, and how the rest will be sought.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::driver::Driver;
use super::find::{TokenQuery, sources};
use super::regions;
use super::syntax::{Compared, Flags, HasValue, Logic, Region};
use super::test::Source;
use crate::segment::{Segment, WORD};
use crate::text::chars::is_word_character;
use crate::{Error, Result, stop};

const SUGGESTIONS: usize = 5;
/// An attribute with no more values than this is a set of tags, and all of them are listed.
const TAG_SET: usize = 25;
const NEAR_EDITS: usize = 2;

/// `word` first, and the others in order.
pub(crate) fn attribute_names(segments: &[Segment]) -> Vec<&str> {
    let marked = segments.iter().filter_map(|segment| segment.tokens.as_ref());
    let mut names = Vec::from_iter(marked.flat_map(|it| &it.attributes).map(|(name, _)| &name[..]));
    names.push(WORD);
    names.sort_unstable_by_key(|&name| (name != WORD, name));
    names.dedup();
    names
}

/// The values of an attribute that pass a test, with how many tokens have each; the most frequent first.
pub(crate) fn value_counts<'s>(
    segments: &'s [Segment],
    attribute: &str,
    is_wanted: impl Fn(&str) -> bool,
) -> Vec<(&'s str, u64)> {
    let mut counts: HashMap<&str, u64> = HashMap::default();
    let mut add = |value: &'s str, count: &dyn Fn() -> u64| {
        stop::step();
        if !value.is_empty() && is_wanted(value) {
            *counts.entry(value).or_default() += count();
        }
    };
    for segment in segments {
        // Where a segment has both kinds of token, its lexicon has the marked words too.
        let Some(source) =
            sources(segment).filter(|it| it.marked.is_some() || attribute == WORD).last()
        else {
            continue;
        };
        let Some(marked) = source.marked else {
            let lexicon = segment.main.lexicon();
            let words = lexicon.forms().filter(|&form| lexicon.words_in(form) == 1);
            words.for_each(|form| add(lexicon.spelling(form), &|| source.count(0, form)));
            continue;
        };
        if let Some((_, Some(listed))) =
            marked.attributes.iter().find(|(name, _)| name == attribute)
        {
            (1..listed.values.len())
                .for_each(|id| add(listed.values.get(id), &|| listed.count(id).into()));
        }
    }
    let mut counts = Vec::from_iter(counts.into_iter().filter(|&(_, count)| count > 0));
    counts.sort_unstable_by(stop::stepping(|one: &(&str, u64), other: &(&str, u64)| {
        (Reverse(one.1), one.0).cmp(&(Reverse(other.1), other.0))
    }));
    counts
}

pub(crate) fn check_attribute(segments: &[Segment], attribute: &str) -> Result<()> {
    match &attribute_names(segments)[..] {
        known if known.contains(&attribute) => Ok(()),
        [_] => Err(Error::Pattern(format!(
            "no token has the attribute `{attribute}`: no document marks tokens with attributes, so there is only `{WORD}`"
        ))),
        known => Err(Error::Pattern(format!(
            "no token has the attribute `{attribute}`; the corpus has {}",
            known.join(", ")
        ))),
    }
}

impl TokenQuery {
    fn values(&self) -> impl Iterator<Item = &HasValue> {
        self.query.conditions.iter().flat_map(|condition| condition.logic.leaves())
    }

    /// The attributes of tokens that it asks about.
    pub fn attributes(&self) -> Vec<&str> {
        let mut names = Vec::from_iter(self.values().map(|wanted| &wanted.attribute[..]));
        for comparison in self.query.constraint.iter().flat_map(|logic| logic.leaves()) {
            names.push(&comparison.left.attribute);
            if let Compared::Token(other, _) = &comparison.right {
                names.push(&other.attribute);
            }
        }
        names
    }

    /// The values that no token has, and the regions that no document has.
    pub fn doubts(&self, segments: &[Segment]) -> Vec<String> {
        let mut doubts = Vec::new();
        let is_found = |wanted: &HasValue| {
            let has_it =
                |source: Source| match source.values_matching(&wanted.attribute, &wanted.value) {
                    Some((_, mut ids)) => ids.next().is_some(),
                    None => source.is_unlisted(&wanted.attribute),
                };
            segments.iter().flat_map(sources).any(has_it)
        };
        for condition in &self.query.conditions {
            let mut values = condition.logic.leaves();
            values.retain(|wanted| !wanted.value.matches(b""));
            let mut missing = Vec::from_iter(values.iter().filter(|wanted| !is_found(wanted)));
            // One value that is sought in several attributes, as a lemma is, need be in only one of them.
            let is_one_value = values.iter().all(|it| it.value.written == values[0].value.written);
            if is_one_value && matches!(condition.logic, Logic::Any(_)) {
                missing.truncate(usize::from(missing.len() == values.len()));
            }
            for wanted in missing {
                let HasValue { attribute, value } = wanted;
                let advice = suggestion(segments, wanted);
                doubts.push(format!("no token has {attribute}=\"{}\"{advice}", value.written));
            }
        }
        doubts.extend(self.query.regions.iter().filter_map(|region| absence(segments, region)));
        doubts.dedup();
        doubts
    }

    /// In one line, the token that a search starts from. Each segment chooses for itself, and this is
    /// the choice of most.
    pub fn plan(&self, segments: &[Segment]) -> String {
        let mut choices: HashMap<String, (usize, u64)> = HashMap::default();
        for source in segments.iter().flat_map(sources) {
            let tests = self.tests(source);
            let covers = Vec::from_iter(tests.iter().map(|test| test.cover(source)));
            let (choice, places) = match Driver::of(&self.query.sequence, &covers) {
                Some(driver) => (self.describe(&driver), driver.cover.tokens),
                None => ("try every token, since none can be looked up".to_owned(), source.len()),
            };
            let (times, all) = choices.entry(choice).or_default();
            (*times, *all) = (*times + usize::from(places > 0), *all + places);
        }
        let total: u64 = choices.values().map(|&(_, places)| places).sum();
        let most =
            choices.into_iter().max_by(|one, other| (one.1, &one.0).cmp(&(other.1, &other.0)));
        let bounds = match Vec::from_iter(
            self.query.within.iter().map(|&it| &self.query.regions[it].element[..]),
        ) {
            regions if regions.is_empty() => "its context".to_owned(),
            regions => regions.join(" and "),
        };
        let choice = most.map_or("there is no token".to_owned(), |(choice, _)| choice);
        let places = if total == 1 { "place" } else { "places" };
        format!("{choice}; {total} {places}; the sequence is checked there, within {bounds}")
    }

    fn describe(&self, driver: &Driver) -> String {
        let tokens =
            driver.conditions.iter().map(|&place| &self.query.conditions[place].written[..]);
        let tokens = Vec::from_iter(tokens).join(" or ");
        match (driver.before.least + 1, driver.before.most) {
            (first, usize::MAX) => format!("look up {tokens}, token {first} or a later one"),
            (first, most) if first == most + 1 => format!("look up {tokens}, token {first}"),
            (first, most) => format!("look up {tokens}, token {first} to {}", most + 1),
        }
    }
}

/// Why no token can lie in a region, if none can.
fn absence(segments: &[Segment], region: &Region) -> Option<String> {
    let name = &region.element;
    let has_name = |segment: &Segment| segment.structure.find_local(name).is_some();
    let has_one = |segment: &Segment| regions::elements(segment, region).next().is_some();
    let has_text = |segment: &Segment| {
        regions::elements(segment, region).any(|it| !segment.structure.content(it).is_empty())
    };
    let cause = if segments.iter().any(has_text) {
        return None;
    } else if segments.iter().any(has_one) {
        format!("every such `{name}` is an empty element")
    } else if segments.iter().any(has_name) && !region.conditions.is_empty() {
        format!("no element `{name}` has the attributes asked for")
    } else {
        format!("no document has an element `{name}`")
    };
    Some(format!("{cause}, so no token lies in one"))
}

/// The values that are near the wanted one, or else the most frequent.
fn suggestion(segments: &[Segment], wanted: &HasValue) -> String {
    let has_separator = |text: &String| !text.chars().all(is_word_character);
    if segments.iter().all(|segment| segment.tokens.is_none())
        && wanted.value.literals().is_some_and(|texts| texts.iter().all(has_separator))
    {
        return "; no document marks its tokens, so each word is one, and spaces and punctuation only separate them".to_owned();
    }
    let loose = Flags { ignore_case: true, ignore_accents: true, literal: false };
    let (written, all) =
        (loose.folded(&wanted.value.written), value_counts(segments, &wanted.attribute, |_| true));
    let list =
        |values: &[&(&str, u64)]| Vec::from_iter(values.iter().map(|(value, _)| *value)).join(", ");
    if all.len() <= TAG_SET {
        return if all.is_empty() {
            String::new()
        } else {
            format!("; the values are {}", list(&Vec::from_iter(&all)))
        };
    }
    let (len, mut near) = (written.chars().count(), Vec::new());
    for entry in all.iter().filter(|(value, _)| value.chars().count().abs_diff(len) <= NEAR_EDITS) {
        stop::step();
        let edits = strsim::levenshtein(&loose.folded(entry.0), &written);
        near.extend((edits <= NEAR_EDITS.min(len / 2)).then_some((edits, entry)));
    }
    near.sort_by_key(|&(edits, _)| edits);
    match Vec::from_iter(near.into_iter().take(SUGGESTIONS).map(|(_, entry)| entry)) {
        near if near.is_empty() => {
            format!("; the most frequent values are {}", list(&Vec::from_iter(&all[..SUGGESTIONS])))
        }
        near => format!("; near it are {}", list(&near)),
    }
}
