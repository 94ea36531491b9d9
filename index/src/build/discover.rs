//! Finds the files under the paths given.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::io;
use std::path::{Path, PathBuf};

use globset::{Glob, GlobSet, GlobSetBuilder};
use walkdir::{DirEntry, WalkDir};

use crate::folder::manifest::Stamp;
use crate::folder::naming::{Naming, Root};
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
        let links = BTreeSet::from([root.path.clone()]);
        let discovery = &mut discovery;
        Walk { root, globs: &globs, naming, discovery, links, seen: HashSet::new() }.run();
    }
    Ok(discovery)
}

/// Visits each folder under one root once, however many links lead to it.
struct Walk<'a> {
    root: &'a Root,
    globs: &'a GlobSet,
    naming: &'a Naming,
    discovery: &'a mut Discovery,
    /// Links to folders wait their turn, so that a folder within the root goes by its own name.
    links: BTreeSet<PathBuf>,
    /// The folders visited, with links resolved.
    seen: HashSet<PathBuf>,
}

impl Walk<'_> {
    fn run(mut self) {
        if !self.root.path.is_dir() {
            return self.take(&self.root.path);
        }
        while let Some(link) = self.links.pop_first() {
            match link.canonicalize() {
                Err(cause) => self.unreadable(&link, &cause),
                Ok(real) if self.leads_up(&link, &real) => {
                    self.warn(&link, "this link leads back to a folder above it, and is not followed")
                }
                Ok(real) if self.seen.contains(&real) => self.warn(
                    &link,
                    "this link leads to a folder that is indexed under another name, and is not followed",
                ),
                Ok(real) => self.folder(&link, &real),
            }
        }
    }

    fn leads_up(&self, link: &Path, real: &Path) -> bool {
        let mut above = link.ancestors().skip(1).take_while(|up| up.starts_with(&self.root.path));
        above.any(|up| up.canonicalize().is_ok_and(|up| up.starts_with(real)))
    }

    fn folder(&mut self, start: &Path, real: &Path) {
        let walk = WalkDir::new(start).into_iter();
        let mut walk = walk.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry));
        self.seen.insert(real.to_owned());
        while let Some(entry) = walk.next() {
            match entry {
                Ok(entry) if entry.depth() == 0 => {}
                Ok(entry) if entry.file_type().is_dir() => {
                    let below = entry.path().strip_prefix(start).unwrap_or(entry.path());
                    if !self.seen.insert(real.join(below)) {
                        walk.skip_current_dir();
                    }
                }
                Ok(entry) if entry.path_is_symlink() && entry.path().is_dir() => {
                    self.links.insert(entry.into_path());
                }
                Ok(entry) => {
                    let path = entry.path();
                    if is_wanted(path.strip_prefix(&self.root.path).unwrap_or(path), self.globs) {
                        self.take(path);
                    }
                }
                Err(failure) => {
                    if let Some(cause) = failure.io_error() {
                        self.unreadable(failure.path().unwrap_or(start), cause);
                    }
                }
            }
        }
    }

    fn take(&mut self, path: &Path) {
        match path.metadata() {
            // A pipe or a device is read only if it was named outright.
            Ok(file) if file.is_file() || path == self.root.path => {
                let found = FoundFile { path: path.to_owned(), stamp: Stamp::of(&file) };
                self.discovery.files.insert(self.naming.name(path), found);
            }
            Ok(_) => {}
            Err(cause) => self.unreadable(path, &cause),
        }
    }

    fn warn(&mut self, path: &Path, message: &str) {
        self.discovery.warnings.push(Notice::about(&self.naming.name(path), message));
    }

    fn unreadable(&mut self, path: &Path, cause: &io::Error) {
        let message = format!("it cannot be read: {cause}");
        self.discovery.unreadable.push(Notice::about(&self.naming.name(path), message));
    }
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
    has_usual_ending(relative)
}

pub(super) fn has_usual_ending(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    ENDINGS.iter().any(|ending| name.strip_suffix(".gz").unwrap_or(&name).ends_with(ending))
}
