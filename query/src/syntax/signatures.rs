//! What the functions take and yield.

use std::ops::RangeInclusive;

use super::ast::Function;

impl Function {
    /// Its parameters, of which those with `?` may be left out. `None` if all that stands between
    /// its brackets is one forest, as in `max(1, 2)`.
    pub fn parameters(self) -> Option<&'static [&'static str]> {
        use Function::*;
        Some(match self {
            LowerCase | UpperCase => &["text"],
            StringLength | NormalizeSpace | Number => &["text?"],
            StartsWith | EndsWith | SubstringBefore | SubstringAfter => &["text", "part"],
            Substring => &["text", "start", "length?"],
            Matches => &["text", "regex", "flags?"],
            Replace => &["text", "regex", "replacement", "flags?"],
            Tokenize => &["text", "regex?", "flags?"],
            StringJoin => &["texts", "separator?"],
            Round => &["number", "decimals?"],
            Floor | Ceiling | Abs => &["number"],
            Field => &["node", "name"],
            _ => return None,
        })
    }

    /// How many arguments it takes, if it has [`Function::parameters`].
    pub fn arity(self) -> Option<RangeInclusive<usize>> {
        let parameters = self.parameters()?;
        Some(parameters.iter().filter(|name| !name.ends_with('?')).count()..=parameters.len())
    }

    /// The place of its flags among its arguments, if its second is a regular expression.
    pub fn flags_place(self) -> Option<usize> {
        self.parameters()?.iter().position(|&name| name == "flags?")
    }

    /// Whether it holds or fails. In a plan it yields the strings for which it holds.
    pub fn is_condition(self) -> bool {
        matches!(self, Function::StartsWith | Function::EndsWith | Function::Matches)
    }

    /// Whether it makes a string of each string, and of an empty forest too.
    pub fn changes_string(self) -> bool {
        use Function::*;
        matches!(self, LowerCase | UpperCase | NormalizeSpace | Replace)
            || matches!(self, Substring | SubstringBefore | SubstringAfter)
    }

    /// Whether it makes a number of each number, and nothing of an empty forest.
    pub fn changes_number(self) -> bool {
        matches!(self, Function::Round | Function::Floor | Function::Ceiling | Function::Abs)
    }

    /// Whether it makes a number of each string, and of an empty forest too.
    pub fn measures_string(self) -> bool {
        matches!(self, Function::StringLength | Function::Number)
    }

    /// Whether `words(/a + /b)` is a path where `words` is a variable, as it was in the first release.
    pub fn yields_to_variable(self) -> bool {
        self.parameters().is_some() || matches!(self, Function::Words | Function::Citation)
    }

    /// Whether it asks the index about each item.
    pub fn reads_edition(self) -> bool {
        matches!(self, Function::Text | Function::Words | Function::Citation | Function::Field)
    }
}
