//! What a search does for a token query. Its matches reach the rest of a search as indirect ones,
//! which are placed one document at a time.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::{Search, scope};
use crate::layout::Zone;
use crate::pattern::IndirectMatch;
use crate::segment::WORD;
use crate::tokens::{SegmentMatches, TokenQuery, check_attribute};
use crate::{Document, Index, Result, Token, stop};

type Placed = Arc<[Arc<IndirectMatch>]>;

/// It is shared by the clones of a search.
#[derive(Debug)]
pub(super) struct TokenSearch {
    query: Arc<TokenQuery>,
    /// For each segment.
    matches: Vec<OnceLock<SegmentMatches>>,
    /// Those of the document that was asked for last.
    placed: Mutex<Option<(u32, Placed)>>,
    doubts: OnceLock<Vec<String>>,
}

impl TokenSearch {
    /// Fails if the query asks about an attribute that no token has.
    pub fn new(index: &Index, query: &Arc<TokenQuery>) -> Result<Arc<Self>> {
        query
            .attributes()
            .into_iter()
            .try_for_each(|name| check_attribute(&index.segments, name))?;
        Ok(Arc::new(TokenSearch {
            query: query.clone(),
            matches: index.segments.iter().map(|_| OnceLock::new()).collect(),
            placed: Mutex::default(),
            doubts: OnceLock::new(),
        }))
    }

    pub fn in_segment(&self, index: &Index, segment: usize) -> &SegmentMatches {
        self.matches[segment].get_or_init(|| self.query.find(&index.segments[segment]))
    }

    pub fn in_document(&self, document: Document) -> Placed {
        let last = || self.placed.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, placed)) = last().as_ref().filter(|(place, _)| *place == document.place) {
            return placed.clone();
        }
        let matches = self.in_segment(document.index, document.entry().segment as usize);
        let spans = self.query.spans_in(matches, document.segment(), document.entry().number);
        let placed: Placed =
            spans.into_iter().map(|span| Arc::new(IndirectMatch::of_tokens(span))).collect();
        *last() = Some((document.place, placed.clone()));
        placed
    }
}

impl<'i> Search<'i> {
    /// What looks like a mistake in a token query, or limits it: a value that no token has, a region
    /// that no document has, or documents that lack what it asks about.
    pub fn doubts(&self) -> &[String] {
        let Some(tokens) = &self.tokens else { return &[] };
        tokens.doubts.get_or_init(|| {
            let mut doubts = tokens.query.doubts(&self.index.segments);
            let searched = || self.index.documents().filter(|document| self.covers(document.place));
            let is_partial = |it: &Document| {
                it.marked_tokens().is_some_and(|own| own.is_partial(it.entry().number))
            };
            doubts.extend(about(
                searched().filter(is_partial),
                "only some words are marked as tokens, and a token query does not see the others",
            ));
            if tokens.query.attributes().iter().any(|&name| name != WORD) {
                let unmarked =
                    searched().filter(|it| it.marked_tokens().is_none() && it.word_count() > 0);
                doubts.extend(about(
                    unmarked,
                    "no tokens are marked, so the words have no attribute but `word`",
                ));
            }
            doubts
        })
    }

    /// The labels of its token query. `@` is named `target`.
    pub fn labels(&self) -> &[String] {
        self.tokens.as_ref().map_or(&[], |tokens| tokens.query.label_names())
    }

    /// For a token query, in one line, how it is sought.
    pub fn token_plan(&self) -> Option<String> {
        self.tokens.as_ref().map(|tokens| tokens.query.plan(&self.index.segments))
    }

    /// All the tokens that its documents and scopes leave to search in a document, whatever its pattern.
    pub fn tokens_in(&self, document: Document<'i>) -> Vec<Token<'i>> {
        let Some(marked) = document.marked_tokens().filter(|_| self.covers(document.place)) else {
            return self
                .text_in(document)
                .iter()
                .flat_map(|text| document.words_as_tokens(text))
                .collect();
        };
        let searched = [Zone::Body, Zone::Paratext].map(|zone| {
            let asked = if self.paratext.admits(zone) { Zone::Body } else { zone };
            if asked != Zone::Body && self.inside.is_empty() {
                return Vec::new();
            }
            let content = scope::difference(&self.inside, &self.outside, asked, document);
            scope::intersection(content, &self.required, document)
        });
        let mut tokens = Vec::new();
        for (flow, passages) in marked.passages.flows(document.entry().number) {
            let ranges = &searched[usize::from(flow.is_paratext)];
            let is_searched = |&token: &u32| {
                stop::step();
                let start = marked.start(token);
                ranges
                    .get(ranges.partition_point(|it| it.end <= start))
                    .is_some_and(|it| it.start <= start)
            };
            let own = marked.in_passages(passages).filter(is_searched);
            tokens.extend(own.map(|token| Token::marked(document, token)));
        }
        tokens
    }
}

fn about<'i>(mut documents: impl Iterator<Item = Document<'i>>, fact: &str) -> Option<String> {
    let first = documents.next()?.name();
    Some(match documents.count() {
        0 => format!("in {first}, {fact}"),
        1 => format!("in {first} and 1 other document, {fact}"),
        others => format!("in {first} and {others} other documents, {fact}"),
    })
}
