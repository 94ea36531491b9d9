//! The libraries name options and remedies as data. Here they become flags and commands.

use tequyla_index::{Error, Notice, Remedy};
use tequyla_query::{Alternative, Diagnostic, OptionProblem};

use super::counted;

pub const REPAIR: &str = "`tequyla rebuild` makes the index again from its stored sources.";

pub fn index_error(error: &Error) -> String {
    with_remedy(error.to_string(), error.remedy())
}

pub fn notice(notice: &Notice) -> String {
    with_remedy(notice.to_string(), notice.remedy)
}

fn with_remedy(message: String, remedy: Option<Remedy>) -> String {
    match remedy {
        Some(Remedy::MakeIndex) => format!("{message}; `tequyla index FOLDER` makes one"),
        Some(Remedy::Rebuild) => format!("{message}\n{REPAIR}"),
        Some(Remedy::Glob) => format!("{message}, unless --glob says otherwise"),
        Some(Remedy::DtdFolder) => format!("{message}; name its folder with --dtd-dir"),
        Some(Remedy::Remove) => {
            format!("{message}; if they are gone for good, give that path to `tequyla remove`")
        }
        _ => message,
    }
}

/// How much a looser search finds, and the flag that makes it.
pub fn alternative(looser: &Alternative) -> String {
    let Alternative { option, description, .. } = looser;
    let flag = match (looser.added, looser.value) {
        (true, Some(value)) => format!(" (--{option} {value})"),
        (true, None) => format!(" (--{option})"),
        // It may have been `--not-in`, and the description says enough.
        (false, _) if *option == "in" => String::new(),
        (false, _) => format!(" (without --{option})"),
    };
    format!("{} {description}{flag}", counted(looser.total, "match", "matches"))
}

/// The same diagnostic, with the options that it concerns spelled as flags.
pub fn diagnostic(original: &Diagnostic) -> Diagnostic {
    let mut worded = original.clone();
    match original.options.as_deref() {
        Some(OptionProblem::Conflict { option, other }) => {
            worded.message = format!("the argument '--{option}' cannot be used with '--{other}'");
        }
        Some(OptionProblem::Needs { option, other }) => {
            worded.message = format!("the argument '--{other}' is required with '--{option}'");
        }
        Some(OptionProblem::Suggestion { option, value }) => {
            if let Some(hint) = worded.hints.last_mut() {
                *hint += &format!(", with `--{option} {value}`");
            }
        }
        Some(OptionProblem::NotMatches) => {
            worded.message = "--format is for match points in the documents, or as csv and jsonl \
                              for rows of like elements, and this query yields other things"
                .to_owned();
        }
        _ => {}
    }
    worded
}
