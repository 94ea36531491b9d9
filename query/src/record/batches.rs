//! Reads the records of many hits on all cores.
//!
//! Finding a hit is quick, and reading its context and citation is slow. So the calling thread finds
//! the hits and deals them out in batches, other threads read them, and the calling thread takes the
//! results in order. A million hits thus stream through with a few batches in memory.

use tequyla_index::{Hit, Index, Order};

use super::{Layout, MatchReader, pipeline};
use crate::{Error, Result};

/// The characters of context in a batch. Small batches bring the first lines soon.
const BATCH_CHARACTERS: usize = 128 << 10;
/// Sorted hits lie scattered, so a batch must be large for many to share a block of text.
const SORTED_BATCH_CHARACTERS: usize = 8 << 20;
/// What a record costs apart from its context, in characters.
const RECORD_OVERHEAD: usize = 40;

/// Calls `read` with each batch on some thread, and `take` with what that made on this one.
/// Returns the number of hits.
pub(crate) fn read_in_order<'i, R: Send, E: From<Error>>(
    index: &'i Index,
    hits: impl Iterator<Item = Result<Hit<'i>>>,
    order: Order,
    layout: &Layout<'i>,
    read: impl Fn(&mut MatchReader<'i>, &[Hit<'i>]) -> Result<R> + Sync,
    mut take: impl FnMut(R) -> Result<(), E>,
) -> Result<u64, E> {
    let characters =
        if order == Order::Document { BATCH_CHARACTERS } else { SORTED_BATCH_CHARACTERS };
    let batch_len = characters / layout.context.saturating_add(RECORD_OVERHEAD) + 1;
    // An interruption ends the hits, and is reported once the threads are done.
    let (mut interruption, mut count) = (None, 0);
    let mut found =
        hits.map_while(|hit| hit.map_err(|error| interruption = Some(error)).ok()).fuse();
    let batches = std::iter::from_fn(|| {
        let batch: Vec<Hit> = found.by_ref().take(batch_len).collect();
        count += batch.len() as u64;
        (!batch.is_empty()).then_some(batch)
    });
    let start_worker = || {
        let (mut reader, read) = (MatchReader::new(index, layout), &read);
        move |batch: Vec<Hit<'i>>| read(&mut reader, &batch)
    };
    pipeline::in_order(batches, start_worker, |made| take(made?))?;
    interruption.map_or(Ok(count), |error| Err(error.into()))
}
