//! `tequyla validate`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use tequyla_query::request;

use super::{Status, access};
use crate::flags::Indexing;
use crate::output::{self, counted, messages, width, wording};

#[derive(Args)]
pub struct Arguments {
    /// Indexed documents, or files and folders to index first [default: every document]
    #[arg(value_name = "DOCUMENT|PATH")]
    targets: Vec<PathBuf>,
    #[command(flatten)]
    indexing: Indexing,
}

pub fn run(folder: &Path, arguments: Arguments) -> Result<Status> {
    let mut request = request::Validate::default();
    for target in arguments.targets {
        if target.exists() {
            request.paths.push(target);
        } else {
            request.documents.push(target.to_string_lossy().into_owned());
        }
    }
    let (corpus, skipped) = access::update_and_open(folder, &request.paths, &arguments.indexing)?;
    let found = corpus.validate(&request)?;
    for name in &found.unreadable_dtd {
        messages::warning(format_args!(
            "{name}: not checked, since its DTD or an entity could not be read; index it with --dtd-dir"
        ));
    }
    let mut out = output::stdout();
    for fault in &found.faults {
        writeln!(out, "{}", width::printable(&wording::notice(fault)))?;
    }
    out.flush()?;
    // A file that could not even be indexed is not valid.
    let invalid = found.invalid + skipped as u64;
    messages::status(format!(
        "{} valid, {invalid} invalid, {} with no usable DTD",
        counted(found.valid, "document", "documents"),
        found.unchecked
    ));
    Ok(Status::success_if(invalid == 0))
}
