//! Finds the files under the paths given.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use globset::{Glob, GlobSet, GlobSetBuilder};
use walkdir::{DirEntry, WalkDir};

use super::naming::{Naming, Root};
use crate::manifest::Stamp;
use crate::{Error, Notice, Result};

const ENDINGS: [&str; 4] = [".xml", ".tei", ".xhtml", ".nxml"];

#[derive(Debug, Clone)]
pub(super) struct FoundFile {
    pub path: PathBuf,
    pub stamp: Stamp,
}

#[derive(Default)]
pub(super) struct Discovery {
    /// By document name.
    pub files: BTreeMap<String, FoundFile>,
    /// Files and folders that could not be read.
    pub unreadable: Vec<Notice>,
    pub warnings: Vec<Notice>,
}

pub(super) fn discover(roots: &[Root], globs: &[String], naming: &Naming) -> Result<Discovery> {
    let globs = compile(globs)?;
    let mut discovery = Discovery::default();
    for root in roots {
        let is_wanted =
            |path: &Path| is_wanted(path.strip_prefix(&root.path).unwrap_or(path), &globs);
        let walk = WalkDir::new(&root.path).follow_links(true).into_iter();
        for entry in walk.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry)) {
            let found = entry.and_then(|entry| {
                let wanted = if entry.depth() == 0 {
                    !entry.file_type().is_dir()
                } else {
                    entry.file_type().is_file() && is_wanted(entry.path())
                };
                let stamp = if wanted { Some(Stamp::of(&entry.metadata()?)) } else { None };
                Ok(stamp.map(|stamp| FoundFile { path: entry.into_path(), stamp }))
            });
            match found {
                Ok(file) => {
                    discovery.files.extend(file.map(|file| (naming.name(&file.path), file)))
                }
                Err(failure) => {
                    let path = failure.path().unwrap_or(&root.path);
                    let name = naming.name(path);
                    match failure.io_error() {
                        None => discovery.warnings.push(Notice::about(
                            &name,
                            "this link leads back to a folder above it, and is not followed",
                        )),
                        Some(cause) if is_wanted(path) || path.is_dir() => {
                            discovery
                                .unreadable
                                .push(Notice::about(&name, format!("it cannot be read: {cause}")));
                        }
                        Some(_) => {}
                    }
                }
            }
        }
    }
    Ok(discovery)
}

fn compile(globs: &[String]) -> Result<GlobSet> {
    let refusal = |cause: globset::Error| Error::Glob(cause.to_string());
    let mut set = GlobSetBuilder::new();
    for glob in globs {
        set.add(Glob::new(glob).map_err(refusal)?);
    }
    set.build().map_err(refusal)
}

/// Hidden folders belong to tools, and the hidden files that end in `.xml` to editors and to macOS.
fn is_hidden(entry: &DirEntry) -> bool {
    entry.file_name().as_encoded_bytes().starts_with(b".")
}

fn is_wanted(relative: &Path, globs: &GlobSet) -> bool {
    let file_name = relative.file_name().unwrap_or_default();
    if !globs.is_empty() {
        return globs.is_match(relative) || globs.is_match(file_name);
    }
    let name = file_name.to_string_lossy().to_ascii_lowercase();
    ENDINGS.iter().any(|ending| name.strip_suffix(".gz").unwrap_or(&name).ends_with(ending))
}
