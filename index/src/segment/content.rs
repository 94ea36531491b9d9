//! The character data of a segment, stored as what it adds to the normalised text.
//!
//! Nearly all of it is words that the text has already. So it is a list of *steps*, each of which
//! writes a *filler* and then copies some text:
//!
//! ```text
//! content   Oh, why not?
//! text      Oh why not
//! steps     copy 2 · write ", ", pass 1, copy 7 · write "?"
//! ```
//!
//! Fillers repeat, and are numbered by their frequency, so most steps take two bytes. No step crosses
//! the edge of a *page*, so a concordance line puts together one page or two.

use std::cmp::Reverse;
use std::ops::Range;

use foldhash::HashMap;

use super::Segment;
use crate::offset::{ContentOffset, Span, TextOffset};
use crate::store::{Container, ContainerWriter, Interner, Strings, columns, varint};
use crate::text::Anchor;
use crate::text_index::Stream;
use crate::{Error, Result, stop};

const PAGE: u32 = 512;
const CACHED_PAGES: usize = 32;

columns!(
    "content",
    ColumnsWriter,
    Columns {
        /// For each page, where its steps start, and then their length.
        steps,
        /// For each page, where the last copy before it ended.
        text: TextOffset,
    }
);

#[derive(Clone, Copy)]
struct Step {
    filler: u32,
    /// How much text lies between the last copy and this one. It is negative on the way back from a note.
    passed: i32,
    copied: u32,
}

impl Step {
    /// The two lowest bits of the first number hold `passed` if it is 0 or 1, and else its sign.
    fn write(self, out: &mut Vec<u8>) {
        let kind = if self.passed < 0 { 3 } else { self.passed.min(2) as u32 };
        varint::write(self.filler << 2 | kind, out);
        if kind >= 2 {
            varint::write(self.passed.unsigned_abs(), out);
        }
        varint::write(self.copied, out);
    }

    #[inline]
    fn read(bytes: &mut &[u8]) -> Option<Self> {
        let first = varint::read(bytes)?;
        let passed = match first & 3 {
            2 => varint::read(bytes)? as i32,
            3 => (varint::read(bytes)? as i32).wrapping_neg(),
            small => small as i32,
        };
        Some(Step { filler: first >> 2, passed, copied: varint::read(bytes)? })
    }
}

#[derive(Default)]
pub(super) struct ContentWriter {
    /// With the fillers numbered as they first came.
    steps: Vec<u8>,
    pages: ColumnsWriter,
    fillers: Interner,
    /// The numbers of those that fit in seven bytes, by their length and value, which is quicker.
    short_fillers: HashMap<u64, u32>,
    filler_counts: Vec<u32>,
    len: u32,
    text_done: u32,
}

impl ContentWriter {
    pub fn len(&self) -> u32 {
        self.len
    }

    /// Adds one document, whose normalised text ends `text`. The anchors only say where to look for copies.
    pub fn add(&mut self, content: &[u8], text: &[u8], anchors: &[Anchor]) {
        let (base, mut done) = (self.len, 0);
        let mut order = Vec::from_iter(0..anchors.len() as u32);
        order.sort_by_key(|&number| anchors[number as usize].content);
        for number in order.into_iter().map(|number| number as usize) {
            let Anchor { text: from, content: start, rewritten_len: 0 } = anchors[number] else {
                continue;
            };
            let end = anchors.get(number + 1).map_or(text.len(), |next| next.text.index());
            let (run, start) = (&text[from.index()..end], (start.0 - base) as usize);
            let mut at = done.max(start) - start;
            while at < run.len() && start + at < content.len() {
                let same = common_len(&run[at..], &content[start + at..]);
                if same > 0 {
                    self.push(&content[done..start + at], from.0 + at as u32, same as u32);
                    done = start + at + same;
                }
                at += same + 1;
            }
        }
        self.push(&content[done..], self.text_done, 0);
    }

    #[inline]
    fn number_of(&mut self, filler: &[u8]) -> u32 {
        if filler.len() >= size_of::<u64>() {
            return self.fillers.intern_bytes(filler);
        }
        let key = filler.iter().fold(1, |key, &byte| key << 8 | u64::from(byte));
        let known = self.short_fillers.get(&key).copied();
        known.unwrap_or_else(|| {
            *self.short_fillers.entry(key).or_insert(self.fillers.intern_bytes(filler))
        })
    }

    /// A filler and a copy, as one step for each page that they touch.
    fn push(&mut self, mut filler: &[u8], mut from: u32, mut len: u32) {
        while !filler.is_empty() || len > 0 {
            let room = PAGE - self.len % PAGE;
            if room == PAGE {
                self.pages.steps.push(self.steps.len() as u32);
                self.pages.text.push(self.text_done);
            }
            let written;
            (written, filler) = filler.split_at(filler.len().min(room as usize));
            let copied = len.min(room - written.len() as u32);
            let number = self.number_of(written);
            if number as usize == self.filler_counts.len() {
                self.filler_counts.push(0);
            }
            self.filler_counts[number as usize] += 1;
            let passed = from.wrapping_sub(self.text_done) as i32;
            Step { filler: number, passed, copied }.write(&mut self.steps);
            (from, len) = (from + copied, len - copied);
            self.text_done = from;
            self.len += written.len() as u32 + copied;
        }
    }

    pub fn write(mut self, out: &mut ContainerWriter) -> Result<()> {
        let mut order = Vec::from_iter(0..self.filler_counts.len() as u32);
        order.sort_by_key(|&number| Reverse(self.filler_counts[number as usize]));
        let (mut fillers, mut numbers) = (Interner::default(), vec![0; order.len()]);
        for number in order {
            numbers[number as usize] = fillers.intern_bytes(self.fillers.get(number));
        }
        let (mut steps, mut starts) = (Vec::with_capacity(self.steps.len()), vec![0]);
        self.pages.steps.push(self.steps.len() as u32);
        for page in self.pages.steps.windows(2) {
            let mut rest = &self.steps[page[0] as usize..page[1] as usize];
            while let Some(step) = Step::read(&mut rest) {
                Step { filler: numbers[step.filler as usize], ..step }.write(&mut steps);
            }
            starts.push(steps.len() as u32);
        }
        out.bytes("content", &steps)?;
        fillers.write(out, "content.fillers")?;
        ColumnsWriter { steps: starts, ..self.pages }.write(out)
    }
}

/// How many of their first bytes are the same.
#[inline]
fn common_len(one: &[u8], other: &[u8]) -> usize {
    let mut len = 0;
    for (&one, &other) in one.as_chunks::<8>().0.iter().zip(other.as_chunks::<8>().0) {
        match u64::from_le_bytes(one) ^ u64::from_le_bytes(other) {
            0 => len += 8,
            differences => return len + differences.trailing_zeros() as usize / 8,
        }
    }
    len + one[len..].iter().zip(&other[len..]).take_while(|(one, other)| one == other).count()
}

pub(super) struct Content {
    steps: bytes::Bytes,
    pages: Columns,
    fillers: Strings,
}

/// The pages that were read last.
#[derive(Default)]
pub(crate) struct PageCache {
    /// Each with the address of its steps, which is unique while its index is open.
    pages: [(usize, Vec<u8>); CACHED_PAGES],
    steps: Vec<Step>,
    text: Vec<u8>,
}

impl Content {
    pub fn open(file: &Container) -> Result<Self> {
        let fillers = Strings::open(file, "content.fillers")?;
        Ok(Content { steps: file.bytes("content")?, pages: Columns::open(file)?, fillers })
    }

    /// It is short where the index is damaged.
    fn page<'c>(&self, number: u32, stream: &Stream, cache: &'c mut PageCache) -> &'c [u8] {
        let span = self.pages.steps.span(number);
        let mut rest = self.steps.get(span.start as usize..span.end as usize).unwrap_or_default();
        let PageCache { pages, steps, text } = cache;
        let (key, page) = &mut pages[number as usize % CACHED_PAGES];
        if *key == rest.as_ptr() as usize {
            return page;
        }
        // A deadline may end the work midway, and half a page must not be found later.
        let address = rest.as_ptr() as usize;
        *key = 0;
        page.clear();
        page.reserve(PAGE as usize);
        steps.clear();
        steps.extend(std::iter::from_fn(|| Step::read(&mut rest)).take(PAGE as usize));
        let mut done = self.pages.text.get(number);
        // The copies of each such run lie close together, and their text is read at once.
        for run in steps.chunk_by(|_, next| (0..PAGE as i32).contains(&next.passed)) {
            let start = TextOffset(done.0.wrapping_add_signed(run[0].passed));
            let passed = |place: usize| if place == 0 { 0 } else { run[place].passed as usize };
            let copied = |place: usize| run[place].copied.min(PAGE) as usize;
            done = start + (0..run.len()).map(|at| (passed(at) + copied(at)) as u32).sum::<u32>();
            text.clear();
            stream.append_text(&(start..done), text);
            let mut at = 0;
            for (place, step) in run.iter().enumerate() {
                page.extend_from_slice(self.fillers.bytes_of(step.filler));
                at += passed(place);
                page.extend_from_slice(text.get(at..at + copied(place)).unwrap_or_default());
                at += copied(place);
            }
        }
        *key = address;
        page
    }
}

impl Segment {
    /// Hands over a range of the content, in one or more parts.
    pub fn visit_content(
        &self,
        range: Range<ContentOffset>,
        cache: &mut PageCache,
        mut visit: impl FnMut(&[u8]),
    ) -> Result<()> {
        let Range { mut start, end } = range.numbers();
        while start < end {
            stop::step();
            let page = self.content.page(start / PAGE, &self.main.stream, cache);
            let (skipped, taken) = (start % PAGE, (end - start).min(PAGE - start % PAGE));
            let part = page.get(skipped as usize..(skipped + taken) as usize);
            visit(
                part.ok_or_else(|| Error::damaged(self.file.path(), "its content is cut short"))?,
            );
            start += taken;
        }
        Ok(())
    }
}
