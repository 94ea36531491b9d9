//! What each text of a document says of itself: its title, its authors, its year and other fields.

mod date;
mod decade;
mod name;
mod person;
mod reader;
mod speakers;
pub(crate) mod table;
mod texts;
mod title;
mod year;

pub(crate) use decade::decade_of;
use reader::Reader;

use crate::profile::{Classes, Finder, Profile};
use crate::xml::Tree;

pub(crate) const TITLE: &str = "title";
pub(crate) const AUTHOR: &str = "author";
pub(crate) const DATE: &str = "date";
pub(crate) const YEAR: &str = "year";
/// It is not stored, but worked out from the year.
pub(crate) const DECADE: &str = "decade";
pub(crate) const LANGUAGE: &str = "language";
pub(crate) const SPEAKER: &str = "speaker";

/// An element with the values of its fields. A field with several values has a pair for each.
pub(crate) struct Carrier {
    pub element: u32,
    /// Each name, in small letters, with a value that is not empty.
    pub fields: Vec<(String, String)>,
}

pub(crate) struct Description {
    /// In document order, the root first. Where more follow, the root only collects them, and is no text itself.
    pub texts: Vec<Carrier>,
    /// The speeches and other such places that have fields, in document order.
    pub places: Vec<Carrier>,
}

pub(crate) fn describe(tree: &Tree, classes: &Classes, profile: &Profile) -> Description {
    let reader =
        Reader { tree, classes, rules: profile.fields_for(tree), finder: Finder::new(tree) };
    Description { texts: reader.texts(), places: reader.speeches() }
}
