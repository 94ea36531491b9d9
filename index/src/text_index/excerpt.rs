//! Puts parts of the normalised text together from the stream and the lexicon.

use std::borrow::Cow;
use std::ops::Range;

use super::lexicon::Form;
use super::stream::{Place, Stream};
use crate::offset::{Slot, Span, TextOffset};
use crate::stop;
use crate::text::{SEPARATOR, TERMINATOR};
use crate::xml::widen;

/// As a number of forms: to the edges of the context.
pub(crate) const WHOLE_CONTEXT: usize = usize::MAX;
/// A copy of a fixed size needs no call, and most forms fit in this one.
const SHORT: usize = 16;

/// Some whole forms of the text, with the gaps before and after them.
#[derive(Default)]
pub(crate) struct Excerpt {
    pub bytes: Vec<u8>,
    /// The offset of the first of them in the whole text.
    start: TextOffset,
}

impl Excerpt {
    /// Where a range of the whole text stands here.
    #[inline]
    pub fn local(&self, stored: &Range<TextOffset>) -> Range<TextOffset> {
        let local =
            |offset: TextOffset| TextOffset((offset - self.start).min(self.bytes.len() as u32));
        local(stored.start)..local(stored.end)
    }

    /// Where one of its bytes stands in the whole text.
    #[inline]
    pub fn stored(&self, local: u32) -> TextOffset {
        self.start + local
    }

    /// Its forms, without the gaps at both ends.
    pub fn inner(&self) -> Range<u32> {
        1..(self.bytes.len() as u32).saturating_sub(1).max(1)
    }
}

impl Stream {
    /// Appends a range of the text.
    pub fn append_text(&self, range: &Range<TextOffset>, out: &mut Vec<u8>) {
        if range.start == TextOffset(0) && !range.is_empty() {
            out.push(TERMINATOR);
        }
        let place = self.place_at(range.start);
        self.append_from(place, &(range.start.max(place.offset)..range.end), out);
    }

    /// The range starts in the form at `place`.
    fn append_from(&self, place: Place, range: &Range<TextOffset>, out: &mut Vec<u8>) {
        let lexicon = &self.lexicon.text[..];
        let len = (range.start..range.end.min(self.text_len())).len() as usize;
        let (mut at, end) = (out.len(), out.len() + len);
        stop::steps(len / SHORT);
        out.resize(end + SHORT, 0);
        let (mut skipped, mut next) =
            ((range.start - place.offset) as usize, self.form(place.slot));
        for slot in place.slot.0..self.len() {
            if at >= end {
                break;
            }
            let entry = widen(&self.lexicon.entry(next));
            next = self.form(Slot(slot + 1));
            if entry.is_empty() {
                continue;
            }
            let entry = entry.start + std::mem::take(&mut skipped)..entry.end;
            let (rest, taken) = (lexicon.get(entry.start..).unwrap_or_default(), entry.len());
            match rest.first_chunk::<SHORT>().filter(|_| taken <= SHORT) {
                Some(chunk) => out[at..at + SHORT].copy_from_slice(chunk),
                None => {
                    let len = taken.min(end - at).min(rest.len());
                    out[at..at + len].copy_from_slice(&rest[..len]);
                }
            }
            at += taken;
            if let Some(gap) = out.get_mut(at.wrapping_sub(1)) {
                *gap = if next == 0 { TERMINATOR } else { SEPARATOR };
            }
        }
        out.truncate(end);
    }

    /// A range of the text, which is borrowed if it lies within one form. Empty where the index is damaged.
    pub fn text(&self, range: &Range<TextOffset>) -> Cow<'_, str> {
        let place = self.place_at(range.start);
        let form = self.lexicon.place(self.form(place.slot));
        if place.offset <= range.start && range.end - place.offset <= form.len() as u32 {
            let at = |offset: TextOffset| (form.start + (offset - place.offset)) as usize;
            let bytes = self.lexicon.text.get(at(range.start)..at(range.end));
            return std::str::from_utf8(bytes.unwrap_or_default()).unwrap_or_default().into();
        }
        let mut bytes = Vec::new();
        self.append_from(place, &(range.start.max(place.offset)..range.end), &mut bytes);
        String::from_utf8(bytes).unwrap_or_default().into()
    }

    /// Makes `excerpt` that of some slots.
    pub fn read(&self, slots: &Range<Slot>, excerpt: &mut Excerpt) {
        let mut place = Place::default();
        let (start, first) = (self.offset_of(slots.start, &mut place), place);
        let end = self.offset_of(slots.end, &mut place);
        excerpt.start = start - 1;
        excerpt.bytes.clear();
        excerpt.bytes.push(if self.form(slots.start - 1) == 0 { TERMINATOR } else { SEPARATOR });
        self.append_from(first, &(start..end), &mut excerpt.bytes);
    }

    /// The slots of the forms that a range of the text touches. An empty range has the one that it lies in.
    pub fn slots_at(&self, range: &Range<TextOffset>) -> Range<Slot> {
        let first = self.place_at(range.start);
        let is_within =
            range.end - first.offset <= self.lexicon.entry(self.form(first.slot)).len() as u32;
        let last = if is_within { first } else { self.place_at(range.end - 1) };
        first.slot..(last.slot + 1).min(Slot(self.len()))
    }

    /// Some slots and so many more on each side, as far as their context goes. Only the forms that
    /// pass a test are counted.
    pub fn widened(
        &self,
        slots: Range<Slot>,
        [before, after]: [usize; 2],
        counts: impl Fn(Form) -> bool,
    ) -> Range<Slot> {
        let context = |slot| self.slots_of_context(self.context_at(slot, &mut 0));
        let reach = |mut left: usize, further: &mut dyn Iterator<Item = u32>| {
            let forms = further.map(|slot| self.form(Slot(slot)));
            let taken = forms.take_while(|&form| {
                stop::step();
                let is_taken = form != 0 && left > 0;
                left -= usize::from(is_taken && counts(form));
                is_taken
            });
            taken.count() as u32
        };
        let start = match before {
            WHOLE_CONTEXT => context(slots.start).start.min(slots.start),
            _ => slots.start - reach(before, &mut (0..slots.start.0).rev()),
        };
        let end = match after {
            WHOLE_CONTEXT => context(slots.end - 1).end.max(slots.end),
            _ => slots.end + reach(after, &mut (slots.end.0..self.len())),
        };
        start..end
    }

    /// Makes `excerpt` that of a range with so many forms before and after it, and gives the range's place there.
    pub fn read_around(
        &self,
        range: &Range<TextOffset>,
        reach: [usize; 2],
        excerpt: &mut Excerpt,
    ) -> Range<TextOffset> {
        self.read(&self.widened(self.slots_at(range), reach, |_| true), excerpt);
        excerpt.local(range)
    }
}
