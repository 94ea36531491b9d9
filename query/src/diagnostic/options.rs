//! Mistakes in the options of a request.
//!
//! One option is a flag on the command line, a parameter in an address and a control in the viewer.
//! So the library gives only its name, as a request serialises it, and each caller spells it.

use serde::Serialize;

use super::Diagnostic;

/// What a [`Diagnostic`] has to do with the options of the request.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant documents its fields")]
pub enum OptionProblem {
    /// `option` and `other` were both given, and exclude each other.
    Conflict { option: &'static str, other: &'static str },
    /// `option` was given without `other`, and means nothing then.
    Needs { option: &'static str, other: &'static str },
    /// To follow the last hint, give `option` this `value`.
    Suggestion { option: &'static str, value: &'static str },
    /// Match records were asked for, and the query yields other things.
    NotMatches,
}

impl Diagnostic {
    pub(crate) fn conflict(option: &'static str, other: &'static str) -> Self {
        Diagnostic::new(format!("`{option}` cannot be used with `{other}`"))
            .concerning(OptionProblem::Conflict { option, other })
    }

    pub(crate) fn needs(option: &'static str, other: &'static str) -> Self {
        Diagnostic::new(format!("`{other}` is required with `{option}`"))
            .concerning(OptionProblem::Needs { option, other })
    }
}
