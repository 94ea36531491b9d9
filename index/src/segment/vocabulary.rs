//! The word list of a segment: each form, with its case and accents, and how often it occurs.

use std::sync::OnceLock;

use bytes::Bytes;
use foldhash::HashMap;

use super::kept;
use crate::store::{Container, ContainerWriter};
use crate::text::words::words;
use crate::{Error, Result};

pub(super) fn write(text: &[u8], out: &mut ContainerWriter) -> Result<()> {
    let mut counts: HashMap<&[u8], u64> = HashMap::default();
    for word in words(text, 0..text.len()) {
        *counts.entry(&text[word]).or_default() += 1;
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_unstable();
    let list = fst::Map::from_iter(counts).expect("the words are sorted and distinct");
    out.bytes("words", list.as_fst().as_bytes())
}

#[derive(Default)]
pub(crate) struct Vocabulary(OnceLock<fst::Map<Bytes>>);

impl Vocabulary {
    /// The list is checked on first use, since `fst` may panic on damaged bytes.
    pub fn get(&self, file: &Container) -> Result<&fst::Map<Bytes>> {
        kept(&self.0, || {
            fst::Map::new(file.checked_bytes("words")?)
                .map_err(|cause| Error::damaged(file.path(), cause.to_string()))
        })
    }
}
