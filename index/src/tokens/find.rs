//! Finds the matches of a token query in one segment.

use std::ops::{ControlFlow, Range};

use fixedbitset::FixedBitSet;

use super::automaton::Program;
use super::driver::Driver;
use super::regions;
use super::run::{Resolved, Runner};
use super::starts::Starts;
use super::syntax::{Query, Strategy};
use super::table::Table;
use super::test::{Source, Test};
use super::words::WordTable;

use crate::segment::Segment;
use crate::text_index::Paratext;
use crate::{Result, stop};

#[derive(Debug)]
pub(crate) struct TokenQuery {
    pub(super) query: Query,
    strategy: Strategy,
    pub(super) program: Program,
    /// One for each sequence that a match must contain, or must not.
    contained: Vec<Program>,
}

/// The matches among the tokens that a segment marks, and among the words of its other documents.
pub(crate) struct SegmentMatches(pub(super) Vec<TableMatches>);

pub(super) struct TableMatches {
    /// `None` for the marked tokens.
    words: Option<WordTable>,
    pub resolved: Resolved,
    /// In the order of their starts.
    pub spans: Vec<Range<u32>>,
}

impl TableMatches {
    pub fn table<'s>(&'s self, segment: &'s Segment) -> Option<Table<'s>> {
        match &self.words {
            Some(words) => Some(Table::Words(segment, words)),
            None => segment.tokens.as_ref().map(|marked| Table::Marked(segment, marked)),
        }
    }
}

impl std::fmt::Debug for SegmentMatches {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.0.iter().map(|own| own.spans.len())).finish()
    }
}

impl SegmentMatches {
    /// Those of removed documents are among them.
    pub fn count(&self, segment: &Segment, paratext: Paratext) -> u64 {
        let mut count = 0;
        for (own, table) in self.0.iter().filter_map(|own| Some((own, own.table(segment)?))) {
            let (passages, mut hint) = (table.passages(), 0);
            // Few headers mark tokens, and with many matches it is quicker to make sure of that.
            let is_many = own.spans.len() * 8 > passages.all().len();
            if paratext == Paratext::With
                || (is_many && passages.all().all(|it| !passages.flow(it).is_paratext))
            {
                count += own.spans.len() as u64;
                continue;
            }
            let is_admitted = |span: &&Range<u32>| {
                !passages.flow(passages.of_token(span.start, &mut hint)).is_paratext
            };
            count += own.spans.iter().filter(is_admitted).count() as u64;
        }
        count
    }
}

/// The kinds of token that a segment has.
pub(super) fn sources(segment: &Segment) -> impl Iterator<Item = Source<'_>> {
    let has_words = (0..segment.documents.len()).any(|document| !segment.marks_tokens(document));
    let marked = segment.tokens.as_ref().map(Some);
    marked
        .into_iter()
        .chain(has_words.then_some(None))
        .map(move |marked| Source { segment, marked })
}

impl TokenQuery {
    pub fn label_names(&self) -> &[String] {
        &self.query.labels
    }

    pub fn new(query: Query, strategy: Strategy) -> Result<Self> {
        let contained = query.containing.iter().map(|(node, _)| Program::of(node));
        let contained = contained.collect::<Result<_>>()?;
        Ok(TokenQuery { program: Program::of(&query.sequence)?, contained, query, strategy })
    }

    pub fn find(&self, segment: &Segment) -> SegmentMatches {
        SegmentMatches(sources(segment).filter_map(|source| self.find_among(source)).collect())
    }

    pub(super) fn tests(&self, source: Source) -> Vec<Test> {
        let conditions = self.query.conditions.iter().enumerate();
        conditions.map(|(place, condition)| Test::new(&condition.logic, place, source)).collect()
    }

    /// `None` if it is clear from the lists of values that there is no match.
    fn find_among(&self, source: Source) -> Option<TableMatches> {
        let (segment, tests) = (source.segment, self.tests(source));
        let covers = Vec::from_iter(tests.iter().map(|test| test.cover(source)));
        let wanted = self.query.containing.iter().filter(|(_, is_wanted)| *is_wanted);
        let needed = wanted.map(|(node, _)| node).chain([&self.query.sequence]);
        let rarest =
            needed.filter_map(|node| Driver::of(node, &covers)).min_by_key(|it| it.cover.tokens);
        if rarest.as_ref().is_some_and(|driver| driver.cover.tokens == 0) {
            return None;
        }
        let slots = || rarest.as_ref().map(|driver| driver.cover.slots(segment));
        let words = source
            .marked
            .is_none()
            .then(|| WordTable::new(segment, slots(), !self.query.regions.is_empty()));
        let table = match &words {
            Some(words) => Table::Words(segment, words),
            None => Table::Marked(segment, source.marked?),
        };
        let nodes =
            [&self.query.sequence].into_iter().chain(self.query.containing.iter().map(|it| &it.0));
        let starts = Vec::from_iter(nodes.map(|node| Starts::of(node, &covers, table)));

        let regions =
            Vec::from_iter(self.query.regions.iter().map(|it| regions::region(table, it)));
        let within = regions::common(self.query.within.iter().map(|&place| regions[place].clone()));
        let resolved =
            Resolved { tests, bounds: within.unwrap_or_else(|| regions::contexts(table)), regions };
        let mut spans = self.matches(&starts[0], &resolved, table);
        for ((starts, program), (_, is_wanted)) in
            starts[1..].iter().zip(&self.contained).zip(&self.query.containing)
        {
            let mut runner = Runner::new(&self.query, program, &resolved, table);
            keep_containing(&mut spans, shortest(starts, &mut runner, &resolved), *is_wanted);
        }
        Some(TableMatches { words, resolved, spans })
    }

    fn matches(&self, starts: &Starts, resolved: &Resolved, table: Table) -> Vec<Range<u32>> {
        let mut runner = Runner::new(&self.query, &self.program, resolved, table);
        let (mut spans, mut ends) = (Vec::<Range<u32>>::new(), Vec::new());
        starts.for_each(&mut runner, resolved, |runner, start| {
            ends.clear();
            let mut add = |end, is_enough| {
                ends.push(end);
                if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            match &self.query.constraint {
                None => runner.ends(start, |end| add(end, self.strategy == Strategy::Standard)),
                constraint => {
                    runner.bindings(start..table.len(), constraint.as_ref(), |end, _| {
                        add(end, false)
                    });
                    ends.sort_unstable();
                    ends.dedup();
                }
            }
            match self.strategy {
                Strategy::Standard => spans.extend(ends.first().map(|&end| start..end)),
                Strategy::Longest => {
                    let is_new = |&&end: &&u32| spans.last().is_none_or(|last| last.end < end);
                    spans.extend(ends.last().filter(is_new).map(|&end| start..end));
                }
                Strategy::All => spans.extend(ends.iter().map(|&end| start..end)),
            }
        });
        if self.strategy == Strategy::Standard {
            let mut ended = FixedBitSet::with_capacity(table.len() as usize + 1);
            spans.retain(|span| !ended.put(span.end as usize));
        }
        spans
    }
}

/// The shortest span from each start.
fn shortest(starts: &Starts, runner: &mut Runner, resolved: &Resolved) -> Vec<Range<u32>> {
    let mut spans = Vec::new();
    starts.for_each(runner, resolved, |runner, start| {
        runner.ends(start, |end| {
            spans.push(start..end);
            ControlFlow::Break(())
        });
    });
    spans
}

fn keep_containing(spans: &mut Vec<Range<u32>>, mut inner: Vec<Range<u32>>, is_wanted: bool) {
    // Each gets the earliest end of all from there on, so that the first to start in a span decides.
    for place in (1..inner.len()).rev() {
        inner[place - 1].end = inner[place - 1].end.min(inner[place].end);
    }
    spans.retain(|span| {
        stop::step();
        let first = inner.get(inner.partition_point(|inner| inner.start < span.start));
        first.is_some_and(|inner| inner.end <= span.end) == is_wanted
    });
}
