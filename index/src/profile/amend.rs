//! Adds lines to the file of a profile.

use std::fmt;

use toml::{Table, Value};

use super::{BUILT_IN, Class, Profile, Rules, built_in};

const HYPHENS: &str = "hyphens";

/// One key of a profile, with the selectors to list under it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Setting {
    table: Option<&'static str>,
    key: &'static str,
    selectors: Vec<String>,
}

impl Setting {
    pub fn class(class: Class, element: &str) -> Self {
        Setting { table: None, key: class.name(), selectors: vec![element.to_owned()] }
    }

    pub(super) fn hyphens(key: &'static str, selectors: Vec<String>) -> Self {
        Setting { table: Some(HYPHENS), key, selectors }
    }

    fn value(&self) -> Value {
        self.selectors.clone().into()
    }

    /// A list keeps what it has.
    fn add_to(&self, profile: &mut Table) {
        let table = match self.table {
            Some(name) => profile.entry(name).or_insert(Table::new().into()).as_table_mut(),
            None => Some(profile),
        };
        let Some(table) = table else { return };
        let list = table.entry(self.key).or_insert(Value::Array(Vec::new()));
        let Some(list) = list.as_array_mut() else { return };
        for selector in self.selectors.iter().map(|selector| Value::from(selector.as_str())) {
            if !list.contains(&selector) {
                list.push(selector);
            }
        }
    }

    fn is_a_class_for(&self, selectors: &[String]) -> bool {
        self.table.is_none() && self.selectors == selectors
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(table) = self.table {
            write!(f, "{table}.")?;
        }
        write!(f, "{} = {}", self.key, self.value())
    }
}

/// The file of a valid profile with some settings added, each under its comment.
pub(crate) fn amended(base: &str, settings: &[(&Setting, String)]) -> String {
    let mut profile: Table = base.parse().unwrap_or_default();
    let mut added: Vec<&(&Setting, String)> = Vec::new();
    for entry @ (setting, _) in settings {
        // An element can have only one class, and the first advice is the best founded.
        let is_rival = |earlier: &&(&Setting, String)| {
            setting.table.is_none() && earlier.0.is_a_class_for(&setting.selectors)
        };
        if !added.iter().any(is_rival) {
            setting.add_to(&mut profile);
            added.push(entry);
        }
    }
    let mut file = String::new();
    if let Some(base) = profile.remove("extends") {
        file += &format!("extends = {base}\n");
    }
    let (tables, keys): (Table, Table) =
        profile.into_iter().partition(|(_, value)| value.is_table());
    write_keys(None, &keys, &added, &mut file);
    for (name, table) in &tables {
        file += &format!("\n[{name}]\n");
        write_keys(Some(name), table.as_table().unwrap_or(&Table::new()), &added, &mut file);
    }
    file
}

fn write_keys(table: Option<&str>, keys: &Table, added: &[&(&Setting, String)], file: &mut String) {
    for (key, value) in keys {
        for (_, comment) in added.iter().filter(|(it, _)| it.table == table && it.key == key) {
            file.push('\n');
            for line in comment.lines() {
                *file += &format!("# {}\n", line.replace(char::is_control, " "));
            }
        }
        *file += &format!("{key} = {value}\n");
    }
}

impl Profile {
    /// The name of the built-in profile that has these very rules.
    pub(crate) fn built_in_name(rules: &Rules) -> Option<&'static str> {
        let mut names = BUILT_IN.iter().map(|(name, _)| *name);
        names.find(|name| built_in(name).is_some_and(|known| std::ptr::eq(known, rules)))
    }
}
