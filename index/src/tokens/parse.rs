//! Reads a token query.
//!
//! ```text
//! query      either (`::` constraint | `within` region | `!`? `containing` either)*
//! either     sequence (`|` sequence)*
//! sequence   ((label `:` | `@`)? (token | tag | `(` either `)`) repetition?)+
//! token      `[` condition? `]` | value
//! ```

use super::scanner::Scanner;
use super::syntax::{
    Compared, Comparison, Condition, Flags, Gap, HasValue, Labelled, Logic, MAX_LABELS,
    MAX_REGIONS, Node, Query, Region,
};
use super::value::Value;
use crate::segment::WORD;
use crate::{Error, Result};

const MAX_DEPTH: usize = 50;
const TARGET: &str = "target";
const KEYWORDS: [&str; 2] = ["within", "containing"];
/// Words of CQP that this language lacks, each with what does its work.
const LACKING: [(&str, &str); 2] = [
    ("cut", "give the search a limit instead"),
    ("expand", "for whole sentences, begin the query with `<s/> containing`"),
];

struct Parser<'t> {
    scanner: Scanner<'t>,
    query: Query,
    depth: usize,
}

pub(crate) fn parse(text: &str) -> Result<Query> {
    let scanner = Scanner { text, at: 0 };
    let mut parser = Parser { scanner, query: Query::default(), depth: 0 };
    parser.query()?;
    Ok(parser.query)
}

/// The query for a plain pattern whose words are lemmas. A token with no lemma has its word for one,
/// since many editions give a lemma only where it differs.
pub(crate) fn lemmas_as_query(text: &str, has_wildcards: bool, flags: &str) -> Result<String> {
    let expression = |c: char| match c {
        '?' if has_wildcards => ".".to_owned(),
        '*' if has_wildcards => ".*".to_owned(),
        '"' => "\"\"".to_owned(),
        _ => regex_syntax::escape(&c.to_string()),
    };
    let token = |word: &str| {
        let value = format!("\"{}\"{flags}", String::from_iter(word.chars().map(expression)));
        format!("[lemma={value} | (lemma=\"\" & word={value})]")
    };
    let query = Vec::from_iter(text.split_whitespace().map(token)).join(" ");
    if query.is_empty() {
        Err(Error::Pattern("the pattern has no lemma".to_owned()))
    } else {
        Ok(query)
    }
}

/// The query for one token with this very value. It is not parsed, so the attribute may have any name.
pub(crate) fn value_as_query(attribute: &str, value: &str) -> Result<Query> {
    let written = format!("[{attribute}=\"{}\"%l]", value.replace('"', "\"\""));
    let value = Value::new(value, Flags { literal: true, ..Flags::default() });
    let test = HasValue { attribute: attribute.to_owned(), value: value.map_err(Error::Pattern)? };
    let conditions = vec![Condition { logic: Logic::Is(test), written }];
    Ok(Query { sequence: Node::Token(0), conditions, ..Query::default() })
}

impl Parser<'_> {
    fn query(&mut self) -> Result<()> {
        self.query.sequence = self.either()?;
        // A region that stands alone may be longer than a context.
        self.query.within.extend(self.query.sequence.whole_region());
        if self.query.sequence.extent().most == 0 {
            return Err(self.scanner.fault("it asks for no token; `<s/>` is a whole region"));
        }
        loop {
            if self.query.constraint.is_none() && self.scanner.takes("::") {
                self.query.constraint = Some(self.logic(Self::comparison)?);
            } else if self.scanner.takes_word("within") {
                let region = self.within()?;
                self.query.within.push(region);
            } else if self.scanner.rest().starts_with('!')
                || self.scanner.next_name() == "containing"
            {
                self.containing()?;
            } else {
                break;
            }
        }
        self.scanner.takes(";");
        if self.scanner.rest().is_empty() {
            Ok(())
        } else {
            Err(self.scanner.expected("a token or the end"))
        }
    }

    fn within(&mut self) -> Result<usize> {
        if self.scanner.takes("<") {
            let region = self.region()?;
            self.scanner.takes("/");
            return self.scanner.expect(">").map(|()| region);
        } else if self.scanner.rest().starts_with(|c: char| c.is_ascii_digit()) {
            return Err(self.scanner.fault(
                "`within` takes an element; for a distance, write `[]{0,5}` between two tokens",
            ));
        }
        let element = self.scanner.local_name("the name of an element")?.to_owned();
        self.add_region(Region { element, conditions: Vec::new() })
    }

    fn containing(&mut self) -> Result<()> {
        let (is_wanted, labels) = (!self.scanner.takes("!"), self.query.labels.len());
        if !self.scanner.takes_word("containing") {
            return Err(self.scanner.expected("`containing`"));
        }
        let node = self.either()?;
        if self.query.labels.len() > labels {
            return Err(self.scanner.fault("a label cannot stand after `containing`"));
        }
        self.query.containing.push((node, is_wanted));
        Ok(())
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.scanner.fault(&format!("it is nested more than {MAX_DEPTH} deep")));
        }
        read(self).inspect(|_| self.depth -= 1)
    }

    /// One or more, with a sign between each two.
    fn list<T>(
        &mut self,
        sign: &str,
        read: impl Fn(&mut Self) -> Result<T>,
        join: fn(Vec<T>) -> T,
    ) -> Result<T> {
        let mut all = vec![read(self)?];
        while self.scanner.takes(sign) {
            all.push(read(self)?);
        }
        Ok(if all.len() == 1 { all.remove(0) } else { join(all) })
    }

    fn either(&mut self) -> Result<Node> {
        self.list("|", Self::sequence, Node::Either)
    }

    fn sequence(&mut self) -> Result<Node> {
        let mut nodes = vec![self.item()?];
        loop {
            let name = self.scanner.next_name();
            let is_name = !name.is_empty() && !KEYWORDS.contains(&name);
            if !is_name && !self.scanner.rest().starts_with(['[', '"', '\'', '(', '<', '@']) {
                return Ok(Node::Sequence(nodes));
            }
            let item = self.item()?;
            self.append(item, &mut nodes)?;
        }
    }

    /// An end tag closes the last start tag of its name, if the sequence has one.
    fn append(&self, node: Node, nodes: &mut Vec<Node>) -> Result<()> {
        let name = |region: usize| &self.query.regions[region].element;
        let opened = |(place, earlier): (usize, &Node)| match (earlier, &node) {
            (&Node::Gap(Gap::Opens, opens), &Node::Gap(Gap::Closes, closes)) => {
                (name(opens) == name(closes)).then_some((place, opens))
            }
            _ => None,
        };
        match nodes.iter().enumerate().rev().find_map(opened) {
            Some((place, region)) => {
                let content = Node::Sequence(nodes.split_off(place + 1));
                if content.encloses(region) {
                    let cause =
                        format!("of nested `{}` only the outermost is a region", name(region));
                    return Err(self.scanner.fault(&cause));
                }
                nodes[place] = Node::Enclosed(region, Box::new(content));
            }
            None => nodes.push(node),
        }
        Ok(())
    }

    fn item(&mut self) -> Result<Node> {
        let labels = self.labels()?;
        let mut node = if self.scanner.takes("(") {
            let group = self.nested(Self::either)?;
            self.scanner.expect(")").map(|()| group)?
        } else if self.scanner.takes("<") {
            self.tag()?
        } else {
            self.token()?
        };
        for label in labels {
            node = Node::Labelled(label, Box::new(node));
        }
        self.repetition(node)
    }

    fn labels(&mut self) -> Result<Vec<usize>> {
        let mut labels = Vec::new();
        loop {
            let mut name = self.scanner.next_name();
            if self.scanner.takes("@") {
                name = TARGET;
            } else if name.is_empty() {
                return Ok(labels);
            } else if self.scanner.rest()[name.len()..].trim_start().starts_with(':') {
                self.scanner.at += name.len();
                self.scanner.expect(":")?;
            } else if let Some((_, remedy)) = LACKING.iter().find(|(word, _)| *word == name) {
                return Err(self.scanner.fault(&format!("there is no `{name}`; {remedy}")));
            } else {
                return Err(self.scanner.fault(&format!(
                    "a word stands in quotes, as in \"{name}\", and a condition in square brackets"
                )));
            }
            let known = &mut self.query.labels;
            let label = known.iter().position(|known| known == name).unwrap_or(known.len());
            known.extend((label == known.len()).then(|| name.to_owned()));
            if known.len() > MAX_LABELS || labels.len() == MAX_LABELS {
                return Err(self.scanner.fault(&format!("it has more than {MAX_LABELS} labels")));
            }
            labels.push(label);
        }
    }

    fn repetition(&mut self, node: Node) -> Result<Node> {
        let (least, most) = if self.scanner.takes("?") {
            (0, Some(1))
        } else if self.scanner.takes("*") {
            (0, None)
        } else if self.scanner.takes("+") {
            (1, None)
        } else if self.scanner.takes("{") {
            let least = self.scanner.number()?;
            let most = if self.scanner.takes(",") { self.scanner.number()? } else { least };
            if least.or(most).is_none() {
                return Err(self.scanner.expected("a number"));
            } else if most.is_some() && most < least {
                return Err(self
                    .scanner
                    .fault("the second number of a repetition is less than the first"));
            }
            self.scanner.expect("}")?;
            (least.unwrap_or(0), most)
        } else {
            return Ok(node);
        };
        Ok(Node::Repeated { node: Box::new(node), least, most })
    }

    fn token(&mut self) -> Result<Node> {
        let start = self.scanner.text.len() - self.scanner.rest().len();
        let logic = if self.scanner.is_at_quote() {
            self.has_value()?
        } else if !self.scanner.takes("[") {
            return Err(self.scanner.expected("a token such as \"fair\" or [pos=\"ADJ\"]"));
        } else if self.scanner.takes("]") {
            Logic::All(Vec::new())
        } else {
            let logic = self.logic(Self::has_value)?;
            self.scanner.expect("]").map(|()| logic)?
        };
        let written = self.scanner.text[start..self.scanner.at].trim_end().to_owned();
        Ok(self.add_condition(Condition { logic, written }))
    }

    fn add_condition(&mut self, condition: Condition) -> Node {
        self.query.conditions.push(condition);
        Node::Token(self.query.conditions.len() - 1)
    }

    /// After its `<`.
    fn tag(&mut self) -> Result<Node> {
        if self.scanner.takes("/") {
            let region = self.region()?;
            return self.scanner.expect(">").map(|()| Node::Gap(Gap::Closes, region));
        }
        let region = self.region()?;
        let is_whole = self.scanner.takes("/");
        self.scanner.expect(">")?;
        if !is_whole {
            return Ok(Node::Gap(Gap::Opens, region));
        }
        let any = self
            .add_condition(Condition { logic: Logic::All(Vec::new()), written: "[]".to_owned() });
        let tokens = Node::Repeated { node: Box::new(any), least: 1, most: None };
        Ok(Node::Enclosed(region, Box::new(tokens)))
    }

    fn region(&mut self) -> Result<usize> {
        let element = self.scanner.local_name("the name of an element")?.to_owned();
        let mut conditions = Vec::new();
        while !self.scanner.rest().starts_with(['/', '>']) {
            conditions.push(self.logic(Self::has_value)?);
        }
        self.add_region(Region { element, conditions })
    }

    fn add_region(&mut self, region: Region) -> Result<usize> {
        let regions = &mut self.query.regions;
        let is_same = |known: &Region| {
            known.element == region.element && known.conditions.len() + region.conditions.len() == 0
        };
        let place = regions.iter().position(is_same).unwrap_or(regions.len());
        regions.extend((place == regions.len()).then_some(region));
        if place == MAX_REGIONS {
            return Err(self
                .scanner
                .fault(&format!("it has more than {MAX_REGIONS} different regions")));
        }
        Ok(place)
    }

    fn logic<T>(&mut self, leaf: fn(&mut Self) -> Result<Logic<T>>) -> Result<Logic<T>> {
        self.list(
            "|",
            |parser| parser.list("&", |parser| parser.operand(leaf), Logic::All),
            Logic::Any,
        )
    }

    fn operand<T>(&mut self, leaf: fn(&mut Self) -> Result<Logic<T>>) -> Result<Logic<T>> {
        if self.scanner.takes("!") {
            Ok(Logic::Not(Box::new(self.nested(|parser| parser.operand(leaf))?)))
        } else if self.scanner.takes("(") {
            let inner = self.nested(|parser| parser.logic(leaf))?;
            self.scanner.expect(")").map(|()| inner)
        } else {
            leaf(self)
        }
    }

    /// A value alone is that of the word.
    fn has_value(&mut self) -> Result<Logic<HasValue>> {
        let (mut attribute, mut wants_equal) = (WORD, true);
        if !self.scanner.is_at_quote() {
            attribute = self.scanner.local_name("an attribute such as lemma")?;
            wants_equal = self.is_equals()?;
            let name = self.scanner.next_name();
            if self.query.labels.iter().any(|label| label == name) {
                return Err(self
                    .scanner
                    .fault("a label is used only after `::`, as in `a:[] b:[] :: a.pos = b.pos`"));
            }
        }
        let is = Logic::Is(HasValue { attribute: attribute.to_owned(), value: self.value()? });
        Ok(if wants_equal { is } else { Logic::Not(Box::new(is)) })
    }

    fn is_equals(&mut self) -> Result<bool> {
        if self.scanner.takes("!=") {
            return Ok(false);
        }
        if self.scanner.takes("=") { Ok(true) } else { Err(self.scanner.expected("`=` or `!=`")) }
    }

    fn value(&mut self) -> Result<Value> {
        let start = self.scanner.text.len() - self.scanner.rest().len();
        let (text, flags) = (self.scanner.quoted()?, self.scanner.flags()?);
        Value::new(&text, flags)
            .map_err(|cause| Scanner { at: start, ..self.scanner }.fault(&cause))
    }

    fn comparison(&mut self) -> Result<Logic<Comparison>> {
        let (left, wants_equal) = (self.labelled()?, self.is_equals()?);
        let right = match self.scanner.is_at_quote() {
            true => Compared::Value(self.value()?),
            false => Compared::Token(self.labelled()?, self.scanner.flags()?),
        };
        Ok(Logic::Is(Comparison { left, right, wants_equal }))
    }

    fn labelled(&mut self) -> Result<Labelled> {
        let name = self.scanner.next_name();
        let Some(label) = self.query.labels.iter().position(|label| label == name) else {
            return Err(self
                .scanner
                .expected("a label that stands on one of its tokens, as `a` does in `a:[]`"));
        };
        self.scanner.at += name.len();
        self.scanner.expect(".")?;
        Ok(Labelled {
            label,
            attribute: self.scanner.local_name("an attribute such as lemma")?.to_owned(),
        })
    }
}
