//! `tequyla serve`.

use std::io::Write;
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Args;

use super::{Status, access};
use crate::flags::{Indexing, seconds};
use crate::output::messages;
use crate::server;

const DEFAULT_PORT: u16 = 7373;

#[derive(Args)]
pub struct Arguments {
    /// Index these files and folders first, and serve only them
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The port; 0 takes any free one [default: 7373, or a free one if that is taken]
    #[arg(long)]
    port: Option<u16>,
    /// The address to listen on. Any but a loopback address lets other machines read the corpus
    #[arg(long, default_value = "127.0.0.1")]
    host: String,
    /// Give up on a request after so long
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    #[command(flatten)]
    indexing: Indexing,
}

pub fn run(
    folder: &Path,
    Arguments { paths, port, host, timeout, indexing }: Arguments,
) -> Result<Status> {
    let corpus = access::open_paths(folder, &paths, &indexing)?;
    let bind = |port: u16| {
        TcpListener::bind((host.trim_matches(['[', ']']), port))
            .with_context(|| format!("cannot listen on {host}, port {port}"))
    };
    let listener = port.map_or_else(|| bind(DEFAULT_PORT).or_else(|_| bind(0)), bind)?;
    let address = listener.local_addr()?;
    if !address.ip().is_loopback() {
        messages::warning("anyone who can reach this address can read the corpus");
    }
    messages::status("Open this address in your browser. Ctrl-C stops the server.");
    writeln!(std::io::stdout(), "http://{address}/")?;
    server::serve(listener, corpus, timeout)?;
    Ok(Status::Success)
}
