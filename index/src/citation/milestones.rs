//! Leaves out the milestones that are no subdivision of their division.
//!
//! A speech of Cicero is divided into sections, and has a milestone at each of its far fewer
//! chapters. Section 10 is then `10`, and not `10.5`, though chapter 5 starts in it.

use foldhash::{HashMap, HashSet};

use super::survey::{Event, Survey};

/// Milestones are a rival numbering if there are more divisions than this for every two of them.
const MOST_DIVISIONS_FOR_TWO: usize = 3;

/// The levels whose milestones are fewer than the numbered divisions among which they stand.
pub(super) fn rival_levels(survey: &Survey) -> Vec<usize> {
    // For each level, how many there are, and the parents of the divisions that hold them.
    let mut levels: HashMap<usize, (usize, HashSet<Option<usize>>)> = HashMap::default();
    let mut open: Option<usize> = None;
    for &(_, event) in &survey.events {
        match event {
            Event::Open(division) => open = Some(division),
            Event::Close(division) => open = survey.divisions[division].parent,
            Event::Milestone(level, _) => {
                let (count, parents) = levels.entry(level).or_default();
                *count += 1;
                let holder = open.map(|division| &survey.divisions[division]);
                let holder = holder.filter(|holder| holder.number.is_some() && !holder.is_stanza);
                parents.extend(holder.map(|holder| holder.parent));
            }
            _ => {}
        }
    }
    levels.retain(|_, (count, parents)| {
        let numbered = survey.divisions.iter().filter(|division| division.number.is_some());
        let divisions = numbered.filter(|division| parents.contains(&division.parent)).count();
        // One alone shows nothing.
        *count > 1 && divisions * 2 > *count * MOST_DIVISIONS_FOR_TWO
    });
    levels.into_keys().collect()
}
