//! Which DTD, entity and included files a document may read. Nothing is ever fetched from a network.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::input::read_file;
use crate::folder::manifest::{Dependency, Manifest, Stamp};
use crate::folder::naming::absolute;
use crate::segment::{External, member_id};
use crate::xml::{ExternalFiles, Unreadable, address};

/// The folders that files may be read from, with links resolved.
#[derive(Default)]
pub(super) struct Permitted {
    /// The folders being indexed, and those that hold the files named outright.
    pub indexed: Vec<PathBuf>,
    /// Also searched by file name, for a DTD that a document names by a web address or a wrong path.
    pub dtd_folders: Vec<PathBuf>,
    /// What the documents with parts have read before, so that naming one part does not cost them the others.
    pub files: HashSet<PathBuf>,
}

impl Permitted {
    /// The folders that the index remembers.
    pub fn remembered(manifest: &Manifest) -> Self {
        let dtd_folders = manifest.ledger.dtd_folders.iter().map(PathBuf::from).collect();
        Permitted { indexed: Vec::new(), dtd_folders, files: HashSet::new() }
    }

    pub fn admits(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|real| {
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
