//! One walk through a text, which notes whatever changes the place.

use std::ops::Range;

use super::markup::{Markup, Role, Share};
use crate::offset::{ContentOffset, Span, span};

/// Divisions nested deeper than this add nothing that a reader would quote.
const MAX_LEVELS: usize = 12;

pub(super) struct Division<'a> {
    pub element: u32,
    pub parent: Option<usize>,
    pub content: Range<ContentOffset>,
    pub number: Option<&'a str>,
    pub is_matter: bool,
    pub is_stanza: bool,
    /// The events within it.
    pub events: Range<usize>,
}

pub(super) struct Line<'a> {
    pub element: u32,
    /// A line of verse holds its text. Any other is a break, whose number holds until the next.
    pub is_verse: bool,
    /// Whether it stands within a line of verse.
    pub is_in_verse: bool,
    pub share: Share,
    pub written: Option<&'a str>,
    /// What stands before its figures, such as `3.1.`, and their value, whether written or counted.
    pub value: Option<(&'a str, u32)>,
}

#[derive(Clone, Copy)]
pub(super) enum Event<'a> {
    Open(usize),
    Close(usize),
    /// A gap, or the edge of an uncited division: lines may be missing here.
    Seam,
    Milestone(usize, &'a str),
    Line(usize),
    /// Text that follows a line of verse and is none.
    Prose,
}

#[derive(Default)]
pub(super) struct Survey<'a> {
    pub content: Range<ContentOffset>,
    pub divisions: Vec<Division<'a>>,
    pub lines: Vec<Line<'a>>,
    /// In order.
    pub events: Vec<(ContentOffset, Event<'a>)>,
    pub pages: Vec<u32>,
}

struct Walk<'a, 'm> {
    markup: &'m Markup<'a>,
    survey: Survey<'a>,
    /// The divisions that are open, with the element after each. An uncited one has no number here.
    open: Vec<(u32, ContentOffset, Option<usize>)>,
    /// For each name, whether the lines of that name hold text.
    holds_text: Vec<bool>,
    /// The text before this has been looked at, or is no prose.
    read: ContentOffset,
    is_after_verse: bool,
    /// Where a speaker's name began, until the speech does.
    speaker: Option<ContentOffset>,
    /// The elements before these lie in a line of verse, a quotation and an aside.
    verse_end: u32,
    quotation_end: u32,
    aside_end: u32,
}

impl<'a> Survey<'a> {
    pub fn of(markup: &Markup<'a>, elements: Range<u32>, content: Range<ContentOffset>) -> Self {
        let tree = markup.tree;
        let mut holds_text = vec![false; tree.names.len()];
        for element in &tree.elements[elements.start as usize..elements.end as usize] {
            holds_text[element.name as usize] |= !element.content.is_empty();
        }
        let mut walk = Walk {
            markup,
            read: content.start,
            survey: Survey { content, ..Survey::default() },
            open: Vec::new(),
            holds_text,
            is_after_verse: false,
            speaker: None,
            verse_end: 0,
            quotation_end: 0,
            aside_end: 0,
        };
        let mut index = elements.start;
        while index < elements.end {
            walk.close_before(index);
            index = walk.visit(index);
        }
        walk.close_before(u32::MAX);
        walk.read_to(walk.survey.content.end);
        walk.survey
    }
}

impl<'a> Walk<'a, '_> {
    /// Returns the next element to visit.
    fn visit(&mut self, index: u32) -> u32 {
        let markup = self.markup;
        let element = &markup.tree.elements[index as usize];
        let content: Range<ContentOffset> = span(&element.content);
        if markup.is_aside(index) {
            self.pass_over(&content);
            // Verse quoted in a note has line numbers that are not the text's.
            if !markup.numbered_asides.has(index) {
                return element.subtree_end;
            }
            self.aside_end = self.aside_end.max(element.subtree_end);
        }
        let is_quoted = index < self.quotation_end;
        let role = markup.roles.get(index);
        let is_stanza = !is_quoted && markup.stanzas.has(index) && markup.number(index).is_some();
        let Some(role) = role.or(is_stanza.then_some(Role::Division)) else { return index + 1 };
        self.read_to(content.start);
        match role {
            Role::Division | Role::Matter | Role::Uncited if self.open.len() >= MAX_LEVELS => {}
            Role::Division | Role::Matter => self.open(index, role == Role::Matter, is_stanza),
            Role::Uncited => {
                self.open.push((element.subtree_end, content.end, None));
                self.push(content.start, Event::Seam);
            }
            Role::Gap if index >= self.verse_end => self.push(content.start, Event::Seam),
            Role::Gap => {}
            Role::Milestone(level) => {
                if let Some(number) = markup.number(index) {
                    self.push(
                        self.speaker.unwrap_or(content.start),
                        Event::Milestone(level, number),
                    );
                }
            }
            Role::Line if is_quoted && self.holds_text[element.name as usize] => {}
            Role::Line => self.line(index, &content),
            Role::Page => self.survey.pages.push(index),
            Role::Speaker => {
                self.speaker.get_or_insert(content.start);
                self.pass_over(&content);
            }
            Role::Quotation => self.quotation_end = self.quotation_end.max(element.subtree_end),
        }
        index + 1
    }

    fn open(&mut self, element: u32, is_matter: bool, is_stanza: bool) {
        let whole = &self.markup.tree.elements[element as usize];
        let Range { start, end } = span::<ContentOffset>(&whole.content);
        let (division, first_event) = (self.survey.divisions.len(), self.survey.events.len());
        self.survey.divisions.push(Division {
            element,
            parent: self.open.iter().rev().find_map(|&(_, _, division)| division),
            content: start..end.min(self.survey.content.end),
            number: self.markup.number(element).filter(|_| !is_matter),
            is_matter,
            is_stanza,
            events: first_event..first_event,
        });
        self.open.push((whole.subtree_end, end, Some(division)));
        self.push(self.speaker.unwrap_or(start), Event::Open(division));
    }

    fn close_before(&mut self, index: u32) {
        while let Some((_, end, division)) = self.open.pop_if(|(after, ..)| *after <= index) {
            let end = end.min(self.survey.content.end);
            self.read_to(end);
            self.speaker = None;
            if let Some(division) = division {
                self.survey.divisions[division].events.end = self.survey.events.len();
            }
            self.push(end, division.map_or(Event::Seam, Event::Close));
        }
    }

    fn line(&mut self, index: u32, content: &Range<ContentOffset>) {
        let element = &self.markup.tree.elements[index as usize];
        let is_verse = self.holds_text[element.name as usize];
        // An editor may or may not number a line that is struck out or put in brackets.
        let usual = if index < self.aside_end { Share::Doubtful } else { Share::Whole };
        self.push(self.speaker.unwrap_or(content.start), Event::Line(self.survey.lines.len()));
        self.survey.lines.push(Line {
            element: index,
            is_verse,
            is_in_verse: index < self.verse_end,
            share: self.markup.shares.get(index).unwrap_or(usual),
            written: self.markup.number(index),
            value: None,
        });
        if is_verse {
            (self.speaker, self.is_after_verse) = (None, true);
            self.verse_end = self.verse_end.max(element.subtree_end);
            self.read = self.read.max(content.end);
        }
    }

    fn pass_over(&mut self, content: &Range<ContentOffset>) {
        self.read_to(content.start);
        self.read = self.read.max(content.end);
    }

    /// Looks for prose in the text that has not been read.
    fn read_to(&mut self, end: ContentOffset) {
        if end <= self.read {
            return;
        }
        let start = std::mem::replace(&mut self.read, end);
        if !self.is_after_verse && self.speaker.is_none() {
            return;
        }
        let text = &self.markup.tree.content[(start..end).indexes()];
        if let Some(letter) = text.find(char::is_alphanumeric) {
            let start = self.speaker.take().unwrap_or(start + letter as u32);
            self.is_after_verse = false;
            self.push(start, Event::Prose);
        }
    }

    fn push(&mut self, offset: ContentOffset, event: Event<'a>) {
        let earliest = self.survey.events.last().map_or(offset, |&(last, _)| last);
        self.survey.events.push((offset.max(earliest), event));
    }
}
