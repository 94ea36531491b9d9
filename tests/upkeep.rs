//! Updates, `remove`, merging, `verify` and `rebuild`.

use std::fs;

use crate::support::Project;

const THREE: [(&str, &str); 3] =
    [("a.xml", "<p>tide one</p>"), ("b.xml", "<p>tide two</p>"), ("sub/c.xml", "<p>tide six</p>")];

fn snapshot(project: &Project) -> Vec<(String, std::time::SystemTime)> {
    let modified =
        |name: String| (name.clone(), project.path(&name).metadata().unwrap().modified().unwrap());
    project.index_files("").into_iter().chain([".tequyla".to_owned()]).map(modified).collect()
}

#[test]
fn an_update_reads_only_what_changed_and_an_idle_one_writes_nothing() {
    let project = Project::indexed(&THREE);
    let before = snapshot(&project);
    project.run(&["index", "."]).status(0).stderr_has("no file changed");
    assert_eq!(snapshot(&project), before);
    project.write("a.xml", "<p>ebb one</p>");
    project.run(&["index", "."]).status(0).stderr_has("(1 updated;");
    assert!(snapshot(&project).contains(&before[0]), "the old segment was rewritten");
    fs::remove_file(project.path("b.xml")).unwrap();
    project.run(&["index", "sub"]).status(0).stderr_has("no file changed");
    project.run(&["index", "."]).status(0).stderr_has("(1 removed;");
    assert_eq!(project.found("document", &["tide"]), ["sub/c.xml"]);
}

#[test]
fn remove_drops_all_that_are_named_or_none_and_reclaims_the_space() {
    let project = Project::indexed(&THREE);
    let first = project.index_files(".segment");
    project.run(&["remove", "a.xml", "z.xml"]).fails("no document named `z.xml`");
    project.run(&["remove", "c.xml"]).status(0);
    assert_eq!((project.count(&["tide"]), project.index_files(".segment")), (2, first.clone()));
    project.run(&["remove", "b.xml"]).status(0);
    assert_eq!((project.count(&["tide"]), project.index_files(".segment").len()), (1, 1));
    assert_ne!(project.index_files(".segment"), first);
    assert!(project.path("b.xml").exists());
}

#[test]
fn many_small_updates_leave_few_segments() {
    let project = Project::new();
    for number in 1..=20 {
        project.write(&format!("{number}.xml"), "<p>tide</p>");
        project.run(&["index", "."]).status(0);
        assert!(project.index_files(".segment").len() <= 4);
    }
    assert_eq!(project.count(&["tide"]), 20);
}

#[test]
fn a_file_that_became_malformed_keeps_its_last_good_version_through_a_rebuild() {
    let project = Project::indexed(&THREE);
    project.write("a.xml", "<p>ebb");
    project.run(&["index", "."]).status(1).stderr_has("its last good version stays");
    project.run(&["index", ".", "--profile", "tei"]).status(1).stderr_has("The profile changed");
    assert_eq!(project.count(&["tide one"]), 1);
}

#[test]
fn a_second_writer_is_told_and_searches_go_on() {
    let project = Project::indexed(&THREE);
    let lock = fs::File::open(project.path(".tequyla/lock")).unwrap();
    lock.lock().unwrap();
    project.write("d.xml", "<p>tide</p>");
    for writer in [&["index", "."][..], &["remove", "a.xml"], &["rebuild"]] {
        project.run(writer).fails("another process is writing");
    }
    assert_eq!(project.count(&["tide"]), 3);
}

#[test]
fn searches_during_updates_see_one_state() {
    let project = Project::indexed(&THREE);
    std::thread::scope(|scope| {
        let writer = scope.spawn(|| {
            for round in 0..15 {
                THREE
                    .iter()
                    .for_each(|(name, _)| project.write(name, format!("<p>tide round{round}</p>")));
                project.run(&["index", "."]).status(0);
            }
        });
        while !writer.is_finished() {
            let seen = project.found("right", &["tide"]);
            assert!(seen == [" one", " two", " six"] || seen == [seen[0].as_str(); 3], "{seen:?}");
        }
    });
}

#[test]
fn files_of_others_are_never_deleted_nor_their_folders_taken() {
    let project = Project::indexed(&THREE);
    for name in [".tequyla/notes.txt", ".tequyla/999999.segment", "papers/thesis.txt"] {
        project.write(name, "mine");
    }
    project.run(&["rebuild"]).status(0);
    assert!(
        project.path(".tequyla/notes.txt").exists()
            && project.path(".tequyla/999999.segment").exists()
    );
    project.run(&["index", "a.xml", "-i", "papers"]).fails("holds other things");
    project.run(&["rebuild", "-i", "papers"]).fails("holds other things");
    assert_eq!(fs::read_dir(project.path("papers")).unwrap().count(), 1);
}

#[test]
fn a_missing_or_truncated_file_is_named_and_rebuild_needs_only_the_sources() {
    for ending in [".segment", "manifest"] {
        for truncate in [false, true] {
            let project = Project::with_samples();
            project.run(&["index", "samples", "--profile", "tei"]).status(0);
            let (before, profile) = (project.matches(&["lantern"]), project.run(&["profile"]).out);
            project.run(&["verify"]).status(0).stdout("");
            fs::remove_dir_all(project.path("samples")).unwrap();
            let file = project.index_files(ending).remove(0);
            let bytes = fs::read(project.path(&file)).unwrap();
            if truncate {
                project.write(&file, &bytes[..bytes.len() / 2])
            } else {
                fs::remove_file(project.path(&file)).unwrap()
            }
            project.run(&["search", "lantern"]).fails(&file);
            project.run(&["index", "."]).fails(&file);
            assert!(project.run(&["verify"]).status(1).out.contains(&file));
            project.run(&["rebuild"]).status(0);
            project.run(&["verify"]).status(0);
            assert_eq!(
                (project.matches(&["lantern"]), project.run(&["profile"]).out),
                (before, profile)
            );
            project.run(&["validate"]).status(0).stderr_has("1 document valid");
        }
    }
}

#[test]
fn lost_sources_are_named_and_can_be_indexed_again() {
    let project = Project::indexed(&THREE);
    fs::remove_file(project.path(&project.index_files(".sources")[0])).unwrap();
    project.run(&["rebuild"]).fails("a.xml\nb.xml\nsub/c.xml");
    project.run(&["remove", "a.xml", "b.xml", "c.xml"]).status(0);
    assert_eq!(project.count(&["tide", "."]), 3);
}

#[test]
fn a_file_that_stays_unreadable_causes_no_writing() {
    let project = Project::indexed(&THREE);
    project.write("cut.xml.gz", b"\x1f\x8b");
    let before = snapshot(&project);
    project.run(&["index", "."]).status(1).stderr_has("cut.xml.gz");
    assert_eq!(snapshot(&project), before);
}

#[test]
fn rebuild_clears_away_a_file_whose_start_is_damaged() {
    let project = Project::indexed(&THREE);
    let file = project.index_files(".segment").remove(0);
    let mut bytes = fs::read(project.path(&file)).unwrap();
    bytes[0] ^= 1;
    project.write(&file, bytes);
    project.run(&["rebuild"]).status(0);
    assert!(!project.path(&file).exists());
}

#[test]
fn without_a_manifest_damaged_sources_are_named_and_the_rest_recovered() {
    let project = Project::indexed(&THREE);
    project.write("d.xml", "<p>tide ten</p>");
    project.run(&["index", "."]).status(0);
    let damaged = project.index_files(".sources").remove(1);
    project.write(&damaged, "TEQUYLA");
    project.write(".tequyla/999999.sources", "mine");
    fs::remove_file(project.path(".tequyla/manifest")).unwrap();
    project.run(&["rebuild"]).stderr_has(&damaged).fails("move this file away");
    fs::remove_file(project.path(&damaged)).unwrap();
    project.run(&["rebuild"]).status(0).stderr_has("000001.segment: its stored sources are lost");
    assert_eq!(project.documents(), ["a.xml", "b.xml", "sub/c.xml"]);
    assert_eq!(project.count(&["tide", "."]), 4);
    assert!(project.path(".tequyla/999999.sources").exists());
}
