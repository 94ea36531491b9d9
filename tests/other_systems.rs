//! What Windows and macOS do to files and folders, as far as any system can imitate it.

use std::fs;

use tequyla_index::Index;

use crate::support::Project;

#[test]
fn profiles_queries_and_word_lists_are_read_however_they_were_saved() {
    let savers: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for save in savers {
        let project = Project::new();
        project.write("a.xml", "<p>otter <é>and</é> héron</p>");
        project.write("p.toml", save("jump = [\"é\"]\r\n"));
        project.write("q.txt", save("# notes\r\ncount(//é)\r\n"));
        project.write("stop.txt", save("and\r\nhéron\r\n"));
        assert_eq!(project.count(&["otter héron", "--profile", "p.toml", "."]), 1);
        project.run(&["query", "-f", "q.txt"]).stdout("1\n");
        let run = project.run(&["freq", "--stop-words", "stop.txt"]);
        assert!(run.out.contains("otter") && !run.out.contains("héron"), "{run:?}");
    }
}

#[test]
fn a_code_page_is_refused_with_the_file_and_the_line() {
    let project = Project::indexed(&[("a.xml", "<p>otter</p>")]);
    project.write("old.txt", b"#\r\n# caf\xE9\r\n");
    for command in [&["index", ".", "--profile"][..], &["query", "-f"], &["freq", "--stop-words"]] {
        let run = project.run(&[command, &["old.txt"]].concat());
        run.fails("old.txt: line 2 of the file is not in UTF-8");
    }
}

#[test]
fn addresses_written_on_windows_are_followed() {
    let project = Project::new();
    project.write("texts/dtd/near.ent", "otter");
    project.write("texts/parts/one.txt", "heron");
    project.write("copies/far.ent", "petrel");
    project.write(
        "texts/a.xml",
        r"<!DOCTYPE p [<!ENTITY a SYSTEM 'dtd\near.ent'><!ENTITY b SYSTEM 'file:///C:/lost/far.ent'>]>
        <p>&a; &b; <include xmlns='http://www.w3.org/2001/XInclude' xml:base='parts\' href='one.txt' parse='text'/></p>",
    );
    project.run(&["index", "--strict", "texts", "--dtd-dir", "copies"]).status(0);
    assert_eq!(project.count(&["otter petrel"]) + project.count(&["heron"]), 2);
}

#[test]
fn what_a_file_manager_leaves_does_not_make_a_folder_foreign() {
    let project = Project::new();
    project.write("a.xml", "<p>otter</p>");
    project.write("._a.xml", b"\0\x05\x16\x07");
    let left = [".DS_Store", "Thumbs.db", "Desktop.ini", "._manifest", "._000001.sources"];
    for name in left {
        project.write(&format!(".tequyla/{name}"), "theirs");
    }
    project.write(".tequyla/notes.txt", "mine");
    project.run(&["index", "."]).fails("such as notes.txt");
    fs::remove_file(project.path(".tequyla/notes.txt")).unwrap();
    for command in [&["index", "."][..], &["rebuild"], &["verify"]] {
        project.run(command).status(0);
    }
    assert!(left.iter().all(|name| project.path(".tequyla").join(name).exists()));
}

#[test]
fn an_update_needs_no_file_that_an_open_index_holds() {
    let project = Project::indexed(&[("a.xml", "<p>otter</p>")]);
    let served = Index::open(project.path(".tequyla")).unwrap();
    assert!(served.is_current());
    #[cfg(target_os = "linux")]
    {
        let mapped = fs::read_to_string("/proc/self/maps").unwrap();
        let is_mapped = |name: &str| mapped.contains(project.path(name).to_str().unwrap());
        assert!(is_mapped(&project.index_files(".segment")[0]));
        assert!(!is_mapped(".tequyla/manifest"));
    }
    let held = [project.index_files(".segment"), project.index_files(".sources")].concat();
    let bytes = Vec::from_iter(held.iter().map(|name| fs::read(project.path(name)).unwrap()));

    project.write("a.xml", "<p>a heron</p>");
    project.run(&["index", "."]).status(0);
    assert!(!served.is_current());
    drop(served);
    // As if the system had refused to delete them.
    for (name, bytes) in held.iter().zip(bytes) {
        project.write(name, bytes);
    }
    project.run(&["verify"]).status(0);
    assert_eq!((project.count(&["otter"]), project.count(&["heron"])), (0, 1));
    project.run(&["index", "."]).status(0);
    assert!(held.iter().all(|name| !project.path(name).exists()));
}
