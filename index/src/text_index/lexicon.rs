//! The forms of a text, each once, in the order of their sort keys.
//!
//! They are stored as a normalised text in which each form is a context, so whatever matches a
//! pattern in a text can match it here, once for all the form's occurrences.

use std::ops::Range;

use bytes::Bytes;

use super::keys::KeysWriter;
use crate::Result;
use crate::store::{Container, ContainerWriter, Packed, columns, partition_point};
use crate::text::TERMINATOR;
use crate::text::words::count_words;

/// The number of a form. Form 0 ends a context, and has no text.
pub(crate) type Form = u32;

/// The form at every so many bytes is noted, from where any other is near.
const FORM_STEP: usize = 64;
/// Words are counted in advance up to every so many bytes, since a compound can be long.
const WORD_STEP: usize = 256;

columns!(
    "lexicon",
    ColumnsWriter,
    Columns {
        /// For each form, how many before it have the same keys.
        case_rank,
        form_at,
        /// For each form, how many words it has after the first. This and the next are empty if none has any.
        further_words,
        words_before,
    }
);

pub(super) struct LexiconWriter {
    pub text: Vec<u8>,
    /// The sort keys of `text`.
    pub keys: Vec<u8>,
    /// Where each form starts, and then the text's length.
    pub starts: Vec<u32>,
    pub case_rank: Vec<u32>,
    pub further_words: Vec<u32>,
    alphabet: KeysWriter,
}

impl LexiconWriter {
    pub fn new(alphabet: KeysWriter, capacity: usize) -> Self {
        let [text, keys] = [(); 2].map(|()| {
            let mut text = Vec::with_capacity(capacity);
            text.push(TERMINATOR);
            text
        });
        let (starts, case_rank) = (vec![1, 1], vec![0]);
        LexiconWriter { text, keys, starts, case_rank, further_words: Vec::new(), alphabet }
    }

    /// With form 0.
    pub fn len(&self) -> usize {
        self.case_rank.len()
    }

    /// Forms come in order.
    pub fn push(&mut self, spelling: &[u8], keys: &[u8]) -> Form {
        let last = self.len() - 1;
        let is_alike = self.keys_of(last) == keys;
        self.case_rank.push(if is_alike { self.case_rank[last] + 1 } else { 0 });
        for (all, more) in [(&mut self.text, spelling), (&mut self.keys, keys)] {
            all.extend_from_slice(more);
            all.push(TERMINATOR);
        }
        self.starts.push(self.text.len() as u32);
        last as Form + 1
    }

    pub fn keys_of(&self, form: usize) -> &[u8] {
        let (start, next) = (self.starts[form] as usize, self.starts[form + 1] as usize);
        &self.keys[start..(next - 1).max(start)]
    }

    /// The words of one compound stand together.
    pub fn set_compounds(&mut self, compound_words: &[(Form, Form)]) {
        for words in compound_words.chunk_by(|one, next| one.0 == next.0) {
            self.further_words.resize(self.len(), 0);
            self.further_words[words[0].0 as usize] = words.len() as u32 - 1;
        }
    }

    /// The form at every so many bytes of the text.
    pub fn form_at_every(&self, step: usize) -> Vec<Form> {
        let (mut forms, mut form) = (Vec::with_capacity(self.text.len() / step + 2), 0);
        for at in (0..self.text.len() + step).step_by(step) {
            while form + 1 < self.len() && self.starts[form + 1] as usize <= at {
                form += 1;
            }
            forms.push(form as Form);
        }
        forms
    }
}

pub(super) fn write(lexicon: &LexiconWriter, out: &mut ContainerWriter) -> Result<()> {
    let (text, mut words_before, mut words) = (&lexicon.text, Vec::new(), 0);
    if !lexicon.further_words.is_empty() {
        for start in (0..=text.len()).step_by(WORD_STEP) {
            words_before.push(words);
            words += count_words(text, start.max(1)..text.len().min(start + WORD_STEP));
        }
    }
    let columns = ColumnsWriter {
        case_rank: lexicon.case_rank.clone(),
        form_at: lexicon.form_at_every(FORM_STEP),
        further_words: lexicon.further_words.clone(),
        words_before,
    };
    out.bytes("lexicon", text)?;
    out.packed("lexicon.starts", lexicon.starts.iter().copied(), text.len() as u32)?;
    lexicon.alphabet.write(out)?;
    columns.write(out)
}

pub(crate) struct Lexicon {
    pub text: Bytes,
    pub(super) starts: Packed,
    columns: Columns,
}

impl Lexicon {
    pub(super) fn open(file: &Container) -> Result<Self> {
        let text = file.bytes("lexicon")?;
        let starts = file.packed("lexicon.starts", text.len() as u32)?;
        Ok(Lexicon { text, starts, columns: Columns::open(file)? })
    }

    /// Those that have text.
    pub fn forms(&self) -> Range<Form> {
        1..self.columns.case_rank.len().max(1)
    }

    /// A form's bytes and the terminator after them, which are as long as the form with its gap.
    #[inline]
    pub(super) fn entry(&self, form: Form) -> Range<u32> {
        let (start, next) = self.starts.pair(form);
        start..next.max(start)
    }

    /// Where a form stands in the lexicon's text.
    #[inline]
    pub fn place(&self, form: Form) -> Range<u32> {
        let Range { start, end } = self.entry(form);
        let end = end.saturating_sub(1).min(self.text.len() as u32);
        start.min(end)..end
    }

    #[inline]
    pub fn bytes(&self, form: Form) -> &[u8] {
        let Range { start, end } = self.place(form);
        &self.text[start as usize..end as usize]
    }

    /// Empty where the index is damaged.
    pub fn spelling(&self, form: Form) -> &str {
        std::str::from_utf8(self.bytes(form)).unwrap_or_default()
    }

    /// The form in which an offset of the lexicon's text lies.
    #[inline]
    pub fn form_at(&self, at: u32) -> Form {
        let near = self.columns.form_at.span(at / FORM_STEP as u32);
        let later = near.start.saturating_add(1)..near.end.saturating_add(1);
        partition_point(later, |form| self.starts.get(form) <= at) - 1
    }

    /// The forms that differ from one only in case, and so have one place among the word suffixes.
    pub fn case_group(&self, form: Form) -> Range<Form> {
        let ranks = &self.columns.case_rank;
        let end = (form.saturating_add(1)..ranks.len()).find(|&next| ranks.get(next) == 0);
        form.saturating_sub(ranks.get(form))..end.unwrap_or(ranks.len())
    }

    #[inline]
    pub fn has_compounds(&self) -> bool {
        self.columns.further_words.len() > 0
    }

    /// How many words a form has.
    #[inline]
    pub fn words_in(&self, form: Form) -> u32 {
        let further = if self.has_compounds() { self.columns.further_words.get(form) } else { 0 };
        further.saturating_add(u32::from(form != 0))
    }

    /// How many words start in the first bytes of a form.
    pub(super) fn words_in_start(&self, form: Form, len: u32) -> u32 {
        if len == 0 || self.words_in(form) <= 1 {
            return len.min(1);
        }
        let start = self.place(form).start as usize;
        let end = self.text.len().min(start + len as usize);
        if end - start <= WORD_STEP {
            return count_words(&self.text, start..end);
        }
        let before = |at: usize| {
            let counted = self.columns.words_before.get((at / WORD_STEP) as u32);
            counted.wrapping_add(count_words(&self.text, (at - at % WORD_STEP).max(1)..at))
        };
        before(end).saturating_sub(before(start))
    }
}
