//! The flags that leave words out of a list.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use clap::Args;
use tequyla_query::request;

#[derive(Args)]
pub struct StopWords {
    /// Leave out the words of this text file; # starts a comment
    #[arg(long, value_name = "FILE")]
    stop_words: Vec<PathBuf>,
    /// Leave out this word
    #[arg(long, value_name = "WORD")]
    stop_word: Vec<String>,
    /// Leave out the N most frequent words of the text searched
    #[arg(long, value_name = "N")]
    stop_top: Option<usize>,
}

impl StopWords {
    /// The files are read here, since no request can name one.
    pub fn options(&self) -> Result<request::StopWords> {
        let mut options = request::StopWords::default();
        options.words.clone_from(&self.stop_word);
        options.top = self.stop_top;
        for path in &self.stop_words {
            let name = path.display();
            let file = std::fs::read(path).with_context(|| format!("cannot read {name}"))?;
            options.add_list(&file).map_err(|cause| anyhow!("{name}: {cause}"))?;
        }
        Ok(options)
    }
}
