//! A key that is an attribute of a match's tokens: `lemma` for them all, or `a.lemma` for a labelled one.

use std::borrow::Cow;

use tequyla_index::{Hit, Index, Search};

use crate::{Diagnostic, Result};

/// Stands for all the tokens, so that `tokens.pos` is the attribute even where `pos` is a field or an element.
const ALL_TOKENS: &str = "tokens";
/// Stands for one token's lack of a value, where others are shown beside it.
pub(crate) const NO_VALUE: &str = "_";

#[derive(PartialEq)]
pub(crate) struct TokenKey<'i> {
    label: Option<String>,
    attribute: &'i str,
}

/// The corpus's own name for an attribute. The error lists them all.
pub(crate) fn token_attribute<'i>(index: &'i Index, name: &str) -> Result<&'i str, Diagnostic> {
    let known = index.token_attributes();
    known.iter().copied().find(|&own| own == name).ok_or_else(|| {
        let all = known.join(", ");
        Diagnostic::new(format!("no token has the attribute `{name}`; the attributes are {all}"))
            .suggest(name, known.iter().copied())
    })
}

impl<'i> TokenKey<'i> {
    pub fn named(name: &str, index: &'i Index) -> Option<Self> {
        if let Ok(attribute) = token_attribute(index, name) {
            return Some(TokenKey { label: None, attribute });
        }
        let (label, attribute) = name.split_once('.')?;
        let is_label = !label.is_empty() && label.chars().all(|c| c.is_alphanumeric() || c == '_');
        let attribute = token_attribute(index, attribute).ok().filter(|_| is_label)?;
        Some(TokenKey { label: (label != ALL_TOKENS).then(|| label.to_owned()), attribute })
    }

    /// For a name that was read as another key, although the marked tokens have such an attribute.
    pub fn doubt_hidden(name: &str, index: &Index) -> Option<Diagnostic> {
        token_attribute(index, name).ok().filter(|_| index.marked_tokens() > 0)?;
        let doubt = Diagnostic::new(format!("`{name}` is not read as the token attribute here"));
        Some(doubt.hint(format!("for that, write `{ALL_TOKENS}.{name}`")))
    }

    /// Fails if the search lacks its label.
    pub fn check(&self, search: &Search) -> Result<()> {
        let labels = search.labels();
        let Some(label) = self.label.as_ref().filter(|&label| !labels.contains(label)) else {
            return Ok(());
        };
        let mark = if label == "target" { "@".to_owned() } else { format!("{label}:") };
        Err(Diagnostic::new(format!("the pattern has no label `{label}`"))
            .suggest(label, labels.iter().map(String::as_str))
            .hint(format!("a token query puts it before a token, as in `{mark}[]`"))
            .into())
    }

    /// The values of the tokens, with spaces between them. It is empty if none has any.
    pub fn value(&self, hit: &Hit<'i>) -> Cow<'i, str> {
        let tokens = hit.tokens();
        if let Some(label) = &self.label {
            let place = hit.labels().into_iter().find(|(name, _)| name == label);
            let token = place.and_then(|(_, place)| tokens.get(place));
            return token.map_or("", |token| token.attribute(self.attribute)).into();
        }
        if let [only] = tokens[..] {
            return only.attribute(self.attribute).into();
        }
        let mut values = Vec::from_iter(tokens.iter().map(|token| token.attribute(self.attribute)));
        if values.iter().all(|value| value.is_empty()) {
            return "".into();
        }
        values.iter_mut().filter(|value| value.is_empty()).for_each(|value| *value = NO_VALUE);
        values.join(" ").into()
    }

    pub fn attribute(&self) -> &'i str {
        self.attribute
    }
}
