//! What each text of a document says of itself: its title, its authors, its year and other fields.

mod decade;
pub(crate) mod table;

pub(crate) use decade::decade_of;

use crate::layout::plain_text;
use crate::profile::{Classes, Lookup, Profile, Selector};
use crate::text::chars::is_blank;
use crate::xml::Tree;

pub(crate) const TITLE: &str = "title";
pub(crate) const AUTHOR: &str = "author";
pub(crate) const DATE: &str = "date";
pub(crate) const YEAR: &str = "year";
/// It is not stored, but worked out from the year.
pub(crate) const DECADE: &str = "decade";
pub(crate) const LANGUAGE: &str = "language";
pub(crate) const SPEAKER: &str = "speaker";

const MAX_VALUE: usize = 200;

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
    let (rules, reader) = (profile.citation_for(tree), Reader { tree, classes });
    let mut fields = Vec::new();
    for (name, selectors) in [(TITLE, &rules.title), (AUTHOR, &rules.author), (DATE, &rules.date)] {
        fields.push((name.to_owned(), reader.field(selectors)));
    }
    fields.extend(year_in(&fields[2].1).map(|year| (YEAR.to_owned(), year.to_string())));
    fields.retain(|(_, value)| !value.is_empty());
    Description { texts: vec![Carrier { element: 0, fields }], places: Vec::new() }
}

/// The first year in a text, such as `[1632?]`.
pub(crate) fn year_in(text: &str) -> Option<i32> {
    let year: i32 =
        text.split(|c: char| !c.is_ascii_digit()).find(|digits| digits.len() == 4)?.parse().ok()?;
    Some(if text.starts_with('-') { -year } else { year })
}

struct Reader<'a> {
    tree: &'a Tree,
    classes: &'a Classes,
}

impl Reader<'_> {
    fn field(&self, selectors: &Option<Vec<Selector>>) -> String {
        let lookup = Lookup::new(self.tree, selectors.iter().flatten().zip(0..));
        let mut best = (usize::MAX, String::new());
        for (index, element) in (0..).zip(&self.tree.elements) {
            let Some(preference) = lookup.get(index).filter(|&preference| preference < best.0)
            else {
                continue;
            };
            let when = self.tree.attributes_of(element).find(|(name, _)| *name == "when");
            let value = when.map_or_else(
                || plain_text(self.tree, self.classes, self.first_name_in(index), MAX_VALUE),
                |(_, when)| when.to_owned(),
            );
            if !value.is_empty() {
                best = (preference, value);
            }
            if best.0 == 0 {
                break;
            }
        }
        best.1
    }

    /// An author may be given as several names and identifiers, of which the first will do.
    fn first_name_in(&self, index: u32) -> u32 {
        let is_name = |child: &u32| {
            self.tree.local_name(self.tree.elements[*child as usize].name) == "persName"
        };
        let has_text = self.tree.own_text(index).any(|text| !is_blank(text));
        self.tree
            .children(index)
            .next()
            .filter(|child| is_name(child) && !has_text)
            .unwrap_or(index)
    }
}
