//! Writes items as XML.

use std::borrow::Cow;
use std::io::{self, Write};

use quick_xml::escape::partial_escape;
use tequyla_index::stop;
use tequyla_index::{Event, Reader};

use super::prefixes::{Name, TagNames};
use super::{Item, number_to_text};
use crate::{Error, Result};

enum Markup<'a, 'i> {
    Start(&'a Item<'i>),
    Text(&'a str),
    End(&'a Item<'i>),
}

/// Strings and numbers are written bare, and an attribute as it stands in a tag.
pub(crate) fn write_item<'i>(
    item: &Item<'i>,
    reader: &mut Reader<'i>,
    indent: bool,
    out: &mut dyn Write,
) -> Result<()> {
    let written = match item {
        Item::Run(run) => return write_item(&run.text, reader, indent, out),
        Item::Text(text) | Item::Words(text) => out.write_all(text.as_bytes()),
        Item::Number(number) => out.write_all(number_to_text(*number).as_bytes()),
        _ if let (Some((name, _)), Some(value)) = (item.name(), item.attribute_value()) => {
            write!(out, "{name}=\"{}\"", escape_attribute(value))
        }
        _ => {
            let has_text = if indent { elements_with_text(item, reader)? } else { Vec::new() };
            let mut writer = Writer {
                out,
                has_text: has_text.into_iter(),
                open: Vec::new(),
                prefixes: Vec::new(),
                in_tag: false,
            };
            return walk(item, reader, &mut |markup| writer.write(markup).map_err(Error::Output));
        }
    };
    written.map_err(Error::Output)
}

fn walk<'i>(
    item: &Item<'i>,
    reader: &mut Reader<'i>,
    visit: &mut dyn FnMut(Markup<'_, 'i>) -> Result<()>,
) -> Result<()> {
    let content = match item.original() {
        Item::Element(element) => {
            return reader.walk(element, |event| match event {
                Event::Start(element) => visit(Markup::Start(&Item::Element(element))),
                Event::End(element) => visit(Markup::End(&Item::Element(element))),
                Event::Text(text) => visit(Markup::Text(text)),
                _ => Ok(()),
            });
        }
        Item::Text(text) | Item::Words(text) => return visit(Markup::Text(&legal(text))),
        Item::Number(number) => return visit(Markup::Text(&number_to_text(*number))),
        Item::New(new) => &new.content,
        _ => &item.children(reader)?,
    };
    visit(Markup::Start(item))?;
    content.iter().try_for_each(|part| walk(part, reader, visit))?;
    visit(Markup::End(item))
}

/// For each element in order, whether indenting within it would change its text.
fn elements_with_text<'i>(item: &Item<'i>, reader: &mut Reader<'i>) -> Result<Vec<bool>> {
    let (mut has_text, mut open) = (Vec::new(), Vec::new());
    walk(item, reader, &mut |markup| {
        match markup {
            Markup::Start(_) => {
                open.push(has_text.len());
                has_text.push(false);
            }
            Markup::Text(text) => {
                open.last().into_iter().for_each(|&at| has_text[at] |= !text.trim().is_empty())
            }
            Markup::End(_) => drop(open.pop()),
        }
        Ok(())
    })?;
    Ok(has_text)
}

struct Writer<'o> {
    out: &'o mut dyn Write,
    /// Empty unless indenting.
    has_text: std::vec::IntoIter<bool>,
    open: Vec<Open>,
    /// The declarations in force, innermost last.
    prefixes: Vec<(String, String)>,
    /// A start tag still lacks its `>`.
    in_tag: bool,
}

struct Open {
    indents: bool,
    outer_prefixes: usize,
}

impl Writer<'_> {
    fn write(&mut self, markup: Markup) -> io::Result<()> {
        stop::step();
        let indents = self.open.last().map(|open| open.indents);
        match markup {
            Markup::Text(text) if text.is_empty() || indents == Some(true) => Ok(()),
            Markup::Text(text) => {
                self.close_tag()?;
                self.out.write_all(partial_escape(text).replace('\r', "&#13;").as_bytes())
            }
            Markup::Start(element) => {
                self.close_tag()?;
                self.new_line(indents == Some(true))?;
                let indents = self.has_text.next() == Some(false) && indents != Some(false);
                self.open.push(Open { indents, outer_prefixes: self.prefixes.len() });
                self.start_tag(element)
            }
            Markup::End(element) => {
                self.prefixes.truncate(self.open.pop().map_or(0, |open| open.outer_prefixes));
                if std::mem::take(&mut self.in_tag) {
                    return self.out.write_all(b"/>");
                }
                self.new_line(indents == Some(true))?;
                write!(self.out, "</{}>", name_of(element))
            }
        }
    }

    fn close_tag(&mut self) -> io::Result<()> {
        self.out.write_all(if std::mem::take(&mut self.in_tag) { b">" } else { b"" })
    }

    fn new_line(&mut self, wanted: bool) -> io::Result<()> {
        if wanted { write!(self.out, "\n{:1$}", "", 2 * self.open.len()) } else { Ok(()) }
    }

    fn start_tag(&mut self, element: &Item) -> io::Result<()> {
        let (name, attributes) = (name_of(element), element.attributes());
        write!(self.out, "<{name}")?;
        self.declare(&name.prefix, &name.namespace)?;
        let mut names = TagNames::new(&name);
        for attribute in &attributes {
            let (name, namespace) = attribute.name().unwrap_or_default();
            let name = names.attribute(name, namespace);
            if !name.prefix.is_empty() {
                self.declare(&name.prefix, &name.namespace)?;
            }
            write!(
                self.out,
                " {name}=\"{}\"",
                escape_attribute(attribute.attribute_value().unwrap_or_default())
            )?;
        }
        self.in_tag = true;
        Ok(())
    }

    /// Writes a namespace declaration, unless it is in force already.
    fn declare(&mut self, prefix: &str, namespace: &str) -> io::Result<()> {
        let now = self
            .prefixes
            .iter()
            .rfind(|(known, _)| known == prefix)
            .map_or("", |(_, namespace)| namespace);
        if now == namespace || prefix == "xml" {
            return Ok(());
        }
        self.prefixes.push((prefix.to_owned(), namespace.to_owned()));
        let colon = if prefix.is_empty() { "" } else { ":" };
        write!(self.out, " xmlns{colon}{prefix}=\"{}\"", escape_attribute(namespace))
    }
}

fn name_of<'a>(element: &'a Item) -> Name<'a> {
    let (name, namespace) = element.name().unwrap_or_default();
    Name::new(name, namespace)
}

pub(crate) fn is_xml_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// A string of a query, or a file's name, may hold characters that XML cannot.
fn legal(text: &str) -> Cow<'_, str> {
    if text.chars().all(is_xml_char) {
        text.into()
    } else {
        text.replace(|c| !is_xml_char(c), "\u{FFFD}").into()
    }
}

/// A parser would read tabs and line ends as spaces.
fn escape_attribute(value: &str) -> String {
    let escaped = partial_escape(legal(value)).replace('"', "&quot;");
    escaped.replace('\t', "&#9;").replace('\n', "&#10;").replace('\r', "&#13;")
}
