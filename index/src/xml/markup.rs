//! Markup that reads the same wherever it stands: comments, processing instructions, references
//! and the XML declaration.

use super::chars::{is_allowed, is_space};
use super::cursor::Cursor;
use super::fault::Flaw;

/// Passes a comment or a processing instruction, if one starts here.
pub(super) fn skip_comment_or_instruction(cursor: &mut Cursor) -> Result<bool, Flaw> {
    let start = cursor.offset;
    if cursor.eat("<!--") {
        cursor
            .through("--")
            .ok_or_else(|| Flaw::new(start, "this comment is never closed by `-->`"))?;
        if !cursor.eat(">") {
            return Err(Flaw::new(cursor.offset - 2, "`--` is not allowed inside a comment"));
        }
    } else if cursor.eat("<?") {
        if cursor.name("a name after `<?`")?.eq_ignore_ascii_case("xml") {
            return Err(Flaw::new(
                start,
                "`<?xml ...?>` is allowed only at the very start of a file, in lower case",
            ));
        }
        if !cursor.eat("?>") {
            cursor.expect_space()?;
            cursor
                .through("?>")
                .ok_or_else(|| Flaw::new(start, "this `<?` is never closed by `?>`"))?;
        }
    }
    Ok(cursor.offset > start)
}

pub(super) enum Reference<'t> {
    Char(char),
    Entity(&'t str),
}

/// Reads the reference whose `&` is at the cursor.
pub(super) fn read_reference<'t>(cursor: &mut Cursor<'t>) -> Result<Reference<'t>, Flaw> {
    let start = cursor.offset;
    cursor.expect("&")?;
    if !cursor.eat("#") {
        return match cursor.try_name() {
            Some(name) if cursor.eat(";") => Ok(Reference::Entity(name)),
            Some(name) => Err(Flaw::new(
                start,
                format!("`&{name}` lacks its `;` (for an ampersand, write `&amp;`)"),
            )),
            None => Err(Flaw::new(start, "an ampersand must be written `&amp;`")),
        };
    }
    let radix = if cursor.eat("x") { 16 } else { 10 };
    let digits = cursor.take_while(|c| c.is_digit(radix));
    if digits.is_empty() || !cursor.eat(";") {
        return Err(Flaw::new(start, "a character reference must look like `&#233;` or `&#xE9;`"));
    }
    let code = u32::from_str_radix(digits, radix).ok();
    code.and_then(char::from_u32).filter(|&c| is_allowed(c)).map(Reference::Char).ok_or_else(|| {
        Flaw::new(
            start,
            format!("`{}` is not a character that XML allows", &cursor.text[start..cursor.offset]),
        )
    })
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FileKind {
    Document,
    /// A DTD or an entity, whose declaration has slightly different rules.
    External,
}

#[derive(Default)]
pub(super) struct XmlDeclaration {
    pub standalone: bool,
    /// Set where white space precedes the declaration.
    pub misplaced: Option<Flaw>,
}

/// Reads the declaration at the start of a file, if there is one.
pub(super) fn read_xml_declaration(
    cursor: &mut Cursor,
    kind: FileKind,
) -> Result<XmlDeclaration, Flaw> {
    let mut ahead = *cursor;
    let misplaced = ahead.skip_space();
    let start = ahead.offset;
    if !(ahead.eat("<?xml") && ahead.peek().is_some_and(is_space)) {
        return Ok(XmlDeclaration::default());
    }
    *cursor = ahead;

    let version = pseudo_attribute(cursor, "version", "`1.0`", is_version)?;
    if version.is_none() && kind == FileKind::Document {
        return Err(Flaw::new(start, "the XML declaration must begin with `version=\"1.0\"`"));
    }
    let encoding =
        pseudo_attribute(cursor, "encoding", "a name such as `UTF-8`", is_encoding_name)?;
    if encoding.is_none() && kind == FileKind::External {
        return Err(Flaw::new(
            start,
            "the XML declaration of a DTD or entity file must name its encoding",
        ));
    }
    let standalone = kind == FileKind::Document
        && pseudo_attribute(cursor, "standalone", "`yes` or `no`", |value| {
            matches!(value, "yes" | "no")
        })? == Some("yes");
    cursor.skip_space();
    cursor.expect("?>")?;
    let misplaced = misplaced.then(|| {
        Flaw::new(start, "blank lines or spaces before the XML declaration are not allowed")
    });
    Ok(XmlDeclaration { standalone, misplaced })
}

fn pseudo_attribute<'t>(
    cursor: &mut Cursor<'t>,
    name: &str,
    allowed: &str,
    is_valid: fn(&str) -> bool,
) -> Result<Option<&'t str>, Flaw> {
    let mut ahead = *cursor;
    if !(ahead.skip_space() && ahead.eat(name)) {
        return Ok(None);
    }
    ahead.skip_space();
    ahead.expect("=")?;
    ahead.skip_space();
    let value = ahead.quoted("a value")?;
    if !is_valid(value.rest()) {
        return Err(value.flaw(format!("`{name}` must be {allowed}")));
    }
    *cursor = ahead;
    Ok(Some(value.rest()))
}

fn is_version(value: &str) -> bool {
    value
        .strip_prefix("1.")
        .is_some_and(|minor| !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit()))
}

pub(super) fn is_encoding_name(value: &str) -> bool {
    value.starts_with(|c: char| c.is_ascii_alphabetic())
        && value.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '.' | '_' | '-'))
}
