//! Random documents in an index.

use std::fs;

use fastrand::Rng;
use tempfile::TempDir;
use tequyla_index::{Index, Indexer};

use crate::documents::{Document, any, document};

pub struct Corpus {
    /// In the order of their names.
    pub documents: Vec<Document>,
    pub has_marked_tokens: bool,
    pub index: Index,
    _folder: TempDir,
}

impl Corpus {
    /// Its first document has so many divisions, and the others a few.
    pub fn new(random: &mut Rng, divisions: usize, first_is_marked: bool) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let (mut documents, mut paths, mut has_marked_tokens) = (Vec::new(), Vec::new(), false);
        for number in 0..random.usize(1..=4) {
            let is_marked = if number == 0 { first_is_marked } else { random.bool() };
            let divisions = if number == 0 { divisions } else { random.usize(..4) };
            let (made, path) =
                (document(random, is_marked, divisions), folder.path().join(name(number)));
            fs::write(&path, &made.xml).unwrap();
            has_marked_tokens |= is_marked;
            documents.push(made);
            paths.push(path);
        }
        let index_folder = folder.path().join(".tequyla");
        let indexer = Indexer::new(&index_folder).segment_size(any(random, &[1, 8_000, 1 << 20]));
        indexer.threads(1).update(&paths).unwrap();
        let index = Index::open(&index_folder).unwrap();
        Corpus { documents, has_marked_tokens, index, _folder: folder }
    }
}

pub fn name(number: usize) -> String {
    format!("{number}.xml")
}
