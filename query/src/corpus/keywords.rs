//! The words that mark one part of the corpus against another.

use serde::{Deserialize, Serialize};
use tequyla_index::{Keyword, Order};

use super::handle::Corpus;
use crate::prepared::{Matching, PreparedSearch, StopWords};
use crate::{Diagnostic, Result};

/// Asks for the words that are more frequent in one part of the corpus than in another, or than in the rest.
///
/// Text that lies in both parts counts only for the first.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Keywords {
    /// The first part meets these conditions, as in [`Matching::conditions`].
    #[serde(rename = "where")]
    pub conditions: Vec<String>,
    /// It lies inside any of these elements.
    #[serde(rename = "in")]
    pub inside: Vec<String>,
    /// It lies in the documents that any of these globs matches.
    pub docs: Vec<String>,
    /// The conditions of the other part. If none of its three options is given, it is the rest of the corpus.
    #[serde(rename = "against-where")]
    pub against_conditions: Vec<String>,
    /// The elements of the other part.
    #[serde(rename = "against-in")]
    pub against_inside: Vec<String>,
    /// The documents of the other part.
    pub against_docs: Vec<String>,
    /// Leaves these elements out of both parts.
    #[serde(rename = "not-in")]
    pub outside: Vec<String>,
    /// Takes in headers and forme work.
    pub paratext: bool,
    /// Tells capitals from small letters.
    pub case_sensitive: bool,
    /// Disregards accents.
    pub ignore_accents: bool,
    /// Groups of letters that count as one, with commas between them: `uv,ij`.
    pub same: Option<String>,
    /// Leaves out the words that the first part has less often.
    pub min_count: u64,
    /// Gives at most so many words.
    pub limit: usize,
    /// Leaves these out of the list. The most frequent words are those of the first part.
    #[serde(flatten)]
    pub stop_words: StopWords,
}

/// The 50 surest words, once a first part is given.
impl Default for Keywords {
    fn default() -> Self {
        Keywords {
            conditions: Vec::new(),
            inside: Vec::new(),
            docs: Vec::new(),
            against_conditions: Vec::new(),
            against_inside: Vec::new(),
            against_docs: Vec::new(),
            outside: Vec::new(),
            paratext: false,
            case_sensitive: false,
            ignore_accents: false,
            same: None,
            min_count: 1,
            limit: 50,
            stop_words: StopWords::default(),
        }
    }
}

/// The keywords of one part against another.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct KeywordList {
    /// The surest first.
    pub rows: Vec<Keyword>,
    /// How many there are in all.
    pub total: u64,
    /// The number of words in the first part.
    pub words: u64,
    /// That in the other part.
    pub against_words: u64,
    /// What looked like a mistake, such as parts that overlap.
    pub warnings: Vec<Diagnostic>,
}

/// The conditions, the elements and the documents of one part.
type Part<'r> = [&'r Vec<String>; 3];

fn is_given(part: Part) -> bool {
    part.iter().any(|option| !option.is_empty())
}

impl Corpus {
    /// Fails if either part has no words of its own.
    pub fn keywords(&self, request: &Keywords) -> Result<KeywordList> {
        self.limits.enforce(|| {
            let first = [&request.conditions, &request.inside, &request.docs];
            let other =
                [&request.against_conditions, &request.against_inside, &request.against_docs];
            if !is_given(first) {
                let mistake = Diagnostic::new("keywords need a part of the corpus to look for");
                return Err(mistake.hint("choose it with `where`, `in` or `docs`").into());
            }
            let (part, against) = (self.part(request, first)?, self.part(request, other)?);
            let stop_words = request.stop_words.folded(&part)?;
            let is_listed = |word: &str| !stop_words.contains(word);
            let found = part.search.keywords(
                &against.search,
                request.min_count,
                request.limit,
                is_listed,
            )?;
            let mut table = self.with_staleness(part.table(found.keywords, found.total)?);

            let lack = match (found.words, found.against_words, found.shared_words) {
                (0, ..) => Some("the first part has no words"),
                (_, 0, 0) => Some("the part to compare it with has no words"),
                (_, 0, _) if is_given(other) => Some("the other part lies wholly within the first"),
                (_, 0, _) => Some("the first part is the whole corpus, so there is no rest"),
                _ => None,
            };
            if let Some(lack) = lack {
                return Err(Diagnostic::new(format!("there is nothing to compare: {lack}")).into());
            }
            for warning in against.warnings() {
                if !table.warnings.contains(warning) {
                    table.warnings.push(warning.clone());
                }
            }
            if is_given(other) && found.shared_words > 0 {
                table.warnings.push(Diagnostic::new(format!(
                    "the two parts overlap; the words in both ({}) count only for the first",
                    found.shared_words
                )));
            }
            Ok(KeywordList {
                rows: table.rows,
                total: table.total,
                words: found.words,
                against_words: found.against_words,
                warnings: table.warnings,
            })
        })
    }

    fn part(&self, request: &Keywords, part: Part) -> Result<PreparedSearch<'_>> {
        let [conditions, inside, docs] = part.map(Vec::clone);
        let matching = Matching {
            conditions,
            inside,
            docs,
            outside: request.outside.clone(),
            paratext: request.paratext,
            case_sensitive: request.case_sensitive,
            ignore_accents: request.ignore_accents,
            same: request.same.clone(),
            ..Matching::default()
        };
        self.state("", &matching, Order::Document)?.or_every_word().prepare(&self.index)
    }
}
