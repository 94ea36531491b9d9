//! Decides which segments a change rewrites along the way.

use std::collections::BTreeMap;

use crate::segment::SegmentId;

/// So many small segments of about one size become one. Each document is thus rewritten only a few times.
const MERGE_FACTOR: u64 = 4;
/// Below this, all segments count as one size.
const TINY: u64 = 64 << 10;

/// The segments that are mostly dead, and the small ones that have become many. `live` has the bytes
/// of XML in each that will still count after the change.
pub(super) fn due(
    segments: &[SegmentId],
    live: &BTreeMap<u64, u64>,
    segment_size: u64,
) -> Vec<SegmentId> {
    let mut due = Vec::new();
    let mut tiers: BTreeMap<u32, Vec<SegmentId>> = BTreeMap::new();
    for (id, &live) in segments.iter().filter_map(|id| Some((*id, live.get(&id.number)?))) {
        if live * 2 < id.size {
            due.push(id);
        } else if live < segment_size / MERGE_FACTOR {
            tiers.entry(live.max(TINY).ilog(MERGE_FACTOR)).or_default().push(id);
        }
    }
    due.extend(tiers.into_values().filter(|tier| tier.len() as u64 >= MERGE_FACTOR).flatten());
    due
}
