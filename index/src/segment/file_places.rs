//! From content offsets to a file, a line and a column, for documents that are made of several files.

use crate::Result;
use crate::offset::ContentOffset;
use crate::store::{Container, ContainerWriter, Interner, Strings, columns};
use crate::text::words::{count_bytes, is_continuation};
use crate::xml::Tree;

/// In place of a line: the content from here on is that of documents of one file.
const NO_LINE: u32 = 0;
/// A column is found by counting characters from the start of a run, so runs are short.
const MAX_RUN: u32 = 1024;
const NAMES: &str = "files.names";

columns!(
    "files",
    ColumnsWriter,
    Columns {
        content: ContentOffset,
        /// An empty string for the document's own file.
        name,
        line,
        column,
        /// 1 if the column advances with the content, and 0 within a reference.
        verbatim,
    }
);

#[derive(Default)]
pub(super) struct FilePlacesWriter {
    columns: ColumnsWriter,
    names: Interner,
}

impl FilePlacesWriter {
    pub fn add(&mut self, tree: &Tree, base: u32) {
        if tree.file_origins.is_empty() {
            return;
        }
        let names: Vec<u32> = tree.files.iter().map(|file| self.names.intern(&file.name)).collect();
        let len = tree.content.len() as u32;
        let ends = tree.file_origins.iter().skip(1).map(|next| next.content.0).chain([len]);
        for (origin, end) in tree.file_origins.iter().zip(ends) {
            let file = origin.file as usize;
            let (mut line, mut column) = tree.files[file].line_and_column(origin.position);
            let mut start = origin.content.0;
            while start < end {
                self.push(base + start, names[file], (line, column), origin.is_verbatim);
                if !origin.is_verbatim {
                    break;
                }
                let run =
                    &tree.content.as_bytes()[start as usize..end.min(start + MAX_RUN) as usize];
                match memchr::memchr(b'\n', run) {
                    Some(at) => (start, line, column) = (start + at as u32 + 1, line + 1, 1),
                    None => {
                        (start, column) = (
                            start + run.len() as u32,
                            column + count_bytes(run, |byte| !is_continuation(byte)),
                        )
                    }
                }
            }
        }
        self.push(base + len, 0, (NO_LINE, 0), false);
    }

    fn push(&mut self, content: u32, name: u32, (line, column): (u32, u32), is_verbatim: bool) {
        self.columns.content.push(content);
        self.columns.name.push(name);
        self.columns.line.push(line);
        self.columns.column.push(column);
        self.columns.verbatim.push(is_verbatim.into());
    }

    pub fn write(self, out: &mut ContainerWriter) -> Result<()> {
        self.columns.write(out)?;
        self.names.write(out, NAMES)
    }
}

pub(crate) struct FilePlaces {
    columns: Columns,
    names: Strings,
}

/// Some content that lies on one line of one file.
pub(crate) struct FileRun<'s> {
    /// `None` for the document's own.
    pub file: Option<&'s str>,
    pub line: u32,
    pub column: u32,
    /// The content offset that stands at that column, unless all of the run came from a reference there.
    pub verbatim_from: Option<ContentOffset>,
}

impl FilePlaces {
    pub(super) fn open(file: &Container) -> Result<Self> {
        Ok(FilePlaces { columns: Columns::open(file)?, names: Strings::open(file, NAMES)? })
    }

    /// Whether every document of the segment is one file.
    pub fn is_empty(&self) -> bool {
        self.columns.content.len() == 0
    }

    /// `None` in a document of one file.
    pub fn run_at(&self, content: ContentOffset) -> Option<FileRun<'_>> {
        let run = self.columns.content.count_up_to(content).checked_sub(1)?;
        let line = self.columns.line.get(run);
        (line != NO_LINE).then(|| FileRun {
            file: Some(self.names.get(self.columns.name.get(run))).filter(|name| !name.is_empty()),
            line,
            column: self.columns.column.get(run),
            verbatim_from: (self.columns.verbatim.get(run) != 0)
                .then(|| self.columns.content.get(run)),
        })
    }
}
