//! `/api/export`: every match, written while it is found.

use std::io::{self, BufWriter, Write};
use std::time::Duration;

use axum::body::Body;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::{Deserialize, Serialize};
use tequyla_query::csv::Marked;
use tequyla_query::{Corpus, request};
use tokio::sync::{OwnedSemaphorePermit, mpsc, oneshot};

use super::failure::Failure;
use super::{bounds, parameters};
use crate::output::{Format, MatchPrinter};

const CHUNK: usize = 64 << 10;
const CHUNKS_AHEAD: usize = 4;
/// A client that takes nothing for so long is dropped.
const PATIENCE: Duration = Duration::from_secs(60);

#[derive(Serialize, Deserialize)]
#[serde(default)]
pub struct Parameters {
    #[serde(flatten)]
    request: request::Export,
    /// It is ignored, so that the parameters of any search can be exported as they are.
    count: bool,
    format: Format,
    /// Starts CSV with a byte-order mark.
    bom: bool,
}

impl Default for Parameters {
    fn default() -> Self {
        Parameters {
            request: request::Export::default(),
            count: false,
            format: Format::Csv,
            bom: false,
        }
    }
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

/// `client` is dropped with this future or with the response, whichever holds it when the client leaves.
pub async fn respond(
    turn: OwnedSemaphorePermit,
    client: impl Send + 'static,
    query_string: String,
    corpus: impl FnOnce() -> Result<Corpus, Failure> + Send + 'static,
) -> Result<Response, Failure> {
    let ((head, ready), (chunks, receiver), (done, finished)) =
        (oneshot::channel(), mpsc::channel(CHUNKS_AHEAD), oneshot::channel());
    tokio::task::spawn_blocking(move || {
        let (_turn, mut pipe) = (turn, Pipe { head: Some(head), format: Format::Csv, chunks });
        let outcome = corpus().and_then(|corpus| write(&corpus, &query_string, &mut pipe));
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
    let stream = futures_util::stream::unfold(Some((receiver, finished, client)), |state| async {
        let (mut receiver, finished, client) = state?;
        match receiver.recv().await {
            Some(chunk) => Some((io::Result::Ok(chunk), Some((receiver, finished, client)))),
            None => finished.await.err().map(|_| (Err(io::ErrorKind::Interrupted.into()), None)),
        }
    });
    Ok((
        [(header::CONTENT_TYPE, kind), (header::CONTENT_DISPOSITION, disposition)],
        Body::from_stream(stream),
    )
        .into_response())
}

fn write(corpus: &Corpus, query_string: &str, pipe: &mut Pipe) -> Result<(), Failure> {
    let Parameters { request, format, bom, .. } = parameters::read(query_string, &[])?;
    if bom && format != Format::Csv {
        return Err(Failure::mistake("`bom` is only for the format `csv`"));
    }
    let printer = MatchPrinter::for_file(format, bounds::context(request.context)?);
    let matches = corpus.export(&request)?;
    pipe.format = format;
    printer.print(&matches, &mut Marked::new(BufWriter::with_capacity(CHUNK, pipe), bom))?;
    Ok(())
}
