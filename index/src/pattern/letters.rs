//! Chooses the rules for characters by which a pattern is read.
//!
//! They are the profile's, with the pattern's own groups added. But where each document has the
//! profile of its vocabulary, a Bible may drop the `/` that separates two words in a novel. A pattern
//! that has such a character is read both ways, and the way that finds more is kept.

use std::borrow::Cow;

use super::{Compiled, Pattern};
use crate::segment::Segment;
use crate::text_index::Paratext;
use crate::{Profile, Result};

impl Compiled {
    pub fn new(pattern: &Pattern, profile: &Profile, segments: &[Segment]) -> Result<Self> {
        let mut letters = Cow::Borrowed(profile.letters());
        if !pattern.same.is_empty() {
            letters.to_mut().same.extend_from_slice(&pattern.same);
            letters.to_mut().is_adapted = true;
        }
        let keeping = Self::with_letters(pattern, &letters, segments)?;

        let dropped = segments.iter().flat_map(|segment| segment.dropped.chars());
        let doubtful = String::from_iter(dropped.filter(|&c| !letters.drops(c) && pattern.has(c)));
        if doubtful.is_empty() {
            return Ok(keeping);
        }
        letters.to_mut().dropped.push_str(&doubtful);
        let dropping = Self::with_letters(pattern, &letters, segments)?;
        let count = |compiled: &Compiled| -> u64 {
            segments
                .iter()
                .map(|segment| compiled.count(segment.main.haystack(Paratext::With)))
                .sum()
        };
        // With no match in the main text, another reading may have one, in the documents that most segments hold.
        let mostly_dropped =
            2 * segments.iter().filter(|segment| !segment.dropped.is_empty()).count()
                > segments.len();
        let drops = (count(&dropping), mostly_dropped) > (count(&keeping), false);
        Ok(if drops { dropping } else { keeping })
    }
}
