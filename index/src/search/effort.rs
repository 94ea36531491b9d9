//! What a count would cost, so that a caller can try searches that nobody asked for.

use super::Search;
use crate::pattern::Among;
use crate::{Pattern, Result};

/// A count that tries no more places than this, one by one, takes about a millisecond at most.
const FEW_PLACES: u64 = 20_000;

impl Search<'_> {
    /// The same search for another pattern. Its scopes are not worked out again.
    pub fn with_pattern(&self, pattern: &Pattern) -> Result<Self> {
        let Search { pattern, indirect, tokens, .. } = Search::new(self.index, pattern)?;
        Ok(Search { pattern, indirect, tokens, ..self.clone() })
    }

    /// Undoes [`Search::reading`].
    pub fn in_any_reading(self) -> Self {
        self.among(Among::All)
    }

    /// The number of matches, if look-ups settle it or leave little to check.
    pub fn quick_count(&self) -> Option<u64> {
        if self.near.is_some() || self.only.is_some() {
            return None;
        }
        let mut places = 0;
        for (number, segment) in self.index.segments.iter().enumerate() {
            let each_match = !self.counts_by_look_up(number);
            places += self.pattern.places_to_try(self.haystack(segment), each_match)?;
            places += self.pattern.places_in_readings(segment, &self.among);
            if places > FEW_PLACES {
                return None;
            }
        }
        Some(self.count()).filter(|_| !self.is_interrupted())
    }
}
