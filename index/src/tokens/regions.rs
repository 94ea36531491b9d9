//! Which tokens lie in which contexts and regions.

use std::ops::Range;
use std::sync::{Arc, PoisonError};

use fixedbitset::FixedBitSet;

use super::syntax::{HasValue, Region};
use super::table::Table;
use crate::offset::ContentOffset;
use crate::segment::{Segment, Stretches};
use crate::stop;
use crate::store::gallop;

fn empty(table: Table) -> Stretches {
    let [inside, edges, opens, closes] =
        [(); 4].map(|()| FixedBitSet::with_capacity(table.len() as usize + 1));
    Stretches { inside, edges, opens, closes }
}

fn add(stretches: &mut Stretches, tokens: &Range<u32>) {
    if !tokens.is_empty() {
        stretches.inside.insert_range(tokens.start as usize..tokens.end as usize);
        stretches.edges.extend([tokens.start as usize, tokens.end as usize]);
    }
}

/// Those of the marked tokens are worked out once for as long as the index is open.
fn kept(table: Table, name: &str, make: impl FnOnce() -> Stretches) -> Arc<Stretches> {
    let Table::Marked(_, marked) = table else { return Arc::new(make()) };
    let known = || marked.known_stretches.lock().unwrap_or_else(PoisonError::into_inner);
    let found = known().get(name).cloned();
    found.unwrap_or_else(|| {
        let made = Arc::new(make());
        known().insert(name.to_owned(), made.clone());
        made
    })
}

pub(super) fn contexts(table: Table) -> Arc<Stretches> {
    kept(table, "", || {
        let mut stretches = empty(table);
        for passage in table.passages().all() {
            stop::step();
            add(&mut stretches, &table.in_passages(passage..passage + 1));
        }
        stretches
    })
}

/// What lies in all of some regions, without crossing an edge of any.
pub(super) fn common(mut regions: impl Iterator<Item = Arc<Stretches>>) -> Option<Arc<Stretches>> {
    let mut common = regions.next()?;
    for other in regions {
        let common = Arc::make_mut(&mut common);
        common.inside.intersect_with(&other.inside);
        common.edges.union_with(&other.edges);
    }
    Some(common)
}

/// Each flow has a stretch of its own in a region, so that a sequence does not run into a note.
pub(super) fn region(table: Table, region: &Region) -> Arc<Stretches> {
    let Some(local) = table.segment().structure.find_local(&region.element) else {
        return Arc::new(empty(table));
    };
    let make = || {
        let mut stretches = empty(table);
        let passages = table.passages();
        for document in passages.documents().filter(|&it| !passages.of_document(it).is_empty()) {
            let elements = outermost(table.segment(), document, local, region);
            for (flow, own) in passages.flows(document) {
                add_in_flow(table, table.in_passages(own), flow.element, &elements, &mut stretches);
            }
        }
        stretches
    };
    if region.conditions.is_empty() { kept(table, &region.element, make) } else { Arc::new(make()) }
}

fn add_in_flow(
    table: Table,
    mut rest: Range<u32>,
    flow_element: u32,
    elements: &[(u32, Range<ContentOffset>)],
    stretches: &mut Stretches,
) {
    let mut hint = 0;
    let first = table.start(rest.start, &mut hint);
    for (element, content) in
        &elements[elements.partition_point(|(_, content)| content.end <= first)..]
    {
        stop::step();
        if rest.is_empty() {
            return;
        }
        let start = gallop(rest.clone(), |token| table.start(token, &mut hint) < content.start);
        let end = gallop(start..rest.end, |token| table.start(token, &mut hint) < content.end);
        add(stretches, &(start..end));
        // The tags of a region stand in the text around its notes, not in them.
        if start < end && flow_element <= *element {
            stretches.opens.insert(start as usize);
            stretches.closes.insert(end as usize);
        }
        rest.start = end;
    }
}

/// The elements of a document that are such a region and lie in no other, with their content.
fn outermost(
    segment: &Segment,
    document: u32,
    local: u32,
    region: &Region,
) -> Vec<(u32, Range<ContentOffset>)> {
    let (structure, columns) = (&segment.structure, &segment.structure.columns);
    let (mut found, mut end) = (Vec::new(), 0);
    for place in structure.named(local, segment.documents.columns.elements.span(document)) {
        stop::step();
        let element = columns.by_name.get(place);
        if element >= end && meets_conditions(segment, element, region) {
            end = structure.subtree_end(element);
            found.push((element, structure.content(element)));
        }
    }
    found
}

fn meets_conditions(segment: &Segment, element: u32, region: &Region) -> bool {
    let has_value = |wanted: &HasValue| {
        let value = segment.structure.value_of(element, &wanted.attribute);
        wanted.value.matches(value.unwrap_or_default().as_bytes())
    };
    region.conditions.iter().all(|condition| condition.holds(&has_value))
}

/// The elements of a segment that have a region's name and meet its conditions.
pub(super) fn elements(segment: &Segment, region: &Region) -> impl Iterator<Item = u32> {
    let (structure, documents) = (&segment.structure, &segment.documents);
    let places = structure.find_local(&region.element).into_iter().flat_map(move |local| {
        (0..documents.len()).flat_map(move |document| {
            structure.named(local, documents.columns.elements.span(document))
        })
    });
    places.map(|place| structure.columns.by_name.get(place)).filter(move |&element| {
        stop::step();
        meets_conditions(segment, element, region)
    })
}
