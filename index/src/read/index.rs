//! An open index, and finding its documents.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use globset::GlobBuilder;
use tempfile::TempDir;

use super::{Document, Element, Name, Reader};
use crate::catalogue::table::Table;
use crate::error::IoContext;
use crate::folder::manifest::{self, Contents};
use crate::folder::naming::{Naming, endings, resolve_name};
use crate::folder::parts::Parts;
use crate::folder::places::Places;
use crate::folder::spelling::{IGNORES_CASE, folded, meanings};
use crate::folder::views::{self, View};
use crate::folder::watch::Watch;
use crate::layout::MAIN;
use crate::segment::{Segment, Structure};
use crate::store::Container;
use crate::text::Normaliser;
use crate::{Error, Grammar, Profile, Result};

/// One committed state of an index. Later commits do not affect it.
pub struct Index {
    folder: PathBuf,
    /// The checksum of the manifest in that folder.
    commit: u32,
    pub(crate) manifest: Container,
    pub(crate) profile: Profile,
    pub(crate) segments: Vec<Segment>,
    /// Sorted by name.
    pub(crate) entries: Vec<Entry>,
    /// For each segment and each of its documents, its place in `entries` if it still counts.
    pub(crate) places: Vec<Vec<Option<u32>>>,
    /// For each segment, the greatest of those places.
    pub(crate) last_places: Vec<u32>,
    /// The user's table of metadata, and each document's row in it once that has been asked for.
    pub(crate) table: Option<Table>,
    pub(crate) rows: OnceLock<Vec<Option<u32>>>,
    /// Sorted by name.
    pub(crate) views: Vec<View>,
    /// The state of the documents' files, once it has been asked for.
    pub(crate) watch: OnceLock<Option<Watch>>,
    /// The type of all the documents, once it has been asked for.
    pub(crate) grammars: OnceLock<Arc<[Arc<Grammar>]>>,
    /// Likewise the one grammar that is inferred from them all.
    pub(crate) merged_grammar: Arc<OnceLock<Grammar>>,
    /// What `textof` has handed out, and no segment holds in one piece.
    lent_texts: elsa::sync::FrozenMap<String, String>,
    /// The folder of a temporary upgrade. It comes last, so that it is deleted once its files are unmapped.
    _copy: Option<TempDir>,
}

pub(crate) struct Entry {
    pub name: String,
    pub segment: u32,
    pub number: u32,
    pub size: u64,
}

impl std::fmt::Debug for Index {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Index").field("folder", &self.folder).finish_non_exhaustive()
    }
}

impl Index {
    /// Makes a text last as long as the index.
    pub(super) fn lend<'i>(&'i self, text: Cow<'i, str>) -> &'i str {
        match text {
            Cow::Borrowed(text) => text,
            Cow::Owned(text) => self.lent_texts.insert(text.clone(), text),
        }
    }

    /// Maps the segments that a manifest lists.
    pub(crate) fn assemble(folder: &Path, manifest: Container, contents: Contents) -> Result<Self> {
        let segments = contents
            .segments
            .iter()
            .map(|&id| Segment::open(folder, id))
            .collect::<Result<Vec<_>>>()?;
        let mut places: Vec<_> =
            segments.iter().map(|segment| vec![None; segment.documents.len() as usize]).collect();
        let profile = contents.profile()?;
        let mut entries = Vec::with_capacity(contents.documents.len());
        for entry in contents.documents {
            let segment = contents
                .segments
                .binary_search_by_key(&entry.segment, |id| id.number)
                .unwrap_or(usize::MAX);
            let place =
                places.get_mut(segment).and_then(|places| places.get_mut(entry.number as usize));
            *place.ok_or_else(|| {
                Error::damaged(manifest.path(), format!("no segment holds {}", entry.name))
            })? = Some(entries.len() as u32);
            entries.push(Entry {
                name: entry.name,
                segment: segment as u32,
                number: entry.number,
                size: entry.size,
            });
        }
        Ok(Index {
            folder: folder.to_owned(),
            commit: manifest.checksum(),
            table: manifest::read_table(&manifest)?,
            rows: OnceLock::new(),
            views: views::read(&manifest)?,
            manifest,
            profile,
            segments,
            entries,
            last_places: places
                .iter()
                .map(|places| places.iter().flatten().copied().max().unwrap_or(0))
                .collect(),
            places,
            watch: OnceLock::new(),
            grammars: OnceLock::new(),
            merged_grammar: Arc::default(),
            lent_texts: Default::default(),
            _copy: None,
        })
    }

    /// Makes an upgraded copy stand for the commit of the folder that it was made from.
    pub(crate) fn standing_for(self, folder: &Path, commit: u32, copy: TempDir) -> Self {
        // Unix lets mapped files be deleted at once, and then a kill leaves nothing behind.
        let _copy = cfg!(not(unix)).then_some(copy);
        Index { folder: folder.to_owned(), commit, _copy, ..self }
    }

    /// Whether this is still the folder's latest commit.
    pub fn is_current(&self) -> bool {
        Container::checksum_of(&self.folder.join(manifest::MANIFEST))
            .is_ok_and(|now| now == self.commit)
    }

    /// The folder that the index was opened from.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The profile that the documents were indexed with.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// The named queries that it keeps, in the order of their names.
    pub fn views(&self) -> &[View] {
        &self.views
    }

    /// The one of them that has this name.
    pub fn view(&self, name: &str) -> Option<&View> {
        self.views.iter().find(|view| view.name == name)
    }

    /// A reader of the index's text. It holds a small cache, so keep one for many calls.
    pub fn reader(&self) -> Reader<'_> {
        Reader::new(self)
    }

    /// The documents, in the order of their names.
    pub fn documents(&self) -> impl ExactSizeIterator<Item = Document<'_>> + Clone {
        (0..self.entries.len() as u32).map(|place| self.document_at(place))
    }

    pub(crate) fn document_at(&self, place: u32) -> Document<'_> {
        Document { index: self, place }
    }

    /// The document with this name, or else the only one whose name ends in these path components.
    pub fn document(&self, name: &str) -> Result<Document<'_>> {
        let names = self.entries.iter().map(|entry| entry.name.as_str());
        resolve_name(names, name).map(|place| self.document_at(place as u32))
    }

    /// The same, among some of the documents.
    pub fn document_among<'i>(&self, name: &str, among: &[Document<'i>]) -> Result<Document<'i>> {
        resolve_name(among.iter().map(Document::name), name).map(|place| among[place])
    }

    /// The documents of which a glob matches the name, or some last components of it.
    pub fn documents_matching(&self, glob: &str) -> Result<Vec<Document<'_>>> {
        let mut found = Ok(Vec::new());
        for meaning in meanings(glob) {
            found = self.documents_matching_exactly(&meaning);
            if found.as_ref().is_ok_and(|found| !found.is_empty()) {
                break;
            }
        }
        found
    }

    fn documents_matching_exactly(&self, glob: &str) -> Result<Vec<Document<'_>>> {
        let composed = folded(glob, IGNORES_CASE);
        let glob = GlobBuilder::new(&composed)
            .build()
            .map_err(|cause| Error::Glob(cause.to_string()))?
            .compile_matcher();
        let matches = |document: &Document| {
            let name = folded(document.name(), IGNORES_CASE);
            endings(&name).any(|ending| ending == composed || glob.is_match(ending))
        };
        Ok(self.documents().filter(matches).collect())
    }

    /// The documents that are these files, or lie in these folders.
    /// A part stands for a document that includes it, and a `teiCorpus` for its members too.
    pub fn documents_under(&self, paths: &[PathBuf]) -> Result<Vec<Document<'_>>> {
        let naming = Naming::new(&self.folder)?;
        let mut roots = Vec::new();
        for (path, root) in naming.roots(paths)? {
            root.path.metadata().during("read", &path)?;
            roots.push(root);
        }
        let (parts, places) = (Parts::read(&self.manifest)?, Places::read(&self.manifest)?);
        let mut reached = parts.reached_from(&roots);
        reached.extend(places.linked_from(&roots));
        // A member of a corpus may go by another name, and a link may lead to a part.
        for name in reached.clone() {
            reached.extend(places.aliases.get(name).map(String::as_str));
            reached.extend(parts.hosts.get(name).and_then(BTreeSet::first).map(String::as_str));
        }
        let is_wanted = |name| reached.contains(name) || roots.iter().any(|root| root.holds(name));
        Ok(self.documents().filter(|document| is_wanted(document.name())).collect())
    }

    /// The names of the documents' readings: `main`, then `source`, levels of transcription and
    /// sigla, as far as any document has them, in order.
    pub fn readings(&self) -> Vec<&str> {
        let others: BTreeSet<&str> =
            self.documents().flat_map(|document| document.readings()).collect();
        std::iter::once(MAIN).chain(others.into_iter().filter(|&name| name != MAIN)).collect()
    }

    /// Whether a match can lie in an included file. Removed documents may still be counted.
    pub fn has_included_files(&self) -> bool {
        self.segments.iter().any(|segment| !segment.positions.files.is_empty())
    }

    /// Looks up a local name once, for many comparisons.
    pub fn name(&self, local: &str) -> Name {
        Name {
            locals: self
                .segments
                .iter()
                .map(|segment| segment.structure.find_local(local))
                .collect(),
        }
    }

    /// The local names that the documents' elements have, in order.
    pub fn element_names(&self) -> Vec<&str> {
        let all = self.segments.iter().flat_map(|segment| {
            let structure = &segment.structure;
            structure.local_names().map(|local| structure.local_name(local))
        });
        let distinct: BTreeSet<&str> = all.collect();
        distinct.into_iter().filter(|local| self.has_element(local)).collect()
    }

    /// Whether any document has an element of this local name.
    pub fn has_element(&self, local: &str) -> bool {
        let name = self.name(local);
        self.documents().any(|document| document.elements_named(&name).len() > 0)
    }

    /// About how many elements have this local name, or any name. Removed documents may still be counted.
    pub fn estimate_elements(&self, name: Option<&Name>) -> u64 {
        self.sum_over_segments(|number, structure| match name {
            Some(name) => name.number(number).map_or(0, |local| structure.all_named(local).len()),
            None => structure.columns.name.len() as usize,
        })
    }

    /// The same for the attributes of one local name and value.
    pub fn estimate_attributes(&self, name: &Name, value: &str) -> u64 {
        self.sum_over_segments(|number, structure| {
            name.number(number).map_or(0, |local| structure.valued(local, value).len())
        })
    }

    /// The elements that have an attribute of this local name and this value, in no set order.
    pub fn elements_with(&self, attribute: &Name, value: &str) -> Vec<Element<'_>> {
        let mut found = Vec::new();
        for (number, Segment { structure, documents, .. }) in self.segments.iter().enumerate() {
            let Some(local) = attribute.number(number) else { continue };
            for place in structure.valued(local, value) {
                crate::stop::step();
                let element = structure.owner(structure.columns.by_value.get(place));
                let document = documents.columns.elements.floor(element) as usize;
                if let Some(&Some(place)) = self.places[number].get(document) {
                    found.push(self.document_at(place).element(element));
                }
            }
        }
        found
    }

    fn sum_over_segments(&self, count: impl Fn(usize, &Structure) -> usize) -> u64 {
        self.segments
            .iter()
            .enumerate()
            .map(|(number, segment)| count(number, &segment.structure) as u64)
            .sum()
    }

    /// The namespaces for which the documents declare a prefix, in order.
    pub fn namespaces_of(&self, prefix: &str) -> Vec<&str> {
        let declaration = format!("xmlns:{prefix}");
        let all =
            self.segments.iter().flat_map(|segment| segment.structure.values_of(&declaration));
        all.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Any text, normalised as a search context of this index would be.
    pub fn normalise(&self, text: &str) -> String {
        Normaliser::new(self.profile.letters()).fragment(text).trim_matches(' ').to_owned()
    }

    /// The normalised words of any text.
    pub fn words_of(&self, text: &str) -> Vec<String> {
        Normaliser::new(self.profile.letters()).words_of(text)
    }

    /// Whether every document of a segment still counts.
    pub(crate) fn is_whole(&self, segment: usize) -> bool {
        self.places[segment].iter().all(Option::is_some)
    }
}
