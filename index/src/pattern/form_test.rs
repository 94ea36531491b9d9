//! One part of a phrase, tried on forms.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::fragment::{Edge, Fragment};
use super::matcher::Matcher;
use crate::text_index::{Form, Lexicon};

pub(super) struct FormTest<'a> {
    matcher: Matcher<'a>,
    lexicon: &'a Lexicon,
    starts_at_gap: bool,
    /// One bit for each form, if all that pass have been listed.
    passing: Option<FixedBitSet>,
}

impl<'a> FormTest<'a> {
    pub fn new(part: Fragment<'a>, lexicon: &'a Lexicon) -> Self {
        let (matcher, starts_at_gap) = (Matcher::new(part, &lexicon.text), part.start == Edge::Gap);
        FormTest { matcher, lexicon, starts_at_gap, passing: None }
    }

    /// From now on exactly these pass, which is quicker than the matcher.
    pub fn learn(&mut self, forms: &[Form]) {
        self.passing = Some(forms.iter().map(|&form| form as usize).collect());
    }

    /// As ranges of the form's own bytes.
    pub fn matches(&mut self, form: Form) -> impl Iterator<Item = Range<u32>> {
        let place = self.lexicon.place(form);
        let (base, most) = (place.start, if self.starts_at_gap { 1 } else { usize::MAX });
        place.take(most).filter_map(move |at| Some(at - base..self.matcher.match_at(at)? - base))
    }

    #[inline]
    pub fn passes(&mut self, form: Form) -> bool {
        match &self.passing {
            Some(passing) => passing.contains(form as usize),
            None => self.matches(form).next().is_some(),
        }
    }
}
