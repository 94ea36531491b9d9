//! How many places a count of a pattern must try one by one.

use super::{Among, Compiled, Engine};
use crate::segment::Segment;
use crate::text_index::{Haystack, Paratext};

/// Putting a reading together around one place costs about as much as trying so many in the main text.
const READING_COST: u64 = 10;

impl Compiled {
    /// `None` for the kinds of pattern whose cost cannot be told beforehand.
    pub fn places_to_try(&self, haystack: Haystack, each_match: bool) -> Option<u64> {
        match &self.engine {
            Engine::Wildcards(wildcards) => {
                Some(wildcards.whole().places_to_try(haystack, each_match))
            }
            Engine::Regex(_) | Engine::Lookalikes(_) | Engine::Tokens(_) => None,
        }
    }

    /// The same for the matches that the main text's index cannot find.
    pub fn places_in_readings(&self, segment: &Segment, among: &Among) -> u64 {
        let differences = &segment.differences;
        if differences.is_empty() {
            return 0;
        }
        let windows = differences.windows.haystack(Paratext::With);
        let places = match (among, self.shape.most_separators) {
            (Among::One(_), _) => differences.all().len() as u64,
            (_, Some(0)) => self.estimate(windows),
            _ if !self.shape.has_every_seam => differences.all().len() as u64,
            _ => {
                let seams = self.shape.seams.iter().map(|seam| &seam.literal);
                seams.map(|seam| seam.as_pattern(&self.case_blind, |it| it.estimate(windows))).sum()
            }
        };
        places * READING_COST
    }
}
