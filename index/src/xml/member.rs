//! The texts of a corpus, which stay documents although the corpus's file includes them.
//!
//! The names are not a profile's to choose. The rule holds for every profile, and a change of
//! profile is made from the stored sources, which could not turn a part into a document.

use std::path::Path;

use super::cursor::Cursor;
use super::expander::Expander;
use super::external::NoFiles;
use super::tree::local_name;
use super::{encoding, parse_as_written, prolog};

/// Local names, in TEI P5 and P4.
const CORPORA: [&str; 2] = ["teiCorpus", "teiCorpus.2"];
const MEMBERS: [&str; 2] = ["TEI", "TEI.2"];

pub(super) fn is_corpus(local: &str) -> bool {
    CORPORA.contains(&local)
}

/// Reads no further than the root's name, since a corpus may list gigabytes.
pub(super) fn has_member_root(bytes: &[u8]) -> bool {
    let Ok(decoded) = encoding::decode(bytes) else { return false };
    let (mut cursor, mut files) = (Cursor::new(&decoded.text, 0), NoFiles);
    let mut expander = Expander::new(&mut files, bytes.len());
    prolog::read_prolog(&mut cursor, Path::new(""), &mut expander).is_ok()
        && cursor.eat("<")
        && cursor.try_name().is_some_and(|name| MEMBERS.contains(&local_name(name)))
}

/// An entity that needs its corpus's declarations would lose text if it were read alone.
pub(super) fn is_member_entity(bytes: &[u8]) -> bool {
    has_member_root(bytes)
        && parse_as_written(bytes, Path::new(""), &mut NoFiles)
            .is_ok_and(|parsed| parsed.warnings.is_empty())
}
