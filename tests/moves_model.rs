//! Random edits, moves, links, removals and updates, against an index that is made afresh.
#![cfg(unix)]

use std::fs;
use std::io::Write;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use fastrand::Rng;
use tequyla_index::{Error, Index, Indexer, Pattern, PatternOptions, Remedy, Search};

const FOLDERS: [&str; 5] = ["", "p", "q", "p/r", "q/r"];
const FILES: [&str; 4] = ["a.xml", "b.xml", "c.xml", "d.xml"];

struct Desk {
    random: Rng,
    /// Holds all the rest.
    top: PathBuf,
    /// The folder that holds the index folder.
    base: PathBuf,
    texts: PathBuf,
    /// What was done so far, for the message of a failure.
    log: Vec<String>,
}

impl Desk {
    fn indexer(&self) -> Indexer {
        Indexer::new(self.base.join("index")).threads(1)
    }

    fn some_folder(&mut self) -> PathBuf {
        self.texts.join(self.random.choice(&FOLDERS[1..]).unwrap())
    }

    fn some_file(&mut self) -> PathBuf {
        let folder = self.texts.join(self.random.choice(FOLDERS).unwrap());
        let _ = fs::create_dir_all(&folder);
        folder.join(self.random.choice(FILES).unwrap())
    }

    /// Mostly one that exists.
    fn used_file(&mut self) -> PathBuf {
        (0..8).map(|_| self.some_file()).find(|path| path.exists()).unwrap_or(self.some_file())
    }

    /// There are few, so that real copies are common.
    fn some_text(&mut self) -> String {
        let word = format!("tide{}", self.random.u8(..6));
        match self.random.u8(..6) {
            0 => format!("<!DOCTYPE p SYSTEM 'e.dtd'><p>{word} &e;</p>"),
            1 => format!(
                "<p>{word} <include xmlns='http://www.w3.org/2001/XInclude' href='d.xml'/></p>"
            ),
            _ => format!("<p>{word}</p>"),
        }
    }

    /// A step that the disk refuses, such as the move of a missing file, is simply no step.
    fn act(&mut self) {
        let (used, any) = (self.used_file(), self.some_file());
        let (folder, other) = (self.some_folder(), self.some_folder());
        let (text, number) = (self.some_text(), self.log.len());
        let (step, outcome) = match self.random.u8(..17) {
            0..4 => (format!("write {any:?} {text}"), write(&any, &text, number)),
            4 => (format!("edit {used:?} {text}"), write(&used, &text, number)),
            5 => {
                let dtd = any.with_file_name("e.dtd");
                (
                    format!("write {dtd:?}"),
                    write(&dtd, &format!("<!ENTITY e 'tide{number}'>"), number),
                )
            }
            6 => (format!("rm {used:?}"), fs::remove_file(&used)),
            7 => (format!("mv {used:?} {any:?}"), fs::rename(&used, &any)),
            8 => (format!("ln {used:?} {any:?}"), fs::hard_link(&used, &any)),
            9 => (format!("ln -s {used:?} {any:?}"), self.link(&used, &any)),
            10 => {
                let _ = fs::remove_dir_all(&other);
                (format!("replace {other:?} by a link to {folder:?}"), self.link(&folder, &other))
            }
            11 => {
                let _ = fs::remove_dir_all(&other);
                (format!("replace {other:?} by {folder:?}"), fs::rename(&folder, &other))
            }
            12 => {
                let name = used.strip_prefix(&self.base).unwrap_or(&used).display().to_string();
                let removed = self.indexer().remove(&[name]).is_ok();
                (format!("remove {used:?} from the index ({removed})"), Ok(()))
            }
            _ => {
                let path = if self.random.bool() { used } else { folder };
                match self.indexer().update(std::slice::from_ref(&path)) {
                    Ok(_) | Err(Error::Absent { .. } | Error::Io { action: "read", .. }) => {}
                    Err(other) => panic!("{other} after {:#?}", self.log),
                }
                (format!("index {path:?}"), Ok(()))
            }
        };
        self.log.push(format!("{step}: {outcome:?}"));
    }

    /// The link is relative, so that it survives a move of the corpus.
    fn link(&self, target: &Path, link: &Path) -> std::io::Result<()> {
        let folder = link.parent().unwrap().canonicalize()?;
        let up = "../".repeat(folder.strip_prefix(&self.texts).unwrap().iter().count());
        symlink(Path::new(&up).join(target.strip_prefix(&self.texts).unwrap()), link)
    }

    /// Moves the corpus, the index, both or neither.
    fn relocate(&mut self) {
        let fresh = |desk: &Desk, what: &str| desk.top.join(format!("{what}{}", desk.log.len()));
        if self.random.u8(..3) == 0 {
            let texts = if self.random.bool() {
                fresh(self, "texts")
            } else {
                self.base.join(format!("texts{}", self.log.len()))
            };
            fs::rename(&self.texts, &texts).unwrap();
            self.log.push(format!("move the corpus to {texts:?}"));
            self.texts = texts;
        }
        let base = fresh(self, "base");
        match self.random.u8(..6) {
            0 => {
                fs::create_dir(&base).unwrap();
                fs::rename(self.base.join("index"), base.join("index")).unwrap();
            }
            1 => {
                fs::rename(&self.base, &base).unwrap();
                if let Ok(within) = self.texts.strip_prefix(&self.base) {
                    self.texts = base.join(within);
                }
            }
            _ => return,
        }
        self.log.push(format!("move the index to {base:?}, with the texts at {:?}", self.texts));
        self.base = base;
    }

    /// Updates as a user would, who also removes what is reported as away.
    fn update_all(&mut self) {
        let named = self.indexer().update(std::slice::from_ref(&self.texts));
        named.unwrap_or_else(|error| panic!("{error} after {:#?}", self.log));
        for notice in self.indexer().update(&[]).unwrap().skipped {
            if notice.remedy == Some(Remedy::Remove) {
                self.log.push(format!("remove {}, which is away", notice.document));
                self.indexer().remove(&[notice.document]).unwrap();
                // Its parts went with it, and come back as documents when they are named.
                self.indexer().update(std::slice::from_ref(&self.texts)).unwrap();
            }
        }
        self.log.push("update".to_owned());
    }
}

/// The steps come faster than a disk's clock ticks, so each write gets a time of its own.
fn write(path: &Path, text: &str, step: usize) -> std::io::Result<()> {
    let mut file = fs::File::create(path)?;
    file.write_all(text.as_bytes())?;
    file.set_modified(UNIX_EPOCH + Duration::from_secs(step as u64))
}

/// Each match with its document, its file and its text.
fn matches(folder: &Path) -> Vec<String> {
    let index = Index::open(folder).unwrap();
    let pattern = Pattern::parse("tide*", PatternOptions::default().word(true)).unwrap();
    let (search, mut reader) = (Search::new(&index, &pattern).unwrap(), index.reader());
    let describe = |hit| format!("{:?} {}", reader.match_point(&hit).unwrap(), hit.normalised());
    search.hits().map(describe).collect()
}

#[test]
fn an_updated_index_equals_a_fresh_one() {
    let seeds = std::env::var("TEQUYLA_SEEDS").map_or(12, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        let folder = tempfile::tempdir().unwrap();
        let top = folder.path().canonicalize().unwrap();
        let (base, texts) = (top.join("base"), top.join("base/texts"));
        fs::create_dir_all(&texts).unwrap();
        fs::write(texts.join("anchor.xml"), "<p>tides</p>").unwrap();
        let mut desk = Desk { random: Rng::with_seed(seed), top, base, texts, log: Vec::new() };
        desk.update_all();
        for _ in 0..6 {
            (0..desk.random.u8(1..12)).for_each(|_| desk.act());
            desk.relocate();
            desk.update_all();
            let fresh = desk.base.join("fresh");
            Indexer::new(&fresh).threads(1).update(std::slice::from_ref(&desk.texts)).unwrap();
            let updated = matches(&desk.base.join("index"));
            assert_eq!(updated, matches(&fresh), "seed {seed}: {:#?}", desk.log);
            fs::remove_dir_all(fresh).unwrap();
            let again = desk.indexer().update(&[]).unwrap();
            assert_eq!(again.added + again.updated + again.removed, 0, "seed {seed}");
        }
    }
}
