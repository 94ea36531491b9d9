//! Strategies for random editions. The attribute `k` stands for `wit`.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::{bool, option};

use crate::case::{Document, Element, Node, Profile};

pub const PROFILE: &str = "extends = 'tei'\n[readings]\nwitnesses = 'k'";
pub const READINGS: &[&str] = &["main", "source", "A", "B", "C"];
const FRAGMENTS: &[&str] =
    &["a", "a", "b", "b", "c", "ab", "B", " ", " ", " ", " ", ", ", "-", " or ", "天"];
const LINE_ENDS: &[&str] = &["a-", "b-", "ab-\n", "a¬", "a\u{ad} ", " -"];
/// The sigla of each `rdg` of an entry. No witness is named twice.
const WITNESSES: &[&[Option<&str>]] = &[
    &[Some("#A")],
    &[Some("#B #C")],
    &[Some("#A"), Some("#B")],
    &[Some("#C"), None],
    &[Some("#A #B"), Some("#C")],
    &[None, None],
];

#[derive(Clone, Debug)]
pub struct Case {
    pub documents: Vec<Document>,
    pub queries: Vec<Query>,
    pub segment_size: u64,
}

#[derive(Clone, Debug)]
pub struct Query {
    /// The pattern is an excerpt of some reading, with some of its characters replaced by wildcards.
    pub from: Index,
    pub replacements: Vec<Option<char>>,
    pub word: bool,
    pub paratext: bool,
    pub reading: Option<&'static str>,
}

pub fn case() -> impl Strategy<Value = Case> {
    (vec(document(), 1..3), vec(query(), 1..60), select(&[1 << 20, 1][..]))
        .prop_map(|(documents, queries, segment_size)| Case { documents, queries, segment_size })
}

/// What the model of patterns needs to know of the TEI profile.
pub fn plain_profile() -> Profile {
    let (rules, trim, same, shapes) = Default::default();
    Profile { rules, default: None, trim, letters: "", same, usual_shapes: true, shapes, drop: "" }
}

fn element(name: &'static str, attribute: Option<&'static str>, children: Vec<Node>) -> Element {
    Element { name, prefixed: false, attribute, children }
}

fn node(name: &'static str, children: Vec<Node>) -> Node {
    Node::Element(element(name, None, children))
}

fn document() -> impl Strategy<Value = Document> {
    let paragraph = |most| vec(inline(), 0..most).prop_map(|children| node("p", children));
    (paragraph(3), vec(paragraph(10), 1..4)).prop_map(|(header, body)| {
        let children = vec![node("teiHeader", vec![header]), node("text", body)];
        Document { byte_order_mark: false, crlf: false, root: element("TEI", None, children) }
    })
}

fn text() -> impl Strategy<Value = Node> {
    vec(select(FRAGMENTS), 1..6).prop_map(|fragments| Node::Text(fragments.concat()))
}

/// What a variant may hold: anything but another variant.
fn plain() -> impl Strategy<Value = Vec<Node>> {
    let line_end = || select(LINE_ENDS).prop_map(|end| Node::Text(end.to_owned()));
    let one = prop_oneof![
        14 => text(),
        2 => line_end().prop_map(|end| node("hi", vec![end, node("lb", Vec::new())])),
        1 => (text(), line_end()).prop_map(|(text, end)| node("line", vec![text, end])),
        1 => (select(&["hi", "l", "note", "fw", "p"][..]), text()).prop_map(|(name, text)| node(name, vec![text])),
    ];
    vec(one, 0..3)
}

fn entry(lemma: impl Strategy<Value = Vec<Node>>) -> impl Strategy<Value = Node> {
    (option::weighted(0.9, lemma), select(WITNESSES), plain(), plain()).prop_map(
        |(lemma, witnesses, one, other)| {
            let variants = witnesses
                .iter()
                .zip([one, other])
                .map(|(&sigla, children)| Node::Element(element("rdg", sigla, children)));
            node("app", lemma.map(|lemma| node("lem", lemma)).into_iter().chain(variants).collect())
        },
    )
}

fn in_source() -> impl Strategy<Value = Node> {
    prop_oneof![
        (plain(), plain())
            .prop_map(|(sic, corr)| node("choice", vec![node("sic", sic), node("corr", corr)])),
        (plain(), plain())
            .prop_map(|(del, add)| node("subst", vec![node("del", del), node("add", add)])),
        text().prop_map(|text| node("del", vec![text])),
    ]
}

fn inline() -> impl Strategy<Value = Node> {
    let nested = vec(prop_oneof![text(), in_source(), entry(plain())], 1..3);
    prop_oneof![
        6 => text(),
        4 => plain().prop_map(|children| node("hi", children)),
        3 => entry(plain()),
        3 => in_source(),
        1 => entry(nested),
        1 => (text(), in_source(), entry(plain())).prop_map(|(text, source, entry)| node("note", vec![text, source, entry])),
    ]
}

fn query() -> impl Strategy<Value = Query> {
    let replacement = option::weighted(0.07, select(&['?', '*'][..]));
    (
        any::<Index>(),
        vec(replacement, 1..12),
        bool::ANY,
        bool::ANY,
        option::weighted(0.3, select(READINGS)),
    )
        .prop_map(|(from, replacements, word, paratext, reading)| Query {
            from,
            replacements,
            word,
            paratext,
            reading,
        })
}
