//! A normalised text, stored by its words, with the suffix indexes that find patterns in it.
//!
//! A text repeats its words, so each spelling is kept once, as a *form* in the lexicon. The text
//! itself is a *stream* of the forms' numbers, in which 0 ends a context:
//!
//! ```text
//! text           To be or not to be
//! lexicon        1 be   2 not   3 or   4 To   5 to
//! slot           0  1  2  3  4  5  6  7
//! stream         0  4  1  3  2  5  1  0
//! word suffixes  6 (be)  2 (be or not)  4 (not to be)  3 (or not to)  5 (to be)  1 (To be or)
//! ```
//!
//! The *letter suffixes* of the lexicon turn any part of a word into forms. The *word suffixes* of
//! the stream turn a form, or several in a row, into slots. Either answer is a range, so a count
//! is a subtraction. Whoever needs the text as bytes has an [`Excerpt`] put together.
//!
//! A form is all that stands between two separators. In Chinese or Japanese that is often several
//! words, a *compound*, which the letter suffixes search as they would any long word.
//!
//! A segment has two such indexes, one for its documents and one for the differences of their readings.

mod excerpt;
mod frequencies;
mod keys;
mod last_letters;
mod letter_suffixes;
mod lexicon;
mod numbering;
mod spellings;
mod stream;
mod word_suffixes;
mod zones;

use std::ops::{Deref, Range};

pub(crate) use excerpt::{Excerpt, WHOLE_CONTEXT};
pub(crate) use last_letters::LetterCode;
pub(crate) use letter_suffixes::LetterSuffixes;
pub(crate) use lexicon::{Form, Lexicon};
pub(crate) use spellings::{Spelling, Spellings};
pub(crate) use stream::{Place, StoredWord, Stream};
pub(crate) use word_suffixes::{SORTED_DEPTH, WordSuffixes};
pub(crate) use zones::ZonesWriter;

use crate::Result;
use crate::layout::Zone;
use crate::offset::{Slot, TextOffset};
use crate::store::{Container, ContainerWriter};
use frequencies::Frequencies;
use numbering::Numbered;
use zones::Zones;

/// The zones that can be searched, in the order in which they are stored. Variants are found through the readings.
const INDEXED_ZONES: [Zone; 2] = [Zone::Body, Zone::Paratext];

/// The text starts with a terminator. It is freed before the suffixes are sorted.
///
/// What every look-up reads comes last, beside the file's table, so that one read from the disk brings it all.
pub(crate) fn write(text: String, zones: &ZonesWriter, out: &mut ContainerWriter) -> Result<()> {
    let (mut numbered, text_len) = (Numbered::of(&text, zones), text.len());
    drop(text);
    let totals = frequencies::totals(&numbered);
    stream::write(&numbered, out)?;
    word_suffixes::write(&mut numbered, &totals, out)?;
    letter_suffixes::write(&numbered.lexicon, &totals, out)?;
    frequencies::write(&numbered, &totals, out)?;
    lexicon::write(&numbered.lexicon, out)?;
    zones.write(text_len, out)
}

pub(crate) struct TextIndex {
    pub stream: Stream,
    pub zones: Zones,
    pub letter_suffixes: LetterSuffixes,
    pub word_suffixes: WordSuffixes,
    frequencies: Frequencies,
}

/// Whether a search takes in headers and forme work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Paratext {
    Without,
    With,
}

impl Paratext {
    pub fn admits(self, zone: Zone) -> bool {
        zone == Zone::Body || (zone == Zone::Paratext && self == Paratext::With)
    }

    /// The places of its zones in [`INDEXED_ZONES`].
    fn zones(self) -> Range<usize> {
        0..1 + usize::from(self == Paratext::With)
    }
}

/// The part of a text in which a pattern is sought.
#[derive(Clone, Copy)]
pub(crate) struct Haystack<'s> {
    index: &'s TextIndex,
    pub paratext: Paratext,
}

impl TextIndex {
    pub fn open(file: &Container) -> Result<Self> {
        let lexicon = Lexicon::open(file)?;
        let letter_suffixes = LetterSuffixes::open(file, &lexicon)?;
        let zones = Zones::open(file)?;
        let stream = Stream::open(file, lexicon, zones.text_len())?;
        Ok(TextIndex {
            zones,
            word_suffixes: WordSuffixes::open(file, stream.len())?,
            frequencies: Frequencies::open(file)?,
            letter_suffixes,
            stream,
        })
    }

    pub fn lexicon(&self) -> &Lexicon {
        &self.stream.lexicon
    }

    /// The form that is spelt exactly so.
    pub fn form_of(&self, spelling: &str) -> Option<Form> {
        let first = self.letter_suffixes.forms_starting_like(spelling).next()?;
        self.lexicon()
            .case_group(first)
            .find(|&form| self.lexicon().bytes(form) == spelling.as_bytes())
    }

    pub fn haystack(&self, paratext: Paratext) -> Haystack<'_> {
        Haystack { index: self, paratext }
    }
}

impl<'s> Haystack<'s> {
    pub fn lexicon(&self) -> &'s Lexicon {
        self.index.lexicon()
    }

    /// Its text, in order. Each stretch holds whole contexts.
    pub fn stretches(&self) -> impl Iterator<Item = Range<TextOffset>> {
        let all = self.zones.within(TextOffset(0)..self.stream.text_len());
        all.filter(|(_, zone)| self.paratext.admits(*zone)).map(|(stretch, _)| stretch)
    }

    /// For each of its zones, the word suffixes that start with some forms. These must be whole
    /// [case groups](Lexicon::case_group).
    pub fn word_suffixes_of(&self, forms: Range<Form>) -> impl Iterator<Item = Range<u32>> {
        let frequencies = &self.index.frequencies;
        let ranges = self.paratext.zones().map(move |zone| frequencies.suffixes(zone, &forms));
        ranges.map(|range| self.word_suffixes.clamped(range)).filter(|range| !range.is_empty())
    }

    /// How many of its slots have one of some forms.
    #[inline]
    pub fn count(&self, forms: Range<Form>) -> u64 {
        self.paratext.zones().map(|zone| self.frequencies.suffixes(zone, &forms).len() as u64).sum()
    }

    /// How often a form occurs as a word, by itself or in a compound.
    pub fn word_count(&self, form: Form) -> u64 {
        let inner = self.paratext.zones().map(|zone| self.frequencies.in_compounds(zone, form));
        self.count(form..form + 1) + inner.map(u64::from).sum::<u64>()
    }

    /// How often it has the text at which some letter suffixes start.
    pub fn count_letter_suffixes(&self, suffixes: Range<u32>) -> u64 {
        let of_zone = |zone| {
            let count = |forms: Range<Form>| self.frequencies.suffixes(zone, &forms).len() as u32;
            u64::from(self.letter_suffixes.weight(suffixes.clone(), zone, self.lexicon(), count))
        };
        self.paratext.zones().map(of_zone).sum()
    }

    /// The slots that have one of some forms, which are in order. The slots are in no order.
    pub fn slots_of(&self, mut forms: &[Form]) -> Vec<Slot> {
        let mut slots = Vec::new();
        while let Some(&first) = forms.first() {
            let (group, own) = (self.lexicon().case_group(first), forms);
            forms = &forms[forms.iter().take_while(|&&form| form < group.end).count().max(1)..];
            let own = &own[..own.len() - forms.len()];
            let has_all = own.len() == group.len();
            for suffixes in self.word_suffixes_of(group) {
                let all = self.word_suffixes.slots(suffixes);
                match has_all {
                    true => slots.extend(all),
                    false => slots.extend(
                        all.filter(|&slot| own.binary_search(&self.stream.form(slot)).is_ok()),
                    ),
                }
            }
        }
        slots
    }
}

impl Deref for Haystack<'_> {
    type Target = TextIndex;

    fn deref(&self) -> &TextIndex {
        self.index
    }
}
