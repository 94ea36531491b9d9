//! Runs one case through both the index and the model, and describes the first disagreement.

use std::error::Error;
use std::fs;
use std::path::Path;

use tequyla_index::{Index, Indexer, Pattern, PatternOptions, Profile, Scope, Search};

use crate::case::{Case, Query};
use crate::model::{self, Match, Text, Unsearchable};
use crate::source::{Source, profile_toml};

type Outcome<T> = Result<T, Box<dyn Error>>;

#[derive(Debug, PartialEq)]
struct Point {
    document: String,
    start: usize,
    end: usize,
    word: usize,
    line: usize,
    column: usize,
}

struct Document<'a> {
    name: String,
    source: Source,
    text: Text<'a>,
}

pub fn check(case: &Case) -> Result<(), String> {
    let documents: Vec<_> = (case.documents.iter().map(Source::write).enumerate())
        .map(|(number, source)| Document {
            name: format!("{number}.xml"),
            text: Text::new(&source, &case.profile),
            source,
        })
        .collect();
    check_queries(case, &documents).map_err(|error| {
        let files: Vec<_> = documents.iter().map(|document| &document.source.file).collect();
        let (profile, size) = (profile_toml(&case.profile), case.segment_size);
        format!("{error}\ndocuments: {files:#?}\nsegment size: {size}\nprofile:\n{profile}")
    })
}

fn check_queries(case: &Case, documents: &[Document]) -> Outcome<()> {
    let folder = tempfile::tempdir()?;
    let index = build_index(folder.path(), case, documents)?;
    let characters = documents.iter().flat_map(|document| &document.source.characters);
    let corpus: Vec<_> = characters.map(|character| character.value).collect();
    for query in &case.queries {
        let pattern = query.pattern(&corpus);
        let parsed = model::Pattern::parse(&pattern, query.options, &case.profile);
        let outcome = match (search(&index, &pattern, query), parsed) {
            (Ok(found), Ok(parsed)) => compare(&found, &scan(documents, &parsed, query)),
            (Ok(found), Err(Unsearchable::OnlyDroppedMarks)) => compare(&found, &[]),
            (Ok(_), Err(Unsearchable::OnlyPunctuation)) => Err("should have been refused".into()),
            (Err(error), Ok(_)) => Err(error),
            (Err(_), Err(_)) => Ok(()),
        };
        let Query { options, inside, outside, .. } = query;
        outcome.map_err(|error| {
            format!("{error}\npattern {pattern:?}, {options:?}, in {inside:?}, not in {outside:?}")
        })?;
    }
    Ok(())
}

fn build_index(folder: &Path, case: &Case, documents: &[Document]) -> Outcome<Index> {
    let mut paths = Vec::new();
    // Backwards, because document order must come from the names.
    for document in documents.iter().rev() {
        let path = folder.join(&document.name);
        fs::write(&path, &document.source.file)?;
        paths.push(path);
    }
    let index_folder = folder.join(".tequyla");
    Indexer::new(&index_folder)
        .profile(Profile::from_toml(&profile_toml(&case.profile))?)
        .segment_size(case.segment_size)
        .threads(1)
        .update(&paths)?;
    // Searching must not depend on the files.
    paths.iter().try_for_each(fs::remove_file)?;
    Ok(Index::open(&index_folder)?)
}

struct Found {
    count: u64,
    points: Vec<Point>,
}

fn search(index: &Index, pattern: &str, query: &Query) -> Outcome<Found> {
    let options = PatternOptions::default()
        .word(query.options.word)
        .case_sensitive(query.options.case_sensitive)
        .ignore_accents(query.options.ignore_accents)
        .literal(query.options.literal);
    let mut pattern = Pattern::parse(pattern, options)?;
    if let Some(group) = query.options.same {
        pattern = pattern.same(group)?;
    }
    let mut search = Search::new(index, &pattern)?;
    if let Some(name) = query.inside {
        search = search.inside(Scope::named(name));
    }
    if let Some(name) = query.outside {
        search = search.outside(Scope::named(name));
    }
    let mut reader = index.reader();
    let mut points = Vec::new();
    for hit in search.hits() {
        let point = reader.match_point(&hit)?;
        points.push(Point {
            document: point.document.to_owned(),
            start: point.start as usize,
            end: point.end as usize,
            word: point.word as usize,
            line: point.line as usize,
            column: point.column as usize,
        });
    }
    Ok(Found { count: search.count(), points })
}

type Expected<'a> = (&'a Document<'a>, Match);

fn scan<'a>(
    documents: &'a [Document<'a>],
    pattern: &model::Pattern,
    query: &Query,
) -> Vec<Expected<'a>> {
    let mut expected = Vec::new();
    for document in documents {
        for found in document.text.scan(pattern) {
            let inside = |name| is_inside(&document.source, &found, name);
            if query.inside.is_none_or(inside) && !query.outside.is_some_and(inside) {
                expected.push((document, found));
            }
        }
    }
    expected
}

fn is_inside(source: &Source, found: &Match, name: &str) -> bool {
    source.ancestors(found.first).any(|element| {
        source.elements[element].name == name
            && source.ancestors(found.last).any(|other| other == element)
    })
}

fn compare(found: &Found, expected: &[Expected]) -> Outcome<()> {
    for rank in 0..found.points.len().max(expected.len()) {
        let (actual, wanted) = (found.points.get(rank), expected.get(rank).map(expected_point));
        if actual != wanted.as_ref() {
            return Err(format!("match {rank}:\nindex {actual:?}\nscan  {wanted:?}").into());
        }
        check_span(&found.points[rank], &expected[rank])?;
    }
    if found.count != expected.len() as u64 {
        return Err(format!("counted {}, but listed {}", found.count, expected.len()).into());
    }
    Ok(())
}

fn expected_point((document, found): &Expected) -> Point {
    let characters = &document.source.characters;
    let (start, end) = (characters[found.first].start, characters[found.last].end());
    let (line, column) = document.source.line_and_column(start);
    Point { document: document.name.clone(), start, end, word: found.word, line, column }
}

/// What `start` and `end` cut from the file must open and close with the match, as it is written.
fn check_span(point: &Point, (document, found): &Expected) -> Outcome<()> {
    let Source { scalars, characters, .. } = &document.source;
    let cut: String = scalars[point.start - 1..point.end].iter().collect();
    let (first, last) = (&characters[found.first].written, &characters[found.last].written);
    if !cut.starts_with(first) || !cut.ends_with(last) {
        return Err(format!("{point:?} cuts {cut:?}, not {first:?} to {last:?}").into());
    }
    Ok(())
}
