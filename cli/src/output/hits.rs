//! Writes matches as they come, in any format.

use std::io::Write;

use anyhow::Result;
use tequyla_index::{Hit, Index, Line, Order, Reader};

use super::concordance::Concordance;
use super::{Format, Paint, columns, is_terminal, records};

pub const DEFAULT_CONTEXT: usize = 40;

const BATCH_CHARACTERS: usize = 16 << 20;

pub struct HitWriter<'i, W> {
    out: W,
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

    /// Hits that are not in document order are read in batches, which spares unpacking a block for each.
    pub fn write_all(
        &mut self,
        mut hits: impl Iterator<Item = tequyla_query::Result<Hit<'i>>>,
        order: Order,
    ) -> Result<()> {
        if order == Order::Document {
            return hits.try_for_each(|hit| self.write(&hit?));
        }
        loop {
            let batch = hits
                .by_ref()
                .take(BATCH_CHARACTERS / (self.width.saturating_add(40)) + 1)
                .collect::<Result<Vec<_>, _>>()?;
            if batch.is_empty() {
                return Ok(());
            }
            self.reader
                .lines(&batch, self.width)?
                .into_iter()
                .try_for_each(|line| self.write_line(line))?;
        }
    }

    fn write_line(&mut self, line: Line<'i>) -> Result<()> {
        if self.count == 0 {
            records::write_head(&mut self.out, self.format)?;
        }
        self.count += 1;
        Ok(match self.format {
            Format::Text => self.concordance.write(&mut self.out, line),
            Format::Jsonl => records::write_jsonl(&mut self.out, &line),
            Format::Csv => {
                records::write_csv(&mut self.out, records::values(&line).map(records::inert))
            }
            Format::Xml => records::write_xml(&mut self.out, &line),
        }?)
    }

    /// Returns how many matches there were.
    pub fn finish(mut self) -> Result<u64> {
        if self.count == 0 {
            records::write_head(&mut self.out, self.format)?;
        }
        self.concordance.flush(&mut self.out)?;
        records::write_foot(&mut self.out, self.format)?;
        self.out.flush()?;
        Ok(self.count)
    }
}
