//! Which folder holds the index.

use std::path::PathBuf;

use anyhow::{Context, Result};

const DEFAULT_NAME: &str = ".tequyla";

/// The folder named, or else the nearest default one, or else a new one here.
pub fn index_folder(named: Option<PathBuf>) -> Result<PathBuf> {
    if let Some(folder) = named {
        return Ok(folder);
    }
    let here = std::env::current_dir().context("cannot tell the current folder")?;
    let nearest =
        here.ancestors().map(|folder| folder.join(DEFAULT_NAME)).find(|folder| folder.is_dir());
    Ok(nearest.unwrap_or_else(|| here.join(DEFAULT_NAME)))
}
