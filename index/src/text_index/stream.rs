//! The text as a sequence of forms, and the way between its slots and its offsets.
//!
//! A form takes up its own bytes and the gap after them. A slot that ends a context takes up nothing,
//! and makes the gap before it a terminator. Every few slots the offset is stored, and the lengths of
//! the forms lead on from there.

use std::ops::Range;

use super::lexicon::{Form, Lexicon};
use super::numbering::Numbered;
use crate::Result;
use crate::offset::{Slot, Span, TextOffset};
use crate::stop;
use crate::store::{Container, ContainerWriter, Packed, columns};
use crate::text::words::words;
use crate::xml::widen;

const STEP: u32 = 16;

columns!(
    "stream",
    ColumnsWriter,
    Columns {
        /// For every [`STEP`]th slot, its offset, and how many words stand before it.
        offsets: TextOffset,
        words,
        /// The slots that end a context. The first is 0, so context `n` lies after entry `n`.
        ends: Slot,
    }
);

pub(super) fn write(numbered: &Numbered, out: &mut ContainerWriter) -> Result<()> {
    let Numbered { lexicon, stream, ends, .. } = numbered;
    let mut columns = ColumnsWriter { ends: ends.clone(), ..ColumnsWriter::default() };
    let (mut offset, mut words) = (1, 0);
    for forms in stream.chunks(STEP as usize) {
        columns.offsets.push(offset);
        columns.words.push(words);
        for form in forms.iter().map(|&form| form as usize) {
            offset += lexicon.starts[form + 1] - lexicon.starts[form];
            words += u32::from(form != 0) + lexicon.further_words.get(form).unwrap_or(&0);
        }
    }
    // One more, so that the end of the text is a place like any other.
    columns.offsets.push(offset);
    columns.words.push(words);
    out.packed("stream", stream.iter().copied(), lexicon.len() as u32)?;
    columns.write(out)
}

/// A slot, and the offset at which its form starts.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Place {
    pub slot: Slot,
    pub offset: TextOffset,
}

/// One word of the text.
pub(crate) struct StoredWord {
    pub start: TextOffset,
    /// Its bytes in the lexicon's text.
    pub spelling: Range<usize>,
    /// `None` for a word within a compound.
    pub form: Option<Form>,
    pub opens_context: bool,
}

pub(crate) struct Stream {
    pub lexicon: Lexicon,
    forms: Packed,
    columns: Columns,
    text_len: TextOffset,
}

impl Stream {
    pub(super) fn open(file: &Container, lexicon: Lexicon, text_len: TextOffset) -> Result<Self> {
        let (forms, columns) = (file.packed("stream", lexicon.forms().end)?, Columns::open(file)?);

        Ok(Stream { lexicon, forms, columns, text_len })
    }

    /// The number of slots.
    #[inline]
    pub fn len(&self) -> u32 {
        self.forms.len
    }

    pub fn text_len(&self) -> TextOffset {
        self.text_len
    }

    /// 0 outside the stream.
    #[inline]
    pub fn form(&self, slot: Slot) -> Form {
        self.forms.get(slot.0)
    }

    #[inline]
    fn after(&self, place: Place) -> Place {
        let len = self.lexicon.entry(self.form(place.slot)).len() as u32;
        Place { slot: place.slot + 1, offset: place.offset + len }
    }

    #[inline]
    fn sample(&self, number: u32) -> Place {
        let slot = Slot(number.saturating_mul(STEP).min(self.len()));
        Place { slot, offset: self.columns.offsets.get(number) }
    }

    /// `last` keeps the place from one call to the next, which makes a slot near it quicker.
    #[inline]
    pub fn offset_of(&self, slot: Slot, last: &mut Place) -> TextOffset {
        let slot = slot.min(Slot(self.len()));
        let nearest = (slot + STEP / 2).0 / STEP;
        if last.slot == Slot(0) || slot.0.abs_diff(last.slot.0) > slot.0.abs_diff(nearest * STEP) {
            *last = self.sample(nearest);
        }
        let len = |slots: Range<u32>| {
            let lengths = slots.map(|slot| self.lexicon.entry(self.form(Slot(slot))).len() as u32);
            lengths.fold(0, u32::wrapping_add)
        };
        let offset = last.offset + len(last.slot.0..slot.0) - len(slot.0..last.slot.0);
        *last = Place { slot, offset };
        offset
    }

    /// The form that has an offset in it or in the gap after it; or else the end of the stream.
    #[inline]
    pub fn place_at(&self, offset: TextOffset) -> Place {
        let offset = offset.max(TextOffset(1));
        let mut place = self.sample(self.columns.offsets.floor(offset));
        for _ in 0..STEP.min(self.len() - place.slot.0) {
            let next = self.after(place);
            if next.offset > offset {
                break;
            }
            place = next;
        }
        place
    }

    /// Every form that starts at an offset or later has this slot or a later one.
    #[inline]
    pub fn slot_from(&self, offset: TextOffset) -> Slot {
        let place = self.place_at(offset);
        place.slot + u32::from(place.offset < offset && place.slot.0 < self.len())
    }

    /// How many words start before an offset.
    pub fn words_before(&self, offset: TextOffset) -> u32 {
        let place = self.place_at(offset);
        let sample = place.slot.0 / STEP;
        let passed = (sample * STEP..place.slot.0).map(|slot| self.form(Slot(slot)));
        let own = self.form(place.slot);
        let begun =
            if own == 0 { 0 } else { self.lexicon.words_in_start(own, offset - place.offset) };
        let counts = passed.map(|form| self.lexicon.words_in(form)).chain([begun]);
        counts.fold(self.columns.words.get(sample), u32::saturating_add)
    }

    /// The number of the context that has a slot. `hint` is shared by a series of rising slots.
    #[inline]
    pub fn context_at(&self, slot: Slot, hint: &mut u32) -> u32 {
        // The slots of a frequent word lie in nearly every context.
        const NEXT_FEW: u32 = 4;
        let ends = &self.columns.ends;
        if ends.get(*hint) <= slot {
            let mut near = *hint..hint.saturating_add(NEXT_FEW).min(ends.len().saturating_sub(1));
            if let Some(context) = near.find(|&context| slot < ends.get(context + 1)) {
                *hint = context;
                return context;
            }
        }
        self.columns.ends.floor_near(hint, slot)
    }

    /// Without the slot that ends it.
    pub fn slots_of_context(&self, context: u32) -> Range<Slot> {
        let Range { start, end } = self.columns.ends.span(context);
        let end = end.min(Slot(self.len()));
        (start + 1).min(end)..end
    }

    /// Where the context that has an offset ends, with its terminator.
    pub fn end_of_context(&self, offset: TextOffset) -> TextOffset {
        let context = self.context_at(self.place_at(offset).slot, &mut 0);
        self.offset_of(self.slots_of_context(context).end, &mut Place::default())
    }

    pub fn words_in_context(&self, context: u32) -> u32 {
        let slots = self.slots_of_context(context);
        if !self.lexicon.has_compounds() {
            return slots.len();
        }
        let counts = slots.numbers().map(|slot| self.lexicon.words_in(self.form(Slot(slot))));
        counts.fold(0, u32::saturating_add)
    }

    /// The slots that start in a range, if each is one word or the end of a context.
    pub fn slots_of_words(&self, range: &Range<TextOffset>) -> Option<Range<Slot>> {
        (!self.lexicon.has_compounds())
            .then(|| self.slot_from(range.start)..self.slot_from(range.end))
    }

    /// Hands over the words that start in a range, in order.
    #[inline]
    pub fn for_each_word(&self, range: &Range<TextOffset>, mut visit: impl FnMut(StoredWord)) {
        let Place { slot, offset: mut start } = self.place_at(range.start);
        let mut opens_context = self.form(slot - 1) == 0;
        for slot in slot.0..self.len() {
            if start >= range.end {
                break;
            }
            stop::step();
            let form = self.form(Slot(slot));
            let spelling = widen(&self.lexicon.place(form));
            let next = start + self.lexicon.entry(form).len() as u32;
            match self.lexicon.words_in(form) {
                0 => {}
                1 if start < range.start => {}
                1 => visit(StoredWord { start, spelling, form: Some(form), opens_context }),
                _ => {
                    let at = |offset: TextOffset| spelling.start + (offset - start) as usize;
                    let wanted = at(range.start)..at(range.end).min(spelling.end);
                    for word in words(&self.lexicon.text, wanted) {
                        let skipped = (word.start - spelling.start) as u32;
                        let opens_context = opens_context && skipped == 0;
                        let start = start + skipped;
                        visit(StoredWord { start, spelling: word, form: None, opens_context });
                    }
                }
            }
            (start, opens_context) = (next, form == 0);
        }
    }
}
