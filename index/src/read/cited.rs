//! From a citation back to the text.
//!
//! A title or a heading may hold commas, dots and figures, so a citation cannot be parsed on its
//! own. It is compared with those that the document has. As printed, it is never ambiguous:
//! `Hamlet 3.1.64` names all that is so cited, and `3.1` all that goes on from it with a dot. Failing
//! that, its words are sought in any case and punctuation, and must fit just one place.

use std::ops::Range;

use super::{Document, Reader};
use crate::citation::SEPARATOR;
use crate::offset::ContentOffset;
use crate::segment::Stretch;
use crate::{Error, Result};

const MAX_CHOICES: usize = 8;
/// No citation that we print has more bytes, and comparing takes time.
const MAX_CITATION: usize = 4096;
/// More dashes than this are not tried as the middle of a range.
const MAX_DASHES: usize = 4;

type Spans = Vec<Range<ContentOffset>>;

/// The places of one text, each without the separator that joins it to the title.
struct Gazetteer<'i> {
    title: &'i str,
    content: Range<ContentOffset>,
    /// In order, and a division before the places in it.
    places: Vec<Stretch>,
    pages: Vec<Stretch>,
}

impl<'i> Reader<'i> {
    /// The source positions of the first and last character of each stretch that a citation names,
    /// in order. The citation may lack its title or its last parts, or be a range: `3.1.64-70`.
    /// Fails if it names no place, or several.
    pub fn cited(&mut self, document: Document<'i>, citation: &str) -> Result<Vec<(u32, u32)>> {
        if citation.trim().is_empty() || citation.len() > MAX_CITATION {
            return Err(Error::Document("a citation is a place such as `3.1.64`".to_owned()));
        }
        let texts = gazetteers(document);
        let wanted = citation.trim();
        let mut spans = find(&texts, wanted)?;
        if spans.is_empty() {
            spans.extend(find_range(&texts, wanted));
        }
        let mut positions = Vec::new();
        for span in merged(spans) {
            let text = self.content(document, span.clone())?;
            let start = span.start + (text.len() - text.trim_ascii_start().len()) as u32;
            let end = span.start + text.trim_ascii_end().len() as u32;
            if start < end {
                let first = self.source_of(document, start)?.start.position();
                positions.push((first, self.source_of(document, end - 1)?.end.0));
            }
        }
        if positions.is_empty() {
            let advice = nearest(&texts, wanted).map_or_else(
                || "its markup names no places".to_owned(),
                |place| format!("the nearest is `{place}`"),
            );
            let name = document.name();
            return Err(Error::Document(format!("{name} has no place `{wanted}`; {advice}")));
        }
        Ok(positions)
    }
}

/// One for each text, and for what a collection has before and between them.
fn gazetteers(document: Document) -> Vec<Gazetteer> {
    let citations = &document.segment().documents.citations;
    let mut edges = Vec::new();
    for root in document.texts().map(|text| text.root()).chain([document.root()]) {
        edges.extend([root.content().start, root.content().end]);
    }
    edges.sort_unstable();
    edges.dedup();
    let mut texts = Vec::new();
    for pair in edges.windows(2) {
        let content = pair[0]..pair[1];
        let (mut places, mut pages) = (citations.divisions(&content), citations.pages(&content));
        places.extend(citations.places(&content));
        for (_, label) in places.iter_mut().chain(&mut pages) {
            *label = bare(label).to_owned();
        }
        places.sort_by_key(|(span, _)| (span.start, std::cmp::Reverse(span.end)));
        texts.push(Gazetteer {
            title: document.text_at(content.start).title(),
            content,
            places,
            pages,
        });
    }
    texts
}

fn bare(place: &str) -> &str {
    place.strip_prefix(SEPARATOR).unwrap_or(place).trim()
}

/// Empty if there is no such place.
fn find(texts: &[Gazetteer], wanted: &str) -> Result<Spans> {
    for with_title in [true, false] {
        let mut found = Vec::new();
        for text in texts {
            let mut spans = Spans::new();
            if let Some(place) = text.after_title(wanted).filter(|_| with_title) {
                spans = text.as_printed(place);
            }
            // A heading may be the same as the title.
            if !with_title || !spans.is_empty() {
                spans.extend(text.as_printed(wanted));
            }
            found.extend((!spans.is_empty()).then_some((text, spans)));
        }
        if !with_title && found.iter().any(|(text, _)| text.title != found[0].0.title) {
            let choices = found.iter().map(|(text, _)| join(text.title, wanted));
            return Err(ambiguous(wanted, choices.collect()));
        }
        if !found.is_empty() {
            return Ok(found.into_iter().flat_map(|(_, spans)| spans).collect());
        }
    }
    let mut choices = Vec::new();
    for text in texts {
        let places = text.loosely(text.after_title(wanted).unwrap_or(wanted));
        choices.extend(places.into_iter().map(|place| (text, place)));
    }
    match choices[..] {
        [] => Ok(Spans::new()),
        [(text, place)] => Ok(text.as_printed(place)),
        _ => {
            let name = |&(text, place): &(&Gazetteer, &str)| match texts.len() {
                1 => place.to_owned(),
                _ => join(text.title, place),
            };
            Err(ambiguous(wanted, choices.iter().map(name).collect()))
        }
    }
}

/// `3.1.64-70` or `3.1.64-3.2.5`.
fn find_range(texts: &[Gazetteer], wanted: &str) -> Option<Range<ContentOffset>> {
    wanted.rmatch_indices(['-', '–']).take(MAX_DASHES).find_map(|(at, dash)| {
        let (first, last) = (wanted[..at].trim(), wanted[at + dash.len()..].trim());
        if first.is_empty() || last.is_empty() {
            return None;
        }
        let start = find(texts, first).ok()?.iter().map(|span| span.start).min()?;
        // The end leaves out what it shares with the start, so we try the most that it could first.
        let shared = first.rmatch_indices(['.', ' ']).map(|(at, _)| &first[..=at]);
        shared.skip(last.matches('.').count()).take(1).chain([""]).find_map(|shared| {
            let end =
                find(texts, &[shared, last].concat()).ok()?.iter().map(|span| span.end).max()?;
            (start < end).then_some(start..end)
        })
    })
}

impl Gazetteer<'_> {
    fn after_title<'w>(&self, wanted: &'w str) -> Option<&'w str> {
        let title = self.title.trim();
        let (start, rest) = wanted.split_at_checked(title.len())?;
        let is_title = start.to_lowercase() == title.to_lowercase();
        (is_title && (rest.is_empty() || rest.starts_with([' ', ',']))).then(|| bare(rest))
    }

    /// A place, a page, or a place on a page. With neither, it is the whole text.
    fn as_printed(&self, wanted: &str) -> Spans {
        let mut spans = self.place(wanted);
        for (page, label) in self.pages.iter().filter(|(_, label)| !label.is_empty()) {
            let place = match wanted.strip_suffix(label.as_str()) {
                Some("") => "",
                Some(before) if before.ends_with(SEPARATOR) => {
                    &before[..before.len() - SEPARATOR.len()]
                }
                _ => continue,
            };
            for span in self.place(place) {
                spans.push(span.start.max(page.start)..span.end.min(page.end));
            }
        }
        spans.retain(|span| !span.is_empty());
        spans
    }

    fn place(&self, wanted: &str) -> Spans {
        if wanted.is_empty() {
            return vec![self.content.clone()];
        }
        let is_within = |label: &str| {
            let Some(rest) = label.strip_prefix(wanted) else { return false };
            let is_finer_number = rest.starts_with('.') && !rest.starts_with(". ");
            let is_named_part = rest.starts_with(SEPARATOR) && wanted.ends_with(char::is_numeric);
            rest.is_empty() || is_finer_number || is_named_part
        };
        self.places
            .iter()
            .filter(|(_, label)| is_within(label))
            .map(|(span, _)| span.clone())
            .collect()
    }

    /// The places and pages that have these words, without those that lie in another such.
    fn loosely(&self, wanted: &str) -> Vec<&str> {
        let wanted = words(wanted);
        let Some(first) = wanted.first() else { return Vec::new() };
        let fits = |label: &str| {
            let words = words(label);
            if first.starts_with(|c: char| c.is_ascii_digit()) {
                // A lone number may be that of a line which is numbered through the acts.
                words == wanted || (wanted.len() == 1 && words.last() == Some(first))
            } else {
                words.windows(wanted.len()).any(|run| run == wanted)
            }
        };
        let (mut found, mut seen) = (Vec::new(), foldhash::HashSet::default());
        for stretches in [&self.places, &self.pages] {
            let mut covered = ContentOffset(0);
            for (span, label) in stretches.iter().filter(|(_, label)| fits(label)) {
                if span.end > covered && seen.insert(label) {
                    found.push(label.as_str());
                }
                covered = covered.max(span.end);
            }
            if !found.is_empty() {
                break;
            }
        }
        found
    }
}

fn words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

fn join(title: &str, place: &str) -> String {
    let joint = if place.starts_with(|c: char| c.is_ascii_digit()) { " " } else { SEPARATOR };
    [title, joint, place].concat()
}

fn ambiguous(wanted: &str, choices: Vec<String>) -> Error {
    let mut message = format!("`{wanted}` names {} places:", choices.len());
    for choice in choices.iter().take(MAX_CHOICES) {
        message.extend(["\n  ", choice]);
    }
    if choices.len() > MAX_CHOICES {
        message += &format!("\n  and {} more", choices.len() - MAX_CHOICES);
    }
    Error::Document(message)
}

/// The place that agrees for the most words, and then has the nearest number or spelling.
fn nearest<'g>(texts: &'g [Gazetteer], wanted: &str) -> Option<&'g str> {
    let wanted = words(texts.iter().find_map(|text| text.after_title(wanted)).unwrap_or(wanted));
    let all = texts.iter().flat_map(|text| text.places.iter().chain(&text.pages));
    all.map(|(_, label)| label.as_str()).filter(|label| !label.is_empty()).min_by_key(|label| {
        let words = words(label);
        let agreed = words.iter().zip(&wanted).take_while(|(one, other)| one == other).count();
        let number = |words: &[String]| words.get(agreed)?.parse::<usize>().ok();
        let distance = match (number(&words), number(&wanted)) {
            (Some(one), Some(other)) => (false, one.abs_diff(other)),
            _ => (true, strsim::levenshtein(&words.join(" "), &wanted.join(" "))),
        };
        (std::cmp::Reverse(agreed), distance, words.len().abs_diff(wanted.len()))
    })
}

fn merged(mut spans: Spans) -> Spans {
    spans.sort_by_key(|span| span.start);
    let mut merged = Spans::new();
    for span in spans {
        match merged.last_mut() {
            Some(last) if span.start <= last.end => last.end = last.end.max(span.end),
            _ => merged.push(span),
        }
    }
    merged
}
