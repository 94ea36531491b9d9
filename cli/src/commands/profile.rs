//! `tequyla profile`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use tequyla_index::Profile;

use super::{Status, access};
use crate::flags::Indexing;
use crate::output::advice;

#[derive(Args)]
pub struct Arguments {
    /// tei, docbook, xhtml, jats, osis, usx, alto, page, generic, or a file to check [default: the index's own]
    name: Option<String>,
    /// Print a profile that mends what is probably misread in the index, or in these paths, which are indexed first
    #[arg(long, value_name = "PATH", num_args = 0.., conflicts_with = "name")]
    suggest: Option<Vec<PathBuf>>,
}

const AUTO: &str =
    "# auto: each document gets the built-in profile that its root element calls for.\n";

pub fn run(folder: &Path, Arguments { name, suggest }: Arguments) -> Result<Status> {
    if let Some(paths) = suggest {
        let corpus = access::open_paths(folder, &paths, &Indexing::default())?;
        std::io::stdout().write_all(advice::profile(&corpus.suggest_profile()?).as_bytes())?;
        return Ok(Status::Success);
    }
    let toml = match &name {
        Some(name) => {
            Profile::built_in_toml(name).map(str::to_owned).or(Profile::load(name)?.to_toml())
        }
        None => access::open(folder)?.index().profile().to_toml(),
    };
    std::io::stdout().write_all(toml.as_deref().unwrap_or(AUTO).as_bytes())?;
    Ok(Status::Success)
}
