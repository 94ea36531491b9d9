//! Makes each file operation of a change fail in turn.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::sabotage::FUSES;
use crate::folder::provenance::forge;
use crate::{Error, Index, Indexer, Pattern, PatternOptions, Report, Result, Search};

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

/// Leaves an index as a release with other built-in profiles would have.
fn index_by_older_rules(base: &Path, indexer: &Indexer) {
    index_two(base, indexer);
    forge(&base.join("index/manifest"), 0, 0);
}

#[test]
fn an_upgrade_survives_every_failure() {
    for successes in 0.. {
        let base = tempfile::tempdir().unwrap();
        let (base, folder) = (base.path(), base.path().join("index"));
        fs::write(base.join("a.xml"), "<p>high tide</p>").unwrap();
        index_by_older_rules(base, &Indexer::new(&folder));
        FUSES.lock().unwrap().insert(folder.clone(), successes);
        let outcome = Indexer::new(&folder).threads(1).open();
        let has_blown = FUSES.lock().unwrap().remove(&folder).is_none();
        assert_eq!(state(&folder).unwrap(), ["a.xml", "b.xml"], "{successes}: {outcome:?}");
        if !has_blown {
            return assert!(outcome.is_ok() && successes > 12);
        }
    }
}

#[test]
fn older_rules_are_upgraded_once_and_later_ones_are_refused() {
    let base = tempfile::tempdir().unwrap();
    let (base, folder) = (base.path(), base.path().join("index"));
    let (said, heard) = std::sync::mpsc::channel();
    let indexer = Indexer::new(&folder).on_upgrade(move |why| said.send(why.to_string()).unwrap());
    index_by_older_rules(base, &indexer);
    indexer.open().and(indexer.open()).unwrap();
    let reasons = Vec::from_iter(heard.try_iter());
    assert!(matches!(&reasons[..], [only] if only.ends_with("by newer rules.")), "{reasons:?}");

    let manifest = folder.join("manifest");
    forge(&manifest, 1, 0);
    let before = fs::read(&manifest).unwrap();
    let refusals = [indexer.open().err(), update(base, &indexer).err(), indexer.rebuild().err()];
    for refusal in refusals {
        assert!(refusal.unwrap().to_string().contains("made by Tequyla 9.9.9"));
    }
    assert_eq!(fs::read(&manifest).unwrap(), before);
}

#[test]
fn a_document_stored_without_its_includes_is_read_again() {
    let project = tempfile::tempdir().unwrap();
    let (folder, paths) = (project.path().join(".tequyla"), [project.path().to_owned()]);
    let host = "<d>heron <include xmlns='http://www.w3.org/2001/XInclude' href='b.xml'/></d>";
    std::fs::write(project.path().join("a.xml"), host).unwrap();
    let indexer = Indexer::new(&folder);
    indexer.update(&paths).unwrap();
    std::fs::write(project.path().join("b.xml"), "<p>otter</p>").unwrap();
    indexer.update(&[project.path().join("b.xml")]).unwrap();

    // As in format 1, the ledger knows nothing of the include.
    let mut manifest = crate::folder::manifest::Manifest::read(&folder).unwrap();
    manifest.ledger.parts = Default::default();
    manifest.ledger.files.values_mut().for_each(|record| record.dependencies.clear());
    manifest.commit(&folder).unwrap();
    indexer.rebuild().unwrap();
    let report = indexer.update(&paths).unwrap();
    assert_eq!((report.updated, report.total), (1, 1));
}

#[test]
fn an_upgrade_keeps_a_document_that_newer_rules_warn_about() {
    use crate::folder::manifest::{MANIFEST, Manifest, Verdict};

    let base = tempfile::tempdir().unwrap();
    let (file, folder) = (base.path().join("a.xml"), base.path().join("index"));
    fs::write(&file, "<p>otter <x:note>heron</x:note></p>").unwrap();
    Indexer::new(&folder).update(std::slice::from_ref(&file)).unwrap();
    let mut old = Manifest::read(&folder).unwrap();
    old.ledger.files.values_mut().for_each(|record| record.verdict = Verdict::Clean);
    old.commit(&folder).unwrap();
    forge(&folder.join(MANIFEST), 0, 0);

    let report = Indexer::new(&folder).strict(true).update(std::slice::from_ref(&file)).unwrap();
    assert_eq!((report.skipped.len(), report.total), (1, 1));
}

fn add_view(indexer: &Indexer, name: &str) -> Result<()> {
    let mut change = indexer.change_views()?;
    change.put(crate::View { name: name.to_owned(), ..Default::default() });
    change.commit()
}

fn index_with_old_view(base: &Path) -> (PathBuf, Indexer) {
    let (file, folder) = (base.join("a.xml"), base.join("index"));
    fs::write(&file, "<p>tide</p>").unwrap();
    let indexer = Indexer::new(&folder);
    indexer.update(&[file]).unwrap();
    add_view(&indexer, "old").unwrap();
    (folder, indexer)
}

fn view_names(index: &Index) -> Vec<&str> {
    index.views().iter().map(|view| view.name.as_str()).collect()
}

#[test]
fn a_failure_while_a_view_is_added_leaves_the_others() {
    for successes in 0.. {
        let base = tempfile::tempdir().unwrap();
        let (folder, indexer) = index_with_old_view(base.path());
        let before = Index::open(&folder).unwrap();

        FUSES.lock().unwrap().insert(folder.clone(), successes);
        let outcome = add_view(&indexer, "new");
        let has_blown = FUSES.lock().unwrap().remove(&folder).is_none();
        assert_eq!(state(&folder).unwrap(), ["a.xml"]);
        let index = Index::open(&folder).unwrap();
        let names = view_names(&index);
        assert!(names == ["new", "old"] || (outcome.is_err() && names == ["old"]), "{successes}");
        if !has_blown {
            return assert!(outcome.is_ok() && successes > 4 && !before.is_current());
        }
        add_view(&indexer, "new").unwrap();
    }
}

#[test]
fn an_upgrade_keeps_the_views_even_in_a_copy() {
    let base = tempfile::tempdir().unwrap();
    let (folder, indexer) = index_with_old_view(base.path());
    forge(&folder.join(crate::folder::manifest::MANIFEST), 0, 0);

    // Nobody can take a lock that is a folder.
    fs::remove_file(folder.join("lock")).unwrap();
    fs::create_dir(folder.join("lock")).unwrap();
    assert_eq!(view_names(&Index::open(&folder).unwrap()), ["old"]);
    fs::remove_dir(folder.join("lock")).unwrap();
    add_view(&indexer, "new").unwrap();
    assert_eq!(view_names(&Index::open(&folder).unwrap()), ["new", "old"]);
}
