//! The ways in which Windows and macOS spell one path.
//!
//! Each decision takes the system's habit as plain data, so that every system can test it.

use std::borrow::Cow;
use std::io;
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

/// Whether this system's usual disks ignore the case of names.
pub(crate) const IGNORES_CASE: bool = cfg!(any(windows, target_os = "macos"));

/// The path with its links resolved, as a user of this system would write it.
pub(crate) fn real_path(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().map(ordinary)
}

/// Windows resolves a path to the form `\\?\C:\texts`, which does not compare equal to `C:\texts`.
pub(crate) fn ordinary(path: PathBuf) -> PathBuf {
    match path.to_str() {
        Some(text) if cfg!(windows) => without_verbatim_prefix(text).into_owned().into(),
        _ => path,
    }
}

/// A volume that has no drive letter keeps the prefix, since it has no other spelling.
fn without_verbatim_prefix(path: &str) -> Cow<'_, str> {
    if let Some(share) = path.strip_prefix(r"\\?\UNC\") {
        return format!(r"\\{share}").into();
    }
    let has_drive =
        |rest: &&str| matches!(rest.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    path.strip_prefix(r"\\?\").filter(has_drive).unwrap_or(path).into()
}

/// What is left of a name once the differences that a disk may ignore are gone.
pub(crate) fn folded(name: &str, ignores_case: bool) -> String {
    let composed: String = name.nfc().collect();
    if ignores_case { composed.to_lowercase() } else { composed }
}

/// Whether two paths differ at most in case and in how their accents are composed.
pub(crate) fn are_spellings(one: &Path, other: &Path) -> bool {
    let steps =
        |path: &Path| Vec::from_iter(path.iter().map(|step| folded(&step.to_string_lossy(), true)));
    steps(one) == steps(other)
}

/// What a typed name or glob may mean: itself, or else the same with each backslash as a slash.
/// Outside Windows a backslash can be part of a name, or an escape, so that meaning comes first.
pub(crate) fn meanings(typed: &str) -> Vec<String> {
    let mut meanings = vec![typed.to_owned(), typed.replace('\\', "/")];
    meanings.dedup();
    meanings.iter().map(|meaning| meaning.trim_start_matches("./").to_owned()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drives_and_shares_lose_the_verbatim_prefix() {
        for (resolved, written) in [
            (r"\\?\C:\texts\a.xml", r"C:\texts\a.xml"),
            (r"\\?\UNC\server\share\a.xml", r"\\server\share\a.xml"),
            (r"\\server\share\a.xml", r"\\server\share\a.xml"),
            (r"\\?\Volume{1}\a.xml", r"\\?\Volume{1}\a.xml"),
        ] {
            assert_eq!(without_verbatim_prefix(resolved), written);
        }
    }

    #[test]
    fn case_and_composition_are_only_spelling() {
        let same = |one: &str, other: &str| are_spellings(Path::new(one), Path::new(other));
        assert!(same("/Texts/CAFÉ.xml", "/texts/cafe\u{301}.xml"));
        assert!(!same("/texts/café.xml", "/texts/cafe.xml"));
        assert_ne!(folded("A.xml", false), folded("a.xml", false));
    }

    #[test]
    fn a_backslash_may_be_a_separator() {
        assert_eq!(meanings(r".\texts\*.xml"), [r".\texts\*.xml", "texts/*.xml"]);
        assert_eq!(meanings("./a.xml"), ["a.xml"]);
    }
}
