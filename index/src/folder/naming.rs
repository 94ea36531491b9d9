//! Document names: paths from the folder that holds the index folder, or absolute ones.

use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

use super::spelling::{IGNORES_CASE, are_spellings, folded, meanings, ordinary, real_path};
use super::wildcards;
use crate::error::IoContext;
use crate::{Error, Result};

pub(crate) struct Naming {
    /// The folder that holds the index folder, as it was reached and with links resolved.
    base: PathBuf,
    real_base: PathBuf,
}

/// A file or folder that the user named, now or earlier. It may be missing.
#[derive(Clone)]
pub(crate) struct Root {
    pub path: PathBuf,
    /// Empty for the folder that holds the index folder.
    pub name: String,
    /// Where the root lies above that folder, documents within it have relative names.
    holds_base: bool,
}

impl Root {
    pub fn holds(&self, name: &str) -> bool {
        let below = name
            .strip_prefix(self.name.trim_end_matches('/'))
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'));
        (below && !self.name.is_empty()) || (self.holds_base && !Path::new(name).is_absolute())
    }
}

impl Naming {
    pub fn new(index_folder: &Path) -> Result<Self> {
        let folder = absolute(index_folder)?;
        let base = folder.parent().unwrap_or(&folder).to_owned();
        Ok(Naming { real_base: resolve_existing(&base), base })
    }

    /// The naming of an index that lay in this folder, as `base` gave it.
    pub fn from_base(base: String) -> Self {
        Naming { real_base: base.clone().into(), base: base.into() }
    }

    pub fn base(&self) -> String {
        self.real_base.to_string_lossy().into_owned()
    }

    /// Each path with its root, once wildcards are expanded.
    pub fn roots(&self, paths: &[PathBuf]) -> Result<Vec<(PathBuf, Root)>> {
        let expanded = paths.iter().flat_map(|path| wildcards::expand(path, IGNORES_CASE));
        expanded.map(|path| self.root(&path).map(|root| (path, root))).collect()
    }

    pub fn root(&self, path: &Path) -> Result<Root> {
        let reached = absolute(path)?;
        // A pipe has no real path, and a dangling link stands for where it led.
        let real = real_path(path).unwrap_or_else(|_| match reached.read_link() {
            _ if reached.exists() => reached.clone(),
            Ok(target) => resolve_existing(&reached.with_file_name(target)),
            Err(_) => resolve_existing(&reached),
        });
        // A link within the base keeps the name under which the user knows it.
        let known = match reached.strip_prefix(&self.base) {
            Ok(relative) => self.real_base.join(relative),
            Err(_) if reached.starts_with(&self.real_base) => reached,
            Err(_) => real.clone(),
        };
        // But the disk's own spelling replaces one that was typed in another case.
        Ok(self.root_at(if are_spellings(&known, &real) { real } else { known }))
    }

    pub fn root_named(&self, name: &str) -> Root {
        self.root_at(self.path(name))
    }

    fn root_at(&self, path: PathBuf) -> Root {
        Root { name: self.name(&path), holds_base: self.real_base.starts_with(&path), path }
    }

    /// The name of a root, or of a path below one.
    pub fn name(&self, path: &Path) -> String {
        let mut name = String::new();
        for chunk in path
            .strip_prefix(&self.real_base)
            .unwrap_or(path)
            .as_os_str()
            .as_encoded_bytes()
            .utf8_chunks()
        {
            name.push_str(chunk.valid());
            // Bytes that are not UTF-8 are spelled out, so that two files never share a name.
            for byte in chunk.invalid() {
                let _ = write!(name, "%{byte:02X}");
            }
        }
        let name = name.replace(std::path::MAIN_SEPARATOR, "/");
        if name.len() > 1 { name.trim_end_matches('/').to_owned() } else { name }
    }

    /// The naming by which a document that was read from this path got this name. It is not the
    /// index's present one if the project has moved since.
    pub fn of_document(name: &str, path: &Path) -> Option<Self> {
        let name = Path::new(name);
        let base = path.ancestors().nth(name.components().count())?.to_owned();
        (name.is_relative() && path.ends_with(name))
            .then(|| Naming { real_base: base.clone(), base })
    }

    /// The name of a file that a document reached, perhaps by way of `..`.
    pub fn name_of_part(&self, path: &Path) -> String {
        self.name(&absolute(path).unwrap_or_else(|_| path.to_owned()))
    }

    /// One name for a file, by whatever links it is reached.
    pub fn real_name(&self, path: &Path) -> String {
        self.name(&resolve_existing(path))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        let path = self.real_base.join(name);
        #[cfg(unix)]
        if name.contains('%') && !path.exists() {
            return self.real_base.join(with_raw_bytes(name));
        }
        path
    }
}

/// Undoes the spelling out of bytes that are not UTF-8. None of those is ASCII.
#[cfg(unix)]
fn with_raw_bytes(name: &str) -> std::ffi::OsString {
    let mut pieces = name.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let byte = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        match byte.filter(|byte| !byte.is_ascii()) {
            Some(byte) => bytes.extend(std::iter::once(byte).chain(piece[2..].bytes())),
            None => bytes.extend(std::iter::once(b'%').chain(piece.bytes())),
        }
    }
    if str::from_utf8(&bytes).is_ok() {
        return name.into();
    }
    std::os::unix::ffi::OsStringExt::from_vec(bytes)
}

/// Without `.` and `..`, but with links kept wherever a `..` does not make that wrong.
pub(crate) fn absolute(path: &Path) -> Result<PathBuf> {
    let mut plain = PathBuf::new();
    for component in ordinary(std::path::absolute(path).during("find", path)?).components() {
        if component == Component::ParentDir {
            plain = resolve_existing(&plain);
            plain.pop();
        } else {
            plain.push(component);
        }
    }
    Ok(plain)
}

/// Resolves the links in as much of the path as exists.
fn resolve_existing(path: &Path) -> PathBuf {
    let resolved = path.ancestors().find_map(|ancestor| {
        let (mut real, rest) = (real_path(ancestor).ok()?, path.strip_prefix(ancestor).ok()?);
        real.extend(rest);
        Some(real)
    });
    resolved.unwrap_or_else(|| path.to_owned())
}

/// The name itself, and what follows each of its slashes.
pub(crate) fn endings(name: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(name), |name| name.split_once('/').map(|(_, rest)| rest))
}

/// Some of the names that a typed one may stand for, with their places. A closer spelling wins.
fn candidates<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    typed: &str,
    ignores_case: bool,
) -> Vec<(usize, &'a str)> {
    let first = |is_meant: &dyn Fn(&str) -> bool| {
        let found = Vec::from_iter(names.clone().enumerate().filter(|it| is_meant(it.1)).take(6));
        Some(found).filter(|found| !found.is_empty())
    };
    let of_meaning = |wanted: &String| {
        // Some systems store accents in file names decomposed, and nobody types them so.
        let loose = folded(wanted, ignores_case);
        first(&|name| name == wanted)
            .or_else(|| first(&|name| endings(name).any(|ending| ending == wanted)))
            .or_else(|| first(&|name| endings(&folded(name, ignores_case)).any(|it| it == loose)))
    };
    meanings(typed).iter().find_map(of_meaning).unwrap_or_default()
}

/// The place of the name that `wanted` stands for.
pub(crate) fn resolve_name<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    wanted: &str,
) -> Result<usize> {
    let found = candidates(names.clone(), wanted, IGNORES_CASE);
    match found[..] {
        [(place, _)] => Ok(place),
        [] => {
            let likeness = |ending: &&str| strsim::jaro_winkler(ending, wanted);
            let nearest =
                names.flat_map(endings).max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
            let hint = nearest
                .filter(|name| likeness(name) > 0.85)
                .map(|name| format!("; did you mean `{name}`?"));
            Err(Error::Document(format!(
                "the index has no document named `{wanted}`{}",
                hint.unwrap_or_default()
            )))
        }
        _ => {
            let some: Vec<_> = found.iter().map(|&(_, name)| name).collect();
            Err(Error::Document(format!(
                "`{wanted}` names several documents, such as {}",
                some.join(", ")
            )))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_may_be_typed_as_the_system_allows() {
        let names = ["t/A.xml", "t/cafe\u{301}.xml", r"u\v.xml", "u/v.xml"];
        let found = |typed: &str, ignores_case: bool| {
            Vec::from_iter(candidates(names.into_iter(), typed, ignores_case).iter().map(|it| it.0))
        };
        assert_eq!(found(r".\t\A.xml", false), [0]);
        assert_eq!(found(r"T\a.XML", true), [0]);
        assert!(found("t/a.xml", false).is_empty());
        assert_eq!(found("café.xml", false), [1]);
        assert_eq!(found(r"u\v.xml", false), [2]);
    }

    #[cfg(unix)]
    #[test]
    fn a_name_leads_back_to_a_path_that_is_not_utf8() {
        use std::os::unix::ffi::OsStrExt;
        let naming = Naming::from_base("/nowhere".to_owned());
        for bytes in [&b"/nowhere/caf\xE9%20.xml"[..], b"/nowhere/caf%C3%A9.xml"] {
            let path = Path::new(std::ffi::OsStr::from_bytes(bytes));
            assert_eq!(naming.path(&naming.name(path)), path);
        }
    }
}
