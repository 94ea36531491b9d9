//! The word list of a segment: each form, with its case and accents, and how often it occurs.

use std::sync::OnceLock;

use bytes::Bytes;

use super::kept;
use crate::store::{Column, Container, ContainerWriter};
use crate::{Error, Result};

/// The forms are in byte order, each with its frequency.
pub(super) fn write(forms: &[(&[u8], u32)], out: &mut ContainerWriter) -> Result<()> {
    let list = fst::Map::from_iter(forms.iter().map(|(form, _)| form).zip(0..));
    out.bytes("words", list.expect("the forms are sorted and distinct").as_fst().as_bytes())?;
    out.column("words.counts", &Vec::from_iter(forms.iter().map(|(_, count)| *count)))
}

pub(crate) struct Vocabulary {
    list: OnceLock<fst::Map<Bytes>>,
    /// By the number of the form.
    pub counts: Column,
}

impl Vocabulary {
    pub(super) fn open(file: &Container) -> Result<Self> {
        Ok(Vocabulary { list: OnceLock::new(), counts: file.column("words.counts")? })
    }

    /// Each form with its number. The list is checked on first use, since `fst` may panic on damaged bytes.
    pub fn get(&self, file: &Container) -> Result<&fst::Map<Bytes>> {
        kept(&self.list, || {
            fst::Map::new(file.checked_bytes("words")?)
                .map_err(|cause| Error::damaged(file.path(), cause.to_string()))
        })
    }
}
