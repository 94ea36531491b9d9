//! The paths of elements. Neighbours share most of theirs, so only the rest is worked out again.

use std::fmt::Write;

use super::Element;

#[derive(Default)]
pub(super) struct PathCache<'i> {
    path: String,
    /// The elements that it names, each with where its step starts.
    steps: Vec<(Element<'i>, usize)>,
}

impl<'i> PathCache<'i> {
    pub fn path(&mut self, element: Element<'i>) -> &str {
        let is_apart =
            |(step, _): &mut (Element, _)| *step != element && !step.is_ancestor_of(&element);
        while let Some((_, start)) = self.steps.pop_if(is_apart) {
            self.path.truncate(start);
        }
        let (known, shared) = (self.steps.last().map(|(step, _)| *step), self.steps.len());
        let upwards = std::iter::successors(Some(element), Element::parent);
        self.steps.extend(upwards.take_while(|step| Some(*step) != known).map(|step| (step, 0)));
        self.steps[shared..].reverse();
        for (step, start) in &mut self.steps[shared..] {
            *start = self.path.len();
            self.path.push('/');
            self.path.push_str(step.local_name());
            if let position @ 1.. =
                step.document().segment().structure.columns.position.get(step.number)
            {
                let _ = write!(self.path, "[{position}]");
            }
        }
        &self.path
    }
}
