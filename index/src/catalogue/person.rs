//! Reads a name from its markup: one of its forms, without what stands beside it, forenames first.

use super::name;
use super::reader::{Found, MAX_VALUE, Reader};
use crate::profile::Class;
use crate::text::chars::collapse_space;
use crate::xml::widen;

/// In bytes. An element with more is no name, and must not cost its length.
const MAX_NAME: usize = 16 * MAX_VALUE;

/// The text of a name, in two parts if its markup puts the surname before the forenames.
struct Written {
    start: String,
    forenames: String,
}

impl Reader<'_> {
    /// The names of an author or a correspondent, as a reader would say them. None is empty.
    pub(super) fn persons(&self, found: Found) -> Vec<String> {
        if found.attribute.is_some() {
            return name::all_in(&self.value(found));
        }
        let form = self.form_in(found.element);
        if self.finder.is_any(self.rules.corporate_names(), form) {
            return Vec::from_iter(Some(self.text(form)).filter(|name| !name.is_empty()));
        }
        let Written { start, forenames } = self.written(form);
        if forenames.is_empty() {
            return name::all_in(&start);
        }
        Vec::from_iter(name::of_parts(&forenames, &start))
    }

    /// The name of a character, whose commas and brackets may be what tells it from another.
    pub(super) fn character(&self, person: u32) -> String {
        let is_name = |&element: &u32| self.finder.is_any(self.rules.names(), element);
        let has_children = self.tree.children(person).next().is_some();
        let named =
            Some(person).filter(is_name).or_else(|| self.tree.children(person).find(is_name));
        // The other children of a person give an age or an occupation.
        let Some(named) = named.or((!has_children).then_some(person)) else { return String::new() };
        let Written { start, forenames } = self.written(self.form_in(named));
        if forenames.is_empty() {
            return start;
        }
        name::of_parts(&forenames, &start).unwrap_or_default()
    }

    /// An element may hold a name in several languages or spellings, of which the first will do.
    fn form_in(&self, mut element: u32) -> u32 {
        let (finder, rules) = (&self.finder, &self.rules);
        let is_part = |child| {
            finder.is_any(rules.forenames(), child) || finder.is_any(rules.surnames(), child)
        };
        let is_form = |&child: &u32| {
            finder.is_any(rules.names(), child)
                && !self.tree.elements[child as usize].content.is_empty()
        };
        while let Some(form) = self.tree.children(element).find(is_form) {
            let has_words =
                self.tree.own_text(element).any(|text| text.contains(char::is_alphabetic));
            if has_words || self.tree.children(element).any(is_part) {
                break;
            }
            element = form;
        }
        element
    }

    fn written(&self, element: u32) -> Written {
        let (finder, rules) = (&self.finder, &self.rules);
        let (mut text, mut has_surname, mut first_forename) = (String::new(), false, None);
        let mut children = self.tree.children(element);
        for run in self.tree.own_text(element) {
            text.extend(run.chars().take(MAX_NAME));
            let Some(child) = children.next().filter(|_| text.len() < MAX_NAME) else { break };
            let class = self.classes.of[child as usize];
            if matches!(class, Class::Jump | Class::Skip)
                || finder.is_any(rules.beside_names(), child)
            {
                continue;
            }
            let is_forename = finder.is_any(rules.forenames(), child);
            let is_surname = finder.is_any(rules.surnames(), child);
            if is_forename && first_forename.is_none() {
                first_forename = Some((text.len(), has_surname));
            }
            has_surname |= is_surname;
            let content = &self.tree.content[widen(&self.tree.elements[child as usize].content)];
            let is_word = is_forename || is_surname || !matches!(class, Class::Soft | Class::Join);
            let is_attached = text.ends_with(name::ATTACHING);
            if (is_word && !is_attached) || content.starts_with(char::is_whitespace) {
                text.push(' ');
            }
            text.push_str(&self.text(child));
            if (is_word && !text.ends_with(name::ATTACHING))
                || content.ends_with(char::is_whitespace)
            {
                text.push(' ');
            }
        }
        let cut = first_forename.filter(|&(_, is_after_surname)| is_after_surname);
        let (start, forenames) = text.split_at(cut.map_or(text.len(), |(at, _)| at));
        Written { start: tidy(start), forenames: tidy(forenames) }
    }
}

/// Takes out the spaces that were put between a part of a name and its punctuation.
fn tidy(text: &str) -> String {
    let text = collapse_space(text).replace(" ,", ",").replace(" .", ".").replace(" -", "-");
    text.chars().take(MAX_VALUE).collect()
}
