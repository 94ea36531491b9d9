//! Gives each division a label that no other in its text has.
//!
//! A play has a "Scene One" in every act, a dictionary has two entries "sum", and many divisions
//! have neither number nor heading. So each division first gets a *name* that is unique among its
//! siblings: its number, else its heading, else its kind, with our own count in brackets if need
//! be. Then, wherever two labels are equal, each takes in one more ancestor, until they differ:
//! `Scene One` becomes `Act Two, Scene One`.

use foldhash::HashMap;

use super::label::Label;
use super::markup::Markup;
use super::survey::{Division, Event, Survey};

const MAX_HEADING: usize = 32;
/// For siblings whose headings begin alike.
const MAX_LONG_HEADING: usize = 80;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Name {
    /// It is cited as its parent is.
    None,
    Number(String),
    Heading(String),
    /// Such as `scene [2]`, which means nothing without its parent.
    Kind(String),
    /// Such as `front`, which is given only to tell two divisions apart.
    Matter(String),
}

pub(super) struct Labelled {
    pub label: Label,
    /// Whether it is cited otherwise than its parent.
    pub is_named: bool,
    pub is_numbered: bool,
}

pub(super) fn label(markup: &Markup, survey: &Survey) -> Vec<Labelled> {
    let divisions = &survey.divisions;
    let mut names = given_names(markup, survey);
    name_by_kind(markup, survey, &mut names);
    // For each division, its nearest ancestor that has a name.
    let mut parents: Vec<Option<usize>> = Vec::new();
    for Division { parent, .. } in divisions {
        parents.push(
            parent.and_then(|at| if names[at] == Name::None { parents[at] } else { Some(at) }),
        );
    }
    tell_siblings_apart(markup, divisions, &parents, &mut names);

    let is_named = |at: usize| !matches!(names[at], Name::None | Name::Matter(_));
    let write = |at, reach| write(markup, divisions, &names, &parents, at, reach);
    let mut labels = Vec::from_iter((0..divisions.len()).map(|at| write(at, 0)));
    for reach in 1.. {
        let named = (0..divisions.len()).filter(|&at| is_named(at));
        let mut has_grown = false;
        for at in repeated(named, |at| labels[at].text.as_str()).concat() {
            let longer = write(at, reach);
            has_grown |= longer.text != labels[at].text;
            labels[at] = longer;
        }
        if !has_grown {
            break;
        }
    }
    let mut labelled: Vec<Labelled> = Vec::new();
    for (at, mut label) in labels.into_iter().enumerate() {
        if !is_named(at) {
            label = divisions[at].parent.map(|up| labelled[up].label.clone()).unwrap_or_default();
        }
        let is_numbered = matches!(names[at], Name::Number(_));
        labelled.push(Labelled { label, is_named: is_named(at), is_numbered });
    }
    labelled
}

/// The divisions, grouped by a key, each group in order.
fn groups<K: Eq + std::hash::Hash>(
    among: impl Iterator<Item = usize>,
    key: impl Fn(usize) -> K,
) -> Vec<Vec<usize>> {
    let mut groups: HashMap<K, Vec<usize>> = HashMap::default();
    for at in among {
        groups.entry(key(at)).or_default().push(at);
    }
    groups.into_values().collect()
}

/// Those groups that have more than one. Most keys come once, and cost no list.
fn repeated<K: Eq + std::hash::Hash>(
    among: impl Iterator<Item = usize>,
    key: impl Fn(usize) -> K,
) -> Vec<Vec<usize>> {
    let mut firsts: HashMap<K, usize> = HashMap::default();
    let mut groups: HashMap<usize, Vec<usize>> = HashMap::default();
    for at in among {
        let first = *firsts.entry(key(at)).or_insert(at);
        if first != at {
            groups.entry(first).or_insert_with(|| vec![first]).push(at);
        }
    }
    groups.into_values().collect()
}

/// The value of the first numbered line or milestone in a division.
fn first_number(survey: &Survey, division: &Division) -> Option<u32> {
    survey.events[division.events.clone()].iter().find_map(|&(_, event)| match event {
        Event::Line(line) => survey.lines[line].value.map(|(_, value)| value),
        Event::Milestone(_, number) => number.parse().ok(),
        _ => None,
    })
}

/// The numbers and headings that the markup gives.
fn given_names(markup: &Markup, survey: &Survey) -> Vec<Name> {
    let divisions = &survey.divisions;
    let heading = |at: usize| markup.heading(divisions[at].element, MAX_HEADING);
    let mut numbers = Vec::from_iter(divisions.iter().map(|division| division.number));
    let mut depths: Vec<usize> = Vec::new();
    for division in divisions {
        depths.push(division.parent.map_or(0, |at| depths[at]) + usize::from(!division.is_matter));
    }
    let is_depth =
        |at: usize| divisions[at].number.and_then(|n| n.parse().ok()) == Some(depths[at]);

    let numbered =
        (0..divisions.len()).filter(|&at| numbers[at].is_some() && !divisions[at].is_stanza);
    let families = groups(numbered, |at| divisions[at].parent);
    let is_shared = |family: &[usize]| {
        family.len() > 1
            && family.iter().all(|&at| divisions[at].number == divisions[family[0]].number)
    };
    // An only child shares its number with nobody, so the rest of the text must show what it is.
    let gives_depths = families.iter().any(|family| is_shared(family) && is_depth(family[0]))
        && families.iter().all(|family| family.len() == 1 || is_shared(family));
    for family in &families {
        if is_shared(family) || (gives_depths && is_depth(family[0])) {
            family.iter().for_each(|&at| numbers[at] = None);
            continue;
        }
        // Where only some share a number, it is a slip, and still the best name for want of a heading.
        for at in repeated(family.iter().copied(), |at| divisions[at].number).concat() {
            numbers[at] = numbers[at].filter(|_| heading(at).is_empty());
        }
    }

    // Lines that are numbered through a poem need no stanza.
    let stanzas = divisions.iter().filter(|division| division.is_stanza);
    let firsts = Vec::from_iter(stanzas.filter_map(|stanza| first_number(survey, stanza)));
    let restarts = firsts.iter().filter(|&&first| first == 1).count();
    let cites_stanzas = firsts.is_empty() || (restarts > 1 && restarts * 2 > firsts.len());

    let name = |(at, division): (usize, &Division)| match numbers[at] {
        _ if division.is_matter => {
            let element = &markup.tree.elements[division.element as usize];
            Name::Matter(markup.tree.local_name(element.name).to_owned())
        }
        _ if division.is_stanza && !cites_stanzas => Name::None,
        Some(number) => Name::Number(number.to_owned()),
        None => Some(heading(at)).filter(|text| !text.is_empty()).map_or(Name::None, Name::Heading),
    };
    divisions.iter().enumerate().map(name).collect()
}

/// Names those that have no name yet, unless they need none: an only child, or the episode of a
/// play whose lines are numbered throughout.
fn name_by_kind(markup: &Markup, survey: &Survey, names: &mut [Name]) {
    let divisions = &survey.divisions;
    let kind = |at: usize| {
        markup.kind(divisions[at].element).filter(|kind| (1..=MAX_HEADING).contains(&kind.len()))
    };
    let plain = (0..divisions.len()).filter(|&at| {
        let division = &divisions[at];
        !division.is_matter && !division.is_stanza && !markup.is_blank(division.element)
    });
    for family in groups(plain, |at| divisions[at].parent) {
        let matter = divisions[family[0]].parent.and_then(|parent| match &names[parent] {
            Name::Matter(name) => Some(name.clone()),
            _ => None,
        });
        let nameless = Vec::from_iter(family.iter().copied().filter(|&at| names[at] == Name::None));
        if nameless.is_empty() || (family.len() == 1 && matter.is_none()) {
            continue;
        }
        // A division whose numbers start again would repeat the citations of an earlier one.
        let (mut needs_name, mut restarted, mut highest) = (HashMap::default(), Vec::new(), None);
        for at in nameless {
            let first = first_number(survey, &divisions[at]);
            if first.is_some() && first <= highest && !restarted.contains(&kind(at)) {
                restarted.push(kind(at));
            }
            highest = highest.max(first);
            needs_name.insert(at, first.is_none());
        }
        for alike in groups(family.iter().copied(), kind) {
            for (count, &at) in (1..).zip(&alike) {
                let Some(&is_needed) = needs_name.get(&at) else { continue };
                if !is_needed && !restarted.contains(&kind(at)) {
                    continue;
                }
                names[at] =
                    Name::Kind(match (kind(at).map(|kind| kind.replace('_', " ")), &matter) {
                        (Some(kind), _) if alike.len() == 1 => kind,
                        (Some(kind), _) => format!("{kind} [{count}]"),
                        (None, Some(matter)) if family.len() == 1 => matter.clone(),
                        (None, _) => format!("[{}]", family.partition_point(|&other| other <= at)),
                    });
            }
        }
    }
}

fn tell_siblings_apart(
    markup: &Markup,
    divisions: &[Division],
    parents: &[Option<usize>],
    names: &mut [Name],
) {
    let namesakes = |names: &[Name]| {
        let named = (0..names.len())
            .filter(|&at| names[at] != Name::None && !markup.is_blank(divisions[at].element));
        repeated(named, |at| (parents[at], &names[at]))
    };
    let mut groups = namesakes(names);
    if groups.is_empty() {
        return;
    }
    for group in &groups {
        if !matches!(&names[group[0]], Name::Heading(text) if text.ends_with('…')) {
            continue;
        }
        let long = |&at: &usize| markup.heading(divisions[at].element, MAX_LONG_HEADING);
        let longer = Vec::from_iter(group.iter().map(long));
        if longer.iter().any(|heading| *heading != longer[0]) {
            for (&at, heading) in group.iter().zip(longer) {
                names[at] = Name::Heading(heading);
            }
        }
    }
    groups = namesakes(names);
    for group in groups {
        for (count, at) in (1..).zip(group) {
            match &mut names[at] {
                Name::Number(number) if count > 1 => *number += &format!("[{count}]"),
                Name::Number(_) | Name::None => {}
                Name::Heading(text) | Name::Kind(text) | Name::Matter(text) => {
                    *text += &format!(" [{count}]");
                }
            }
        }
    }
}

/// The label of a division, with `reach` of the ancestors that could be left out.
fn write(
    markup: &Markup,
    divisions: &[Division],
    names: &[Name],
    parents: &[Option<usize>],
    division: usize,
    mut reach: usize,
) -> Label {
    let (mut shown, mut is_wanted) = (Vec::new(), true);
    for at in std::iter::successors(Some(division), |&at| parents[at]) {
        let is_due = match names[at] {
            Name::Number(_) => true,
            Name::Matter(_) | Name::None => false,
            _ => is_wanted || markup.always_cited.has(divisions[at].element),
        };
        if is_due || reach > 0 {
            reach -= usize::from(!is_due);
            shown.push(&names[at]);
            is_wanted = matches!(names[at], Name::Kind(_));
        }
    }
    let mut label = Label::default();
    for name in shown.into_iter().rev() {
        match name {
            Name::None => {}
            Name::Number(number) => label.push_number(number),
            Name::Heading(text) | Name::Kind(text) | Name::Matter(text) => label.push_words(text),
        }
    }
    label
}
