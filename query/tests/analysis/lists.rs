//! N-grams, keywords, and counts by two keys.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use tequyla_query::request::{Freq, Keywords, Matching, Ngrams, StopWords, Update};
use tequyla_query::{IndexFolder, SearchRequest};

use crate::corpus::{Context, Corpus, WORDS, check, fold, pick};

fn open(corpus: &Corpus) -> tequyla_query::Corpus {
    tequyla_query::Corpus::open(corpus.index.folder()).unwrap()
}

fn matching(request: &SearchRequest) -> Matching {
    let mut matching = Matching::default();
    matching.word = request.word;
    matching.case_sensitive = request.case_sensitive;
    matching.ignore_accents = request.ignore_accents;
    matching.inside.clone_from(&request.inside);
    matching.outside.clone_from(&request.outside);
    matching.docs.clone_from(&request.documents);
    matching
}

/// The most frequent first, and then in the order of the alphabet.
fn ranked(items: impl IntoIterator<Item = String>) -> Vec<(String, u64)> {
    let mut counts: BTreeMap<String, u64> = BTreeMap::new();
    items.into_iter().for_each(|item| *counts.entry(item).or_default() += 1);
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|(_, count)| Reverse(*count));
    counts
}

fn folded_words(contexts: &[&Context], request: &SearchRequest) -> Vec<String> {
    contexts.iter().flat_map(|context| &context.words).map(|word| fold(word, request)).collect()
}

/// Often none. Also gives the folded words that they stand for among some.
fn stop_words(
    rng: &mut Rng,
    words: &[String],
    request: &SearchRequest,
) -> (StopWords, Vec<String>) {
    let mut stop = StopWords::default();
    stop.words.extend((rng.u8(..3) == 0).then(|| pick(rng, &WORDS).to_owned()));
    stop.top = (rng.u8(..4) == 0).then(|| rng.usize(..3));
    let top = ranked(words.to_vec()).into_iter().take(stop.top.unwrap_or(0)).map(|(word, _)| word);
    let folded = stop.words.iter().map(|word| fold(word, request)).chain(top).collect();
    (stop, folded)
}

#[test]
fn ngrams_are_the_most_frequent_windows_of_the_contexts() {
    check(|corpus, rng| {
        let pattern = pick(rng, &["", "", "", "love", "the", "the the", "λογος"]);
        let search = corpus.request(rng, pattern);
        let contexts = corpus.searched(&search);
        let words = folded_words(&contexts, &search);
        let mut request = Ngrams::new(rng.usize(1..5));
        let stopped;
        (request.stop_words, stopped) = stop_words(rng, &words, &search);
        (request.q, request.matching) = (pattern.to_owned(), matching(&search));
        (request.limit, request.min_count) = (pick(rng, &[1, 5, 999]), rng.u64(..3));

        let mut runs = Vec::new();
        for context in contexts {
            for run in folded_words(&[context], &search).windows(request.length) {
                let text = run.join(" ");
                let holds = format!(" {text} ").contains(&format!(" {} ", fold(pattern, &search)));
                if (pattern.is_empty() || holds) && !run.iter().any(|word| stopped.contains(word)) {
                    runs.push(text);
                }
            }
        }
        let mut expected = ranked(runs);
        expected.retain(|(_, count)| *count >= request.min_count);
        expected.truncate(request.limit);
        let rows = open(corpus).ngrams(&request).unwrap().rows;
        let found = Vec::from_iter(rows.iter().map(|row| (fold(&row.ngram, &search), row.count)));
        assert_eq!(found, expected, "{request:?}");
        assert!(rows.iter().all(|row| row.words == words.len() as u64));
        rows.len()
    });
}

/// Far more runs than the first band has cells, so that the list needs further readings.
#[test]
fn ngrams_are_exact_where_the_cells_tell_little() {
    let mut rng = Rng::with_seed(1);
    let stems = ["w", "é", "averylongwordindeed", "fifteen0letter"];
    let mut word = |_| format!("{}{}", pick(&mut rng, &stems), rng.u8(..12));
    let contexts = Vec::from_iter((0..400).map(|_| Vec::from_iter((0..50).map(&mut word))));
    let xml = String::from_iter(contexts.iter().map(|one| format!("<p>{}</p>", one.join(" "))));
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.xml");
    std::fs::write(&file, format!("<TEI><text>{xml}</text></TEI>")).unwrap();
    let index = IndexFolder::new(folder.path().join("index"));
    index.update(&Update::new([file])).unwrap();
    for length in [2, 3, 6, 20] {
        let runs = contexts.iter().flat_map(|words| words.windows(length));
        let expected = ranked(runs.map(|run| run.join(" ")));
        let rows = index.open().unwrap().ngrams(&Ngrams::new(length)).unwrap().rows;
        assert_eq!(
            Vec::from_iter(rows.into_iter().map(|row| (row.ngram, row.count))),
            expected[..50]
        );
    }
}

#[test]
fn keywords_compare_a_part_with_what_another_has_besides() {
    check(|corpus, rng| {
        let mut first = corpus.request(rng, "");
        if first.documents.is_empty() {
            first.inside = vec!["//*[@who = \"ann\"]".to_owned()];
        }
        let mut other = corpus.request(rng, "");
        other.outside.clone_from(&first.outside);
        let (own, mut others) = (corpus.searched(&first), corpus.searched(&other));
        let before = others.len();
        others.retain(|context| !own.iter().any(|one| std::ptr::eq(*one, *context)));
        let is_given = !other.inside.is_empty() || !other.documents.is_empty();
        let overlaps = is_given && others.len() < before;
        let (words, other_words) = (folded_words(&own, &first), folded_words(&others, &first));

        let mut request = Keywords::default();
        let stopped;
        (request.stop_words, stopped) = stop_words(rng, &words, &first);
        (request.inside, request.docs) = (first.inside.clone(), first.documents.clone());
        (request.against_inside, request.against_docs) = (other.inside, other.documents);
        (request.outside, request.min_count) = (other.outside, rng.u64(..4));
        request.case_sensitive = first.case_sensitive;
        request.ignore_accents = first.ignore_accents;
        let found = open(corpus).keywords(&request);
        if words.is_empty() || other_words.is_empty() {
            assert!(found.unwrap_err().to_string().contains("nothing to compare"));
            return 0;
        }
        let found = found.unwrap();
        assert_eq!(found.warnings.iter().any(|one| one.message.contains("overlap")), overlaps);
        assert!(found.rows.is_sorted_by(|one, next| one.log_likelihood >= next.log_likelihood));

        let (c, d) = (words.len() as f64, other_words.len() as f64);
        let mut expected = BTreeSet::new();
        for (word, count) in ranked(words) {
            let against = other_words.iter().filter(|other| **other == word).count();
            let (a, b) = (count as f64, against as f64);
            if a * d > b * c && count >= request.min_count && !stopped.contains(&word) {
                let x = |n: f64| if n > 0.0 { n * n.ln() } else { 0.0 };
                let cells = x(a) + x(b) + x(c - a) + x(d - b);
                let margins = x(c) + x(d) + x(a + b) + x(c + d - a - b);
                let likelihood = (2.0 * (cells - margins + x(c + d))).abs();
                let ratio = (a / c).log2() - (b.max(0.5) / d).log2();
                let row = found.rows.iter().find(|row| fold(&row.word, &first) == word).unwrap();
                assert_eq!((row.count, row.against_count), (count, against as u64));
                assert!((row.log_likelihood - likelihood).abs() < 1e-6, "{row:?}");
                assert!((row.log_ratio - ratio).abs() < 1e-9, "{row:?}");
                expected.insert(word);
            }
        }
        assert_eq!(found.rows.len(), expected.len(), "{request:?}");
        expected.len()
    });
}

#[test]
fn two_keys_count_the_matches_the_words_and_the_texts_of_each_pair() {
    const WHO: &str = "ancestor::p/@who";
    check(|corpus, rng| {
        let keys = pick(rng, &[["document", WHO], [WHO, "form"], ["form", "document"]]);
        let pattern = pick(rng, &["", "lo*"]);
        let search = corpus.request(rng, pattern);
        let value = |key, context: &Context, form: &str| match key {
            "form" => form.to_owned(),
            "document" => context.document.clone(),
            _ => context.who.to_owned(),
        };
        let mut words: BTreeMap<_, u64> = BTreeMap::new();
        let mut places: BTreeMap<_, Vec<&Context>> = BTreeMap::new();
        for context in corpus.searched(&search) {
            for word in folded_words(&[context], &search) {
                *words.entry(keys.map(|key| value(key, context, ""))).or_default() += 1;
                if word.starts_with(pattern.trim_end_matches('*')) {
                    places
                        .entry(keys.map(|key| value(key, context, &word)))
                        .or_default()
                        .push(context);
                }
            }
        }
        let expected = BTreeMap::from_iter(places.into_iter().map(|(cell, all)| {
            let texts = BTreeSet::from_iter(all.iter().map(|context| &context.document)).len();
            let words = words[&keys.map(|key| value(key, all[0], ""))];
            (cell, (all.len() as u64, words, Some(texts as u64)))
        }));

        let mut request = Freq::new(pattern);
        (request.by, request.then_by) = (keys[0].to_owned(), Some(keys[1].to_owned()));
        (request.matching, request.texts) = (matching(&search), true);
        let rows = open(corpus).freq(&request).unwrap().rows;
        let found = BTreeMap::from_iter(rows.iter().map(|row| {
            let cell = [&row.key, row.second_key.as_ref().unwrap()].map(|key| fold(key, &search));
            (cell, (row.count, row.words, row.texts))
        }));
        assert_eq!(found, expected, "{request:?}");
        rows.len()
    });
}
