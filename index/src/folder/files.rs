//! The index folder while it is written: the lock, and the removal of what no manifest lists.

use std::fs::{self, File, TryLockError};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use super::manifest::{Contents, FIRST_BUILD, MANIFEST, NEW_MANIFEST};
use crate::error::IoContext;
use crate::segment::{SEGMENT_ENDING, SOURCES_ENDING};
use crate::store::MAGIC;
use crate::store::disk::is_left_by_system;
use crate::{Error, Result};

const LOCK: &str = "lock";

/// The right to write. The system releases it however the process ends, so none is ever stale.
pub(crate) struct WriteLock {
    file: File,
}

impl Drop for WriteLock {
    /// Closing is not enough: a process that another thread is starting shares the lock until it runs.
    fn drop(&mut self) {
        let _ = self.file.unlock();
    }
}

fn open_lock(folder: &Path) -> Result<(File, PathBuf)> {
    fs::create_dir_all(folder).during("create the folder", folder)?;
    let path = folder.join(LOCK);
    let file = File::options()
        .write(true)
        .create(true)
        .truncate(false)
        .open(&path)
        .during("write", &path)?;
    Ok((file, path))
}

/// Waits until no other process is writing.
pub(crate) fn await_lock(folder: &Path) -> Result<WriteLock> {
    let (file, path) = open_lock(folder)?;
    file.lock().during("lock", &path)?;
    Ok(WriteLock { file })
}

/// Fails if another process is writing.
pub(crate) fn lock(folder: &Path) -> Result<WriteLock> {
    let (file, path) = open_lock(folder)?;
    match file.try_lock() {
        Ok(()) => Ok(WriteLock { file }),
        Err(TryLockError::WouldBlock) => Err(Error::Locked(folder.to_owned())),
        Err(TryLockError::Error(cause)) => Err(cause).during("lock", &path),
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Lock,
    Manifest,
    /// Needed only during a change.
    Transient,
    Segment(u64),
    Sources(u64),
    Foreign,
}

fn kind_by_name(name: &str) -> Kind {
    let numbered = name.split_once('.').filter(|(digits, _)| {
        digits.len() >= 6 && digits.bytes().all(|byte| byte.is_ascii_digit())
    });
    match (name, numbered.and_then(|(digits, ending)| Some((digits.parse().ok()?, ending)))) {
        (LOCK, _) => Kind::Lock,
        (MANIFEST, _) => Kind::Manifest,
        (NEW_MANIFEST | FIRST_BUILD, _) => Kind::Transient,
        (_, Some((number, SEGMENT_ENDING))) => Kind::Segment(number),
        (_, Some((number, SOURCES_ENDING))) => Kind::Sources(number),
        _ => Kind::Foreign,
    }
}

/// Whether the file starts as ours do, as far as it goes: a killed writer can leave an empty one.
/// One whose start is damaged is known by its end.
pub(crate) fn looks_ours(path: &Path) -> bool {
    let read = |from: SeekFrom| {
        let (mut file, mut bytes) = (File::open(path).ok()?, Vec::new());
        file.seek(from).and_then(|_| file.take(MAGIC.len() as u64).read_to_end(&mut bytes)).ok()?;
        Some(bytes)
    };
    // Windows lets nobody read a locked file, even an empty one.
    let is_empty = path.metadata().is_ok_and(|file| file.len() == 0);
    path.is_file()
        && (is_empty
            || read(SeekFrom::Start(0)).is_some_and(|start| MAGIC.starts_with(&start))
            || read(SeekFrom::End(-(MAGIC.len() as i64))).is_some_and(|end| end == MAGIC))
}

/// What the folder holds, by name alone; nothing if it does not exist.
pub(crate) fn list(folder: &Path) -> Result<Vec<(PathBuf, Kind)>> {
    if !folder.exists() {
        return Ok(Vec::new());
    }
    let describe = |entry: fs::DirEntry| {
        (entry.path(), entry.file_name().to_str().map_or(Kind::Foreign, kind_by_name))
    };
    fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| entry.map(describe)).collect())
        .during("read the folder", folder)
}

/// Refuses a folder that is not an index and holds anything that we did not write.
pub(crate) fn check_not_foreign(folder: &Path) -> Result<()> {
    let mut files = list(folder)?;
    files.retain(|(path, _)| !is_left_by_system(path));
    let is_ours = |(path, kind): &&(PathBuf, Kind)| *kind != Kind::Foreign && looks_ours(path);
    let is_index = files.iter().filter(is_ours).any(|(path, kind)| {
        *kind != Kind::Lock && path.metadata().is_ok_and(|file| file.len() > 0)
    });
    match files.iter().find(|file| !is_ours(file)) {
        Some((path, _)) if !is_index => {
            let example = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            Err(Error::ForeignFolder { folder: folder.to_owned(), example })
        }
        _ => Ok(()),
    }
}

/// Our files that the contents does not list: replaced segments, and what an interrupted run left.
pub(crate) fn debris(folder: &Path, contents: &Contents) -> Result<Vec<PathBuf>> {
    let is_unlisted = |kind: Kind| match kind {
        Kind::Transient => true,
        Kind::Segment(number) | Kind::Sources(number) => {
            !contents.segments.iter().any(|id| id.number == number)
        }
        Kind::Lock | Kind::Manifest | Kind::Foreign => false,
    };
    Ok(list(folder)?
        .into_iter()
        .filter(|(path, kind)| is_unlisted(*kind) && looks_ours(path))
        .map(|(path, _)| path)
        .collect())
}

/// A file that cannot be deleted now, as on Windows while it is searched, waits for a later run.
pub(crate) fn sweep(folder: &Path, contents: &Contents, _lock: &WriteLock) -> Result<()> {
    let mut debris = debris(folder, contents)?;
    // While the mark of a first build is there, the rest is known to be debris.
    debris.sort_by_key(|path| path.ends_with(FIRST_BUILD));
    for path in debris {
        let _ = fs::remove_file(path);
    }
    Ok(())
}

/// A segment number above that of any file in the folder.
pub(crate) fn unused_number(folder: &Path) -> Result<u64> {
    let after = |(_, kind): (PathBuf, Kind)| {
        if let Kind::Segment(number) | Kind::Sources(number) = kind {
            number.saturating_add(1)
        } else {
            0
        }
    };
    Ok(list(folder)?.into_iter().map(after).max().unwrap_or(0))
}
