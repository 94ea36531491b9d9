//! References to parameter entities.

use super::DtdReader;
use super::model::EntitySource;
use crate::xml::chars::is_name_start;
use crate::xml::cursor::Cursor;
use crate::xml::external::Replacement;
use crate::xml::fault::Flaw;

/// A piece of markup being put together from several entities.
struct Spelt {
    text: String,
    terminator: u8,
    has_gap: bool,
}

impl DtdReader<'_, '_> {
    /// Passes the reference at the cursor and calls `read` on its text, if that can be had.
    pub(super) fn expand_parameter<T>(
        &mut self,
        cursor: &mut Cursor,
        read: impl FnOnce(&mut Self, &mut Cursor) -> Result<T, Flaw>,
    ) -> Result<Option<T>, Flaw> {
        let start = cursor.offset;
        cursor.expect("%")?;
        let name = cursor.name("the name of a parameter entity after `%`")?;
        cursor.expect(";")?;
        let reference = &cursor.text[start..cursor.offset];
        self.expander.dtd_has_other_parts = true;

        let replacement = match self.parameters.get(name).cloned() {
            Some(EntitySource::Internal(text)) => Some(Replacement::internal(&text)),
            Some(EntitySource::External(id)) => self.load(&id, start)?,
            Some(EntitySource::Unparsed { .. }) | None => {
                // Once a part is missing, the declaration may well have been in it.
                if std::mem::take(&mut self.declarations.complete) {
                    let message = format!("the parameter entity `{reference}` is not declared");
                    self.expander.breach(start, message.as_str());
                    self.expander.warn(Flaw::new(start, message), Some(reference));
                }
                None
            }
        };
        replacement.map(|replacement| self.inside(reference, start, &replacement, read)).transpose()
    }

    /// The markup up to and including `terminator`, with parameter entities expanded except in
    /// literals. `None` if one of them cannot be had.
    pub(super) fn spell_out(
        &mut self,
        cursor: &mut Cursor,
        terminator: u8,
    ) -> Result<Option<String>, Flaw> {
        let start = cursor.offset;
        let mut spelt = Spelt { text: String::new(), terminator, has_gap: false };
        if !self.append_spelt(cursor, &mut spelt)? {
            return Err(Flaw::new(
                start,
                format!("this declaration lacks its `{}`", char::from(terminator)),
            ));
        }
        Ok((!spelt.has_gap).then_some(spelt.text))
    }

    /// Whether the terminator was reached.
    fn append_spelt(&mut self, cursor: &mut Cursor, spelt: &mut Spelt) -> Result<bool, Flaw> {
        let terminator = char::from(spelt.terminator);
        loop {
            spelt
                .text
                .push_str(cursor.take_while(|c| !matches!(c, '%' | '"' | '\'') && c != terminator));
            let start = cursor.offset;
            match cursor.peek() {
                None => return Ok(false),
                Some(b'"' | b'\'') => {
                    cursor.quoted("a value")?;
                    spelt.text.push_str(&cursor.text[start..cursor.offset]);
                }
                Some(b'%') if cursor.rest()[1..].starts_with(is_name_start) => {
                    spelt.text.push(' ');
                    match self.expand_parameter(cursor, |reader, inner| {
                        reader.append_entity(inner, spelt)
                    })? {
                        Some(true) => return Ok(true),
                        Some(false) => spelt.text.push(' '),
                        None => spelt.has_gap = true,
                    }
                }
                Some(byte) => {
                    cursor.offset += 1;
                    spelt.text.push(char::from(byte));
                    if byte == spelt.terminator {
                        return Ok(true);
                    }
                }
            }
        }
    }

    fn append_entity(&mut self, cursor: &mut Cursor, spelt: &mut Spelt) -> Result<bool, Flaw> {
        let (start, spelt_before) = (cursor.offset, spelt.text.len());
        let terminated = self.append_spelt(cursor, spelt)?;
        if terminated {
            let message = format!(
                "`{}` must stand in the same parameter entity as the `<!` before it",
                char::from(spelt.terminator)
            );
            self.expander.breach(start, message);
        }
        if self.expander.is_validating && spelt.text.starts_with("<!ELEMENT") {
            self.validate_groups(&spelt.text[spelt_before..], start);
        }
        cursor.skip_space();
        if cursor.at_end() {
            Ok(terminated)
        } else {
            Err(cursor.flaw("a parameter entity cannot end one declaration and go on to the next"))
        }
    }
}
