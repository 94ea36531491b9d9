//! Writes matches as they come, in any format.

use std::io::Write;

use anyhow::Result;
use tequyla_index::{Hit, Index, Line, Order, Reader};

use super::concordance::Concordance;
use super::{Format, Paint, columns, is_terminal, pipeline, records, widen_pipe};

pub const DEFAULT_CONTEXT: usize = 40;

const BATCH_CHARACTERS: usize = 128 << 10;
const SORTED_BATCH_CHARACTERS: usize = 8 << 20;

pub struct HitWriter<'i, W> {
    out: W,
    index: &'i Index,
    reader: Reader<'i>,
    format: Format,
    /// Characters of context on each side.
    width: usize,
    concordance: Concordance<'i>,
    count: u64,
}

impl<'i, W: Write> HitWriter<'i, W> {
    /// Fits the text format to the terminal.
    pub fn for_stdout(out: W, index: &'i Index, format: Format, context: Option<usize>) -> Self {
        widen_pipe();
        let columns =
            columns().filter(|_| format == Format::Text && (context.is_none() || is_terminal()));
        let width = context.or(columns.map(|columns| columns / 2)).unwrap_or(DEFAULT_CONTEXT);
        HitWriter {
            concordance: Concordance::new(columns, width, Paint::on(&std::io::stdout())),
            ..Self::new(out, index, format, Some(width))
        }
    }

    pub fn new(out: W, index: &'i Index, format: Format, context: Option<usize>) -> Self {
        let width = context.unwrap_or(DEFAULT_CONTEXT);
        HitWriter {
            out,
            index,
            reader: index.reader(),
            format,
            width,
            concordance: Concordance::new(None, width, Paint::NONE),
            count: 0,
        }
    }

    pub fn write(&mut self, hit: &Hit<'i>) -> Result<()> {
        let line = self.reader.line(hit, self.width)?;
        self.write_line(line)
    }

    /// Batches of hits are read on all cores, each in document order, which spares unpacking a block for every hit.
    pub fn write_all(
        &mut self,
        hits: impl Iterator<Item = tequyla_query::Result<Hit<'i>>>,
        order: Order,
    ) -> Result<()> {
        let characters =
            if order == Order::Document { BATCH_CHARACTERS } else { SORTED_BATCH_CHARACTERS };
        let (index, format, width, mut failure) = (self.index, self.format, self.width, None);
        let mut found =
            hits.map_while(|hit| hit.map_err(|error| failure = Some(error)).ok()).fuse();
        let batch = || {
            let batch =
                Vec::from_iter(found.by_ref().take(characters / width.saturating_add(40) + 1));
            (!batch.is_empty()).then_some(batch)
        };
        let worker = || {
            let mut reader = index.reader();
            move |batch: Vec<Hit<'i>>| prepare(&mut reader, &batch, format, width)
        };
        pipeline::in_order(std::iter::from_fn(batch), worker, |prepared| match prepared? {
            Prepared::Lines(lines) => lines.into_iter().try_for_each(|line| self.write_line(line)),
            Prepared::Records(count, bytes) => {
                self.begin(count)?;
                Ok(self.out.write_all(&bytes)?)
            }
        })?;
        failure.map_or(Ok(()), |error| Err(error.into()))
    }

    /// Comes before so many more matches are written.
    fn begin(&mut self, count: usize) -> Result<()> {
        if self.count == 0 {
            records::write_head(&mut self.out, self.format)?;
        }
        self.count += count as u64;
        Ok(())
    }

    fn write_line(&mut self, line: Line<'i>) -> Result<()> {
        self.begin(1)?;
        Ok(match self.format {
            Format::Text => self.concordance.write(&mut self.out, line),
            format => records::write(&mut self.out, format, &line),
        }?)
    }

    /// Returns how many matches there were.
    pub fn finish(mut self) -> Result<u64> {
        self.begin(0)?;
        self.concordance.flush(&mut self.out)?;
        records::write_foot(&mut self.out, self.format)?;
        self.out.flush()?;
        Ok(self.count)
    }
}

/// What a thread makes of a batch.
enum Prepared<'i> {
    /// The columns of the text format depend on the lines before.
    Lines(Vec<Line<'i>>),
    Records(usize, Vec<u8>),
}

fn prepare<'i>(
    reader: &mut Reader<'i>,
    hits: &[Hit<'i>],
    format: Format,
    width: usize,
) -> Result<Prepared<'i>> {
    let mut bytes = Vec::new();
    if format == Format::Text {
        return Ok(Prepared::Lines(reader.lines(hits, width)?));
    } else if hits.is_sorted() {
        for hit in hits {
            records::write(&mut bytes, format, &reader.line(hit, width)?)?;
        }
    } else {
        reader
            .lines(hits, width)?
            .iter()
            .try_for_each(|line| records::write(&mut bytes, format, line))?;
    }
    Ok(Prepared::Records(hits.len(), bytes))
}
