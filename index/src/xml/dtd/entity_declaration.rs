//! The declarations of general and parameter entities.

use super::DtdReader;
use super::model::{Entity, EntitySource};
use crate::xml::chars::normalise_line_ends;
use crate::xml::cursor::Cursor;
use crate::xml::fault::Flaw;
use crate::xml::markup::{Reference, read_reference};

impl DtdReader<'_, '_> {
    pub(super) fn read_entity(&mut self, cursor: &mut Cursor) -> Result<(), Flaw> {
        let is_parameter = cursor.eat("%");
        if is_parameter {
            cursor.expect_space()?;
        }
        let start = cursor.offset;
        let name = cursor.name("the name of an entity")?.to_owned();
        self.expander.check_colonless("entity", &name, start);
        cursor.expect_space()?;
        let Some(source) = self.read_entity_source(cursor, is_parameter)? else { return Ok(()) };
        if is_parameter {
            self.parameters.entry(name).or_insert(source);
        } else if !self.expander.general.contains_key(&name) {
            if matches!(source, EntitySource::Unparsed { .. }) {
                self.declarations.unparsed_entities.insert(name.clone());
            }
            let declared_externally = self.expander.in_external_markup();
            self.expander.general.insert(name, Entity { source, declared_externally });
        }
        Ok(())
    }

    /// `None` if part of the value cannot be had: an unknown entity is better than a wrong one.
    fn read_entity_source(
        &mut self,
        cursor: &mut Cursor,
        is_parameter: bool,
    ) -> Result<Option<EntitySource>, Flaw> {
        if cursor.at_quote() {
            let mut value = String::new();
            let is_whole = self.append_entity_value(&mut cursor.quoted("a value")?, &mut value)?;
            return Ok(is_whole.then(|| EntitySource::Internal(value.into())));
        } else if !cursor.at("SYSTEM") && !cursor.at("PUBLIC") {
            return Err(cursor.expected("a value in quotation marks, `SYSTEM` or `PUBLIC`"));
        }
        let id = self.read_external_id(cursor)?;
        if !is_parameter && cursor.skip_space() && cursor.eat("NDATA") {
            cursor.expect_space()?;
            return Ok(Some(EntitySource::Unparsed {
                notation: cursor.name("the name of a notation")?.to_owned(),
            }));
        }
        Ok(Some(EntitySource::External(id)))
    }

    /// Characters and parameter entities are expanded now, general entities where the value is used.
    /// Returns whether the value is whole.
    fn append_entity_value(
        &mut self,
        literal: &mut Cursor,
        value: &mut String,
    ) -> Result<bool, Flaw> {
        let mut is_whole = true;
        loop {
            let plain = literal.take_while(|c| c != '&' && c != '%');
            value.push_str(&if self.expander.in_document() {
                normalise_line_ends(plain)
            } else {
                plain.into()
            });
            let start = literal.offset;
            match literal.peek() {
                None => return Ok(is_whole),
                Some(b'&') => match read_reference(literal)? {
                    Reference::Char(c) => value.push(c),
                    Reference::Entity(_) => value.push_str(&literal.text[start..literal.offset]),
                },
                Some(_) if self.in_external_file => {
                    let read = self.expand_parameter(literal, |reader, inner| {
                        reader.append_entity_value(inner, value)
                    });
                    is_whole &= read? == Some(true);
                }
                Some(_) => {
                    return Err(literal
                        .flaw("inside the DOCTYPE, `%` in an entity must be written `&#37;`"));
                }
            }
        }
    }
}
