//! Warns that an answer comes from files which have changed since they were indexed.

use std::collections::{BTreeMap, BTreeSet};

use tequyla_index::{Changes, Document};

use super::handle::Corpus;
use crate::Diagnostic;
use crate::prepared::{Item, Table};

/// A warning names at most so many files of each kind.
const MAX_NAMED: usize = 3;
/// A count that found something is often asked for in a loop, so it looks at only so many files.
const MAX_BEHIND_A_COUNT: usize = 200;

/// The documents from which an answer shows something.
#[derive(Default)]
pub(super) struct Shown<'i> {
    documents: BTreeSet<Document<'i>>,
    last: Option<Document<'i>>,
    has_anything: bool,
}

impl<'i> Shown<'i> {
    pub fn of(document: Document<'i>) -> Self {
        Shown { documents: [document].into(), last: Some(document), has_anything: true }
    }

    /// The version of each document, for the links that a caller makes into it.
    pub fn versions(&self) -> BTreeMap<String, String> {
        self.documents.iter().map(|one| (one.name().to_owned(), one.version())).collect()
    }

    pub fn add(&mut self, document: Document<'i>) {
        self.has_anything = true;
        if self.last.replace(document) != Some(document) {
            self.documents.insert(document);
        }
    }

    pub fn add_item(&mut self, item: &Item<'i>) {
        let of_hit = item.as_hit().map(|hit| hit.document());
        match of_hit.or_else(|| item.as_element().map(|element| element.document())) {
            Some(document) => self.add(document),
            None => self.has_anything |= item.as_number() != Some(0.0),
        }
    }

    /// For an answer that also counts what it does not show.
    pub fn add_total(&mut self, total: u64) {
        self.has_anything |= total > 0;
    }
}

impl Corpus {
    /// Concerns the documents that are shown; or, where none is, any of the corpus.
    pub(super) fn staleness<'i>(&'i self, shown: Shown<'i>) -> Option<Diagnostic> {
        if !shown.has_anything {
            return warning(&self.index.changes_under(&self.paths));
        }
        if !shown.documents.is_empty() {
            return warning(&self.index.changes_to(shown.documents));
        }
        let mut changes = if self.paths.is_empty() {
            self.index.changes_to(self.index.documents().take(MAX_BEHIND_A_COUNT))
        } else {
            self.index.changes_to(self.members().ok()?.into_iter().take(MAX_BEHIND_A_COUNT))
        };
        changes.gone.clear();
        warning(&changes)
    }

    /// The figures of a table rest on every document, whichever its rows name.
    pub(super) fn with_staleness<R>(&self, mut table: Table<R>) -> Table<R> {
        table.warnings.extend(self.staleness(Shown::default()));
        table
    }
}

fn warning(changes: &Changes) -> Option<Diagnostic> {
    let kinds =
        [(&changes.edited, "changed"), (&changes.gone, "gone"), (&changes.added, "been added")];
    let clauses = Vec::from_iter(kinds.iter().filter_map(|(names, event)| clause(names, event)));
    (!clauses.is_empty()).then(|| {
        Diagnostic::new(format!("since the index was updated, {}", clauses.join("; ")))
            .hint("`tequyla index` brings it up to date")
    })
}

/// It gives no number, since the look at the files may have been cut short.
fn clause(names: &[String], event: &str) -> Option<String> {
    match names {
        [] => None,
        [name] => Some(format!("{name} has {event}")),
        [first @ .., last] if names.len() <= MAX_NAMED => {
            Some(format!("{} and {last} have {event}", first.join(", ")))
        }
        _ => Some(format!("{} and others have {event}", names[..MAX_NAMED].join(", "))),
    }
}
