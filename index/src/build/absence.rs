//! Tells files that were deleted from files that are only away, as on a drive that is not mounted.
//!
//! A file is away if a whole place has gone with it: an indexed folder that has no file left, or
//! a link that leads to nothing. Its document stays until the user removes it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use crate::folder::manifest::{FileRecord, Manifest};
use crate::folder::naming::{Naming, absolute};
use crate::folder::places::{Places, is_vacant};
use crate::{Notice, Remedy};

pub(super) struct Absences<'a> {
    places: &'a Places,
    naming: &'a Naming,
    /// The names of the files that are there.
    present: Vec<&'a str>,
    verdicts: HashMap<String, bool>,
}

impl<'a> Absences<'a> {
    pub fn new(places: &'a Places, naming: &'a Naming, present: Vec<&'a str>) -> Self {
        Absences { places, naming, present, verdicts: HashMap::new() }
    }

    /// Groups missing files by the outermost place that is away. Those that were deleted are left out.
    pub fn group<'n>(
        &mut self,
        missing: impl Iterator<Item = &'n String>,
    ) -> BTreeMap<String, Vec<&'n String>> {
        let mut groups: BTreeMap<String, Vec<&String>> = BTreeMap::new();
        for name in missing {
            let path = self.naming.path(name);
            let mut outermost_first = Vec::from_iter(path.ancestors()).into_iter().rev();
            if let Some(place) = outermost_first.find(|place| self.is_away(place)) {
                groups.entry(self.naming.name(place)).or_default().push(name);
            }
        }
        groups
    }

    fn is_away(&mut self, path: &Path) -> bool {
        let Absences { places, naming, present, verdicts } = self;
        *verdicts.entry(naming.name(path)).or_insert_with_key(|name| match places.sites.get(name) {
            Some(site) if !site.wanted.is_nothing() => {
                let root = naming.root_named(name);
                !present.iter().any(|file| root.holds(file))
            }
            Some(_) => is_vacant(path),
            None => path.is_symlink() && !path.is_file() && is_vacant(path),
        })
    }
}

/// Says that a place is away, and what becomes of its documents.
pub(super) fn notice(place: &str, documents: usize) -> Notice {
    let message = format!(
        "its files are not there, as when a drive is not mounted, so the index keeps {}",
        if documents == 1 {
            "its document".to_owned()
        } else {
            format!("its {documents} documents")
        }
    );
    let place = if place.is_empty() { "." } else { place };
    Notice { remedy: Some(Remedy::Remove), ..Notice::about(place, message) }
}

/// The remembered folders of DTDs that are away, with the means to tell who needs them.
pub(super) struct AbsentDtds<'a> {
    naming: &'a Naming,
    away: BTreeSet<&'a String>,
    others: BTreeSet<&'a String>,
}

impl<'a> AbsentDtds<'a> {
    pub fn new(manifest: &'a Manifest, naming: &'a Naming) -> Self {
        let folders = manifest.ledger.dtd_folders.iter();
        let (away, others) = folders.partition(|folder| is_vacant(&naming.path(folder)));
        AbsentDtds { naming, away, others }
    }

    /// Says why a document cannot be read with all that it had, if so.
    pub fn hindrance(&self, name: &str, record: &FileRecord) -> Option<Notice> {
        let needs = |folder: &&&String| {
            let had = record.dependencies.iter().filter(|it| it.stamp.is_some() && !it.refused);
            let mut paths = had.filter_map(|file| absolute(&self.naming.path(&file.path)).ok());
            paths.any(|path| path.starts_with(self.naming.path(folder)) && !self.has_copy(&path))
        };
        let folder = self.away.iter().find(needs)?;
        let message = format!(
            "it needs files from {folder}, which is missing or empty; its last good version stays in the index"
        );
        Some(Notice { remedy: Some(Remedy::DtdFolder), ..Notice::about(name, message) })
    }

    fn has_copy(&self, path: &Path) -> bool {
        let file_name = path.file_name().unwrap_or_default();
        self.others.iter().any(|folder| self.naming.path(folder).join(file_name).is_file())
    }
}
