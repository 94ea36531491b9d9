//! Finds the document that a cell names, with or without its folder and ending, in any letter case.

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

pub(super) struct Names<'a> {
    documents: &'a [&'a str],
    /// By each way to write the last part of a document's name.
    by_file: HashMap<String, Vec<usize>>,
}

impl<'a> Names<'a> {
    pub fn of(documents: &'a [&'a str]) -> Self {
        let mut by_file: HashMap<String, Vec<usize>> = HashMap::default();
        for (document, name) in documents.iter().enumerate() {
            let name = plain(name);
            let whole = name.rsplit('/').next().unwrap_or_default();
            let unzipped = whole.strip_suffix(".gz").unwrap_or(whole);
            let mut spellings =
                vec![whole, unzipped, unzipped.rsplit_once('.').map_or(unzipped, |(stem, _)| stem)];
            spellings.dedup();
            for spelling in spellings {
                by_file.entry(spelling.to_owned()).or_default().push(document);
            }
        }
        Names { documents, by_file }
    }

    /// The documents of that file name whose folders agree best with the cell's.
    pub fn find(&self, cell: &str) -> Vec<usize> {
        let written = plain(cell);
        let (folders, file) = written.rsplit_once('/').unwrap_or(("", &written));
        let Some(candidates) = self.by_file.get(file).filter(|_| !file.is_empty()) else {
            return Vec::new();
        };
        // The table may come from another machine, so only the last folders need agree.
        let agreement = |&document: &usize| {
            let name = plain(self.documents[document]);
            let pairs = name
                .rsplit('/')
                .skip(1)
                .zip(folders.rsplit('/').filter(|folder| !["", "."].contains(folder)));
            let shared = pairs.clone().take_while(|(own, given)| own == given).count();
            let is_contradicted = shared < pairs.count();
            (!is_contradicted, shared, name == written)
        };
        let best = candidates.iter().map(agreement).max();
        // Folders that differ from the start name another file, which is not indexed.
        let is_plausible =
            best.is_some_and(|(is_consistent, shared, _)| is_consistent || shared > 0);
        candidates
            .iter()
            .copied()
            .filter(|document| is_plausible && Some(agreement(document)) == best)
            .collect()
    }
}

fn plain(name: &str) -> String {
    String::from_iter(name.nfc()).to_lowercase().replace('\\', "/")
}
