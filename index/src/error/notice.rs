//! What is wrong with one file, where the work goes on with the others.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Remedy;

/// Something wrong with a file, and where.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Notice {
    /// The name that the file has, or would have, in the index.
    pub document: String,
    /// The line and the column, from one; `None` if it concerns the whole file.
    pub position: Option<(u32, u32)>,
    /// The cause.
    pub message: String,
    /// What would mend it.
    #[serde(skip)]
    pub remedy: Option<Remedy>,
}

impl Notice {
    pub(crate) fn about(document: &str, message: impl Into<String>) -> Self {
        Notice {
            document: document.to_owned(),
            position: None,
            message: message.into(),
            remedy: None,
        }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position {
            Some((line, column)) => {
                write!(f, "{}:{line}:{column}: {}", self.document, self.message)
            }
            None => write!(f, "{}: {}", self.document, self.message),
        }
    }
}
