//! Takes the steps of a path, for all the nodes of one document at once.

use tequyla_index::Element;

use super::{Flow, Machine, Value};
use crate::algebra::{Axis, Filter, NameTest, Step, local_part};
use crate::data::Item;

pub(super) fn is_named(element: &Element, test: Option<&NameTest>) -> bool {
    test.is_none_or(|test| {
        element.is_named(&test.name) && test.admits_namespace(|| element.namespace())
    })
}

/// The children of one name, from the list by name, where that is shorter than a walk over all the children.
fn few_among_many_children<'i>(
    parent: &Element<'i>,
    test: &NameTest,
) -> Option<impl Iterator<Item = Element<'i>> + use<'i>> {
    const MANY: usize = 64;
    let parent = *parent;
    let named =
        (parent.descendants().len() > MANY).then(|| parent.descendants_named(&test.name))?;
    let is_shorter = named.len() == 0 || parent.children().nth(named.len()).is_some();
    is_shorter.then(|| named.filter(move |element| element.parent() == Some(parent)))
}

pub(super) fn has_name(item: &Item, test: Option<&NameTest>) -> bool {
    match (item, test) {
        (Item::Element(element), _) => is_named(element, test),
        (_, None) => item.is_node(),
        (_, Some(test)) => item.name().is_some_and(|(name, namespace)| {
            local_part(name) == test.local() && test.admits_namespace(|| namespace)
        }),
    }
}

impl<'i> Machine<'_, 'i> {
    /// The nodes come, and go, in document order and each once.
    pub(super) fn path(
        &mut self,
        mut nodes: Vec<Item<'i>>,
        steps: &[Step<'i>],
    ) -> Flow<Vec<Item<'i>>> {
        for step in steps {
            if nodes.is_empty() {
                break;
            }
            nodes = self.step(&nodes, step)?;
        }
        Ok(nodes)
    }

    fn step(&mut self, from: &[Item<'i>], step: &Step<'i>) -> Flow<Vec<Item<'i>>> {
        if let Axis::Beside(side) = step.axis {
            return self.step_sideways(from, side, step);
        }
        // These count positions from each starting node, nearest first; the others among siblings.
        if step.has_positions()
            && matches!(
                step.axis,
                Axis::Ancestor | Axis::AncestorOrSelf | Axis::Parent | Axis::Itself
            )
        {
            let mut found = Vec::new();
            for node in from.chunks(1) {
                let reached = self.reach(node, step)?;
                found.extend(self.keep(reached, &step.filters, |nodes| vec![0; nodes.len()])?);
            }
            Item::sort_distinct(&mut found);
            return Ok(found);
        }
        let mut found = self.reach(from, step)?;
        Item::sort_distinct(&mut found);
        self.keep(found, &step.filters, families)
    }

    /// `groups` numbers the groups within which positions count.
    pub(super) fn keep(
        &mut self,
        mut nodes: Vec<Item<'i>>,
        filters: &[Filter<'i>],
        groups: fn(&[Item<'i>]) -> Vec<usize>,
    ) -> Flow<Vec<Item<'i>>> {
        for filter in filters {
            let verdicts: Vec<bool> = match filter {
                Filter::Condition(slot, condition) => {
                    let verdict = |node: &Item<'i>| {
                        self.bind(*slot, Value::One(node.clone()));
                        self.holds(condition)
                    };
                    nodes.iter().map(verdict).collect::<Flow<_>>()?
                }
                _ if nodes.is_empty() => break,
                _ => {
                    let (groups, known) = (groups(&nodes), self.known_positions(filter)?);
                    let (mut sizes, mut seen) = (vec![0; groups.len()], vec![0; groups.len()]);
                    groups.iter().for_each(|&group| sizes[group] += 1);
                    let verdict = |(node, &group): (&Item<'i>, &usize)| {
                        seen[group] += 1;
                        let (position, size) = (seen[group], sizes[group]);
                        match (filter, &known) {
                            (Filter::Computed(computed), None) => {
                                self.keeps(computed, node, position, size)
                            }
                            _ => Ok(known
                                .as_ref()
                                .is_some_and(|known| known.holds(position, position == size))),
                        }
                    };
                    nodes.iter().zip(&groups).map(verdict).collect::<Flow<_>>()?
                }
            };
            let mut verdicts = verdicts.into_iter();
            nodes.retain(|_| verdicts.next() == Some(true));
        }
        Ok(nodes)
    }

    /// The nodes on the step's axis that have its name, in any order and perhaps repeated.
    fn reach(&mut self, from: &[Item<'i>], step: &Step<'i>) -> Flow<Vec<Item<'i>>> {
        let mut found = Vec::new();
        if let Axis::Alternatives(paths) = &step.axis {
            for path in paths {
                found.extend(self.path(from.to_vec(), path)?);
            }
            return Ok(found);
        }
        if let Axis::Linked | Axis::Reachable = step.axis {
            return self.reach_by_links(from, step);
        }
        if let Some(found) = self.reach_by_driver(from, step)? {
            return Ok(found);
        }
        let mut previous: Option<Element> = None;
        for node in from {
            let before = found.len();
            match node {
                // An element within the one before has nothing new below it.
                Item::Element(element)
                    if matches!(step.axis, Axis::Descendant | Axis::DescendantOrSelf)
                        && previous.is_some_and(|previous| previous.is_ancestor_of(element)) => {}
                _ if matches!(step.axis, Axis::Text) => found.extend(self.values.runs(node)?),
                Item::Element(element) => {
                    self.reach_from_element(element, previous, step, &mut found);
                    previous = Some(*element);
                }
                _ => self.reach_from_any(node, step, &mut found)?,
            }
            self.guard.spend(1 + found.len() - before)?;
        }
        Ok(found)
    }

    /// Through the structural index.
    fn reach_from_element(
        &mut self,
        from: &Element<'i>,
        previous: Option<Element>,
        step: &Step<'i>,
        found: &mut Vec<Item<'i>>,
    ) {
        let test = step.name.as_ref();
        let mut add = |element: Element<'i>| {
            found.extend(is_named(&element, test).then_some(Item::Element(element)))
        };
        match &step.axis {
            Axis::Child => match test.and_then(|test| few_among_many_children(from, test)) {
                Some(named) => named.for_each(add),
                None => from.children().for_each(add),
            },
            Axis::Descendant | Axis::DescendantOrSelf => {
                if let Axis::DescendantOrSelf = step.axis {
                    add(*from);
                }
                match test {
                    Some(test) => from.descendants_named(&test.name).for_each(add),
                    None => from.descendants().for_each(add),
                }
            }
            Axis::Itself => add(*from),
            Axis::Parent => from.parent().into_iter().for_each(add),
            Axis::Ancestor | Axis::AncestorOrSelf => {
                if let Axis::AncestorOrSelf = step.axis {
                    add(*from);
                }
                let is_new = |ancestor: &Element| {
                    previous.is_none_or(|previous| !ancestor.is_ancestor_of(&previous))
                };
                from.ancestors().take_while(is_new).for_each(add)
            }
            Axis::Attribute => match test {
                Some(test) => {
                    let named = from
                        .attributes_named(&test.name)
                        .filter(|attribute| test.admits_namespace(|| attribute.namespace()));
                    found.extend(named.map(Item::Attribute));
                }
                None => found.extend(from.attributes().map(Item::Attribute)),
            },
            Axis::Beside(_)
            | Axis::Text
            | Axis::Linked
            | Axis::Reachable
            | Axis::Alternatives(_) => {}
        }
    }

    fn reach_by_links(&mut self, from: &[Item<'i>], step: &Step<'i>) -> Flow<Vec<Item<'i>>> {
        let goes_on = matches!(step.axis, Axis::Reachable);
        let (mut found, mut seen, mut done) = (Vec::new(), foldhash::HashSet::default(), 0);
        for node in from {
            match node {
                Item::Attribute(attribute) => found.extend(self.targets(attribute, &step.span)),
                Item::Element(element) if goes_on => found.push(*element),
                Item::Element(element) => found.extend(
                    self.referred_by(element, &step.span).into_iter().chain(element.children()),
                ),
                _ => {}
            }
        }
        while let Some(&element) = found.get(done).filter(|_| goes_on) {
            if seen.insert(element) {
                found.extend(
                    self.referred_by(&element, &step.span).into_iter().chain(element.children()),
                );
            }
            done += 1;
        }
        self.guard.spend(found.len())?;
        Ok(found
            .into_iter()
            .filter(|element| is_named(element, step.name.as_ref()))
            .map(Item::Element)
            .collect())
    }

    fn reach_from_any(
        &mut self,
        from: &Item<'i>,
        step: &Step<'i>,
        found: &mut Vec<Item<'i>>,
    ) -> Flow {
        let reader = &mut self.values.reader;
        let reached = match step.axis {
            Axis::Child => from.children(reader)?,
            Axis::Descendant | Axis::DescendantOrSelf => {
                let (mut all, mut done) = (vec![from.clone()], 0);
                while let Some(children) = all.get(done).map(|node| node.children(reader)) {
                    all.extend(children?);
                    done += 1;
                    self.guard.tick().and_then(|()| self.guard.holding(all.len()))?;
                }
                all.split_off(usize::from(matches!(step.axis, Axis::Descendant)))
            }
            Axis::Itself => vec![from.clone()],
            Axis::Parent => Vec::from_iter(from.parent()),
            Axis::Ancestor => std::iter::successors(from.parent(), Item::parent).collect(),
            Axis::AncestorOrSelf => {
                std::iter::successors(Some(from.clone()), Item::parent).collect()
            }
            Axis::Attribute => from.attributes(),
            Axis::Beside(_)
            | Axis::Text
            | Axis::Linked
            | Axis::Reachable
            | Axis::Alternatives(_) => Vec::new(),
        };
        found.extend(reached.into_iter().filter(|node| has_name(node, step.name.as_ref())));
        Ok(())
    }
}

/// For each node, a number that it shares with those of the same parent.
fn families(nodes: &[Item]) -> Vec<usize> {
    let parents: Vec<Option<Item>> = nodes.iter().map(Item::parent).collect();
    let mut distinct: Vec<Item> = parents.iter().flatten().cloned().collect();
    Item::sort_distinct(&mut distinct);
    let number = |parent: &Item| distinct.partition_point(|other| other.order(parent).is_lt());
    parents.iter().map(|parent| parent.as_ref().map_or(distinct.len(), number)).collect()
}
