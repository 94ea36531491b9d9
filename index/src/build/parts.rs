//! Decides which files are documents and which are parts.
//!
//! That a file is a part shows only in another file, which may be read before it, after it, or in
//! another run. So the ledger keeps what every file includes, a part too, and the decision is made
//! afresh from the whole ledger after each change. It thus cannot depend on the order of indexing.
//!
//! A file that nothing includes is a document, and what a document includes is a part. That leaves
//! loops: if `a.xml` and `b.xml` include each other, `a.xml` is the document, so no text is lost.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::Path;

use super::discover::has_usual_ending;
use crate::Notice;
use crate::folder::manifest::{Ledger, Manifest};
use crate::folder::naming::{Naming, Root};
use crate::folder::parts::{Parts, Use};
use crate::segment::Parsed;
use crate::xml::Share;

/// What a document is made of; `None` if it is one file and asks for no other.
pub(super) fn uses_of(parsed: &Parsed, naming: &Naming) -> Option<Vec<Use>> {
    let document = &parsed.document;
    let mut shares: BTreeMap<&Path, Share> = BTreeMap::new();
    for file in &document.used {
        // The ledger would otherwise list a corpus's DTD once more for each document.
        if file.share == Share::Declarations && !has_usual_ending(&file.path) {
            continue;
        }
        let share = shares.entry(&file.path).or_insert(file.share);
        *share = file.share.min(*share);
    }
    let describe = |(path, share): (&Path, Share)| Use {
        name: naming.name_of_part(path),
        real_name: naming.real_name(path),
        share,
    };
    (document.has_includes || !shares.is_empty())
        .then(|| shares.into_iter().map(describe).collect())
}

/// The bytes of a document's file and of its parts.
pub(super) fn size_with_parts(parsed: &Parsed) -> u64 {
    let files = parsed.document.tree.files.iter().skip(1);
    let mut paths: HashSet<&Path> = files.map(|file| file.path.as_path()).collect();
    let parts = parsed.externals.iter().filter(|file| paths.remove(Path::new(&file.path)));
    (parsed.source.len() + parts.map(|file| file.bytes.len()).sum::<usize>()) as u64
}

/// For each part, the documents that hold it.
pub(super) fn settle(manifest: &Manifest, naming: &Naming) -> BTreeMap<String, BTreeSet<String>> {
    let uses = &manifest.ledger.parts.uses;
    let known = known_by_real_name(manifest, naming);
    let mut included: Vec<(&str, BTreeSet<&str>)> = Vec::new();
    for (host, uses) in uses {
        let mut parts = BTreeSet::new();
        for used in uses.iter().filter(|used| used.share != Share::Member) {
            let names = known.get(&used.real_name).into_iter().flatten().copied();
            if !names.clone().any(|name| name == host) {
                parts.extend(names);
            }
        }
        included.push((host, parts));
    }
    let wanted: HashSet<&str> = included.iter().flat_map(|(_, parts)| parts).copied().collect();
    // A file includes all that its parts do, so the outermost come first.
    included.sort_by_key(|(host, parts)| (wanted.contains(host), Reverse(parts.len()), *host));

    let mut hosts: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    let mut documents = HashSet::new();
    for (host, parts) in included {
        if hosts.contains_key(host) {
            continue;
        }
        documents.insert(host);
        for part in parts.into_iter().filter(|part| !documents.contains(part)) {
            hosts.entry(part.to_owned()).or_default().insert(host.to_owned());
        }
    }
    hosts
}

/// The names under which the index knows each file that something includes.
fn known_by_real_name<'m>(
    manifest: &'m Manifest,
    naming: &Naming,
) -> HashMap<String, Vec<&'m str>> {
    let uses = manifest.ledger.parts.uses.values().flatten();
    let file_names: HashSet<_> = uses.map(|used| Path::new(&used.real_name).file_name()).collect();
    let mut known: HashMap<String, Vec<&str>> = HashMap::new();
    if file_names.is_empty() {
        return known;
    }
    let documents = manifest.contents.documents.iter().map(|entry| &entry.name);
    for name in manifest.ledger.files.keys().chain(documents).collect::<BTreeSet<_>>() {
        let path = naming.path(name);
        // Resolving links is slow, and only a link to the file itself changes the last step.
        if file_names.contains(&path.file_name()) || path.is_symlink() {
            known.entry(naming.real_name(&path)).or_default().push(name);
        }
    }
    for (alias, name) in &manifest.ledger.places.aliases {
        known.entry(naming.real_name(&naming.path(alias))).or_default().push(name);
    }
    known
}

/// The files outside the roots that must be kept up with them, because they include a file within.
pub(super) fn hosts_beyond<'m>(parts: &'m Parts, roots: &[Root]) -> BTreeSet<&'m str> {
    let is_held = |name: &str| roots.iter().any(|root| root.holds(name));
    let mut hosts = BTreeSet::new();
    for (host, uses) in parts.uses.iter().filter(|(host, _)| !is_held(host)) {
        let mut own = uses.iter().filter(|used| used.share != Share::Member);
        if own.any(|used| is_held(&used.name) || is_held(&used.real_name)) {
            hosts.insert(host.as_str());
        }
    }
    hosts
}

/// The members of the corpora under the roots, which are kept up with them wherever they lie.
pub(super) fn members<'m>(ledger: &'m Ledger, roots: &[Root]) -> BTreeSet<&'m String> {
    let is_held = |name: &str| roots.iter().any(|root| root.holds(name));
    let corpora = ledger.parts.uses.iter().filter(|(corpus, _)| is_held(corpus));
    corpora.flat_map(|(_, uses)| members_among(uses, ledger)).collect()
}

/// Their names as documents. A member that a walk found keeps the name by which it did.
pub(super) fn members_among<'m>(
    uses: &'m [Use],
    ledger: &'m Ledger,
) -> impl Iterator<Item = &'m String> {
    let members = uses.iter().filter(|used| used.share == Share::Member);
    let known = |name| {
        let Ledger { files, places, .. } = ledger;
        places.aliases.get(name).or(files.contains_key(name).then_some(name))
    };
    members.map(move |it| known(&it.name).or(known(&it.real_name)).unwrap_or(&it.real_name))
}

/// The parts that some documents alone hold.
pub(super) fn held_only_by(parts: &Parts, documents: &BTreeSet<String>) -> Vec<String> {
    let alone = parts.hosts.iter().filter(|(_, hosts)| hosts.is_subset(documents));
    alone.map(|(part, _)| part.clone()).collect()
}

/// A warning for each part that has words which no document holds.
pub(super) fn fragments(ledger: &Ledger, naming: &Naming) -> Vec<Notice> {
    let Parts { uses, hosts } = &ledger.parts;
    let of_documents = uses.iter().filter(|(by, _)| !hosts.contains_key(*by));
    let mut shares: HashMap<&str, Share> = HashMap::new();
    for used in of_documents.flat_map(|(_, uses)| uses) {
        let share = shares.entry(&used.real_name).or_insert(used.share);
        *share = used.share.min(*share);
    }
    let mut notices = Vec::new();
    if !shares.values().any(|&share| share == Share::Fragment) {
        return notices;
    }
    for (part, hosts) in hosts {
        let share = shares.get(naming.real_name(&naming.path(part)).as_str());
        if let (Some(Share::Fragment), Some(host)) = (share, hosts.first()) {
            let message = format!(
                "{host} includes only some of it, and the rest is not indexed, since an included file is not also a document"
            );
            notices.push(Notice::about(part, message));
        }
    }
    notices
}

/// Says, once for each host, that a path which was named stands for a document elsewhere.
pub(super) fn strays(parts: &Parts, roots: &[Root]) -> Vec<Notice> {
    let mut said = HashSet::new();
    let mut notices = Vec::new();
    for (part, host) in parts.strays(roots) {
        if said.insert(host) {
            let message = format!("it is a part of {host}, and that whole document stands for it");
            notices.push(Notice::about(part, message));
        }
    }
    notices
}
