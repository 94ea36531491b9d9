//! `/api/corpus`, `/api/documents` and `/api/schema`: what there is to search.

use std::collections::BTreeMap;

use clap::Args;
use serde_json::{Value, json};
use tequyla_index::{Class, Document};
use tequyla_query::{SchemaRequest, SearchRequest};

use super::{Answer, json};
use crate::server::failure::Failure;
use crate::server::{Call, parameters};

impl Call {
    fn served(&self) -> Result<Vec<Document<'_>>, Failure> {
        Ok(if self.paths.is_empty() {
            self.index.documents().collect()
        } else {
            self.index.documents_under(&self.paths)?
        })
    }

    pub(super) fn document(&self, name: &str) -> Result<Document<'_>, Failure> {
        Ok(self.index.document_among(name, &self.served()?)?)
    }
}

#[derive(Args)]
pub struct Nothing {}

pub fn corpus(call: &Call) -> Answer {
    let Nothing {} = call.parameters()?;
    let documents = call.served()?;
    let mut authors: BTreeMap<&str, u64> = BTreeMap::new();
    documents
        .iter()
        .filter_map(Document::author)
        .for_each(|author| *authors.entry(author).or_default() += 1);
    let mut elements = Vec::new();
    for name in call.index.element_names() {
        let known = call.index.name(name);
        let count: usize =
            documents.iter().map(|document| document.elements_named(&known).len()).sum();
        let some = documents.iter().flat_map(|document| document.elements_named(&known).take(4));
        if let Some(example) = some.into_iter().find(|element| element.text_len() > 0) {
            elements.push((name, count, example.class()));
        }
    }
    let aside = elements
        .iter()
        .filter(|(.., class)| *class == Class::Jump)
        .max_by_key(|(_, count, _)| count);
    json(json!({
        "documents": documents.len(),
        "words": documents.iter().map(|document| u64::from(document.word_count())).sum::<u64>(),
        "authors": authors.len(),
        "examples": examples(call, &documents, aside.map(|(name, ..)| *name)),
        "elements": Vec::from_iter(elements.iter().map(|(name, count, class)| json!({ "name": name, "count": count, "class": class }))),
    }))
}

/// Searches that find something, made from a passage in the middle of the corpus.
fn examples(call: &Call, documents: &[Document], aside: Option<&str>) -> Vec<Value> {
    let count = |pattern: &str, word: bool, inside: Option<&str>| {
        let mut request = SearchRequest::new(pattern);
        (request.word, request.inside, request.paths) =
            (word, Vec::from_iter(inside.map(str::to_owned)), call.paths.clone());
        request.prepare(&call.index).and_then(|search| search.count()).unwrap_or(0)
    };
    // The most frequent of the longer words is likely to be a word that means something.
    let telling = |words: &[&str], inside| {
        let long = words.iter().filter(|word| word.chars().count() >= 6).take(24);
        long.max_by_key(|word| count(word, true, inside))
            .or(words.first())
            .map(|word| word.to_lowercase())
    };
    let (earlier, later) = documents.split_at(documents.len() / 2);
    let Some(document) = later.iter().chain(earlier).find(|document| document.word_count() > 0)
    else {
        return Vec::new();
    };
    let passages: Vec<&str> = document.root().textof().collect();
    let passages = &passages[passages.len() / 2..];
    let words: Vec<&str> =
        passages.iter().flat_map(|passage| passage.split(' ')).take(400).collect();
    let word = telling(&words, None).map(|word| word.chars().take(20).collect::<String>());
    let letters: Vec<char> = word.iter().flat_map(|word| word.chars()).collect();
    let pairs =
        passages.iter().flat_map(|passage| passage.split(' ').zip(passage.split(' ').skip(1)));
    let pairs = pairs
        .filter(|pair| [pair.0, pair.1].iter().all(|word| (4..20).contains(&word.chars().count())))
        .take(24);
    let in_aside = aside.and_then(|name| {
        let known = call.index.name(name);
        let texts = documents
            .iter()
            .flat_map(|document| document.elements_named(&known))
            .flat_map(|element| element.textof());
        telling(&texts.flat_map(|text| text.split(' ')).take(200).collect::<Vec<_>>(), None)
    });
    let candidates = [
        ("A word", word, true, None),
        (
            "A phrase",
            pairs
                .map(|(one, next)| format!("{one} {next}").to_lowercase())
                .max_by_key(|pair| count(pair, true, None)),
            true,
            None,
        ),
        (
            "Words that begin alike",
            letters.get(..4).map(|start| format!("{}*", String::from_iter(start))),
            true,
            None,
        ),
        (
            "Letters within words",
            letters.get(1..5).or(letters.get(..2)).map(String::from_iter),
            false,
            None,
        ),
        ("Only inside an element", in_aside, true, aside),
    ];
    let example = |(label, pattern, word, inside): (&str, Option<String>, bool, Option<&str>)| {
        let total = count(pattern.as_ref()?, word, inside);
        (total > 0).then(
            || json!({ "label": label, "q": pattern, "word": word, "in": inside, "total": total }),
        )
    };
    candidates.into_iter().filter_map(example).collect()
}

#[derive(Args)]
pub struct Documents {
    /// Give at most so many documents
    #[arg(long)]
    limit: Option<usize>,
    /// Pass over so many documents first
    #[arg(long, default_value_t = 0)]
    offset: usize,
}

pub fn documents(call: &Call) -> Answer {
    let Documents { limit, offset } = call.parameters()?;
    let all = call.served()?;
    let describe = |document: &Document| json!({ "name": document.name(), "title": document.title(), "author": document.author(), "date": document.date(), "words": document.word_count() });
    let page: Vec<Value> =
        all.iter().skip(offset).take(parameters::page_len(limit)?).map(describe).collect();
    json(json!({ "total": all.len(), "documents": page }))
}

#[derive(Args)]
pub struct Schema {
    /// Only the elements of this name
    #[arg(long)]
    element: Option<String>,
}

pub fn schema(call: &Call) -> Answer {
    let mut request = SchemaRequest::default();
    (request.element, request.paths) = (call.parameters::<Schema>()?.element, call.paths.clone());
    json(json!({ "elements": request.describe(&call.index)? }))
}
