//! Goes through the events of a text, and says what the place is after each.

use super::Marks;
use super::divisions::Labelled;
use super::label::{Label, is_whole_reference};
use super::milestones::rival_levels;
use super::survey::{Event, Line, Survey};

pub(super) fn mark(survey: &Survey, labels: &[Labelled], marks: &mut impl Marks) {
    let (mut division, mut milestones) = (None, Vec::new());
    let mut line: Option<&Line> = None;
    // The label of the division and the milestones, and the same with the start of a line's number.
    let (mut base, mut stem) = (Label::default(), None);
    let rivals = rival_levels(survey);
    marks.place(survey.content.start, "", None);
    for &(offset, event) in &survey.events {
        match event {
            Event::Open(at) | Event::Close(at) => {
                let is_opening = matches!(event, Event::Open(_));
                division = if is_opening { Some(at) } else { survey.divisions[at].parent };
                line = None;
                // Milestones count within a numbered division, and run on through any other.
                if labels[at].is_numbered && !survey.divisions[at].is_stanza {
                    milestones.clear();
                }
                if is_opening && hides_its_extent(survey, labels, at) {
                    marks.division(survey.divisions[at].content.clone(), &labels[at].label.text);
                }
            }
            Event::Milestone(level, _) if rivals.contains(&level) => continue,
            Event::Milestone(level, number) => {
                milestones.resize(level, None);
                milestones.push(Some(number));
            }
            Event::Line(at) if has_number(&survey.lines[at]) => line = Some(&survey.lines[at]),
            Event::Line(at) if !survey.lines[at].is_verse => continue,
            Event::Line(_) | Event::Prose if line.is_some_and(|line| line.is_verse) => line = None,
            Event::Line(_) | Event::Prose | Event::Seam => continue,
        }
        if !matches!(event, Event::Line(_) | Event::Prose) {
            base = division.map(|at: usize| labels[at].label.clone()).unwrap_or_default();
            milestones.iter().flatten().for_each(|number| base.push_number(number));
            stem = None;
        }
        match line.map(|line| (line.written, line.value)) {
            Some((written, Some((start, value)))) if written.is_none_or(|n| is_plain(n, start)) => {
                stem.take_if(|(known, _)| *known != start);
                let (_, label) = stem.get_or_insert_with(|| {
                    let mut label = base.clone();
                    label.push_start_of_number(start, is_whole_reference(&format!("{start}1")));
                    (start, label)
                });
                marks.place(offset, &label.text, Some(value));
            }
            Some((Some(written), _)) => {
                let mut label = base.clone();
                label.push_number(written);
                marks.place(offset, &label.text, None);
            }
            _ => marks.place(offset, &base.text, None),
        }
    }
}

fn has_number(line: &Line) -> bool {
    line.written.is_some() || line.value.is_some()
}

/// Whether a number is written just as its value would be, unlike `12a` and `007`.
fn is_plain(written: &str, start: &str) -> bool {
    let figures = &written[start.len()..];
    !figures.starts_with('0') && figures.bytes().all(|byte| byte.is_ascii_digit())
}

/// `3.1` is seen to hold `3.1.64`, but nothing shows that `Book Two` holds `Chapter 20`.
fn hides_its_extent(survey: &Survey, labels: &[Labelled], division: usize) -> bool {
    let is_inner_place = |&(_, event): &(_, Event)| match event {
        Event::Open(at) => labels[at].is_named,
        Event::Milestone(..) => true,
        Event::Line(at) => has_number(&survey.lines[at]),
        _ => false,
    };
    let own = &labels[division];
    let mut events = survey.events[survey.divisions[division].events.clone()].iter().skip(1);
    own.is_named && !own.label.ends_in_number() && events.any(is_inner_place)
}
