//! Counts the matches of a search, and looks at as few of them as it can.

use super::{Hits, Search, TokenSearch};
use crate::pattern::Among;
use crate::text_index::Paratext;
use crate::{Class, stop};

impl<'i> Search<'i> {
    /// The number of matches.
    pub fn count(&self) -> u64 {
        let (mut hits, mut total) = (None, 0);
        for (number, segment) in self.index.segments.iter().enumerate() {
            stop::poll();
            let (haystack, indirect) =
                (self.haystack(segment), || self.indirect_in_segment(number));
            if self.is_interrupted() {
                break;
            } else if self.counts_by_look_up(number) {
                total += self.pattern.count(haystack)
                    + self.count_admitted(indirect())
                    + self.count_tokens(number, self.paratext);
            } else if self.has_scope_in(number)
                && (self.pattern.estimate(haystack) > 0
                    || !indirect().is_empty()
                    || self.count_tokens(number, Paratext::With) > 0)
            {
                total += self.count_one_by_one(number, hits.get_or_insert_with(|| self.hits()));
            }
        }
        total
    }

    /// The matches of a token query in a segment, whatever narrows the search; 0 for any other pattern.
    pub(super) fn count_tokens(&self, segment: usize, paratext: Paratext) -> u64 {
        let count = |tokens: &TokenSearch| {
            tokens.in_segment(self.index, segment).count(&self.index.segments[segment], paratext)
        };
        self.tokens.as_deref().map_or(0, count)
    }

    /// Whether every match in a segment counts, so that none need be looked at.
    pub(super) fn counts_by_look_up(&self, segment: usize) -> bool {
        !self.is_filtered() && self.covers_all_of(segment)
    }

    fn covers_all_of(&self, segment: usize) -> bool {
        let mut live = self.index.places[segment].iter().flatten();
        self.index.is_whole(segment)
            && (self.documents.is_none() || live.all(|&place| self.covers(place)))
    }

    /// False if a segment is sure to have none of the elements that the search keeps to.
    fn has_scope_in(&self, segment: usize) -> bool {
        let may_occur =
            |scope: &super::Scope| scope.name().is_none_or(|name| name.number(segment).is_some());
        self.inside.is_empty() || self.inside.iter().any(may_occur)
    }

    fn count_one_by_one(&self, segment: usize, hits: &mut Hits<'i>) -> u64 {
        let mut total = 0;
        if let Some(local) = self.only_aside(segment) {
            let locals = &self.index.segments[segment].structure.columns.name_local;
            total += hits.take_those_aside(segment, |name| locals.get(name) == local);
        }
        for &place in self.index.places[segment].iter().flatten() {
            total += hits.count_in(self.index.document_at(place));
        }
        hits.release(segment);
        total
    }

    /// The number of a local name such as `note`, if all that narrows the search in a segment is to
    /// be inside such an element. Its contexts know that they are.
    fn only_aside(&self, segment: usize) -> Option<u32> {
        let [scope] = &self.inside[..] else { return None };
        let is_all = self.outside.is_empty()
            && self.required.is_empty()
            && self.near.is_none()
            && self.only.is_none()
            && !matches!(self.among, Among::One(_))
            && self.covers_all_of(segment);
        let local = scope.name()?.number(segment).filter(|_| is_all)?;
        let structure = &self.index.segments[segment].structure;
        let first = structure.columns.by_name.get(structure.named(local, 0..u32::MAX).start);
        (structure.class(first) == Class::Jump).then_some(local)
    }
}
