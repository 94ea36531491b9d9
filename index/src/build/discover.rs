//! Finds the files under the paths given.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::io;
use std::path::{Path, PathBuf};

use globset::{Glob, GlobSet, GlobSetBuilder};
use walkdir::WalkDir;

use super::identity::numbers_at;
use crate::folder::manifest::Stamp;
use crate::folder::naming::{Naming, Root};
use crate::folder::places::{Reach, Wanted};
use crate::folder::wildcards::is_hidden;
use crate::{Error, Notice, Result};

const ENDINGS: [&str; 4] = [".xml", ".tei", ".xhtml", ".nxml"];

/// A path, and the files that are wanted from it if it is a folder.
pub(crate) struct Target {
    pub root: Root,
    pub wanted: Wanted,
}

#[derive(Debug, Clone)]
pub(crate) struct FoundFile {
    pub path: PathBuf,
    pub stamp: Stamp,
}

#[derive(Default)]
pub(crate) struct Discovery {
    /// By document name.
    pub files: BTreeMap<String, FoundFile>,
    /// Files and folders that could not be read.
    pub unreadable: Vec<Notice>,
    pub warnings: Vec<Notice>,
    /// The folders at which another drive is mounted.
    pub mounts: Vec<String>,
}

pub(super) fn discover(targets: &[Target], naming: &Naming) -> Result<Discovery> {
    discover_while(targets, naming, &mut || true)
}

/// Asks before each step whether to go on.
pub(crate) fn discover_while(
    targets: &[Target],
    naming: &Naming,
    go_on: &mut dyn FnMut() -> bool,
) -> Result<Discovery> {
    let mut discovery = Discovery::default();
    for Target { root, wanted } in targets {
        if !go_on() {
            break;
        }
        let (globs, links) = (&compile(&wanted.globs)?, BTreeSet::from([root.path.clone()]));
        let (discovery, seen) = (&mut discovery, HashSet::new());
        Walk { root, wanted, globs, naming, discovery, links, seen, go_on }.run();
    }
    Ok(discovery)
}

/// Visits each folder under one root once, however many links lead to it.
struct Walk<'a> {
    root: &'a Root,
    wanted: &'a Wanted,
    globs: &'a GlobSet,
    go_on: &'a mut dyn FnMut() -> bool,
    naming: &'a Naming,
    discovery: &'a mut Discovery,
    /// Links to folders wait their turn, so that a folder within the root goes by its own name.
    links: BTreeSet<PathBuf>,
    /// The folders visited, with links resolved.
    seen: HashSet<PathBuf>,
}

impl Walk<'_> {
    fn run(mut self) {
        // The plan says what it means that a root is missing.
        if self.root.path.try_exists().is_ok_and(|exists| !exists) {
            return;
        }
        if !self.root.path.is_dir() {
            return self.take(&self.root.path);
        }
        while let Some(link) = self.links.pop_first().filter(|_| (self.go_on)()) {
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
        let walk = WalkDir::new(start).max_depth(self.wanted.depth()).into_iter();
        let mut walk =
            walk.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry.file_name()));
        self.seen.insert(real.to_owned());
        while let Some(entry) = walk.next().filter(|_| (self.go_on)()) {
            match entry {
                Ok(entry) if entry.depth() == 0 => {}
                Ok(entry) if self.wanted.depth() == 1 && entry.path().is_dir() => {}
                Ok(entry) if entry.file_type().is_dir() => {
                    if is_mount_point(entry.path()) {
                        self.discovery.mounts.push(self.naming.name(entry.path()));
                    }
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
                    if self.is_wanted(path.strip_prefix(&self.root.path).unwrap_or(path)) {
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

    fn is_wanted(&self, relative: &Path) -> bool {
        let is_in_reach = match self.wanted.usual {
            Reach::Nowhere => false,
            Reach::FolderItself => relative.iter().count() == 1,
            Reach::Subfolders => true,
        };
        (is_in_reach && has_usual_ending(relative))
            || self.globs.is_match(relative)
            || self.globs.is_match(relative.file_name().unwrap_or_default())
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

fn compile(globs: &BTreeSet<String>) -> Result<GlobSet> {
    let refusal = |cause: globset::Error| Error::Glob(cause.to_string());
    let mut set = GlobSetBuilder::new();
    for glob in globs {
        set.add(Glob::new(glob).map_err(refusal)?);
    }
    set.build().map_err(refusal)
}

/// Windows shows a drive that is mounted in a folder as a link.
fn is_mount_point(folder: &Path) -> bool {
    let disk = |path: &Path| numbers_at(path).map(|(disk, _)| disk);
    cfg!(unix) && disk(folder) != folder.parent().and_then(disk)
}

pub(super) fn has_usual_ending(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    ENDINGS.iter().any(|ending| name.strip_suffix(".gz").unwrap_or(&name).ends_with(ending))
}
