//! Says who speaks each speech.

use foldhash::HashMap;

use super::reader::{Found, Reader};
use super::{Carrier, SPEAKER};
use crate::profile::id_of;

/// What a printer puts after the name of a speaker.
const LABEL_ENDS: [char; 6] = ['.', ':', ',', ' ', '。', '：'];

/// No stage holds more, and each is compared with the others.
const MAX_SPEAKERS: usize = 256;

/// The name for each ID.
type Cast<'a> = HashMap<&'a str, String>;

impl Reader<'_> {
    /// Those whose speaker is known, in document order.
    pub(super) fn speeches(&self) -> Vec<Carrier> {
        let mut speeches = self.finder.all(self.rules.speeches());
        speeches.retain(|&speech| !self.tree.elements[speech as usize].content.is_empty());
        if speeches.is_empty() {
            return Vec::new();
        }
        let mut persons = Vec::new();
        for person in self.finder.all(self.rules.persons()) {
            if let Some(id) = id_of(self.tree, person) {
                persons.push((person, id, self.character(person)));
            }
        }
        persons.retain(|(_, _, name)| !name.is_empty());
        let mut cast =
            Cast::from_iter(persons.iter().rev().map(|(_, id, name)| (*id, name.clone())));
        let mut persons = persons.into_iter().peekable();
        let mut places = Vec::with_capacity(speeches.len());
        for element in speeches {
            // The plays of a collection may use one ID for different persons, so the nearest before counts.
            while let Some((_, id, name)) = persons.next_if(|(person, ..)| *person < element) {
                cast.insert(id, name);
            }
            let mut fields: Vec<(String, String)> = Vec::new();
            for name in self.speakers(element, &cast) {
                if !name.is_empty() && fields.iter().all(|(_, known)| *known != name) {
                    fields.push((SPEAKER.to_owned(), name));
                }
            }
            if !fields.is_empty() {
                places.push(Carrier { element, fields });
            }
        }
        places
    }

    /// The persons that it points to, or else its labels, or else the pointers themselves.
    fn speakers(&self, speech: u32, cast: &Cast) -> Vec<String> {
        let mut attributes = self.rules.speaker_attributes().iter();
        let who = attributes.find_map(|name| self.tree.attribute(speech, name)).unwrap_or_default();
        let ids =
            who.split_whitespace().take(MAX_SPEAKERS).map(|it| it.rsplit('#').next().unwrap_or(it));
        if ids.clone().any(|id| cast.contains_key(id)) {
            return ids.map(|id| cast.get(id).map_or(id, String::as_str).to_owned()).collect();
        }
        let mut names = Vec::new();
        for child in self.tree.children(speech) {
            if names.len() < MAX_SPEAKERS && self.finder.is_any(self.rules.speaker_labels(), child)
            {
                names.push(self.text(child).trim_end_matches(LABEL_ENDS).to_owned());
            }
        }
        if names.iter().any(|name| !name.is_empty()) {
            return names;
        }
        // A pointer that leads nowhere is often the name itself, spaces and all: `#Gaius Laelius`.
        let pointers = who.split(" #").take(MAX_SPEAKERS).map(|it| it.rsplit('#').next());
        pointers.map(|attribute| self.value(Found { element: speech, attribute })).collect()
    }
}
