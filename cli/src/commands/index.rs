//! `tequyla index`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use clap::Args;

use super::Status;
use super::access::{change, summarise};
use crate::flags::Indexing;

#[derive(Args)]
pub struct Arguments {
    /// Files and folders. Folders are walked for .xml, .tei, .xhtml and .nxml, also gzipped [default: all that were indexed]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    indexing: Indexing,
}

pub fn run(folder: &Path, Arguments { paths, indexing }: Arguments) -> Result<Status> {
    let started = Instant::now();
    let report = change(folder, |index| index.update(&indexing.request(&paths)))?;
    summarise(&report, folder, started);
    Ok(Status::success_if(report.skipped.is_empty()))
}
