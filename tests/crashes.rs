//! The binary killed, interrupted or out of disk space while it writes.
#![cfg(unix)]

use std::process::{Command, Stdio};

use crate::support::{Project, Run};

const FILES: usize = 4;

fn write_texts(project: &Project, word: &str) {
    let filler: String = (0..1500).map(|number| format!("w{number} ")).collect();
    (0..FILES).for_each(|number| {
        project.write(&format!("{number}.xml"), format!("<p>tide {word} {filler}</p>"))
    });
}

/// The index is the old one or the new one, and the next run finishes the work and leaves no debris.
fn assert_whole_then_repaired(project: &Project, had_index: bool) -> bool {
    let run = project.run(&["search", "tide ???", "--format", "jsonl"]);
    let seen =
        Vec::from_iter(run.jsonl().iter().map(|found| found["match"].as_str().unwrap().to_owned()));
    let is_new = seen == ["tide new"; FILES];
    assert!(
        is_new
            || if had_index {
                seen == ["tide old"; FILES]
            } else {
                run.err.contains("there is no index")
            },
        "{run:#?}"
    );
    project.run(&["index", "."]).status(0);
    project.run(&["verify"]).status(0);
    assert_eq!(
        (project.count(&["tide new"]), project.index_files("").len()),
        (FILES, 4),
        "{:?}",
        project.index_files("")
    );
    is_new
}

fn prepared(had_index: bool) -> Project {
    let project = Project::new();
    if had_index {
        write_texts(&project, "old");
        project.run(&["index", "."]).status(0);
    }
    write_texts(&project, "new");
    project
}

#[test]
fn a_signal_at_any_stage_leaves_the_old_index_or_the_new() {
    let mut cut_short = 0;
    for (had_index, signal) in [(false, "-KILL"), (false, "-INT"), (true, "-KILL"), (true, "-INT")]
    {
        // Each stage of a write shows as a change in the folder's listing.
        for stage in 0..6 {
            let project = prepared(had_index);
            let mut child = project.command(&["index", "."]).stderr(Stdio::null()).spawn().unwrap();
            let mut listings = vec![project.index_files("")];
            while listings.len() <= stage && child.try_wait().unwrap().is_none() {
                listings.push(project.index_files(""));
                listings.dedup();
            }
            if child.try_wait().unwrap().is_none() {
                Command::new("sh")
                    .args(["-c", &format!("kill {signal} {}", child.id())])
                    .status()
                    .unwrap();
            }
            child.wait().unwrap();
            cut_short += usize::from(!assert_whole_then_repaired(&project, had_index));
        }
    }
    assert!(cut_short > 0, "no signal came in time");
}

/// Indexes with a limit on the size of files, after running `setup` in the shell.
fn index_within(project: &Project, blocks: u32, setup: &str) -> Run {
    let script = format!("{setup}; ulimit -f {blocks}; exec \"$0\" index .");
    let mut command = Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_tequyla")]);
    Run::of(command.current_dir(project.path("")).env_remove("TEQUYLA_INDEX"))
}

#[test]
fn a_full_disk_is_an_error_that_loses_nothing() {
    for had_index in [false, true] {
        for blocks in [0, 1, 8, 40] {
            let project = prepared(had_index);
            index_within(&project, blocks, "trap '' XFSZ").fails("cannot write");
            assert!(!assert_whole_then_repaired(&project, had_index));
        }
    }
}

/// The limit's own signal kills at a fixed byte, so this one depends on no timing.
#[test]
fn death_within_a_write_leaves_debris_that_the_next_run_removes() {
    for had_index in [false, true] {
        for blocks in [0, 1, 40] {
            let project = prepared(had_index);
            index_within(&project, blocks, "ulimit -c 0").stderr("");
            assert_eq!(project.index_files(".sources").len(), 1 + usize::from(had_index));
            assert!(!assert_whole_then_repaired(&project, had_index));
        }
    }
}
