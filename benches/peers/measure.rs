//! Clocks and sizes.

use std::hint::black_box;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

pub const BUILDS: usize = 3;
pub const LINES: usize = 20;

/// What a search must give.
#[derive(Clone, Copy)]
pub enum Answer {
    Count,
    /// The total, and [`LINES`] matches in their context.
    FirstLines,
}

pub struct Timed {
    pub seconds: f64,
    pub results: u64,
}

/// A build.
pub struct Run {
    pub seconds: f64,
    pub peak_bytes: u64,
    /// The bytes on disk afterwards.
    pub size: u64,
}

/// The median time of `work`, after a first run. Work that is quicker than a millisecond is timed
/// in batches, so that reading the clock counts for nothing.
pub fn repeated(mut work: impl FnMut() -> Result<u64>) -> Result<Timed> {
    const SHORTEST_BATCH: Duration = Duration::from_millis(1);
    let (results, started) = (work()?, Instant::now());
    let (mut batch, mut times) = (1, Vec::new());
    while !is_enough(times.len(), started.elapsed()) {
        let start = Instant::now();
        for _ in 0..batch {
            black_box(work()?);
        }
        let elapsed = start.elapsed();
        if elapsed < SHORTEST_BATCH {
            batch *= 2;
        } else {
            times.push(elapsed.as_secs_f64() / f64::from(batch));
        }
    }
    Ok(Timed { seconds: median(times, |seconds| *seconds), results })
}

fn is_enough(samples: usize, elapsed: Duration) -> bool {
    match samples {
        0..3 => false,
        3..20 => elapsed >= Duration::from_secs(3),
        _ => elapsed >= Duration::from_millis(250),
    }
}

/// Each side's results. The sides take turns, so that a drift in the machine's speed hits all alike.
pub fn in_turn<S, T>(
    rounds: usize,
    sides: &[S],
    mut work: impl FnMut(&S) -> Result<T>,
) -> Result<Vec<Vec<T>>> {
    let mut results = Vec::from_iter(sides.iter().map(|_| Vec::new()));
    for _ in 0..rounds {
        for (side, results) in sides.iter().zip(&mut results) {
            results.push(work(side)?);
        }
    }
    Ok(results)
}

pub fn median<T>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> f64) -> T {
    let mut items = Vec::from_iter(items);
    items.sort_by(|one, other| key(one).total_cmp(&key(other)));
    items.swap_remove(items.len() / 2)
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

/// Runs a command that writes `built`, under GNU time for its peak memory.
pub fn watched(command: &Command, built: &Path) -> Result<Run> {
    let report = tempfile::NamedTempFile::new()?;
    let mut timed = Command::new("time");
    timed
        .args(["--quiet", "--format=%M", "--output"])
        .arg(report.path())
        .arg(command.get_program())
        .args(command.get_args());
    timed.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    let start = Instant::now();
    output(&mut timed)?;
    let seconds = start.elapsed().as_secs_f64();
    let report = std::fs::read_to_string(report.path())?;
    let kilobytes: u64 = report.trim().parse().context("GNU time gave no report")?;
    let size = size_of(built).with_context(|| format!("{command:?} built nothing"))?;
    Ok(Run { seconds, peak_bytes: kilobytes << 10, size })
}

pub fn size_of(path: &Path) -> Result<u64> {
    if path.is_file() {
        Ok(path.metadata()?.len())
    } else {
        path.read_dir()?.map(|entry| size_of(&entry?.path())).sum()
    }
}
