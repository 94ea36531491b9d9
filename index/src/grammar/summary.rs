//! What documents show of each element name. Summaries add up, so an index keeps one for each
//! document and can give the type of any set of them.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use serde::{Deserialize, Serialize};

use super::Grammar;
use super::inference::{EDGE, infer};
use crate::xml::{
    AttributeDeclaration, AttributeDefault, AttributeType, ContentModel, Declarations, Tree,
    is_space, widen,
};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Summary {
    /// Numbered from one, since zero is [`EDGE`]. The first is the root.
    elements: Vec<Seen>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
struct Seen {
    name: String,
    text: Text,
    /// Which child directly follows which, in order.
    neighbours: Vec<(u32, u32)>,
    /// Each name, in order, with whether every occurrence of the element has it.
    attributes: Vec<(String, bool)>,
}

/// The most that stands directly in any occurrence.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Text {
    #[default]
    None,
    WhiteSpace,
    Some,
}

#[derive(Clone, Default)]
struct Tally {
    count: u32,
    text: Text,
    neighbours: HashSet<(u32, u32)>,
    attributes: HashMap<u32, u32>,
}

impl Summary {
    pub fn of(tree: &Tree, dtd: Option<&Declarations>) -> Self {
        // Names that differ only in their namespaces are one.
        let mut first = HashMap::default();
        let same: Vec<u32> = (0..)
            .zip(&tree.names)
            .map(|(number, name)| *first.entry(&name.qualified).or_insert(number))
            .collect();
        let (mut numbers, mut names) = (vec![EDGE; same.len()], Vec::new());
        for name in tree.elements.iter().map(|element| same[element.name as usize] as usize) {
            if numbers[name] == EDGE {
                names.push(name);
                numbers[name] = names.len() as u32;
            }
        }
        let number =
            |element: u32| numbers[same[tree.elements[element as usize].name as usize] as usize];
        let mut tallies = vec![Tally::default(); names.len()];
        for (index, element) in (0..).zip(&tree.elements) {
            let tally = &mut tallies[number(index) as usize - 1];
            tally.count += 1;
            if tally.text < Text::Some {
                let kind = |run: &str| {
                    if run.bytes().all(is_space) { Text::WhiteSpace } else { Text::Some }
                };
                tally.text = tree
                    .own_text(index)
                    .filter(|run| !run.is_empty())
                    .map(kind)
                    .fold(tally.text, Text::max);
            }
            let mut before = EDGE;
            for child in tree.children(index).map(number).chain([EDGE]) {
                tally.neighbours.insert((std::mem::replace(&mut before, child), child));
            }
            for attribute in &tree.attributes[widen(&element.attributes)] {
                *tally.attributes.entry(same[attribute.name as usize]).or_default() += 1;
            }
        }
        let seen = |(name, tally): (usize, Tally)| {
            let name = tree.names[name].qualified.clone();
            let declared = dtd.and_then(|dtd| dtd.attribute_lists.get(&name));
            let attribute = |(name, count): (u32, u32)| {
                let name = &tree.names[name as usize].qualified;
                // The source need not state one that has a default.
                let default = declared.and_then(|all| all.get(name)?.default.value());
                (name.clone(), count == tally.count && default.is_none())
            };
            let mut attributes: Vec<_> = tally.attributes.into_iter().map(attribute).collect();
            attributes.sort_unstable();
            Seen {
                name,
                text: tally.text,
                neighbours: Vec::from_iter(tally.neighbours),
                attributes,
            }
            .tidied()
        };
        Summary { elements: names.into_iter().zip(tallies).map(seen).collect() }
    }

    /// Adds it to the summary of the documents that have the same root.
    pub fn merge_into(self, by_root: &mut BTreeMap<String, Summary>) {
        let root = self.elements.first().map_or("", |root| &root.name);
        match by_root.get_mut(root) {
            Some(all) => all.merge(&self),
            None => drop(by_root.insert(root.to_owned(), self)),
        }
    }

    pub fn merge(&mut self, other: &Summary) {
        let known: HashMap<&str, u32> =
            self.elements.iter().map(|seen| seen.name.as_str()).zip(1..).collect();
        let mut fresh = known.len() as u32 + 1..;
        let own_number = |seen: &Seen| {
            known.get(seen.name.as_str()).copied().or_else(|| fresh.next()).unwrap_or(EDGE)
        };
        let numbers: Vec<u32> =
            std::iter::once(EDGE).chain(other.elements.iter().map(own_number)).collect();
        let renumber = |child: u32| numbers.get(child as usize).copied().unwrap_or(EDGE);
        for (seen, &number) in other.elements.iter().zip(&numbers[1..]) {
            let neighbours = seen
                .neighbours
                .iter()
                .map(|&(one, next)| (renumber(one), renumber(next)))
                .collect();
            match self.elements.get_mut(number as usize - 1) {
                Some(own) => *own = std::mem::take(own).with(seen, neighbours),
                None => self.elements.push(Seen { neighbours, ..seen.clone() }.tidied()),
            }
        }
    }

    /// The narrowest grammar, of those that can be inferred, to which the documents conform.
    pub fn grammar(&self) -> Grammar {
        let name = |number: u32| {
            self.elements.get(number.wrapping_sub(1) as usize).map_or("", |seen| &seen.name)
        };
        let mut dtd = Declarations { name: name(1).to_owned(), ..Declarations::default() };
        for seen in &self.elements {
            let mut children: Vec<&str> = seen
                .neighbours
                .iter()
                .filter(|pair| pair.1 != EDGE)
                .map(|pair| name(pair.1))
                .collect();
            children.sort_unstable();
            children.dedup();
            let model = match (seen.text, children.is_empty()) {
                (Text::None, true) => ContentModel::Empty,
                (Text::Some, _) | (_, true) => {
                    ContentModel::Mixed(children.into_iter().map(str::to_owned).collect())
                }
                _ => ContentModel::Children(infer(&seen.neighbours, name)),
            };
            dtd.elements.insert(seen.name.clone(), model);
            let declare = |(name, always): &(String, bool)| {
                let default =
                    if *always { AttributeDefault::Required } else { AttributeDefault::Implied };
                (name.clone(), AttributeDeclaration { kind: AttributeType::Cdata, default })
            };
            dtd.attribute_lists
                .insert(seen.name.clone(), seen.attributes.iter().map(declare).collect());
        }
        Grammar::new(&dtd, false)
    }
}

impl Seen {
    fn with(mut self, other: &Seen, neighbours: Vec<(u32, u32)>) -> Self {
        self.text = self.text.max(other.text);
        self.neighbours.extend(neighbours);
        let find =
            |all: &[(String, bool)], name: &String| all.binary_search_by(|(own, _)| own.cmp(name));
        for (name, always) in &mut self.attributes {
            *always &= find(&other.attributes, name).is_ok_and(|place| other.attributes[place].1);
        }
        for (name, _) in &other.attributes {
            if let Err(place) = find(&self.attributes, name) {
                self.attributes.insert(place, (name.clone(), false));
            }
        }
        self.tidied()
    }

    /// Among text, a DTD cannot state an order, so only which children occur is kept.
    fn tidied(mut self) -> Self {
        if self.text == Text::Some {
            self.neighbours.iter_mut().for_each(|pair| pair.0 = EDGE);
        }
        self.neighbours.sort_unstable();
        self.neighbours.dedup();
        self
    }
}
