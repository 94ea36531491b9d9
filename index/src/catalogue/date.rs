//! Chooses, of the dates in a header, the one that says when the work was made.

use std::ops::Range;

use super::reader::{Found, Reader};
use super::year::{year_in, year_of_attribute};
use crate::profile::FieldPath;

/// For a profile that names no attributes.
const USUAL_ATTRIBUTE: &str = "when";

pub(super) struct Date {
    pub written: String,
    pub year: Option<i32>,
}

impl Reader<'_> {
    /// That of the first path that gives a year, and the earliest if several of its routes do.
    /// Failing any, the first date that is only words.
    pub(super) fn date(&self, paths: &[FieldPath], scope: &Range<u32>) -> Option<Date> {
        let mut in_words = None;
        for path in paths {
            let (mut dated, mut undated) = (Vec::new(), Vec::new());
            for route in &path.routes {
                for found in self.along(route, scope) {
                    let date = self.read_date(found);
                    if date.year.is_some() {
                        dated.push(date);
                        break;
                    } else if !date.written.is_empty() {
                        undated.push((found.element, date));
                    }
                }
            }
            if !dated.is_empty() {
                return dated.into_iter().min_by_key(|date| date.year);
            }
            let Some((element, date)) = undated.into_iter().next() else { continue };
            // An inscription "of the 2nd century" was not made when its edition was printed.
            if self.is_decisive(element, scope) {
                return Some(date);
            }
            in_words = in_words.or(Some(date));
        }
        in_words
    }

    fn is_decisive(&self, element: u32, scope: &Range<u32>) -> bool {
        let paths = self.rules.decisive_dates().iter();
        paths.flat_map(|path| self.find(path, scope)).any(|found| found.element == element)
    }

    fn read_date(&self, found: Found) -> Date {
        if let Some(value) = found.attribute {
            return Date { written: self.value(found), year: year_of_attribute(value) };
        }
        let listed = self.rules.date_attributes();
        let names = listed.iter().map(String::as_str);
        for name in names.chain(listed.is_empty().then_some(USUAL_ATTRIBUTE)) {
            let attribute = self.tree.attribute(found.element, name);
            if let Some(year) = attribute.and_then(year_of_attribute) {
                return Date {
                    written: self.value(Found { attribute, ..found }),
                    year: Some(year),
                };
            }
        }
        let written = self.value(found);
        Date { year: year_in(&written), written }
    }
}
