//! Reads XML 1.0 (Fifth Edition) into a [`Tree`] that knows where each character came from.
//!
//! `quick-xml` cuts the root element into tokens. The prolog, the DTD, entities and the
//! well-formedness checks are done here. Other files are reached only through [`ExternalFiles`].

mod attribute_value;
mod builder;
mod chars;
mod content;
mod cursor;
mod dtd;
mod encoding;
mod expander;
mod external;
mod fault;
mod limits;
mod markup;
mod names;
mod positions;
mod prolog;
mod standard_entities;
mod start_tag;
#[cfg(test)]
mod tests;
mod tree;

use std::borrow::Cow;
use std::path::Path;

pub(crate) use chars::{is_name_char, is_name_start, is_space};
pub(crate) use dtd::model::*;
pub use dtd::model::{ContentModel, Particle, Repetition, Term};
pub(crate) use external::{ExternalFiles, Unreadable};
pub(crate) use fault::{Fault, Warning};
pub(crate) use tree::*;

use cursor::Cursor;
use expander::Expander;
use fault::Flaw;
use positions::Locator;

#[derive(Debug)]
pub(crate) struct Parsed {
    pub tree: Tree,
    /// Present where the document has a DOCTYPE.
    pub dtd: Option<Declarations>,
    /// Departures from XML that were read past, and text that could not be had.
    pub warnings: Vec<Warning>,
}

/// Reads the document `bytes`, whose relative system identifiers start from `location`.
pub(crate) fn parse(
    bytes: &[u8],
    location: &Path,
    files: &mut dyn ExternalFiles,
) -> Result<Parsed, Fault> {
    let decoded = encoding::decode(bytes)?;
    let mut expander = Expander::new(files, decoded.text.len());
    if let Some(doubt) = decoded.doubt {
        expander.warn(doubt, None);
    }
    let mut locator = Locator::new(&decoded.text);
    let (tree, dtd) = read_document(&decoded.text, location, &mut expander)
        .map_err(|flaw| flaw.locate(&mut locator))?;

    Ok(Parsed { tree, dtd, warnings: expander.finish(&mut locator) })
}

/// The text that the positions of [`parse`] count in: decoded, and without a byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Fault> {
    encoding::decode(bytes).map(|decoded| decoded.text)
}

fn read_document(
    text: &str,
    location: &Path,
    expander: &mut Expander,
) -> Result<(Tree, Option<Declarations>), Flaw> {
    chars::check_all_allowed(text)?;
    let mut cursor = Cursor::new(text, 0);
    let declarations = prolog::read_prolog(&mut cursor, location, expander)?;
    let tree = content::read_root(&mut cursor, declarations.as_ref(), expander)?;
    prolog::read_epilog(&mut cursor, &tree)?;
    Ok((tree, declarations))
}
