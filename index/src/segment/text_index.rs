//! A normalised text with what finds patterns in it: its suffix array and its word list.
//!
//! A segment has two, one for its documents and one for the differences of their readings.

use std::ops::{Deref, Range};

use bytes::Bytes;

use super::inversion::Inversion;
use super::suffixes::{self, Suffixes};
use super::vocabulary::{self, Vocabulary};
use super::zones::{Zones, ZonesWriter};
use crate::Result;
use crate::layout::Zone;
use crate::offset::TextOffset;
use crate::store::{Container, ContainerWriter};
use crate::text::WordStarts;

/// `also` may write more from the inverted words, before they make room for sorting the suffixes.
pub(super) fn write(
    text: &str,
    zones: &ZonesWriter,
    out: &mut ContainerWriter,
    also: impl FnOnce(&Inversion, &mut ContainerWriter) -> Result<()>,
) -> Result<()> {
    let (starts, zone_at) = (WordStarts::of(text.as_bytes()), zones.finder(text.len()));
    let words = Inversion::of(text.as_bytes(), &starts, &zone_at);
    vocabulary::write(&words.forms, out)?;
    also(&words, out)?;
    drop(words);
    out.bytes("text", text.as_bytes())?;
    zones.write(text.len(), out)?;
    suffixes::write(text, &starts, &zone_at, out)
}

pub(crate) struct TextIndex {
    pub text: Bytes,
    pub zones: Zones,
    pub suffixes: Suffixes,
    pub vocabulary: Vocabulary,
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
}

/// The part of a text in which a pattern is sought.
#[derive(Clone, Copy)]
pub(crate) struct Haystack<'s> {
    index: &'s TextIndex,
    pub paratext: Paratext,
}

impl TextIndex {
    pub(super) fn open(file: &Container) -> Result<Self> {
        let text = file.bytes("text")?;
        Ok(TextIndex {
            zones: Zones::open(file, text.len())?,
            suffixes: Suffixes::open(file, text.clone())?,
            vocabulary: Vocabulary::open(file)?,
            text,
        })
    }

    pub fn haystack(&self, paratext: Paratext) -> Haystack<'_> {
        Haystack { index: self, paratext }
    }
}

impl Haystack<'_> {
    /// Its text, in order. Each stretch holds whole contexts.
    pub fn stretches(&self) -> impl Iterator<Item = Range<TextOffset>> {
        let all = self.zones.within(TextOffset(0)..TextOffset::at(self.text.len()));
        all.filter(|(_, zone)| self.paratext.admits(*zone)).map(|(stretch, _)| stretch)
    }
}

impl Deref for Haystack<'_> {
    type Target = TextIndex;

    fn deref(&self) -> &TextIndex {
        self.index
    }
}
