//! `tequyla remove`, `verify` and `rebuild`.

use std::io::Write;
use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use clap::Args;
use tequyla_query::{IndexFolder, request};

use super::Status;
use super::access::{change, summarise};
use crate::flags::Building;
use crate::output::{self, messages, width, wording};

#[derive(Args)]
pub struct Removal {
    /// Their names, unique endings of them, or folders. The files themselves are left alone
    #[arg(required = true, value_name = "DOCUMENT")]
    documents: Vec<String>,
}

pub fn remove(folder: &Path, Removal { documents }: Removal) -> Result<Status> {
    let started = Instant::now();
    let mut request = request::Remove::default();
    request.documents = documents;
    let report = change(folder, |index| index.remove(&request))?;
    summarise(&report, folder, started);
    Ok(Status::Success)
}

pub fn rebuild(folder: &Path, building: Building) -> Result<Status> {
    let started = Instant::now();
    let mut report = change(folder, |index| index.rebuild(&building.request()))?;
    report.updated = report.total;
    summarise(&report, folder, started);
    Ok(Status::Success)
}

pub fn verify(folder: &Path) -> Result<Status> {
    let faults = IndexFolder::new(folder).verify(&request::Verify::default())?.faults;
    let mut out = output::stdout();
    faults.iter().try_for_each(|fault| writeln!(out, "{}", width::printable(fault)))?;
    out.flush()?;
    messages::status(if faults.is_empty() { "The index is sound." } else { wording::REPAIR });
    Ok(Status::success_if(faults.is_empty()))
}
