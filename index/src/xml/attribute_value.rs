//! Attribute-value normalisation.

use super::cursor::Cursor;
use super::expander::{Expander, Resolved, Within};
use super::fault::Flaw;
use super::markup::{Reference, read_reference};

/// Appends the rest of `literal` with references expanded, and tabs and line ends as spaces.
pub(super) fn append_normalised(
    mut literal: Cursor,
    expander: &mut Expander,
    value: &mut String,
) -> Result<(), Flaw> {
    loop {
        let rest = literal.rest();
        let plain = rest
            .bytes()
            .position(|byte| byte < b' ' || byte == b'&' || byte == b'<')
            .unwrap_or(rest.len());
        value.push_str(&rest[..plain]);
        literal.offset += plain;
        match literal.peek() {
            None => return Ok(()),
            Some(b'&') => append_reference(&mut literal, expander, value)?,
            Some(b'<') => {
                return Err(literal.flaw(
                    "`<` in an attribute value: close the quotation marks, or write `&lt;`",
                ));
            }
            Some(_) => {
                literal.offset += if expander.in_document() && literal.at("\r\n") { 2 } else { 1 };
                value.push(' ');
            }
        }
    }
}

fn append_reference(
    literal: &mut Cursor,
    expander: &mut Expander,
    value: &mut String,
) -> Result<(), Flaw> {
    let start = literal.offset;
    match read_reference(literal)? {
        Reference::Char(c) => value.push(c),
        Reference::Entity(name) => match expander.resolve(name, start, Within::AttributeValue)? {
            Resolved::Characters(characters) => value.push_str(characters),
            Resolved::Text(replacement) => {
                let entered =
                    expander.enter(&literal.text[start..literal.offset], start, &replacement)?;
                let outcome = append_normalised(replacement.cursor(), expander, value);
                expander.leave(entered, outcome)?;
            }
        },
    }
    Ok(())
}

/// The further step for every declared type but CDATA, applied to `values[start..]`.
pub(super) fn collapse_spaces(values: &mut String, start: usize) {
    let value = &values[start..];
    if value.starts_with(' ') || value.ends_with(' ') || value.contains("  ") {
        let collapsed =
            value.split(' ').filter(|token| !token.is_empty()).collect::<Vec<_>>().join(" ");
        values.replace_range(start.., &collapsed);
    }
}
