//! Where the words of a whole normalised text start, as one bit for each byte.

use std::ops::Range;

use super::chars::{is_mark, is_solo};
use super::words::{FIRST_SOLO_BYTE, char_at, is_gap, is_letter_start, skip_while};

pub(crate) struct WordStarts(Vec<u64>);

impl WordStarts {
    /// The text starts with a terminator.
    pub fn of(text: &[u8]) -> Self {
        let (mut bits, mut after_gap) = (Vec::with_capacity(text.len() / 64 + 1), 0);
        let mut solo_edges = Vec::new();
        for (start, block) in (0..).step_by(64).zip(text.chunks(64)) {
            let mut padded = [0; 64];
            padded[..block.len()].copy_from_slice(block);
            let gaps = (0..64).fold(0, |gaps, at| gaps | u64::from(is_gap(padded[at])) << at);
            bits.push((gaps << 1 | after_gap) & !gaps);
            after_gap = gaps >> 63;
            if padded.iter().fold(false, |any, &byte| any | (byte >= FIRST_SOLO_BYTE)) {
                solo_edges.push(start..start + block.len());
            }
        }
        for at in solo_edges.into_iter().flatten().filter(|&at| text[at] >= FIRST_SOLO_BYTE) {
            let (c, next) = char_at(text, at);
            if is_solo(c) {
                let edges = [at, skip_while(text, next, is_mark)];
                for edge in edges.into_iter().filter(|&edge| is_letter_start(text, edge)) {
                    bits[edge / 64] |= 1 << (edge % 64);
                }
            }
        }
        WordStarts(bits)
    }

    #[inline]
    pub fn has(&self, at: usize) -> bool {
        self.0[at / 64] >> (at % 64) & 1 == 1
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|bits| bits.count_ones() as usize).sum()
    }

    /// Hands over each word of the text, in order.
    #[inline]
    pub fn for_each_word(&self, text: &[u8], mut visit: impl FnMut(Range<usize>)) {
        let mut start = 0;
        for (base, mut bits) in (0..).step_by(64).zip(self.0.iter().copied()) {
            while bits != 0 {
                let next = base + bits.trailing_zeros() as usize;
                if start > 0 {
                    visit(start..next - usize::from(is_gap(text[next - 1])));
                }
                (start, bits) = (next, bits & (bits - 1));
            }
        }
        if start > 0 {
            visit(start..text.len() - 1);
        }
    }
}
