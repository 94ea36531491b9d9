//! Profiles: how a vocabulary's elements shape the text, and where its citations come from.

mod amend;
mod attribute_text;
mod chosen_for;
mod citation;
mod classify;
mod edition;
mod fields;
mod finder;
mod format_1;
mod letters;
mod path;

mod repeats;
mod selector;
mod source;
mod tokens;
mod word_parts;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

pub(crate) use amend::{Setting, amended};
pub(crate) use attribute_text::AttributeText;
pub(crate) use citation::CitationRules;
pub use classify::Class;
pub(crate) use classify::{Classes, Traits, classify};
pub(crate) use edition::{HyphenRules, LineEnd, ReadingRules, Role};
pub(crate) use fields::FieldRules;
pub(crate) use finder::Finder;
pub(crate) use path::{FieldPath, Route};
pub(crate) use selector::{Lookup, Selector, id_of, meaning};
pub(crate) use source::Source;
pub(crate) use tokens::TokenRules;

use crate::error::IoContext;
use crate::text::Letters;
use crate::xml::Tree;
use crate::{Error, Result};

/// A document gets the first that is chosen for it.
const BUILT_IN: [(&str, &str); 10] = [
    ("tei", include_str!("../../profiles/tei.toml")),
    ("xhtml", include_str!("../../profiles/xhtml.toml")),
    ("jats", include_str!("../../profiles/jats.toml")),
    ("docbook", include_str!("../../profiles/docbook.toml")),
    ("osis", include_str!("../../profiles/osis.toml")),
    ("usx", include_str!("../../profiles/usx.toml")),
    ("alto", include_str!("../../profiles/alto.toml")),
    ("page", include_str!("../../profiles/page.toml")),
    (TABLE, include_str!("../../profiles/table.toml")),
    ("generic", include_str!("../../profiles/generic.toml")),
];
const AUTO: &str = "auto";
const TABLE: &str = "table";

/// The rules by which documents are divided into search contexts and cited.
///
/// The default gives each document the built-in profile that its root element calls for.
#[derive(Debug, Clone, Default)]
pub struct Profile {
    /// With those that it inherits.
    rules: Option<Box<Rules>>,
    /// Its file, which an index stores, so that a later release gives it the later rules of its base.
    written: Option<String>,
    /// What `rules` say of characters.
    letters: Option<Box<Letters>>,
}

impl PartialEq for Profile {
    fn eq(&self, other: &Self) -> bool {
        self.rules == other.rules
    }
}

impl Eq for Profile {}

/// A profile's file, field for field.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Rules {
    extends: Option<String>,
    #[serde(skip_serializing)]
    chosen_for: Vec<chosen_for::Condition>,
    default: Option<String>,
    hard: Vec<Selector>,
    soft: Vec<Selector>,
    jump: Vec<Selector>,
    space: Vec<Selector>,
    join: Vec<Selector>,
    skip: Vec<Selector>,
    trim: Vec<Selector>,
    letters: String,
    same: Vec<String>,
    usual_shapes: Option<bool>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    shapes: Vec<String>,
    drop: Option<String>,
    paratext: Option<Vec<Selector>>,
    #[serde(skip_serializing_if = "edition::is_unset")]
    pub hyphens: HyphenRules,
    #[serde(skip_serializing_if = "edition::is_unset")]
    pub readings: ReadingRules,
    /// By the name of an element, the attribute that holds its text.
    attribute_text: Option<BTreeMap<String, String>>,
    #[serde(skip_serializing_if = "edition::is_unset")]
    word_parts: word_parts::WordPartRules,
    #[serde(skip_serializing_if = "edition::is_unset")]
    repeats: repeats::RepeatRules,
    #[serde(skip_serializing_if = "edition::is_unset")]
    tokens: TokenRules,
    citation: CitationRules,
    #[serde(skip_serializing_if = "edition::is_unset")]
    fields: fields::Fields,
    #[serde(skip_serializing_if = "edition::is_unset")]
    catalogue: fields::CatalogueRules,
}

impl Profile {
    /// Reads a profile from the text of its TOML file.
    pub fn from_toml(text: &str) -> Result<Self> {
        Self::parse(text).map_err(Error::Profile)
    }

    fn parse(text: &str) -> Result<Self, String> {
        // A profile that is named reads every document, even if it is a copy of a built-in one.
        let rules = Box::new(Rules { chosen_for: Vec::new(), ..Rules::parse(text)? });
        let letters = Some(Box::new(rules.letters()));
        Ok(Profile { rules: Some(rules), written: Some(text.to_owned()), letters })
    }

    /// The built-in profile of this name, `auto` for the default, or else the file at this path.
    pub fn load(name_or_path: &str) -> Result<Self> {
        if name_or_path == AUTO {
            return Ok(Profile::default());
        }
        if built_in_position(name_or_path).is_some() {
            return Self::from_toml(&format!("extends = \"{name_or_path}\"\n"));
        }
        let path = Path::new(name_or_path);
        if !path.exists() {
            let names = built_in_names();
            return Err(Error::Profile(format!(
                "`{name_or_path}` is neither a file nor one of {AUTO}, {names}"
            )));
        }
        let file = std::fs::read(path).during("read the profile", path)?;
        let text = crate::text::file::decode_text(&file)
            .map_err(|cause| Error::Profile(format!("{name_or_path}: {cause}")))?;
        Self::parse(&text).map_err(|cause| Error::Profile(format!("{name_or_path}: {cause}")))
    }

    /// The commented file of a built-in profile.
    pub fn built_in_toml(name: &str) -> Option<&'static str> {
        built_in_position(name).map(|position| BUILT_IN[position].1)
    }

    /// The profile as a file that extends no other; `None` for the default.
    pub fn to_toml(&self) -> Option<String> {
        self.rules.as_ref().map(|rules| toml::to_string(rules).expect("rules are plain data"))
    }

    /// The file to show a user: that of [`Profile::to_toml`], or for the default a comment.
    pub fn shown(&self) -> String {
        self.to_toml().unwrap_or_else(|| {
            format!("# {AUTO}: each document gets the built-in profile that its root element calls for.\n")
        })
    }

    /// The same for what [`Profile::load`] would give. A built-in profile keeps its comments.
    pub fn shown_by_name(name_or_path: &str) -> Result<String> {
        match Self::built_in_toml(name_or_path) {
            Some(commented) => Ok(commented.to_owned()),
            None => Ok(Self::load(name_or_path)?.shown()),
        }
    }

    pub(crate) fn as_written(&self) -> Option<&str> {
        self.written.as_deref()
    }

    /// Changes whenever a rule of a built-in profile does.
    pub(crate) fn built_in_fingerprint() -> u32 {
        let mut hasher = crc32fast::Hasher::new();
        for line in BUILT_IN.iter().flat_map(|(_, text)| text.lines()) {
            if !line.starts_with('#') {
                hasher.update(line.as_bytes());
            }
        }
        hasher.finalize()
    }

    pub(crate) fn rules_for(&self, tree: &Tree) -> &Rules {
        self.rules.as_deref().filter(|_| !tree.is_table).unwrap_or_else(|| detect(tree))
    }

    /// A profile that says nothing of tokens leaves them to the document's built-in one.
    pub(crate) fn tokens_for(&self, tree: &Tree) -> &TokenRules {
        let own = &self.rules_for(tree).tokens;
        if *own == TokenRules::default() { &detect(tree).tokens } else { own }
    }

    /// A profile that says nothing of citations leaves them to the document's built-in one.
    pub(crate) fn citation_for(&self, tree: &Tree) -> &CitationRules {
        let own = &self.rules_for(tree).citation;
        if *own == CitationRules::default() { &detect(tree).citation } else { own }
    }
}

impl Rules {
    fn parse(text: &str) -> Result<Self, String> {
        let mut rules: Rules =
            toml::from_str(text).map_err(|cause| cause.to_string().trim_end().to_owned())?;
        rules.check()?;
        let mut base = None;
        if let Some(name) = rules.extends.take() {
            let unknown = || format!("`extends` takes one of {}, not `{name}`", built_in_names());
            rules.inherit(base.insert(built_in(&name).ok_or_else(unknown)?));
        }
        rules.settle_fields(base)?;
        Ok(rules)
    }

    fn check(&self) -> Result<(), String> {
        for (position, (selector, class)) in self.selectors().enumerate() {
            if let Some((_, other)) =
                self.selectors().take(position).find(|&(s, c)| s == selector && c != class)
            {
                return Err(format!("`{selector}` is listed as both {other} and {class}"));
            }
        }
        if let Some(name) =
            self.default.as_deref().filter(|&name| name != AUTO && self.default_class().is_none())
        {
            return Err(format!(
                "`default` takes auto, hard, soft, jump, space, join or skip, not `{name}`"
            ));
        }
        self.check_letters()
    }

    /// Takes over whatever this profile does not say itself.
    fn inherit(&mut self, base: &Rules) {
        for (selector, class) in base.selectors() {
            if !self.selectors().any(|(own, _)| own == selector) {
                self.list_mut(class).push(selector.clone());
            }
        }
        self.trim.extend_from_slice(&base.trim);
        self.default = self.default.take().or_else(|| base.default.clone());
        edition::inherit(&mut self.paratext, &base.paratext);
        self.inherit_letters(base);
        self.hyphens.inherit(&base.hyphens);
        self.readings.inherit(&base.readings);
        edition::inherit(&mut self.attribute_text, &base.attribute_text);
        self.word_parts.inherit(&base.word_parts);
        self.repeats.inherit(&base.repeats);
        self.tokens.inherit(&base.tokens);
        self.citation.inherit(&base.citation);
    }

    fn list_mut(&mut self, class: Class) -> &mut Vec<Selector> {
        match class {
            Class::Hard => &mut self.hard,
            Class::Soft => &mut self.soft,
            Class::Jump => &mut self.jump,
            Class::Space => &mut self.space,
            Class::Join => &mut self.join,
            Class::Skip => &mut self.skip,
        }
    }

    fn selectors(&self) -> impl Iterator<Item = (&Selector, Class)> + Clone {
        let lists = [&self.hard, &self.soft, &self.jump, &self.space, &self.join, &self.skip];
        lists
            .into_iter()
            .zip(Class::ALL)
            .flat_map(|(list, class)| list.iter().map(move |selector| (selector, class)))
    }

    /// `None` stands for `auto`.
    fn default_class(&self) -> Option<Class> {
        Class::ALL.into_iter().find(|class| Some(class.name()) == self.default.as_deref())
    }
}

fn built_in_names() -> String {
    BUILT_IN.map(|(name, _)| name).join(", ")
}

fn built_in_position(name: &str) -> Option<usize> {
    BUILT_IN.iter().position(|(known, _)| known.eq_ignore_ascii_case(name))
}

fn built_in(name: &str) -> Option<&'static Rules> {
    static PARSED: [OnceLock<Rules>; BUILT_IN.len()] = [const { OnceLock::new() }; BUILT_IN.len()];
    let position = built_in_position(name)?;
    Some(
        PARSED[position].get_or_init(|| {
            Rules::parse(BUILT_IN[position].1).expect("built-in profiles are valid")
        }),
    )
}

/// The built-in profile that a document's root element or namespace calls for.
fn detect(tree: &Tree) -> &'static Rules {
    if tree.is_table {
        return built_in(TABLE).expect("it is built in");
    }
    let mut profiles = BUILT_IN.iter().filter_map(|(name, _)| built_in(name));
    profiles
        .find(|rules| rules.chosen_for.iter().any(|condition| condition.holds(tree)))
        .expect("the last is chosen for every document")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(toml: &str) -> String {
        Profile::from_toml(toml).unwrap_err().to_string()
    }

    #[test]
    fn built_in_profiles_survive_being_stored() {
        for (name, _) in BUILT_IN {
            let profile = Profile::load(name).unwrap();
            assert_eq!(Profile::from_toml(&profile.to_toml().unwrap()).unwrap(), profile);
        }
    }

    #[test]
    fn an_extension_overrides_its_base() {
        let rules = Rules::parse("extends = 'tei'\nskip = ['note']").unwrap();
        let classes = |name: &str| {
            rules
                .selectors()
                .filter(|(s, _)| s.to_string() == name)
                .map(|(_, c)| c)
                .collect::<Vec<_>>()
        };
        assert_eq!(classes("note"), [Class::Skip]);
        assert_eq!(classes("hi"), [Class::Soft]);
    }

    #[test]
    fn mistakes_are_named() {
        assert!(
            refusal("hard = ['p']\nsoft = ['p']").contains("`p` is listed as both hard and soft")
        );
        assert!(refusal("hard = ['p[n]']").contains("`p[n]` is no selector"));
        assert!(refusal("hadr = ['p']").contains("unknown field `hadr`"));
        assert!(refusal("default = 'firm'").contains("not `firm`"));
        assert!(refusal("extends = 'tie'").contains("one of tei,"));
    }
}
