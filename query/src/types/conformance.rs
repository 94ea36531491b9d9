//! Whether items have a type, for the tests of soundness.

use std::collections::BTreeSet;

use super::checker::Checker;
use super::forest::{Kind, Type};
use super::universe::Universe;
use crate::algebra::Program;
use crate::data::Item;

pub(crate) fn conforms(program: &Program, items: &[Item]) -> bool {
    let mut checker = Checker::new(program, "", true);
    let result = checker.type_of(&mut program.root.clone()).unwrap();
    is_forest_of(items, &result, &checker.universe)
}

fn is_forest_of(items: &[Item], forest: &Type, universe: &Universe) -> bool {
    ends(items, forest, BTreeSet::from([0]), universe).contains(&items.len())
}

/// Where a forest of the type can end, if it starts at any of these places.
fn ends(
    items: &[Item],
    forest: &Type,
    starts: BTreeSet<usize>,
    universe: &Universe,
) -> BTreeSet<usize> {
    match forest {
        Type::Empty => starts,
        Type::Item(kind) => starts
            .into_iter()
            .filter(|&at| items.get(at).is_some_and(|item| is_of(item, *kind, universe)))
            .map(|at| at + 1)
            .collect(),
        Type::Sequence(parts) => {
            parts.iter().fold(starts, |starts, part| ends(items, part, starts, universe))
        }
        Type::Choice(parts) => {
            parts.iter().flat_map(|part| ends(items, part, starts.clone(), universe)).collect()
        }
        Type::Repeat(inner, repetition) => {
            let mut all = if repetition.may_lack() { starts.clone() } else { BTreeSet::new() };
            let mut fresh = starts;
            loop {
                fresh = ends(items, inner, fresh, universe)
                    .into_iter()
                    .filter(|&end| all.insert(end))
                    .collect();
                if fresh.is_empty() || !repetition.may_repeat() {
                    return all;
                }
            }
        }
    }
}

/// Stored elements go by their names here; that they conform to their grammars has a test of its own.
fn is_of(item: &Item, kind: Kind, universe: &Universe) -> bool {
    let has_name = item.name().map(|(name, _)| name) == universe.name_of(kind);
    match (item.original(), kind) {
        (Item::Text(_) | Item::Words(_), Kind::Text) | (Item::Number(_), Kind::Number) => true,
        (Item::Text(_), Kind::Run(_)) => item.is_node(),
        (Item::Text(text), Kind::NoText) => text.is_empty(),
        (Item::Attribute(_) | Item::NewAttribute(_), Kind::Attribute(..))
        | (Item::Element(_) | Item::Point(_), Kind::Element(_)) => has_name,
        (Item::New(new), Kind::Element(node)) if has_name => {
            let declared = universe.attributes(node.id);
            let has = |name: &str| {
                new.attributes.iter().any(|attribute| *attribute.name.qualified == *name)
            };
            declared.iter().all(|(name, always)| !always || has(name))
                && declared.iter().filter(|(name, _)| has(name)).count() == new.attributes.len()
                && is_forest_of(&new.content, universe.content(node.id), universe)
        }
        _ => false,
    }
}
