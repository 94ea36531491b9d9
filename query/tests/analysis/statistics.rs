//! Frequencies, collocates and ranking.

use std::collections::BTreeMap;

use tequyla_index::{Index, Indexer, Measure};
use tequyla_query::SearchRequest;

use crate::corpus::{Context, WORDS, check, fold, pick};

fn tally(keys: impl IntoIterator<Item = String>) -> BTreeMap<String, u64> {
    let mut counts = BTreeMap::new();
    keys.into_iter().for_each(|key| *counts.entry(key).or_default() += 1);
    counts
}

#[test]
fn frequencies_count_the_matches_and_the_words_of_each_key() {
    check(|corpus, rng| {
        let (start, by) = (
            pick(rng, &["", "lo", "λ"]),
            pick(rng, &["form", "document", "ancestor::p/@who", "@who"]),
        );
        let mut request = corpus
            .request(rng, &if start.is_empty() { String::new() } else { format!("{start}*") });
        let key = |(context, at): (&Context, usize)| match by {
            "form" => fold(context.words[at], &request),
            "document" => context.document.clone(),
            "@who" if context.is_note => String::new(),
            _ => context.who.to_owned(),
        };
        let counts = tally(
            corpus
                .places(&request, |words, at| fold(words[at], &request).starts_with(start))
                .into_iter()
                .map(key),
        );
        let words = tally(corpus.places(&request, |_, _| true).into_iter().map(key));
        let base = |key: &String| {
            if by == "form" { words.values().sum() } else { words[key] }
        };
        let expected: BTreeMap<_, _> =
            counts.iter().map(|(key, &count)| (key.clone(), (count, base(key)))).collect();

        let rows = request.frequencies(&corpus.index, by).unwrap().rows;
        assert!(rows.is_sorted_by(|one, next| one.count >= next.count));
        assert!(
            rows.iter()
                .all(|row| (row.per_million * row.words as f64 - row.count as f64 * 1e6).abs()
                    < 1e-3)
        );
        assert_eq!(
            BTreeMap::from_iter(
                rows.iter().map(|row| (fold(&row.key, &request), (row.count, row.words)))
            ),
            expected,
            "{by}: {request:?}"
        );
        for row in rows.iter().filter(|_| !start.is_empty()) {
            request.having = Some((by.to_owned(), row.key.clone()));
            assert_eq!(corpus.hits(&request).len() as u64, row.count);
        }
        rows.len()
    });
}

#[test]
fn collocates_count_each_word_in_the_windows_once() {
    check(|corpus, rng| {
        let (node, window) = (pick(rng, &WORDS), rng.usize(1..5));
        let request = corpus.request(rng, node);
        let form = |(context, at): (&Context, usize)| fold(context.words[at], &request);
        let is_near = |words: &[&str], at: usize| {
            (0..words.len()).any(|other| {
                (1..=window).contains(&other.abs_diff(at))
                    && fold(words[other], &request) == fold(node, &request)
            })
        };
        let (near, all) = (
            tally(corpus.places(&request, is_near).into_iter().map(form)),
            tally(corpus.places(&request, |_, _| true).into_iter().map(form)),
        );
        let expected: BTreeMap<_, _> =
            near.iter().map(|(word, &count)| (word.clone(), (count, all[word]))).collect();
        let measure = pick(
            rng,
            &[
                Measure::LogLikelihood,
                Measure::MutualInformation,
                Measure::LogDice,
                Measure::Frequency,
            ],
        );
        let rows = request.collocates(&corpus.index, window, measure, 1, 100).unwrap().rows;
        assert_eq!(
            BTreeMap::from_iter(
                rows.iter()
                    .map(|row| (fold(&row.word, &request), (row.frequency, row.corpus_frequency)))
            ),
            expected,
            "{request:?}"
        );
        let (inside, total) = (near.values().sum::<u64>() as f64, all.values().sum::<u64>() as f64);
        assert!(rows.iter().all(|row| {
            (row.mutual_information.exp2() * inside * row.corpus_frequency as f64 / total
                - row.frequency as f64)
                .abs()
                < 1e-6
        }));
        rows.len()
    });
}

fn index_of(text: &str) -> Index {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.xml"), text).unwrap();
    Indexer::new(folder.path().join("index")).update(&[folder.path().to_owned()]).unwrap();
    Index::open(folder.path().join("index")).unwrap()
}

/// Of 10 words, 4 stand next to one of the 2 `sea`: `salt` twice, of its 3.
///
/// The table is 2, 2, 1, 5, and chance would give 1.2, 2.8, 1.8, 4.2. So log-likelihood is
/// 2 (2 ln 2/1.2 + 2 ln 2/2.8 + ln 1/1.8 + 5 ln 5/4.2) = 2 (1.02165 - 0.67294 - 0.58779 + 0.87177) = 1.2654,
/// mutual information log2 (2/1.2) = 0.7370, and logDice 14 + log2 (4/5) = 13.6781.
#[test]
fn the_measures_agree_with_an_example_worked_out_step_by_step() {
    let index = index_of("<t><p>salt sea air and tar</p><p>salt</p><p>the salt sea spray</p></t>");
    let rows =
        SearchRequest::new("sea").collocates(&index, 1, Measure::Frequency, 2, 9).unwrap().rows;
    let shown = rows.iter().map(|row| {
        format!(
            "{} {:.4} {:.4} {:.4}",
            row.word, row.log_likelihood, row.mutual_information, row.log_dice
        )
    });
    assert_eq!(Vec::from_iter(shown), ["salt 1.2654 0.7370 13.6781"]);
}

#[test]
fn the_best_few_collocates_are_the_first_of_them_all() {
    let mut rng = fastrand::Rng::with_seed(1);
    let word = |_| {
        if rng.u8(..12) == 0 {
            "sea ".to_owned()
        } else {
            format!("w{} ", rng.u32(..20) * rng.u32(..20))
        }
    };
    let index = index_of(&format!("<p>{}</p>", String::from_iter((0..2000).map(word))));
    for measure in
        [Measure::LogLikelihood, Measure::MutualInformation, Measure::LogDice, Measure::Frequency]
    {
        let best =
            |most| SearchRequest::new("sea").collocates(&index, 2, measure, 1, most).unwrap().rows;
        assert!(best(999).len() > 80);
        assert_eq!(best(2), best(999)[..2], "{measure:?}");
    }
}

#[test]
fn scores_are_bm25_over_the_live_passages_however_they_are_stored() {
    check(|corpus, rng| {
        let wanted = [pick(rng, &WORDS[..5]), pick(rng, &WORDS[8..14])];
        let request = corpus.request(rng, &wanted.join(" "));
        let count = |context: &Context, wanted: &str| {
            context
                .words
                .iter()
                .filter(|word| fold(word, &request) == fold(wanted, &request))
                .count() as f32
        };
        let passages = corpus.contexts.len() as f32;
        let average = corpus.contexts.iter().map(|context| context.words.len()).sum::<usize>()
            as f32
            / passages;
        let term = |context: &Context, word: &str| {
            let with_word =
                corpus.contexts.iter().filter(|other| count(other, word) > 0.0).count() as f32;
            let rarity = (1.0 + (passages - with_word + 0.5) / (with_word + 0.5)).ln();
            rarity * 2.2 * count(context, word)
                / (count(context, word)
                    + 1.2 * (0.25 + 0.75 * context.words.len() as f32 / average))
        };
        let score = |context: &Context| wanted.iter().map(|word| term(context, word)).sum::<f32>();
        let table = request.rank(&corpus.index, 0, 99).unwrap();
        let scoring =
            corpus.searched(&request).into_iter().filter(|context| score(context) > 0.0).count();
        assert_eq!((table.rows.len(), table.total), (scoring, scoring as u64));
        assert!(table.rows.is_sorted_by(|one, next| one.score >= next.score));
        assert_eq!(
            request.rank(&corpus.index, 1, 2).unwrap().rows,
            Vec::from_iter(table.rows.iter().skip(1).take(2).cloned())
        );
        for row in &table.rows {
            let (first, text) = (&row.snippet.matches[0], Vec::from_iter(row.snippet.text.chars()));
            let context = corpus
                .contexts
                .iter()
                .rfind(|context| {
                    context.document == first.document && context.first_word <= first.word
                })
                .unwrap();
            assert!(
                (row.score - score(context)).abs() < 1e-4,
                "{row:?} should score {}",
                score(context)
            );
            let highlighted =
                row.snippet.highlights.iter().map(|range| String::from_iter(&text[range.clone()]));
            let expected = context.words.iter().filter(|word| {
                wanted.iter().any(|wanted| fold(word, &request) == fold(wanted, &request))
            });
            assert_eq!(Vec::from_iter(highlighted), Vec::from_iter(expected.copied()));
        }
        scoring
    });
}
