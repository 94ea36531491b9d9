//! A temporary project folder, and the binary run inside it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// A small TEI document with a title, a division, a page, a note and a line of verse.
pub const TIDES: &str = r#"<TEI><teiHeader><fileDesc><titleStmt><title>Tides</title></titleStmt></fileDesc></teiHeader>
<text><body><div n="2"><pb n="7"/>
<p>The <hi>S</hi>ea<note>A salt sea.</note> rises, slowly.</p>
<lg><l n="5">Café by the seaside</l></lg>
</div></body></text></TEI>
"#;

/// A folder that is deleted when the test ends.
pub struct Project(TempDir);

impl Project {
    pub fn new() -> Self {
        let project = Project(TempDir::new().unwrap());
        // Otherwise the binary would find, and write to, any index above the temporary folder.
        fs::create_dir(project.path(".tequyla")).unwrap();
        project
    }

    /// A project with these files, already indexed.
    pub fn indexed(files: &[(&str, &str)]) -> Self {
        let project = Project::new();
        for (name, content) in files {
            project.write(name, content);
        }
        project.run(&["index", "."]).status(0);
        project
    }

    /// A project with a copy of the samples in `samples/`, not yet indexed.
    pub fn with_samples() -> Self {
        let project = Project::new();
        project.copy("corpora/samples", "samples");
        project
    }

    /// Copies the files of a folder of the repository.
    pub fn copy(&self, from: &str, to: &str) {
        for entry in fs::read_dir(in_repository(from)).unwrap().map(Result::unwrap) {
            self.write(
                &format!("{to}/{}", entry.file_name().display()),
                fs::read(entry.path()).unwrap(),
            );
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// The binary in this folder, free of the caller's settings, for a test to adjust.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tequyla"));
        command.args(arguments).current_dir(self.0.path());
        command.env_remove("TEQUYLA_INDEX").env_remove("COLUMNS");
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// The `jsonl` records of a search.
    #[track_caller]
    pub fn matches(&self, arguments: &[&str]) -> Vec<Value> {
        let run = self.run(&[&["search", "--format", "jsonl"], arguments].concat());
        let records = run.jsonl();
        run.status(records.is_empty().into());
        records
    }

    /// One text field of each match of a search.
    #[track_caller]
    pub fn found(&self, field: &str, arguments: &[&str]) -> Vec<String> {
        let records = self.matches(arguments);
        records.iter().map(|record| record[field].as_str().unwrap().to_owned()).collect()
    }

    /// What `search --count` prints.
    #[track_caller]
    pub fn count(&self, arguments: &[&str]) -> usize {
        let run = self.run(&[&["search", "--count"], arguments].concat());
        let count = run.out.trim_end().parse().unwrap_or_else(|_| panic!("no count: {run:#?}"));
        run.status((count == 0).into());
        count
    }

    /// The names of the indexed documents.
    #[track_caller]
    pub fn documents(&self) -> Vec<String> {
        let run = self.run(&["stats", "--documents"]);
        run.status(0).out.lines().map(|line| line.split('\t').next().unwrap().to_owned()).collect()
    }

    /// The names of the files of the index that end like this, in order.
    pub fn index_files(&self, ending: &str) -> Vec<String> {
        let names = fs::read_dir(self.path(".tequyla"))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<String> = names
            .filter(|name| name.ends_with(ending))
            .map(|name| format!(".tequyla/{name}"))
            .collect();
        names.sort();
        names
    }
}

/// A finished run. Its assertions can be chained.
#[derive(Debug)]
pub struct Run {
    command: String,
    code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Run {
            command: format!("{command:?}"),
            code: output.status.code(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn status(&self, expected: i32) -> &Self {
        assert_eq!(self.code, Some(expected), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn stdout(&self, expected: &str) -> &Self {
        assert_eq!(self.out, expected, "{}\n{}", self.command, self.err);
        self
    }

    #[track_caller]
    pub fn stderr(&self, expected: &str) -> &Self {
        assert_eq!(self.err, expected, "{}", self.command);
        self
    }

    /// For messages that also hold a time or a temporary path.
    #[track_caller]
    pub fn stderr_has(&self, part: &str) -> &Self {
        assert!(self.err.contains(part), "no {part:?} in {self:#?}");
        self
    }

    /// Asserts an error: status 2, no results, and this in the message.
    #[track_caller]
    pub fn fails(&self, part: &str) {
        self.status(2).stdout("").stderr_has(part);
    }

    pub fn jsonl(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// The characters of a source from a record's `start` to its `end`.
pub fn cut(source: &str, record: &Value) -> String {
    let [start, end] = ["start", "end"].map(|field| record[field].as_u64().unwrap() as usize);
    source.trim_start_matches('\u{FEFF}').chars().take(end).skip(start - 1).collect()
}

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// A folder under `TEQUYLA_CORPORA`, or a notice that the test is skipped.
pub fn corpus_folder(corpus: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("TEQUYLA_CORPORA").map(|root| Path::new(&root).join(corpus));
    let Some(folder) = folder.filter(|folder| folder.is_dir()) else {
        // The test harness would capture `eprintln!`.
        let notice = format!("SKIPPED: TEQUYLA_CORPORA names no folder with `{corpus}` in it\n");
        std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
        return None;
    };
    Some(folder)
}
