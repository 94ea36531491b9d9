//! A program of Xcerpt as boxes: its text, its mistakes, and what can be added to it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::handle::Corpus;
use super::query::{Item, Query};
use super::schema::{ElementOutline, Schema};
use super::views::Views;
use crate::algebra::quote;
use crate::builders::boxes::{self, BoxMenu, BoxRemark, TermBox, Use, Uses};
use crate::builders::read_state;
use crate::{Diagnostic, Error, Language, Result};

const MAX_TEXTS: usize = 200;
const MAX_TEXT_BYTES: usize = 80;
const MAX_RESOURCES: usize = 2000;

/// Asks what some boxes mean, or for the boxes of a text.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Boxes {
    /// A [`TermBox`] as JSON. Without one, there is one empty rule.
    pub state: String,
    /// A program of Xcerpt, whose boxes take the place of `state`.
    pub text: Option<String>,
    /// Asks for the menu of the box with this path, such as `0.1.0`. The outermost has `.`.
    pub at: Option<String>,
    /// The view that the empty rule queries.
    pub view: Option<String>,
}

/// Boxes with their meaning.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BoxProgram {
    /// The outermost box.
    pub boxes: TermBox,
    /// Its text in Xcerpt, unless a box is unfinished or out of place.
    pub query: Option<String>,
    /// What keeps it from being written or run.
    pub error: Option<BoxRemark>,
    /// What looks like a mistake, but would not stop it.
    pub warnings: Vec<BoxRemark>,
    /// The menu that was asked for.
    pub menu: Option<BoxMenu>,
}

impl Corpus {
    /// A mistake in a box is part of the answer. A state or a text that cannot be read is a failure.
    pub fn boxes(&self, request: &Boxes) -> Result<BoxProgram> {
        let mut program: TermBox = match &request.text {
            Some(text) => boxes::read(text)?,
            None => read_state(&request.state)?,
        };
        if program == TermBox::default() {
            program.parts.push(TermBox::empty_rule(request.view.as_deref()));
        }
        let menu = request.at.as_ref().map(|at| boxes::menu(&program, &path(at)?, self));
        let menu = menu.transpose()?;
        let (query, error, warnings) = match boxes::write(&program) {
            Err(mistake) => (None, Some(*mistake), Vec::new()),
            Ok(written) => {
                let verdict = self.check(&xcerpt(&written.text))?;
                let error = verdict.error.map(|it| written.placed(it));
                let warnings = verdict.warnings.into_iter().map(|it| written.placed(it)).collect();
                (Some(written.text), error, warnings)
            }
        };
        Ok(BoxProgram { boxes: program, query, error, warnings, menu })
    }

    fn view_names(&self) -> Result<Vec<String>> {
        Ok(self.views(&Views::default())?.views.into_iter().map(|view| view.name).collect())
    }

    /// Describes a view, or else the documents that a glob matches.
    fn schema_request(&self, resource: Option<&str>) -> Result<Schema> {
        let resource = resource.map(str::to_owned);
        Ok(match resource {
            Some(name) if self.view_names()?.contains(&name) => {
                Schema { view: Some(name), ..Schema::default() }
            }
            _ => Schema { docs: resource.into_iter().collect(), ..Schema::default() },
        })
    }
}

fn xcerpt(text: &str) -> Query {
    Query { lang: Language::Xcerpt, ..Query::new(text) }
}

fn path(at: &str) -> Result<Vec<usize>> {
    let places = at.split('.').filter(|place| !place.is_empty()).map(str::parse);
    let wrong = || Diagnostic::new(format!("`{at}` is no path of a box")).hint("write `0.1.0`");
    Ok(places.collect::<Result<_, _>>().map_err(|_| wrong())?)
}

/// A resource that names nothing is reported at its box, and must not keep a menu from opening.
fn or_nothing<T: Default>(outcome: Result<T>) -> Result<T> {
    match outcome {
        Err(Error::Rejected(_)) => Ok(T::default()),
        other => other,
    }
}

impl Uses for Corpus {
    fn elements(&self, resource: Option<&str>) -> Result<BTreeMap<String, Use>> {
        let types = self.schema(&self.schema_request(resource)?).map(|types| types.elements);
        let used = |ElementOutline { name, count, children, attributes, .. }| {
            let attributes = attributes.into_iter().map(|it| (it.name, it.count, it.values));
            (name, Use { count, children, attributes: attributes.collect() })
        };
        Ok(or_nothing(types)?.into_iter().filter_map(|it| it.outline).map(used).collect())
    }

    fn texts(&self, resource: Option<&str>, element: &str) -> Result<Vec<String>> {
        let Schema { view, docs, .. } = self.schema_request(resource)?;
        let start = view.map(|name| format!("document({})", quote(&name))).unwrap_or_default();
        let text = format!(
            "from x in {start}//{element} group by t = x.textof() \
             order by count(x) descending limit {MAX_TEXTS} select t"
        );
        let items = self.query(&Query { docs, ..Query::new(text) }).map(|page| page.items);
        let short = |item| match item {
            Item::Value { text, .. } if (1..=MAX_TEXT_BYTES).contains(&text.len()) => Some(text),
            _ => None,
        };
        Ok(or_nothing(items)?.into_iter().filter_map(short).collect())
    }

    fn resources(&self) -> Result<Vec<String>> {
        let documents = self.index.documents().map(|document| document.name().to_owned());
        Ok(self.view_names()?.into_iter().chain(documents).take(MAX_RESOURCES).collect())
    }
}
