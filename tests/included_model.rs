//! Random documents, cut into included files and entities, against the same documents in one piece.

use std::collections::BTreeMap;

use crate::included::{assert_settled, include};
use crate::support::Project;

const SEEDS: u64 = 4;
const DOCUMENTS: usize = 8;
const MAX_DEPTH: usize = 4;

struct Author {
    state: u64,
    files: BTreeMap<String, String>,
    /// Numbers words and files, so that no two are the same.
    count: usize,
}

/// Some content, in one piece and as it is written in its file.
#[derive(Default)]
struct Content {
    whole: String,
    written: String,
    /// Declarations that the file needs.
    entities: String,
}

impl Author {
    fn below(&mut self, bound: u64) -> u64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) % bound
    }

    fn words(&mut self) -> String {
        let mut text = String::new();
        for _ in 0..=self.below(3) {
            self.count += 1;
            let gap = [" ", "\n", "\r\n", " é𐐷 ", ", \r "][self.below(5) as usize];
            text.push_str(&format!("w{}x{gap}", self.count));
        }
        text
    }

    fn file(&mut self, ending: &str, text: String) -> String {
        // Parts sort both before and after their hosts.
        let name = format!("{}{}.{ending}", ["a", "z"][self.below(2) as usize], self.files.len());
        self.files.insert(name.clone(), text);
        name
    }

    fn element(&mut self, depth: usize) -> Content {
        let name = ["p", "hi", "note", "div"][self.below(4) as usize];
        let mut content = Content::default();
        for _ in 0..=self.below(4) {
            let child = self.child(depth);
            content.whole.push_str(&child.whole);
            content.written.push_str(&child.written);
            content.entities.push_str(&child.entities);
        }
        let wrap = |inner: &str| format!("<{name} n='{depth}'>{inner}&amp;</{name}>");
        Content { whole: wrap(&content.whole), written: wrap(&content.written), ..content }
    }

    fn child(&mut self, depth: usize) -> Content {
        let kind = self.below(if depth < MAX_DEPTH { 9 } else { 4 });
        if kind < 4 {
            let whole = self.words();
            let written = match kind {
                0 => include(&format!("parse='text' href='{}'", self.file("txt", whole.clone()))),
                _ => whole.clone(),
            };
            return Content { whole, written, entities: String::new() };
        }
        let Content { whole, written, mut entities } = self.element(depth + 1);
        let written = match kind {
            4 => written,
            5 => {
                let text = format!("<!DOCTYPE d [{}]>\n{written}", std::mem::take(&mut entities));
                include(&format!("href='{}'", self.file("xml", text)))
            }
            6 => {
                let dtd = std::mem::take(&mut entities);
                let name = self.file("xml", format!("<!DOCTYPE d [{dtd}]><d>\n<é/>{written}</d>"));
                include(&format!("href='{name}' xpointer='element(/1/2)'"))
            }
            7 => include("href='none'")
                .replace("/>", &format!("><xi:fallback>{written}</xi:fallback></xi:include>")),
            _ => {
                let name = self.file("xml", written);
                entities.push_str(&format!("<!ENTITY {name} SYSTEM '{name}'>"));
                format!("&{name};")
            }
        };
        Content { whole, written, entities }
    }
}

#[test]
fn a_document_in_parts_reads_as_it_does_in_one_piece() {
    for seed in 0..SEEDS {
        let mut author = Author { state: seed, files: BTreeMap::new(), count: 0 };
        let (whole, cut) = (Project::new(), Project::new());
        for number in 0..DOCUMENTS {
            let (name, content) = (format!("m{number}.xml"), author.element(0));
            whole.write(&name, &content.whole);
            author
                .files
                .insert(name, format!("<!DOCTYPE d [{}]>{}", content.entities, content.written));
        }
        whole.run(&["index", "."]).status(0);
        // Some of the files are indexed before the rest exist.
        for share in [2, 1] {
            for (name, text) in author.files.iter().step_by(share) {
                if !cut.path(name).exists() {
                    cut.write(name, text);
                }
            }
            cut.run(&["index", "."]);
        }
        assert_settled(&cut);
        compare(&whole, &cut, &author.files);
        cut.run(&["rebuild"]).status(0);
        compare(&whole, &cut, &author.files);
    }
}

fn compare(whole: &Project, cut: &Project, files: &BTreeMap<String, String>) {
    assert_eq!(cut.documents(), whole.documents());
    cut.run(&["query", "/*"]).stdout(&whole.run(&["query", "/*"]).status(0).out);
    let (expected, found) = (whole.matches(&["-w", "w*x"]), cut.matches(&["-w", "w*x"]));
    assert_eq!(found.len(), expected.len());
    for (number, (found, expected)) in found.iter().zip(&expected).enumerate() {
        for field in ["document", "word", "path", "left", "match", "right"] {
            assert_eq!(found[field], expected[field], "{found}");
        }
        let text = |field: &str| found[field].as_str();
        let (document, word) = (text("document").unwrap(), text("match").unwrap());
        let file = files[text("file").unwrap_or(document)].replace("\r\n", "\n");
        let [line, column] =
            ["line", "column"].map(|field| found[field].as_u64().unwrap() as usize);
        let line = file.split(['\n', '\r']).nth(line - 1).unwrap();
        assert!(line.chars().skip(column - 1).collect::<String>().starts_with(word), "{found}");
        if number % 16 == 0 {
            let span = format!("{}-{}", found["start"], found["end"]);
            let source = cut.run(&["show", document, &span, "--source"]).out;
            let is_reference = source.starts_with('&') && source.ends_with(".xml;\n");
            assert!(source.trim_end() == word || is_reference, "{source} for {found}");
        }
    }
}
