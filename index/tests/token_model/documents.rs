//! Random TEI documents, whose tokens are noted down while the XML is written.

use std::collections::BTreeMap;

use fastrand::Rng;

/// The commonest come first. Some differ only in case or accent.
pub const WORDS: &[&str] = &["a", "b", "ab", "A", "ba", "é", "e", "Éb", "c", "abc", "rare", "odd"];
pub const HAN: &[&str] = &["山", "川"];
pub const MARKS: &[&str] = &[",", ".", "?", "&"];
pub const LEMMAS: &[&str] = &["x", "y", "a", "x y", "é", "z"];
pub const PARTS_OF_SPEECH: &[&str] = &["N", "V", "NP", "n"];
pub const NUMBERS: &[&str] = &["Sing", "Plur"];
pub const CASES: &[&str] = &["Nom", "Acc"];
pub const TYPES: &[&str] = &["one", "two"];

/// Earlier items are likelier, so that a long text has common values and rare ones.
pub fn skewed<T: Copy>(random: &mut Rng, items: &[T]) -> T {
    items[(random.f64().powi(3) * items.len() as f64) as usize]
}

pub fn any<T: Copy>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())]
}

pub struct Document {
    pub xml: String,
    /// In the order of the source.
    pub tokens: Vec<Token>,
    pub elements: Vec<Element>,
}

type Attributes = BTreeMap<&'static str, String>;

pub struct Token {
    attributes: Attributes,
    /// The source positions of its first and last character.
    pub start: usize,
    pub end: usize,
    /// The innermost note around it, or the root.
    pub flow: usize,
    /// Within its flow, this changes at each edge of a hard element.
    pub context: usize,
    /// Outermost first.
    pub ancestors: Vec<usize>,
}

impl Token {
    pub fn attribute(&self, name: &str) -> &str {
        self.attributes.get(name).map_or("", String::as_str)
    }
}

pub struct Element {
    pub name: &'static str,
    /// Its attribute `type`, or nothing.
    pub kind: &'static str,
    /// As for a token. A note is its own flow.
    pub flow: usize,
}

/// Every document starts with one element and attribute of each name, so no query is refused.
pub fn document(random: &mut Rng, is_marked: bool, divisions: usize) -> Document {
    let mut writer = Writer {
        random,
        is_marked,
        document: Document { xml: String::new(), tokens: Vec::new(), elements: Vec::new() },
        written: 0,
        open: Vec::new(),
        flows: vec![(0, 0)],
    };
    writer.element("TEI", "", |writer| {
        writer.element("teiHeader", "", Writer::header);
        writer.element("text", "", |writer| {
            writer.one_of_each(&["div", "p", "s", "seg", "note"]);
            (0..divisions).for_each(|_| writer.division(0));
        });
    });
    writer.document
}

struct Writer<'r> {
    random: &'r mut Rng,
    is_marked: bool,
    document: Document,
    /// In characters.
    written: usize,
    open: Vec<usize>,
    /// Each open flow, with its present context.
    flows: Vec<(usize, usize)>,
}

impl Writer<'_> {
    fn write(&mut self, text: &str) {
        self.document.xml.push_str(text);
        self.written += text.chars().count();
    }

    fn element(&mut self, name: &'static str, kind: &'static str, content: impl FnOnce(&mut Self)) {
        let number = self.document.elements.len();
        if name == "note" {
            self.flows.push((number, 0));
        }
        let depth = self.flows.len() - 1;
        let is_hard = matches!(name, "teiHeader" | "text" | "div" | "p");
        self.document.elements.push(Element { name, kind, flow: self.flows[depth].0 });
        self.open.push(number);
        self.flows[depth].1 += usize::from(is_hard);
        match kind {
            "" => self.write(&format!("<{name}>")),
            _ => self.write(&format!("<{name} type='{kind}'>")),
        }
        content(self);
        self.write(&format!("</{name}>"));
        self.flows[depth].1 += usize::from(is_hard);
        self.open.pop();
        if name == "note" {
            self.flows.pop();
        }
    }

    fn region(&mut self, name: &'static str, content: impl FnOnce(&mut Self)) {
        let kind = any(self.random, &["", TYPES[0], TYPES[1]]);
        self.element(name, kind, content);
    }

    fn one_of_each(&mut self, names: &[&'static str]) {
        match names {
            [name, inner @ ..] => self.element(name, TYPES[0], |writer| writer.one_of_each(inner)),
            [] if self.is_marked => {
                let (tag, attributes) = self.annotation(1.0);
                self.marked("w", &tag, attributes, WORDS[0]);
            }
            [] => self.unmarked_word(),
        }
    }

    fn header(&mut self) {
        if self.is_marked && self.random.bool() {
            self.write("<p>a b</p>");
        } else {
            self.paragraph(2);
        }
    }

    fn division(&mut self, depth: usize) {
        self.region("div", |writer| {
            for _ in 0..writer.random.usize(1..=3) {
                match writer.random.usize(..10) {
                    0 if depth == 0 => writer.division(1),
                    1 => writer.running_text(1),
                    _ => writer.paragraph(0),
                }
            }
        });
    }

    fn paragraph(&mut self, depth: usize) {
        self.region("p", |writer| {
            for _ in 0..writer.random.usize(..=3) {
                match writer.random.usize(..5) {
                    0 => writer.running_text(depth),
                    _ => writer.region("s", |writer| writer.running_text(depth)),
                }
            }
        });
    }

    fn running_text(&mut self, depth: usize) {
        for _ in 0..self.random.usize(..=6) {
            match self.random.usize(..40) {
                0 | 1 if depth < 2 => self.region("note", |writer| writer.running_text(depth + 1)),
                2 if depth < 1 => self.region("note", |writer| {
                    writer.paragraph(2);
                    writer.paragraph(2);
                }),
                3..=5 if depth < 2 => self.region("seg", |writer| writer.running_text(depth + 1)),
                6 if depth < 2 => self.region("s", |writer| writer.running_text(depth + 1)),
                7 if depth < 1 => self.paragraph(2),
                8 => self.write("<lb/>"),
                _ if self.is_marked => self.marked_token(),
                _ => self.unmarked_word(),
            }
        }
    }

    fn unmarked_word(&mut self) {
        let is_han = self.random.usize(..8) == 0;
        for _ in 0..if is_han { self.random.usize(1..=3) } else { 1 } {
            let word = skewed(self.random, if is_han { HAN } else { WORDS });
            let (start, end) = self.spell(word);
            self.note_token(Attributes::new(), word, start, end);
        }
        let separator = skewed(self.random, &[" ", ", ", "\n", " — "]);
        self.write(separator);
    }

    fn marked_token(&mut self) {
        match self.random.usize(..24) {
            0..=3 => {
                let mark = skewed(self.random, MARKS);
                self.marked("pc", " pos='P'", Attributes::from([("pos", "P".into())]), mark);
            }
            4 => self.contraction(),
            5 => self.compound(),
            6 => self.write(" unmarked "),
            _ => {
                let ((tag, attributes), word) = (self.annotation(0.8), skewed(self.random, WORDS));
                self.marked("w", &tag, attributes, word);
            }
        }
        let separator = any(self.random, &[" ", "", "\n"]);
        self.write(separator);
    }

    fn marked(&mut self, name: &str, tag: &str, attributes: Attributes, word: &str) {
        self.write(&format!("<{name}{tag}>"));
        let (start, end) = self.spell(word);
        self.write(&format!("</{name}>"));
        self.note_token(attributes, word, start, end);
    }

    /// One written word that is two tokens.
    fn contraction(&mut self) {
        let written = skewed(self.random, WORDS);
        self.write("<w>");
        let (start, end) = self.spell(written);
        for _ in 0..2 {
            let (mut tag, attributes) = self.annotation(0.8);
            let norm = self.random.bool().then(|| skewed(self.random, WORDS));
            tag.extend(norm.map(|norm| format!(" norm='{norm}'")));
            self.write(&format!("<w{tag}/>"));
            self.note_token(attributes, norm.unwrap_or(written), start, end);
        }
        self.write("</w>");
    }

    /// Two written words that are one token.
    fn compound(&mut self) {
        let (tag, attributes) = self.annotation(0.8);
        self.write(&format!("<w{tag}><w pos='V'>"));
        let (start, _) = self.spell("a");
        self.write("</w><w lemma='z'>");
        let (_, end) = self.spell("b");
        self.write("</w></w>");
        self.note_token(attributes, "ab", start, end);
    }

    /// Attributes as they are written and as they are read. Each is there with this chance.
    fn annotation(&mut self, chance: f64) -> (String, Attributes) {
        let mut attributes = Attributes::new();
        let choices =
            [("lemma", LEMMAS), ("pos", PARTS_OF_SPEECH), ("Number", NUMBERS), ("Case", CASES)];
        for (name, values) in choices {
            if self.random.f64() < chance {
                attributes.insert(name, skewed(self.random, values).to_owned());
            }
        }
        // No two tokens of a document share this one.
        attributes.insert("id", format!("t{}", self.document.tokens.len()));

        let (mut tag, mut features) = (String::new(), Vec::new());
        for (&name, value) in &attributes {
            match name {
                "Number" | "Case" => features.push(format!("{name}={value}")),
                _ => tag.push_str(&format!(" {name}='{value}'")),
            }
        }
        if !features.is_empty() {
            tag.push_str(&format!(" msd='{}'", features.join("|")));
        }
        (tag, attributes)
    }

    /// Writes a word, at times with a tag or a reference in it, and gives its source positions.
    fn spell(&mut self, word: &str) -> (usize, usize) {
        let mut span = None;
        for letter in word.chars() {
            let way = self.random.usize(..16);
            let (before, after) = if way == 0 { ("<hi>", "</hi>") } else { ("", "") };
            self.write(before);
            let start = span.map_or(self.written + 1, |(start, _)| start);
            if way == 1 || letter == '&' {
                self.write(&format!("&#{};", u32::from(letter)));
            } else {
                self.write(&letter.to_string());
            }
            span = Some((start, self.written));
            self.write(after);
        }
        span.expect("no word is empty")
    }

    fn note_token(&mut self, mut attributes: Attributes, word: &str, start: usize, end: usize) {
        attributes.insert("word", word.to_owned());
        let ((flow, context), ancestors) = (self.flows[self.flows.len() - 1], self.open.clone());
        self.document.tokens.push(Token { attributes, start, end, flow, context, ancestors });
    }
}
