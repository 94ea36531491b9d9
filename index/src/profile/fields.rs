//! The `[fields]` and `[catalogue]` tables of a profile: where values stand, and how they are read.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::path::{FieldPath, Step};
use super::selector::parse_name;
use super::{CitationRules, Profile, Rules, detect};
use crate::xml::Tree;

/// For the name of each field, where its value stands, with the best first.
pub(super) type Fields = BTreeMap<String, Vec<FieldPath>>;

/// Declares the keys of `[catalogue]`, each with a method that gives it or else that of the fallback.
macro_rules! catalogue_keys {
    ($($(#[$comment:meta])* $key:ident: $item:ty,)*) => {
        #[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub(super) struct CatalogueRules {
            $($key: Option<Vec<$item>>,)*
        }

        impl CatalogueRules {
            fn inherit(&mut self, base: &Self) {
                $(super::edition::inherit(&mut self.$key, &base.$key);)*
            }
        }

        impl<'a> FieldRules<'a> {
            $($(#[$comment])*
            pub fn $key(&self) -> &'a [$item] {
                let given = self.own.catalogue.$key.as_deref();
                given.or(self.fallback.catalogue.$key.as_deref()).unwrap_or_default()
            })*
        }
    };
}

catalogue_keys! {
    /// Elements whose children may be texts.
    collections: Step,
    texts: Step,
    /// What marks the last part of a title as the label of an edition.
    title_labels: String,
    /// What begins a statement that follows a title.
    title_ends: String,
    /// With the best first.
    date_attributes: String,
    /// Dates that leave the year unknown if they name none.
    decisive_dates: FieldPath,
    /// The fields whose values are names of persons, besides `author`.
    name_fields: String,
    /// Elements that hold one form of a name.
    names: Step,
    /// Those of them that are taken as they are written.
    corporate_names: Step,
    forenames: Step,
    surnames: Step,
    /// What stands within a name and is no part of it.
    beside_names: Step,
    speeches: Step,
    /// The attributes of a speech that point to its speakers.
    speaker_attributes: String,
    /// The children of a speech that name its speakers.
    speaker_labels: Step,
    /// What those attributes may point to.
    persons: Step,
}

/// The rules for one document. What its profile does not say is left to its built-in one.
#[derive(Clone, Copy)]
pub(crate) struct FieldRules<'a> {
    own: &'a Rules,
    fallback: &'a Rules,
}

impl<'a> FieldRules<'a> {
    pub fn fields(&self) -> impl Iterator<Item = (&'a str, &'a [FieldPath])> {
        let own = &self.own.fields;
        let others = self.fallback.fields.iter().filter(|(name, _)| !own.contains_key(*name));
        own.iter().chain(others).map(|(name, paths)| (name.as_str(), paths.as_slice()))
    }
}

impl Profile {
    pub(crate) fn fields_for(&self, tree: &Tree) -> FieldRules<'_> {
        let fallback = detect(tree);
        FieldRules { own: self.rules.as_deref().unwrap_or(fallback), fallback }
    }
}

impl Rules {
    /// Puts the names of the fields in small letters, and adds the three that `[citation]` may give.
    pub(super) fn settle_fields(&mut self, base: Option<&Rules>) -> Result<(), String> {
        for (written, paths) in std::mem::take(&mut self.fields) {
            let name = written.to_lowercase();
            check_name(&name)?;
            if self.fields.insert(name, paths).is_some() {
                return Err(format!("`[fields]` has `{written}` twice, in different letter case"));
            }
        }
        let CitationRules { title, author, date, .. } = &self.citation;
        let cited = [("title", title), ("author", author), ("date", date)];
        for (name, selectors) in cited {
            if let Some(selectors) = selectors {
                let paths =
                    selectors.iter().map(|selector| FieldPath::try_from(selector.to_string()));
                self.fields.entry(name.to_owned()).or_insert(paths.collect::<Result<_, _>>()?);
            }
        }
        if let Some(base) = base {
            self.catalogue.inherit(&base.catalogue);
            for (name, paths) in &base.fields {
                self.fields.entry(name.clone()).or_insert_with(|| paths.clone());
            }
        }
        // A profile that has its own citations leaves no part of them to a built-in one.
        if self.citation != CitationRules::default() {
            for (name, _) in cited {
                self.fields.entry(name.to_owned()).or_default();
            }
        }
        Ok(())
    }
}

fn check_name(name: &str) -> Result<(), String> {
    match name {
        "decade" => Err("`[fields]` cannot set `decade`, which follows from `year`".to_owned()),
        "speaker" => Err(
            "`[fields]` cannot set `speaker`; list `speeches` and `speaker_labels` in `[catalogue]`"
                .to_owned(),
        ),
        _ if parse_name(name).as_deref() == Some(name) => Ok(()),
        _ => Err(format!("`{name}` cannot name a field; use letters, digits, `-` and `_`")),
    }
}
