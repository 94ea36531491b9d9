//! *Sort keys*: the characters with their case folded. Forms and suffixes are sorted by them, so
//! that the usual case-blind search is one binary search.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::spellings::{KnownSpellings, Spellings};
use crate::Result;
use crate::store::{Container, ContainerWriter, columns};
use crate::text::Folding;
use crate::text::chars::{fold_case, is_mark};
use crate::text::words::char_at;

columns!(
    "lexicon",
    ColumnsWriter,
    Columns {
        /// The characters beyond ASCII that the text holds, in order.
        characters,
        /// The key of each. Stored, so that the order never depends on a reader's version of Unicode.
        keys,
    }
);

/// A character's key has its length in UTF-8, so that offsets are the same in a text and in its keys.
fn key_of(c: char) -> char {
    let folded = fold_case(c);
    if folded.len_utf8() == c.len_utf8() && !is_mark(c) { folded } else { c }
}

#[derive(Default)]
pub(super) struct KeysWriter(HashMap<char, char>);

impl KeysWriter {
    pub fn keys_of(&mut self, text: &[u8]) -> Vec<u8> {
        let (mut keys, mut at) = (text.to_ascii_lowercase(), 0);
        while at < text.len() {
            if keys[at..].first_chunk::<16>().is_some_and(|chunk| chunk.is_ascii()) {
                at += 16;
                continue;
            }
            let (c, next) = char_at(text, at);
            if !c.is_ascii() {
                self.0.entry(c).or_insert_with(|| key_of(c)).encode_utf8(&mut keys[at..]);
            }
            at = next;
        }
        keys
    }

    pub fn write(&self, out: &mut ContainerWriter) -> Result<()> {
        let mut seen = Vec::from_iter(self.0.iter().map(|(&c, &key)| (c as u32, key as u32)));
        seen.sort_unstable();
        let (characters, keys) = seen.into_iter().unzip();
        ColumnsWriter { characters, keys }.write(out)
    }
}

pub(super) struct Keys {
    columns: Columns,
    /// The characters beyond ASCII that differ from their keys.
    folded: OnceLock<Vec<(char, char)>>,
    spellings: KnownSpellings,
}

impl Keys {
    pub fn open(file: &Container) -> Result<Self> {
        let columns = Columns::open(file)?;
        Ok(Keys { columns, folded: OnceLock::new(), spellings: KnownSpellings::default() })
    }

    pub fn spellings(&self, case_blind: &Folding) -> Arc<Spellings> {
        let make = || Spellings::new(self.alphabet().map(|(_, key)| key), case_blind);
        self.spellings.get_or_make(case_blind, make)
    }

    /// The characters beyond ASCII that the text holds, each with its key.
    fn alphabet(&self) -> impl Iterator<Item = (char, char)> {
        let Columns { characters, keys } = &self.columns;
        (0..characters.len())
            .filter_map(|i| char::from_u32(characters.get(i)).zip(char::from_u32(keys.get(i))))
    }

    #[inline]
    pub fn of(&self, c: char) -> char {
        if c.is_ascii() {
            return c.to_ascii_lowercase();
        }
        let folded =
            self.folded.get_or_init(|| self.alphabet().filter(|(c, key)| c != key).collect());
        folded.binary_search_by_key(&c, |&(c, _)| c).map_or(c, |place| folded[place].1)
    }
}
