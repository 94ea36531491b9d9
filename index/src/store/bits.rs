//! Integers of a fixed number of bits.

use bytes::Bytes;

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
#[derive(Clone)]
pub(crate) struct Packed {
    pub(super) bytes: Bytes,
    pub(super) width: u32,
    pub len: u32,
}

/// The bits that hold any value up to this one.
pub(super) fn width_for(greatest: u32) -> u32 {
    u32::BITS - greatest.leading_zeros()
}

impl Packed {
    pub fn of(values: impl Iterator<Item = u32>, greatest: u32) -> Self {
        let (width, mut len) = (width_for(greatest), 0);
        let mut bits = BitWriter::with_capacity(values.size_hint().0 * width as usize);
        values.for_each(|value| {
            bits.push(value, width);
            len += 1;
        });
        Packed { bytes: bits.finish().into(), width, len }
    }

    /// 0 beyond its end.
    #[inline]
    pub fn get(&self, index: u32) -> u32 {
        bits_at(&self.bytes, index as usize * self.width as usize, self.width)
    }

    /// A value and the next, with one load where they fit in it.
    #[inline]
    pub fn pair(&self, index: u32) -> (u32, u32) {
        if 2 * self.width > u64::BITS - 8 {
            return (self.get(index), self.get(index.wrapping_add(1)));
        }
        let (bit, mask) = (index as usize * self.width as usize, (1 << self.width) - 1);
        let bits = word_at(&self.bytes, bit / 8) >> (bit % 8);
        ((bits & mask) as u32, (bits >> self.width & mask) as u32)
    }
}
