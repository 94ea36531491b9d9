//! Expands a path such as `texts/*.xml`, which the shells of Windows hand over as it was typed.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use globset::Glob;
use walkdir::{DirEntry, WalkDir};

use super::spelling::folded;

/// The paths that a pattern matches, in order. One that exists or matches nothing stands for itself.
pub(super) fn expand(path: &Path, ignores_case: bool) -> Vec<PathBuf> {
    if path.symlink_metadata().is_ok() || !path.components().any(is_wildcard) {
        return vec![path.to_owned()];
    }
    let mut found = vec![PathBuf::new()];
    for step in path.components() {
        let further = |folder: &PathBuf| match folder.join(step) {
            literal if !is_wildcard(step) || literal.exists() => vec![literal],
            _ => matches_in(folder, step.as_os_str(), ignores_case),
        };
        found = found.iter().flat_map(further).collect();
    }
    found.retain(|path| path.symlink_metadata().is_ok());
    found.sort();
    if found.is_empty() { vec![path.to_owned()] } else { found }
}

/// The steps before the first wildcard.
pub(crate) fn fixed_part(path: &Path) -> PathBuf {
    Path::new(".")
        .components()
        .chain(path.components().take_while(|step| !is_wildcard(*step)))
        .collect()
}

fn is_wildcard(step: Component) -> bool {
    matches!(step, Component::Normal(name) if name.to_string_lossy().contains(['*', '?', '[']))
}

/// As in a shell, `**` is any number of folders, and only a dot matches a name's leading dot.
fn matches_in(folder: &Path, pattern: &OsStr, ignores_case: bool) -> Vec<PathBuf> {
    let pattern = folded(&pattern.to_string_lossy(), ignores_case);
    let Ok(glob) = Glob::new(&pattern).map(|glob| glob.compile_matcher()) else {
        return Vec::new();
    };
    let is_shown = |entry: &DirEntry| {
        entry.depth() == 0 || pattern.starts_with('.') || !is_hidden(entry.file_name())
    };
    let is_match = |entry: &DirEntry| match pattern.as_str() {
        "**" => entry.file_type().is_dir(),
        _ => {
            entry.depth() == 1
                && glob.is_match(folded(&entry.file_name().to_string_lossy(), ignores_case))
        }
    };
    let depth = if pattern == "**" { usize::MAX } else { 1 };
    let walk = WalkDir::new(Path::new(".").join(folder)).max_depth(depth).into_iter();
    walk.filter_entry(is_shown).flatten().filter(is_match).map(DirEntry::into_path).collect()
}

/// Hidden folders belong to tools, and the hidden files that end in `.xml` to editors and to macOS.
pub(crate) fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wildcards_are_expanded_as_a_shell_would() {
        let base = tempfile::tempdir().unwrap();
        let at = |name: &str| base.path().join(name);
        std::fs::create_dir_all(at("t/deep")).unwrap();
        for name in ["t/a.xml", "t/B.XML", "t/.c.xml", "t/deep/d.xml", "t/[a].txt"] {
            std::fs::write(at(name), "").unwrap();
        }
        assert_eq!(expand(&at("t/*.xml"), false), [at("t/a.xml")]);
        assert_eq!(expand(&at("t/*.xml"), true), [at("t/B.XML"), at("t/a.xml")]);
        assert_eq!(expand(&at("?/*/d.xml"), false), [at("t/deep/d.xml")]);
        assert_eq!(expand(&at("**/*.xml"), false), [at("t/a.xml"), at("t/deep/d.xml")]);
        assert_eq!(expand(&at("t/[a].txt"), false), [at("t/[a].txt")]);
        assert_eq!(expand(&at("t/*.tei"), false), [at("t/*.tei")]);
        assert_eq!(fixed_part(&at("t/*/a.xml")), at("t"));
    }
}
