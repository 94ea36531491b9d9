mod content;
mod dtd;
mod encodings;
mod faults;
mod includes;
mod namespaces;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{ExternalFiles, Fault, Parsed, Tree, Unreadable, parse};

/// Paths and their texts.
struct Files<'a>(&'a [(&'a str, &'a str)]);

impl ExternalFiles for Files<'_> {
    fn read(&mut self, system_id: &str, base: &Path) -> Result<(PathBuf, Arc<[u8]>), Unreadable> {
        if system_id.contains("://") {
            return Err(Unreadable::Remote);
        } else if system_id.starts_with("..") {
            return Err(Unreadable::Outside);
        }
        let path = base.with_file_name(system_id);
        let (_, text) =
            self.0.iter().find(|(name, _)| path == Path::new(name)).ok_or(Unreadable::Missing)?;
        Ok((path, text.as_bytes().into()))
    }
}

fn parse_with(document: impl AsRef<[u8]>, files: &[(&str, &str)]) -> Result<Parsed, Fault> {
    parse(document.as_ref(), Path::new("doc.xml"), &mut Files(files))
}

fn parsed(document: impl AsRef<[u8]>) -> Parsed {
    parse_with(document, &[]).unwrap()
}

fn shown(fault: &Fault) -> String {
    format!("{}:{} {}", fault.line, fault.column, fault.message)
}

fn fault(document: impl AsRef<[u8]>) -> String {
    shown(&parse_with(document, &[]).unwrap_err())
}

fn warnings(parsed: &Parsed) -> Vec<String> {
    parsed.warnings.iter().map(|warning| shown(&warning.fault)).collect()
}

fn attributes(tree: &Tree, element: usize) -> Vec<(&str, &str)> {
    tree.attributes_of(&tree.elements[element]).collect()
}
