//! Reads the words of a text at a few nanoseconds each.
//!
//! Most words are short and in ASCII. Sixteen bytes taken as one number show where such a word
//! ends, and the same number stands for the word in a table, so no byte is looked at singly.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use crate::offset::{Span, TextOffset};
use crate::stop;
use crate::text::words::{byte_at, is_gap, str_at, word_end, words};
use crate::text::{Folding, SEPARATOR};

const PACKED_LEN: usize = size_of::<u128>();
/// Times a byte, this has that byte in every place.
pub(super) const EACH_BYTE: u128 = u128::MAX / 0xFF;

/// A word where it stands in a text.
pub(super) struct Token {
    pub range: Range<TextOffset>,
    /// Its bytes, the first lowest, if they are ASCII and fit.
    pub packed: Option<u128>,
}

/// Hands over the words that start in a range, in order.
#[inline]
pub(super) fn for_each_token(text: &[u8], range: &Range<TextOffset>, mut visit: impl FnMut(Token)) {
    let limit = range.end.index().min(text.len());
    let Some(first) = words(text, range.start.index()..limit).next() else { return };
    let mut at = first.start;
    while at < limit {
        if is_gap(text[at]) {
            at += 1;
            continue;
        }
        stop::step();
        let (end, packed) = match short_ascii_word(&text[at..]) {
            Some((len, packed)) => (at + len, Some(packed)),
            None => (word_end(text, at), None),
        };
        visit(Token { range: TextOffset::at(at)..TextOffset::at(end), packed });
        at = end + usize::from(is_gap(byte_at(text, end)));
    }
}

#[inline]
fn short_ascii_word(text: &[u8]) -> Option<(usize, u128)> {
    let chunk = text.first_chunk::<PACKED_LEN>()?;
    let bytes = u128::from_le_bytes(*chunk);
    // The top bit is set in a byte beyond ASCII, and the subtraction sets it in a gap.
    let lowered = bytes.wrapping_sub(EACH_BYTE * u128::from(SEPARATOR + 1));
    let len = ((lowered | bytes) & (EACH_BYTE * 0x80)).trailing_zeros() as usize / 8;
    is_gap(*chunk.get(len)?).then(|| (len, bytes & ((1 << (8 * len)) - 1)))
}

/// The first bytes of a word as a number, as in [`Token::packed`].
pub(super) fn pack(word: &str) -> u128 {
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
    pub fn of(text: &[u8], token: &Token) -> Self {
        match token.packed {
            Some(packed) => Word::Short(packed.to_le_bytes()),
            None => Word::new(str_at(text, token.range.indexes())),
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
