//! Bounds on one document, each far above what real corpora need.

/// Of the decoded file. Keeps source positions within 32 bits.
pub(super) const MAX_SOURCE_BYTES: usize = 3 << 30;

/// Of all character data, and again of all attribute values.
pub(super) const MAX_CONTENT_BYTES: usize = 1536 << 20;

pub(super) const MAX_ELEMENT_DEPTH: usize = 10_000;

/// Entities, includes and content models are read by recursion, so these two protect the stack.
pub(super) const MAX_ENTITY_DEPTH: usize = 64;
pub(super) const MAX_CONTENT_MODEL_DEPTH: usize = 128;

/// Every distinct name holds a copy of its namespace.
pub(super) const MAX_NAMESPACE_BYTES: usize = 2048;

/// Declared entities and attribute defaults may add this much to any document,
const FREE_EXPANSION_BYTES: usize = 32 << 20;
/// and this many times the size of the files read, up to [`MAX_CONTENT_BYTES`].
const EXPANSION_FACTOR: usize = 20;
/// Charged for each expansion besides its text, since even an empty one takes time.
pub(super) const EXPANSION_OVERHEAD_BYTES: usize = 16;

/// How much entities, or includes, may add to a document for which so many bytes were read.
pub(super) fn expansion_limit(bytes_read: usize) -> usize {
    let earned = bytes_read.saturating_mul(EXPANSION_FACTOR);
    earned.saturating_add(FREE_EXPANSION_BYTES).min(MAX_CONTENT_BYTES)
}
