//! An index that a release stored must open, whole, in every later version.

use std::collections::BTreeMap;
use std::fs;
use std::process::Stdio;
use std::time::Duration;

use crate::support::Project;

const UPGRADING: &str = "from its stored sources, because it has format 1";

fn stored(name: &str) -> Project {
    let project = Project::new();
    project.copy(&format!("tests/format-1/{name}"), ".tequyla");
    project
}

fn index_bytes(project: &Project) -> BTreeMap<String, Vec<u8>> {
    let names = project.index_files("").into_iter();
    names.filter_map(|name| Some((name.clone(), fs::read(project.path(&name)).ok()?))).collect()
}

fn assert_whole(project: &Project) {
    project.run(&["verify"]).status(0);
    assert_eq!(project.documents(), ["log.xml", "song.xml"]);
    let found = &project.matches(&["-a", "harbour cafe"])[0];
    assert_eq!(
        (&found["start"], &found["end"], &found["word"]),
        (&145.into(), &188.into(), &4.into())
    );
    assert_eq!(found["citation"], "Night Song 2.7");
    assert_eq!(project.count(&["-w", "withdrawn"]), 0);
    assert!(project.run(&["rank", "fog"]).status(0).out.contains("Fog at Sandgate"));
    project
        .run(&["query", "//entry[@day = \"2\"], count(//entry/remark)"])
        .status(0)
        .stdout("<entry day=\"2\">Fog at Sandgate</entry>\n0\n");
    project.run(&["validate"]).status(0).stderr_has("1 document valid");
}

#[test]
fn an_index_of_format_1_is_upgraded_once_and_is_whole() {
    let project = stored("index");
    let first = project.run(&["search", "-c", "fog"]);
    first.status(0).stdout("1\n").stderr_has(UPGRADING);
    assert_eq!(first.err.lines().count(), 1);
    project.run(&["search", "-c", "fog"]).stderr("");
    assert_whole(&project);
    project.run(&["rebuild"]).status(0);
    assert_whole(&project);
}

#[test]
fn every_kind_of_command_upgrades() {
    let commands: [&[&str]; 7] = [
        &["index", "new.xml"],
        &["remove", "log.xml"],
        &["rebuild"],
        &["stats"],
        &["show", "song.xml"],
        &["schema"],
        &["query", "count(//l)"],
    ];
    for command in commands {
        let project = stored("index");
        project.write("new.xml", "<p>tide</p>");
        project.run(command).status(0).stderr_has(UPGRADING);
        project.run(&["search", "-c", "harbour"]).status(0).stderr("");
    }
}

#[test]
fn an_upgrade_keeps_the_profile_and_the_dtd_folders() {
    let project = stored("extended");
    assert_eq!(project.count(&["-w", "loue"]), 1);
    assert_eq!(project.count(&["-w", "love"]), 1);
    assert_eq!(project.count(&["-w", "gloss"]), 0);
    project.write("p.toml", "extends = 'tei'\nskip = ['note']\nsame = ['uv']\n");
    project.run(&["profile"]).stdout(&project.run(&["profile", "p.toml"]).out);
    let manifest = fs::read(project.path(".tequyla/manifest")).unwrap();
    assert!(String::from_utf8_lossy(&manifest).contains("/usr/share/xml"));
}

#[test]
fn a_killed_upgrade_loses_nothing() {
    for milliseconds in [2, 5, 10, 20, 40] {
        let project = stored("index");
        let mut command = project.command(&["stats"]);
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        std::thread::sleep(Duration::from_millis(milliseconds));
        child.kill().and(child.wait()).unwrap();
        assert_eq!(project.documents(), ["log.xml", "song.xml"]);
        project.run(&["verify"]).status(0);
    }
}

#[test]
fn searches_that_meet_an_old_index_together_all_answer() {
    let project = stored("index");
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(project.count(&["fog"]), 1));
        }
    });
}

#[test]
fn a_folder_that_cannot_be_written_answers_from_a_copy() {
    let project = stored("index");
    // Permissions do not stop the superuser, but nobody can open a folder for writing.
    fs::create_dir(project.path(".tequyla/lock")).unwrap();
    let before = index_bytes(&project);
    project.run(&["search", "-c", "fog"]).stdout("1\n").stderr_has("in a temporary place");
    assert_whole(&project);
    assert_eq!(index_bytes(&project), before);
}

#[test]
fn a_later_format_is_refused_by_name_and_untouched() {
    let project = stored("index");
    project.write("new.xml", "<p>tide</p>");
    let mut manifest = fs::read(project.path(".tequyla/manifest")).unwrap();
    manifest[8..12].copy_from_slice(&77u32.to_le_bytes());
    manifest[12..16].copy_from_slice(&(!77u32).to_le_bytes());
    project.write(".tequyla/manifest", manifest);
    let before = index_bytes(&project);
    let commands: [&[&str]; 5] = [
        &["search", "fog"],
        &["index", "new.xml"],
        &["rebuild"],
        &["remove", "log.xml"],
        &["verify"],
    ];
    for command in commands {
        project.run(command).fails("has format 77");
    }
    assert_eq!(index_bytes(&project), before);
}
