//! Regular expressions, variants, proximity, sorting and samples.

use std::collections::BTreeSet;

use fastrand::Rng;
use tantivy::tokenizer::{Language, RawTokenizer, Stemmer, TextAnalyzer};
use tequyla_index::{Hit, Order};
use tequyla_query::SearchRequest;

use crate::corpus::{Context, Corpus, WORDS, check, fold, pick};

fn place(hit: &Hit) -> (String, u32) {
    (hit.document().name().to_owned(), hit.word())
}

fn assert_finds(
    corpus: &Corpus,
    request: &SearchRequest,
    test: impl Fn(&[&str], usize) -> bool,
) -> usize {
    let expected = corpus
        .places(request, test)
        .into_iter()
        .map(|(context, at)| (context.document.clone(), context.first_word + at as u32));
    let mut found: Vec<_> = corpus.hits(request).iter().map(place).collect();
    found.sort();
    assert_eq!(found, Vec::from_iter(expected), "{request:?}");
    found.len()
}

fn expression(rng: &mut Rng, depth: u8) -> String {
    const ATOMS: [&str; 14] = [
        "lo", "ove", "o", "a", "L", "é", "the", "γος", "[dg]", "[^o ]", r"\w", ".", "e l",
        r"\w\s\w",
    ];
    let part = |rng: &mut Rng| match rng.u8(..if depth < 2 { 8 } else { 5 }) {
        5 => format!("({}|{})", expression(rng, depth + 1), expression(rng, depth + 1)),
        6 | 7 => {
            format!("({}){}", expression(rng, depth + 1), pick(rng, &["?", "*", "+", "{1,2}"]))
        }
        _ => pick(rng, &ATOMS).to_owned(),
    };
    (0..rng.u8(1..3)).map(|_| part(rng)).collect()
}

/// Tries every stretch of the context, and keeps the matches that lie within no other.
fn maximal_matches(
    context: &Context,
    request: &SearchRequest,
    whole: &regex::Regex,
    [start, end]: [&str; 2],
) -> Vec<(u32, String)> {
    let text: Vec<char> = context.words.join(" ").chars().collect();
    let is_edge = |at: usize| at == 0 || at == text.len() || text[at] == ' ' || text[at - 1] == ' ';
    let holds = |anchor: &str, at: usize| {
        anchor.is_empty() || if anchor == r"\b" { is_edge(at) } else { at == 0 || at == text.len() }
    };
    let mut all = BTreeSet::new();
    for (from, to) in
        (0..text.len()).flat_map(|from| (from + 1..=text.len()).map(move |to| (from, to)))
    {
        let trimmed =
            (from + usize::from(text[from] == ' '), to - usize::from(text[to - 1] == ' '));
        let is_whole = !request.word || (from == trimmed.0 && is_edge(from) && is_edge(trimmed.1));
        if is_whole
            && trimmed.0 < trimmed.1
            && holds(start, from)
            && holds(end, to)
            && whole.is_match(&fold(&String::from_iter(&text[from..to]), request))
        {
            all.insert(trimmed);
        }
    }
    let maximal = all.iter().filter(|one| {
        !all.iter().any(|other| other != *one && other.0 <= one.0 && one.1 <= other.1)
    });
    let word =
        |at: usize| context.first_word + text[..at].iter().filter(|&&c| c == ' ').count() as u32;
    maximal.map(|&(from, to)| (word(from), String::from_iter(&text[from..to]))).collect()
}

#[test]
fn a_regular_expression_finds_the_maximal_matches() {
    check(|corpus, rng| {
        let (body, anchors) = (
            expression(rng, 0),
            [pick(rng, &["", "", "", "^", r"\b"]), pick(rng, &["", "", "", "$", r"\b"])],
        );
        let mut request = corpus.request(rng, &format!("{}({body}){}", anchors[0], anchors[1]));
        (request.regex, request.word) = (true, rng.u8(..3) == 0);
        let whole = regex::Regex::new(&format!("^({})$", fold(&body, &request))).unwrap();
        let in_context = |context: &Context| {
            let found = maximal_matches(context, &request, &whole, anchors).into_iter();
            found.map(|(word, text)| ((context.document.clone(), word), text)).collect::<Vec<_>>()
        };
        let mut expected: Vec<_> =
            corpus.searched(&request).into_iter().flat_map(in_context).collect();
        let mut found: Vec<_> =
            corpus.hits(&request).iter().map(|hit| (place(hit), hit.textof().to_owned())).collect();
        [&mut found, &mut expected].into_iter().for_each(|all| all.sort());
        assert_eq!(found, expected, "{request:?}");
        found.len()
    });
}

#[test]
fn a_fuzzy_phrase_has_each_word_within_its_edits() {
    check(|corpus, rng| {
        let (wanted, edits) = (
            Vec::from_iter(
                (0..rng.u8(1..3)).map(|_| pick(rng, &[&WORDS[..], &["lve", "λόγοι"]].concat())),
            ),
            rng.usize(..4),
        );
        let mut request = corpus.request(rng, &wanted.join(" "));
        request.fuzzy = Some(edits as u32);
        let is_close = |(one, other): (&&str, &&str)| {
            strsim::levenshtein(&fold(one, &request), &fold(other, &request)) <= edits
        };
        assert_finds(corpus, &request, |words, at| {
            words.len() - at >= wanted.len() && words[at..].iter().zip(&wanted).all(is_close)
        })
    });
}

#[test]
fn a_stemmed_word_finds_the_words_of_its_stem() {
    let stem = |word: &str| {
        let mut stemmer = TextAnalyzer::builder(RawTokenizer::default())
            .filter(Stemmer::new(Language::English))
            .build();
        stemmer.token_stream(word).next().unwrap().text.clone()
    };
    check(|corpus, rng| {
        let wanted = pick(rng, &["loving", "gloves", "seas", "lôves", "love"]);
        let mut request = corpus.request(rng, wanted);
        request.stem = Some("English".to_owned());
        let has_stem = |word: &str| stem(&fold(word, &request)) == stem(&fold(wanted, &request));
        assert_finds(corpus, &request, |words, at| has_stem(words[at]))
    });
}

#[test]
fn near_looks_to_both_sides_within_the_context() {
    check(|corpus, rng| {
        let (wanted, other) = (pick(rng, &WORDS), pick(rng, &WORDS));
        let (distance, range) =
            [(None, 1..=5), (Some("2"), 2..=2), (Some("3-"), 3..=99)][rng.usize(..3)].clone();
        let mut request = corpus.request(rng, wanted);
        (request.near, request.distance) = (Some(other.to_owned()), distance.map(str::to_owned));
        let is = |word: &str, wanted: &str| fold(word, &request) == fold(wanted, &request);
        for line in
            corpus.hits(&request).iter().map(|hit| corpus.index.reader().line(hit, 200).unwrap())
        {
            let near = line.near.unwrap();
            let side = if near.side == tequyla_index::Side::Left { line.left } else { line.right };
            assert!(
                is(&String::from_iter(&Vec::from_iter(side.chars())[near.characters]), other),
                "{side}"
            );
        }
        1 + assert_finds(corpus, &request, |words, at| {
            is(words[at], wanted)
                && (0..words.len())
                    .any(|near| range.contains(&near.abs_diff(at)) && is(words[near], other))
        })
    });
}

#[test]
fn sorted_pages_follow_the_words_around_and_samples_are_seeded_subsets() {
    check(|corpus, rng| {
        let mut request = corpus.request(rng, "?o*");
        let all = corpus.hits(&request);
        let mut blind = SearchRequest::new("");
        blind.ignore_accents = true;
        request.sort = pick(rng, &[Order::Left, Order::Right, Order::Match]);
        let key = |hit: &Hit| {
            let context = corpus
                .contexts
                .iter()
                .rfind(|context| {
                    context.document == hit.document().name() && context.first_word <= hit.word()
                })
                .unwrap();
            let (before, rest) = context.words.split_at((hit.word() - context.first_word) as usize);
            let words = match request.sort {
                Order::Left => before.iter().rev().collect(),
                order => Vec::from_iter(&rest[usize::from(order == Order::Right)..]),
            };
            Vec::from_iter(words.into_iter().map(|word| fold(word, &blind)))
        };
        let mut expected = all.clone();
        expected.sort_by_key(key);
        assert_eq!(corpus.hits(&request), expected, "{request:?}");
        let page: Vec<_> =
            request.prepare(&corpus.index).unwrap().page(2, Some(3)).map(Result::unwrap).collect();
        assert_eq!(page, Vec::from_iter(expected.into_iter().skip(2).take(3)));

        (request.sort, request.sample, request.seed) = (Order::Document, Some(4), rng.u64(..));
        let sample = corpus.hits(&request);
        assert!(
            sample.len() == all.len().min(4)
                && sample.is_sorted_by(Hit::lt)
                && sample.iter().all(|hit| all.contains(hit))
        );
        assert_eq!(corpus.hits(&request), sample);
        let mut reached = BTreeSet::new();
        for seed in 0..if all.len() < 9 { 40 } else { 0 } {
            request.seed = seed;
            reached.extend(corpus.hits(&request));
        }
        assert!(all.len() >= 9 || reached.len() == all.len(), "some match is never sampled");
        all.len()
    });
}
