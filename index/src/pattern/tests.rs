//! The look-ups against the matcher alone, on texts long enough for every way of finding a phrase.

use std::ops::Range;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;

use super::{Compiled, Pattern, PatternOptions};
use crate::layout::Zone;
use crate::offset::{Span, TextOffset, span};
use crate::store::{Container, ContainerWriter};
use crate::text::words::{count_words, words};
use crate::text::{Letters, Normaliser, Piece, TERMINATOR};
use crate::text_index::{self, Paratext, TextIndex, ZonesWriter};

const COMMON: &[&str] = &["a", "a", "s", "s", "A", " ", " ", " "];
/// Each text has some of these too. The run of letters makes more last letters than have a code.
const RARE: &[&str] = &[
    "é",
    "e",
    "ß",
    " \u{301} ",
    "ʿ",
    "名",
    "天。",
    "b\u{301}",
    "S",
    "b c d f g h i j k l m n o p",
];
const PATTERN: &[&str] = &["a", "a", "s", "s", " ", " ", " ", "*", "?", "A", "e", "名", "p"];
const REGEX: &[&str] = &["a", "s", " ", "a+", "(a|ss)", r"\w", r"\b", "s?", "^", "$", "名", ".*"];

fn pieces(alphabet: Vec<&'static str>, len: Range<usize>) -> impl Strategy<Value = String> {
    vec(select(alphabet), len).prop_map(|pieces| pieces.concat())
}

fn contexts() -> impl Strategy<Value = Vec<(String, Zone)>> {
    let zone = select(&[Zone::Body, Zone::Body, Zone::Body, Zone::Paratext, Zone::Variant][..]);
    subsequence(RARE, 0..6).prop_flat_map(move |rare| {
        vec((pieces([COMMON, COMMON, &rare].concat(), 0..150), zone.clone()), 0..25)
    })
}

fn patterns() -> impl Strategy<Value = Vec<(bool, String, [bool; 3])>> {
    let typed = pieces(PATTERN.to_vec(), 1..9).prop_map(|text| (false, text));
    let regex = pieces(REGEX.to_vec(), 1..5).prop_map(|text| (true, text));
    let pattern = (prop_oneof![6 => typed, 1 => regex], any::<[bool; 3]>());
    vec(pattern.prop_map(|((is_regex, text), options)| (is_regex, text, options)), 30)
}

/// The index, its text, and where each context stands in that.
fn indexed(contexts: &[(String, Zone)]) -> (TextIndex, String, Vec<(Range<TextOffset>, Zone)>) {
    let (mut normaliser, mut zones) = (Normaliser::new(&Letters::USUAL), ZonesWriter::default());
    normaliser.text.push(TERMINATOR as char);
    let mut ranges = Vec::new();
    for (content, zone) in contexts {
        let start = TextOffset::at(normaliser.text.len());
        if normaliser.context(content, &[Piece::new(span(&(0..content.len() as u32)), false)], 0) {
            zones.push(start, *zone);
            ranges.push((start..TextOffset::at(normaliser.text.len() - 1), *zone));
        }
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("text");
    let mut out = ContainerWriter::create(&path).unwrap();
    text_index::write(normaliser.text.clone(), &zones, &mut out).unwrap();
    out.finish().unwrap();
    (TextIndex::open(&Container::open(&path).unwrap()).unwrap(), normaliser.text, ranges)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: std::env::var("PROPTEST_CASES").map_or(48, |cases| cases.parse().unwrap()),
        ..ProptestConfig::default()
    })]

    #[test]
    fn look_ups_find_what_trying_every_place_finds(contexts in contexts(), patterns in patterns()) {
        let (index, text, ranges) = indexed(&contexts);
        for (is_regex, typed, [word, case, accents]) in patterns {
            let options = PatternOptions::default().word(word).case_sensitive(case).ignore_accents(accents);
            let pattern = if is_regex { Pattern::regex(&typed, options) } else { Pattern::parse(&typed, options) };
            let Ok(compiled) = Compiled::with_letters(&pattern.unwrap(), &Letters::USUAL, &[]) else { continue };
            for paratext in [Paratext::Without, Paratext::With] {
                let admitted = ranges.iter().filter(|(_, zone)| paratext.admits(*zone));
                let expected = Vec::from_iter(admitted.flat_map(|(range, _)| compiled.scan(text.as_bytes(), range.clone())));
                let haystack = index.haystack(paratext);
                prop_assert_eq!(&compiled.find(haystack).into_spans(&index.stream), &expected, "{} {:?}", typed, options);
                prop_assert_eq!(compiled.count(haystack), expected.len() as u64, "{} {:?}", typed, options);
                prop_assert!(expected.is_empty() || compiled.estimate(haystack) > 0, "{} {:?}", typed, options);
            }
        }
    }

    #[test]
    fn the_stream_gives_back_its_text(contexts in contexts(), edges in vec(any::<[u16; 2]>(), 20)) {
        let (index, text, _) = indexed(&contexts);
        prop_assert_eq!(index.stream.text_len().index(), text.len());
        for edges in edges {
            let mut edges = edges.map(|edge| text.floor_char_boundary(1 + edge as usize % text.len()));
            edges.sort_unstable();
            let range = TextOffset::at(edges[0])..TextOffset::at(edges[1]);
            prop_assert_eq!(index.stream.text(&range), &text[range.indexes()]);
            prop_assert_eq!(index.stream.words_before(range.end), count_words(text.as_bytes(), 1..edges[1]));
            let mut found = Vec::new();
            index.stream.for_each_word(&range, |word| found.push(word.start.index()..word.start.index() + word.spelling.len()));
            prop_assert_eq!(found, Vec::from_iter(words(text.as_bytes(), range.indexes())));
        }
    }
}
