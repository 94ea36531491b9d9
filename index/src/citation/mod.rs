//! Works out, while indexing, how each stretch of a document is cited: `3.1.64`, `Preface, p. iv`.

mod references;

use crate::layout::plain_text;
use crate::profile::{CitationRules, Class, Classes, Lookup, Selector};
use crate::xml::Tree;
use references::References;

const MAX_HEADING: usize = 32;
const MAX_SECTION_LABEL: usize = 80;

/// A longer value, such as a URN, identifies rather than numbers.
const MAX_NUMBER: usize = 16;
/// Divisions nested deeper than this add nothing that a reader would quote.
const MAX_LEVELS: usize = 12;

#[derive(Debug, Default)]
pub(crate) struct Outline {
    /// The one book that a Bible's file holds, which is then its title.
    pub book: Option<String>,
    /// Its table of contents.
    pub sections: Vec<Section>,
}

#[derive(Debug)]
pub(crate) struct Section {
    pub element: u32,
    /// How many sections it lies in.
    pub depth: u32,
    pub label: String,
}

#[derive(Clone, Copy)]
enum Role {
    Division,
    Uncited,
    Milestone(usize),
    Line,
    Page,
}

struct Division<'a> {
    subtree_end: u32,
    content_end: u32,
    number: Option<&'a str>,
    heading: String,
}

/// Where the walk through the document has come to.
#[derive(Default)]
struct Place<'a> {
    divisions: Vec<Division<'a>>,
    milestones: Vec<Option<&'a str>>,
    line: Option<&'a str>,
    page: Option<String>,
}

struct Citer<'a> {
    tree: &'a Tree,
    classes: &'a Classes,
    rules: &'a CitationRules,
    roles: Lookup<'a, Role>,
    headings: Lookup<'a, usize>,
    page_numbers: Vec<(Lookup<'a, ()>, Option<&'a str>)>,
}

fn listed(selectors: &Option<Vec<Selector>>) -> impl Iterator<Item = (&Selector, usize)> + Clone {
    selectors.iter().flatten().zip(0..)
}

/// Calls `mark` with each content offset at which the citation changes
/// and what follows the title from there on.
pub(crate) fn cite(
    tree: &Tree,
    classes: &Classes,
    rules: &CitationRules,
    _texts: &[u32],
    mark: impl FnMut(u32, &str),
) -> Outline {
    let roles = (listed(&rules.divisions).map(|(selector, _)| (selector, Role::Division)))
        .chain(
            listed(&rules.milestones).map(|(selector, level)| (selector, Role::Milestone(level))),
        )
        .chain(listed(&rules.uncited).map(|(selector, _)| (selector, Role::Uncited)))
        .chain(listed(&rules.lines).map(|(selector, _)| (selector, Role::Line)))
        .chain(listed(&rules.pages).map(|(selector, _)| (selector, Role::Page)));
    let headings = Lookup::new(tree, listed(&rules.headings));
    let page_numbers = Vec::from_iter(rules.page_numbers.iter().flatten().map(|source| {
        (Lookup::new(tree, std::iter::once((&source.selector, ()))), source.attribute.as_deref())
    }));
    let citer =
        Citer { tree, classes, rules, roles: Lookup::new(tree, roles), headings, page_numbers };
    let (sources, ends) = (rules.references.as_deref(), rules.reference_ends.as_deref());
    let references =
        References::of(tree, classes, sources.unwrap_or_default(), ends.unwrap_or_default());
    match &references {
        Some(references) => references.mark(mark),
        None => citer.walk(mark),
    }
    let book = references.and_then(|references| references.only_book());
    Outline { book: book.map(str::to_owned), sections: citer.sections() }
}

impl<'a> Citer<'a> {
    fn walk(&self, mut mark: impl FnMut(u32, &str)) {
        let mut place = Place::default();
        mark(0, "");
        let mut index = 0;
        loop {
            while let Some(division) =
                place.divisions.pop_if(|division| division.subtree_end <= index)
            {
                place.start_afresh(&division);
                mark(division.content_end, &place.label());
            }
            let Some(element) = self.tree.elements.get(index as usize) else { return };
            // Verse quoted in a note has line numbers that are not the text's.
            if matches!(self.classes.of[index as usize], Class::Jump | Class::Skip) {
                index = element.subtree_end;
                continue;
            }
            if self.roles.get(index).is_some_and(|role| self.advance(&mut place, role, index)) {
                mark(element.content.start, &place.label());
            }
            index += 1;
        }
    }

    /// The divisions that have a heading, a number or a type; failing any, the headings.
    fn sections(&self) -> Vec<Section> {
        let (mut sections, mut ends) = (Vec::new(), Vec::new());
        let all = 0..self.tree.elements.len() as u32;
        for index in
            all.clone().filter(|&index| matches!(self.roles.get(index), Some(Role::Division)))
        {
            let element = &self.tree.elements[index as usize];
            while ends.pop_if(|end| *end <= index).is_some() {}
            let mut label = self.heading(index, MAX_SECTION_LABEL);
            if label.is_empty() {
                let given = |wanted| {
                    self.tree
                        .attributes_of(element)
                        .find(|(name, _)| *name == wanted)
                        .map(|(_, value)| value)
                };
                let kind =
                    given("subtype").or(given("type")).filter(|kind| kind.len() <= MAX_NUMBER);
                label = Vec::from_iter(kind.into_iter().chain(self.number(index))).join(" ");
            }
            if !label.is_empty() {
                sections.push(Section { element: index, depth: ends.len() as u32, label });
                ends.push(element.subtree_end);
            }
        }
        if sections.is_empty() {
            let headings = all.filter(|&index| self.headings.get(index).is_some());
            sections.extend(headings.map(|element| Section {
                element,
                depth: 0,
                label: self.text(element, MAX_SECTION_LABEL),
            }));
        }
        sections
    }

    /// Returns whether the place changed.
    fn advance(&self, place: &mut Place<'a>, role: Role, index: u32) -> bool {
        let element = &self.tree.elements[index as usize];
        let number = self.number(index);
        match role {
            Role::Division if place.divisions.len() < MAX_LEVELS => {
                let heading =
                    if number.is_none() { self.heading(index, MAX_HEADING) } else { String::new() };
                let division = Division {
                    subtree_end: element.subtree_end,
                    content_end: element.content.end,
                    number,
                    heading,
                };
                place.start_afresh(&division);
                place.divisions.push(division);
            }
            Role::Division | Role::Uncited => return false,
            Role::Page if self.rules.page_numbers.is_some() => place.page = self.page_number(index),
            _ if number.is_none() => return false,
            Role::Milestone(level) => {
                place.milestones.resize(level, None);
                place.milestones.push(number);
            }
            Role::Line => place.line = number,
            Role::Page => place.page = number.map(str::to_owned),
        }
        true
    }

    fn number(&self, index: u32) -> Option<&'a str> {
        let carries = |name: &str| {
            self.rules.numbers.as_ref().map_or(name == "n", |all| all.iter().any(|n| n == name))
        };
        let mut attributes = self.tree.attributes_of(&self.tree.elements[index as usize]);
        let value = attributes.find(|(name, _)| carries(name))?.1.trim();
        (!value.is_empty() && value.chars().count() <= MAX_NUMBER).then_some(value)
    }

    /// From the page's own element or one within it.
    fn page_number(&self, page: u32) -> Option<String> {
        self.page_numbers.iter().find_map(|(lookup, attribute)| {
            let within = page..self.tree.elements[page as usize].subtree_end;
            within.filter(|&index| lookup.has(index)).find_map(|index| {
                let value = match attribute {
                    Some(name) => self.tree.attribute(index, name)?.to_owned(),
                    None => self.text(index, MAX_HEADING),
                };
                // A printed number may stand between dashes or brackets.
                let number = value.trim_matches(|c: char| !c.is_alphanumeric());
                (1..=MAX_NUMBER).contains(&number.chars().count()).then(|| number.to_owned())
            })
        })
    }

    /// The division's first heading, unless a subdivision comes before it.
    fn heading(&self, division: u32, limit: usize) -> String {
        (division + 1..self.tree.elements[division as usize].subtree_end)
            .take_while(|&index| !matches!(self.roles.get(index), Some(Role::Division)))
            .find(|&index| self.headings.get(index).is_some())
            .map(|index| self.text(index, limit).trim_end_matches(['.', ',', ':', ' ']).to_owned())
            .unwrap_or_default()
    }

    fn text(&self, element: u32, limit: usize) -> String {
        plain_text(self.tree, self.classes, element, limit)
    }
}

impl Place<'_> {
    /// Lines and milestones count within a numbered division, and run on through any other.
    fn start_afresh(&mut self, division: &Division) {
        self.line = None;
        if division.number.is_some() {
            self.milestones.clear();
        }
    }

    fn label(&self) -> String {
        let mut numbers = String::new();
        let levels = self.divisions.iter().map(|division| division.number);
        for number in levels.chain(self.milestones.iter().copied()).chain([self.line]).flatten() {
            // Some editions give the whole reference on each line: `3.1.64`.
            if number.trim_matches('.').contains('.') {
                numbers.clear();
            }
            numbers.extend((!numbers.is_empty()).then_some('.'));
            numbers.push_str(number);
        }
        let mut label = if numbers.is_empty() { numbers } else { format!(" {numbers}") };
        let mut unnumbered =
            self.divisions.iter().rev().take_while(|division| division.number.is_none());
        if let Some(division) = unnumbered.find(|division| !division.heading.is_empty()) {
            label = format!(", {}{label}", division.heading);
        }
        if let Some(page) = &self.page {
            // Some editions write `p.12` or `v.1.p.12` in the attribute itself.
            let page = page.strip_prefix("p.").map_or(&**page, str::trim_start);
            label.push_str(if page.contains("p.") { ", " } else { ", p. " });
            label.push_str(page);
        }
        label
    }
}
