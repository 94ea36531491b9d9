//! A scratch copy of the corpus, and one binary run on it.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use tequyla_index::Index;

use crate::measure::{Run, Timed, on_terminal, output, repeated, size_of, watched};

#[derive(Clone)]
pub struct Corpus {
    /// Whose binary it is.
    pub name: &'static str,
    binary: PathBuf,
    index_folder: PathBuf,
    pub folder: PathBuf,
    pub size: u64,
    pub files: Vec<PathBuf>,
}

/// Real copies, because the links to one file are indexed as one document.
fn stage(from: &Path, to: &Path, files: &mut Vec<PathBuf>) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in from.read_dir().with_context(|| format!("cannot read {}", from.display()))? {
        let path = entry?.path();
        let copy = to.join(path.file_name().unwrap_or_default());
        if path.is_dir() {
            stage(&path, &copy, files)?;
        } else if path.extension().is_some_and(|ending| ending == "xml") {
            fs::copy(&path, &copy)?;
            // Otherwise a build would compete with the writing of its input.
            File::open(&copy)?.sync_all()?;
            files.push(copy);
        }
    }
    Ok(())
}

/// Drops every file under `path` from the page cache.
fn evict(path: &Path) -> Result<()> {
    if path.is_dir() {
        return path.read_dir()?.try_for_each(|entry| evict(&entry?.path()));
    }
    let input = format!("if={}", path.display());
    output(Command::new("dd").args([&input, "iflag=nocache", "count=0"])).map(drop)
}

impl Corpus {
    fn new(folder: PathBuf, files: Vec<PathBuf>) -> Result<Self> {
        Ok(Corpus {
            name: "Tequyla",
            binary: env!("CARGO_BIN_EXE_tequyla").into(),
            index_folder: folder.with_file_name("index"),
            size: size_of(&folder)?,
            folder,
            files,
        })
    }

    pub fn stage(folders: &[PathBuf], copies: usize, base: &Path) -> Result<Self> {
        let (folder, mut files) = (base.join("texts"), Vec::new());
        fs::create_dir_all(&folder)?;
        for (copy, from) in
            (0..copies).flat_map(|copy| folders.iter().map(move |from| (copy, from)))
        {
            stage(
                from,
                &folder.join(copy.to_string()).join(from.file_name().unwrap_or_default()),
                &mut files,
            )?;
        }
        Corpus::new(folder, files)
    }

    pub fn of_one_file(
        base: &Path,
        write: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<Self> {
        let folder = base.join("texts");
        fs::create_dir_all(&folder)?;
        let file = folder.join("one.xml");
        let mut out = BufWriter::new(File::create(&file)?);
        write(&mut out)?;
        out.into_inner()?.sync_all()?;
        Corpus::new(folder, vec![file])
    }

    /// Ours first, then the same texts with the released binary and an index of its own.
    pub fn beside(&self, released: Option<&Path>) -> Vec<Corpus> {
        let released = released.map(|binary| Corpus {
            name: "The earlier release",
            binary: binary.to_owned(),
            index_folder: self.folder.with_file_name("released-index"),
            ..self.clone()
        });
        std::iter::once(self.clone()).chain(released).collect()
    }

    pub fn open(&self) -> Result<Index> {
        self.build_if_missing()?;
        let index = Index::open(&self.index_folder)?;
        ensure!(index.documents().next().is_some(), "nothing in {:?} was indexed", self.folder);
        Ok(index)
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(&self.binary);
        command.arg("--index").arg(&self.index_folder).args(arguments);
        command
    }

    pub fn build(&self) -> Result<Run> {
        let _ = fs::remove_dir_all(&self.index_folder);
        self.update()
    }

    pub fn build_if_missing(&self) -> Result<()> {
        if !self.index_folder.exists() {
            self.update()?;
        }
        Ok(())
    }

    fn update(&self) -> Result<Run> {
        watched(self.command(&["index"]).arg(&self.folder), &self.index_folder)
    }

    /// On a terminal, which is where the command prints its total.
    pub fn total_and_lines(&self, word: &str) -> Result<u64> {
        let shown = on_terminal(self.command(&["search", "--word", word, "--limit", "20"]))?;
        if shown.starts_with("No match") {
            return Ok(0);
        }
        let total =
            shown.rsplit_once(" match").and_then(|(before, _)| before.split_whitespace().last());
        Ok(total.with_context(|| format!("no total in {shown}"))?.replace(',', "").parse()?)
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

    pub fn cold(&self, word: &str) -> Result<Timed> {
        evict(&self.index_folder)?;
        let start = Instant::now();
        let results = self.total_and_lines(word)?;
        Ok(Timed { seconds: start.elapsed().as_secs_f64(), results })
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
        Ok((edited.len() as u64, self.update()?.seconds))
    }
}
