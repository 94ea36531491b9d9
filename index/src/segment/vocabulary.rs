//! The word list of a text: each form, with its case and accents, and how often it occurs.

use std::sync::OnceLock;

use bytes::Bytes;

use super::inversion::Form;
use super::{Paratext, kept};
use crate::store::{Column, Container, ContainerWriter};
use crate::{Error, Result};

/// The forms are in byte order.
pub(super) fn write(forms: &[Form], out: &mut ContainerWriter) -> Result<()> {
    let list = fst::Map::from_iter(forms.iter().map(|form| form.bytes).zip(0..));
    out.bytes("words", list.expect("the forms are sorted and distinct").as_fst().as_bytes())?;
    out.column("words.counts", &Vec::from_iter(forms.iter().map(Form::in_body)))?;
    out.column("words.paratext", &Vec::from_iter(forms.iter().map(|form| form.in_paratext)))
}

pub(crate) struct Vocabulary {
    section: Container,
    list: OnceLock<fst::Map<Bytes>>,
    /// By the number of the form.
    in_body: Column,
    in_paratext: Column,
}

impl Vocabulary {
    pub(super) fn open(file: &Container) -> Result<Self> {
        Ok(Vocabulary {
            section: file.only("words")?,
            list: OnceLock::new(),
            in_body: file.column("words.counts")?,
            in_paratext: file.column("words.paratext")?,
        })
    }

    /// Each form with its number. The list is checked on first use, since `fst` may panic on damaged bytes.
    pub fn get(&self) -> Result<&fst::Map<Bytes>> {
        kept(&self.list, || {
            fst::Map::new(self.section.checked_bytes("words")?)
                .map_err(|cause| Error::damaged(self.section.path(), cause.to_string()))
        })
    }

    /// How often a form occurs in the main text.
    pub fn count(&self, form: u64, paratext: Paratext) -> u64 {
        let more = if paratext == Paratext::With { self.in_paratext.get(form as u32) } else { 0 };
        u64::from(self.in_body.get(form as u32)) + u64::from(more)
    }
}
