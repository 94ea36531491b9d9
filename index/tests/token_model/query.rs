//! A token query as a tree, and how it is typed.

use std::fmt::{self, Display, Formatter};

pub struct Query {
    pub sequence: Sequence,
    pub constraint: Option<Condition>,
    pub within: Option<Region>,
    /// What a match must hold, or with `false` must not.
    pub containing: Option<(bool, Sequence)>,
}

pub enum Sequence {
    Token {
        label: Option<Label>,
        condition: Option<Condition>,
    },
    Start(Region),
    End(&'static str),
    /// One region from end to end, with any tokens or with these.
    Whole(Region, Option<Box<Sequence>>),
    Row(Vec<Sequence>),
    Either(Box<Sequence>, Box<Sequence>),
    Repeat {
        body: Box<Sequence>,
        least: usize,
        most: Option<usize>,
    },
}

/// A place in [`LABELS`].
pub type Label = usize;
pub const LABELS: [&str; 3] = ["a", "1", "target"];

pub struct Region {
    pub name: &'static str,
    /// A test of its attribute `type`.
    pub kind: Option<Value>,
}

pub enum Condition {
    Has { left: Operand, is_equal: bool, value: Value },
    Same { left: Operand, is_equal: bool, right: Operand },
    Not(Box<Condition>),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}

/// An attribute of a labelled token, or else of the token that is being tested.
pub struct Operand {
    pub label: Option<Label>,
    pub attribute: &'static str,
}

pub struct Value {
    pub shape: Shape,
    pub ignores_case: bool,
    pub ignores_accents: bool,
}

/// The few regular expressions that the model can test without an engine for them.
pub enum Shape {
    Exactly(&'static str),
    Literally(&'static str),
    /// With `(?i)`.
    InAnyCase(&'static str),
    StartsWith(&'static str),
    EndsWith(&'static str),
    OneOf(&'static str, &'static str),
    OneCharacter,
    Anything,
}

impl Display for Query {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}", self.sequence)?;
        if let Some(constraint) = &self.constraint {
            write!(f, " :: {constraint}")?;
        }
        if let Some((is_wanted, inner)) = &self.containing {
            write!(f, " {}containing {inner}", if *is_wanted { "" } else { "!" })?;
        }
        match &self.within {
            Some(Region { name, kind: None }) => write!(f, " within {name}"),
            Some(region) => write!(f, " within <{region}/>"),
            None => Ok(()),
        }
    }
}

impl Display for Sequence {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Sequence::Token { label, condition } => {
                match label.map(|label| LABELS[label]) {
                    Some("target") => write!(f, "@")?,
                    Some(name) => write!(f, "{name}:")?,
                    None => {}
                }
                match condition {
                    Some(Condition::Has { left, is_equal: true, value })
                        if left.attribute == "word" =>
                    {
                        write!(f, "{value}")
                    }
                    Some(condition) => write!(f, "[{condition}]"),
                    None => write!(f, "[]"),
                }
            }
            Sequence::Start(region) => write!(f, "<{region}>"),
            Sequence::End(name) => write!(f, "</{name}>"),
            Sequence::Whole(region, None) => write!(f, "<{region}/>"),
            Sequence::Whole(region, Some(content)) => {
                write!(f, "(<{region}> {content} </{}>)", region.name)
            }
            Sequence::Row(parts) => {
                write!(f, "{}", Vec::from_iter(parts.iter().map(Sequence::to_string)).join(" "))
            }
            Sequence::Either(one, other) => write!(f, "({one} | {other})"),
            Sequence::Repeat { body, least, most } => {
                match **body {
                    Sequence::Token { .. } | Sequence::Either(..) => write!(f, "{body}")?,
                    _ => write!(f, "({body})")?,
                }
                match (least, most) {
                    (0, Some(1)) => write!(f, "?"),
                    (0, None) => write!(f, "*"),
                    (1, None) => write!(f, "+"),
                    (_, None) => write!(f, "{{{least},}}"),
                    (_, Some(most)) if most == least => write!(f, "{{{least}}}"),
                    (_, Some(most)) => write!(f, "{{{least},{most}}}"),
                }
            }
        }
    }
}

impl Display for Region {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}", self.name)?;
        self.kind.iter().try_for_each(|kind| write!(f, " type={kind}"))
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let sign = |is_equal: &bool| if *is_equal { "=" } else { "!=" };
        match self {
            Condition::Has { left, is_equal, value } => {
                write!(f, "{left}{}{value}", sign(is_equal))
            }
            Condition::Same { left, is_equal, right } => {
                write!(f, "{left} {} {right}", sign(is_equal))
            }
            Condition::Not(inner) => write!(f, "!({inner})"),
            // `&` binds more tightly than `|`.
            Condition::And(one, other) => write!(f, "{one} & {other}"),
            Condition::Or(one, other) => write!(f, "({one} | {other})"),
        }
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.label.iter().try_for_each(|&label| write!(f, "{}.", LABELS[label]))?;
        write!(f, "{}", self.attribute)
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let escaped = |text: &str| text.replace('.', r"\.").replace('?', r"\?");
        let expression = match self.shape {
            Shape::Exactly(text) => escaped(text),
            Shape::Literally(text) => text.to_owned(),
            Shape::InAnyCase(text) => format!("(?i){}", escaped(text)),
            Shape::StartsWith(text) => format!("{}.*", escaped(text)),
            Shape::EndsWith(text) => format!(".*{}", escaped(text)),
            Shape::OneOf(one, other) => format!("{}|{}", escaped(one), escaped(other)),
            Shape::OneCharacter => ".".to_owned(),
            Shape::Anything => ".*".to_owned(),
        };
        let is_literal = matches!(self.shape, Shape::Literally(_));
        let flags = [(self.ignores_case, 'c'), (self.ignores_accents, 'd'), (is_literal, 'l')];
        let flags = String::from_iter(flags.iter().filter(|flag| flag.0).map(|flag| flag.1));
        write!(f, "\"{expression}\"{}{flags}", if flags.is_empty() { "" } else { "%" })
    }
}
