//! Document names: paths from the folder that holds the index folder, or absolute ones.

use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use crate::error::IoContext;
use crate::{Error, Result};

pub(crate) struct Naming {
    /// The folder that holds the index folder, as it was reached and with links resolved.
    base: PathBuf,
    real_base: PathBuf,
}

/// A file or folder that the user named.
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

    pub fn root(&self, path: &Path) -> Result<Root> {
        let reached = absolute(path)?;
        let real = path
            .canonicalize()
            .or_else(|cause| if reached.exists() { Ok(reached.clone()) } else { Err(cause) });
        let real = real.during("read", path)?;
        // A link within the base keeps the name under which the user knows it.
        let path = match reached.strip_prefix(&self.base) {
            Ok(relative) => self.real_base.join(relative),
            Err(_) if reached.starts_with(&self.real_base) => reached,
            Err(_) => real,
        };
        Ok(Root { name: self.name(&path), holds_base: self.real_base.starts_with(&path), path })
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
        self.real_base.join(name)
    }
}

/// Without `.` and `..`, but with links kept wherever a `..` does not make that wrong.
pub(crate) fn absolute(path: &Path) -> Result<PathBuf> {
    let mut plain = PathBuf::new();
    for component in std::path::absolute(path).during("find", path)?.components() {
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
        let (mut real, rest) = (ancestor.canonicalize().ok()?, path.strip_prefix(ancestor).ok()?);
        real.extend(rest);
        Some(real)
    });
    resolved.unwrap_or_else(|| path.to_owned())
}

/// The name itself, and what follows each of its slashes.
pub(crate) fn endings(name: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(name), |name| name.split_once('/').map(|(_, rest)| rest))
}

/// The place of the name that `wanted` stands for.
pub(crate) fn resolve_name<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    wanted: &str,
) -> Result<usize> {
    let wanted = wanted.trim_start_matches("./");
    if let Some(place) = names.clone().position(|name| name == wanted) {
        return Ok(place);
    }
    // Some systems store accents in file names decomposed, and nobody types them so.
    let same =
        |ending: &str| ending == wanted || (!wanted.is_ascii() && ending.nfc().eq(wanted.nfc()));
    let found: Vec<_> =
        names.clone().enumerate().filter(|(_, name)| endings(name).any(same)).take(6).collect();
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
