//! Words what a profile probably misreads.

use tequyla_query::answer::{Advice, Misreading, Suggestion};

use super::{counted, messages};

/// A build tells only the most frequent.
const MAX_TOLD: usize = 5;

/// After a build.
pub fn tell(advice: &[Advice]) {
    for advice in advice.iter().take(MAX_TOLD) {
        let lines = advice.lines().join("\n  in a profile: ");
        messages::labelled("advice", format!("{}\n  in a profile: {lines}", described(advice)));
    }
    match advice.len().saturating_sub(MAX_TOLD) {
        _ if advice.is_empty() => {}
        0 => messages::status("`tequyla profile --suggest` prints such a profile."),
        more => messages::status(format!(
            "`tequyla profile --suggest` prints such a profile, and mends {more} more."
        )),
    }
}

/// The file of a suggested profile.
pub fn profile(suggestion: &Suggestion) -> String {
    let mut file = String::from(if suggestion.advice.is_empty() {
        "# Nothing was found that this profile misreads.\n"
    } else {
        "# These are guesses from the markup, so check each against its example.\n"
    });
    file += "# To use it, save it and run `tequyla index --profile FILE PATH`.\n";
    for (name, count) in suggestion.built_in.iter().skip(1) {
        let documents = counted(*count as u64, "document", "documents");
        file += &format!(
            "# It would also replace the profile `{name}` for {documents}, which may want an index of their own.\n"
        );
    }
    file + &suggestion.to_toml(described)
}

fn described(advice: &Advice) -> String {
    let what = match advice.misreading {
        Misreading::GluedWords => "runs two words together",
        Misreading::InterruptedSentence => "is read into the sentence that it interrupts",
        Misreading::SplitWord => "splits a word",
        Misreading::CutSentence => "cuts a sentence",
        Misreading::UnjoinedHyphen => "leaves a hyphenated word in two parts",
        Misreading::HyphenBeforeNewline => "has a word hyphenated at a newline",
        _ => "is misread",
    };
    let Advice { element, example, document, .. } = advice;
    let times = counted(advice.count, "time", "times");
    format!("<{element}> probably {what}, {times}\n  as in {document}: {example}")
}
