//! Recovers a profile as its user wrote it from what format 1 stored.
//!
//! Format 1 stored `extends = "tei"` as a copy of that day's TEI rules. Left so, the index would
//! never get a later correction of them. The copy is recognisable, since inheriting keeps every
//! selector of the base; what it has beyond the base is the user's own.

use toml::{Table, Value};

use super::{Class, Profile};
use crate::{Error, Result};

const BASES: [(&str, &str); 4] = [
    ("tei", include_str!("../../profiles/format-1/tei.toml")),
    ("docbook", include_str!("../../profiles/format-1/docbook.toml")),
    ("xhtml", include_str!("../../profiles/format-1/xhtml.toml")),
    ("jats", include_str!("../../profiles/format-1/jats.toml")),
];
/// The built-in `generic` had no selector of a class, so it is known by its citation rules.
const GENERIC: &str = "[citation]\ntitle = ['title']\nauthor = ['author']\ndate = ['date']";
const CITATION: &str = "citation";

impl Profile {
    /// The text of a stored profile, as the current format would have stored it.
    pub(crate) fn migrate(stored: Option<String>, format: u32) -> Result<Option<String>> {
        match stored {
            Some(text) if format == 1 => as_written(text).map(Some),
            _ => Ok(stored),
        }
    }
}

fn as_written(text: String) -> Result<String> {
    let parse =
        |text: &str| text.parse::<Table>().map_err(|cause| Error::Profile(cause.to_string()));
    let mut stored = parse(&text)?;
    for (name, base) in BASES {
        let base = parse(base)?;
        let own = selectors(&stored);
        if selectors(&base).iter().all(|selector| own.contains(selector)) {
            subtract(&mut stored, &base);
            stored.insert("extends".to_owned(), name.into());
            return Ok(stored.to_string());
        }
    }
    if stored.get(CITATION) == parse(GENERIC)?.get(CITATION) {
        stored.remove(CITATION);
        stored.insert("extends".to_owned(), "generic".into());
        return Ok(stored.to_string());
    }
    Ok(text)
}

/// Those of all classes.
fn selectors(profile: &Table) -> Vec<&Value> {
    let lists = Class::ALL.iter().filter_map(|class| profile.get(class.name())?.as_array());
    lists.flatten().collect()
}

/// Takes out what was inherited: the selectors of each list, and whole keys of `[citation]`.
fn subtract(stored: &mut Table, base: &Table) {
    for (key, inherited) in base {
        match (stored.get_mut(key), inherited) {
            (Some(Value::Array(own)), Value::Array(inherited)) => {
                own.retain(|selector| !inherited.contains(selector));
            }
            (Some(Value::Table(own)), Value::Table(inherited)) => {
                own.retain(|key, value| inherited.get(key) != Some(value));
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn migrated(stored: &str) -> Profile {
        Profile::from_toml(&as_written(stored.to_owned()).unwrap()).unwrap()
    }

    #[test]
    fn a_copy_of_a_built_in_profile_becomes_that_profile() {
        for (name, stored) in BASES.into_iter().chain([("generic", GENERIC)]) {
            assert_eq!(migrated(stored), Profile::load(name).unwrap(), "{name}");
        }
    }

    #[test]
    fn an_extension_keeps_what_is_its_own() {
        let stored = BASES[0]
            .1
            .replace("\"note\", ", "")
            .replace("[citation]", "skip = ['note']\nsame = ['uv']\n[citation]");
        let stored = stored.replace("pages = [\"pb\"]", "pages = ['cb']");
        let written = "extends = 'tei'\nskip = ['note']\nsame = ['uv']\n[citation]\npages = ['cb']";
        assert_eq!(migrated(&stored), Profile::from_toml(written).unwrap());
    }

    #[test]
    fn any_other_profile_stays_as_it_is() {
        assert_eq!(as_written("hard = ['p']".to_owned()).unwrap(), "hard = ['p']");
    }
}
