//! What the records of one request hold beyond the usual.

use tequyla_index::{Field, Hit, Index};

use super::fields::FIELDS;
use super::{DEFAULT_CONTEXT, FieldValues, key_of};
use crate::Result;

#[derive(Debug, Clone)]
pub(crate) struct Layout<'i> {
    /// Characters on each side of a match.
    pub context: usize,
    /// Fields of the catalogue, each with its key.
    pub fields: Vec<(Field<'i>, String)>,
    /// Keys of the record itself that were asked for, such as `note`, which CSV would otherwise lack.
    pub columns: Vec<&'static str>,
}

impl<'i> Layout<'i> {
    /// Each of `lists` is a name, or several with commas between them.
    pub fn new(index: &'i Index, context: Option<usize>, lists: &[String]) -> Result<Self> {
        let own_key = |name: &str| {
            FIELDS.iter().map(|own| own.name).find(|own| own.eq_ignore_ascii_case(name))
        };
        let mut layout = Layout {
            context: context.unwrap_or(DEFAULT_CONTEXT),
            fields: Vec::new(),
            columns: Vec::new(),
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

    pub fn values_at(&self, hit: &Hit<'i>) -> Vec<FieldValues> {
        let values = |(field, key): &(Field<'i>, String)| {
            FieldValues::new(*field, key, &field.values_at(hit))
        };
        self.fields.iter().map(values).collect()
    }
}
