//! The words of documents that mark no tokens, as a table of tokens. It is made for one query, of the
//! contexts that can hold a match.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use crate::layout::Zone;
use crate::offset::{Slot, TextOffset};
use crate::segment::{Flow, PassageContext, Passages, PassagesWriter, Segment};
use crate::store::Packed;
use crate::text::words::str_at;
use crate::text_index::Form;
use crate::{Class, stop};

pub(super) struct WordTable {
    pub forms: Packed,
    starts: Vec<TextOffset>,
    pub passages: Passages,
}

impl WordTable {
    /// Of the contexts that have one of some slots, or of all. With `whole_documents`, also of the
    /// other contexts of their documents.
    pub fn new(segment: &Segment, slots: Option<Vec<Slot>>, whole_documents: bool) -> Self {
        let (stream, mut hint) = (&segment.main.stream, 0);
        let mut wanted = FixedBitSet::with_capacity(segment.contexts.len() as usize);
        match slots {
            None => wanted.insert_range(..),
            Some(slots) => {
                for context in slots.into_iter().map(|slot| stream.context_at(slot, &mut hint)) {
                    stop::step();
                    wanted.grow_and_insert(context as usize);
                }
            }
        }
        let (mut forms, mut starts, mut passages) =
            (Vec::new(), Vec::new(), PassagesWriter::default());
        let mut inner_words: HashMap<&str, Form> = HashMap::default();
        for document in 0..segment.documents.len() {
            passages.start_document();
            let all = segment.contexts_of(document);
            let mut own =
                Vec::from_iter(all.clone().filter(|&context| wanted.contains(context as usize)));
            if own.is_empty() || segment.marks_tokens(document) {
                continue;
            } else if whole_documents {
                own = all.collect();
            }
            for (flow, number) in in_flows(segment, document, own) {
                passages.push(forms.len() as u32, PassageContext { number, is_own: true }, flow);
                stream.for_each_word(&segment.contexts.text(number), |word| {
                    starts.push(word.start);
                    forms.push(word.form.unwrap_or_else(|| {
                        let spelling = str_at(&stream.lexicon.text, word.spelling);
                        *inner_words
                            .entry(spelling)
                            .or_insert_with(|| segment.main.form_of(spelling).unwrap_or(0))
                    }));
                });
            }
        }
        let passages = passages.in_memory(forms.len() as u32);
        WordTable {
            forms: Packed::of(forms.into_iter(), stream.lexicon.forms().end),
            starts,
            passages,
        }
    }

    pub fn text(&self, segment: &Segment, token: u32) -> Range<TextOffset> {
        let start = self.starts.get(token as usize).copied().unwrap_or_default();
        start..start + segment.main.lexicon().place(self.forms.get(token)).len() as u32
    }
}

/// Those of some contexts that are in the main reading, in the order of their flows.
fn in_flows(segment: &Segment, document: u32, contexts: Vec<u32>) -> Vec<(Flow, u32)> {
    let (structure, root) = (&segment.structure, segment.documents.columns.elements.get(document));
    let (mut order, mut zone_hint, mut element_hint) = (Vec::new(), 0, 0);
    for context in contexts {
        stop::step();
        let zone = segment.main.zones.at(segment.contexts.text(context).start, &mut zone_hint);
        let note = segment.contexts.aside(context).and_then(|_| {
            let inner =
                structure.element_at(segment.contexts.content(context).start, &mut element_hint);
            let mut around =
                std::iter::successors(Some(inner), |&element| structure.parent(element));
            around.find(|&element| structure.class(element) == Class::Jump)
        });
        let flow = Flow { element: note.unwrap_or(root), is_paratext: zone == Zone::Paratext };
        order.extend((zone != Zone::Variant).then_some((flow, context)));
    }
    order.sort_unstable();
    order
}
