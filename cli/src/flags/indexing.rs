//! The flags of a build.

use std::path::PathBuf;

use clap::Args;
use tequyla_query::request;

const MIN_MEMORY: u64 = 32 << 20;

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Indexing")]
pub struct Indexing {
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
    /// Give the texts the fields in this CSV or TSV file. The index keeps a copy
    #[arg(long, value_name = "TABLE")]
    metadata: Option<PathBuf>,
    /// Drop the table of fields that the index has
    #[arg(long)]
    no_metadata: bool,
}

/// The options that do not concern files, and so hold for a rebuild too.
#[derive(Args, Default, PartialEq)]
pub struct Building {
    /// tei, docbook, xhtml, jats, osis, usx, alto, page, generic, auto, or a TOML file [default: the index's own, at first auto]
    #[arg(long, value_name = "NAME|FILE")]
    profile: Option<String>,
    /// The most memory to use, such as 500M or 4G [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = parse_memory)]
    memory: Option<u64>,
    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
}

impl Indexing {
    pub fn request(&self, paths: &[PathBuf]) -> request::Update {
        let mut request = request::Update::new(paths);
        request.build = self.building.request();
        request.glob = self.glob.clone();
        request.dtd_dir = self.dtd_dir.clone();
        request.strict = self.strict;
        request.metadata = self.metadata.clone();
        request.no_metadata = self.no_metadata;
        request
    }
}

impl Building {
    pub fn request(&self) -> request::Build {
        let mut request = request::Build::default();
        request.profile = self.profile.clone();
        request.memory = self.memory;
        request.threads = self.threads.map(usize::from);
        request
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
