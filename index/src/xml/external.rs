//! The files that a document refers to: its DTD, its external entities and what it includes.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::chars::{check_all_allowed, normalise_line_ends};
use super::cursor::Cursor;
use super::encoding;
use super::fault::{Fault, Flaw};
use super::markup::{FileKind, read_xml_declaration};
use super::positions::Locator;
use crate::Remedy;

/// The reader's only way to other files, so its caller decides what a document may reach.
pub(crate) trait ExternalFiles {
    /// `base` is the file that holds the declaration. The path returned is the base for
    /// declarations in the file that was read.
    fn read(&mut self, system_id: &str, base: &Path) -> Result<(PathBuf, Arc<[u8]>), Unreadable>;

    /// The path of a file that a corpus lists, if `is_member` finds it to be a document of its own.
    fn member(
        &mut self,
        _system_id: &str,
        _base: &Path,
        _is_member: &dyn Fn(&[u8]) -> bool,
    ) -> Option<PathBuf> {
        None
    }
}

/// For looking at one file alone.
pub(super) struct NoFiles;

impl ExternalFiles for NoFiles {
    fn read(&mut self, _: &str, _: &Path) -> Result<(PathBuf, Arc<[u8]>), Unreadable> {
        Err(Unreadable::Missing)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Unreadable {
    Remote,
    Missing,
    /// Outside the folders that may be read.
    Outside,
    Failed(String),
}

impl Unreadable {
    pub fn remedy(&self) -> Option<Remedy> {
        (*self == Self::Outside).then_some(Remedy::DtdFolder)
    }
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Remote => "nothing is fetched from a network",
            Self::Missing => "there is no such file",
            Self::Outside => "it lies outside the folders being indexed",
            Self::Failed(cause) => cause,
        })
    }
}

/// The text that a reference stands for. Its line ends are already normalised.
#[derive(Clone)]
pub(super) struct Replacement {
    pub text: Arc<str>,
    /// Just after a file's XML declaration, which stays in `text` so that lines count right.
    pub start: usize,
    pub file: Option<Arc<Path>>,
}

impl Replacement {
    pub fn internal(text: &Arc<str>) -> Self {
        Self { text: Arc::clone(text), start: 0, file: None }
    }

    /// Also returns what deserves a warning. All positions are in the file.
    pub fn of_file(path: &Path, bytes: &[u8]) -> Result<(Self, Vec<Fault>), Fault> {
        let decoded = encoding::decode(bytes)?;
        let locate = |flaw: Flaw| flaw.locate(&mut Locator::new(&decoded.text));
        check_all_allowed(&decoded.text).map_err(locate)?;
        let mut cursor = Cursor::new(&decoded.text, 0);
        let declaration = read_xml_declaration(&mut cursor, FileKind::External).map_err(locate)?;
        let replacement = Self {
            text: normalise_line_ends(&decoded.text).into(),
            start: normalise_line_ends(&decoded.text[..cursor.offset]).len(),
            file: Some(path.into()),
        };
        Ok((
            replacement,
            decoded.doubt.into_iter().chain(declaration.misplaced).map(locate).collect(),
        ))
    }

    pub fn cursor(&self) -> Cursor<'_> {
        Cursor::new(&self.text, self.start)
    }
}
