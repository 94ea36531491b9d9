//! The type of a set of indexed documents, and whether each is valid.

mod outline;
mod validity;

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

pub use outline::{AttributeOutline, ElementOutline, Outliner};
pub use validity::Validity;

use crate::grammar::{Grammar, Summary};
use crate::segment::kept;
use crate::stop;
use crate::{Document, Index, Result};

/// The type of some documents: the union of one grammar for each DTD, and one for each other root name.
#[derive(Debug, Clone)]
pub struct Schema<'i> {
    documents: Vec<Document<'i>>,
    grammars: Arc<[Arc<Grammar>]>,
    /// One grammar for all the documents, once it has been needed.
    merged: Arc<OnceLock<Grammar>>,
}

impl Index {
    /// The type of these documents.
    pub fn schema<'i>(
        &'i self,
        documents: impl IntoIterator<Item = Document<'i>>,
    ) -> Result<Schema<'i>> {
        let mut documents: Vec<_> = documents.into_iter().collect();
        documents.sort();
        documents.dedup();
        let is_all = documents.len() == self.entries.len();
        let grammars = match self.grammars.get().filter(|_| is_all) {
            Some(grammars) => grammars.clone(),
            None => self.grammars_of(&documents)?,
        };
        if is_all {
            self.grammars.get_or_init(|| grammars.clone());
        }
        let merged = if is_all { self.merged_grammar.clone() } else { Arc::default() };
        Ok(Schema { documents, grammars, merged })
    }

    fn grammars_of(&self, documents: &[Document]) -> Result<Arc<[Arc<Grammar>]>> {
        let mut numbers = vec![Vec::new(); self.segments.len()];
        for entry in documents.iter().map(Document::entry) {
            numbers[entry.segment as usize].push(entry.number);
        }
        let mut declared: Vec<Arc<Grammar>> = Vec::new();
        let mut by_root: BTreeMap<String, Summary> = BTreeMap::new();
        for (segment, numbers) in
            self.segments.iter().zip(numbers).filter(|(_, numbers)| !numbers.is_empty())
        {
            stop::poll();
            let (grammars, summaries) = segment.types.of(&segment.file, &numbers)?;
            for grammar in grammars {
                stop::poll();
                if !declared.contains(&grammar) {
                    declared.push(grammar);
                }
            }
            summaries.into_iter().for_each(|summary| summary.merge_into(&mut by_root));
        }
        declared.sort_by(|one, other| one.name(one.root()).cmp(other.name(other.root())));
        Ok(declared
            .into_iter()
            .chain(by_root.values().map(|summary| Arc::new(summary.grammar())))
            .collect())
    }
}

impl Schema<'_> {
    /// Each document conforms to one of these.
    pub fn grammars(&self) -> &[Arc<Grammar>] {
        &self.grammars
    }

    /// For each element name, its declarations in one DTD that covers all the documents. Where the
    /// grammars disagree on an element, its declarations are inferred from all of its occurrences.
    ///
    /// With `roots`, only those elements and what they can hold.
    pub fn declarations(&self, roots: Option<&[&str]>) -> Result<BTreeMap<String, String>> {
        let mut all: BTreeMap<&str, Vec<(&Grammar, u32)>> = BTreeMap::new();
        for grammar in self.grammars.iter() {
            grammar.elements().for_each(|element| {
                all.entry(grammar.name(element)).or_default().push((grammar, element))
            });
        }
        let mut waiting: Vec<String> = roots
            .unwrap_or(&Vec::from_iter(all.keys().copied()))
            .iter()
            .map(|&name| name.to_owned())
            .collect();
        let (mut chosen, mut keeps_ids) = (BTreeMap::new(), true);
        while let Some(name) = waiting.pop() {
            stop::poll();
            let Some(places) = all.get(name.as_str()).filter(|_| !chosen.contains_key(&name))
            else {
                continue;
            };
            let text = |&(grammar, element): &(&Grammar, u32)| grammar.declaration(element, true);
            let mut inferred = None;
            if places.windows(2).any(|pair| text(&pair[0]) != text(&pair[1])) {
                let merged = kept(&self.merged, || self.merge())?;
                inferred = merged.find(&name).map(|element| [(merged, element)]);
            }
            keeps_ids &= inferred.is_none()
                || !places.iter().any(|(grammar, element)| grammar.has_id(*element));
            // Equal declarations can allow different children, as `ANY` does.
            let places = inferred.as_ref().map_or(&places[..], |place| place);
            for (grammar, element) in places {
                let children = grammar.children(*element).iter();
                waiting.extend(children.map(|&child| grammar.name(child).to_owned()));
            }
            chosen.insert(name, places[0]);
        }
        Ok(chosen
            .into_iter()
            .map(|(name, (grammar, element))| (name, grammar.declaration(element, keeps_ids)))
            .collect())
    }

    fn merge(&self) -> Result<Grammar> {
        let mut all = Summary::default();
        for document in &self.documents {
            stop::poll();
            let segment = document.segment();
            all.merge(&segment.types.summary(&segment.file, document.entry().number)?);
        }
        Ok(all.grammar())
    }
}
