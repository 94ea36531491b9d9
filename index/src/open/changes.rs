//! Tells whether files have changed since they were indexed, in a time that nobody notices.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::build::{Target, discover_while};
use crate::folder::manifest::Stamp;
use crate::folder::naming::{Naming, Root};
use crate::folder::places::{Places, is_vacant};
use crate::folder::watch::{self, Watch};
use crate::{Document, Index};

/// The time for the files of documents, and again for the folders.
const TIME_ALLOWED: Duration = Duration::from_millis(10);
/// So many are looked at however slow the disk is, so that a small corpus always gets one answer.
const ALWAYS_SEEN: usize = 32;

/// What has happened to the files since they were indexed, as far as a quick look shows.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// The documents whose file has changed, or a file that it includes, or its DTD.
    pub edited: Vec<String>,
    /// The documents whose file has gone. Those whose whole folder is away are not listed.
    pub gone: Vec<String>,
    /// The new files in the folders that were indexed.
    pub added: Vec<String>,
}

impl Index {
    /// The changes to the files of these documents. It looks at as many as it can in 10 ms.
    pub fn changes_to<'i>(&'i self, documents: impl IntoIterator<Item = Document<'i>>) -> Changes {
        let mut changes = Changes::default();
        let (Some(watch), Ok(naming)) = (self.watch(), Naming::new(self.folder())) else {
            return changes;
        };
        let mut has_time = clock();
        for document in documents.into_iter().take_while(|_| has_time()) {
            let Some(&Some((digest, list))) = watch.documents.get(document.place as usize) else {
                continue;
            };
            let (name, path) = (document.name(), naming.path(document.name()));
            let dependencies = watch.dependencies.get(list as usize).into_iter().flatten();
            let stamps = dependencies.map(|name| Stamp::at(&naming.path(name)));
            match path.metadata() {
                Ok(file) if file.is_file() && watch::digest(Stamp::of(&file), stamps) != digest => {
                    changes.edited.push(name.to_owned());
                }
                Err(_) if !path.parent().is_none_or(is_vacant) => {
                    changes.gone.push(name.to_owned())
                }
                _ => {}
            }
        }
        changes
    }

    /// The changes under these paths, or anywhere if there are none, new files included. It looks
    /// for 20 ms at most.
    pub fn changes_under(&self, paths: &[PathBuf]) -> Changes {
        let Ok(naming) = Naming::new(self.folder()) else { return Changes::default() };
        let roots: Vec<Root> = naming.roots(paths).into_iter().flatten().map(|it| it.1).collect();
        let is_wanted = |name: &str| paths.is_empty() || roots.iter().any(|root| root.holds(name));
        let mut changes = self.changes_to(self.documents().filter(|it| is_wanted(it.name())));
        changes.added = self.new_files(&naming).into_iter().flatten().collect();
        changes.added.retain(|name| is_wanted(name));
        changes
    }

    fn new_files(&self, naming: &Naming) -> Option<BTreeSet<String>> {
        let (watch, sites) = (self.watch()?, Places::read(&self.manifest).ok()?.sites);
        let targets =
            Vec::from_iter(sites.into_iter().map(|(name, site)| Target {
                root: naming.root_named(&name),
                wanted: site.wanted,
            }));
        let found = discover_while(&targets, naming, &mut clock()).ok()?.files.into_keys();
        let is_document =
            |name: &String| self.entries.binary_search_by(|it| it.name.cmp(name)).is_ok();
        Some(found.filter(|name| !is_document(name) && !watch.others.contains(name)).collect())
    }

    /// Damage here must not stop a search; `verify` reports it.
    fn watch(&self) -> Option<&Watch> {
        self.watch.get_or_init(|| self.manifest.meta(watch::SECTION).ok()).as_ref()
    }
}

/// Says, each time that it is asked, whether there is time for one more file.
fn clock() -> impl FnMut() -> bool {
    let (start, mut seen) = (Instant::now(), 0);
    move || {
        seen += 1;
        seen <= ALWAYS_SEEN || start.elapsed() < TIME_ALLOWED
    }
}
