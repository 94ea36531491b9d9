//! The validity constraints on how content is written, of which a [`Tree`](super::Tree) keeps no trace.
//!
//! `<pb/>` and `<pb><!-- blank --></pb>` give the same tree, but only the first is valid if `pb` is
//! declared EMPTY. All that a tree does show is judged in `grammar`.

use super::chars::is_space;
use super::dtd::model::{ContentModel, Declarations};
use super::expander::Expander;

/// A piece of an element's content, other than a child.
#[derive(Clone, Copy)]
pub(super) enum Written<'t> {
    Text(&'t str),
    Cdata(&'t str),
    CharacterReference(char),
    EntityReference,
    CommentOrInstruction,
}

pub(super) fn validate(
    piece: Written,
    element: &str,
    dtd: &Declarations,
    expander: &mut Expander,
    offset: usize,
) {
    let is_blank = |text: &str| text.bytes().all(is_space);
    let in_empty = |what| format!("`{element}` is declared EMPTY, but holds {what}");
    let among_children = |what| format!("`{element}` holds {what}, but may hold only elements");
    let Some(model) = dtd.elements.get(element) else { return };
    let message = match (model, piece) {
        (ContentModel::Empty, Written::Cdata("")) => in_empty("a CDATA section"),
        (ContentModel::Empty, Written::EntityReference) => in_empty("an entity reference"),
        (ContentModel::Empty, Written::CommentOrInstruction) => {
            in_empty("a comment or a processing instruction")
        }
        (ContentModel::Children(_), Written::Cdata(text)) if is_blank(text) => {
            among_children("a CDATA section")
        }
        (ContentModel::Children(_), Written::CharacterReference(' ' | '\t' | '\n' | '\r')) => {
            among_children("a character reference")
        }
        (ContentModel::Children(_), Written::Text(text))
            if is_blank(text) && dtd.external_elements.contains(element) =>
        {
            let need = format!("that the white space in `{element}` is not text");
            return expander.breach_of_standalone(offset, &need);
        }
        _ => return,
    };
    expander.breach(offset, message);
}
