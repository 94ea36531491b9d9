//! Tells what a profile probably misreads.

use tequyla_query::answer::Advice;

use super::messages;

/// A build tells only the most frequent.
const MAX_TOLD: usize = 5;

/// After a build.
pub fn tell(advice: &[Advice]) {
    for advice in advice.iter().take(MAX_TOLD) {
        let lines = advice.lines().join("\n  in a profile: ");
        messages::labelled("advice", format!("{advice}\n  in a profile: {lines}"));
    }
    match advice.len().saturating_sub(MAX_TOLD) {
        _ if advice.is_empty() => {}
        0 => messages::status("`tequyla profile --suggest` prints such a profile."),
        more => messages::status(format!(
            "`tequyla profile --suggest` prints such a profile, and mends {more} more."
        )),
    }
}
