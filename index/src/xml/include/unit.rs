//! One file of a document, read on its own.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::pointer;
use crate::xml::builder::Builder;
use crate::xml::chars::check_all_allowed;
use crate::xml::files::OWN_FILE;
use crate::xml::positions::Locator;
use crate::xml::{Declarations, Fault, Tree, encoding, widen};

pub(super) struct Unit {
    /// Decoded.
    pub text: String,
    /// For plain text it has no element.
    pub tree: Tree,
    pub dtd: Option<Declarations>,
    /// For each element that an entity gave, the file that holds it.
    entity_files: Vec<Option<u32>>,
    ids: OnceCell<HashMap<String, u32>>,
}

impl Unit {
    pub fn new(path: PathBuf, text: String, mut tree: Tree, dtd: Option<Declarations>) -> Self {
        tree.track_files();
        tree.files[OWN_FILE as usize].path = path;
        let mut entity_files = vec![None; tree.elements.len()];
        for expansion in tree.expansions.iter().rev() {
            entity_files[widen(&expansion.elements)].fill(Some(expansion.file));
        }
        Unit { text, tree, dtd, entity_files, ids: OnceCell::new() }
    }

    pub fn of_text(path: PathBuf, bytes: &[u8], label: Option<&str>) -> Result<Self, Fault> {
        let text = encoding::decode_text(bytes, label)?.into_owned();
        let mut builder = Builder::new(&text);
        check_all_allowed(&text)
            .and_then(|()| builder.push_text(&text, 0))
            .map_err(|flaw| flaw.locate(&mut Locator::new(&text)))?;
        let tree = builder.tree;
        Ok(Unit::new(path, text, tree, None))
    }

    pub fn path(&self) -> &Path {
        &self.tree.files[OWN_FILE as usize].path
    }

    pub fn is_from_entity(&self, element: u32) -> bool {
        self.entity_files[element as usize].is_some()
    }

    /// The file in which an element is written, from which its addresses start.
    pub fn path_of(&self, element: u32) -> &Path {
        &self.tree.files[self.entity_files[element as usize].unwrap_or(OWN_FILE) as usize].path
    }

    /// The element, and then those around it.
    pub fn lineage(&self, element: u32) -> impl Iterator<Item = u32> {
        std::iter::once(element).chain(self.tree.ancestors(element))
    }

    pub fn select(&self, pointer: &str) -> Result<u32, String> {
        let ids = self.ids.get_or_init(|| pointer::ids(&self.tree, self.dtd.as_ref()));
        pointer::select(pointer, &self.tree, ids)
    }

    /// Whether these ranges of its content take in every letter and digit.
    pub fn is_covered_by(&self, ranges: &[Range<u32>]) -> bool {
        let mut ranges: Vec<_> = ranges.iter().map(widen).collect();
        ranges.sort_by_key(|range| range.start);
        let content = &self.tree.content;
        let mut done = 0;
        for range in ranges {
            if range.start > done && content[done..range.start].contains(char::is_alphanumeric) {
                return false;
            }
            done = done.max(range.end);
        }
        !content[done..].contains(char::is_alphanumeric)
    }
}
