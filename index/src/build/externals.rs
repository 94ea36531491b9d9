//! Which DTD, entity and included files a document may read. Nothing is ever fetched from a network.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::input::read_file;
use crate::folder::manifest::{Dependency, Manifest, Stamp};
use crate::folder::naming::{Naming, Root, absolute};
use crate::folder::spelling::real_path;
use crate::segment::{External, member_id};
use crate::xml::{ExternalFiles, Unreadable, address};

/// The folders that files may be read from, with links resolved.
#[derive(Default)]
pub(super) struct Permitted {
    /// The folders that were ever indexed, and those that hold the files named outright.
    pub indexed: Vec<PathBuf>,
    /// Also searched by file name, for a DTD that a document names by a web address or a wrong path.
    pub dtd_folders: Vec<PathBuf>,
    /// What documents have read before, so that no update reads one with less.
    pub files: HashSet<PathBuf>,
}

impl Permitted {
    /// What these roots permit, and all that the index remembers.
    pub fn of(roots: &[Root], manifest: &Manifest, naming: &Naming) -> Self {
        let ledger = &manifest.ledger;
        let resolve = |name: &String| real_path(&naming.path(name)).ok();
        let present = roots.iter().map(|root| root.path.as_path()).filter(|path| path.exists());
        let named =
            present.filter_map(|path| if path.is_dir() { Some(path) } else { path.parent() });
        let named: HashSet<&Path> = named.collect();
        let named = named.into_iter().filter_map(|folder| real_path(folder).ok());
        let asked = ledger.files.values().flat_map(|record| &record.dependencies);
        let got = asked.filter(|file| file.stamp.is_some() && !file.refused).map(|file| &file.path);
        let parts = ledger.parts.uses.values().flatten().map(|used| &used.real_name);
        let files: HashSet<&String> = got.chain(parts).collect();
        Permitted {
            indexed: named.chain(ledger.places.sites.keys().filter_map(resolve)).collect(),
            dtd_folders: ledger.dtd_folders.iter().filter_map(resolve).collect(),
            files: files.into_iter().filter_map(resolve).collect(),
        }
    }

    pub fn admits(&self, path: &Path) -> bool {
        real_path(path).is_ok_and(|real| {
            let mut folders = self.indexed.iter().chain(&self.dtd_folders);
            folders.any(|folder| real.starts_with(folder)) || self.files.contains(&real)
        })
    }
}

/// Reads from disk, and notes what was asked for.
pub(super) struct DiskFiles<'a> {
    permitted: &'a Permitted,
    pub used: Vec<External<Arc<[u8]>>>,
    pub dependencies: Vec<Dependency>,
    pub wanted_more: bool,
}

impl<'a> DiskFiles<'a> {
    pub fn new(permitted: &'a Permitted) -> Self {
        DiskFiles { permitted, used: Vec::new(), dependencies: Vec::new(), wanted_more: false }
    }

    fn attempt(&mut self, path: &Path) -> Result<Arc<[u8]>, Unreadable> {
        let stamp = Stamp::at(path);
        let refused = stamp.is_some() && !self.permitted.admits(path);
        self.dependencies.push(Dependency {
            path: path.to_string_lossy().into_owned(),
            stamp,
            refused,
        });
        match stamp {
            None => Err(Unreadable::Missing),
            Some(_) if refused => Err(Unreadable::Outside),
            // A pipe or a device could keep the build waiting for ever.
            Some(_) if !path.is_file() => {
                Err(Unreadable::Failed("it is not an ordinary file".to_owned()))
            }
            Some(_) => read_file(path).map(Arc::from).map_err(Unreadable::Failed),
        }
    }
}

impl ExternalFiles for DiskFiles<'_> {
    fn read(&mut self, system_id: &str, base: &Path) -> Result<(PathBuf, Arc<[u8]>), Unreadable> {
        let (path, bytes) = self.find(system_id, base)?;
        self.keep(system_id.to_owned(), base, &path, bytes.clone());
        Ok((path, bytes))
    }

    fn member(
        &mut self,
        system_id: &str,
        base: &Path,
        is_member: &dyn Fn(&[u8]) -> bool,
    ) -> Option<PathBuf> {
        let (path, _) = self.find(system_id, base).ok().filter(|(_, bytes)| is_member(bytes))?;
        self.keep(member_id(system_id), base, &path, Arc::default());
        Some(path)
    }
}

impl DiskFiles<'_> {
    fn keep(&mut self, system_id: String, base: &Path, path: &Path, bytes: Arc<[u8]>) {
        let [base, path] = [base, path].map(|path| path.to_string_lossy().into_owned());
        self.used.push(External { system_id, base, path, bytes });
    }

    fn find(&mut self, system_id: &str, base: &Path) -> Result<(PathBuf, Arc<[u8]>), Unreadable> {
        let local =
            address::local_path(system_id).map(|path| base.parent().unwrap_or(base).join(path));
        let file_name = address::file_name(system_id);
        let by_name = self
            .permitted
            .dtd_folders
            .iter()
            .filter_map(|folder| Some(folder.join(file_name.as_ref()?)));
        let mut failure = local.is_none().then_some(Unreadable::Remote);
        for path in local.into_iter().chain(by_name) {
            match self.attempt(&path) {
                // Without `..`, a file that includes itself has the same path again.
                Ok(bytes) => return Ok((absolute(&path).unwrap_or(path), bytes)),
                Err(cause) => failure = failure.or(Some(cause)),
            }
        }
        self.wanted_more = true;
        Err(failure.unwrap_or(Unreadable::Missing))
    }
}
