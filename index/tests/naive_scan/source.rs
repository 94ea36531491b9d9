//! Writes a generated document as XML and records where each character of its text stands, so
//! that the model needs no parser. Also writes a generated profile as TOML.

use crate::case::{AttributeTest, Class, Document, Element, Node, Profile, Selector};

/// A document as a file, and as a tree with its entities expanded and its comments left out.
pub struct Source {
    pub file: String,
    /// The file without its byte-order mark, which is what positions count.
    pub scalars: Vec<char>,
    pub characters: Vec<SourceCharacter>,
    /// The root is first.
    pub elements: Vec<SourceElement>,
}

pub struct SourceCharacter {
    pub value: char,
    /// What stands for it in the file: itself, or a whole reference.
    pub written: String,
    /// The 1-based position at which `written` begins.
    pub start: usize,
    pub parent: usize,
}

pub struct SourceElement {
    pub name: &'static str,
    pub attribute: Option<&'static str>,
    pub parent: Option<usize>,
    pub children: Vec<Child>,
}

/// An index into `Source::characters` or `Source::elements`.
#[derive(Clone, Copy)]
pub enum Child {
    Character(usize),
    Element(usize),
}

impl SourceCharacter {
    pub fn end(&self) -> usize {
        self.start + self.written.chars().count() - 1
    }
}

impl Source {
    pub fn write(document: &Document) -> Source {
        let line_end = if document.crlf { "\r\n" } else { "\n" };
        let mut writer = Writer { line_end, ..Writer::default() };
        writer.element(&document.root, None);

        let mut scalars = Vec::new();
        if !writer.entities.is_empty() {
            let declarations = writer.entities.iter().enumerate();
            let subset: String = declarations
                .map(|(number, value)| format!("<!ENTITY e{number} \"{value}\">{line_end}"))
                .collect();
            let root = qualified_name(&document.root);
            scalars.extend(format!("<!DOCTYPE {root} [{subset}]>").chars());
        }
        for character in &mut writer.characters {
            character.start += scalars.len();
        }
        scalars.extend(writer.output);
        let mark = document.byte_order_mark.then_some('\u{feff}');
        let file = mark.iter().chain(&scalars).collect();
        Source { file, scalars, characters: writer.characters, elements: writer.elements }
    }

    /// The elements around a character, innermost first.
    pub fn ancestors(&self, character: usize) -> impl Iterator<Item = usize> {
        let parent = self.characters[character].parent;
        std::iter::successors(Some(parent), |&element| self.elements[element].parent)
    }

    /// The 1-based line and column of a position.
    pub fn line_and_column(&self, position: usize) -> (usize, usize) {
        let lines = self.scalars[..position].split(|&scalar| scalar == '\n');
        lines.fold((0, 0), |(line, _), text| (line + 1, text.len()))
    }
}

#[derive(Default)]
struct Writer {
    line_end: &'static str,
    /// The root element, or the value of the entity that is being written.
    output: Vec<char>,
    entity_depth: usize,
    entities: Vec<String>,
    characters: Vec<SourceCharacter>,
    elements: Vec<SourceElement>,
}

impl Writer {
    fn markup(&mut self, markup: &str) {
        self.output.extend(markup.chars());
    }

    fn element(&mut self, element: &Element, parent: Option<usize>) {
        let id = self.elements.len();
        let Element { name, attribute, .. } = *element;
        self.elements.push(SourceElement { name, attribute, parent, children: Vec::new() });
        let name = qualified_name(element);
        self.markup(&format!("<{name}"));
        match parent {
            Some(parent) => self.elements[parent].children.push(Child::Element(id)),
            None => self.markup(" xmlns:n='urn:example'"),
        }
        if let Some(value) = attribute {
            self.markup(&format!("{}k='{value}'", self.line_end));
        }
        if element.children.is_empty() {
            return self.markup("/>");
        }
        self.markup(">");
        self.nodes(&element.children, id);
        self.markup(&format!("</{name}>"));
    }

    fn nodes(&mut self, nodes: &[Node], parent: usize) {
        for node in nodes {
            match node {
                Node::Text(text) => self.text(text, parent, escaped),
                Node::References(text) => self.text(text, parent, reference),
                Node::CData(text) => self.cdata(text, parent),
                Node::Comment => self.markup("<!-- a é 𐌰 -->"),
                Node::Instruction => self.markup("<?a b?>"),
                Node::Element(element) => self.element(element, Some(parent)),
                Node::Entity(content) => self.entity(content, parent),
                Node::Repeat(times, nodes) => (0..*times).for_each(|_| self.nodes(nodes, parent)),
            }
        }
    }

    fn text(&mut self, text: &str, parent: usize, spell: fn(char) -> String) {
        for value in text.chars() {
            let written = spell(value).replace('\n', self.line_end);
            let start = self.output.len() + 1;
            self.markup(&written);
            self.elements[parent].children.push(Child::Character(self.characters.len()));
            self.characters.push(SourceCharacter { value, written, start, parent });
        }
    }

    fn cdata(&mut self, text: &str, parent: usize) {
        self.markup("<![CDATA[");
        // An entity's value may hold no bare ampersand, even within CDATA.
        let spell = match self.entity_depth {
            0 => String::from,
            _ => |value: char| value.to_string().replace('&', "&#38;"),
        };
        self.text(text, parent, spell);
        self.markup("]]>");
    }

    fn entity(&mut self, content: &[Node], parent: usize) {
        let first_character = self.characters.len();
        let around = std::mem::take(&mut self.output);
        self.entity_depth += 1;
        self.nodes(content, parent);
        self.entity_depth -= 1;
        let value: String = std::mem::replace(&mut self.output, around).into_iter().collect();

        let number = self.entities.iter().position(|known| *known == value).unwrap_or_else(|| {
            self.entities.push(value);
            self.entities.len() - 1
        });
        let reference = format!("&e{number};");
        for character in &mut self.characters[first_character..] {
            character.start = self.output.len() + 1;
            character.written.clone_from(&reference);
        }
        self.markup(&reference);
    }
}

fn qualified_name(element: &Element) -> String {
    format!("{}{}", if element.prefixed { "n:" } else { "" }, element.name)
}

fn escaped(value: char) -> String {
    match value {
        '<' => "&lt;".to_owned(),
        '&' => "&amp;".to_owned(),
        _ => value.to_string(),
    }
}

fn reference(value: char) -> String {
    match value {
        // In an entity's value a numeric reference to these would turn into markup.
        '<' | '&' => escaped(value),
        _ if value.is_ascii() => format!("&#{};", u32::from(value)),
        _ => format!("&#x{:X};", u32::from(value)),
    }
}

pub fn profile_toml(profile: &Profile) -> String {
    let key = |class: Class| format!("{class:?}").to_lowercase();
    let list = |items: &[&str]| {
        items.iter().map(|item| format!("\"{item}\"")).collect::<Vec<_>>().join(", ")
    };
    let mut lines = vec![
        format!("default = \"{}\"", profile.default.map_or("auto".to_owned(), key)),
        format!("trim = [{}]", list(&profile.trim)),
        format!("letters = \"{}\"", profile.letters),
        format!("same = [{}]", list(&profile.same)),
        format!("usual_shapes = {}", profile.usual_shapes),
        format!("shapes = [{}]", list(&profile.shapes)),
        format!("drop = \"{}\"", profile.drop),
    ];
    for class in Class::ALL {
        let rules = profile.rules.iter().filter(|rule| rule.1 == class);
        let selectors: Vec<_> = rules.map(|rule| quoted_selector(rule.0)).collect();
        lines.push(format!("{} = [{}]", key(class), selectors.join(", ")));
    }
    lines.join("\n")
}

fn quoted_selector(selector: Selector) -> String {
    let parent = selector.parent.map_or(String::new(), |parent| format!("{parent}/"));
    let attribute = match selector.attribute {
        AttributeTest::None => String::new(),
        AttributeTest::Present => "[@k]".to_owned(),
        AttributeTest::Equals(value) => format!("[@k='{value}']"),
    };
    format!("\"{parent}{}{attribute}\"", selector.name)
}
