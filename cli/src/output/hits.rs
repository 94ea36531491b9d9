//! Writes matches as they come, in any format.

use std::io::Write;

use anyhow::Result;
use tequyla_index::{Hit, Index, Reader};

use super::concordance::Concordance;
use super::{Format, Paint, columns, is_terminal, records};

pub const DEFAULT_CONTEXT: usize = 40;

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
        if self.count == 0 {
            records::write_head(&mut self.out, self.format)?;
        }
        self.count += 1;
        Ok(match self.format {
            Format::Text => self.concordance.write(&mut self.out, line),
            Format::Jsonl => records::write_jsonl(&mut self.out, &line),
            Format::Csv => records::write_csv(&mut self.out, records::values(&line)),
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
