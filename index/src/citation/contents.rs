//! A document's table of contents.

use super::markup::{MAX_NUMBER, Markup, Role};

const MAX_LABEL: usize = 80;

#[derive(Debug)]
pub(crate) struct Section {
    pub element: u32,
    /// How many sections it lies in.
    pub depth: u32,
    pub label: String,
}

/// The divisions that have a heading, a number or a type; failing any, the headings.
pub(super) fn sections(markup: &Markup) -> Vec<Section> {
    let (mut sections, mut ends) = (Vec::new(), Vec::new());
    let all = 0..markup.tree.elements.len() as u32;
    for element in all.clone().filter(|&index| markup.roles.get(index) == Some(Role::Division)) {
        while ends.pop_if(|end| *end <= element).is_some() {}
        let mut label = markup.heading(element, MAX_LABEL);
        if label.is_empty() {
            let kind = markup.kind(element).filter(|kind| kind.len() <= MAX_NUMBER);
            label = Vec::from_iter(kind.into_iter().chain(markup.number(element))).join(" ");
        }
        if !label.is_empty() {
            sections.push(Section { element, depth: ends.len() as u32, label });
            ends.push(markup.tree.elements[element as usize].subtree_end);
        }
    }
    if sections.is_empty() {
        for element in all.filter(|&index| markup.headings.has(index)) {
            sections.push(Section { element, depth: 0, label: markup.text(element, MAX_LABEL) });
        }
    }
    sections
}
