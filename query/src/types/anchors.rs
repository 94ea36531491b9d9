//! Warns of `l contains regex "^But"`. The anchor means the start of the context, which is the
//! speech or the stanza, and so it passes over every line but the first.

use std::collections::BTreeSet;

use super::forest::Kind;
use super::universe::Universe;
use crate::Diagnostic;
use crate::algebra::{Contains, Part, local_part};
use crate::syntax::ast::PatternKind;

/// Elements of one name can differ in their class, so several are looked at.
const SAMPLE: usize = 100;

/// `searched` are the kinds of the items that it searches.
pub(super) fn doubts(
    contains: &Contains,
    searched: &[Kind],
    universe: &Universe,
) -> Vec<Diagnostic> {
    let patterns = contains.patterns.iter().map(|(pattern, _)| pattern);
    let regexes = patterns.filter(|pattern| pattern.manner.kind == PatternKind::Regex);
    let mut anchors = BTreeSet::new();
    for part in regexes.flat_map(|pattern| &pattern.parts) {
        if let Part::Text(regex) = part {
            anchors.extend(anchors_of(regex));
        }
    }
    if anchors.is_empty() {
        return Vec::new();
    }
    let stored = searched
        .iter()
        .filter_map(|kind| kind.element())
        .filter(|node| universe.is_stored(node.id));
    let names = BTreeSet::from_iter(stored.map(|node| local_part(universe.name(node.id))));
    let is_inline =
        |name: &&str| universe.elements_named(name).take(SAMPLE).any(|it| it.class().is_inline());
    let Some(name) = names.into_iter().find(is_inline) else { return Vec::new() };
    let doubt = |anchor: char| {
        let (edge, which, position) =
            if anchor == '^' { ("start", "first", "1") } else { ("end", "last", "last") };
        Diagnostic::new(format!("`{anchor}` is the {edge} of the whole context, such as a speech or a paragraph, and not of each `{name}`"))
            .at(contains.span.clone())
            .hint(format!("to test its {which} word, write `{name}[words(.)[{position}] = \"...\"]`"))
    };
    anchors.into_iter().rev().map(doubt).collect()
}

/// Each `^` and `$` that is neither escaped nor in a class.
fn anchors_of(regex: &str) -> Vec<char> {
    let (mut anchors, mut classes, mut rest) = (Vec::new(), 0usize, regex.chars());
    while let Some(c) = rest.next() {
        match c {
            '\\' => _ = rest.next(),
            '[' => classes += 1,
            ']' => classes = classes.saturating_sub(1),
            '^' | '$' if classes == 0 => anchors.push(c),
            _ => {}
        }
    }
    anchors
}
