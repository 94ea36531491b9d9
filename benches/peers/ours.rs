//! A scratch copy of the corpus, and the binary run on it.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result};
use tequyla_index::Index;

use crate::measure::{Run, Timed, on_terminal, output, repeated, size_of, watched};

pub struct Corpus {
    pub folder: PathBuf,
    pub size: u64,
    files: Vec<PathBuf>,
}

/// Links where it can, so nothing may be written through a staged file.
fn stage(from: &Path, to: &Path, files: &mut Vec<PathBuf>) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in from.read_dir().with_context(|| format!("cannot read {}", from.display()))? {
        let path = entry?.path();
        let copy = to.join(path.file_name().unwrap_or_default());
        if path.is_dir() {
            stage(&path, &copy, files)?;
        } else if path.extension().is_some_and(|ending| ending == "xml") {
            fs::hard_link(&path, &copy).or_else(|_| fs::copy(&path, &copy).map(drop))?;
            files.push(copy);
        }
    }
    Ok(())
}

impl Corpus {
    pub fn stage(folders: &[PathBuf], copies: usize, base: &Path) -> Result<Self> {
        let (folder, mut files) = (base.join("texts"), Vec::new());
        for (copy, from) in
            (0..copies).flat_map(|copy| folders.iter().map(move |from| (copy, from)))
        {
            stage(
                from,
                &folder.join(copy.to_string()).join(from.file_name().unwrap_or_default()),
                &mut files,
            )?;
        }
        Ok(Corpus { size: size_of(&folder)?, folder, files })
    }

    pub fn index_folder(&self) -> PathBuf {
        self.folder.with_file_name("index")
    }

    pub fn open(&self) -> Result<Index> {
        Ok(Index::open(self.index_folder())?)
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tequyla"));
        command.arg("--index").arg(self.index_folder()).args(arguments);
        command
    }

    pub fn build(&self) -> Result<Run> {
        let _ = fs::remove_dir_all(self.index_folder());
        watched(self.command(&["index"]).arg(&self.folder))
    }

    /// On a terminal, which is where the command prints its total.
    fn total_and_lines(&self, word: &str) -> Result<u64> {
        let shown = on_terminal(self.command(&["search", "--word", word, "--limit", "20"]))?;
        if shown.starts_with("No match") {
            return Ok(0);
        }
        let total =
            shown.rsplit_once(" match").and_then(|(before, _)| before.split_whitespace().last());
        Ok(total.with_context(|| format!("no total in {shown}"))?.replace(',', "").parse()?)
    }

    pub fn new_process(&self, word: &str) -> Result<Timed> {
        repeated(|| self.total_and_lines(word))
    }

    pub fn ripgrep(&self, word: &str) -> Result<Timed> {
        repeated(|| {
            let counts = output(
                Command::new("rg")
                    .args(["--no-ignore", "--no-filename", "-c", "-i", "-w", word])
                    .arg(&self.folder),
            )?;
            Ok(counts.lines().map(str::parse::<u64>).sum::<Result<_, _>>()?)
        })
    }

    /// Through a pipe. Also gives the most memory that the process had apart from mapped files.
    pub fn every_match(&self, word: &str) -> Result<(Timed, u64)> {
        let mut heap = 0;
        let timed = repeated(|| {
            let mut child = self
                .command(&["search", "--word", word, "--format", "jsonl"])
                .stdout(Stdio::piped())
                .spawn()?;
            let (mut lines, mut count) =
                (BufReader::with_capacity(1 << 20, child.stdout.take().context("no pipe")?), 0);
            while lines.skip_until(b'\n')? > 0 {
                count += 1;
                if count % 50_000 == 0 {
                    let status = fs::read_to_string(format!("/proc/{}/status", child.id()))?;
                    let kilobytes = status
                        .split("RssAnon:")
                        .nth(1)
                        .and_then(|rest| rest.split_whitespace().next()?.parse::<u64>().ok());
                    heap = heap.max(kilobytes.unwrap_or(0) << 10);
                }
            }
            child.wait()?;
            Ok(count)
        });
        Ok((timed?, heap))
    }

    pub fn cold(&self, word: &str) -> Result<f64> {
        for entry in self.index_folder().read_dir()? {
            output(
                Command::new("dd")
                    .arg(format!("if={}", entry?.path().display()))
                    .args(["iflag=nocache", "count=0"]),
            )?;
        }
        let start = Instant::now();
        self.total_and_lines(word)?;
        Ok(start.elapsed().as_secs_f64())
    }

    /// Edits the file that is nearest to a megabyte, the size of a novel. Returns its size and the time of the update.
    pub fn edit_and_update(&self) -> Result<(u64, f64)> {
        let file = self
            .files
            .iter()
            .min_by_key(|file| size_of(file).unwrap_or(0).abs_diff(1_000_000))
            .context("no file")?;
        let edited = [fs::read(file)?, b"<!-- edited -->".to_vec()].concat();
        fs::remove_file(file)?;
        fs::write(file, &edited)?;
        Ok((edited.len() as u64, watched(self.command(&["index"]).arg(&self.folder))?.seconds))
    }
}
