//! What the profile makes of one element: its role in a citation, its number, its heading.

use crate::layout::plain_text;
use crate::profile::{CitationRules, Class, Classes, Lookup, Selector, meaning};
use crate::xml::{Tree, widen};

/// A longer value, such as a URN, identifies rather than numbers.
pub(super) const MAX_NUMBER: usize = 16;
/// A heading that lies deeper than a child, after more bytes than this, is that of a song or a list.
const MAX_BEFORE_HEADING: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Division,
    Uncited,
    /// Front or back matter.
    Matter,
    Milestone(usize),
    Line,
    Page,
    Speaker,
    Quotation,
    Gap,
}

/// What a verse line adds to the count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Share {
    Whole,
    /// The later part of a shared line.
    Later,
    /// It counts only if the numbers around it leave room.
    Doubtful,
}

pub(super) struct Markup<'a> {
    pub tree: &'a Tree,
    pub rules: &'a CitationRules,
    classes: &'a Classes,
    pub roles: Lookup<'a, Role>,
    pub headings: Lookup<'a, ()>,
    pub stanzas: Lookup<'a, ()>,
    pub always_cited: Lookup<'a, ()>,
    pub numbered_asides: Lookup<'a, ()>,
    pub shares: Lookup<'a, Share>,
    pub page_numbers: Vec<(Lookup<'a, ()>, Option<&'a str>)>,
}

fn listed<T: Copy>(
    selectors: &Option<Vec<Selector>>,
    stands_for: T,
) -> impl Iterator<Item = (&Selector, T)> + Clone {
    meaning(selectors.iter().flatten(), stands_for)
}

impl<'a> Markup<'a> {
    pub fn new(tree: &'a Tree, classes: &'a Classes, rules: &'a CitationRules) -> Self {
        let roles = listed(&rules.divisions, Role::Division)
            .chain(rules.milestones.iter().flatten().zip((0..).map(Role::Milestone)))
            .chain(listed(&rules.uncited, Role::Uncited))
            .chain(listed(&rules.lines, Role::Line))
            .chain(listed(&rules.pages, Role::Page))
            .chain(listed(&rules.matter, Role::Matter))
            .chain(listed(&rules.speakers, Role::Speaker))
            .chain(listed(&rules.quotations, Role::Quotation))
            .chain(listed(&rules.gaps, Role::Gap));
        let shares = listed(&rules.later_parts, Share::Later)
            .chain(listed(&rules.doubtful_lines, Share::Doubtful));
        let mut page_numbers = Vec::new();
        for source in rules.page_numbers.iter().flatten() {
            let lookup = Lookup::new(tree, meaning([&source.selector], ()));
            page_numbers.push((lookup, source.attribute.as_deref()));
        }
        let any_of = |selectors| Lookup::new(tree, listed(selectors, ()));
        Markup {
            tree,
            rules,
            classes,
            roles: Lookup::new(tree, roles),
            headings: any_of(&rules.headings),
            stanzas: any_of(&rules.stanzas),
            always_cited: any_of(&rules.always_cited),
            numbered_asides: any_of(&rules.numbered_asides),
            shares: Lookup::new(tree, shares),
            page_numbers,
        }
    }

    /// Whether the text around it reads on as if it were absent, as around a note.
    pub fn is_aside(&self, element: u32) -> bool {
        matches!(self.classes.of[element as usize], Class::Jump | Class::Skip)
    }

    pub fn is_blank(&self, element: u32) -> bool {
        let content = &self.tree.elements[element as usize].content;
        self.tree.content[widen(content)].trim_start().is_empty()
    }

    pub fn number(&self, element: u32) -> Option<&'a str> {
        match &self.rules.numbers {
            None => short(self.tree.attribute(element, "n")?),
            names => short(self.attribute(element, names)?),
        }
    }

    pub fn folio(&self, element: u32) -> Option<&'a str> {
        short(self.attribute(element, &self.rules.folios)?)
    }

    /// The editions or manuscripts whose page or line it is.
    pub fn edition(&self, element: u32) -> Option<&'a str> {
        self.attribute(element, &self.rules.editions)
    }

    /// Such as `scene` or `translation`.
    pub fn kind(&self, element: u32) -> Option<&'a str> {
        let given = |name| self.tree.attribute(element, name);
        given("subtype").or_else(|| given("type"))
    }

    fn attribute(&self, element: u32, names: &Option<Vec<String>>) -> Option<&'a str> {
        let names = names.as_ref()?;
        let mut attributes = self.tree.attributes_of(&self.tree.elements[element as usize]);
        attributes.find(|(name, _)| names.iter().any(|wanted| wanted == name)).map(|found| found.1)
    }

    /// The division's first heading, unless a subdivision comes before it.
    pub fn heading(&self, division: u32, limit: usize) -> String {
        let whole = &self.tree.elements[division as usize];
        let mut index = division + 1;
        while index < whole.subtree_end && self.roles.get(index) != Some(Role::Division) {
            let element = &self.tree.elements[index as usize];
            if self.headings.has(index) {
                let before =
                    &self.tree.content[widen(&(whole.content.start..element.content.start))];
                let mut printed = before.bytes().filter(|byte| !byte.is_ascii_whitespace());
                if element.parent != division && printed.nth(MAX_BEFORE_HEADING).is_some() {
                    break;
                }
                return self.text(index, limit).trim_end_matches(['.', ',', ':', ' ']).to_owned();
            }
            index = if self.is_aside(index) { element.subtree_end } else { index + 1 };
        }
        String::new()
    }

    pub fn text(&self, element: u32, limit: usize) -> String {
        plain_text(self.tree, self.classes, element, limit)
    }
}

fn short(value: &str) -> Option<&str> {
    Some(value.trim()).filter(|value| (1..=MAX_NUMBER).contains(&value.chars().count()))
}
