//! `tequyla profile`.

use std::io::Write;
use std::path::Path;

use anyhow::Result;
use clap::Args;
use tequyla_index::Profile;

use super::{Status, access};

#[derive(Args)]
pub struct Arguments {
    /// tei, docbook, xhtml, jats, osis, usx, alto, page, generic, or a file to check [default: the index's own]
    name: Option<String>,
}

const AUTO: &str =
    "# auto: each document gets the built-in profile that its root element calls for.\n";

pub fn run(folder: &Path, Arguments { name }: Arguments) -> Result<Status> {
    let toml = match &name {
        Some(name) => {
            Profile::built_in_toml(name).map(str::to_owned).or(Profile::load(name)?.to_toml())
        }
        None => access::open(folder)?.index().profile().to_toml(),
    };
    std::io::stdout().write_all(toml.as_deref().unwrap_or(AUTO).as_bytes())?;
    Ok(Status::Success)
}
