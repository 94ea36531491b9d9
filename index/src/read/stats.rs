//! Sizes and counts.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Index;
use super::passage::contexts_of;
use crate::stop;
use crate::text_index::Paratext;
use crate::{Class, Result};

/// What an index holds.
#[derive(Debug, Clone, Default, Serialize)]
#[non_exhaustive]
pub struct Stats<'i> {
    /// The number of documents.
    pub documents: u64,
    /// Their size as XML, in bytes.
    pub source_bytes: u64,
    /// The number of search contexts.
    pub contexts: u64,
    /// The number of words in the main text, without the paratext.
    pub words: u64,
    /// The number of words in headers and forme work.
    pub paratext_words: u64,
    /// The number of segments.
    pub segments: u64,
    /// The bytes on disk of each part of the index.
    pub parts: BTreeMap<&'i str, u64>,
    /// How many elements have each local name and class, in the order of names.
    pub elements: Vec<ElementCount<'i>>,
}

/// The elements that share a local name and a class.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct ElementCount<'i> {
    /// The local name.
    pub name: &'i str,
    /// The class that the profile gave them.
    pub class: Class,
    /// How many there are.
    pub count: u64,
}

impl Index {
    /// Counts what the index holds.
    pub fn stats(&self) -> Stats<'_> {
        let mut stats = Stats { segments: self.segments.len() as u64, ..Stats::default() };
        let mut elements: BTreeMap<(&str, Class), u64> = BTreeMap::new();
        for (segment, places) in self.segments.iter().zip(&self.places) {
            let structure = &segment.structure;
            let mut counts = vec![[0; Class::ALL.len()]; structure.local_names().len()];
            for document in places.iter().flatten().map(|&place| self.document_at(place)) {
                stop::poll();
                stats.documents += 1;
                stats.source_bytes += document.entry().size;
                stats.contexts += contexts_of(document).len() as u64;
                stats.words += u64::from(document.word_count());
                stats.paratext_words += u64::from(
                    document.extent(Paratext::With).words.saturating_sub(document.word_count()),
                );
                let root = document.root().number;
                for element in root..structure.subtree_end(root) {
                    let local =
                        structure.columns.name_local.get(structure.columns.name.get(element));
                    if let Some(counts) = counts.get_mut(local as usize) {
                        counts[structure.class(element) as usize] += 1;
                    }
                }
            }
            for (local, counts) in (0..).zip(counts) {
                for (class, count) in
                    Class::ALL.into_iter().zip(counts).filter(|&(_, count)| count > 0)
                {
                    *elements.entry((structure.local_name(local), class)).or_default() += count;
                }
            }
            for (section, size) in
                segment.file.section_sizes().chain(segment.sources.file.section_sizes())
            {
                *stats.parts.entry(section.split('.').next().unwrap_or(section)).or_default() +=
                    size;
            }
        }
        stats.parts.insert("manifest", self.manifest.section_sizes().map(|(_, size)| size).sum());
        stats.elements = elements
            .into_iter()
            .map(|((name, class), count)| ElementCount { name, class, count })
            .collect();
        stats
    }

    /// The number of distinct word forms, capitals and accents told apart. It takes in those of
    /// removed documents until their segments are merged.
    pub fn form_count(&self) -> Result<u64> {
        let mut forms = foldhash::HashSet::default();
        for lexicon in self.segments.iter().map(|segment| segment.main.lexicon()) {
            let words = lexicon.forms().filter(|&form| lexicon.words_in(form) == 1);
            forms.extend(words.inspect(|_| crate::stop::step()).map(|form| lexicon.spelling(form)));
        }
        Ok(forms.len() as u64)
    }
}
