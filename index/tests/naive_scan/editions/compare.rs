//! Runs one edition through both the index and the model, and describes the first disagreement.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fs;

use tequyla_index::{Index, Indexer, Pattern, PatternOptions, Profile, Search};

use super::generate::{Case, PROFILE, Query, plain_profile};
use super::readings::{Context, Reading, readings};
use crate::case::Options;
use crate::model::{self, Match, Text, Traced, normalise};
use crate::source::Source;

type Outcome<T> = Result<T, Box<dyn Error>>;
/// By document, start and end: the readings that a match is labelled with.
type Matches = BTreeMap<(String, usize, usize), BTreeSet<String>>;

struct Edition {
    name: String,
    source: Source,
    readings: Vec<Reading>,
}

pub fn check(case: &Case) -> Result<(), String> {
    let mut editions = Vec::new();
    for (number, document) in case.documents.iter().enumerate() {
        let source = Source::write(document);
        editions.push(Edition {
            name: format!("{number}.xml"),
            readings: readings(&source),
            source,
        });
    }
    check_queries(case, &editions).map_err(|error| {
        let files = Vec::from_iter(editions.iter().map(|edition| &edition.source.file));
        format!("{error}\ndocuments: {files:#?}")
    })
}

fn check_queries(case: &Case, editions: &[Edition]) -> Outcome<()> {
    let folder = tempfile::tempdir()?;
    for edition in editions {
        fs::write(folder.path().join(&edition.name), &edition.source.file)?;
    }
    let indexer =
        Indexer::new(folder.path().join(".tequyla")).profile(Profile::from_toml(PROFILE)?);
    indexer
        .clone()
        .segment_size(case.segment_size)
        .threads(1)
        .update(&[folder.path().to_owned()])?;
    let index = indexer.open()?;

    let contexts =
        editions.iter().flat_map(|edition| &edition.readings).flat_map(|reading| &reading.contexts);
    // Every other context gives its excerpts with the parts of its hyphenated words apart.
    let spelled = contexts.zip([false, true].into_iter().cycle()).map(|(context, apart)| {
        normalise(&set_apart(context, if apart { &context.joins } else { &[] }), &plain_profile())
    });
    let corpus = Vec::from_iter(spelled.flat_map(|text| text.into_iter().map(|c| c.value)));
    for query in case.queries.iter().filter(|_| !corpus.is_empty()) {
        let excerpt = corpus[query.from.index(corpus.len())..].iter().zip(&query.replacements);
        let pattern =
            String::from_iter(excerpt.map(|(&kept, replacement)| replacement.unwrap_or(kept)));
        check_query(&index, editions, &pattern, query).map_err(|error| {
            format!(
                "{error}\npattern {pattern:?}, word {}, paratext {}, reading {:?}",
                query.word, query.paratext, query.reading
            )
        })?;
    }
    for (document, edition) in index.documents().zip(editions) {
        let body = edition.readings[0].contexts.iter().filter(|context| !context.is_paratext);
        let body = Vec::from_iter(body.map(|context| context.text.clone()));
        let words =
            Text::of(&body, &plain_profile()).scan(&parse("?*", true).ok_or("no pattern")?).len();
        if words != document.word_count() as usize {
            return Err(format!(
                "{} has {words} words, not {}",
                edition.name,
                document.word_count()
            )
            .into());
        }
    }
    Ok(())
}

fn parse(pattern: &str, word: bool) -> Option<model::Pattern> {
    let options =
        Options { word, case_sensitive: false, ignore_accents: false, literal: false, same: None };
    model::Pattern::parse(pattern, options, &plain_profile()).ok()
}

fn check_query(index: &Index, editions: &[Edition], pattern: &str, query: &Query) -> Outcome<()> {
    // A `?` before a space would be a question mark, which the other test covers.
    let pattern = pattern.trim_matches([' ', '?']).replace("? ", " ");
    let Some(parsed) = parse(&pattern, query.word) else { return Ok(()) };
    if query.reading.is_some_and(|name| !index.readings().contains(&name)) {
        return Ok(());
    }
    let mut expected = Matches::new();
    for edition in editions {
        expect(edition, &pattern, &parsed, query, &mut expected);
    }
    let options = PatternOptions::default().word(query.word);
    let mut kinds = vec![("wildcards", Pattern::parse(&pattern, options)?)];
    if !pattern.contains(['?', '*', '天']) {
        kinds.push(("regex", Pattern::regex(&pattern, options)?));
        kinds.extend(query.word.then_some(("fuzzy", Pattern::fuzzy(&pattern, 0, options)?)));
    }
    for (kind, pattern) in kinds {
        let found = search(index, editions, &pattern, query)?;
        if found != expected {
            let only = |one: &Matches, other: &Matches| {
                format!("{:?}", one.iter().find(|(span, names)| other.get(*span) != Some(names)))
            };
            return Err(format!(
                "{kind}:\nindex {}\nscan  {}",
                only(&found, &expected),
                only(&expected, &found)
            )
            .into());
        }
    }
    Ok(())
}

fn search(
    index: &Index,
    editions: &[Edition],
    pattern: &Pattern,
    query: &Query,
) -> Outcome<Matches> {
    let mut search = Search::new(index, pattern)?.paratext(query.paratext);
    if let Some(name) = query.reading {
        search = search.reading(name)?;
    }
    let (mut found, mut reader) = (Matches::new(), index.reader());
    for hit in search.hits() {
        let line = reader.line(&hit, 10_000)?;
        let span =
            (line.point.document.to_owned(), line.point.start as usize, line.point.end as usize);
        let shown = [&line.left[..], &line.matched, &line.right].concat();
        let names = Vec::from_iter(hit.readings().chain(query.reading).chain(["main"]));
        let readings = editions[hit.document().position()]
            .readings
            .iter()
            .filter(|reading| names.contains(&reading.name));
        let mut contexts = readings.flat_map(|reading| &reading.contexts);
        let words = |text: &[Traced]| {
            String::from_iter(normalise(text, &plain_profile()).iter().map(|c| c.value))
        };
        let shown_words = words(&Vec::from_iter(shown.chars().map(Traced::nowhere)));
        // Where only punctuation differs, the main text's is shown, and that can stand between Han letters.
        let is_shown = |context: &Context| {
            words(&context.text).replace("天 ", "天") == shown_words.replace("天 ", "天")
        };
        if !contexts.any(is_shown) {
            return Err(
                format!("{span:?} is shown in {shown:?}, which {names:?} do not read").into()
            );
        }
        // Within one reading, the only label that a match can have is that reading.
        let labels = hit.readings().filter(|&name| query.reading != Some(name));
        if found.insert(span.clone(), labels.map(str::to_owned).collect()).is_some() {
            return Err(format!("{span:?} is listed twice").into());
        }
    }
    if search.count() != found.len() as u64 {
        return Err(format!("counted {}, but listed {}", search.count(), found.len()).into());
    }
    Ok(found)
}

fn expect(
    edition: &Edition,
    typed: &str,
    pattern: &model::Pattern,
    query: &Query,
    expected: &mut Matches,
) {
    let mut in_main = BTreeSet::new();
    for reading in edition
        .readings
        .iter()
        .filter(|reading| query.reading.is_none_or(|name| name == reading.name))
    {
        let contexts =
            reading.contexts.iter().filter(|context| query.paratext || !context.is_paratext);
        let in_context = |context: &Context| {
            Vec::from_iter(
                scan(context, typed, pattern).into_iter().map(|found| (context.flow, found)),
            )
        };
        for (flow, found) in contexts.flat_map(in_context) {
            let characters = &edition.source.characters;
            let span =
                (edition.name.clone(), characters[found.first].start, characters[found.last].end());
            let differs = reading.places.iter().any(|(own_flow, place)| {
                *own_flow == flow && found.first < place.end && place.start <= found.last
            });
            if reading.name == "main" {
                in_main.insert(span.clone());
            }
            if differs && !in_main.contains(&span) && query.reading.is_none() {
                expected.entry(span).or_default().insert(reading.name.to_owned());
            } else if reading.name == "main" || query.reading.is_some() {
                expected.entry(span).or_default();
            }
        }
    }
}

fn set_apart(context: &Context, joins: &[usize]) -> Vec<Traced> {
    let with_space =
        |c: &Traced| joins.contains(&c.first).then(|| Traced::nowhere('-')).into_iter().chain([*c]);
    context.text.iter().flat_map(with_space).collect()
}

/// The matches with every word joined, and with any of those apart whose two parts the pattern has.
fn scan(context: &Context, typed: &str, pattern: &model::Pattern) -> Vec<Match> {
    let words = normalise(&context.text, &plain_profile());
    let typed = typed.to_lowercase();
    let typed = Vec::from_iter(typed.split_whitespace());
    let is_spelled = |join: &usize| {
        let Some(at) = words.iter().position(|c| c.first == *join) else { return false };
        let [before, after] = [&words[..at], &words[at..]]
            .map(|text| String::from_iter(text.iter().map(|c| c.value)).to_lowercase());
        let parts = (before.rsplit(' ').next(), after.split(' ').next());
        typed.windows(2).any(|pair| {
            (pair[0].rsplit(['?', '*']).next(), pair[1].split(['?', '*']).next()) == parts
        })
    };
    let spelled = Vec::from_iter(context.joins.iter().copied().filter(is_spelled));
    let mut found = Vec::new();
    for selection in 0..1u32 << spelled.len() {
        let apart = Vec::from_iter(
            (0..spelled.len()).filter(|bit| selection >> bit & 1 == 1).map(|bit| spelled[bit]),
        );
        let matches = Text::of(&[set_apart(context, &apart)], &plain_profile()).scan(pattern);
        found.extend(
            matches
                .into_iter()
                .filter(|found| apart.iter().all(|&join| found.first < join && join <= found.last)),
        );
    }
    found
}
