//! What systems and drives refuse or leave behind, and how to go on all the same.
//!
//! Each decision takes the system as an argument, so that all of them can be tested on any one.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::Duration;

#[derive(Debug, Clone, Copy, PartialEq)]
enum System {
    Windows,
    MacOs,
    Other,
}

const THIS_SYSTEM: System = if cfg!(windows) {
    System::Windows
} else if cfg!(target_vendor = "apple") {
    System::MacOs
} else {
    System::Other
};

mod windows {
    pub const INVALID_FUNCTION: i32 = 1;
    pub const ACCESS_DENIED: i32 = 5;
    pub const SHARING_VIOLATION: i32 = 32;
    pub const LOCK_VIOLATION: i32 = 33;
    pub const NOT_SUPPORTED: i32 = 50;
    pub const USER_MAPPED_FILE: i32 = 1224;
}

mod mac_os {
    pub const ENOTTY: i32 = 25;
    pub const ENOTSUP: i32 = 45;
}

/// The pause doubles with each attempt, so all of them take about two seconds.
const FIRST_PAUSE: Duration = Duration::from_millis(2);
const RETRIES: u32 = 10;

/// Waits until a file or folder is on disk, as far as its drive can promise that.
pub(crate) fn sync(file: &File) -> io::Result<()> {
    sync_by(THIS_SYSTEM, &[&|| file.sync_all(), &|| plain_sync(file)])
}

/// On macOS `sync_all` asks for `F_FULLFSYNC`, which network drives refuse although they have this.
#[cfg(unix)]
fn plain_sync(file: &File) -> io::Result<()> {
    Ok(rustix::fs::fsync(file)?)
}

#[cfg(not(unix))]
fn plain_sync(file: &File) -> io::Result<()> {
    file.sync_data()
}

/// Takes the first way that the drive offers. One that offers none has still been given the bytes.
fn sync_by(system: System, ways: &[&dyn Fn() -> io::Result<()>]) -> io::Result<()> {
    for way in ways {
        match way() {
            Err(cause) if is_not_offered(system, &cause) => {}
            outcome => return outcome,
        }
    }
    Ok(())
}

/// Tells a drive that lacks an operation from one that failed at it.
fn is_not_offered(system: System, cause: &io::Error) -> bool {
    match (system, cause.raw_os_error()) {
        (System::MacOs, Some(mac_os::ENOTTY | mac_os::ENOTSUP)) => true,
        (System::Windows, Some(windows::INVALID_FUNCTION | windows::NOT_SUPPORTED)) => true,
        _ => matches!(cause.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput),
    }
}

/// Repeats an operation for as long as another program may just be looking at its file.
///
/// Windows can refuse to replace a file that a search or a virus scanner has open, and to open one
/// that is being replaced.
pub(crate) fn patiently<T>(operation: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    repeat(THIS_SYSTEM, operation, std::thread::sleep)
}

fn repeat<T>(
    system: System,
    mut operation: impl FnMut() -> io::Result<T>,
    mut pause: impl FnMut(Duration),
) -> io::Result<T> {
    for retry in 0..RETRIES {
        match operation() {
            Err(cause) if is_in_use(system, &cause) => pause(FIRST_PAUSE * (1 << retry)),
            outcome => return outcome,
        }
    }
    operation()
}

fn is_in_use(system: System, cause: &io::Error) -> bool {
    use windows::{ACCESS_DENIED, LOCK_VIOLATION, SHARING_VIOLATION, USER_MAPPED_FILE};
    match system {
        System::Windows => matches!(
            cause.raw_os_error(),
            Some(ACCESS_DENIED | SHARING_VIOLATION | LOCK_VIOLATION | USER_MAPPED_FILE)
        ),
        // So a drive that Windows shares says the same to others.
        System::MacOs | System::Other => cause.kind() == ErrorKind::ResourceBusy,
    }
}

/// Whether it is a file that macOS or Windows puts into any folder that it shows or copies.
pub(crate) fn is_left_by_system(path: &Path) -> bool {
    const NAMES: [&str; 6] =
        [".DS_Store", ".localized", "Icon\r", "Thumbs.db", "ehthumbs.db", "desktop.ini"];
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with("._") || NAMES.iter().any(|known| known.eq_ignore_ascii_case(&name))
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    fn failure(code: i32) -> io::Result<()> {
        Err(io::Error::from_raw_os_error(code))
    }

    #[test]
    fn a_refused_full_sync_gives_way_to_a_plain_one() {
        let refusals =
            [(System::MacOs, 45), (System::MacOs, 25), (System::Windows, 1), (System::Windows, 50)];
        for (system, code) in refusals {
            let was_plain = Cell::new(false);
            let plain = || {
                was_plain.set(true);
                Ok(())
            };
            sync_by(system, &[&|| failure(code), &plain]).unwrap();
            assert!(was_plain.get(), "{system:?} {code}");
        }
        let refuse = || Err(ErrorKind::InvalidInput.into());
        sync_by(System::Other, &[&refuse, &refuse]).unwrap();
    }

    #[test]
    fn a_sync_that_fails_is_an_error() {
        let full = || Err(ErrorKind::StorageFull.into());
        assert!(sync_by(System::MacOs, &[&full, &|| Ok(())]).is_err());
        assert!(sync_by(System::MacOs, &[&|| failure(45), &full]).is_err());
    }

    /// A pipe refuses to be synced as such a drive does.
    #[cfg(target_os = "linux")]
    #[test]
    fn a_real_refusal_is_passed_over() {
        let pipe = File::from(std::os::fd::OwnedFd::from(io::pipe().unwrap().1));
        assert!(pipe.sync_all().is_err());
        sync(&pipe).unwrap();
    }

    #[test]
    fn a_file_in_use_is_awaited_but_not_for_ever() {
        let attempt = |system, code, refusals: usize| {
            let (mut refusals, mut waited) = (0..refusals, Duration::ZERO);
            let operation = || refusals.next().map_or(Ok(()), |_| failure(code));
            (repeat(system, operation, |pause| waited += pause).is_ok(), waited.as_millis())
        };
        assert_eq!(attempt(System::Windows, 5, 2), (true, 6));
        assert_eq!(attempt(System::Windows, 32, 100), (false, 2046));
        // The file is missing.
        assert_eq!(attempt(System::Windows, 2, 1), (false, 0));
        assert_eq!(attempt(System::Other, 5, 1), (false, 0));
    }
}
