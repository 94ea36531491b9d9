//! Work on all cores whose results are taken in order.

use std::sync::mpsc::channel;
use std::thread;

use crate::Error;

/// So many tasks are with each thread at once, so that it need not wait for the next.
const AHEAD: usize = 3;

/// Each thread gets its worker from `start`. This thread makes the tasks and takes the results.
pub(crate) fn in_order<T: Send, R: Send, W: FnMut(T) -> R, E: From<Error>>(
    tasks: impl Iterator<Item = T>,
    start: impl Fn() -> W + Sync,
    mut take: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let mut tasks = tasks.fuse().peekable();
    let Some(first) = tasks.next() else { return Ok(()) };
    if tasks.peek().is_none() {
        return take(start()(first));
    }
    let mut tasks = std::iter::once(first).chain(tasks);
    thread::scope(|scope| {
        let lane = |_| {
            let ((give, given), (answer, answers), start) = (channel(), channel(), &start);
            let work = move || {
                given.into_iter().map(start()).try_for_each(|result| answer.send(result).ok())
            };
            thread::Builder::new().spawn_scoped(scope, work).map(|_| (give, answers))
        };
        let lanes: Vec<_> = (0..thread::available_parallelism().map_or(1, usize::from))
            .map(lane)
            .collect::<Result<_, _>>()
            .map_err(Error::Output)?;
        let (mut given, mut taken) = (0, 0);
        loop {
            for task in tasks.by_ref().take(taken + AHEAD * lanes.len() - given) {
                // A lane closes only if its thread panics, which the scope passes on.
                let _ = lanes[given % lanes.len()].0.send(task);
                given += 1;
            }
            let Some(Ok(result)) = (taken < given).then(|| lanes[taken % lanes.len()].1.recv())
            else {
                return Ok(());
            };
            take(result)?;
            taken += 1;
        }
    })
}
