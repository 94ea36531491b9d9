//! The query languages, and how the text of each becomes one syntax tree.

use std::path::Path;

use tequyla_index::Index;

use crate::Diagnostic;
use crate::lower::lower;
use crate::syntax::{self, ast, xcerpt, xmas};

/// The language of a query.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Tequyla-TX, which has paths.
    #[default]
    Tequyla,
    /// Xcerpt, which has patterns written as terms.
    Xcerpt,
    /// XMAS, which has patterns written as XML.
    Xmas,
}

impl Language {
    /// The language that a file's ending names: `.xcerpt`, `.xmas`, or else Tequyla-TX.
    pub fn of_file(path: &Path) -> Self {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("xcerpt") => Language::Xcerpt,
            Some("xmas") => Language::Xmas,
            _ => Language::Tequyla,
        }
    }

    pub(crate) fn parse(
        self,
        text: &str,
        index: &Index,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<ast::Expr, Diagnostic> {
        match self {
            Language::Tequyla => syntax::parse(text).map_err(|error| match () {
                _ if xmas::parse(text).is_ok() => {
                    error.hint("this reads as XMAS: choose that language, with `--lang xmas`")
                }
                _ if text.contains('{') && xcerpt::parse(text).is_ok() => {
                    error.hint("this reads as Xcerpt: choose that language, with `--lang xcerpt`")
                }
                _ => error,
            }),
            Language::Xcerpt => lower(&xcerpt::parse(text)?, self, index, warnings),
            Language::Xmas => lower(&xmas::parse(text)?, self, index, warnings),
        }
    }
}
