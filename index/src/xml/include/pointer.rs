//! XPointer: a bare id, or the `element()` scheme.

use foldhash::HashMap;

use super::request::is_include;
use crate::xml::chars::is_name_char;
use crate::xml::{AttributeType, Declarations, Tree, widen};

/// The first element with each id. Without a declaration, `xml:id` and `id` are ids.
pub(super) fn ids(tree: &Tree, dtd: Option<&Declarations>) -> HashMap<String, u32> {
    let mut ids = HashMap::default();
    for (number, element) in (0..).zip(&tree.elements) {
        let element_name = &tree.names[element.name as usize].qualified;
        let list = dtd.and_then(|dtd| dtd.attribute_lists.get(element_name));
        for attribute in &tree.attributes[widen(&element.attributes)] {
            let name = &tree.names[attribute.name as usize].qualified;
            let is_id = match list.and_then(|list| list.get(name)) {
                Some(declared) => declared.kind == AttributeType::Id,
                None => name == "id",
            };
            if is_id || name == "xml:id" {
                let value = tree.values[widen(&attribute.value)].trim();
                ids.entry(value.to_owned()).or_insert(number);
            }
        }
    }
    ids
}

/// The element that a pointer selects. Of several parts, the first that selects one holds.
pub(super) fn select(
    pointer: &str,
    tree: &Tree,
    ids: &HashMap<String, u32>,
) -> Result<u32, String> {
    let nothing = || format!("the xpointer `{pointer}` selects nothing in it");
    let mut rest = pointer.trim();
    if rest.chars().all(is_name_char) {
        return ids.get(rest).copied().ok_or_else(nothing);
    }
    let mut is_understood = true;
    while !rest.is_empty() {
        let Some((scheme, data, after)) = split_part(rest) else {
            is_understood = false;
            break;
        };
        if scheme != "element" {
            is_understood &= scheme == "xmlns";
        } else if let Some(element) = follow(data, tree, ids) {
            return Ok(element);
        }
        rest = after.trim_start();
    }
    if is_understood {
        return Err(nothing());
    }
    Err(format!("the xpointer `{pointer}` is neither an id nor of the form `element(/1/2)`"))
}

/// The scheme and the data of `scheme(data)`, and what follows. Brackets nest, and `^` escapes.
fn split_part(text: &str) -> Option<(&str, &str, &str)> {
    let (scheme, rest) = text.split_once('(')?;
    let (mut depth, mut characters) = (0, rest.char_indices());
    while let Some((at, c)) = characters.next() {
        match c {
            '^' => _ = characters.next(),
            '(' => depth += 1,
            ')' if depth == 0 => return Some((scheme, &rest[..at], &rest[at + 1..])),
            ')' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// Follows `id`, `id/2/1` or `/1/2/1`.
fn follow(data: &str, tree: &Tree, ids: &HashMap<String, u32>) -> Option<u32> {
    let mut steps = data.split('/');
    let mut element = match steps.next()? {
        "" => (steps.next()? == "1").then_some(0)?,
        id => *ids.get(id)?,
    };
    for step in steps {
        // Below an include, the step would mean the included file's children and find the fallback.
        if step.starts_with(['0', '+']) || is_include(tree, element) {
            return None;
        }
        element = tree.children(element).nth(step.parse::<usize>().ok()? - 1)?;
    }
    Some(element)
}
