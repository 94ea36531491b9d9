//! Clocks, sizes, and how they are printed.

use std::fmt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use indicatif::HumanCount;

pub const REPEATS: usize = 20;

pub struct Timed {
    pub seconds: f64,
    pub results: u64,
}

impl fmt::Display for Timed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", time(self.seconds), HumanCount(self.results))
    }
}

pub struct Run {
    pub seconds: f64,
    pub peak_bytes: u64,
}

/// The median of [`REPEATS`] runs after a first, or of those that fit in a few seconds.
pub fn repeated(mut work: impl FnMut() -> Result<u64>) -> Result<Timed> {
    let (results, started, mut times) = (work()?, Instant::now(), Vec::new());
    while times.len() < 3 || (times.len() < REPEATS && started.elapsed() < Duration::from_secs(3)) {
        let start = Instant::now();
        work()?;
        times.push(start.elapsed());
    }
    times.sort();
    Ok(Timed { seconds: times[times.len() / 2].as_secs_f64(), results })
}

/// Its standard output. Status 1 is no failure: it means that nothing was found, or that files were skipped.
pub fn output(command: &mut Command) -> Result<String> {
    let done =
        command.stdin(Stdio::null()).output().with_context(|| format!("cannot run {command:?}"))?;
    anyhow::ensure!(
        matches!(done.status.code(), Some(0 | 1)),
        "{command:?}: {}",
        String::from_utf8_lossy(&done.stderr)
    );
    Ok(String::from_utf8_lossy(&done.stdout).into_owned())
}

/// All that a command shows on a terminal.
#[cfg(target_os = "linux")]
pub fn on_terminal(mut command: Command) -> Result<String> {
    use std::fs::File;
    use std::io::Read;

    use rustix::pty;

    let screen = pty::openpt(pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY)?;
    pty::unlockpt(&screen)?;
    let terminal = File::options().write(true).open(pty::ptsname(&screen, [])?.to_str()?)?;
    let mut child = command.stdout(terminal.try_clone()?).stderr(terminal).spawn()?;
    drop(command);
    let mut shown = Vec::new();
    // A terminal's output ends with an error, once nobody has it open.
    let _ = File::from(screen).read_to_end(&mut shown);
    child.wait()?;
    Ok(String::from_utf8(shown)?)
}

#[cfg(not(target_os = "linux"))]
pub fn on_terminal(_: Command) -> Result<String> {
    anyhow::bail!("this benchmark runs only on Linux, where it can open a pseudo-terminal")
}

/// Runs a command under GNU time.
pub fn watched(command: &Command) -> Result<Run> {
    let report = tempfile::NamedTempFile::new()?;
    let mut timed = Command::new("time");
    timed
        .args(["--quiet", "--format=%e %M", "--output"])
        .arg(report.path())
        .arg(command.get_program())
        .args(command.get_args());
    output(timed.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?)))))?;
    let report = std::fs::read_to_string(report.path())?;
    let (seconds, kilobytes) = report.trim().split_once(' ').context("GNU time gave no report")?;
    Ok(Run { seconds: seconds.parse()?, peak_bytes: kilobytes.parse::<u64>()? << 10 })
}

pub fn size_of(path: &Path) -> Result<u64> {
    if path.is_file() {
        Ok(path.metadata()?.len())
    } else {
        path.read_dir()?.map(|entry| size_of(&entry?.path())).sum()
    }
}

pub fn time(seconds: f64) -> String {
    let (value, unit) = if seconds < 1.0 { (seconds * 1e3, "ms") } else { (seconds, "s") };
    let decimals = [100.0, 10.0, 0.1].iter().filter(|&&bound| value < bound).count();
    format!("{value:.decimals$} {unit}")
}

pub fn megabytes(bytes: u64) -> String {
    format!("{:.1$} MB", bytes as f64 / 1e6, usize::from(bytes < 10_000_000))
}

pub fn row(cells: &[&str]) {
    println!("| {} |", cells.join(" | "));
}
