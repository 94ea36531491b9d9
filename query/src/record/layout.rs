//! What the records of one request hold beyond the usual.

use tequyla_index::{Field, Hit, Index};

use super::fields::{FIELDS, Presence};
use super::{DEFAULT_CONTEXT, FieldValues, MatchTokens, key_of};
use crate::Result;
use crate::prepared::token_attribute;

#[derive(Debug, Clone)]
pub(crate) struct Layout<'i> {
    /// Characters on each side of a match.
    pub context: usize,
    /// Fields of the catalogue, each with its key.
    pub fields: Vec<(Field<'i>, String)>,
    /// Keys of the record itself that were asked for, such as `note`, which CSV would otherwise lack.
    pub columns: Vec<&'static str>,
    /// If the records have tokens, the attributes to show beside each word.
    shown: Option<Vec<&'i str>>,
}

impl<'i> Layout<'i> {
    /// Each of `lists` is a name, or several with commas between them.
    pub fn new(index: &'i Index, context: Option<usize>, lists: &[String]) -> Result<Self> {
        let own_key = |name: &str| {
            let usual = FIELDS.iter().filter(|own| own.presence != Presence::WithTokens);
            usual.map(|own| own.name).find(|own| own.eq_ignore_ascii_case(name))
        };
        let mut layout = Layout {
            context: context.unwrap_or(DEFAULT_CONTEXT),
            fields: Vec::new(),
            columns: Vec::new(),
            shown: None,
        };
        for list in lists {
            // A table's heading may have a comma in it.
            let names =
                if index.has_field(list) { vec![list.as_str()] } else { list.split(',').collect() };
            for name in names.into_iter().map(str::trim).filter(|name| !name.is_empty()) {
                if let Some(key) = own_key(name).filter(|_| !index.has_field(name)) {
                    layout.columns.push(key);
                    continue;
                }
                let field = index.field(name)?;
                if layout.fields.iter().all(|(known, _)| known.name() != field.name()) {
                    layout.fields.push((field, key_of(field, |name| own_key(name).is_some())));
                }
            }
        }
        Ok(layout)
    }

    /// Gives the records their tokens, if they come from a token query or `lists` names attributes to show.
    pub fn with_tokens(
        mut self,
        index: &'i Index,
        of_tokens: bool,
        lists: &[String],
    ) -> Result<Self> {
        let names = lists.iter().flat_map(|list| list.split(',')).map(str::trim);
        let names = names.filter(|name| !name.is_empty());
        let shown: Vec<_> =
            names.map(|name| token_attribute(index, name)).collect::<Result<_, _>>()?;
        if !of_tokens && shown.is_empty() {
            return Ok(self);
        }
        self.columns.extend(["tokens", "labels"]);
        self.columns.extend((!shown.is_empty()).then_some("tagged"));
        for (field, key) in &mut self.fields {
            *key = key_of(*field, |name| FIELDS.iter().any(|own| own.name == name));
        }
        Ok(Layout { shown: Some(shown), ..self })
    }

    pub fn tokens_of(&self, hit: &Hit<'i>) -> Option<Box<MatchTokens>> {
        self.shown.as_ref().map(|shown| Box::new(MatchTokens::of(hit, shown)))
    }

    pub fn values_at(&self, hit: &Hit<'i>) -> Vec<FieldValues> {
        let values = |(field, key): &(Field<'i>, String)| {
            FieldValues::new(*field, key, &field.values_at(hit))
        };
        self.fields.iter().map(values).collect()
    }
}
