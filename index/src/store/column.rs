//! A compressed array of `u32` with constant-time access.
//!
//! Each block of 64 values is stored as its minimum and the differences from it, in as few bits as
//! the block needs. Offsets that rise slowly, which is most of an index, take about 12 bits each.

use std::hint::select_unpredictable;
use std::marker::PhantomData;
use std::ops::Range;

use bytes::Bytes;

use super::bits::{BitWriter, bits_at, word_at};

const BLOCK: u32 = 64;
/// So many blocks are tried first, where a search is told of the one before.
const NEAR: u32 = 8;

/// The first index of `range` for which `holds` is false, given that it is true of a prefix.
#[inline]
pub(crate) fn partition_point(range: Range<u32>, mut holds: impl FnMut(u32) -> bool) -> u32 {
    let (mut low, mut len) = (range.start, range.len() as u32);
    while len > 1 {
        let middle = low + len / 2;
        low = select_unpredictable(holds(middle), middle, low);
        len -= len / 2;
    }
    low + u32::from(len == 1 && holds(low))
}

/// [`partition_point`], which is quicker where that lies near the start.
#[inline]
pub(crate) fn gallop(mut range: Range<u32>, mut holds: impl FnMut(u32) -> bool) -> u32 {
    let mut step = 16u32;
    while (step as usize) < range.len() && holds(range.start + step - 1) {
        range.start += step;
        step = step.saturating_mul(2);
    }
    partition_point(range.start..range.end.min(range.start.saturating_add(step)), holds)
}

/// `T` says what the values are, such as offsets of one kind.
pub(crate) struct Column<T = u32> {
    kind: PhantomData<T>,
    bytes: Bytes,
    len: u32,
    /// Where the packed differences start.
    data: usize,
}

/// One block, located.
#[derive(Clone, Copy)]
struct Block {
    minimum: u32,
    first_bit: usize,
    width: u32,
}

/// Packs a column as its values come, so that a long one takes little memory.
#[derive(Default)]
pub(crate) struct ColumnWriter {
    headers: Vec<u8>,
    data: BitWriter,
    words: u32,
    /// The values of the last block.
    pending: Vec<u32>,
    len: u32,
}

impl ColumnWriter {
    pub fn len(&self) -> u32 {
        self.len
    }

    #[inline]
    pub fn push(&mut self, value: u32) {
        self.pending.push(value);
        self.len += 1;
        if self.pending.len() == BLOCK as usize {
            self.pack_pending();
        }
    }

    pub fn extend(&mut self, values: impl IntoIterator<Item = u32>) {
        values.into_iter().for_each(|value| self.push(value));
    }

    fn pack_pending(&mut self) {
        let mut block = std::mem::take(&mut self.pending);
        self.pack(&block);
        block.clear();
        self.pending = block;
    }

    fn pack(&mut self, block: &[u32]) {
        let (minimum, maximum) =
            block.iter().fold((u32::MAX, 0), |(low, high), &v| (low.min(v), high.max(v)));
        let width = u32::BITS - (maximum - minimum).leading_zeros();
        self.headers.extend([minimum, self.words].iter().flat_map(|field| field.to_le_bytes()));
        block.iter().for_each(|&value| self.data.push(value - minimum, width));
        // 64 values of `width` bits fill `width` words, so the next offset gives the width.
        self.words += width;
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        if !self.pending.is_empty() {
            self.pack_pending();
        }
        self.headers.extend([0, self.words].iter().flat_map(|field| field.to_le_bytes()));
        self.headers.extend(self.data.finish());
        self.headers
    }
}

impl Column {
    pub fn encode(values: &[u32]) -> Vec<u8> {
        let mut writer = ColumnWriter::default();
        values.chunks(BLOCK as usize).for_each(|block| writer.pack(block));
        writer.finish()
    }
}

impl<T: Copy + Ord + From<u32> + Into<u32>> Column<T> {
    pub fn new(bytes: Bytes, len: u32) -> Self {
        Column { kind: PhantomData, bytes, len, data: (len.div_ceil(BLOCK) as usize + 1) * 8 }
    }

    pub fn len(&self) -> u32 {
        self.len
    }

    #[inline]
    fn block(&self, index: u32) -> Block {
        let header = word_at(&self.bytes, index as usize * 8);
        let next = word_at(&self.bytes, index as usize * 8 + 8);
        let offset = (header >> 32) as u32;
        let width = ((next >> 32) as u32).wrapping_sub(offset).min(32);
        Block { minimum: header as u32, first_bit: self.data * 8 + offset as usize * 64, width }
    }

    #[inline]
    fn value(&self, block: Block, index: u32) -> u32 {
        let bit = block.first_bit + (index % BLOCK * block.width) as usize;
        block.minimum.wrapping_add(bits_at(&self.bytes, bit, block.width))
    }

    #[inline]
    pub fn get(&self, index: u32) -> T {
        self.value(self.block(index / BLOCK), index).into()
    }

    /// From this value to the next, for a column of offsets that ends with a total.
    #[inline]
    pub fn span(&self, index: u32) -> Range<T> {
        let start = self.get(index);
        start..self.get(index.wrapping_add(1)).max(start)
    }

    /// In a sorted column, how many values are at most `value`.
    #[inline]
    pub fn count_up_to(&self, value: T) -> u32 {
        self.count_in_blocks(0..self.len.div_ceil(BLOCK), value.into())
    }

    /// [`Column::floor`], which is quicker if the answer is `hint` or a little later. The answer
    /// becomes the next hint.
    #[inline]
    pub fn floor_near(&self, hint: &mut u32, value: T) -> u32 {
        if *hint < self.len.saturating_sub(1) && self.span(*hint).contains(&value) {
            return *hint;
        }
        let value: u32 = value.into();
        let (first, blocks) = (*hint / BLOCK, self.len.div_ceil(BLOCK));
        let is_near = first + NEAR < blocks
            && (self.minimum(first)..self.minimum(first + NEAR)).contains(&value);
        let among = if is_near { first..first + NEAR } else { 0..blocks };
        *hint = self.count_in_blocks(among, value).saturating_sub(1);
        *hint
    }

    #[inline]
    fn minimum(&self, block: u32) -> u32 {
        word_at(&self.bytes, block as usize * 8) as u32
    }

    #[inline]
    fn count_in_blocks(&self, blocks: Range<u32>, value: u32) -> u32 {
        let Some(last) =
            partition_point(blocks, |block| self.minimum(block) <= value).checked_sub(1)
        else {
            return 0;
        };
        let block = self.block(last);
        partition_point(last * BLOCK..self.len.min((last + 1).saturating_mul(BLOCK)), |i| {
            self.value(block, i) <= value
        })
    }

    /// In a sorted column, the index of the last value that is at most `value`.
    #[inline]
    pub fn floor(&self, value: T) -> u32 {
        self.count_up_to(value).saturating_sub(1)
    }

    /// In a sorted part of the column, the first index whose value is at least `value`.
    pub fn lower_bound(&self, within: Range<u32>, value: T) -> u32 {
        partition_point(within, |index| self.get(index) < value)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn stored(values: &[u32]) -> Column {
        Column::new(Column::encode(values).into(), values.len() as u32)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn behaves_as_a_vector(raw in prop::collection::vec(any::<u32>(), 0..900), shift in 0..32u32, probe: u32, hint in 0..400u32) {
            let mut values: Vec<u32> = raw.iter().map(|value| value >> shift).collect();
            let column = stored(&values);
            prop_assert_eq!(&(0..column.len()).map(|index| column.get(index)).collect::<Vec<_>>(), &values);
            values.sort_unstable();
            let probe = probe >> shift;
            prop_assert_eq!(stored(&values).count_up_to(probe) as usize, values.partition_point(|&v| v <= probe));
            prop_assert_eq!(gallop(0..values.len() as u32, |at| values[at as usize] <= probe), stored(&values).count_up_to(probe));
            let mut hint = hint;
            for probe in [probe, probe, probe.saturating_add(1)] {
                prop_assert_eq!(stored(&values).floor_near(&mut hint, probe), stored(&values).floor(probe));
            }
        }
    }
}
