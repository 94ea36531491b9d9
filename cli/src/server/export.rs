//! `/api/export`: every match, written while it is found.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::time::Duration;

use axum::body::Body;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use clap::Args;
use tokio::sync::{OwnedSemaphorePermit, mpsc, oneshot};

use super::api::Subject;
use super::failure::Failure;
use super::{Call, parameters};
use crate::commands::search::Paging;
use crate::output::{Format, HitWriter};

const CHUNK: usize = 64 << 10;
const CHUNKS_AHEAD: usize = 4;
/// A client that takes nothing for so long is dropped.
const PATIENCE: Duration = Duration::from_secs(60);
/// An export has this many times the time of another request.
const TIME_FACTOR: u32 = 60;

#[derive(Args)]
pub struct Parameters {
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    paging: Paging,
    /// The form of the file
    #[arg(long, value_enum, default_value = "csv")]
    format: Format,
}

/// The status is not sent until the first bytes are ready, so that a mistake can still get its own.
struct Pipe {
    head: Option<oneshot::Sender<Result<Format, Failure>>>,
    format: Format,
    chunks: mpsc::Sender<Vec<u8>>,
}

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.head.take().map(|head| head.send(Ok(self.format)));
        let sent = tokio::runtime::Handle::current()
            .block_on(self.chunks.send_timeout(bytes.to_vec(), PATIENCE));
        sent.map(|()| bytes.len()).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub async fn respond(
    turn: OwnedSemaphorePermit,
    call: impl FnOnce() -> Result<Call, Failure> + Send + 'static,
) -> Result<Response, Failure> {
    let ((head, ready), (chunks, receiver), (done, finished)) =
        (oneshot::channel(), mpsc::channel(CHUNKS_AHEAD), oneshot::channel());
    tokio::task::spawn_blocking(move || {
        let (_turn, mut pipe) = (turn, Pipe { head: Some(head), format: Format::Csv, chunks });
        let outcome = call().and_then(|call| write(call, &mut pipe));
        if outcome.is_ok() {
            let _ = done.send(());
        }
        pipe.head.map(|head| head.send(outcome.map(|()| pipe.format)));
    });
    let format = ready.await.map_err(|_| {
        Failure::new(StatusCode::INTERNAL_SERVER_ERROR, "the export failed unexpectedly")
    })??;
    let (kind, disposition) = match format {
        Format::Csv => ("text/csv; charset=utf-8", "attachment; filename=matches.csv"),
        Format::Jsonl => ("application/jsonl", "attachment; filename=matches.jsonl"),
        Format::Xml => ("application/xml", "attachment; filename=matches.xml"),
        Format::Text => ("text/plain; charset=utf-8", "attachment; filename=matches.txt"),
    };
    // An export that did not finish breaks the connection, so that nobody takes it for the whole.
    let stream = futures_util::stream::unfold(Some((receiver, finished)), |state| async {
        let (mut receiver, finished) = state?;
        match receiver.recv().await {
            Some(chunk) => Some((io::Result::Ok(chunk), Some((receiver, finished)))),
            None => finished.await.err().map(|_| (Err(io::ErrorKind::Interrupted.into()), None)),
        }
    });
    Ok((
        [(header::CONTENT_TYPE, kind), (header::CONTENT_DISPOSITION, disposition)],
        Body::from_stream(stream),
    )
        .into_response())
}

fn write(mut call: Call, pipe: &mut Pipe) -> Result<(), Failure> {
    call.limits.time = call.limits.time.map(|time| time.saturating_mul(TIME_FACTOR));
    let Parameters { subject, paging, format } = call.parameters()?;
    let (search, query) = subject.prepare(&call, paging.sort)?;
    pipe.format = format;
    let cut_short =
        |error: anyhow::Error| Failure::new(StatusCode::INTERNAL_SERVER_ERROR, error.to_string());
    let mut writer = HitWriter::new(
        BufWriter::with_capacity(CHUNK, pipe),
        &call.index,
        format,
        Some(parameters::context(paging.context)?),
    );
    if let Some(search) = search {
        writer
            .write_all(search.page(paging.offset, paging.limit), paging.sort)
            .map_err(cut_short)?;
    } else {
        let query = query
            .ok_or_else(|| Failure::mistake("give a pattern in `q`, or a query in `query`"))?;
        let (mut written, mut seen) = (Ok(()), 0);
        query.run(&call.limits, |item| {
            seen += 1;
            match (seen > paging.offset).then(|| seen - paging.offset) {
                None => {}
                Some(number) if paging.limit.is_some_and(|limit| number > limit) => {
                    return ControlFlow::Break(());
                }
                Some(_) => {
                    let hit = item
                        .as_hit()
                        .ok_or_else(|| Failure::mistake("only match points can be exported"));
                    written = hit.and_then(|hit| writer.write(hit).map_err(cut_short));
                }
            }
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        written?;
    }
    writer.finish().map(drop).map_err(cut_short)
}
