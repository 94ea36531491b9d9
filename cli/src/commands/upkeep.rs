//! `tequyla remove`, `verify` and `rebuild`.

use std::io::Write;
use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use clap::Args;
use tequyla_index::Index;

use super::index::{Building, Options, summarise};
use crate::Status;
use crate::output::{self, messages, width};

#[derive(Args)]
pub struct Removal {
    /// Their names, or unique endings of them. The files themselves are left alone
    #[arg(required = true, value_name = "DOCUMENT")]
    documents: Vec<String>,
}

pub fn remove(folder: &Path, Removal { documents }: Removal) -> Result<Status> {
    let started = Instant::now();
    let report = Options::default().change(folder, |indexer| indexer.remove(&documents))?;
    summarise(&report, folder, started);
    Ok(Status::Success)
}

pub fn rebuild(folder: &Path, building: Building) -> Result<Status> {
    let started = Instant::now();
    let mut report = Options::from(building).change(folder, |indexer| indexer.rebuild())?;
    report.updated = report.total;
    summarise(&report, folder, started);
    Ok(Status::Success)
}

pub fn verify(folder: &Path) -> Result<Status> {
    let faults = Index::verify(folder)?;
    let mut out = output::stdout();
    faults
        .iter()
        .try_for_each(|fault| writeln!(out, "{}", width::printable(&fault.to_string())))?;
    out.flush()?;
    messages::status(if faults.is_empty() { "The index is sound." } else { messages::REPAIR });
    Ok(Status::success_if(faults.is_empty()))
}
