//! Places the matches of one document in its content and its text.

use std::ops::{ControlFlow, Range};

use super::find::{SegmentMatches, TableMatches, TokenQuery};
use super::run::Runner;
use super::table::Table;
use crate::layout::Zone;
use crate::offset::{ContentOffset, TextOffset};
use crate::segment::{PassageContext, Segment, WORD};
use crate::stop;

/// One match of a token query.
#[derive(Debug, Clone)]
pub(crate) struct TokenSpan {
    pub content: Range<ContentOffset>,
    pub zone: Zone,
    /// Its tokens' words, with a space between each two.
    pub words: String,
    /// Its marked tokens; `None` if its tokens are the words of its parts.
    pub marked: Option<Range<u32>>,
    /// One for each context that it runs through.
    pub parts: Vec<SpanPart>,
    /// Each with the place of its token in the match.
    pub labels: Vec<(String, usize)>,
}

#[derive(Debug, Clone)]
pub(crate) struct SpanPart {
    pub context: PassageContext,
    /// All the tokens of that context.
    pub whole: Range<ContentOffset>,
    /// It is empty if the part is all punctuation.
    pub text: Range<TextOffset>,
}

impl TokenQuery {
    /// In the order of their content.
    pub fn spans_in(
        &self,
        matches: &SegmentMatches,
        segment: &Segment,
        document: u32,
    ) -> Vec<TokenSpan> {
        let mut placed = Vec::new();
        for (own, table) in matches.0.iter().filter_map(|own| Some((own, own.table(segment)?))) {
            let tokens = table.in_passages(table.passages().of_document(document));
            let from = |token| own.spans.partition_point(|span| span.start < token);
            let spans = own.spans.get(from(tokens.start)..from(tokens.end)).unwrap_or_default();
            if !spans.is_empty() {
                self.place(spans, own, table, &mut placed);
            }
        }
        placed.sort_by(stop::stepping(|one: &TokenSpan, other: &TokenSpan| {
            (one.content.start, one.content.end).cmp(&(other.content.start, other.content.end))
        }));
        placed
    }

    fn place(
        &self,
        spans: &[Range<u32>],
        own: &TableMatches,
        table: Table,
        placed: &mut Vec<TokenSpan>,
    ) {
        let mut runner = Runner::new(&self.query, &self.program, &own.resolved, table);
        let (passages, mut passage_hint, mut hint) = (table.passages(), 0, 0);
        for span in spans {
            stop::steps(span.len());
            let [first, last] =
                [span.start, span.end - 1].map(|it| passages.of_token(it, &mut passage_hint));
            let [start, end] =
                [span.start, span.end - 1].map(|token| table.content(token, &mut hint));
            placed.push(TokenSpan {
                content: start.start..end.end,
                zone: passages.flow(first).zone(),
                words: Vec::from_iter(span.clone().map(|token| table.value(token, WORD))).join(" "),
                marked: matches!(table, Table::Marked(..)).then(|| span.clone()),
                parts: (first..=last.max(first))
                    .map(|passage| part(table, passage, span))
                    .collect(),
                labels: self.labels(span, &mut runner),
            });
        }
    }

    fn labels(&self, span: &Range<u32>, runner: &mut Runner) -> Vec<(String, usize)> {
        let mut labels = Vec::new();
        if !self.query.labels.is_empty() {
            runner.bindings(span.clone(), self.query.constraint.as_ref(), |end, bindings| {
                if end < span.end {
                    return ControlFlow::Continue(());
                }
                for (name, token) in self.query.labels.iter().zip(bindings) {
                    labels.extend(token.map(|token| (name.clone(), (token - span.start) as usize)));
                }
                ControlFlow::Break(())
            });
        }
        labels
    }
}

fn part(table: Table, passage: u32, span: &Range<u32>) -> SpanPart {
    let (all, context) =
        (table.in_passages(passage..passage + 1), table.passages().context(passage));
    let (first, last) = (all.start.max(span.start), all.end.min(span.end).saturating_sub(1));
    let (segment, marked) = match table {
        Table::Marked(segment, marked) => (segment, marked),
        Table::Words(segment, words) => {
            let text = words.text(segment, first).start..words.text(segment, last).end;
            return SpanPart { context, whole: segment.contexts.content(context.number), text };
        }
    };
    let whole = marked.start(all.start)..marked.content(all.end.saturating_sub(1)).end;
    let stored = segment.contexts.text(context.number);
    if !context.is_own {
        return SpanPart { context, whole, text: stored.end..stored.end };
    }
    let [start, mut end] = [marked.start(first), marked.content(last).end]
        .map(|at| segment.positions.text_from(&stored, at));
    // What comes from after the last token may start beyond a separator.
    if start < end && end < stored.end && segment.main.stream.place_at(end).offset == end {
        end = end - 1;
    }
    SpanPart { context, whole, text: start..end.max(start) }
}
