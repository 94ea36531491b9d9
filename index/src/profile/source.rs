//! Where a value stands: in the text of the elements that a selector picks, or in an attribute of theirs.

use serde::{Deserialize, Serialize};

use super::selector::{Selector, parse_name};

/// A selector, with an optional `/@attribute` after it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Source {
    pub selector: Selector,
    pub attribute: Option<String>,
}

impl TryFrom<String> for Source {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let split = text.rsplit_once("/@").and_then(|(path, name)| Some((path, parse_name(name)?)));
        let (path, attribute) = split.map_or((&*text, None), |(path, name)| (path, Some(name)));
        Ok(Source { selector: path.to_owned().try_into()?, attribute })
    }
}

impl From<Source> for String {
    fn from(Source { selector, attribute }: Source) -> String {
        match attribute {
            Some(name) => format!("{selector}/@{name}"),
            None => selector.to_string(),
        }
    }
}
