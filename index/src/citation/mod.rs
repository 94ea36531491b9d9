//! Works out, while indexing, how each stretch of a document is cited: `3.1.64`, `Preface, p. iv`.
//!
//! A place cannot be named when the walk comes to it: a line may be counted back from a later one,
//! and a heading needs its ancestors only if it comes again. So each text is gone through in steps.
//!
//! | step | what it settles |
//! | --- | --- |
//! | `survey` | Where the divisions, milestones, lines and pages are |
//! | `lines` | The numbers of the lines that have none |
//! | `divisions` | A label for each division that no other has |
//! | `milestones` | Which milestones subdivide the divisions |
//! | `places` | The place from each offset on |
//! | `pages` | Which page breaks are followed, and how they are written |

mod contents;
mod divisions;
mod label;
mod lines;
mod markup;
mod milestones;
mod pages;
mod places;
mod references;
mod survey;

use std::ops::Range;

use crate::offset::ContentOffset;
use crate::profile::{CitationRules, Classes};
use crate::xml::Tree;
use contents::Section;
pub(crate) use label::SEPARATOR;
use markup::Markup;
use references::References;
use survey::Survey;

#[derive(Debug, Default)]
pub(crate) struct Outline {
    /// The one book that a Bible's file holds, which is then its title.
    pub book: Option<String>,
    /// Its table of contents.
    pub sections: Vec<Section>,
}

/// Is told how a document is cited. A citation is the title, the label, the line and the page, end to end.
pub(crate) trait Marks {
    /// The place from this offset on. The line is apart, so that many lines share one label.
    fn place(&mut self, start: ContentOffset, label: &str, line: Option<u32>);
    /// The page from this offset on.
    fn page(&mut self, start: ContentOffset, page: &str);
    /// The whole of a division, where the labels of the places in it would not show that they are.
    fn division(&mut self, content: Range<ContentOffset>, label: &str);
}

/// `texts` are the elements at whose edges all numbering starts afresh.
pub(crate) fn cite(
    tree: &Tree,
    classes: &Classes,
    rules: &CitationRules,
    texts: &[u32],
    marks: &mut impl Marks,
) -> Outline {
    let markup = Markup::new(tree, classes, rules);
    let (sources, ends) = (rules.references.as_deref(), rules.reference_ends.as_deref());
    let references =
        References::of(tree, classes, sources.unwrap_or_default(), ends.unwrap_or_default());
    if let Some(references) = &references {
        marks.page(ContentOffset(0), "");
        references.mark(|start, label| marks.place(start, label, None));
    } else {
        for pair in edges(tree, texts).windows(2) {
            let ((first, start), (after, end)) = (pair[0], pair[1]);
            let mut survey = Survey::of(&markup, first..after, start..end);
            lines::count(&markup, &mut survey);
            let labels = divisions::label(&markup, &survey);
            places::mark(&survey, &labels, marks);
            pages::mark(&markup, &survey, marks);
        }
    }
    let book = references.and_then(|references| references.only_book());
    Outline { book: book.map(str::to_owned), sections: contents::sections(&markup) }
}

/// The element and the offset at which the document and each text start and end, in order.
fn edges(tree: &Tree, texts: &[u32]) -> Vec<(u32, ContentOffset)> {
    let mut edges = Vec::new();
    for &text in [0].iter().chain(texts) {
        let element = &tree.elements[text as usize];
        edges.push((text, element.content.start.into()));
        edges.push((element.subtree_end, element.content.end.into()));
    }
    edges.sort_unstable();
    edges.dedup();
    edges
}
