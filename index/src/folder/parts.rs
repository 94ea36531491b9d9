//! Which files are parts of documents, and so not documents themselves.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::naming::Root;
use crate::Result;
use crate::store::Container;
use crate::xml::Share;

pub(super) const SECTION: &str = "parts";

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Parts {
    /// What each file includes, directly or not, if it has any include. For a document this
    /// describes the version in the index, whatever has become of its file.
    pub uses: BTreeMap<String, Vec<Use>>,
    /// For each file that would be a document were it not a part, the documents that hold it.
    pub hosts: BTreeMap<String, BTreeSet<String>>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Use {
    /// Both as documents are named: the path by which it was reached, and that with links resolved.
    pub name: String,
    pub real_name: String,
    pub share: Share,
}

impl Parts {
    /// A manifest of format 1 has none.
    pub fn read(manifest: &Container) -> Result<Self> {
        let is_stored = manifest.section_sizes().any(|(name, _)| name == SECTION);
        if is_stored { manifest.meta(SECTION) } else { Ok(Parts::default()) }
    }

    /// The real names of the members of all corpora.
    pub fn members(&self) -> BTreeSet<String> {
        let members = self.uses.values().flatten().filter(|used| used.share == Share::Member);
        members.map(|used| used.real_name.clone()).collect()
    }

    /// The parts under the roots that no document under the roots holds, each with its first host.
    pub fn strays(&self, roots: &[Root]) -> Vec<(&str, &str)> {
        let is_held = |name: &String| roots.iter().any(|root| root.holds(name));
        let mut strays = Vec::new();
        for (part, hosts) in &self.hosts {
            if is_held(part) && !hosts.iter().any(is_held) {
                strays.extend(hosts.first().map(|host| (part.as_str(), host.as_str())));
            }
        }
        strays
    }

    /// The documents that some roots stand for besides those under them: the hosts of their
    /// parts, and the members of their corpora.
    pub fn reached_from(&self, roots: &[Root]) -> BTreeSet<&str> {
        let mut reached: BTreeSet<&str> = self.strays(roots).iter().map(|stray| stray.1).collect();
        for (_, uses) in self.uses.iter().filter(|(by, _)| roots.iter().any(|root| root.holds(by)))
        {
            for member in uses.iter().filter(|used| used.share == Share::Member) {
                reached.extend([member.name.as_str(), member.real_name.as_str()]);
            }
        }
        reached
    }
}
