//! Follows paths through one document.
//!
//! A profile has dozens of paths, and most of them find nothing. So that none has to walk the tree,
//! the elements are sorted by name once, and a step looks only at those that have its name.

use std::cell::OnceCell;
use std::ops::Range;

use foldhash::HashMap;

use super::path::{Axis, Condition, Route, Step};
use super::selector::{Ids, ids_in};
use crate::xml::Tree;

pub(crate) struct Finder<'a> {
    tree: &'a Tree,
    /// The group of each local name.
    groups: HashMap<&'a str, usize>,
    /// Where each group starts in `sorted`, and then where the last ends.
    starts: Vec<usize>,
    sorted: Vec<u32>,
    ids: OnceCell<Ids<'a>>,
}

impl<'a> Finder<'a> {
    pub fn new(tree: &'a Tree) -> Self {
        let mut groups = HashMap::default();
        groups.reserve(tree.names.len());
        let mut group_of = Vec::with_capacity(tree.names.len());
        for name in 0..tree.names.len() {
            group_of.push(*groups.entry(tree.local_name(name as u32)).or_insert(name));
        }
        let mut starts = vec![0; tree.names.len() + 1];
        for element in &tree.elements {
            starts[group_of[element.name as usize] + 1] += 1;
        }
        for group in 1..starts.len() {
            starts[group] += starts[group - 1];
        }
        let (mut next, mut sorted) = (starts.clone(), vec![0; tree.elements.len()]);
        for (index, element) in (0..).zip(&tree.elements) {
            let place = &mut next[group_of[element.name as usize]];
            sorted[*place] = index;
            *place += 1;
        }
        Finder { tree, groups, starts, sorted, ids: OnceCell::new() }
    }

    /// The elements of `scope` that a route leads to, in document order. It starts at the first of them.
    pub fn follow(&self, route: &Route, scope: &Range<u32>) -> Vec<u32> {
        let is_absent = |name: &String| !self.groups.contains_key(name.as_str());
        if route.steps.iter().any(|(_, step)| step.name.as_ref().is_some_and(is_absent)) {
            return Vec::new();
        }
        let mut reached = vec![scope.start];
        for (axis, step) in &route.steps {
            let (mut next, mut searched) = (Vec::new(), 0);
            for &from in &reached {
                let end = self.tree.elements[from as usize].subtree_end.min(scope.end);
                if *axis == Axis::Child {
                    let children = self.tree.children(from).take_while(|&child| child < end);
                    next.extend(children.filter(|&child| self.fits(step, child)));
                } else if from >= searched {
                    let first = if *axis == Axis::Anywhere { from } else { from + 1 };
                    self.add_within(step, first..end, &mut next);
                    searched = end;
                }
            }
            next.sort_unstable();
            reached = next;
        }
        reached
    }

    /// The elements of the whole document that fit one of these steps, in order.
    pub fn all(&self, steps: &[Step]) -> Vec<u32> {
        let mut found = Vec::new();
        for step in steps {
            self.add_within(step, 0..self.tree.elements.len() as u32, &mut found);
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    pub fn is_any(&self, steps: &[Step], element: u32) -> bool {
        steps.iter().any(|step| self.fits(step, element))
    }

    fn add_within(&self, step: &Step, range: Range<u32>, found: &mut Vec<u32>) {
        let passes = |element: &u32| self.passes(step, *element);
        let Some(name) = &step.name else { return found.extend(range.filter(passes)) };
        let Some(&group) = self.groups.get(name.as_str()) else { return };
        let named = &self.sorted[self.starts[group]..self.starts[group + 1]];
        let named = &named[named.partition_point(|&element| element < range.start)..];
        found.extend(
            named.iter().copied().take_while(|&element| element < range.end).filter(passes),
        );
    }

    fn fits(&self, step: &Step, element: u32) -> bool {
        step.name.as_ref().is_none_or(|name| self.has_name(element, name))
            && self.passes(step, element)
    }

    fn has_name(&self, element: u32, name: &str) -> bool {
        let qualified =
            &self.tree.names[self.tree.elements[element as usize].name as usize].qualified;
        qualified
            .strip_suffix(name)
            .is_some_and(|prefix| prefix.is_empty() || prefix.ends_with(':'))
    }

    fn passes(&self, step: &Step, element: u32) -> bool {
        step.conditions.iter().all(|(condition, wanted)| self.holds(condition, element) == *wanted)
    }

    fn holds(&self, condition: &Condition, element: u32) -> bool {
        match condition {
            Condition::Child(name) => {
                self.tree.children(element).any(|child| self.has_name(child, name))
            }
            Condition::Attribute(test) if test.follows_pointer() => {
                test.admits(self.tree, self.ids.get_or_init(|| ids_in(self.tree)), element)
            }
            Condition::Attribute(test) => test.admits(self.tree, &Ids::default(), element),
        }
    }
}
