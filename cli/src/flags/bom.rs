//! The flag of every command that can print CSV.

use std::io::Write;

use anyhow::{Result, ensure};
use clap::Args;
use tequyla_query::csv::Marked;

#[derive(Args)]
pub struct Bom {
    /// Start CSV with a byte-order mark, so that Excel opens it with its accents intact
    #[arg(long)]
    bom: bool,
}

impl Bom {
    /// Where to print. Fails if the mark is asked for in another format.
    pub fn marking<W: Write>(&self, out: W, is_csv: bool) -> Result<Marked<W>> {
        ensure!(is_csv || !self.bom, "the argument '--format csv' is required with '--bom'");
        Ok(Marked::new(out, self.bom))
    }
}
