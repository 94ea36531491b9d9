//! `tequyla validate`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use tequyla_index::Validity;

use super::index;
use crate::Status;
use crate::output::{self, counted, messages, width};

#[derive(Args)]
pub struct Arguments {
    /// Indexed documents, or files and folders to index first [default: every document]
    #[arg(value_name = "DOCUMENT|PATH")]
    targets: Vec<PathBuf>,
    #[command(flatten)]
    indexing: index::Options,
}

pub fn run(folder: &Path, arguments: Arguments) -> Result<Status> {
    let (paths, names): (Vec<_>, Vec<_>) =
        arguments.targets.iter().cloned().partition(|target| target.exists());
    let (index, skipped) = arguments.indexing.open_counting(folder, &paths)?;
    let mut documents = if arguments.targets.is_empty() {
        index.documents().collect()
    } else {
        index.documents_under(&paths)?
    };
    for name in names {
        documents.push(index.document(&name.to_string_lossy())?);
    }
    documents.sort();
    documents.dedup();
    let mut out = output::stdout();
    let (mut valid, mut invalid, mut unchecked) = (0, skipped as u64, 0);
    for document in documents {
        match document.validate()? {
            Validity::Valid => valid += 1,
            Validity::Invalid(faults) => {
                invalid += 1;
                faults.iter().try_for_each(|fault| {
                    writeln!(out, "{}", width::printable(&fault.to_string()))
                })?;
            }
            Validity::UnreadableDtd => {
                unchecked += 1;
                messages::warning(format_args!(
                    "{}: not checked, since its DTD could not be read; index it with --dtd-dir",
                    document.name()
                ));
            }
            _ => unchecked += 1,
        }
    }
    out.flush()?;
    messages::status(format!(
        "{} valid, {invalid} invalid, {unchecked} with no usable DTD",
        counted(valid, "document", "documents")
    ));
    Ok(Status::success_if(invalid == 0))
}
