//! Makes a chosen file operation fail, for the tests of interrupted changes.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

/// For each index folder under test, how many more operations succeed before one fails.
pub(crate) static FUSES: Mutex<BTreeMap<PathBuf, usize>> = Mutex::new(BTreeMap::new());

pub(super) fn strike(path: &Path) -> io::Result<()> {
    let mut fuses = FUSES.lock().unwrap();
    let Some((folder, left)) = fuses.iter_mut().find(|(folder, _)| path.starts_with(folder)) else {
        return Ok(());
    };
    if let Some(fewer) = left.checked_sub(1) {
        *left = fewer;
        return Ok(());
    }
    let folder = folder.clone();
    fuses.remove(&folder);
    Err(io::ErrorKind::StorageFull.into())
}
