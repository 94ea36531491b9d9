//! What one random case is made of: a profile, documents and queries.

use proptest::sample::Index;

#[derive(Clone, Debug)]
pub struct Case {
    pub profile: Profile,
    pub documents: Vec<Document>,
    pub queries: Vec<Query>,
    pub segment_size: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Hard,
    Soft,
    Jump,
    Space,
    Join,
    Skip,
}

impl Class {
    pub const ALL: [Class; 6] =
        [Class::Soft, Class::Hard, Class::Jump, Class::Space, Class::Join, Class::Skip];
}

/// A test of the attribute `k`, from the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum AttributeTest {
    None,
    Present,
    Equals(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Selector {
    pub name: &'static str,
    pub parent: Option<&'static str>,
    pub attribute: AttributeTest,
}

#[derive(Clone, Debug)]
pub struct Profile {
    pub rules: Vec<(Selector, Class)>,
    /// `None` is `auto`.
    pub default: Option<Class>,
    pub trim: Vec<&'static str>,
    pub letters: &'static str,
    pub same: Vec<&'static str>,
    pub usual_shapes: bool,
    /// In small letters, and sharing none with a group of `same`.
    pub shapes: Vec<&'static str>,
    pub drop: &'static str,
}

#[derive(Clone, Debug)]
pub struct Document {
    pub byte_order_mark: bool,
    pub crlf: bool,
    pub root: Element,
}

#[derive(Clone, Debug)]
pub struct Element {
    pub name: &'static str,
    pub prefixed: bool,
    /// The value of the attribute `k`.
    pub attribute: Option<&'static str>,
    pub children: Vec<Node>,
}

#[derive(Clone, Debug)]
pub enum Node {
    Text(String),
    /// Text written as one character reference for each character.
    References(String),
    CData(String),
    Comment,
    Instruction,
    Element(Element),
    /// A reference to an internal entity with this content.
    Entity(Vec<Node>),
    /// The nodes written several times over, which makes long documents that still shrink well.
    Repeat(usize, Vec<Node>),
}

#[derive(Clone, Debug)]
pub struct Query {
    pub pieces: Vec<Piece>,
    pub options: Options,
    pub inside: Option<&'static str>,
    pub outside: Option<&'static str>,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub word: bool,
    pub case_sensitive: bool,
    pub ignore_accents: bool,
    pub literal: bool,
    /// A group that shares no letter with the profile's.
    pub same: Option<&'static str>,
}

#[derive(Clone, Debug)]
pub enum Piece {
    Typed(&'static str),
    /// Consecutive characters of the corpus, each kept or replaced, so that long patterns match too.
    Excerpt(Index, Vec<Option<char>>),
}

impl Query {
    /// The pattern as a user would type it, given the text from which excerpts are taken.
    pub fn pattern(&self, corpus: &[char]) -> String {
        let mut pattern = String::new();
        for piece in &self.pieces {
            match piece {
                Piece::Typed(text) => pattern.push_str(text),
                Piece::Excerpt(_, _) if corpus.is_empty() => {}
                Piece::Excerpt(from, replacements) => {
                    let excerpt = corpus[from.index(corpus.len())..].iter().zip(replacements);
                    pattern.extend(excerpt.map(|(&kept, replacement)| replacement.unwrap_or(kept)));
                }
            }
        }
        pattern
    }
}
