//! Integers of a fixed number of bits, and bit vectors that count their ones.

use std::ops::Range;

use bytes::Bytes;

use super::Column;

/// The little-endian word at a byte offset; zero past the end.
#[inline]
pub(super) fn word_at(bytes: &[u8], offset: usize) -> u64 {
    match bytes.get(offset..offset + 8) {
        Some(word) => u64::from_le_bytes(word.try_into().unwrap_or_default()),
        None => 0,
    }
}

#[inline]
pub(super) fn bits_at(bytes: &[u8], bit: usize, width: u32) -> u32 {
    ((word_at(bytes, bit / 8) >> (bit % 8)) & ((1 << width.min(32)) - 1)) as u32
}

/// Packs integers, lowest bit first.
#[derive(Default)]
pub(crate) struct BitWriter {
    bytes: Vec<u8>,
    pending: u64,
    pending_bits: u32,
}

impl BitWriter {
    pub fn with_capacity(bits: usize) -> Self {
        BitWriter { bytes: Vec::with_capacity(bits / 8 + 16), ..Self::default() }
    }

    #[inline]
    pub fn push(&mut self, value: u32, width: u32) {
        self.pending |= u64::from(value) << self.pending_bits;
        self.pending_bits += width;
        if self.pending_bits >= 32 {
            self.bytes.extend_from_slice(&(self.pending as u32).to_le_bytes());
            self.pending >>= 32;
            self.pending_bits -= 32;
        }
    }

    /// Pads the bytes, so that a reader can load a whole word at any value.
    pub fn finish(mut self) -> Vec<u8> {
        self.bytes.extend_from_slice(&self.pending.to_le_bytes());
        self.bytes.extend_from_slice(&[0; 4]);
        self.bytes
    }
}

/// Reads what a [`BitWriter`] wrote at one width.
pub(crate) struct Packed {
    pub bytes: Bytes,
    pub width: u32,
}

impl Packed {
    #[inline]
    pub fn get(&self, index: u32) -> u32 {
        bits_at(&self.bytes, index as usize * self.width as usize, self.width)
    }
}

const WORDS_PER_RANK: usize = 16;

pub(crate) struct RankedBits {
    pub bits: Bytes,
    /// The number of ones before every [`WORDS_PER_RANK`]th word.
    pub ranks: Column,
}

impl RankedBits {
    pub fn ranks_of(bits: &[u8]) -> Vec<u32> {
        let mut ranks = vec![0];
        let mut total = 0;
        for chunk in bits.chunks(WORDS_PER_RANK * 8) {
            total += chunk.iter().map(|byte| byte.count_ones()).sum::<u32>();
            ranks.push(total);
        }
        ranks
    }

    fn word(&self, index: usize) -> u64 {
        word_at(&self.bits, index * 8)
    }

    fn ones_before(&self, bit: u32) -> u32 {
        let word = bit as usize / 64;
        let group = word / WORDS_PER_RANK;
        let whole: u32 =
            (group * WORDS_PER_RANK..word).map(|index| self.word(index).count_ones()).sum();
        let partial = (self.word(word) & ((1 << (bit % 64)) - 1)).count_ones();
        self.ranks.get(group as u32).wrapping_add(whole + partial)
    }

    pub fn count(&self, range: &Range<u32>) -> u32 {
        self.ones_before(range.end).saturating_sub(self.ones_before(range.start))
    }

    pub fn for_each_one(&self, range: &Range<u32>, mut visit: impl FnMut(u32)) {
        for index in range.start / 64..range.end.div_ceil(64) {
            let mut word = self.word(index as usize);
            while word != 0 {
                let bit = index * 64 + word.trailing_zeros();
                if range.contains(&bit) {
                    visit(bit);
                }
                word &= word - 1;
            }
        }
    }
}
