//! The command line of the benchmark.

use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};

/// They run in this order. The update is last because it changes the corpus.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Part {
    /// Time, memory and size of each side's build
    Builds,
    /// Counts and first lines with the index open, beside BaseX and FTS5
    Open,
    /// N-grams, keywords, ranking and the like
    Analyses,
    /// Patterns beside their Tequyla-TX twins
    Twins,
    /// Queries that would scan without the planner, beside BaseX
    Questions,
    /// A new process beside ripgrep, and every match through a pipe
    Processes,
    /// The first search with a cold page cache
    Cold,
    /// The server with one client and with 32
    Server,
    /// One large file, and one of a tenth of its size
    Large,
    /// One very long word, and the folders of --also
    Hard,
    /// Token queries and the build of the --tagged corpus, beside CQP's times
    Tokens,
    /// Ten times the corpus
    Ten,
    /// An update after one file is edited
    Update,
}

#[derive(Parser)]
pub struct Options {
    /// The corpus. Without one, only the part `tokens` runs
    #[arg(required_unless_present = "tagged", value_name = "FOLDER")]
    pub folders: Vec<PathBuf>,
    /// Run only these parts, named with commas between them
    #[arg(long, value_delimiter = ',', value_name = "PARTS")]
    only: Vec<Part>,
    /// Leave out BaseX and SQLite
    #[arg(long)]
    pub alone: bool,
    /// Leave out the parts `large` and `ten`
    #[arg(long, conflicts_with = "only")]
    small: bool,
    /// An earlier release, to be measured beside this build
    #[arg(long, value_name = "BINARY")]
    pub released: Option<PathBuf>,
    /// A further folder for the part `hard`; may be repeated
    #[arg(long, value_name = "FOLDER")]
    pub also: Vec<PathBuf>,
    /// The size of the large file
    #[arg(long, value_name = "MB", default_value_t = 500.0)]
    pub large: f64,
    /// The size of the very long word
    #[arg(long, value_name = "MB", default_value_t = 10.0)]
    pub long_word: f64,
    #[command(flatten)]
    pub tokens: TokenOptions,
    /// Cargo passes this to every benchmark.
    #[arg(long = "bench", hide = true)]
    _bench: bool,
}

#[derive(Args)]
pub struct TokenOptions {
    /// The corpus of the part `tokens`
    #[arg(long, value_name = "FOLDER", requires_all = ["cqp_times", "cqp_yardstick"])]
    pub tagged: Option<PathBuf>,
    /// A table with tabs and the columns `query`, `standard` (CQP's count) and `cqp_ms`
    #[arg(long, value_name = "FILE", requires = "tagged")]
    pub cqp_times: Option<PathBuf>,
    /// What `python3 -c "sum(range(10**8))"` took on the machine where CQP was timed
    #[arg(long, value_name = "SECONDS", requires = "tagged")]
    pub cqp_yardstick: Option<f64>,
    /// What CQP took there to encode the corpus
    #[arg(long, value_name = "SECONDS", requires = "tagged")]
    pub cqp_encoding: Option<f64>,
}

impl Options {
    pub fn read() -> Self {
        let mut options = Options::parse();
        // Cargo runs a benchmark in its package's folder, but the user names paths from their own.
        let here = std::env::var_os("PWD").map_or_else(PathBuf::new, PathBuf::from);
        let folders = options.folders.iter_mut().chain(&mut options.also);
        let tokens = options.tokens.tagged.iter_mut().chain(&mut options.tokens.cqp_times);
        for path in folders.chain(&mut options.released).chain(tokens) {
            *path = here.join(&path);
        }
        options
    }

    pub fn parts(&self) -> impl Iterator<Item = Part> {
        Part::value_variants()
            .iter()
            .copied()
            .filter(|part| self.only.is_empty() || self.only.contains(part))
            .filter(|part| !self.folders.is_empty() || *part == Part::Tokens)
            .filter(|part| !(self.small && matches!(part, Part::Large | Part::Ten)))
    }
}
