//! Words as numbers and as keys of tables.
//!
//! Most words are short, and their bytes taken as one number stand for them, so no byte is looked at singly.

use std::hash::{Hash, Hasher};

use crate::text::Folding;
use crate::text::words::str_at;
use crate::text_index::{Lexicon, StoredWord};

const PACKED_LEN: usize = size_of::<u128>();

/// A word's bytes, the first lowest, if they fit.
#[inline]
fn packed(lexicon: &Lexicon, word: &StoredWord) -> Option<u128> {
    let chunk = lexicon.text.get(word.spelling.start..)?.first_chunk::<PACKED_LEN>()?;
    let len = word.spelling.len();
    (len < PACKED_LEN).then(|| u128::from_le_bytes(*chunk) & ((1 << (8 * len)) - 1))
}

/// The first bytes of a word as a number, as in [`packed`].
fn pack(word: &str) -> u128 {
    let (mut bytes, len) = ([0; PACKED_LEN], word.len().min(PACKED_LEN));
    bytes[..len].copy_from_slice(&word.as_bytes()[..len]);
    u128::from_le_bytes(bytes)
}

/// A word as the key of a table. Few need memory of their own.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Word {
    /// Filled up with zeros, which no word has.
    Short([u8; PACKED_LEN]),
    Long(Box<str>),
}

impl Word {
    pub fn new(word: &str) -> Self {
        match word.len() {
            ..=PACKED_LEN => Word::Short(pack(word).to_le_bytes()),
            _ => Word::Long(word.into()),
        }
    }

    #[inline]
    pub fn of(lexicon: &Lexicon, word: &StoredWord) -> Self {
        match packed(lexicon, word) {
            Some(packed) => Word::Short(packed.to_le_bytes()),
            None => Word::new(str_at(&lexicon.text, word.spelling.clone())),
        }
    }

    pub fn folded(&self, folding: &Folding) -> Self {
        if let Word::Short(bytes) = self
            && bytes.is_ascii()
        {
            let letters = bytes.map(|byte| folding.fold_ascii(byte));
            if letters.iter().all(char::is_ascii) {
                return Word::Short(letters.map(|letter| letter as u8));
            }
        }
        Word::new(&String::from_iter(folding.fold_all(self.as_ref())))
    }
}

impl AsRef<str> for Word {
    fn as_ref(&self) -> &str {
        match self {
            Word::Short(bytes) => {
                let unused = u128::from_le_bytes(*bytes).leading_zeros() as usize / 8;
                str_at(bytes, 0..PACKED_LEN - unused)
            }
            Word::Long(word) => word,
        }
    }
}

impl Hash for Word {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Word::Short(bytes) => state.write_u128(u128::from_le_bytes(*bytes)),
            Word::Long(word) => state.write(word.as_bytes()),
        }
    }
}
