//! The text format: a citation, then each match in one column between its neighbours.

use std::io::{self, Write};

use tequyla_index::Side;
use tequyla_query::answer::Match;

use super::tagged::show_tags;
use super::{Paint, label, width};

/// The column of citations is fitted to so many lines; the rest stream past it.
const LINES_MEASURED: usize = 200;
/// Where there is no terminal to fit.
const MAX_LABEL: usize = 48;
/// A title keeps at least this much, even if the rest of the citation must be cut.
const MIN_TITLE: usize = 8;
/// The most room kept for the left context of lines not yet seen, however much was asked for.
const MAX_RESERVED: usize = 1000;
/// The most room for one field of the catalogue.
const MAX_FIELD: usize = 24;
const GUTTER: usize = 2;

struct Layout {
    /// The width of each field of the catalogue. They stand before the citation.
    fields: Vec<usize>,
    label: usize,
    left: usize,
    /// For the match and what follows it.
    rest: usize,
    paint: Paint,
}

pub struct Concordance {
    columns: Option<usize>,
    context: usize,
    paint: Paint,
    /// The lines that wait for the layout.
    first: Vec<Match>,
    layout: Option<Layout>,
}

impl Concordance {
    pub fn new(columns: Option<usize>, context: usize, paint: Paint) -> Self {
        Concordance { columns, context, paint, first: Vec::new(), layout: None }
    }

    pub fn write(&mut self, out: &mut impl Write, mut line: Match) -> io::Result<()> {
        show_tags(&mut line);
        self.first.push(line);
        if self.layout.is_some() || self.first.len() == LINES_MEASURED {
            self.flush(out)
        } else {
            Ok(())
        }
    }

    pub fn flush(&mut self, out: &mut impl Write) -> io::Result<()> {
        let layout = self
            .layout
            .get_or_insert_with(|| measure(&self.first, self.columns, self.context, self.paint));
        self.first.drain(..).try_for_each(|line| writeln!(out, "{}", layout.row(&line).trim_end()))
    }
}

fn measure(first: &[Match], columns: Option<usize>, context: usize, paint: Paint) -> Layout {
    let widest = |part: fn(&Match) -> usize| first.iter().map(part).max().unwrap_or(0);
    let may_widen = first.len() == LINES_MEASURED;
    let most = columns.map_or(MAX_LABEL, |columns| (columns * 3 / 10).min(MAX_LABEL));
    let label = if may_widen {
        most
    } else {
        widest(|line| width::of(&line.citation) + width::of(&note_mark(line))).min(most)
    };
    let field_width = |place: usize| {
        first
            .iter()
            .map(|line| width::of(&line.fields[place].joined()))
            .fold(0, usize::max)
            .min(MAX_FIELD)
    };
    let fields =
        Vec::from_iter((0..first.first().map_or(0, |line| line.fields.len())).map(field_width));
    let taken = label + GUTTER + fields.iter().map(|width| width + GUTTER).sum::<usize>();
    let reserved = if may_widen { context.min(MAX_RESERVED) } else { 0 };
    let widest_left = widest(|line| width::of(&line.left)).max(reserved);
    let (left, rest) = match columns.map(|columns| columns.saturating_sub(taken)) {
        Some(room) => {
            let left =
                widest_left.min((room - widest(|line| width::of(&line.matched)).min(room / 2)) / 2);
            (left, room - left)
        }
        None => (widest_left, usize::MAX),
    };
    Layout { fields, label, left, rest, paint }
}

fn note_mark(line: &Match) -> String {
    label(line.note.as_deref(), line.reading.as_deref())
        .map(|label| format!(" {label}"))
        .unwrap_or_default()
}

impl Layout {
    fn field_cells(&self, line: &Match) -> String {
        let mut cells = String::new();
        for (field, &room) in line.fields.iter().zip(&self.fields) {
            // A later line may have a longer value than those that were measured.
            let value = width::shorten(&width::printable(&field.joined()), MAX_FIELD).to_string();
            cells += &format!("{}{:GUTTER$}", width::pad(&value, room), "");
        }
        cells
    }

    fn row(&self, line: &Match) -> String {
        let note = note_mark(line);
        let note = width::head(&note, self.label);
        let citation = fit_citation(&line.title, &line.citation, self.label - width::of(note));
        let (left, matched, right) = (
            width::printable(&line.left),
            width::printable(&line.matched),
            width::printable(&line.right),
        );
        let left = width::tail(&left, self.left);
        let matched = width::shorten(&matched, self.rest);
        let right = width::head(&right, self.rest - width::of(&matched));
        let gap = " ".repeat(
            self.label + GUTTER + self.left
                - width::of(&citation)
                - width::of(note)
                - width::of(left),
        );
        let near = |side: Side, text: &str, start: usize| {
            let here = line.near.iter().filter(|near| near.side == side);
            self.paint.marking(
                text,
                start,
                &Vec::from_iter(here.map(|near| near.characters.clone())),
            )
        };
        let paint = |style, text| self.paint.with(style, text);
        [
            &self.field_cells(line),
            &paint(Paint::LABEL, &citation),
            &paint(Paint::NOTE, note),
            gap.as_str(),
            &near(Side::Left, left, line.left.chars().count().saturating_sub(left.chars().count())),
            &paint(Paint::MATCH, &matched),
            &near(Side::Right, right, 0),
        ]
        .concat()
    }
}

/// The numbers are what a reader needs most, so the title gives way first, and then the heading.
fn fit_citation(title: &str, citation: &str, room: usize) -> String {
    let place = width::printable(citation.strip_prefix(title).unwrap_or_default());
    let title = width::printable(title);
    let title =
        width::shorten(&title, room.saturating_sub(width::of(&place)).max(MIN_TITLE.min(room)));
    let room = room - width::of(&title);
    let page = place
        .rfind(", p. ")
        .map(|at| &place[at..])
        .filter(|page| width::of(&place) > room && width::of(page) <= room);
    format!("{title}{}", width::shorten(page.unwrap_or(&place), room))
}
