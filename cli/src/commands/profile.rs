//! `tequyla profile`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use tequyla_index::Profile;

use super::{Status, access};
use crate::flags::Indexing;

#[derive(Args)]
pub struct Arguments {
    /// tei, docbook, xhtml, jats, osis, usx, alto, page, generic, or a file to check [default: the index's own]
    name: Option<String>,
    /// Print a profile that mends what is probably misread in the index, or in these paths, which are indexed first
    #[arg(long, value_name = "PATH", num_args = 0.., conflicts_with = "name")]
    suggest: Option<Vec<PathBuf>>,
}

pub fn run(folder: &Path, Arguments { name, suggest }: Arguments) -> Result<Status> {
    let file = match (suggest, name) {
        (Some(paths), _) => {
            access::open_paths(folder, &paths, &Indexing::default())?.suggest_profile()?.to_string()
        }
        (None, Some(name)) => Profile::shown_by_name(&name)?,
        (None, None) => access::open(folder)?.index().profile().shown(),
    };
    std::io::stdout().write_all(file.as_bytes())?;
    Ok(Status::Success)
}
