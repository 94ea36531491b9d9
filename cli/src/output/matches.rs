//! Prints matches as they come: as a concordance, or as the library's records.

use std::io::Write;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use tequyla_query::answer::{MatchStream, Streamed};
use tequyla_query::request::DEFAULT_CONTEXT;
use tequyla_query::{Error, Result};

use super::concordance::Concordance;
use super::{Paint, columns, is_terminal, widen_pipe};

#[derive(Clone, Copy, Default, PartialEq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    #[default]
    Text,
    Jsonl,
    Csv,
    Xml,
}

pub struct MatchPrinter {
    format: Format,
    /// The width to fit a concordance to.
    columns: Option<usize>,
    context: usize,
    paint: Paint,
}

impl MatchPrinter {
    /// Fits the text format to the terminal.
    pub fn for_stdout(format: Format, context: Option<usize>) -> Self {
        widen_pipe();
        let columns =
            columns().filter(|_| format == Format::Text && (context.is_none() || is_terminal()));
        let context = context.or(columns.map(|columns| columns / 2)).unwrap_or(DEFAULT_CONTEXT);
        MatchPrinter { format, columns, context, paint: Paint::on(&std::io::stdout()) }
    }

    pub fn for_file(format: Format, context: usize) -> Self {
        MatchPrinter { format, columns: None, context, paint: Paint::NONE }
    }

    /// The characters of context to ask for on each side of a match.
    pub fn context(&self) -> usize {
        self.context
    }

    pub fn print(&self, matches: &MatchStream, out: &mut impl Write) -> Result<Streamed> {
        match self.format {
            Format::Text => self.print_concordance(matches, out),
            Format::Jsonl => matches.write(tequyla_query::Format::Jsonl, out),
            Format::Csv => matches.write(tequyla_query::Format::Csv, out),
            Format::Xml => matches.write(tequyla_query::Format::Xml, out),
        }
    }

    fn print_concordance(&self, matches: &MatchStream, out: &mut impl Write) -> Result<Streamed> {
        let mut concordance = Concordance::new(self.columns, self.context, self.paint);
        let streamed =
            matches.for_each(|found| concordance.write(out, found).map_err(Error::Output))?;
        concordance.flush(out).and_then(|()| out.flush()).map_err(Error::Output)?;
        Ok(streamed)
    }
}
