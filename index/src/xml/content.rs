//! Reads the root element, and the entities that it refers to.

use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::Event;

use super::attribute_text::chosen_literal;
use super::builder::Builder;
use super::cursor::Cursor;
use super::dtd::model::Declarations;
use super::expander::{Expander, Resolved, Within};
use super::fault::Flaw;
use super::limits::MAX_ELEMENT_DEPTH;
use super::markup::{Reference, read_reference, skip_comment_or_instruction};
use super::member::is_corpus;
use super::names::Spelling;
use super::positions::Locator;
use super::start_tag::StartTagReader;
use super::tree::{Tree, local_name, widen};
use super::written::{self, Written};

const CDATA_START: &str = "<![CDATA[";
const CDATA_END: &str = "]]>";

/// Reads from the root's `<` to just after its end tag.
pub(super) fn read_root(
    cursor: &mut Cursor,
    declarations: Option<&Declarations>,
    expander: &mut Expander,
) -> Result<Tree, Flaw> {
    let (builder, tags) = (Builder::new(cursor.text), StartTagReader::new(declarations));
    let validated_by = declarations.filter(|_| expander.is_validating);
    let mut reader = ContentReader { builder, tags, expander, validated_by, open: Vec::new() };
    cursor.offset = reader.read(*cursor)?;
    Ok(Tree { names: reader.tags.names.finish(), ..reader.builder.tree })
}

struct OpenElement {
    spelling: Spelling,
    /// In the document or the entity that holds both its tags.
    offset: usize,
    outer_scope: usize,
}

struct ContentReader<'a, 'f> {
    builder: Builder<'a>,
    tags: StartTagReader<'a>,
    expander: &'a mut Expander<'f>,
    validated_by: Option<&'a Declarations>,
    open: Vec<OpenElement>,
}

impl ContentReader<'_, '_> {
    /// Reads the root element or all of an entity, and returns the offset reached.
    fn read(&mut self, mut cursor: Cursor) -> Result<usize, Flaw> {
        // quick-xml would drop a leading U+FEFF, but here it is text.
        let leading = cursor.take_while(|c| c == '\u{FEFF}');
        self.builder.push_text(leading, cursor.offset)?;

        let text = cursor.text;
        let mut tokens = Reader::from_str(cursor.rest());
        tokens.config_mut().check_end_names = false;
        tokens.config_mut().allow_unmatched_ends = true;
        let outer_depth = self.open.len();
        let mut start = cursor.offset;
        loop {
            let Ok(event) = tokens.read_event() else {
                return Err(self.diagnose(Cursor::new(text, start)));
            };
            let end = text.len() - tokens.get_ref().len();
            let mut token = Cursor::new(&text[..end], start);
            match event {
                Event::Text(_) => self.text(token)?,
                Event::Start(_) | Event::Empty(_) => self.start_tag(token)?,
                Event::End(tag) => self.end_tag(&tag, token, outer_depth)?,
                Event::GeneralRef(_) => self.reference(token)?,
                Event::CData(data) => {
                    self.validate(Written::Cdata(&data), start);
                    self.builder.push_text(&data, start + CDATA_START.len())?
                }
                Event::Comment(_) | Event::PI(_) | Event::Decl(_) => {
                    self.validate(Written::CommentOrInstruction, start);
                    self.expander.pass_comment_or_instruction(&mut token)?;
                }
                Event::DocType(_) => return Err(self.diagnose(token)),
                Event::Eof => return self.check_all_closed(text, outer_depth).map(|()| end),
            }
            if self.open.is_empty() {
                return Ok(end);
            }
            start = end;
        }
    }

    #[inline]
    fn validate(&mut self, piece: Written, offset: usize) {
        if let (Some(dtd), Some(parent)) = (self.validated_by, self.open.last()) {
            let element = self.tags.names.written(parent.spelling);
            written::validate(piece, element, dtd, self.expander, offset);
        }
    }

    fn text(&mut self, token: Cursor) -> Result<(), Flaw> {
        let text = token.rest();
        if let Some(at) =
            memchr::memchr_iter(b'>', text.as_bytes()).find(|&at| text[..at].ends_with("]]"))
        {
            return Err(Flaw::new(token.offset + at - 2, "`]]>` in text must be written `]]&gt;`"));
        }
        self.validate(Written::Text(text), token.offset);
        self.builder.push_text(text, token.offset)
    }

    fn start_tag(&mut self, token: Cursor) -> Result<(), Flaw> {
        if self.open.len() == MAX_ELEMENT_DEPTH {
            return Err(token.flaw(format!(
                "elements are nested deeper than the limit of {MAX_ELEMENT_DEPTH}"
            )));
        }
        let outer_scope = self.tags.names.scope();
        let tag = self.tags.read(token, self.expander, &mut self.builder.tree)?;
        self.builder.open_element(&tag, token.offset);
        if let Some(choose) = self.expander.choose_text {
            let Tree { attributes, values, .. } = &self.builder.tree;
            let own = &attributes[widen(&tag.attributes)];
            if let Some(literal) = chosen_literal(token, own, values, choose)? {
                self.value_as_text(literal)?;
            }
        }
        if tag.is_empty {
            self.close_element(outer_scope, token.text.len());
        } else {
            self.open.push(OpenElement {
                spelling: tag.spelling,
                offset: token.offset,
                outer_scope,
            });
        }
        Ok(())
    }

    fn value_as_text(&mut self, mut literal: Cursor) -> Result<(), Flaw> {
        loop {
            let start = literal.offset;
            self.builder.push_text(literal.take_while(|c| c != '&'), start)?;
            if literal.at_end() {
                return Ok(());
            }
            let start = literal.offset;
            read_reference(&mut literal)?;
            self.reference(Cursor::new(&literal.text[..literal.offset], start))?;
        }
    }

    fn end_tag(&mut self, name: &str, token: Cursor, outer_depth: usize) -> Result<(), Flaw> {
        let open = if self.open.len() > outer_depth { self.open.pop() } else { None };
        if let Some(open) = &open
            && self.tags.names.written(open.spelling) == name
        {
            self.close_element(open.outer_scope, token.text.len());
            return Ok(());
        }
        check_end_tag_syntax(token)?;
        Err(token.flaw(match open {
            Some(open) => format!("`</{name}>` closes {}", self.describe(&open, token.text)),
            None => format!("`</{name}>` has no start tag in the same entity"),
        }))
    }

    fn close_element(&mut self, outer_scope: usize, offset: usize) {
        self.builder.close_element(offset);
        self.tags.names.restore_scope(outer_scope);
    }

    fn reference(&mut self, mut token: Cursor) -> Result<(), Flaw> {
        let span = token.offset..token.text.len();
        let reference = read_reference(&mut token)?;
        let level = self.builder.begin_reference(span.clone());
        match reference {
            Reference::Char(c) => {
                self.validate(Written::CharacterReference(c), span.start);
                self.builder.push_text(c.encode_utf8(&mut [0; 4]), span.start)?
            }
            Reference::Entity(name) => {
                self.validate(Written::EntityReference, span.start);
                self.expand(name, token.text, span)?
            }
        }
        self.builder.end_reference(level);
        Ok(())
    }

    fn expand(&mut self, name: &str, text: &str, span: Range<usize>) -> Result<(), Flaw> {
        let offset = span.start;
        let replacement = match self.expander.resolve(name, offset, Within::Content)? {
            Resolved::Characters(characters) => return self.builder.push_text(characters, offset),
            Resolved::Text(replacement) => replacement,
        };
        if replacement.file.is_some() && self.is_in_corpus() && self.expander.set_apart(name) {
            return Ok(());
        }
        let entered = self.expander.enter(&text[span], offset, &replacement)?;
        let outer = self.builder.enter_entity(&replacement);
        let outcome = self.read(replacement.cursor()).map(drop);
        self.builder.leave_entity(outer);
        self.expander.leave(entered, outcome)
    }

    fn is_in_corpus(&self) -> bool {
        let parent = self.open.last().map(|open| self.tags.names.written(open.spelling));
        parent.is_some_and(|name| is_corpus(local_name(name)))
    }

    fn check_all_closed(&self, text: &str, outer_depth: usize) -> Result<(), Flaw> {
        match self.open[outer_depth..].last() {
            Some(open) => Err(Flaw::new(
                text.len(),
                format!("{}, is never closed", self.describe(open, text)),
            )),
            None => Ok(()),
        }
    }

    fn describe(&self, open: &OpenElement, text: &str) -> String {
        let line = Locator::new(text).line(open.offset);
        format!("`<{}>`, opened at line {line}", self.tags.names.written(open.spelling))
    }

    /// quick-xml says only that a token has no end; reading it by the grammar finds the cause.
    fn diagnose(&mut self, token: Cursor) -> Flaw {
        let mut cursor = token;
        let cause = if token.at("&") {
            read_reference(&mut cursor).err()
        } else if token.at("<!--") || token.at("<?") {
            skip_comment_or_instruction(&mut cursor).err()
        } else if token.at(CDATA_START) {
            Some(token.flaw(format!("this CDATA section is never closed by `{CDATA_END}`")))
        } else if token.at("<!") {
            Some(token.flaw("inside an element, `<!` can only begin `<!--` or `<![CDATA[`"))
        } else if token.at("</") {
            check_end_tag_syntax(token).err()
        } else if token.at("<") {
            self.tags.read(token, self.expander, &mut self.builder.tree).err()
        } else {
            None
        };
        cause.unwrap_or_else(|| token.flaw("this markup is never closed"))
    }
}

fn check_end_tag_syntax(mut cursor: Cursor) -> Result<(), Flaw> {
    cursor.expect("</")?;
    cursor.name("a name after `</`")?;
    cursor.skip_space();
    cursor.expect(">")
}
