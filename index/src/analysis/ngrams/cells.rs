//! Sums of runs by their hashes, which bound the count of each run from above.

/// This makes about four words for each cell, in a text that is small enough.
const BYTES_PER_CELL: u64 = 24;
const MIN_BITS: u32 = 6;
/// With more cells, waiting for memory costs more than the finer sums save.
const MAX_BITS: u32 = 22;
/// Only a text so large that chance alone would fill the cells gets more, up to this many bits.
const MAX_BITS_IF_CROWDED: u32 = 25;
const CROWDED_BYTES_PER_CELL: u64 = 64;
/// Even the most frequent runs of so many words are rare, and stand out only from nearly empty cells.
const LONG_RUN: usize = 8;
const LONG_RUN_BYTES_PER_CELL: u64 = 8;

pub(super) struct Cells {
    /// The greatest value stands for any greater one too.
    sums: Vec<u16>,
    /// A hash's top bits are its cell.
    shift: u32,
}

/// Some of the cells, as one bit for each.
pub(super) struct Band {
    bits: Vec<u64>,
    shift: u32,
}

impl Cells {
    /// How many hashes are best added together.
    pub const AT_ONCE: usize = 1024;

    pub fn for_text(bytes: u64, run_length: usize) -> Self {
        let bits_for = |bytes_per_cell: u64| (bytes / bytes_per_cell).next_power_of_two().ilog2();
        let crowded =
            if run_length < LONG_RUN { CROWDED_BYTES_PER_CELL } else { LONG_RUN_BYTES_PER_CELL };
        let bits = (bits_for(BYTES_PER_CELL).clamp(MIN_BITS, MAX_BITS))
            .max(bits_for(crowded).min(MAX_BITS_IF_CROWDED));
        Cells { sums: vec![0; 1 << bits], shift: u64::BITS - bits }
    }

    pub fn add(&mut self, hashes: impl Iterator<Item = u64>) {
        for hash in hashes {
            let sum = &mut self.sums[(hash >> self.shift) as usize];
            *sum = sum.saturating_add(1);
        }
    }

    pub fn merged(mut self, other: Cells) -> Self {
        for (sum, more) in self.sums.iter_mut().zip(other.sums) {
            *sum = sum.saturating_add(more);
        }
        self
    }

    /// Empties the `most` fullest of the cells that may hold a run `least` times, if there is any.
    pub fn take_fullest(&mut self, most: usize, least: u64) -> Option<Band> {
        let least = u16::try_from(least).unwrap_or(u16::MAX).max(1);
        let mut cells_with_sum = vec![0usize; usize::from(u16::MAX) + 1];
        for &sum in self.sums.iter().filter(|&&sum| sum >= least) {
            cells_with_sum[usize::from(sum)] += 1;
        }
        // Every cell above the lowest sum is taken, and of those that have it, as many as there is room for.
        let (mut lowest, mut room) = (u16::MAX, most);
        while lowest > least && cells_with_sum[usize::from(lowest)] < room {
            room -= cells_with_sum[usize::from(lowest)];
            lowest -= 1;
        }
        if room == most && cells_with_sum[usize::from(lowest)] == 0 {
            return None;
        }
        let mut bits = vec![0; self.sums.len().div_ceil(64)];
        for (cell, sum) in self.sums.iter_mut().enumerate() {
            if *sum > lowest || (*sum == lowest && room > 0) {
                room -= usize::from(*sum == lowest);
                bits[cell / 64] |= 1 << (cell % 64);
                *sum = 0;
            }
        }
        Some(Band { bits, shift: self.shift })
    }
}

impl Band {
    #[inline]
    pub fn has(&self, hash: u64) -> bool {
        let cell = (hash >> self.shift) as usize;
        self.bits[cell / 64] >> (cell % 64) & 1 == 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_cell_is_taken_once_and_the_fullest_first() {
        let mut cells = Cells::for_text(0, 2);
        let hash = |cell: u64| cell << (u64::BITS - MIN_BITS);
        for (cell, count) in [(0, 3), (1, 70_000), (2, 3), (3, 1), (4, 3)] {
            cells.add(std::iter::repeat_n(hash(cell), count));
        }
        let mut take = |most, least| {
            let band = cells.take_fullest(most, least)?;
            Some(Vec::from_iter((0..5).filter(|&cell| band.has(hash(cell)))))
        };
        assert_eq!(take(9, 69_000), Some(vec![1]));
        assert_eq!(take(2, 2), Some(vec![0, 2]));
        assert_eq!(take(2, 2), Some(vec![4]));
        assert_eq!(take(2, 2), None);
        assert_eq!(take(2, 0), Some(vec![3]));
    }
}
