//! What stands before and after the root element.

use std::path::Path;

use super::cursor::Cursor;
use super::dtd::{self, model::Declarations};
use super::expander::Expander;
use super::fault::Flaw;
use super::markup::{FileKind, read_xml_declaration};
use super::tree::Tree;

/// Leaves the cursor at the `<` of the root element.
pub(super) fn read_prolog(
    cursor: &mut Cursor,
    location: &Path,
    expander: &mut Expander,
) -> Result<Option<Declarations>, Flaw> {
    if cursor.at_end() {
        return Err(cursor.flaw("the file is empty"));
    }
    let declaration = read_xml_declaration(cursor, FileKind::Document)?;
    expander.standalone = declaration.standalone;
    if let Some(flaw) = declaration.misplaced {
        expander.breach(flaw.offset, "the XML declaration must stand at the very start");
        expander.warn(flaw, None);
    }
    skip_miscellany(cursor, expander)?;
    let declarations = cursor
        .at("<!DOCTYPE")
        .then(|| dtd::read_doctype(cursor, location, expander))
        .transpose()?;
    skip_miscellany(cursor, expander)?;

    let mut ahead = *cursor;
    if ahead.eat("<") && ahead.try_name().is_some() {
        Ok(declarations)
    } else if cursor.at("<") {
        Err(ahead.expected("the name of the root element"))
    } else {
        Err(cursor.expected("the root element"))
    }
}

pub(super) fn read_epilog(
    cursor: &mut Cursor,
    tree: &Tree,
    expander: &mut Expander,
) -> Result<(), Flaw> {
    skip_miscellany(cursor, expander)?;
    if cursor.at_end() {
        return Ok(());
    }
    let root = &tree.names[tree.elements[0].name as usize].qualified;
    Err(cursor.flaw(format!("the document goes on after the end of its root element, `<{root}>`")))
}

fn skip_miscellany(cursor: &mut Cursor, expander: &mut Expander) -> Result<(), Flaw> {
    while cursor.skip_space() || expander.pass_comment_or_instruction(cursor)? {}
    Ok(())
}
