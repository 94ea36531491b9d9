//! Finds, in a start tag, the attribute whose value is to be read as the element's text.

use super::cursor::Cursor;
use super::fault::Flaw;
use super::tree::{Attribute, local_name, widen};

/// From an element's local name and its attributes, as local names and values, to the place among
/// them of the one that holds its text.
pub(crate) type ChooseText<'a> = &'a dyn Fn(&str, &[(&str, &str)]) -> Option<usize>;

/// The chosen value as it is written. `tag` has been read before, and gave `attributes` and `values`.
pub(super) fn chosen_literal<'t>(
    mut tag: Cursor<'t>,
    attributes: &[Attribute],
    values: &str,
    choose: ChooseText,
) -> Result<Option<Cursor<'t>>, Flaw> {
    tag.expect("<")?;
    let element = local_name(tag.name("a name")?);
    let (mut written, mut literals) = (Vec::new(), Vec::new());
    for attribute in attributes {
        tag.skip_space();
        // The rest are the DTD's defaults, which stand nowhere in the document.
        let Some(name) = tag.try_name() else { break };
        tag.skip_space();
        tag.expect("=")?;
        tag.skip_space();
        literals.push(tag.quoted("a value")?);
        written.push((local_name(name), &values[widen(&attribute.value)]));
    }
    Ok(choose(element, &written).and_then(|place| literals.get(place).copied()))
}
