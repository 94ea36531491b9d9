//! Divides a document into units, within each of which every word has the same values of some keys.
//!
//! A rate needs the matches and the words of one group. Both are counted for each unit, and a group
//! is the sum of its units, so the two cannot disagree. Units nest, and a word belongs to the innermost.
//!
//! For `author` by `speaker`, the units of a play are its root and its speeches. A stage direction
//! between two speeches belongs to the root, which has the author and no speaker.

use tequyla_index::{Document, Element, Hit, Search};

use super::key::Key;
use crate::{Limits, Result};

/// The values of one key. Where there is none, it is the empty one alone.
pub(super) type Values = Vec<String>;

/// Some elements of one document, in order. The first is its root.
pub(super) struct Units<'i>(pub Vec<Element<'i>>);

impl<'i> Units<'i> {
    pub fn new(document: Document<'i>, keys: &[&Key<'i>]) -> Self {
        let mut elements = vec![document.root()];
        elements.extend(document.texts().map(|text| text.root()));
        for key in keys {
            match key {
                Key::Field(field) if field.is_of_places() => {
                    elements.extend(field.carriers(document).iter().map(|(element, _)| *element));
                }
                Key::Path(path) => elements.extend(path.deciding_elements(document)),
                _ => {}
            }
        }
        elements.sort();
        elements.dedup();
        Units(elements)
    }

    /// The place of the unit in which a match starts.
    pub fn of(&self, hit: &Hit<'i>) -> usize {
        if self.0.len() == 1 { 0 } else { innermost(&self.0, hit.element()).unwrap_or(0) }
    }

    /// How many of the words searched belong to each.
    pub fn words(&self, search: &Search<'i>) -> Vec<u64> {
        if let [root] = self.0[..] {
            return vec![search.words_in(root.document())];
        }
        let mut words = search.words_in_each(&self.0);
        for (place, element) in self.0.iter().enumerate() {
            if let Some(outer) = element.parent().and_then(|parent| innermost(&self.0, parent)) {
                words[outer] = words[outer].saturating_sub(words[place]);
            }
        }
        words
    }

    /// The root of the text that each is in. Between the texts of a collection, it is the document's.
    pub fn texts(&self) -> Vec<Element<'i>> {
        let root = self.0[0];
        let texts = Vec::from_iter(root.document().texts().map(|text| text.root()));
        let text_of = |&unit| innermost(&texts, unit).map_or(root, |place| texts[place]);
        self.0.iter().map(text_of).collect()
    }

    /// The values that a key has in each. A key that only a match can have has none.
    pub fn values(&self, key: &Key<'i>, limits: &Limits) -> Result<Vec<Values>> {
        let document = self.0[0].document();
        let mut all: Vec<Values> = Vec::new();
        match key {
            Key::Form | Key::Tokens(_) | Key::Reading => all.resize(self.0.len(), Vec::new()),
            Key::Document => all.resize(self.0.len(), vec![document.name().to_owned()]),
            Key::Field(field) => {
                let (carriers, values): (Vec<_>, Vec<_>) =
                    field.carriers(document).into_iter().unzip();
                for &unit in &self.0 {
                    let own = innermost(&carriers, unit).map_or(&[][..], |place| &values[place]);
                    all.push(own.iter().map(|&value| value.to_owned()).collect());
                }
            }
            Key::Path(path) => {
                for texts in self.texts().chunk_by(Element::eq) {
                    let units = &self.0[all.len()..][..texts.len()];
                    all.extend(path.values(units, texts[0], limits)?);
                }
            }
        }
        for values in &mut all {
            values.sort();
            values.dedup();
            if values.is_empty() {
                values.push(String::new());
            }
        }
        Ok(all)
    }
}

/// Of some elements in order, the place of the innermost that is this one or lies around it.
fn innermost<'i>(among: &[Element<'i>], element: Element<'i>) -> Option<usize> {
    let mut outward = std::iter::once(element).chain(element.ancestors());
    outward.find_map(|around| among.binary_search(&around).ok())
}
