//! Numbers the lines that an edition leaves unnumbered.
//!
//! Most editions number every fifth or tenth line, and the lines between do not always fit: a lyric
//! is set in fewer lines than its traditional numbers, a shared line is not marked, a page is lost.
//! So each *run* of unnumbered lines is settled from the numbered lines on both sides of it.
//!
//! | the file has | the lines are | because |
//! | --- | --- | --- |
//! | `5 _ _ 8` | 5 6 7 8 | they fit |
//! | `5 _ _ 10` | 5 6 7 10 | we count on |
//! | `5 _ │ _ 10` | 5 6 9 10 | after the edge of a division or a gap, we count back |
//! | `5 _ _ _ 8` | 5 6 7 7 8 | a count never takes the edition's next number |
//! | `5 _ 70 _ 9` | 5 6 70 8 9 | 70 is misprinted or transposed, since its neighbours agree |

use super::label::is_whole_reference;
use super::markup::{Markup, Share};
use super::pages::{followed_edition, is_of};
use super::survey::{Event, Line, Survey};

/// A numbering runs on across divisions if the count misses the next number by no more than this.
const SLACK: i64 = 10;

/// What lies between a line and the one before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    None,
    /// A gap, a stanza or a strophe, through which a poem goes on.
    Seam,
    /// That of a division with no number, which may or may not be another poem.
    Unnumbered,
    Numbered,
}

/// One line of a series.
struct Item<'a> {
    line: usize,
    edge: Edge,
    share: Share,
    /// The number that the edition gives, if one can count from it.
    anchor: Option<(&'a str, u32)>,
    value: Option<(&'a str, u32)>,
}

/// How doubtful lines are counted.
#[derive(Clone, Copy)]
enum Doubt {
    Never,
    Always,
    /// Two in a row are the halves of one line.
    InPairs,
}

/// Gives each line its value, and takes the numbers from the line breaks that are not followed.
pub(super) fn count<'a>(markup: &Markup<'a>, survey: &mut Survey<'a>) {
    let has_verse = survey.lines.iter().any(|line| line.is_verse && line.written.is_some());
    let breaks = survey.lines.iter().filter(|line| !line.is_verse && line.written.is_some());
    let editions = breaks.map(|line| markup.edition(line.element));
    // Where the verse is numbered, the breaks of some named edition are a rival to it.
    let followed = if has_verse { None } else { followed_edition(editions) };
    let is_followed = |line: &Line| {
        let is_rival =
            has_verse && line.is_in_verse && !line.written.is_some_and(is_whole_reference);
        !is_rival && is_of(markup.edition(line.element), followed)
    };
    for line in survey.lines.iter_mut().filter(|line| !line.is_verse && line.written.is_some()) {
        line.written = line.written.filter(|_| is_followed(line));
    }
    for is_verse in [true, false] {
        if !survey.lines.iter().any(|line| line.is_verse == is_verse && line.written.is_some()) {
            continue;
        }
        let mut items =
            series(survey, |line| line.is_verse == is_verse && (is_verse || is_followed(line)));
        drop_outliers(&mut items);
        count_series(&mut items, is_verse, has_verse);
        for item in items {
            let line = &mut survey.lines[item.line];
            line.value = match line.written {
                Some(written) => parse(written).map(|(start, value, _)| (start, value)),
                None => item.value,
            };
        }
    }
}

/// `3.1.64a` gives `3.1.`, 64 and `a`.
fn parse(number: &str) -> Option<(&str, u32, &str)> {
    let (start, last) = number.split_at(number.rfind('.').map_or(0, |dot| dot + 1));
    let figures = last.trim_end_matches(char::is_alphabetic);
    Some((start, figures.parse().ok()?, &last[figures.len()..]))
}

fn series<'a>(survey: &Survey<'a>, belongs: impl Fn(&Line) -> bool) -> Vec<Item<'a>> {
    let (mut items, mut edge) = (Vec::new(), Edge::None);
    for &(_, event) in &survey.events {
        match event {
            Event::Open(division) | Event::Close(division) => {
                let division = &survey.divisions[division];
                edge = edge.max(match division.number {
                    _ if division.is_stanza => Edge::Seam,
                    None if !division.is_matter => Edge::Unnumbered,
                    _ => Edge::Numbered,
                });
            }
            Event::Seam => edge = edge.max(Edge::Seam),
            Event::Line(line) if belongs(&survey.lines[line]) => {
                let Line { share, written, .. } = survey.lines[line];
                let parsed = written.and_then(parse);
                let share = match parsed {
                    // `12a` is a line more than the count has.
                    Some((_, _, letters)) if !letters.is_empty() => Share::Later,
                    Some(_) if share == Share::Doubtful => Share::Whole,
                    _ => share,
                };
                let anchor = parsed.map(|(start, value, _)| (start, value));
                items.push(Item { line, edge, share, anchor, value: None });
                edge = Edge::None;
            }
            _ => {}
        }
    }
    items
}

fn anchors(items: &[Item]) -> Vec<usize> {
    (0..items.len()).filter(|&at| items[at].anchor.is_some()).collect()
}

/// What each line adds to the number of the one before.
fn steps(items: &[Item], doubt: Doubt) -> impl Iterator<Item = i64> {
    let mut is_half_open = false;
    items.iter().map(move |item| {
        is_half_open = item.share == Share::Doubtful && !is_half_open;
        i64::from(match (item.share, doubt) {
            (Share::Whole, _) | (Share::Doubtful, Doubt::Always) => true,
            (Share::Later, _) | (Share::Doubtful, Doubt::Never) => false,
            (Share::Doubtful, Doubt::InPairs) => is_half_open,
        })
    })
}

/// How far the edition's numbers go from one numbered line to another.
fn distance(from: &Item, to: &Item) -> Option<i64> {
    let ((start, from), (other_start, to)) = from.anchor.zip(to.anchor)?;
    (start == other_start).then(|| i64::from(to) - i64::from(from))
}

/// The way of counting that leads from one numbered line exactly to another.
fn fit(items: &[Item], from: usize, to: usize) -> Option<Doubt> {
    let distance = distance(&items[from], &items[to])?;
    let fits = |doubt: &Doubt| steps(&items[from + 1..=to], *doubt).sum::<i64>() == distance;
    [Doubt::Never, Doubt::Always, Doubt::InPairs].into_iter().find(fits)
}

/// Nothing is counted from a number that lies outside its two neighbours, if they agree.
fn drop_outliers(items: &mut [Item]) {
    for three in anchors(items).windows(3) {
        let (before, at, after) = (three[0], three[1], three[2]);
        let goes_back = |from, to| distance(&items[from], &items[to]).is_some_and(|by| by < 0);
        if !goes_back(before, at) && !goes_back(at, after) {
            continue;
        }
        let share = items[at].share;
        // A misprint stands for a line of the count, and a transposed line does not.
        for guess in [Share::Whole, Share::Later] {
            items[at].share = guess;
            if fit(items, before, after).is_some() {
                items[at].anchor = None;
                break;
            }
            items[at].share = share;
        }
    }
}

/// Line breaks are counted only as far as the edition's numbers bear it out, since prose has many
/// that no one counts. Among numbered verse, which takes numbers between them, each run must fit.
fn count_series(items: &mut [Item], is_verse: bool, has_verse: bool) {
    let anchors = anchors(items);
    let (Some(&first), Some(&last)) = (anchors.first(), anchors.last()) else { return };
    let (mut runs_on, mut is_trusted) = (false, is_verse);
    for pair in anchors.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let run = &items[from + 1..=to];
        let length: i64 = steps(run, Doubt::Never).sum();
        let distance = distance(&items[from], &items[to]);
        // The last of the firmest edges, so that a poem's first stanzas are counted back too.
        let edges = (from + 1..=to).filter(|&at| items[at].edge != Edge::None);
        let last_edge = edges.max_by_key(|&at| items[at].edge > Edge::Seam);
        let restarts = last_edge.is_some_and(|edge| {
            let since: i64 = steps(&items[edge..=to], Doubt::Never).sum();
            items[to].anchor.is_some_and(|(_, value)| i64::from(value) <= since)
        });
        let goes_on =
            !restarts && distance.is_some_and(|by| by > 0 && (by - length).abs() <= SLACK);
        if run.iter().any(|item| item.edge > Edge::Seam) {
            runs_on = goes_on;
        }
        if to == from + 1 {
            continue;
        }
        if let Some(doubt) = fit(items, from, to).filter(|_| !restarts) {
            is_trusted |= !has_verse;
            count_on(items, from, to, doubt, Edge::Numbered, i64::MAX);
        } else if is_trusted {
            let value = |at: usize| items[at].anchor.map_or(0, |(_, value)| i64::from(value));
            let (lowest, highest) = match distance {
                Some(1..) if !restarts => {
                    (value(from), value(to) - i64::from(items[to].share == Share::Whole))
                }
                _ => (0, i64::MAX),
            };
            let through = if goes_on { Edge::Numbered } else { Edge::Seam };
            count_on(items, from, last_edge.unwrap_or(to), Doubt::Never, through, highest);
            if let Some(edge) = last_edge {
                count_back(items, to, edge, Edge::Seam, lowest);
            }
        }
    }
    if is_trusted {
        let through = if runs_on { Edge::Unnumbered } else { Edge::Seam };
        count_back(items, first, 0, through, 0);
        count_on(items, last, items.len(), Doubt::Never, through, i64::MAX);
    }
}

/// Counts from a numbered line up to the item `end`, across edges no firmer than `through`.
fn count_on(
    items: &mut [Item],
    from: usize,
    end: usize,
    doubt: Doubt,
    through: Edge,
    highest: i64,
) {
    let Some((start, value)) = items[from].anchor else { return };
    let mut value = i64::from(value);
    let run = &mut items[from + 1..end];
    let steps = Vec::from_iter(steps(run, doubt));
    for (item, step) in run.iter_mut().zip(steps).take_while(|(item, _)| item.edge <= through) {
        value = (value + step).min(highest);
        item.value = u32::try_from(value).ok().map(|value| (start, value));
    }
}

/// Counts from a numbered line back to the item `earliest`. What comes before line 1 has no number.
fn count_back(items: &mut [Item], from: usize, earliest: usize, through: Edge, lowest: i64) {
    let Some((start, value)) = items[from].anchor else { return };
    let mut value = i64::from(value);
    for at in (earliest..from).rev() {
        let next = &items[at + 1];
        value = (value - i64::from(next.share == Share::Whole)).max(lowest);
        if next.edge > through || value < 1 {
            return;
        }
        items[at].value = Some((start, value as u32));
    }
}
