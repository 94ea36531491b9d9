//! Makes each file operation of a change fail in turn.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, io};

use crate::{Error, Index, Indexer, Pattern, PatternOptions, Report, Result, Search};

/// For each index folder under test, how many more operations succeed before one fails.
static FUSES: Mutex<BTreeMap<PathBuf, usize>> = Mutex::new(BTreeMap::new());

pub(crate) fn sabotage(path: &Path) -> io::Result<()> {
    let mut fuses = FUSES.lock().unwrap();
    let Some((folder, left)) = fuses.iter_mut().find(|(folder, _)| path.starts_with(folder)) else {
        return Ok(());
    };
    if let Some(fewer) = left.checked_sub(1) {
        *left = fewer;
        return Ok(());
    }
    let folder = folder.clone();
    fuses.remove(&folder);
    Err(io::ErrorKind::StorageFull.into())
}

/// The documents that have the word, or `None` where there is no index.
fn state(folder: &Path) -> Option<Vec<String>> {
    let index = match Index::open(folder) {
        Err(Error::NoIndex(_)) => return None,
        opened => opened.unwrap(),
    };
    assert_eq!(Index::verify(folder).unwrap().len(), 0);
    let search =
        Search::new(&index, &Pattern::parse("tide", PatternOptions::default()).unwrap()).unwrap();
    Some(search.hits().map(|hit| hit.document().name().to_owned()).collect())
}

/// `prepare` makes the old state; `change` must lead from it to `new`, or leave it as it was.
fn survives_every_failure(
    prepare: impl Fn(&Path, &Indexer),
    change: impl Fn(&Path, &Indexer) -> Result<Report>,
    new: &[&str],
) {
    let new = Some(new.iter().map(|name| name.to_string()).collect());
    for successes in 0.. {
        let base = tempfile::tempdir().unwrap();
        let (base, folder) = (base.path(), base.path().join("index"));
        let indexer = Indexer::new(&folder).threads(1);
        fs::write(base.join("a.xml"), "<p>high tide</p>").unwrap();
        prepare(base, &indexer);
        let old = state(&folder);

        FUSES.lock().unwrap().insert(folder.clone(), successes);
        let outcome = change(base, &indexer);
        let has_blown = FUSES.lock().unwrap().remove(&folder).is_none();
        let now = state(&folder);
        assert!(
            now == new || (outcome.is_err() && now == old),
            "{successes}: {outcome:?} left {now:?}"
        );
        if !has_blown {
            return assert!(outcome.is_ok() && successes > 12);
        }
        if now != new {
            change(base, &indexer).unwrap();
            assert_eq!(state(&folder), new);
            let segments = Index::open(&folder).unwrap().segments.len();
            assert_eq!(
                fs::read_dir(&folder).unwrap().count(),
                2 + 2 * segments,
                "debris after {successes}"
            );
        }
    }
}

fn update(base: &Path, indexer: &Indexer) -> Result<Report> {
    indexer.update(&[base.to_owned()])
}

fn index_two(base: &Path, indexer: &Indexer) {
    fs::write(base.join("b.xml"), "<p>the long, low tide</p>").unwrap();
    update(base, indexer).unwrap();
}

#[test]
fn a_first_build_is_whole_or_absent() {
    survives_every_failure(|_, _| {}, update, &["a.xml"]);
}

#[test]
fn an_update_is_old_or_new() {
    let prepare = |base: &Path, indexer: &Indexer| {
        index_two(base, indexer);
        fs::rename(base.join("a.xml"), base.join("c.xml")).unwrap();
    };
    survives_every_failure(prepare, update, &["b.xml", "c.xml"]);
}

#[test]
fn a_removal_that_merges_is_old_or_new() {
    survives_every_failure(
        index_two,
        |_, indexer| indexer.remove(&["b.xml".to_owned()]),
        &["a.xml"],
    );
}

#[test]
fn a_rebuild_loses_nothing() {
    survives_every_failure(index_two, |_, indexer| indexer.rebuild(), &["a.xml", "b.xml"]);
}
