//! The HTTP server: the viewer's files, and a read-only JSON API of which the viewer is a client.
//!
//! One thread does the network. Each API request runs on a thread of its own, so a slow one holds up no other.

mod api;
mod export;
mod failure;
mod files;
mod guard;
mod parameters;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use anyhow::Result;
use axum::extract::{Request, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use tequyla_index::Index;
use tequyla_query::{Cancellation, Limits};
use tokio::sync::Semaphore;

use api::{Handler, ROUTES};
use failure::Failure;

/// Further requests wait their turn.
const MAX_RUNNING: usize = 64;
/// An export lasts as long as its client likes, so exports are kept from using up the turns.
const MAX_EXPORTS: usize = 8;
const MAX_ITEMS: usize = 10_000_000;

struct Server {
    index: Mutex<Arc<Index>>,
    paths: Vec<PathBuf>,
    timeout: Duration,
    is_on_loopback: bool,
    running: Arc<Semaphore>,
    exporting: Arc<Semaphore>,
}

/// One request to the API, with the state of the index that it sees.
struct Call {
    index: Arc<Index>,
    /// The documents that are served; all, if empty.
    paths: Vec<PathBuf>,
    parameters: String,
    limits: Limits,
}

pub fn serve(
    listener: std::net::TcpListener,
    index: Index,
    paths: Vec<PathBuf>,
    timeout: Duration,
) -> Result<()> {
    let server = Server {
        index: Mutex::new(Arc::new(index)),
        paths,
        timeout,
        is_on_loopback: listener.local_addr()?.ip().is_loopback(),
        running: Arc::new(Semaphore::new(MAX_RUNNING)),
        exporting: Arc::new(Semaphore::new(MAX_EXPORTS)),
    };
    listener.set_nonblocking(true)?;
    let router = axum::Router::new().fallback(respond).with_state(Arc::new(server));
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let listener = axum::serve::ListenerExt::tap_io(
            tokio::net::TcpListener::from_std(listener)?,
            |stream| drop(stream.set_nodelay(true)),
        );
        Ok(axum::serve(listener, router).await?)
    })
}

async fn respond(State(server): State<Arc<Server>>, request: Request) -> Response {
    let mut response = route(server, request).await.unwrap_or_else(IntoResponse::into_response);
    guard::protect(response.headers_mut());
    response
}

async fn route(server: Arc<Server>, request: Request) -> Result<Response, Failure> {
    guard::admit(&request, server.is_on_loopback)?;
    let (path, parameters) =
        (request.uri().path(), request.uri().query().unwrap_or_default().to_owned());
    let Some(route) = ROUTES.iter().find(|route| route.path == path) else {
        let (kind, bytes) = files::find(path).ok_or_else(|| {
            Failure::new(
                StatusCode::NOT_FOUND,
                "there is no such page; /api/openapi.json lists the API",
            )
        })?;
        return Ok(([(header::CONTENT_TYPE, kind)], bytes).into_response());
    };
    let mut limits = Limits::default();
    (limits.time, limits.items) = (Some(server.timeout), MAX_ITEMS);
    let busy =
        || Failure::new(StatusCode::SERVICE_UNAVAILABLE, "the server is busy; try again shortly");
    let Handler::Json(handler) = route.handler else {
        let turn = server.exporting.clone().try_acquire_owned().map_err(|_| busy())?;
        return export::respond(turn, move || server.call(parameters, limits)).await;
    };
    let turn = tokio::time::timeout(server.timeout, server.running.clone().acquire_owned())
        .await
        .map_err(|_| busy())?;
    // If the client goes away, this future is dropped, and the work with it.
    let _cancel = CancelOnDrop(limits.cancellation.clone());
    let work = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        handler(&server.call(parameters, limits)?)
    });
    let json = work.await.map_err(|_| {
        Failure::new(StatusCode::INTERNAL_SERVER_ERROR, "the request failed unexpectedly")
    })??;
    Ok(([(header::CONTENT_TYPE, files::JSON)], json).into_response())
}

impl Server {
    fn call(&self, parameters: String, limits: Limits) -> Result<Call, Failure> {
        let kept = || self.index.lock().unwrap_or_else(PoisonError::into_inner);
        let mut index = kept().clone();
        if !index.is_current() {
            index = Arc::new(Index::open(index.folder())?);
            *kept() = index.clone();
        }
        Ok(Call { index, paths: self.paths.clone(), parameters, limits })
    }
}

struct CancelOnDrop(Cancellation);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}
