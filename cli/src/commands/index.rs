//! `tequyla index`, and the indexing that other commands do when they are given paths.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, bail};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use tequyla_index::{Index, Indexer, Profile, Report};

use crate::Status;
use crate::output::{counted, messages};

const MIN_MEMORY: u64 = 32 << 20;

#[derive(Args)]
pub struct Arguments {
    /// Files and folders. Folders are walked for .xml, .tei, .xhtml and .nxml, also gzipped
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    options: Options,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Indexing")]
pub struct Options {
    #[command(flatten)]
    building: Building,
    /// Walk folders for the files that match this, instead of the usual endings
    #[arg(long)]
    glob: Vec<String>,
    /// Also read DTDs and entity files from this folder
    #[arg(long, value_name = "DIR")]
    dtd_dir: Vec<PathBuf>,
    /// Skip a file where the default would warn and go on
    #[arg(long)]
    strict: bool,
}

/// The options that do not concern files, and so hold for a rebuild too.
#[derive(Args, Default, PartialEq)]
pub struct Building {
    /// tei, docbook, xhtml, jats, generic, auto, or a TOML file [default: the index's own, at first auto]
    #[arg(long, value_name = "NAME|FILE")]
    profile: Option<String>,
    /// The most memory to use, such as 500M or 4G [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = parse_memory)]
    memory: Option<u64>,
    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
}

impl From<Building> for Options {
    fn from(building: Building) -> Self {
        Options { building, ..Options::default() }
    }
}

fn parse_memory(text: &str) -> Result<u64, String> {
    let unit_start = text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
    let unit = text[unit_start..].trim().to_ascii_lowercase();
    let power = ["", "k", "m", "g", "t"]
        .iter()
        .position(|&prefix| prefix == unit.trim_end_matches('b').trim_end_matches('i'));
    let (number, power) = text[..unit_start]
        .parse::<f64>()
        .ok()
        .zip(power)
        .ok_or("write a size such as 500M or 2G")?;
    let bytes = (number * 1024f64.powi(power as i32)) as u64;
    if bytes < MIN_MEMORY { Err(format!("the least is {}M", MIN_MEMORY >> 20)) } else { Ok(bytes) }
}

impl Options {
    /// Runs a change to the index under a progress bar, and prints what was wrong with the files.
    pub fn change(
        &self,
        folder: &Path,
        change: impl FnOnce(Indexer) -> tequyla_index::Result<Report>,
    ) -> Result<Report> {
        let mut indexer = Indexer::new(folder).strict(self.strict);
        if let Some(profile) = &self.building.profile {
            indexer = indexer.profile(Profile::load(profile)?);
        }
        indexer = self.building.memory.into_iter().fold(indexer, Indexer::memory);
        indexer =
            self.building.threads.into_iter().map(usize::from).fold(indexer, Indexer::threads);
        indexer = self.glob.iter().fold(indexer, |indexer, glob| indexer.glob(glob));
        indexer = self.dtd_dir.iter().fold(indexer, Indexer::dtd_folder);

        // The bar draws itself only on a terminal, and only once there is work.
        let bar = ProgressBar::no_length().with_style(ProgressStyle::with_template(
            "Indexing {wide_bar} {percent:>3}% of {total_bytes}",
        )?);
        let observer = bar.clone();
        let report = change(indexer.on_progress(move |progress| {
            observer.set_length(progress.total);
            observer.set_position(progress.done);
        }));
        bar.finish_and_clear();
        let report = report?;
        if report.profile_changed {
            messages::status("The profile changed, so the whole index was rebuilt.");
        }
        report.warnings.iter().for_each(messages::warning);
        report.skipped.iter().for_each(|notice| messages::labelled("skipped", notice));
        Ok(report)
    }

    /// Opens the index, after doing what `index` would if there are paths.
    pub fn open(&self, folder: &Path, paths: &[PathBuf]) -> Result<Index> {
        Ok(self.open_counting(folder, paths)?.0)
    }

    /// The same, with the number of files that were skipped.
    pub fn open_counting(&self, folder: &Path, paths: &[PathBuf]) -> Result<(Index, usize)> {
        if paths.is_empty() {
            if *self != Options::default() {
                bail!("the options for indexing need a PATH to index");
            }
            return Ok((Index::open(folder)?, 0));
        }
        let started = Instant::now();
        let report = self.change(folder, |indexer| indexer.update(paths))?;
        if report.added + report.updated + report.removed > 0 {
            summarise(&report, folder, started);
        }
        let index = Index::open(folder)?;
        if index.documents_under(paths)?.is_empty() {
            bail!(
                "no document could be indexed in {}",
                paths.iter().map(|path| path.to_string_lossy()).collect::<Vec<_>>().join(", ")
            );
        }
        Ok((index, report.skipped.len()))
    }
}

pub fn summarise(report: &Report, folder: &Path, started: Instant) {
    let changes = [
        (report.added, "added"),
        (report.updated, "updated"),
        (report.removed, "removed"),
        (report.skipped.len(), "skipped"),
    ];
    let changes: Vec<_> = changes
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("{count} {what}"))
        .collect();
    let changes =
        if changes.is_empty() { "no file changed".to_owned() } else { changes.join(", ") };
    let (total, seconds) =
        (counted(report.total as u64, "document", "documents"), started.elapsed().as_secs_f64());
    let shown = std::env::current_dir()
        .ok()
        .and_then(|here| folder.strip_prefix(here).ok())
        .unwrap_or(folder);
    messages::status(format!("{total} in {} ({changes}; {seconds:.1} s)", shown.display()));
}

pub fn run(folder: &Path, Arguments { paths, options }: Arguments) -> Result<Status> {
    let started = Instant::now();
    let report = options.change(folder, |indexer| indexer.update(&paths))?;
    summarise(&report, folder, started);
    Ok(Status::success_if(report.skipped.is_empty()))
}

#[cfg(test)]
mod tests {
    use super::parse_memory;

    #[test]
    fn sizes_are_read_in_the_usual_spellings() {
        for spelling in ["1536M", "1536 MiB", "1.5g", "1.5GB", "1610612736"] {
            assert_eq!(parse_memory(spelling), Ok(1536 << 20), "{spelling}");
        }
        assert!(parse_memory("2").is_err());
        assert!(parse_memory("lots").is_err());
    }
}
