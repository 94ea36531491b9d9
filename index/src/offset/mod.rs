//! The three ways to say where something is, each with a type of its own so that they cannot be mixed.
//!
//! For the `w` in `<p>Oh, <hi>w</hi>hy?</p>`:
//!
//! | offset | counts | in | here |
//! | --- | --- | --- | --- |
//! | [`SourceOffset`] | characters of the file, which is what users see | `<p>Oh, <hi>w…` | 11 |
//! | [`ContentOffset`] | bytes of character data, which is what elements cover | `Oh, why?` | 4 |
//! | [`TextOffset`] | bytes of normalised text, which is what patterns match | `Oh why` | 3 |
//!
//! The index stores the normalised text by words, and a [`Slot`] counts those.
//!
//! All count from zero. Their arithmetic saturates, so a damaged index gives a wrong number and no panic.

use std::ops::{Add, Range, Sub};

macro_rules! offset {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub u32);

        impl From<u32> for $name {
            #[inline]
            fn from(number: u32) -> Self {
                $name(number)
            }
        }

        impl From<$name> for u32 {
            #[inline]
            fn from(offset: $name) -> u32 {
                offset.0
            }
        }

        impl Add<u32> for $name {
            type Output = Self;

            #[inline]
            fn add(self, len: u32) -> Self {
                $name(self.0.saturating_add(len))
            }
        }

        impl Sub<u32> for $name {
            type Output = Self;

            #[inline]
            fn sub(self, len: u32) -> Self {
                $name(self.0.saturating_sub(len))
            }
        }

        impl Sub for $name {
            type Output = u32;

            #[inline]
            fn sub(self, earlier: Self) -> u32 {
                self.0.saturating_sub(earlier.0)
            }
        }

        impl Span for Range<$name> {
            #[inline]
            fn numbers(&self) -> Range<u32> {
                self.start.0..self.end.0
            }
        }
    };
}

offset!(
    /// A byte of the normalised text of a segment.
    TextOffset
);
offset!(
    /// A byte of character data: of one document while it is indexed, and then of its segment.
    ContentOffset
);
offset!(
    /// A character of one document's decoded file.
    SourceOffset
);

offset!(
    /// A place in the stream of forms as which a normalised text is stored.
    Slot
);

impl TextOffset {
    /// At an index of the text's bytes.
    #[inline]
    pub fn at(index: usize) -> Self {
        TextOffset(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl SourceOffset {
    /// The same place as users count it, from one.
    pub fn position(self) -> u32 {
        self.0.saturating_add(1)
    }
}

/// A range of offsets of one kind.
pub(crate) trait Span {
    fn numbers(&self) -> Range<u32>;

    /// For slicing what the offsets count in.
    #[inline]
    fn indexes(&self) -> Range<usize> {
        let Range { start, end } = self.numbers();
        start as usize..end as usize
    }

    #[inline]
    fn len(&self) -> u32 {
        self.numbers().len() as u32
    }
}

/// Gives a range of plain numbers its kind.
#[inline]
pub(crate) fn span<O: From<u32>>(numbers: &Range<u32>) -> Range<O> {
    numbers.start.into()..numbers.end.into()
}

/// What is left of some ranges without others. Each list is in order, and has no overlaps.
pub(crate) fn without<O: Copy + Ord>(kept: &[Range<O>], holes: &[Range<O>]) -> Vec<Range<O>> {
    let mut parts = Vec::new();
    for &Range { mut start, end } in kept {
        let later = &holes[holes.partition_point(|hole| hole.end <= start)..];
        for hole in later.iter().take_while(|hole| hole.start < end) {
            parts.push(start..hole.start);
            start = hole.end;
        }
        parts.push(start..end);
    }
    parts.retain(|part| !part.is_empty());
    parts
}

/// Sorts numbers below `limit`, and drops those that repeat.
pub(crate) fn sorted<N: Copy + Ord + From<u32> + Into<u32>>(
    mut numbers: Vec<N>,
    limit: u32,
) -> Vec<N> {
    crate::stop::steps(numbers.len());
    if numbers.len() <= limit as usize / 512 {
        numbers.sort_unstable();
        numbers.dedup();
        return numbers;
    }
    // So many are sorted faster by marking each in a bitmap.
    let mut bitmap = vec![0u64; limit as usize / 64 + 1];
    for number in numbers.drain(..).map(Into::<u32>::into) {
        if let Some(word) = bitmap.get_mut(number as usize / 64) {
            *word |= 1 << (number % 64);
        }
    }
    for (index, mut word) in (0..).zip(bitmap) {
        while word != 0 {
            numbers.push((index * 64 + word.trailing_zeros()).into());
            word &= word - 1;
        }
    }
    numbers
}
