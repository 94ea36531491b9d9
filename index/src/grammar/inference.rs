//! A content model from the pairs of children that were seen side by side.
//!
//! Children that lead to one another form a repeated choice. Groups with the same neighbours on both
//! sides are alternatives. The rest stand in sequence, each optional if some pair leaps over it.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::xml::{Particle, Repetition, Term};

/// In a pair, the start or the end of the content.
pub(super) const EDGE: u32 = 0;
const START: usize = 0;
const END: usize = 1;

#[derive(Clone, Default)]
struct Group<'n> {
    names: Vec<&'n str>,
    repeats: bool,
    before: BTreeSet<usize>,
    after: BTreeSet<usize>,
}

/// At least one pair has a child in it.
pub(super) fn infer<'n>(neighbours: &[(u32, u32)], name: impl Fn(u32) -> &'n str) -> Particle {
    let groups = cycles(neighbours, name);
    let mut twins: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (number, group) in groups.iter().enumerate().filter(|(_, group)| !group.names.is_empty()) {
        twins.entry((&group.before, &group.after)).or_default().push(number);
    }
    let factors = in_order(&groups, twins.into_values().collect());

    let mut places = vec![0; groups.len()];
    places[END] = factors.len() + 1;
    (1..)
        .zip(&factors)
        .for_each(|(place, members)| members.iter().for_each(|&member| places[member] = place));
    let furthest = |group: &Group| group.after.iter().map(|&next| places[next]).max().unwrap_or(0);
    let mut reach = furthest(&groups[START]);
    let mut parts = Vec::new();
    for (place, members) in (1..).zip(&factors) {
        let mut factor = choice(members.iter().map(|&member| groups[member].particle()).collect());
        factor.repetition = Repetition::new(reach > place, factor.repetition.may_repeat());
        parts.push(factor);
        reach = reach.max(furthest(&groups[members[0]]));
    }
    if parts.len() == 1 {
        parts.swap_remove(0)
    } else {
        Particle { term: Term::Sequence(parts), repetition: Repetition::Once }
    }
}

/// The start, the end, and then the strongly connected components.
fn cycles<'n>(neighbours: &[(u32, u32)], name: impl Fn(u32) -> &'n str) -> Vec<Group<'n>> {
    let mut children: Vec<u32> = neighbours
        .iter()
        .flat_map(|&(one, next)| [one, next])
        .filter(|&child| child != EDGE)
        .collect();
    children.sort_unstable();
    children.dedup();
    let node = |child: u32| children.binary_search(&child).ok();
    let mut graph = DiGraph::<u32, ()>::new();
    let nodes: Vec<_> = children.iter().map(|&child| graph.add_node(child)).collect();
    graph.extend_with_edges(
        neighbours.iter().filter_map(|&(one, next)| Some((nodes[node(one)?], nodes[node(next)?]))),
    );

    let (mut groups, mut group_of) = (vec![Group::default(); 2], vec![0; children.len()]);
    for component in kosaraju_scc(&graph) {
        component.iter().for_each(|member| group_of[member.index()] = groups.len());
        let mut names: Vec<_> = component.iter().map(|&member| name(graph[member])).collect();
        names.sort_unstable();
        groups.push(Group { names, ..Group::default() });
    }
    for &(one, next) in neighbours {
        let (one, next) =
            (node(one).map_or(START, |at| group_of[at]), node(next).map_or(END, |at| group_of[at]));
        if one == next {
            groups[one].repeats = true;
        } else {
            groups[one].after.insert(next);
            groups[next].before.insert(one);
        }
    }
    groups
}

/// Each after all that can precede it, and otherwise by name, so that the order of indexing leaves no trace.
fn in_order(groups: &[Group], mut factors: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    factors.iter_mut().for_each(|members| members.sort_by_key(|&member| groups[member].names[0]));
    let led_by: BTreeMap<usize, &Vec<usize>> =
        factors.iter().map(|members| (members[0], members)).collect();
    let mut awaited: Vec<usize> = groups.iter().map(|group| group.before.len()).collect();
    let (mut ordered, mut ready, mut done) = (Vec::new(), BTreeSet::new(), vec![START]);
    loop {
        for &next in done.iter().flat_map(|&group| &groups[group].after) {
            awaited[next] -= 1;
            if awaited[next] == 0 && led_by.contains_key(&next) {
                ready.insert((groups[next].names[0], next));
            }
        }
        let Some((_, leader)) = ready.pop_first() else { return ordered };
        done = led_by[&leader].clone();
        ordered.push(done.clone());
    }
}

fn choice(mut parts: Vec<Particle>) -> Particle {
    if parts.len() == 1 {
        parts.swap_remove(0)
    } else {
        Particle { term: Term::Choice(parts), repetition: Repetition::Once }
    }
}

impl Group<'_> {
    fn particle(&self) -> Particle {
        let once = |name: &&str| Particle {
            term: Term::Name((*name).to_owned()),
            repetition: Repetition::Once,
        };
        Particle {
            repetition: Repetition::new(false, self.repeats),
            ..choice(self.names.iter().map(once).collect())
        }
    }
}
