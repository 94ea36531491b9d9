//! Text that a profile takes from attributes, as ALTO's `<String CONTENT="mill"/>` needs.
//!
//! Everything that searches, cites or shows a document works on its content. So such a document is
//! parsed a second time, with each of these values read as text at the start of its element. The
//! value then has source positions like any other text, in whichever file it was written.
//!
//! The element has no such text in the file, though. Its ranges are stored, and whatever gives an
//! element's value or copies it leaves them out.
//!
//! ```text
//! <String CONTENT="mill"><ALTERNATIVE>mall</ALTERNATIVE></String>
//! content    millmall
//! stored     ^^^^
//! ```

use std::ops::Range;

use super::Parsed;
use super::sources::StoredFiles;
use crate::Result;
use crate::offset::ContentOffset;
use crate::profile::{AttributeText, Rules};
use crate::store::{Container, ContainerWriter, columns};
use crate::xml::{self, Tree};

columns!(
    "attribute_text",
    ColumnsWriter,
    Columns {
        /// Of each value, in order.
        start: ContentOffset,
        len,
    }
);

#[derive(Default)]
pub(super) struct AttributeTextWriter(ColumnsWriter);

impl AttributeTextWriter {
    /// The document's tree with the text of its attributes; `None` if it has no such text.
    pub fn add(&mut self, parsed: &Parsed, rules: &Rules, base: u32) -> Option<Tree> {
        let written = &parsed.document.tree;
        let wanted = AttributeText::of(written, rules)?;
        let mut tree = xml::parse_with_attribute_text(
            &parsed.source,
            parsed.path.as_ref(),
            &mut StoredFiles::new(&parsed.externals),
            &|element, attributes| wanted.choose(element, attributes),
        )
        .ok()
        .filter(|tree| tree.elements.len() == written.elements.len())?;
        // They are the same files, and the build has named them.
        tree.files.clone_from(&written.files);
        for (number, element) in (0..).zip(&tree.elements) {
            let len = first_run(&tree, number).saturating_sub(first_run(written, number));
            if len > 0 {
                self.0.start.push(base + element.content.start);
                self.0.len.push(len);
            }
        }
        Some(tree)
    }

    pub fn write(self, out: &mut ContainerWriter) -> Result<()> {
        self.0.write(out)
    }
}

impl Parsed {
    /// The tree in which the document is searched.
    pub fn into_searched_tree(self, rules: &Rules) -> Tree {
        AttributeTextWriter::default().add(&self, rules, 0).unwrap_or(self.document.tree)
    }
}

/// The length of the text before an element's first child.
fn first_run(tree: &Tree, element: u32) -> u32 {
    tree.own_text(element).next().map_or(0, |text| text.len() as u32)
}

pub(crate) struct AttributeTexts(Columns);

impl AttributeTexts {
    pub(super) fn open(file: &Container) -> Result<Self> {
        Columns::open(file).map(AttributeTexts)
    }

    /// The values that lie in a range of content, which starts and ends at tags.
    pub fn within(&self, content: &Range<ContentOffset>) -> Vec<Range<ContentOffset>> {
        let Columns { start, len } = &self.0;
        let from = |offset: ContentOffset| start.lower_bound(0..start.len(), offset);
        (from(content.start)..from(content.end))
            .map(|value| start.get(value)..start.get(value) + len.get(value))
            .collect()
    }
}
