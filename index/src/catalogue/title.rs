//! Takes from a title what an edition or a library catalogue has added to it.

use crate::profile::FieldRules;

/// What may stand between a title and a label.
const SEPARATORS: [&str; 7] = [":", "(", "[", ". ", ", ", " - ", " – "];
const LOOSE_ENDS: [char; 4] = [' ', ':', ',', ';'];

/// `Emma : ELTeC edition` and `Emma / by Jane Austen` are both `Emma`.
pub(super) fn bare<'t>(written: &'t str, rules: &FieldRules) -> &'t str {
    let mut title = written;
    for end in rules.title_ends() {
        title = title.split_once(end.as_str()).map_or(title, |(before, _)| before);
    }
    for label in rules.title_labels() {
        let Some(at) = find_in_any_case(title, label) else { continue };
        let starts = SEPARATORS.iter().filter_map(|separator| title[..at].rfind(separator));
        if let Some(start) = starts.max() {
            title = &title[..start];
        }
    }
    if title.len() == written.len() {
        return written;
    }
    Some(title.trim_end_matches(LOOSE_ENDS)).filter(|title| !title.is_empty()).unwrap_or(written)
}

fn find_in_any_case(text: &str, wanted: &str) -> Option<usize> {
    if wanted.is_empty() {
        return None;
    }
    text.as_bytes().windows(wanted.len()).position(|it| it.eq_ignore_ascii_case(wanted.as_bytes()))
}
