//! Strategies for random cases. The alphabets are small so that matches are frequent.

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::{bool, option};

use crate::case::{
    AttributeTest, Case, Class, Document, Element, Node, Options, Piece, Profile, Query, Selector,
};

const NAMES: &[&str] = &["p", "q", "r", "s", "t", "u"];
const VALUES: &[&str] = &["x", "y"];

const PLAIN: &[&str] = &["a", "a", "b", "e", "s", "s", "A", " ", " "];
const LETTERS: &[&str] = &[
    "u", "v", "V", "i", "j", "f", "o", "S", "E", "7", "ß", "ẞ", "æ", "Æ", "œ", "ø", "ł", "đ", "ſ",
    "σ", "ς", "Σ", "ﬀ", "ﬁ", "ﬃ", "ﬆ", "𐌰", "𐐀", "𐐨", "\u{e000}",
];
const ACCENTED: &[&str] = &[
    "é",
    "É",
    "e\u{301}",
    "ú",
    "ǽ",
    "ệ",
    "e\u{302}\u{323}",
    "b\u{301}",
    "ש\u{5c1}\u{5b8}",
    "\u{301}",
    "\u{323}",
    "\u{5b8}",
    "\u{93e}",
    "\u{212b}",
];
/// Letters with several shapes, and marks that are or are not accents.
const SHAPES: &[&str] = &[
    "ο",
    "ό",
    "ὸ",
    "Ὸ",
    "ο\u{300}",
    "ᾱ\u{300}",
    "ᾱ\u{301}",
    "\u{300}",
    "ϲ",
    "Ϲ",
    "σ",
    "r",
    "ꝛ",
    "Ꝛ",
    "ü",
    "u\u{364}",
    "\u{364}",
    "d",
    "ꝺ",
    "Ꝺ",
    "/",
    "·",
    "\u{640}",
    "\u{fe00}",
    "\u{e0100}",
    "ʿ",
    "ʾ",
    "ı",
    "İ",
    "и",
    "й",
    "и\u{306}",
    "е",
    "ё",
    "क",
    "\u{941}",
];
const HAN_AND_KANA: &[&str] =
    &["名", "天", "名 ", " 天", "か", "が", "か\u{3099}", "カ", "𠮷", "。", "\u{3000}"];
const SEPARATORS: &[&str] = &[
    " ", "\n", "\t", "\u{a0}", "-", "-\n", "‐", "¬", "⸗", ".", ", ", "'", "\u{2bc}", "&", "<", "?",
];
const INVISIBLE: &[&str] = &["\u{ad}", "\u{200c}", "\u{200d}", "\u{2060}", "\u{feff}"];

pub fn case() -> impl Strategy<Value = Case> {
    let segment_size = select(&[1 << 20, 2000, 300, 1][..]);
    (profile(), vec(document(), 1..5), vec(query(), 1..40), segment_size).prop_map(
        |(profile, documents, queries, segment_size)| Case {
            profile,
            documents,
            queries,
            segment_size,
        },
    )
}

fn profile() -> impl Strategy<Value = Profile> {
    (
        btree_map(selector(), select(&Class::ALL[..]), 0..12),
        option::weighted(0.4, select(&Class::ALL[..])),
        subsequence(NAMES, 0..3),
        select(&["", "", "'", "'-"][..]),
        subsequence(&["uv", "ij", "ab"][..], 0..3),
        bool::weighted(0.6),
        subsequence(&["dꝺ"][..], 0..2),
        select(&["", "", "/", "/·7"][..]),
    )
        .prop_map(|(rules, default, trim, letters, same, usual_shapes, shapes, drop)| {
            Profile {
                rules: rules.into_iter().collect(),
                default,
                trim,
                letters,
                same,
                usual_shapes,
                shapes,
                drop,
            }
        })
}

fn selector() -> impl Strategy<Value = Selector> {
    let equals = || select(VALUES).prop_map(AttributeTest::Equals);
    let parent = || select(NAMES).prop_map(Some);
    let tests = prop_oneof![
        6 => Just((None, AttributeTest::None)),
        2 => (parent(), Just(AttributeTest::None)),
        1 => Just((None, AttributeTest::Present)),
        1 => (Just(None), equals()),
        1 => (parent(), equals()),
    ];
    (select(NAMES), tests).prop_map(|(name, (parent, attribute))| Selector {
        name,
        parent,
        attribute,
    })
}

fn document() -> impl Strategy<Value = Document> {
    let child = prop_oneof![
        12 => node(),
        1 => (2..120usize, vec(leaf(), 1..3)).prop_map(|(times, nodes)| Node::Repeat(times, nodes)),
        1 => (2..30usize, vec(node(), 1..3)).prop_map(|(times, nodes)| Node::Repeat(times, nodes)),
    ];
    (bool::weighted(0.1), bool::weighted(0.3), element(vec(child, 0..8)))
        .prop_map(|(byte_order_mark, crlf, root)| Document { byte_order_mark, crlf, root })
}

fn node() -> impl Strategy<Value = Node> {
    leaf().prop_recursive(4, 24, 3, |inner| {
        prop_oneof![
            6 => element(vec(inner.clone(), 0..5)).prop_map(Node::Element),
            1 => vec(inner, 0..4).prop_map(Node::Entity),
        ]
    })
}

fn leaf() -> impl Strategy<Value = Node> {
    prop_oneof![
        12 => text(8).prop_map(Node::Text),
        3 => select(&[" ", "\n  "][..]).prop_map(|blank| Node::Text(blank.to_owned())),
        3 => element(Just(Vec::new())).prop_map(Node::Element),
        2 => text(3).prop_map(Node::References),
        1 => text(4).prop_map(Node::CData),
        1 => Just(Node::Comment),
        1 => Just(Node::Instruction),
    ]
}

fn element(children: impl Strategy<Value = Vec<Node>>) -> impl Strategy<Value = Element> {
    (select(NAMES), bool::weighted(0.1), option::weighted(0.3, select(VALUES)), children).prop_map(
        |(name, prefixed, attribute, children)| Element { name, prefixed, attribute, children },
    )
}

fn text(length_limit: usize) -> impl Strategy<Value = String> {
    prop_oneof![
        6 => vec(fragment(), 1..length_limit),
        2 => vec(select(PLAIN), 1..length_limit),
        1 => vec(select(HAN_AND_KANA), 1..length_limit),
    ]
    .prop_map(|fragments| fragments.concat())
}

fn fragment() -> impl Strategy<Value = &'static str> {
    prop_oneof![
        14 => select(PLAIN),
        4 => select(LETTERS),
        4 => select(SEPARATORS),
        3 => select(ACCENTED),
        5 => select(SHAPES),
        1 => select(HAN_AND_KANA),
        1 => select(INVISIBLE),
    ]
}

fn query() -> impl Strategy<Value = Query> {
    let scope = || option::weighted(0.15, select(NAMES));
    (vec(piece(), 1..4), options(), scope(), scope())
        .prop_map(|(pieces, options, inside, outside)| Query { pieces, options, inside, outside })
}

fn piece() -> impl Strategy<Value = Piece> {
    let replacement = option::weighted(0.15, select(&['?', '*'][..]));
    prop_oneof![
        3 => fragment().prop_map(Piece::Typed),
        3 => select(&["*", "*", "?", " "][..]).prop_map(Piece::Typed),
        4 => (any::<prop::sample::Index>(), vec(replacement, 1..7))
            .prop_map(|(from, replacements)| Piece::Excerpt(from, replacements)),
    ]
}

fn options() -> impl Strategy<Value = Options> {
    (
        bool::weighted(0.3),
        bool::weighted(0.25),
        bool::weighted(0.4),
        bool::weighted(0.1),
        option::weighted(0.2, select(&["ef", "os"][..])),
    )
        .prop_map(|(word, case_sensitive, ignore_accents, literal, same)| Options {
            word,
            case_sensitive,
            ignore_accents,
            literal,
            same,
        })
}
