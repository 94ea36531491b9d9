//! The declarations of elements, attributes and notations.

use super::DtdReader;
use super::content_model::read_content_model;
use super::model::{AttributeDeclaration, AttributeDefault, AttributeType, ExternalId, Notation};
use crate::xml::attribute_value::{append_normalised, collapse_spaces};
use crate::xml::chars::{is_name_char, is_public_id_char};
use crate::xml::cursor::Cursor;
use crate::xml::fault::Flaw;

impl DtdReader<'_, '_> {
    pub(super) fn read_declaration(&mut self, cursor: &mut Cursor) -> Result<(), Flaw> {
        cursor.expect("<!")?;
        let keyword = *cursor;
        let read = match cursor.try_name() {
            Some("ELEMENT") => Self::read_element,
            Some("ATTLIST") => Self::read_attribute_list,
            Some("ENTITY") => Self::read_entity,
            Some("NOTATION") => Self::read_notation,
            _ => return Err(keyword.expected("`ELEMENT`, `ATTLIST`, `ENTITY` or `NOTATION`")),
        };
        cursor.expect_space()?;
        read(self, cursor)?;
        cursor.skip_space();
        cursor.expect(">")
    }

    fn read_element(&mut self, cursor: &mut Cursor) -> Result<(), Flaw> {
        let start = cursor.offset;
        let name = cursor.name("the name of an element")?;
        cursor.expect_space()?;
        let model = read_content_model(cursor)?;
        for name in cursor.text[start..cursor.offset].split(|c| !is_name_char(c)) {
            self.expander.check_qualified(name, start);
        }
        self.validate_element(name, &model, start);
        self.declarations.elements.entry(name.to_owned()).or_insert(model);
        Ok(())
    }

    fn read_attribute_list(&mut self, cursor: &mut Cursor) -> Result<(), Flaw> {
        let start = cursor.offset;
        let element = cursor.name("the name of an element")?;
        self.expander.check_qualified(element, start);
        let mut attributes = Vec::new();
        while cursor.skip_space() && !cursor.at(">") {
            let start = cursor.offset;
            let name = cursor.name("the name of an attribute")?;
            self.expander.check_qualified(name, start);
            cursor.expect_space()?;
            let kind = read_attribute_type(cursor)?;
            cursor.expect_space()?;
            let default = self.read_attribute_default(cursor, &kind)?;
            let declaration = AttributeDeclaration { kind, default };
            self.validate_attribute(element, name, &declaration, start);
            attributes.push((name, declaration));
        }
        let list = self.declarations.attribute_lists.entry(element.to_owned()).or_default();
        for (name, declaration) in attributes {
            list.entry(name.to_owned()).or_insert(declaration);
        }
        Ok(())
    }

    fn read_attribute_default(
        &mut self,
        cursor: &mut Cursor,
        kind: &AttributeType,
    ) -> Result<AttributeDefault, Flaw> {
        if cursor.eat("#REQUIRED") {
            return Ok(AttributeDefault::Required);
        } else if cursor.eat("#IMPLIED") {
            return Ok(AttributeDefault::Implied);
        }
        let is_fixed = cursor.eat("#FIXED");
        if is_fixed {
            cursor.expect_space()?;
        }
        let mut value = String::new();
        append_normalised(cursor.quoted("a default value")?, self.expander, &mut value)?;
        if *kind != AttributeType::Cdata {
            collapse_spaces(&mut value, 0);
        }
        Ok(if is_fixed { AttributeDefault::Fixed(value) } else { AttributeDefault::Value(value) })
    }

    fn read_notation(&mut self, cursor: &mut Cursor) -> Result<(), Flaw> {
        let start = cursor.offset;
        let name = cursor.name("the name of a notation")?;
        self.expander.check_colonless("notation", name, start);
        if self.declarations.notations.contains_key(name) {
            self.expander.breach(start, format!("the notation `{name}` is declared twice"));
        }
        cursor.expect_space()?;
        let public_id = read_public_id(cursor)?;
        let mut ahead = *cursor;
        let has_system_id = public_id.is_none() || (ahead.skip_space() && ahead.at_quote());
        let system_id =
            has_system_id.then(|| read_system_id(cursor).map(str::to_owned)).transpose()?;
        self.declarations
            .notations
            .entry(name.to_owned())
            .or_insert(Notation { public_id, system_id });
        Ok(())
    }

    pub(super) fn read_external_id(&self, cursor: &mut Cursor) -> Result<ExternalId, Flaw> {
        read_public_id(cursor)?;
        Ok(ExternalId { system_id: read_system_id(cursor)?.into(), base: self.file.clone() })
    }
}

/// Reads `SYSTEM`, or `PUBLIC` and its identifier.
fn read_public_id(cursor: &mut Cursor) -> Result<Option<String>, Flaw> {
    if cursor.eat("SYSTEM") {
        return Ok(None);
    } else if !cursor.eat("PUBLIC") {
        return Err(cursor.expected("`SYSTEM` or `PUBLIC`"));
    }
    cursor.expect_space()?;
    let mut literal = cursor.quoted("a public identifier")?;
    let public_id = literal.take_while(is_public_id_char);
    match literal.rest().chars().next() {
        Some(c) => Err(literal.flaw(format!("`{c}` is not allowed in a public identifier"))),
        None => Ok(Some(public_id.split_ascii_whitespace().collect::<Vec<_>>().join(" "))),
    }
}

fn read_system_id<'t>(cursor: &mut Cursor<'t>) -> Result<&'t str, Flaw> {
    if !cursor.skip_space() {
        return Err(cursor.expected("a space and a file name"));
    }
    Ok(cursor.quoted("a file name")?.rest())
}

fn read_attribute_type(cursor: &mut Cursor) -> Result<AttributeType, Flaw> {
    let keyword = *cursor;
    Ok(match cursor.try_name() {
        Some("CDATA") => AttributeType::Cdata,
        Some("ID") => AttributeType::Id,
        Some("IDREF") => AttributeType::Idref,
        Some("IDREFS") => AttributeType::Idrefs,
        Some("ENTITY") => AttributeType::Entity,
        Some("ENTITIES") => AttributeType::Entities,
        Some("NMTOKEN") => AttributeType::Nmtoken,
        Some("NMTOKENS") => AttributeType::Nmtokens,
        Some("NOTATION") => {
            cursor.expect_space()?;
            AttributeType::Notation(read_alternatives(cursor, Cursor::try_name)?)
        }
        None if cursor.at("(") => {
            AttributeType::Enumeration(read_alternatives(cursor, |cursor| {
                Some(cursor.take_while(is_name_char)).filter(|token| !token.is_empty())
            })?)
        }
        _ => return Err(keyword.expected("an attribute type such as `CDATA`")),
    })
}

fn read_alternatives<'t>(
    cursor: &mut Cursor<'t>,
    read_one: fn(&mut Cursor<'t>) -> Option<&'t str>,
) -> Result<Vec<String>, Flaw> {
    cursor.expect("(")?;
    let mut alternatives = Vec::new();
    loop {
        cursor.skip_space();
        alternatives.push(read_one(cursor).ok_or_else(|| cursor.expected("a name"))?.to_owned());
        cursor.skip_space();
        if cursor.eat(")") {
            return Ok(alternatives);
        } else if !cursor.eat("|") {
            return Err(cursor.expected("`|` or `)`"));
        }
    }
}
