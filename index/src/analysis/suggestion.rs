//! A profile for the documents of an index.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::advice::{Evidence, Suggestion};
use crate::layout::Layout;
use crate::profile::classify;
use crate::stop;
use crate::store::BlockCache;
use crate::{Document, Index, Profile, Result};

impl Index {
    /// The index's profile, with the advice added that a build of these documents would give.
    /// It reads each of them again, from its stored source.
    pub fn suggest_profile(&self, documents: &[Document]) -> Result<Suggestion> {
        let (mut evidence, mut cache) = (Evidence::default(), BlockCache::default());
        let mut built_in: BTreeMap<&str, usize> = BTreeMap::new();
        let mut documents = documents.to_vec();
        // The cache holds blocks of one segment.
        documents.sort_by_key(|document| (document.entry().segment, document.entry().number));
        for same_segment in documents.chunk_by(|a, b| a.entry().segment == b.entry().segment) {
            for document in same_segment {
                stop::poll();
                let parsed =
                    document.segment().sources.parse(document.entry().number, &mut cache)?;
                let rules = self.profile.rules_for(&parsed.document.tree);
                let tree = &parsed.into_searched_tree(rules);
                let classes = classify(tree, rules);
                let (_, contexts) = Layout::of(tree, &classes, rules);
                evidence.add(Evidence::of(document.name(), tree, &classes, rules, &contexts));
                if let Some(name) = Profile::built_in_name(rules) {
                    *built_in.entry(name).or_default() += 1;
                }
            }
            cache = BlockCache::default();
        }
        let mut built_in = Vec::from_iter(built_in);
        built_in.sort_by_key(|&(_, count)| Reverse(count));
        let base = match (self.profile.as_written(), built_in.first()) {
            (Some(written), _) => written.to_owned(),
            (None, commonest) => {
                format!("extends = \"{}\"", commonest.map_or("generic", |&(name, _)| name))
            }
        };
        Ok(Suggestion { advice: evidence.advice(), built_in, base })
    }
}
